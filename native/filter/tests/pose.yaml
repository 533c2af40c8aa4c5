# A cart that must brake for an ellipse, which may turn. Its h has three parts, and its fallback is a derived feedback law.
name: pose
states:
  x: {min: -4, max: 4, points: 13}
  y: {min: -4, max: 4, points: 13}
  psi: {min: -pi, max: pi, points: 9, periodic: true}
  v: {min: -0.5, max: 1.5, points: 5}
inputs:
  a: {min: -1, max: 1}
  w: {min: -1.2, max: 1.2}
let:
  room: hypot(x, 1.5*y) - 1.2
dynamics: {x: v*cos(psi), y: v*sin(psi), psi: w, v: a}
constraint: [room, 1.5 - v, v + 0.5]
terminal:
  set: [room >= 0.3, -0.01 <= v <= 0.01]
  reach: end
horizon: 5
steps: 10
gamma: 0.05
delta: 0.3
symmetries:
  - {y: -y, psi: -psi, w: -w}
pose: {x: x, y: y, heading: psi}
