# The car, whose mass is known to 10 %, on a road with up to 15 % less grip. Inputs come up to two periods late, and each
# measurement errs by up to 0.2 % of its range. verify draws its plants from these bounds.
problem: ../online/car.yaml
set:
  uncertainty:
    constants: {m: {min: 1350, max: 1650}, grip: {min: 0.68, max: 0.8}}
    delay: {min: 0, max: 0.04}
    noise: {x: 0.18, y: 0.015, psi: 0.0012, vx: 0.036, vy: 0.006, r: 0.002, steer: 0.0006}
start: {x: -90, y: 0, psi: 0, vx: 22, vy: 0, r: 0, steer: 0}
duration: 10
period: 0.02
baseline:
  accel: 22 - vx
  rate: 8*(-0.012*y - 0.45*psi - 0.05*r - steer)
filter: {slope: 3, margin: 0.05, weights: {accel: 0.25, rate: 6}}
