# A turning platform with what a step can jump over: a jet, a clip, and a patch in a lookup.
name: narrow
lookups:
  grip: {x: [0, 1.99, 2, 2.02, 2.03, 4], y: [1, 1, 0.1, 0.1, 1, 1]}
states:
  theta: {min: -pi, max: pi, points: 13, periodic: true}
  y: {min: -1, max: 4, points: 11}
inputs:
  w: {min: -1, max: 1}
  v: {min: -1, max: 1}
dynamics:
  theta: w*grip(y)
  y: max(-0.8, min(0.8, v + 0.1*y)) - 5*exp(-((sin(theta) - 0.7)/0.02)^2)
constraint: [y, abs(theta - 0.1) - 0.5 + 0.05*y]
terminal:
  set: [1 <= y <= 1.5, abs(theta) >= 1.2]
  reach: end
horizon: 4
steps: 8
gamma: 0.05
delta: 0.3
