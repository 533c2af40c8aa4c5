problem: shelf.yaml
start: {x: -6, y: 1.3, psi: 0, v: 1}
duration: 10
period: 0.02
baseline: {a: 2*(1 - v), w: -psi}
filter: {slope: 1, margin: 0.1}
obstacles:
  - at: {x: 0, y: 0, psi: 45*deg}
