# An inverted pendulum on a short track. The dynamics are unstable, and F is small: a level set of
# the cost of a linear-quadratic regulator around the upright position.
name: cart-pole
constants: {cart: 1, bob: 0.3, length: 0.8, g: 9.81}
states:
  x: {min: -1.5, max: 1.5, points: 13}
  v: {min: -2, max: 2, points: 11}
  tilt: {min: -0.4, max: 0.4, points: 11}
  spin: {min: -1.2, max: 1.2, points: 9}
inputs:
  force: {min: -20, max: 20}
let:
  acceleration: (force + bob*sin(tilt)*(length*spin^2 - g*cos(tilt)))/(cart + bob*sin(tilt)^2)
  cost: >-
    (17.7*x + 10.6*v + 33.6*tilt + 10*spin)^2 + (8.7*v + 28.7*tilt + 9.1*spin)^2
    + (32.8*tilt + 4.6*spin)^2 + (3.8*spin)^2
dynamics:
  x: v
  v: acceleration
  tilt: spin
  spin: (g*sin(tilt) - acceleration*cos(tilt))/length
constraint:
  - 1.2 - abs(x)
  - 4*(0.3 - abs(tilt))
terminal:
  set:
    - cost <= 1
  reach: end
horizon: 4
steps: 40
substeps: 2
gamma: 0.24
delta: 1
symmetries:
  - {x: -x, v: -v, tilt: -tilt, spin: -spin, force: -force}
