format: 1
title: Cohorts
evidence: synthetic
strategies: [Old, New]
parameters: {risk: 0.5}
tree:
  Tested: {Treated: {Old: 0, New: 0.8}, Missed: rest}
cohorts:
  Treated: {set: {risk: risk / 2}}
  Missed: {}
states: [Alive, Dead]
start: {Alive: 1}
time: {cycles: 2, counting: end}
discount: {costs: 0, effects: 0}
transitions: {Alive: {Dead: risk, Alive: rest}}
effects: {states: {Alive: 1}}
costs: {health_system: {nodes: {Treated: 500}}}
