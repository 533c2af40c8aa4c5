# An inverted pendulum on a short track. The dynamics are unstable, and F is small: it is derived
# from the upright equilibrium, as a level set of a regulator's cost. h bounds x and tilt, and
# the two speeds are confined, so that witnesses stay on the grid.
name: cart-pole
constants: {cart: 1, bob: 0.3, length: 0.8, g: 9.81}
states:
  x: {min: -1.5, max: 1.5, points: 13}
  v: {min: -2, max: 2, points: 11, confined: true}
  tilt: {min: -0.4, max: 0.4, points: 11}
  spin: {min: -1.2, max: 1.2, points: 9, confined: true}
inputs:
  force: {min: -20, max: 20}
let:
  acceleration: (force + bob*sin(tilt)*(length*spin^2 - g*cos(tilt)))/(cart + bob*sin(tilt)^2)
dynamics:
  x: v
  v: acceleration
  tilt: spin
  spin: (g*sin(tilt) - acceleration*cos(tilt))/length
constraint:
  - 1.2 - abs(x)
  - 4*(0.3 - abs(tilt))
terminal:
  equilibrium: {x: 0, v: 0, tilt: 0, spin: 0, force: 0}
  reach: end
horizon: 4
steps: 40
substeps: 2
checks_per_step: 2
gamma: 0.24
delta: 1
symmetries:
  - {x: -x, v: -v, tilt: -tilt, spin: -spin, force: -force}
