problem: ../single-integrator.yaml
start: {x: -20, y: 0}
duration: 30
period: 0.02
baseline:
  vx: 2
  vy: -0.5*y
filter: {slope: 2, margin: 0.2, lookahead: 0.2}
obstacles:
  - at: {x: -12, y: 1}
    shift: r - 4*abs(sin(pi*t/18))
  - at: {x: 0, y: -1}
    shift: r - 4*abs(sin(pi*t/18 - pi/3))
  - at: {x: 12, y: 1}
    shift: r - 4*abs(sin(pi*t/18 - 2*pi/3))
