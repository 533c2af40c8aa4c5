# A planar quadrotor near a power line, with six states. Its refuge is the open air above the line,
# so from below it must pass on the left or on the right. In F it is nearly level, and would have
# a modest sideways speed once level, so it can stay there within the confined axes.
name: quadrotor
constants: {g: 9.81, mass: 1.2, inertia: 0.02, drag: 0.2}
states:
  x: {min: -3, max: 3, points: 7}
  z: {min: -3, max: 3, points: 7}
  tilt: {min: -0.6, max: 0.6, points: 5, confined: true}
  vx: {min: -3, max: 3, points: 5, confined: true}
  vz: {min: -3, max: 3, points: 5, confined: true}
  spin: {min: -2, max: 2, points: 5, confined: true}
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
    - abs(tilt) <= 0.15
    - abs(tilt + 0.25*spin) <= 0.15
    - abs(vx - 4.9*tilt - 0.6*spin) <= 1.5
  reach: end
horizon: 5
steps: 40
checks_per_step: 1  # as in the reference values; without it, h counts at all times
gamma: 0.45
delta: 2.5
symmetries:
  - {x: -x, tilt: -tilt, vx: -vx, spin: -spin, torque: -torque}
