# A Foreguard problem: a vehicle that cannot stop, beside a round obstacle. Put your own model and
# constraint in its place, and run `foreguard synthesize`. `foreguard explain` tells what is derived.
name: NAME

# Named numbers. Any number in this file may be an expression in these, pi and deg.
constants:
  radius: 3

# Numbers of the dynamics and the constraint that an online filter may change. A table uses these values.
# parameters: {mass: 1.5}

# Measured curves: grip(x) is straight between its points. Likewise, with maps: {room: room.yaml},
# room(x, y) is the distance to the nearest cell of a ROS map that is not free.
# With clouds: {laser: {max_age: 0.3}}, an online filter takes a sensor's points, and the constraint
# may hold gap(SHAPE, laser). A gap measures to a map likewise, as in gap(SHAPE, room).
# lookups: {grip: {x: [0, 1, 2], y: [1, 0.9, 0.6]}}

# The states, in order, each with the range in which the machine works. Mark an angle as periodic.
# synthesize chooses the grid, unless a state has points, as in {min: 0, max: 1, points: 21}.
states:
  x: {min: -10, max: 10}
  y: {min: -10, max: 10}
  psi: {min: -pi, max: pi, periodic: true}

# The inputs, with the bounds that the actuators can always deliver.
inputs:
  v: {min: 1, max: 2}
  omega: {min: -50*deg, max: 50*deg}

# Further limits on the inputs, as relations.
# input_constraints: [abs(v*omega) <= 1.5]

# Unknown inputs of the dynamics, such as a wind. The table and the filter then allow for them.
# disturbances: {wind: {min: -0.2, max: 0.2}}

# How the real machine may differ: bounds on constants of the dynamics, written
# like constants: {mass: {min: 1, max: 2}}, on the time until an input acts, and on the error of each
# measured state. `foreguard fit` finds them from a log.
# uncertainty: {delay: {min: 0, max: 0.1}, noise: {x: 0.02, y: 0.02, psi: 0.01}}

# Named subexpressions, in order. Expressions have + - * / ^ and sin, cos, tan, asin, acos, atan,
# atan2, exp, log, tanh, sigmoid, abs, sqrt, hypot, min and max. For a footprint, write
# gap(rectangle(x, y, psi, 1, 0.6), disc(0, 0, radius)).
let:
  distance: hypot(x, y)

# The time derivative of each state.
dynamics:
  x: v*cos(psi)
  y: v*sin(psi)
  psi: omega

# h: a state is allowed where h >= 0. A list means the least of its items, and an item may be a
# relation, as in [distance >= radius, -8 <= y <= 8].
constraint: distance - radius

# Nothing below is needed.

# Maps that leave the problem unchanged, and so save solves.
# symmetries: [{y: -y, psi: -psi, omega: -omega}, {x: -y, y: x, psi: psi + pi/2}]

# The states that turn with an obstacle, so that a filter can turn it.
# pose: {x: x, y: y, heading: psi}

# A map to states of equal H. With it, x may start at 0 and y needs only one point, at 0.
# reduce: {x: "hypot(x, y)", y: 0, psi: "psi - atan2(y, x)"}

# What the machine does when in doubt, in the states. It is derived if absent.
# fallback: {v: 1, omega: 0.9}

# Settings that are derived if absent. An online filter without the solver also takes terminal: none.
# terminal: {set: [distance >= 7, x*cos(psi) + y*sin(psi) >= 0], reach: end}  # out of danger
# delta: 4                # the h that can be kept for ever from there
# horizon: 10             # long enough to get there from every state
# steps: 25               # each with a constant input
# gamma: 0.3              # the rate at which the barrier can rise; below delta / horizon

# Other settings:
# alpha: 0.5*h            # in place of gamma: the alpha that the barrier is to meet
# argmin_time: 4          # the latest time of the least score; gamma < delta / argmin_time suffices
# saturate: true          # cap the values, which needs no solve inside F
# substeps: 4             # RK4 steps within each step, with which the search begins
# checks_per_step: 1      # count h only at the time nodes, as the paper does
# effort: 3               # try more starts
# tolerance: 0.005        # how far below its optimum a value may be; 0 solves every node
# objective: epigraph     # or p-norm, with optional p and offset
# linear_solver: riccati  # or mumps
