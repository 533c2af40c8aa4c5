# A 20-tonne tug among three rocks, with thrust in newtons beside a rudder in radians. It steers
# only while it moves, and may go astern.
name: tug
constants: {mass: 20000, length: 9}
states:
  x: {min: -40, max: 40, points: 21}
  y: {min: -40, max: 40, points: 21}
  psi: {min: -pi, max: pi, points: 17, periodic: true}
  speed: {min: -1, max: 4, points: 5}
inputs:
  thrust: {min: -4000, max: 12000}
  rudder: {min: -35*deg, max: 35*deg}
dynamics:
  x: speed*cos(psi)
  y: speed*sin(psi)
  psi: speed*rudder/length
  speed: (thrust - 600*speed - 600*speed*abs(speed))/mass
constraint:
  - hypot(x + 14, y) - 8
  - hypot(x - 12, y - 15) - 7
  - hypot(x - 12, y + 15) - 7
terminal:
  set:
    - hypot(x, y) >= 45
    - x*cos(psi) + y*sin(psi) >= 0
    - speed >= 0
  reach: end
horizon: 36
steps: 36
substeps: 2
checks_per_step: 1  # as in the reference values; without it, h counts at all times
gamma: 0.45
delta: 18
symmetries:
  - {y: -y, psi: -psi, rudder: -rudder}
