# An arm on a bench, beside a crate. Its states, inputs, dynamics and limits come from its URDF.
robot:
  urdf: arm.urdf
  srdf: arm.srdf
  locked: {grip: 0.01}
  control: acceleration
  max_acceleration: 10
constraint:
  - gap(robot, box(0, 0, -0.05, 2, 2, 0.1))        # the bench
  - gap(robot, box(0.45, 0, 0.1, 0.2, 0.3, 0.2))   # the crate
  - gap(robot, robot)
