# A planar body whose thrust is limited in norm, in a side wind, beside an elliptic obstacle.
name: thrust-disc
states:
  x: {min: -8, max: 8, points: 17}
  y: {min: -6, max: 6, points: 13}
  vx: {min: -2, max: 2, points: 9}
  vy: {min: -2, max: 2, points: 9}
inputs:
  ax: {min: -1, max: 1}
  ay: {min: -1, max: 1}
input_constraints:
  - ax^2 + ay^2 <= 1
dynamics: {x: vx, y: vy, vx: ax - 0.1*vx + 0.3, vy: ay - 0.1*vy}
constraint: hypot(x/2, y) - 2
terminal:
  set:
    - hypot(x/2, y) >= 6
    - x*vx/4 + y*vy >= 0
  reach: end
horizon: 10
steps: 25
checks_per_step: 1  # as in the reference values; without it, h counts at all times
gamma: 0.3
delta: 4
symmetries:
  - {y: -y, vy: -vy, ay: -ay}
