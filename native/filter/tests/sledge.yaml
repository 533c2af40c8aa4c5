# For a problem's export: a wind, a declared fallback with a parameter, and a map that is only read at a point.
name: sledge
maps: {room: ../../../examples/world/stockroom.yaml}
parameters: {gain: 3}
disturbances: {wind: {min: -0.1, max: 0.1}}
states:
  x: {min: 0, max: 12}
  y: {min: 0, max: 6}
  vx: {min: -1, max: 1}
  vy: {min: -1, max: 1}
inputs:
  ax: {min: -2, max: 2}
  ay: {min: -2, max: 2}
dynamics: {x: vx, y: vy, vx: ax - 2*vx + wind, vy: ay - 2*vy}
fallback: {ax: -gain*vx, ay: -gain*vy}
constraint: room(x, y) - 0.2
