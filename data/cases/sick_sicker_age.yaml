# The Sick-Sicker teaching model, set up to give the table in its paper.
format: 1
title: Two drugs for a progressive illness, with ageing
summary: >-
  A textbook model of people aged 25 who may fall sick and then sicker. Drug A improves life when sick, and drug B
  slows the illness. Death becomes likelier with age.
evidence: published
caution: The illness and the drugs are hypothetical, made for teaching.
notes:
  - The cycles are weighted as in the tutorial's code, which swaps the weights of Simpson's rule.
  - Quality of life when healthy is 1 in the base case but averages 0.985 in the simulations, as in the tutorial.
sources:
  - >-
    Alarid-Escudero F, Krijkamp E, Enns EA, Yang A, Hunink MGM, Pechlivanoglou P, Jalal H. Med Decis Making
    2023;43(1):21-41. doi:10.1177/0272989X221121747
currency: USD
strategies: [Usual care, Drug A, Drug B, Drugs A and B]
judgments: {wtp: 100000}

parameters:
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
  onset_qaly_loss: {value: 0.01, distribution: beta, alpha: 11, beta: 1088,
    label: "Health lost on falling sick"}
  onset_cost: {value: 1000, distribution: gamma, shape: 25, scale: 40,
    label: "Cost of falling sick", group: Costs of care}
  death_cost: {value: 2000, distribution: gamma, shape: 100, scale: 20,
    label: "Cost of a death", group: Costs of care}

  # Death is settled first, and the survivors then move.
  rate_healthy_death: lookup(death_rate_by_age, 25 + years)
  p_die: rate_to_prob(rate_healthy_death)
  p_die_sick: rate_to_prob(rate_healthy_death * death_hr_sick)
  slowing: {value: {Usual care: 1, Drug A: 1, Drug B: progression_hr_b, Drugs A and B: progression_hr_b}}
  drugs:
    value:
      Usual care: 0
      Drug A: annual_cost_drug_a
      Drug B: annual_cost_drug_b
      Drugs A and B: annual_cost_drug_a + annual_cost_drug_b

# United States death rates for 2015, a person-year, both sexes, as used by the tutorial.
tables:
  death_rate_by_age:
    from: [
      25, 26, 27, 28, 29, 30, 31, 32, 33, 34, 35, 36, 37, 38, 39, 40, 41, 42, 43, 44, 45, 46, 47, 48, 49, 50, 51,
      52, 53, 54, 55, 56, 57, 58, 59, 60, 61, 62, 63, 64, 65, 66, 67, 68, 69, 70, 71, 72, 73, 74, 75, 76, 77, 78,
      79, 80, 81, 82, 83, 84, 85, 86, 87, 88, 89, 90, 91, 92, 93, 94, 95, 96, 97, 98, 99]
    values: [
      0.001014, 0.000999, 0.00107, 0.001087, 0.001162, 0.001167, 0.001213, 0.001289, 0.001331, 0.001375, 0.00142,
      0.00149, 0.00155, 0.001616, 0.001657, 0.001747, 0.001902, 0.002052, 0.002173, 0.002395, 0.002559, 0.002807,
      0.003023, 0.003349, 0.003712, 0.004085, 0.00449, 0.004905, 0.005364, 0.005806, 0.006253, 0.006775, 0.007395,
      0.007895, 0.008418, 0.008974, 0.009666, 0.010456, 0.011384, 0.011838, 0.012667, 0.013593, 0.0147, 0.015732,
      0.01734, 0.018758, 0.020967, 0.022917, 0.024913, 0.026767, 0.029707, 0.032412, 0.035982, 0.039238, 0.043595,
      0.048727, 0.053735, 0.059911, 0.066618, 0.074051, 0.08219, 0.090754, 0.103968, 0.115093, 0.124341, 0.137872,
      0.154177, 0.172393, 0.1941, 0.212654, 0.243752, 0.259087, 0.287781, 0.316429, 0.339149]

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
  events:
    - {from: Healthy, to: Sick, value: -onset_qaly_loss}

costs:
  health_system:
    states:
      Healthy: annual_cost_healthy
      Sick: annual_cost_sick + drugs
      Sicker: annual_cost_sicker + drugs
    events:
      - {from: Healthy, to: Sick, value: onset_cost}
      - {to: Dead, value: death_cost}

# The count and the scenario are illustrative additions, and change no cost or effect above.
counts:
  Years in the sicker state: {states: {Sicker: 1}}
scenarios:
  Drug B works for only ten years: {set: {progression_hr_b: "where(years < 10, progression_hr_b, 1)"}}

brief:
  names: {Usual care: usual care, Drug A: drug A, Drug B: drug B, Drugs A and B: both drugs}
  problem: Two drugs treat the same illness in different ways, and either or both could be funded.
  evidence: {basis: "A published teaching model, of an illness that does not exist"}
