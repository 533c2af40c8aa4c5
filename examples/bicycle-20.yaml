name: bicycle-20
constants: {r: 6, L: 1}
states:
  x: {min: -15, max: 15, points: 61}
  y: {min: -15, max: 15, points: 61}
  psi: {min: -pi, max: pi, points: 41, periodic: true}
inputs:
  v: {min: 1, max: 2}
  steer: {min: -20*deg, max: 20*deg}
let:
  beta: atan(tan(steer)/2)
dynamics:
  x: v*cos(psi + beta)
  y: v*sin(psi + beta)
  psi: v*cos(beta)*tan(steer)/L
constraint: hypot(x, y) - r
terminal:
  set:
    - hypot(x, y) >= r + 9
    - x*cos(psi) + y*sin(psi) >= 0
  reach: end
horizon: 12
steps: 30
checks_per_step: 1  # as in the reference values; without it, h counts at all times
gamma: 2
delta: 9
argmin_time: 4.4
symmetries:
  - {y: -y, psi: -psi, steer: -steer}
  - {x: -y, y: x, psi: psi + pi/2}
