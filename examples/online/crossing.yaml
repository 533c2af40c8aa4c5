# A robot on a square that two people cross. Each is given by where they were at the time `seen`, and their velocity.
name: crossing
parameters: {seen: 0, ax: 0, ay: -4, avx: 0, avy: 1, bx: 9, by: 0.3, bvx: -0.8, bvy: 0}
states:
  x: {min: -8, max: 8}
  y: {min: -5, max: 5}
  vx: {min: -2, max: 2}
  vy: {min: -2, max: 2}
inputs:
  ux: {min: -2, max: 2}
  uy: {min: -2, max: 2}
let:
  to_a: hypot(x - ax - avx*(t - seen), y - ay - avy*(t - seen))
  to_b: hypot(x - bx - bvx*(t - seen), y - by - bvy*(t - seen))
dynamics: {x: vx, y: vy, vx: ux - 0.5*vx, vy: uy - 0.5*vy}
constraint: [to_a - 0.8, to_b - 0.8, 5 - abs(y)]
terminal:
  set: [to_a >= 2.5, to_b >= 2.5, abs(y) <= 4, vx^2 + vy^2 <= 0.1]
  reach: end
horizon: 4
steps: 25
substeps: 1
gamma: 0.15
delta: 0.7
