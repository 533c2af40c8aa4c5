# A robot of 0.6 x 0.45 m behind cmd_vel, with a laser and odometry. Its wheels follow a command with a lag.
name: rover
constants: {lag: 0.15}
clouds:
  laser: {max_age: 0.3}
states:
  x: {min: -10, max: 10}
  y: {min: -10, max: 10}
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
  v: (speed - v)/lag
  w: (turn - w)/lag
constraint: gap(rectangle(x, y, psi, 0.6, 0.45), laser)
uncertainty:
  constants: {lag: {min: 0.1, max: 0.2}}
  delay: {min: 0, max: 0.1}
  noise: {x: 0.005, y: 0.005, psi: 0.005, v: 0.01, w: 0.01}
