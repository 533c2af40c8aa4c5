# The baseline follows y = 3 at 1 m/s: along an aisle, too close to three thin legs, and into the far wall.
problem: online-rover.yaml
start: {x: 0.8, y: 2.6, psi: 0, v: 0, w: 0}
duration: 20
period: 0.05
baseline: {speed: 1, turn: "2*(atan2(3 - y, 1) - psi)"}
filter: {slope: 2, margin: 0.02}
