format: 1
title: State clock
evidence: synthetic
strategies: [Old, New]
states: [Well, Ill]
start: {Well: 1}
time: {cycles: 3, counting: end}
discount: {costs: 0, effects: 0, at: cycle_start}
transitions:
  Well: {Ill: {Old: 0.5, New: 0}, Well: rest}
effects: {states: {Well: 1, Ill: "where(state_cycle == 1, 0.2, 0.6)"}}
costs: {health_system: {states: {Ill: "where(state_years < 1, 8000, 1000)"}}}
