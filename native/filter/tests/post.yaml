# The worst disturbances lie between their bounds, since the strongest blow past the post.
name: post
states:
  x: {min: -3, max: 3, points: 21}
  y: {min: -1.5, max: 1.5, points: 11}
inputs:
  vy: {min: -1, max: 1}
disturbances:
  along: {min: -0.2, max: 0.2}
  across: {min: -0.8, max: 0.8}
dynamics: {x: 1 + along, y: vy + across}
constraint: hypot(x, y) - 0.2
terminal:
  set: [x >= 1]
horizon: 4
steps: 12
gamma: 0
delta: 0.8
