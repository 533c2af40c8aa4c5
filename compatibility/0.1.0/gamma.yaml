# With alpha.yaml, this uses every key of a problem file.
name: every key
constants: {r: 3}
states:
  x: {min: -8, max: 8, points: 25}
  y: {min: -6, max: 6, points: 19}
  psi: {min: -pi, max: pi, points: 13, periodic: true}
inputs:
  v: {min: 1, max: 2}
  omega: {min: -0.9, max: 0.9}
input_constraints:
  - v^2 + omega^2 <= 4.25
let:
  distance: hypot(x, y)
dynamics: {x: v*cos(psi), y: v*sin(psi), psi: omega}
constraint: distance - r
terminal:
  set:
    - distance >= r + 4
    - x*cos(psi) + y*sin(psi) >= 0
  reach: end
horizon: 8
steps: 12
substeps: 2
checks_per_step: 2
gamma: 0.25
delta: 4
argmin_time: 5
saturate: false
symmetries:
  - {y: -y, psi: -psi, omega: -omega}
effort: 0.5
tolerance: 0.002
