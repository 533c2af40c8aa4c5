# The paper's bicycle without its table. The baseline follows the x axis, straight at the disc.
problem: ../bicycle-20.yaml
start: {x: -15, y: 0, psi: 0}
duration: 20
period: 0.02
baseline:
  v: 2
  steer: 2*(pi/4 - pi/2*sigmoid(y) - psi)
filter: {online: true, slope: 1, margin: 0.1}
