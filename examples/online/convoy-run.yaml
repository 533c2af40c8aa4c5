# Each driver holds a speed of their own, faster towards the back, and none brakes. It must close up, to gap1 < 3.
problem: convoy.yaml
start: {gap1: 60, v1: 8, a1: 0, gap2: 10, v2: 8, a2: 0, gap3: 10, v3: 8, a3: 0, gap4: 10, v4: 8, a4: 0, gap5: 10, v5: 8, a5: 0}
duration: 15
period: 0.05
baseline: {u1: 8 - v1, u2: 8.5 - v2, u3: 9 - v3, u4: 9.5 - v4, u5: 10 - v5}
filter: {slope: 1, margin: 0.2}
