problem: ../forward-integrator.yaml
set: {gamma: 1}
start: {x: -20, y: 0}
duration: 30
period: 0.02
baseline:
  vx: 2
  vy: -0.5*y
filter: {slope: 2, margin: 0.2, lookahead: 0.2}
obstacles:
  - at: {x: -12, y: 1}
    shift: r - 2
  - at: {x: 0, y: -1}
    shift: r - 2
  - at: {x: 12, y: 1}
    shift: r - 2
