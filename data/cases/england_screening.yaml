# A totals case: no states, only what each person gains and costs. The programme is invented; the groups are real.
format: 1
title: Screening in England
summary: An invented screening programme that the better-off use more, across England's five deprivation groups.
evidence: synthetic
notes:
  - The programme's gain, cost, uptake and uncertainty are illustrative.
  - Each group's size, baseline health and share of displaced care are published figures for England.
sources:
  - >-
    Group sizes, quality-adjusted life expectancy and opportunity-cost shares: the University of York's health equity
    impact calculator (bitowaqr/dcea, commit ddb3ea2, MIT), after Love-Koh et al. 2015 and 2020.
currency: GBP
strategies: [No screening, Screening]
judgments: {wtp: 30000, epsilon: 10.95, reference: health_system}
opportunity_cost_per_effect: 15000

parameters:
  gain: {value: 0.12, distribution: gamma, se: 0.02, label: Healthy years gained by each person screened}
  price: {value: 1500, distribution: gamma, se: 150, role: price, label: Cost of screening one person}

effects:
  once: {No screening: 0, Screening: gain}
costs:
  health_system:
    once: {No screening: 0, Screening: price}

population: {eligible: 1000000}
subgroups:
  Most deprived: {share: 0.26, uptake: 0.42, set: {gain: gain * 0.9},
    baseline_health: 63.19885892, population: 10903581, opportunity_cost_share: 0.26}
  Second fifth: {share: 0.23, uptake: 0.51, set: {gain: gain * 0.95},
    baseline_health: 67.67622058, population: 10803295, opportunity_cost_share: 0.22}
  Middle fifth: {share: 0.20, uptake: 0.60,
    baseline_health: 69.99007964, population: 10700828, opportunity_cost_share: 0.22}
  Fourth fifth: {share: 0.17, uptake: 0.69, set: {gain: gain * 1.05},
    baseline_health: 73.18449964, population: 10586513, opportunity_cost_share: 0.16}
  Least deprived: {share: 0.14, uptake: 0.78, set: {gain: gain * 1.1},
    baseline_health: 75.07027193, population: 10499512, opportunity_cost_share: 0.14}

brief:
  names: {No screening: no screening, Screening: screening}
  problem: Screening adds health, but the better-off take it up more, so it could widen the health gap.
  evidence: {basis: The programme is invented; the figures for England's groups are published}
