# The convoy, whose mass is known to 10 % and its lag to 15 %. Inputs come up to two periods late, and each
# measurement errs by up to 0.2 % of its range. verify draws its plants from these bounds.
problem: ../online/convoy.yaml
set:
  uncertainty:
    constants: {m: {min: 0.9, max: 1.1}, lag: {min: 0.34, max: 0.46}}
    delay: {min: 0, max: 0.1}
    noise: {gap1: 0.12, v1: 0.024, a1: 0.011, gap2: 0.04, v2: 0.024, a2: 0.011,
      gap3: 0.04, v3: 0.024, a3: 0.011, gap4: 0.04, v4: 0.024, a4: 0.011,
      gap5: 0.04, v5: 0.024, a5: 0.011}
start: {gap1: 60, v1: 8, a1: 0, gap2: 10, v2: 8, a2: 0, gap3: 10, v3: 8, a3: 0, gap4: 10, v4: 8, a4: 0, gap5: 10, v5: 8, a5: 0}
duration: 15
period: 0.05
baseline: {u1: 8 - v1, u2: 8.5 - v2, u3: 9 - v3, u4: 9.5 - v4, u5: 10 - v5}
filter: {slope: 1, margin: 0.2}
