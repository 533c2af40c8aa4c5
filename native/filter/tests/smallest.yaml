# One state and one input, which compilers like least. F is out of reach from the left, so some nodes have no value.
name: smallest
states:
  x: {min: -6, max: 3, points: 19}
inputs:
  u: {min: -1, max: 1}
dynamics: {x: u + 0.05*x}
constraint: x
terminal:
  set: [x >= 1]
  reach: end
horizon: 3
steps: 6
gamma: 0.1
delta: 1
