# The robot crosses to (12, 0) between three people who wander. They move by their paths, so the
# plant's own disturbances are 0. The filter still expects the worst of each person.
problem: people.yaml
start: {x: 0, y: 0, psi: 0, drive: 0}
duration: 30
period: 0.05
baseline:
  command: min(1.2, hypot(12 - x, y) - 0.1)
  omega: 2*atan2(-y*cos(psi) - (12 - x)*sin(psi), (12 - x)*cos(psi) - y*sin(psi))
disturbances: {px: 0, py: 0}
obstacles:
  - at: {x: 3 + sin(0.9*t), y: 3*cos(0.5*t)}
  - at: {x: 8 - 2*sin(0.6*t), y: 3.5*sin(0.4*t - 2)}
  - at: {x: 7 + 3*cos(0.45*t), y: 1 + 1.5*sin(0.9*t)}
