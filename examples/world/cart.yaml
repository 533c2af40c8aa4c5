# A 1.0 x 0.6 m cart beside a wedge-shaped counter. The footprint is one line.
name: cart
states:
  x: {min: -4, max: 4, points: 17}
  y: {min: -4, max: 4, points: 17}
  psi: {min: -pi, max: pi, points: 13, periodic: true}
  v: {min: -0.5, max: 1.5, points: 5}
inputs:
  a: {min: -1, max: 1}
  w: {min: -1.2, max: 1.2}
let:
  room: gap(rectangle(x, y, psi, 1, 0.6), polygon(0, 0, 0, -1, -0.7, 1.4, 0, -1, 0.7))
dynamics: {x: v*cos(psi), y: v*sin(psi), psi: w, v: a}
constraint: [room, 1.5 - v, v + 0.5]
terminal:
  set: [room >= 0.3, -0.01 <= v <= 0.01]
  reach: end
horizon: 5
steps: 25
gamma: 0.05
delta: 0.3
symmetries:
  - {y: -y, psi: -psi, w: -w}
pose: {x: x, y: y, heading: psi}
