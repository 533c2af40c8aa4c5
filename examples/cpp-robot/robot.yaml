# A robot that cannot stop, beside a disc of radius 2.
name: robot
states:
  x: {min: -8, max: 8, points: 33}
  y: {min: -8, max: 8, points: 33}
  psi: {min: -pi, max: pi, points: 25, periodic: true}
inputs:
  v: {min: 1, max: 2}
  omega: {min: -0.9, max: 0.9}
dynamics: {x: v*cos(psi), y: v*sin(psi), psi: omega}
constraint: hypot(x, y) - 2
terminal:
  set:
    - hypot(x, y) >= 6
    - x*cos(psi) + y*sin(psi) >= 0
  reach: end
horizon: 10
steps: 25
gamma: 0.3
delta: 4
