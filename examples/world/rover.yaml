# A round robot, 0.6 m wide, on a mapped floor. With no points, it is guarded online.
name: rover
maps:
  room: stockroom.yaml
states:
  x: {min: 0, max: 12}
  y: {min: 0, max: 6}
  psi: {min: -pi, max: pi, periodic: true}
  v: {min: -0.5, max: 1.5}
inputs:
  a: {min: -1, max: 1}
  w: {min: -1.5, max: 1.5}
let:
  gap: room(x, y) - 0.3
dynamics: {x: v*cos(psi), y: v*sin(psi), psi: w, v: a}
constraint: [gap, 1.5 - v, v + 0.5]
terminal:
  set: [gap >= 0.1, -0.01 <= v <= 0.01]
  reach: end
horizon: 3
steps: 20
gamma: 0.02
delta: 0.1
