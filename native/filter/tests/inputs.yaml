# More inputs than a lattice holds, one of them fixed, in a set that is not a box.
name: inputs
states:
  x: {min: -2, max: 6, points: 17}
  v: {min: -2, max: 2, points: 9}
inputs:
  a: {min: -1, max: 1}
  b: {min: -0.5, max: 0.5}
  c: {min: -0.2, max: 0.3}
  d: {min: 0.1, max: 0.3}
  e: {min: -0.1, max: 0.1}
  fixed: {min: 0.5, max: 0.5}
input_constraints:
  - a^2 + b^2 <= 1
  - c + d <= 0.5
dynamics: {x: v + e*fixed, v: a + b + c - d}
constraint: [x, 2 - v, v + 2]
terminal:
  set: [x >= 1, 0 <= v <= 1]
  reach: end
horizon: 5
steps: 10
substeps: 1
gamma: 0.1
delta: 1
