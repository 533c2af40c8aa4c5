# The baseline drives a robot 0.6 m wide along an aisle of 1 m, at 1 m/s.
problem: rover.yaml
start: {x: 0.8, y: 3.05, psi: 0, v: 0}
duration: 7
period: 0.05
baseline: {a: 2*(1 - v), w: "3*(atan2(3 - y, 1) - psi)"}
