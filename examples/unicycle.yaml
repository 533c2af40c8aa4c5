name: unicycle
constants: {r: 6}
states:
  x: {min: -10, max: 10, points: 41}
  y: {min: -10, max: 10, points: 41}
  psi: {min: -pi, max: pi, points: 41, periodic: true}
inputs:
  v: {min: 1, max: 2}
  omega: {min: -0.9, max: 0.9}
dynamics: {x: v*cos(psi), y: v*sin(psi), psi: omega}
constraint: hypot(x, y) - r
terminal:
  set:
    - hypot(x, y) >= r + 4
    - x*cos(psi) + y*sin(psi) >= 0
  reach: end
horizon: 10
steps: 30
checks_per_step: 1  # as in the reference values; without it, h counts at all times
gamma: 2
delta: 4
argmin_time: 1.8
symmetries:
  - {y: -y, psi: -psi, omega: -omega}
  - {x: -y, y: x, psi: psi + pi/2}
