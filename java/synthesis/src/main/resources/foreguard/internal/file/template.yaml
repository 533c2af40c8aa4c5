# A Foreguard problem: a vehicle that cannot stop, beside a round obstacle. Put your own system in
# its place, run `foreguard check` on this file, and then `foreguard synthesize`.
name: NAME

# Named numbers. Any number in this file may be an expression in these, pi and deg.
constants:
  radius: 3
  clearance: 4

# The table's grid, in order. points counts both ends. Trajectories may leave the grid.
states:
  x: {min: -10, max: 10, points: 41}
  y: {min: -10, max: 10, points: 41}
  psi: {min: -pi, max: pi, points: 33, periodic: true}

inputs:
  v: {min: 1, max: 2}
  omega: {min: -50*deg, max: 50*deg}

# Further limits on the inputs, as relations.
# input_constraints: [abs(v*omega) <= 1.5]

# Named subexpressions, in order. Expressions have + - * / ^ and sin, cos, tan, asin, acos, atan,
# atan2, exp, log, tanh, sigmoid, abs, sqrt, hypot, min and max.
let:
  distance: hypot(x, y)

# The time derivative of each state.
dynamics:
  x: v*cos(psi)
  y: v*sin(psi)
  psi: omega

# h: a state is allowed where h >= 0. A list means the least of its items.
constraint: distance - radius

# F: states from which the system can keep h >= delta for ever. All relations must hold.
terminal:
  set:
    - distance >= radius + clearance
    - x*cos(psi) + y*sin(psi) >= 0
  # any: F is met at some time. end: at the last time, which is faster, and exact if the system can
  # stay in F.
  reach: end
delta: clearance

# T, long enough to reach F from every node, and the number of steps with a constant input.
horizon: 10
steps: 25

# The rate at which the barrier can rise near its zero level. Keep it below delta / horizon.
gamma: 0.3

# Maps that leave the problem unchanged save solves. Remove these when you change the system.
symmetries:
  - {y: -y, psi: -psi, omega: -omega}
  - {x: -y, y: x, psi: psi + pi/2}

# Optional settings:
# alpha: 0.5*h            # in place of gamma: the alpha that the barrier is to meet
# argmin_time: 4          # the latest time of the least score; gamma < delta / argmin_time suffices
# saturate: true          # cap the values, which needs no solve inside F
# substeps: 4             # RK4 steps within each step
# checks_per_step: 4      # also hold h between the time nodes, for thin obstacles
# effort: 3               # try more starts
# tolerance: 0.005        # how far below its optimum a value may be; 0 solves every node
# objective: epigraph     # or p-norm, with optional p and offset
# linear_solver: riccati  # or mumps
