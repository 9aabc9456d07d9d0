# The model in example.xlsx, written as a case file. Every number is illustrative.
format: 1
title: A drug that slows a chronic illness
evidence: synthetic
currency: GBP
strategies: [Usual care, New drug]
judgments: {wtp: 30000}
population: {eligible: 4000, uptake: 60%}
parameters:
  p_worsen: {value: 0.04, distribution: beta, se: 0.004}
  rr_drug: {value: 0.65, distribution: lognormal, se: 0.07}
  p_die_stable: {value: 0.008, distribution: beta, se: 0.001}
  p_die_severe: {value: 0.045, distribution: beta, se: 0.005}
  u_stable: {value: 0.78, distribution: beta, se: 0.03}
  u_severe: {value: 0.5, distribution: beta, se: 0.05}
  c_stable: {value: 900, distribution: gamma, se: 100}
  c_severe: {value: 7000, distribution: gamma, se: 900}
  c_work: {value: 5000, distribution: gamma, se: 1200}
  price: {value: 6500, role: price, unit: a year}
states: [Stable, Severe, Dead]
start: {Stable: 1}
time: {cycles: 120, cycles_per_year: 4, counting: half_cycle}
discount: {costs: 3.5%, effects: 3.5%}
transitions:
  Stable: {Severe: {Usual care: p_worsen, New drug: p_worsen * rr_drug}, Dead: p_die_stable, Stable: rest}
  Severe: {Dead: p_die_severe, Severe: rest}
effects:
  states: {Stable: u_stable, Severe: u_severe}
costs:
  health_system:
    states: {Stable: {Usual care: c_stable, New drug: c_stable + price}, Severe: c_severe}
  productivity:
    states: {Severe: c_work}
scenarios:
  A weaker effect: {set: {rr_drug: 0.8}}
  Lower discounting: {discount: {costs: 1.5%, effects: 1.5%}}
