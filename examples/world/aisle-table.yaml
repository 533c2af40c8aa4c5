# As aisle-run.yaml, but guarded by a table of the aisle.
problem: rover.yaml
start: {x: 0.8, y: 3.05, psi: 0, v: 0}
duration: 7
period: 0.05
baseline: {a: 2*(1 - v), w: "3*(atan2(3 - y, 1) - psi)"}
set: {states.x.max: 8, states.x.points: 41, states.y.min: 2, states.y.max: 4, states.y.points: 21, states.psi.points: 17, states.v.points: 5}
