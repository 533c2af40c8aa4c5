"""Makes a table and guards a unicycle with it: python guard_unicycle.py examples/unicycle.yaml

The exit status is 1 unless the robot keeps clear of the disc and gets past it.
"""

import sys

import numpy as np

import foreguard as fg

PERIOD, RADIUS = 0.02, 6

table = fg.synthesize(sys.argv[1], set={"gamma": 1})
table.save("unicycle.npz")
table = fg.load("unicycle.npz")
print("H, facing the disc and facing away:", table.value([[-7, 0, 0], [-7, 0, np.pi]]).round(2))

guard = fg.SafetyFilter(table, period=PERIOD)
guard.add(table, at={"x": 15, "y": 0})

state, clearance, safe = np.zeros(3), np.inf, True
for t in np.arange(0, 30, PERIOD):
    baseline = [2, -state[2]]  # Your controller. This one drives east, straight at the disc.
    (v, omega), status = guard.step(t, state, baseline)
    state += PERIOD * np.array([v * np.cos(state[2]), v * np.sin(state[2]), omega])
    clearance = min(clearance, np.hypot(state[0] - 15, state[1]) - RADIUS)
    safe &= status.is_safe

print(f"every step safe: {safe}, least clearance: {clearance:.2f}, final x: {state[0]:.1f}")
sys.exit(0 if safe and clearance >= 0 and state[0] > 15 + RADIUS else 1)
