# The baseline follows y = 3 at 1 m/s: along an aisle of 1 m, too close to three thin legs, and into the far wall.
problem: rover.yaml
start: {x: 0.8, y: 2.6, psi: 0, v: 0}
duration: 16
period: 0.05
baseline: {a: 2*(1 - v), w: "3*(atan2(3 - y, 1) - psi)"}
