# The same robot as it really is: late, unsure of its lag and its pose, and among people whom a tracker reports.
name: among-people
constants: {lag: 0.15, most: 0.8}
clouds:
  laser: {max_age: 0.3}
  people: {max_age: 0.3, drift: 0.3}
states:
  x: {min: 0, max: 12}
  y: {min: 0, max: 6}
  psi: {min: -pi, max: pi, periodic: true}
  v: {min: -0.3, max: 1.2}
  w: {min: -1.5, max: 1.5}
inputs:
  speed: {min: -0.3, max: 1.2}
  turn: {min: -1.5, max: 1.5}
dynamics:
  x: v*cos(psi)
  y: v*sin(psi)
  psi: w
  v: max(-most, min(most, (speed - v)/lag))
  w: (turn - w)/lag
constraint:
  - gap(rectangle(x, y, psi, 0.6, 0.45), laser)
  - max(gap(rectangle(x, y, psi, 0.6, 0.45), people), 0.05 - abs(v))   # apart, or at rest
uncertainty:
  constants: {lag: {min: 0.1, max: 0.2}}
  delay: {min: 0.05, max: 0.1}
  noise: {x: 0.005, y: 0.005, psi: 0.005, v: 0.01, w: 0.01}
