# For a robot's export: velocities, fingers that slide and mimic, a cloud, a fence, and a ball that a parameter places.
name: arm-velocity
robot:
  urdf: ../../../examples/arm/arm.urdf
  srdf: ../../../examples/arm/arm.srdf
  control: velocity
parameters: {side: 0.4}
clouds: {depth: {max_age: 0.05}}
constraint:
  - gap(robot, depth)
  - gap(robot, outside(box(0, 0, 0.6, 1.3, 1.3, 1.2)))
  - gap(robot, sphere(0, side, 0.4, 0.1))
  - gap(robot, robot)
