# The drone, whose mass is known to 10 % and its inertia to 15 %. Inputs come up to two periods late, and each
# measurement errs by up to 0.2 % of its range. verify draws its plants from these bounds.
problem: ../online/drone.yaml
set:
  uncertainty:
    constants: {m: {min: 0.9, max: 1.1}, Jx: {min: 0.0085, max: 0.0115}}
    delay: {min: 0, max: 0.04}
    noise: {x: 0.024, y: 0.024, z: 0.008, vx: 0.016, vy: 0.016, vz: 0.008,
      roll: 0.0024, pitch: 0.0024, yaw: 0.004, p: 0.012, q: 0.012, r: 0.004}
start: {x: -4.5, y: 0, z: 2, vx: 0, vy: 0, vz: 0, roll: 0, pitch: 0, yaw: 0, p: 0, q: 0, r: 0}
duration: 10
period: 0.02
baseline:
  thrust: m*(g + 4*(2 - z) - 3*vz)/(cos(roll)*cos(pitch))
  tx: Jx*(40*(-0.4*tanh(-0.5*y - 0.6*vy) - roll) - 10*p)
  ty: Jx*(40*(0.4*tanh(0.3*(9 - x) - 0.6*vx) - pitch) - 10*q)
  tz: Jz*(-4*yaw - 4*r)
filter: {slope: 3, margin: 0.05, weights: {thrust: 0.02, tx: 25, ty: 25, tz: 400}}
