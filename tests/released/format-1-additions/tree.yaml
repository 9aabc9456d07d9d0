format: 1
title: Tree
evidence: synthetic
strategies: [Old, New]
tree:
  Attack: {Relief: {Old: 0.4, New: chance}, No relief: rest}
  No relief: {Hospital: 0.1, Home: rest}
effects: {nodes: {Relief: 1, Home: 0.5}}
costs: {health_system: {nodes: {Attack: {Old: 10, New: 10 + price}, Hospital: 2000}}}
parameters:
  price: {value: 100, role: price}
  days: {value: 365, role: constant}
  chance: {value: 0.6, distribution: beta, se: 0.05}
studies:
  Trial: {design: binary, parameters: [chance], sizes: [50, 200], fixed_cost: 1000, cost_per_participant: 10}
