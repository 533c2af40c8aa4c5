# A robot that two discs cover, on a map. Its wheels follow a command with a lag, and with a limit on the acceleration.
name: online-rover
maps: {room: ../../examples/world/stockroom.yaml}
constants: {lag: 0.15, most: 0.8}
states:
  x: {min: 0, max: 12}
  y: {min: 0, max: 6}
  psi: {min: -pi, max: pi, periodic: true}
  v: {min: -0.3, max: 1.2}
  w: {min: -1.5, max: 1.5}
inputs:
  speed: {min: -0.3, max: 1.2}
  turn: {min: -1.5, max: 1.5}
let:
  c: 0.15*cos(psi)
  s: 0.15*sin(psi)
  clear: min(room(x + c, y + s), room(x - c, y - s)) - 0.271
dynamics:
  x: v*cos(psi)
  y: v*sin(psi)
  psi: w
  v: max(-most, min(most, (speed - v)/lag))
  w: (turn - w)/lag
constraint: clear
terminal:
  set: [clear >= 0.1, -0.01 <= v <= 0.01, -0.05 <= w <= 0.05]
  reach: end
horizon: 3
steps: 20
gamma: 0.02
delta: 0.1
