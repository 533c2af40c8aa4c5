# A robot of 0.6 x 0.45 m that takes a speed and a rate of turn. It has a laser and no map. Nothing is tuned.
name: robot
constants: {lag: 0.15, most: 0.8}
clouds:
  laser: {max_age: 0.3}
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
constraint: gap(rectangle(x, y, psi, 0.6, 0.45), laser)
