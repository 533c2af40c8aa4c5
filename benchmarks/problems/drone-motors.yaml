# A quadrotor with sixteen states: each rotor's thrust follows its command with a lag.
name: drone-motors
constants: {g: 9.81, m: 1, Jx: 0.01, Jz: 0.02, drag: 0.1, arm: 0.1, twist: 0.02, lag: 0.05}
states:
  x: {min: -6, max: 6}
  y: {min: -6, max: 6}
  z: {min: 0, max: 4}
  vx: {min: -4, max: 4}
  vy: {min: -4, max: 4}
  vz: {min: -2, max: 2}
  roll: {min: -0.6, max: 0.6}
  pitch: {min: -0.6, max: 0.6}
  yaw: {min: -1, max: 1}
  p: {min: -3, max: 3}
  q: {min: -3, max: 3}
  r: {min: -1, max: 1}
  f1: {min: 0.5, max: 4.5}
  f2: {min: 0.5, max: 4.5}
  f3: {min: 0.5, max: 4.5}
  f4: {min: 0.5, max: 4.5}
inputs:
  c1: {min: 0.5, max: 4.5}
  c2: {min: 0.5, max: 4.5}
  c3: {min: 0.5, max: 4.5}
  c4: {min: 0.5, max: 4.5}
let:
  lift: (f1 + f2 + f3 + f4)/m
dynamics:
  x: vx
  y: vy
  z: vz
  vx: lift*(cos(roll)*sin(pitch)*cos(yaw) + sin(roll)*sin(yaw)) - drag*vx
  vy: lift*(cos(roll)*sin(pitch)*sin(yaw) - sin(roll)*cos(yaw)) - drag*vy
  vz: lift*cos(roll)*cos(pitch) - g - drag*vz
  roll: p + (q*sin(roll) + r*cos(roll))*tan(pitch)
  pitch: q*cos(roll) - r*sin(roll)
  yaw: (q*sin(roll) + r*cos(roll))/cos(pitch)
  p: (arm*(f2 - f4) + (Jx - Jz)*q*r)/Jx
  q: (arm*(f3 - f1) + (Jz - Jx)*p*r)/Jx
  r: twist*(f1 - f2 + f3 - f4)/Jz
  f1: (c1 - f1)/lag
  f2: (c2 - f2)/lag
  f3: (c3 - f3)/lag
  f4: (c4 - f4)/lag
constraint:
  - 6 - abs(x)
  - 6 - abs(y)
  - z
  - 4 - z
  - hypot(x - 1, y - 0.3) - 0.8
  - 3*(0.7 - abs(roll))
  - 3*(0.7 - abs(pitch))
