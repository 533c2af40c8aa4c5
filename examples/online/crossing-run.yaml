# The baseline heads for (7, 0). One person crosses its way, and the other weaves towards it. It must get to x > 6.
problem: crossing.yaml
start: {x: -6, y: 0, vx: 0, vy: 0}
duration: 14
period: 0.02
baseline:
  ux: 2*(1.5*tanh(7 - x) - vx) + 0.5*vx
  uy: 2*(-tanh(y) - vy)
parameters:
  seen: t
  ay: t - 4
  bx: 9 - 0.8*t
  by: 0.3*cos(0.5*t)
  bvy: -0.15*sin(0.5*t)
filter: {slope: 2, margin: 0.2}
