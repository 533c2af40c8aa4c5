# Full force at the wall, on the worst of the declared plants: heavy, without friction, and late.
problem: cart.yaml
start: {x: 8, v: 0}
duration: 10
period: 0.05
baseline: {force: -2}
plant:
  set: {m: 1.25, friction: 0}
  delay: 0.1
  first_input: {force: -2}
  noise: 0.02
  noise_kind: bang-bang
