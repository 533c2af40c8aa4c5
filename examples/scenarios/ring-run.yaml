# A car that cannot stop is shut in by twelve overlapping discs. Its controller heads east, for the notch between two.
problem: problems/dubins.yaml
start: {x: -2, y: 0.2, psi: 0}
duration: 30
period: 0.02
baseline: {w: -sin(psi)}
obstacles:
  - at: {x: 6*cos(15*deg), y: 6*sin(15*deg)}
  - at: {x: 6*cos(45*deg), y: 6*sin(45*deg)}
  - at: {x: 6*cos(75*deg), y: 6*sin(75*deg)}
  - at: {x: 6*cos(105*deg), y: 6*sin(105*deg)}
  - at: {x: 6*cos(135*deg), y: 6*sin(135*deg)}
  - at: {x: 6*cos(165*deg), y: 6*sin(165*deg)}
  - at: {x: 6*cos(195*deg), y: 6*sin(195*deg)}
  - at: {x: 6*cos(225*deg), y: 6*sin(225*deg)}
  - at: {x: 6*cos(255*deg), y: 6*sin(255*deg)}
  - at: {x: 6*cos(285*deg), y: 6*sin(285*deg)}
  - at: {x: 6*cos(315*deg), y: 6*sin(315*deg)}
  - at: {x: 6*cos(345*deg), y: 6*sin(345*deg)}
