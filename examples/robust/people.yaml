# A robot beside a person who is faster than it, and may turn at any time. It cannot always get away,
# so it must be at rest at any contact. x and y are its position less the person's. Its drive follows
# a command with a lag, and where the drive is at or below 0 the brake holds it still.
name: people
constants: {contact: 0.6, walk: 1.5}
states:
  x: {min: -3, max: 3, points: 25}
  y: {min: -3, max: 3, points: 25}
  psi: {min: -pi, max: pi, points: 13, periodic: true}
  drive: {min: -1, max: 1.2, points: 12}
inputs:
  command: {min: -1, max: 1.2}
  omega: {min: -2, max: 2}
disturbances:
  px: {min: -walk, max: walk}
  py: {min: -walk, max: walk}
let:
  v: max(drive, 0)
dynamics:
  x: v*cos(psi) - px
  y: v*sin(psi) - py
  psi: omega
  drive: 3*(command - drive)
constraint: max(hypot(x, y) - contact, -drive)
terminal:
  set: [drive <= -0.8]
  reach: end
horizon: 2
steps: 20
gamma: 0.1
delta: 0.8
