# The baseline follows y = 3 at 1 m/s: along an aisle, too close to three thin legs, and into a crate.
problem: robot.yaml
start: {x: 0.8, y: 2.6, psi: 0, v: 0, w: 0}
duration: 16
period: 0.05
baseline: {speed: 1, turn: "2*(atan2(3 - y, 1) - psi)"}
sensors:
  laser:
    map: ../world/stockroom.yaml
    shapes:
      - rectangle(11.3, 2.7, 0.3, 0.5, 0.9)
    beams: 360
    range: 8
    rate: 10
    noise: 0.01
