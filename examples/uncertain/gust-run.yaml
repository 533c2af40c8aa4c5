# The drone in gusts of up to 8 m/s along each level axis and 4 m/s up or down, which act through its drag.
problem: ../online/drone.yaml
set:
  disturbances: {wx: {min: -8, max: 8}, wy: {min: -8, max: 8}, wz: {min: -4, max: 4}}
  dynamics.vx: thrust/m*(cos(roll)*sin(pitch)*cos(yaw) + sin(roll)*sin(yaw)) - drag*(vx - wx)
  dynamics.vy: thrust/m*(cos(roll)*sin(pitch)*sin(yaw) - sin(roll)*cos(yaw)) - drag*(vy - wy)
  dynamics.vz: thrust/m*cos(roll)*cos(pitch) - g - drag*(vz - wz)
disturbances: random
start: {x: -4.5, y: 0, z: 2, vx: 0, vy: 0, vz: 0, roll: 0, pitch: 0, yaw: 0, p: 0, q: 0, r: 0}
duration: 10
period: 0.02
baseline:
  thrust: m*(g + 4*(2 - z) - 3*vz)/(cos(roll)*cos(pitch))
  tx: Jx*(40*(-0.4*tanh(-0.5*y - 0.6*vy) - roll) - 10*p)
  ty: Jx*(40*(0.4*tanh(0.3*(9 - x) - 0.6*vx) - pitch) - 10*q)
  tz: Jz*(-4*yaw - 4*r)
filter: {slope: 3, margin: 0.05, weights: {thrust: 0.02, tx: 25, ty: 25, tz: 400}}
