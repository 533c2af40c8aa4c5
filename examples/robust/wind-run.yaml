# The aircraft steers straight through the disc, and the wind does its worst.
problem: wind.yaml
start: {x: -11, y: 0.2, psi: 0}
duration: 16
period: 0.02
baseline: {v: 2, omega: -2*(psi + atan(y/2))}
disturbances: {wx: worst, wy: worst}
obstacles:
  - at: {x: 0, y: 0}
