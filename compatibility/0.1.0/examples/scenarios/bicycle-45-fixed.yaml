problem: ../bicycle-45.yaml
start: {x: -20, y: 0, psi: 0}
duration: 30
period: 0.02
baseline:
  v: 2
  steer: 2*(pi/4 - pi/2*sigmoid(y) - psi)
filter: {slope: 1, margin: 0.1, lookahead: 0.2}
obstacles:
  - at: {x: -12, y: 1}
    shift: r - 2
  - at: {x: 0, y: -1}
    shift: r - 2
  - at: {x: 12, y: 1}
    shift: r - 2
