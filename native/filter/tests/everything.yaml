# No real machine. It has every function in both f and h, a map, a lookup and an alpha.
name: everything
maps: {room: ../../../examples/world/stockroom.yaml}
lookups:
  grip: {x: [0, 2, 5, 9], y: [1, 0.7, 1.1, 0.8]}
states:
  x: {min: 0, max: 12, points: 25}
  y: {min: 0, max: 6, points: 13}
inputs:
  vx: {min: -1, max: 1}
  vy: {min: -1, max: 1}
let:
  waves: sin(x)*cos(x) + cos(2*y) + sin(3*y) + tan(y/9) + asin(sin(x*y)/2) - acos(cos(y)/2) + atan(x - y) + atan2(y - 3, x + 1)
  growth: exp(-x/9) - log(2 + y^2) + tanh(y - 2) + sigmoid(x - 5) + abs(y - 1) + sqrt(1 + x^2)/(3 + y^2)
  powers: (1 + x^2)^0.3 + (y/6)^4 - (x/12)^3 + (2 + y^2)^(-1) + (1.5 + sin(x))^(y/6) + min(x, y) - max(x/2, y)
dynamics:
  x: vx*grip(x) + 0.01*waves + 0.01*room(x, y)
  y: vy + 0.01*(growth + powers) + 0.1*sin(vx)*cos(vx)
constraint: room(x, y) - 0.3*grip(y) + 0.01*(waves + growth + powers)
terminal:
  set: ["room(x, y) >= 0.6"]
  reach: end
horizon: 2
steps: 8
substeps: 2
alpha: 0.3*h
delta: 0.1
