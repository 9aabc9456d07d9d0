# A totals case: no Markov model. Its answers are in england_fifths.json.
format: 1
title: A screening programme that the better-off use more
evidence: synthetic
currency: GBP
strategies: [No screening, Screening]
judgments: {wtp: 30000, epsilon: 10.95, reference: health_system}
opportunity_cost_per_effect: 15000

parameters:
  gain: {value: 0.12, label: QALYs gained by each person screened}
effects:
  once: {No screening: 0, Screening: gain}
costs:
  health_system:
    once: {No screening: 0, Screening: 1500}

population: {eligible: 1000000}
subgroups:
  Most deprived: {share: 0.26, uptake: 0.42, baseline_health: 63.19885892, population: 10903581, opportunity_cost_share: 0.26, set: {gain: gain * 0.9}}
  Second fifth: {share: 0.23, uptake: 0.51, baseline_health: 67.67622058, population: 10803295, opportunity_cost_share: 0.22, set: {gain: gain * 0.95}}
  Middle fifth: {share: 0.20, uptake: 0.60, baseline_health: 69.99007964, population: 10700828, opportunity_cost_share: 0.22}
  Fourth fifth: {share: 0.17, uptake: 0.69, baseline_health: 73.18449964, population: 10586513, opportunity_cost_share: 0.16, set: {gain: gain * 1.05}}
  Least deprived: {share: 0.14, uptake: 0.78, baseline_health: 75.07027193, population: 10499512, opportunity_cost_share: 0.14, set: {gain: gain * 1.1}}
