# The Sick-Sicker teaching model, set up to give the table in its paper.
format: 1
title: Two drugs for a progressive illness
summary: >-
  A textbook model of people aged 25 who may fall sick and then sicker. Drug A improves life when sick, and drug B
  slows the illness.
evidence: published
caution: The illness and the drugs are hypothetical, made for teaching.
notes:
  - The cycles are weighted as in the tutorial's code, which swaps the weights of Simpson's rule.
  - Quality of life when healthy is 1 in the base case but averages 0.985 in the simulations, as in the tutorial.
sources:
  - >-
    Alarid-Escudero F, Krijkamp E, Enns EA, Yang A, Hunink MGM, Pechlivanoglou P, Jalal H. Med Decis Making
    2023;43(1):3-20. doi:10.1177/0272989X221103163
currency: USD
strategies: [Usual care, Drug A, Drug B, Drugs A and B]
judgments: {wtp: 100000}

parameters:
  rate_healthy_death: {value: 0.002, distribution: gamma, shape: 20, scale: 0.0001,
    label: "Death rate when healthy", group: Course of the illness}
  rate_onset: {value: 0.15, distribution: gamma, shape: 30, scale: 0.005,
    label: "Rate of falling sick", group: Course of the illness}
  rate_recovery: {value: 0.5, distribution: gamma, shape: 60, scale: 0.008333333333333333,
    label: "Rate of recovery", group: Course of the illness}
  rate_progression: {value: 0.105, distribution: gamma, shape: 84, scale: 0.00125,
    label: "Rate of getting sicker", group: Course of the illness}
  death_hr_sick: {value: 3, distribution: lognormal, log_mean: 1.0986122886681098, log_sd: 0.01,
    label: "Relative risk of death when sick"}
  death_hr_sicker: {value: 10, distribution: lognormal, log_mean: 2.302585092994046, log_sd: 0.02,
    label: "Relative risk of death when sicker"}
  progression_hr_b: {value: 0.6, distribution: lognormal, log_mean: -0.5108256237659907, log_sd: 0.02,
    label: "Relative risk of getting sicker on drug B"}
  annual_cost_healthy: {value: 2000, distribution: gamma, shape: 100, scale: 20,
    label: "Yearly cost of care when healthy", group: Costs of care}
  annual_cost_sick: {value: 4000, distribution: gamma, shape: 177.8, scale: 22.5,
    label: "Yearly cost of care when sick", group: Costs of care}
  annual_cost_sicker: {value: 15000, distribution: gamma, shape: 225, scale: 66.7,
    label: "Yearly cost of care when sicker", group: Costs of care}
  annual_cost_drug_a: {value: 12000, distribution: gamma, shape: 73.5, scale: 163.3,
    label: "Yearly price of drug A", group: Drug prices, role: price}
  annual_cost_drug_b: {value: 13000, distribution: gamma, shape: 86.2, scale: 150.8,
    label: "Yearly price of drug B", group: Drug prices, role: price}
  utility_healthy: {value: 1, distribution: beta, alpha: 200, beta: 3,
    label: "Quality of life when healthy", group: Quality of life}
  utility_sick: {value: 0.75, distribution: beta, alpha: 130, beta: 45,
    label: "Quality of life when sick", group: Quality of life}
  utility_sicker: {value: 0.5, distribution: beta, alpha: 230, beta: 230,
    label: "Quality of life when sicker", group: Quality of life}
  utility_sick_on_a: {value: 0.95, distribution: beta, alpha: 300, beta: 15,
    label: "Quality of life when sick, on drug A", group: Quality of life}

  # Death is settled first, and the survivors then move.
  p_die: rate_to_prob(rate_healthy_death)
  p_die_sick: rate_to_prob(rate_healthy_death * death_hr_sick)
  slowing: {value: {Usual care: 1, Drug A: 1, Drug B: progression_hr_b, Drugs A and B: progression_hr_b}}
  drugs:
    value:
      Usual care: 0
      Drug A: annual_cost_drug_a
      Drug B: annual_cost_drug_b
      Drugs A and B: annual_cost_drug_a + annual_cost_drug_b

states: [Healthy, Sick, Sicker, Dead]
start: {Healthy: 1}
discount: {costs: 3%, effects: 3%}
time:
  cycles: 75
  # The tutorial's own weights. For a model of your own, write half_cycle or simpson.
  counting: [
    1/3, 2/3, 4/3, 2/3, 4/3, 2/3, 4/3, 2/3, 4/3, 2/3, 4/3, 2/3, 4/3, 2/3, 4/3, 2/3, 4/3, 2/3, 4/3, 2/3, 4/3, 2/3,
    4/3, 2/3, 4/3, 2/3, 4/3, 2/3, 4/3, 2/3, 4/3, 2/3, 4/3, 2/3, 4/3, 2/3, 4/3, 2/3, 4/3, 2/3, 4/3, 2/3, 4/3, 2/3,
    4/3, 2/3, 4/3, 2/3, 4/3, 2/3, 4/3, 2/3, 4/3, 2/3, 4/3, 2/3, 4/3, 2/3, 4/3, 2/3, 4/3, 2/3, 4/3, 2/3, 4/3, 2/3,
    4/3, 2/3, 4/3, 2/3, 4/3, 2/3, 4/3, 2/3, 4/3, 1/3]

transitions:
  Healthy:
    Sick: (1 - p_die) * rate_to_prob(rate_onset)
    Dead: p_die
    Healthy: rest
  Sick:
    Healthy: (1 - p_die_sick) * rate_to_prob(rate_recovery)
    Sicker: (1 - p_die_sick) * rate_to_prob(rate_progression * slowing)
    Dead: p_die_sick
    Sick: rest
  Sicker:
    Dead: rate_to_prob(rate_healthy_death * death_hr_sicker)
    Sicker: rest

effects:
  states:
    Healthy: utility_healthy
    Sick: {Usual care: utility_sick, Drug A: utility_sick_on_a, Drug B: utility_sick, Drugs A and B: utility_sick_on_a}
    Sicker: utility_sicker

costs:
  health_system:
    states:
      Healthy: annual_cost_healthy
      Sick: annual_cost_sick + drugs
      Sicker: annual_cost_sicker + drugs

# The count and the scenario are illustrative additions, and change no cost or effect above.
counts:
  Years in the sicker state: {states: {Sicker: 1}}
scenarios:
  Drug B works for only ten years: {set: {progression_hr_b: "where(years < 10, progression_hr_b, 1)"}}

brief:
  names: {Usual care: usual care, Drug A: drug A, Drug B: drug B, Drugs A and B: both drugs}
  problem: Two drugs treat the same illness in different ways, and either or both could be funded.
  evidence: {basis: "A published teaching model, of an illness that does not exist"}
