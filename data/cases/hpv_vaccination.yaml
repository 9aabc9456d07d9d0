# A New Zealand demonstration. Every input is synthetic.
format: 1
title: HPV vaccination
summary: Vaccinating against the human papillomavirus, to prevent the illnesses that it causes.
evidence: synthetic
caution: >-
  It uses no Māori data, had no Māori governance review, and cannot show effects on Māori. Real work of that kind
  needs such governance, consistent with te Tiriti o Waitangi.
notes:
  - >-
    A known oddity of this model: the programme cost recurs every healthy year.
  - Out-of-pocket costs stand for every cost or saving outside the health system other than lost work.
  - >-
    The groups' baseline health and size, the uptake, the rollout and the parameter distributions are illustrative
    additions, not from the paper.
sources:
  - >-
    Mordaunt DA. vop_poc_nz: A Python Framework for Distributional Cost-Effectiveness and Value of Perspective
    Analysis (2026). Input figures from its repository, edithatogo/vop_poc_nz, commit 1e51da9 (Apache-2.0).
currency: NZD
price_year: 2025
strategies: [No vaccination, Vaccination]
judgments: {wtp: 20000, epsilon: 0.5, reference: societal, decision: health_system}

# The paper's uncertainty, and the default: each arm's totals vary by these coefficients of variation.
multipliers:
  effects: 0.05
  costs: {health_system: 0.10, societal: 0.15}

# A name that ends in _old belongs to the comparator, and one that ends in _new to the programme.
# The distributions are illustrative and apply only with `--uncertainty parameters`. Their standard errors are
# 15% of a cost, and 10% of the distance from a chance or a quality of life to the nearer of 0 and 1.
parameters:
  # Yearly chances of moving between states
  p_healthy_to_sick_old: {value: 0.04, distribution: beta, se: 0.004, group: Chances of changing state,
    label: "Chance of falling sick when healthy (no vaccination)"}
  p_healthy_to_sick_new: {value: 0.025, distribution: beta, se: 0.0025, group: Chances of changing state,
    label: "Chance of falling sick when healthy (vaccination, more deprived)"}
  p_healthy_to_sick_new_less: {value: 0.005, distribution: beta, se: 0.0005, group: Chances of changing state,
    label: "Chance of falling sick when healthy (vaccination, less deprived)"}
  p_healthy_to_dead_old: {value: 0.01, distribution: beta, se: 0.001, group: Chances of changing state,
    label: "Chance of dying when healthy (no vaccination)"}
  p_healthy_to_dead_new: {value: 0.005, distribution: beta, se: 0.0005, group: Chances of changing state,
    label: "Chance of dying when healthy (vaccination)"}
  p_sick_to_dead_old: {value: 0.15, distribution: beta, se: 0.015, group: Chances of changing state,
    label: "Chance of dying when sick (no vaccination)"}
  p_sick_to_dead_new: {value: 0.08, distribution: beta, se: 0.008, group: Chances of changing state,
    label: "Chance of dying when sick (vaccination)"}

  # Quality of life, from 0 (dead) to 1 (full health)
  u_healthy: {value: 1,
    label: "Quality of life when healthy"}
  u_sick_old: {value: 0.6, distribution: beta, se: 0.04, group: Quality of life,
    label: "Quality of life when sick (no vaccination)"}
  u_sick_new: {value: 0.75, distribution: beta, se: 0.025, group: Quality of life,
    label: "Quality of life when sick (vaccination)"}

  # Health-system costs, a person a year
  care_healthy_old: {value: 120, distribution: gamma, se: 18, group: Costs of care,
    label: "Cost of care when healthy (no vaccination)"}
  care_healthy_new: {value: 240, distribution: gamma, se: 36, group: Costs of care,
    label: "Cost of care when healthy (vaccination)"}
  care_sick_old: {value: 48000, distribution: gamma, se: 7200, group: Costs of care,
    label: "Cost of care when sick (no vaccination)"}
  care_sick_new: {value: 24000, distribution: gamma, se: 3600, group: Costs of care,
    label: "Cost of care when sick (vaccination)"}

  # Other costs, a person a year; a negative cost is a saving
  own_sick_old: {value: 18000, distribution: gamma, se: 2700, group: Out-of-pocket costs,
    label: "Out-of-pocket cost when sick (no vaccination)"}
  own_sick_new: {value: 9600, distribution: gamma, se: 1440, group: Out-of-pocket costs,
    label: "Out-of-pocket cost when sick (vaccination)"}

  # Lost work, a person a year
  work_sick_old: {value: 12000, distribution: gamma, se: 1800, group: Lost work,
    label: "Lost work when sick (no vaccination)"}
  work_sick_new: {value: 6000, distribution: gamma, se: 900, group: Lost work,
    label: "Lost work when sick (vaccination)"}

states: [Healthy, Sick, Dead]
start: {Healthy: 1}
time: {cycles: 98, counting: start}
discount: {costs: 3%, effects: 3%}
friction_days: 90

transitions:
  Healthy:
    Sick: {No vaccination: p_healthy_to_sick_old, Vaccination: p_healthy_to_sick_new}
    Dead: {No vaccination: p_healthy_to_dead_old, Vaccination: p_healthy_to_dead_new}
    Healthy: rest
  Sick:
    Dead: {No vaccination: p_sick_to_dead_old, Vaccination: p_sick_to_dead_new}
    Sick: rest

effects:
  states:
    Healthy: u_healthy
    Sick: {No vaccination: u_sick_old, Vaccination: u_sick_new}

costs:
  health_system:
    states:
      Healthy: {No vaccination: care_healthy_old, Vaccination: care_healthy_new}
      Sick: {No vaccination: care_sick_old, Vaccination: care_sick_new}
  out_of_pocket:
    states:
      Sick: {No vaccination: own_sick_old, Vaccination: own_sick_new}
  productivity:
    states:
      Sick: {No vaccination: work_sick_old, Vaccination: work_sick_new}

# Illustrative: the uptake, the rollout, and each group's baseline_health and population.
population: {eligible: 297500, uptake: 0.5, rollout: [0.2, 0.4, 0.6, 0.8, 1]}
subgroups:
  More deprived:
    share: 0.5
    baseline_health: 66
    population: 2550000
  Less deprived:
    share: 0.5
    baseline_health: 73
    population: 2550000
    set:
      p_healthy_to_sick_new: p_healthy_to_sick_new_less

# The count and the scenario are illustrative additions, and change no cost or effect above.
counts:
  Cases of illness: {events: [{to: Sick, value: 1}]}
scenarios:
  Protection from illness lasts 20 years:
    set: {p_healthy_to_sick_new: "where(years < 20, p_healthy_to_sick_new, p_healthy_to_sick_old)"}

brief:
  names: {No vaccination: no vaccination, Vaccination: HPV vaccination}
  problem: The human papillomavirus causes illnesses that a vaccine can prevent.
  evidence: {basis: The inputs are invented to show the method}
