# A round trolley, 0.6 m wide, that moves in any direction on a mapped floor.
name: trolley
maps:
  room: stockroom.yaml
states:
  x: {min: 0, max: 12, points: 121}
  y: {min: 0, max: 6, points: 61}
inputs:
  vx: {min: -1, max: 1}
  vy: {min: -1, max: 1}
let:
  gap: room(x, y) - 0.3
dynamics: {x: vx, y: vy}
constraint: gap
terminal:
  set: [gap >= 0.1]
  reach: end
horizon: 2.2
steps: 11
gamma: 0.04
delta: 0.1
