# Someone crosses the end of the aisle as the robot leaves it. Before that, the laser is silent for a second.
problem: among-people.yaml
start: {x: 0.8, y: 2.8, psi: 0, v: 0, w: 0}
duration: 14
period: 0.05
baseline: {speed: 1, turn: "2*(atan2(3 - y, 1) - psi)"}
plant:
  set: {constants.lag: 0.2}
  delay: {min: 0.05, max: 0.1}
  noise: {x: 0.005, y: 0.005, psi: 0.005, v: 0.01, w: 0.01}
  noise_kind: wander
sensors:
  laser:
    map: ../world/stockroom.yaml
    range: 8
    rate: 10
    noise: 0.01
    radius: 0.03
    dropouts: [{from: 3, to: 4}]
  people:
    kind: tracker
    shapes:
      - disc(6.7, 3 + 2.2*cos(0.2*t), 0.25)
    rate: 10
    noise: 0.03
    velocity_noise: 0.1
