problem: ../double-integrator.yaml
start: {x: -10, y: 0, vx: 2, vy: 0}
duration: 25
period: 0.02
baseline:
  ax: 2 - vx
  ay: -0.5*y - vy
# The shift needs a slope of at least 0.97. With the paper's 0.5, the disc grows too fast from t = 14.2.
filter: {slope: 1, margin: 0.2, lookahead: 0.2, weights: {ax: 5, ay: 1}}
obstacles:
  - at: {x: 0, y: 0}
    shift: r - 2 - 20*(sigmoid(t/20) - 0.5)
