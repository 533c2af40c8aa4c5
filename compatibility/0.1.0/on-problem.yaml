problem: gamma.yaml
set: {states.x.points: 5, states.y.points: 5, states.psi.points: 5}
start: {x: -7, y: 0, psi: pi}
duration: 1
period: 0.1
baseline: {v: 1, omega: 0}
filter: {weights: [1, 2]}
