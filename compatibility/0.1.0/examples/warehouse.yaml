# A tow tractor that cannot stop, beside two rectangular shelves with an aisle between them. The
# outside of a rectangle is a maximum, and h is also held halfway through each step, at the corners.
name: warehouse
states:
  x: {min: -6, max: 6, points: 25}
  y: {min: -6, max: 6, points: 25}
  psi: {min: -pi, max: pi, points: 25, periodic: true}
inputs:
  v: {min: 0.5, max: 1.5}
  omega: {min: -0.8, max: 0.8}
dynamics: {x: v*cos(psi), y: v*sin(psi), psi: omega}
constraint:
  - max(abs(x) - 2.5, abs(y - 2) - 1)
  - max(abs(x) - 2.5, abs(y + 2) - 1)
terminal:
  set:
    - hypot(x, y) >= 7.5
    - x*cos(psi) + y*sin(psi) >= 0
  reach: end
horizon: 12
steps: 30
checks_per_step: 2
gamma: 0.2
delta: 2.5
symmetries:
  - {y: -y, psi: -psi, omega: -omega}
  - {x: -x, psi: pi - psi, omega: -omega}
