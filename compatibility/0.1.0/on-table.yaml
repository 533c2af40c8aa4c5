# With on-problem.yaml, this uses every key of a scenario file.
table: table.npz
start: {x: -7, y: 0, psi: 0}
duration: 8
period: 0.1
baseline: {v: 1.5, omega: -psi}
filter: {slope: 2, margin: 0.25, lookahead: 0.3, weights: {omega: 2}}
obstacles:
  - at: {x: 1, y: -0.5}
    shift: 0.01*t
