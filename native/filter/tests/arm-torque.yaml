# For a robot's export: torques, a load that is known only roughly, a late input, noise, two boxes and the arm itself.
name: arm-torque
robot:
  urdf: ../../../examples/arm/arm.urdf
  srdf: ../../../examples/arm/arm.srdf
  locked: {grip: 0.01}
  control: torque
  payload: {link: hand, mass: load, at: [0, 0, 0.05]}
constants: {load: 0.3}
uncertainty:
  constants: {load: {min: 0.27, max: 0.33}}
  delay: {min: 0.01, max: 0.01}
  noise: {shoulder: 0.0001, elbow: 0.0001, shoulder_speed: 0.002, elbow_speed: 0.002}
constraint:
  - gap(robot, box(0, 0, -0.05, 2, 2, 0.1))
  - gap(robot, box(0.45, 0, 0.1, 0.2, 0.3, 0.2))
  - gap(robot, robot)
