# For a problem's export: shapes in space among points, a mass that changes, a wind, and a ceiling that moves.
name: blimp
parameters: {m: 1}
clouds: {depth: {max_age: 0.3}}
states:
  x: {min: 0, max: 8}
  y: {min: 0, max: 6}
  z: {min: 0, max: 4}
  vx: {min: -1.5, max: 1.5}
  vy: {min: -1.5, max: 1.5}
  vz: {min: -1.5, max: 1.5}
inputs:
  fx: {min: -3, max: 3}
  fy: {min: -3, max: 3}
  fz: {min: -1, max: 5}
input_constraints: [fx^2 + fy^2 <= 9]
dynamics:
  x: vx
  y: vy
  z: vz
  vx: fx/m - 2*vx
  vy: fy/m - 2*vy
  vz: fz/m - 2 - 2*vz
constraint:
  - gap(box(x, y, z, 0.8, 0.6, 0.4), depth)
  - gap(sphere(x, y, z + 0.3, 0.25), depth)
  - z
  - 4 + 0.2*sin(t) - z
