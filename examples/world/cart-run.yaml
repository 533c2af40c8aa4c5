# One table serves two counters. The second turns as the cart passes.
problem: cart.yaml
start: {x: -6, y: 0, psi: 0, v: 1}
duration: 18
period: 0.02
baseline: {a: 2*(1 - v), w: "2*(atan2(-y, 3) - psi)"}
obstacles:
  - {at: {x: -2, y: -1.2}, turn: 50*deg}
  - {at: {x: 4, y: 1}, turn: 0.3*t}
