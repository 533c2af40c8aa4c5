name: double-integrator
constants: {r: 9, eta: 20}
states:
  x: {min: -14, max: 14, points: 29}
  y: {min: -14, max: 14, points: 29}
  vx: {min: -2.5, max: 2.5, points: 15}
  vy: {min: -2.5, max: 2.5, points: 15}
inputs:
  ax: {min: -1, max: 1}
  ay: {min: -1, max: 1}
dynamics: {x: vx, y: vy, vx: ax, vy: ay}
constraint: min(hypot(x, y) - r, eta*(2 - abs(vx)), eta*(2 - abs(vy)))
terminal:
  set:
    - hypot(x, y) >= r + 5
    - x*vx + y*vy >= 0
    - abs(vx) <= 1.75
    - abs(vy) <= 1.75
  reach: end
horizon: 12
steps: 30
checks_per_step: 1  # as in the reference values; without it, h counts at all times
gamma: 1
delta: 5
argmin_time: 3
symmetries:
  - {y: -y, vy: -vy, ay: -ay}
  - {x: -y, y: x, vx: -vy, vy: vx, ax: -ay, ay: ax}
