# For a problem's export: a hooked outline on a map and among points, people who drift, and an uncertain plant.
name: rover
maps: {room: ../../../examples/world/stockroom.yaml}
constants: {lag: 0.15}
parameters: {room_to_spare: 0.02}
clouds:
  laser: {max_age: 0.3}
  people: {max_age: 0.3, drift: 0.3}
states:
  x: {min: 0, max: 12}
  y: {min: 0, max: 6}
  psi: {min: -pi, max: pi, periodic: true}
  v: {min: -0.3, max: 1.2}
  w: {min: -1.5, max: 1.5}
inputs:
  speed: {min: -0.3, max: 1.2}
  turn: {min: -1.5, max: 1.5}
dynamics:
  x: v*cos(psi)
  y: v*sin(psi)
  psi: w
  v: max(-1, min(1, (speed - v)/lag))
  w: (turn - w)/lag
constraint:
  - gap(rectangle(x, y, psi, 0.6, 0.45), room) - room_to_spare
  - gap(polygon(x, y, psi, -0.3, -0.2, 0.4, -0.2, 0.4, 0, 0, 0, 0, 0.2, -0.3, 0.2), laser)
  - max(gap(disc(x, y, 0.35), people), 0.05 - abs(v))
uncertainty:
  constants: {lag: {min: 0.12, max: 0.18}}
  delay: {min: 0.05, max: 0.1}
  noise: {x: 0.005, y: 0.005, psi: 0.005, v: 0.01, w: 0.01}
