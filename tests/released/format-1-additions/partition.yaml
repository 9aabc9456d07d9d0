format: 1
title: Partition
evidence: synthetic
strategies: [Old, New]
parameters:
  hr: {Old: 1, New: 0.5}
curves:
  pfs_fit: {family: exponential, rate: 1}
  os_fit: {family: weibull, shape: 1, scale: 24, unit: month}
  pfs: {hazard: hazard(pfs_fit) * hr}
  os: {hazard: hazard(os_fit) * hr}
states: [Stable, Progressed, Dead]
partition: {Stable: pfs, Progressed: os, Dead: rest}
time: {cycles: 600, cycles_per_year: 12}
discount: {costs: 0, effects: 0}
effects: {states: {Stable: 0.8, Progressed: 0.5}}
costs: {health_system: {states: {Stable: {Old: 0, New: 10000}}}}
