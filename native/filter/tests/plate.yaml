# An obstacle so thin that a path can cross it between two RK4 steps, or within the delay.
name: plate
states:
  x: {min: -2, max: 1, points: 31}
  y: {min: -1.5, max: 1.5, points: 13}
inputs:
  vy: {min: -1, max: 1}
dynamics: {x: 2, y: vy}
constraint: hypot(20*x, y) - 0.8
terminal:
  set: [x >= 0.5]
horizon: 2
steps: 8
substeps: 1
gamma: 0
delta: 0.8
