# A 10 MW generator after a grid fault (the swing equation), helped by a battery, with power in kW.
# A rotor that swings too far slips a pole and never returns, so F is out of reach from much of the
# grid. F is a small level set of the rotor's energy.
name: generator
constants: {inertia: 320, damping: 150, turbine: 10000, line: 14000}
states:
  angle: {min: -1, max: 3, points: 81}
  slip: {min: -10, max: 10, points: 81}
inputs:
  battery: {min: -2000, max: 2000}
dynamics:
  angle: slip
  slip: (turbine - line*sin(angle) - damping*slip + battery)/inertia
constraint:
  - 1.9 - angle
  - 0.2*(7 - abs(slip))
terminal:
  set:
    - ((angle - asin(turbine/line))/0.1)^2 + (slip/0.55)^2 <= 1
  reach: end
horizon: 3.2
steps: 40
checks_per_step: 1  # as in the reference values; without it, h counts at all times
gamma: 0.3
delta: 1
