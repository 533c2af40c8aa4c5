states:
  x: {min: -4, max: 4, points: 3}
inputs:
  u: {min: -1, max: 1}
dynamics: {x: u}
constraint: [x + 2, 9 - x]
terminal:
  set: [x >= 1, x <= 6]
  reach: any
horizon: 8
steps: 8
alpha: 0.125*h
delta: 3
saturate: true
objective: pnorm
p: 30
offset: 12
linear_solver: mumps
