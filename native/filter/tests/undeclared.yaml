# A cart before a wall, which declares nothing. The trials give it a heavier plant, a delay and noise.
name: undeclared
constants: {m: 1}
states:
  x: {min: -1, max: 9, points: 41}
  v: {min: -3, max: 3, points: 25}
inputs:
  force: {min: -2, max: 2}
dynamics: {x: v, v: force/m}
constraint: x
terminal:
  set: [x >= 1, v >= 0.2]
  reach: end
horizon: 4
steps: 20
gamma: 0.1
delta: 1
