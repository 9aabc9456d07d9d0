# Uses every key of format 1. Every later version must open it. Never edit it.
format: 1
title: Every key of format 1
summary: An illustrative case.
notes: [Every number is illustrative.]
sources: [None.]
evidence: synthetic
caution: Whānau names keep their macrons.
edits: [The price was changed from 900 to 1000.]
currency: NZD
price_year: 2025
effect_unit: QALY
strategies: [No, Yes]
judgments: {wtp: 30000, epsilon: 2, reference: societal, decision: health_system}
opportunity_cost_per_effect: 25000
parameters:
  stay: 0.9
  fall: 0.1
  a: 0.85
  b: -0.3
  risk: {value: 0.7, distribution: lognormal, ci: [0.55, 0.89], label: Relative risk, source: None, group: Effects}
  recover: {value: 25%, distribution: beta, alpha: 25, beta: 75, group: Effects}
  price: {value: 1000, distribution: triangular, range: [800, 1300]}
  care: {value: 4000, distribution: gamma, shape: 100, scale: 40}
  work: {value: 9000, distribution: normal, se: 1e3}
  travel: {value: 100, distribution: uniform, range: [50, 150]}
  admission: {value: 1000, distribution: lognormal, log_mean: 6.9, log_sd: 0.1}
  die: rate_to_prob(lookup(mortality, 60 + years))
joint:
  - {distribution: dirichlet, parameters: [stay, fall], counts: [90, 10]}
  - {distribution: multivariate_normal, parameters: [a, b], covariance: [[0.0004, 0.0001], [0.0001, 0.0009]]}
tables:
  mortality: {from: [60, 63], values: [0.01, 0.02]}
states: [Well, Sick, Dead]
start: {Well: 9, Sick: 1}
time: {cycles: 12, cycles_per_year: 2, counting: half_cycle}
discount: {costs: 3.5%, effects: 0.015}
friction_days: 60
transitions:
  Well: {Sick: {No: annual_to_cycle(fall), Yes: annual_to_cycle(fall * risk)}, Dead: die, Well: rest}
  Sick: {Well: recover, Dead: "min(2 * die, 0.5)", Sick: rest}
effects:
  states: {Well: a, Sick: a + b}
costs:
  health_system:
    states: {Sick: care}
    events: [{from: Well, to: Sick, value: admission}, {to: Dead, value: "where(cycle > 1, 500, 0)"}]
    once: {No: 0, Yes: price}
  productivity:
    states: {Sick: work}
  out_of_pocket:
    once: {No: 0, Yes: travel}
perspectives:
  health_system: [health_system]
  societal: [health_system, productivity, out_of_pocket]
multipliers: {effects: 0.05, costs: {health_system: 0.1, societal: 0.15}}
uncertainty: parameters
population: {eligible: 10000, uptake: 0.8, rollout: [0.5, 1], new_per_year: 500, decision_years: 4}
subgroups:
  Poorer: {share: 0.6, uptake: 0.7, baseline_health: 65, population: 200000, opportunity_cost_share: 0.55,
    start: {Well: 8, Sick: 2}, set: {fall: fall * 1.5}}
  Richer: {share: 0.4, baseline_health: 72, population: 300000, opportunity_cost_share: 0.45}
