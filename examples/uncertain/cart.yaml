# A cart before a wall at x = 0. Its load is unknown, its inputs come late, and its sensors err.
name: cart
constants: {m: 1, friction: 0.1}
states:
  x: {min: -1, max: 9, points: 41}
  v: {min: -3, max: 3, points: 25}
inputs:
  force: {min: -2, max: 2}
dynamics: {x: v, v: force/m - friction*v}
constraint: x
uncertainty:
  constants: {m: {min: 0.8, max: 1.25}, friction: {min: 0, max: 0.2}}
  delay: {min: 0, max: 0.1}
  noise: {x: 0.02, v: 0.02}
terminal:
  set: [x >= 1, v >= 0.2]
  reach: end
horizon: 4
steps: 20
gamma: 0.1
delta: 1
