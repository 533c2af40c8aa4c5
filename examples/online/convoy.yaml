# Five trucks with lagging drives, in a row before a barrier: fifteen states. gap1 is the first one's way to the barrier.
name: convoy
constants: {lag: 0.4, drag: 0.003, m: 1}
states:
  gap1: {min: 0, max: 60}
  v1: {min: 0, max: 12}
  a1: {min: -4, max: 1.5}
  gap2: {min: 0, max: 20}
  v2: {min: 0, max: 12}
  a2: {min: -4, max: 1.5}
  gap3: {min: 0, max: 20}
  v3: {min: 0, max: 12}
  a3: {min: -4, max: 1.5}
  gap4: {min: 0, max: 20}
  v4: {min: 0, max: 12}
  a4: {min: -4, max: 1.5}
  gap5: {min: 0, max: 20}
  v5: {min: 0, max: 12}
  a5: {min: -4, max: 1.5}
inputs:
  u1: {min: -5, max: 1.5}
  u2: {min: -4.5, max: 1.5}
  u3: {min: -4, max: 1.5}
  u4: {min: -4.5, max: 1.5}
  u5: {min: -3.5, max: 1.5}
dynamics:
  gap1: -v1
  v1: a1/m - drag*v1^2
  a1: (u1 - a1)/lag
  gap2: v1 - v2
  v2: a2/m - drag*v2^2
  a2: (u2 - a2)/lag
  gap3: v2 - v3
  v3: a3/m - drag*v3^2
  a3: (u3 - a3)/lag
  gap4: v3 - v4
  v4: a4/m - drag*v4^2
  a4: (u4 - a4)/lag
  gap5: v4 - v5
  v5: a5/m - drag*v5^2
  a5: (u5 - a5)/lag
constraint: [gap1 - 1, gap2 - 1, gap3 - 1, gap4 - 1, gap5 - 1]
terminal:
  set:
    - v1^2 + a1^2 + v2^2 + a2^2 + v3^2 + a3^2 + v4^2 + a4^2 + v5^2 + a5^2 <= 0.25
    - min(gap1, gap2, gap3, gap4, gap5) >= 2.5
  reach: end
horizon: 6
steps: 24
substeps: 2
gamma: 0.1
delta: 0.7
