# A planar quadrotor near a power line, with six states. Its refuge is the open air above the line,
# so from below it must pass on the left or on the right.
name: quadrotor
constants: {g: 9.81, mass: 1.2, inertia: 0.02, drag: 0.2}
states:
  x: {min: -3, max: 3, points: 7}
  z: {min: -3, max: 3, points: 7}
  tilt: {min: -0.6, max: 0.6, points: 5}
  vx: {min: -3, max: 3, points: 5}
  vz: {min: -3, max: 3, points: 5}
  spin: {min: -2, max: 2, points: 5}
inputs:
  thrust: {min: 4, max: 17}
  torque: {min: -0.2, max: 0.2}
dynamics:
  x: vx
  z: vz
  tilt: spin
  vx: -thrust*sin(tilt)/mass - drag*vx
  vz: thrust*cos(tilt)/mass - g - drag*vz
  spin: torque/inertia
constraint: hypot(x, z) - 1
terminal:
  set:
    - z >= 3.5
    - vz >= 0
    - abs(tilt) <= 0.5
    - abs(tilt + 0.4*spin) <= 0.5
  reach: end
horizon: 4
steps: 40
gamma: 0.6
delta: 2.5
symmetries:
  - {x: -x, tilt: -tilt, vx: -vx, spin: -spin, torque: -torque}
