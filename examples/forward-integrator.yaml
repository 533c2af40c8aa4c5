name: forward-integrator
constants: {r: 9}
states:
  x: {min: -10, max: 10, points: 41}
  y: {min: -10, max: 10, points: 41}
inputs:
  vx: {min: 1, max: 2}
  vy: {min: -2, max: 2}
dynamics: {x: vx, y: vy}
constraint: hypot(x, y) - r
terminal:
  set:
    - hypot(x, y) >= r + 1
    - x >= 0
  reach: end
horizon: 10
steps: 25
checks_per_step: 1  # as in the reference values; without it, h counts at all times
gamma: 2
delta: 1
symmetries:
  - {y: -y, vy: -vy}
