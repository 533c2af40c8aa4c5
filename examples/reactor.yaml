# A stirred tank with an exothermic reaction, in minutes and kelvin. The reaction speeds up as the
# tank warms, while the cooling jacket lags behind its set point.
name: reactor
constants: {activation: 5000, heating: 110, cooling: 2, feed: 320, lag: 0.25}
states:
  concentration: {min: 0, max: 1, points: 21}
  temperature: {min: 290, max: 390, points: 41}
  jacket: {min: 280, max: 340, points: 13}
inputs:
  coolant: {min: 280, max: 340}
  dilution: {min: 0.2, max: 1}
let:
  reaction: concentration*exp(activation/350 - activation/temperature)
dynamics:
  concentration: dilution*(1 - concentration) - reaction
  temperature: dilution*(feed - temperature) + heating*reaction - cooling*(temperature - jacket)
  jacket: (coolant - jacket)/lag
constraint: 0.1*(380 - temperature)
terminal:
  set:
    - temperature <= 320
    - jacket <= 300
    - concentration <= 1
  reach: end
horizon: 3
steps: 40
checks_per_step: 1  # as in the reference values; without it, h counts at all times
gamma: 1.9
delta: 6
