# A car at 25 m/s keeps its lane in a side wind, on a road whose grip is anywhere from ice to dry.
name: lane-in-wind
constants: {U: 25, m: 1600, Iz: 2600, lf: 1.2, lr: 1.5, Cf: 90000, Cr: 110000, g: 9.81, half: 0.9}
states:
  e: {min: -1, max: 1, points: 15}
  psi: {min: -0.1, max: 0.1, points: 13}
  vy: {min: -1, max: 1, points: 7}
  r: {min: -0.35, max: 0.35, points: 7}
  d: {min: -0.06, max: 0.06, points: 7}
inputs:
  dd: {min: -0.3, max: 0.3}
disturbances:
  wind: {min: -800, max: 800} # the side force, in newtons
  mu: {min: 0.3, max: 0.9}
let:
  Ff: mu*m*g*lr/(lf+lr)
  Fr: mu*m*g*lf/(lf+lr)
  Fyf: Ff*tanh(Cf*(d - (vy + lf*r)/U)/Ff)
  Fyr: Fr*tanh(Cr*(-(vy - lr*r)/U)/Fr)
dynamics:
  e: U*sin(psi) + vy*cos(psi)
  psi: r
  vy: (Fyf + Fyr + wind)/m - U*r
  r: (lf*Fyf - lr*Fyr)/Iz
  d: dd
constraint: [half - e, half + e]
terminal:
  set: [-0.3 <= e <= 0.3, -0.005 <= psi <= 0.005, -0.05 <= vy <= 0.05, -0.02 <= r <= 0.02, -0.003 <= d <= 0.003]
  reach: end
horizon: 3.2
steps: 32
gamma: 0.15
delta: 0.5
symmetries:
  - {e: -e, psi: -psi, vy: -vy, r: -r, d: -d, dd: -dd}
