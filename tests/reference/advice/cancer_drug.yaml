# Every number here is invented.
format: 1
title: A new drug for advanced lung cancer
summary: A new immunotherapy in place of chemotherapy for adults with advanced lung cancer, at list price.
currency: GBP
price_year: 2025
strategies: [Chemotherapy, New drug]
judgments: {wtp: 30000}
parameters:
  price: {value: 6200, role: price, label: Monthly price of the new drug}
  chemo_cost: {value: 650, distribution: gamma, se: 60, label: Monthly cost of chemotherapy}
  prog_rate: {value: 1.4, distribution: lognormal, ci: [1.2, 1.63], label: Yearly rate of progression}
  hr: {value: 0.55, distribution: lognormal, ci: [0.43, 0.70], label: Hazard ratio for progression}
  death_rate: {value: 1.1, distribution: lognormal, ci: [0.95, 1.27], label: Yearly death rate after progression}
  u_pf: {value: 0.76, distribution: beta, se: 0.03, label: Quality of life before progression}
  u_pd: {value: 0.55, distribution: beta, se: 0.05, label: Quality of life after progression}
  c_pd: {value: 14000, distribution: gamma, se: 2000, label: Yearly cost of care after progression}
states: [Stable, Progressed, Dead]
start: {Stable: 1}
time: {cycles: 120, cycles_per_year: 12}
discount: {costs: 3.5%, effects: 3.5%}
transitions:
  Stable:
    Progressed: {Chemotherapy: rate_to_prob(prog_rate), New drug: rate_to_prob(prog_rate * hr)}
    Dead: 0.004
    Stable: rest
  Progressed: {Dead: rate_to_prob(death_rate), Progressed: rest}
effects: {states: {Stable: u_pf, Progressed: u_pd}}
costs:
  health_system:
    states:
      Stable: {Chemotherapy: chemo_cost * 12, New drug: price * 12}
      Progressed: c_pd
  informal_care:
    states: {Stable: 2000, Progressed: 9000}
population: {eligible: 1800, uptake: 0.8, new_per_year: 1800}
