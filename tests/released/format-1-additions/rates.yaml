format: 1
title: Rates
evidence: synthetic
strategies: [Old, New]
states: [Well, Ill, Dead]
start: {Well: 1}
time: {cycles: 200}
discount: {costs: 0, effects: 0}
rates:
  Well: {Ill: {Old: 0.3, New: 0.1}, Dead: 0.1}
  Ill: {Dead: 0.2}
effects: {states: {Well: 1, Ill: 0.4}}
costs: {health_system: {events: [{to: Ill, value: 4000}]}}
tables: {life: {life_table: nz_2017_2019, sex: female}}
counts:
  Illnesses: {events: [{to: Ill, value: 1}]}
scenarios:
  Ten years: {cycles: 10}
  Discounted: {discount: {costs: 3%, effects: 3%}}
population: {eligible: 1000}
spread: {groups: england_fifths, shares: [0.26, 0.23, 0.20, 0.17, 0.14]}
severity: {age: 60, female: 0.4}
judgments: {severity: true, displaced_by_population: true}
