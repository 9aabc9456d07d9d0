# A New Zealand demonstration. Every input is synthetic.
format: 1
title: Hepatitis C therapy
summary: A therapy that cures far more people with hepatitis C each year.
evidence: synthetic
caution: >-
  It uses no Māori data, had no Māori governance review, and cannot show effects on Māori. Real work of that kind
  needs such governance, consistent with te Tiriti o Waitangi.
notes:
  - >-
    A known oddity of this model: cured people never die within the horizon.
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
strategies: [Usual care, New therapy]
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
  p_infected_to_cured_old: {value: 0.05, distribution: beta, se: 0.005, group: Chances of changing state,
    label: "Chance of cure when infected (usual care)"}
  p_infected_to_cured_new: {value: 0.85, distribution: beta, se: 0.015, group: Chances of changing state,
    label: "Chance of cure when infected (new therapy)"}
  p_infected_to_dead: {value: 0.05, distribution: beta, se: 0.005, group: Chances of changing state,
    label: "Chance of dying when infected"}

  # Quality of life, from 0 (dead) to 1 (full health)
  u_infected: {value: 0.7, distribution: beta, se: 0.03, group: Quality of life,
    label: "Quality of life when infected"}
  u_cured: {value: 1,
    label: "Quality of life when cured"}

  # Health-system costs, a person a year
  care_infected_old: {value: 6000, distribution: gamma, se: 900, group: Costs of care,
    label: "Cost of care when infected (usual care, more deprived)"}
  care_infected_old_less: {value: 4000, distribution: gamma, se: 600, group: Costs of care,
    label: "Cost of care when infected (usual care, less deprived)"}
  care_infected_new: {value: 6000, distribution: gamma, se: 900, group: Costs of care,
    label: "Cost of care when infected (new therapy)"}

  # Other costs, a person a year; a negative cost is a saving
  own_infected_old: {value: 3600, distribution: gamma, se: 540, group: Out-of-pocket costs,
    label: "Out-of-pocket cost when infected (usual care)"}
  own_infected_new: {value: 600, distribution: gamma, se: 90, group: Out-of-pocket costs,
    label: "Out-of-pocket cost when infected (new therapy)"}

  # Lost work, a person a year
  work_infected_old: {value: 12000, distribution: gamma, se: 1800, group: Lost work,
    label: "Lost work when infected (usual care)"}
  work_infected_new: {value: 2400, distribution: gamma, se: 360, group: Lost work,
    label: "Lost work when infected (new therapy)"}

states: [Infected, Cured, Dead]
start: {Infected: 1}
time: {cycles: 98, counting: start}
discount: {costs: 3%, effects: 3%}
friction_days: 120

transitions:
  Infected:
    Cured: {Usual care: p_infected_to_cured_old, New therapy: p_infected_to_cured_new}
    Dead: p_infected_to_dead
    Infected: rest

effects:
  states:
    Infected: u_infected
    Cured: u_cured

costs:
  health_system:
    states:
      Infected: {Usual care: care_infected_old, New therapy: care_infected_new}
  out_of_pocket:
    states:
      Infected: {Usual care: own_infected_old, New therapy: own_infected_new}
  productivity:
    states:
      Infected: {Usual care: work_infected_old, New therapy: work_infected_new}

# Illustrative: the uptake, the rollout, and each group's baseline_health and population.
population: {eligible: 30000, uptake: 0.5, rollout: [0.2, 0.4, 0.6, 0.8, 1]}
subgroups:
  More deprived:
    share: 0.6
    baseline_health: 66
    population: 2550000
  Less deprived:
    share: 0.4
    baseline_health: 73
    population: 2550000
    set:
      care_infected_old: care_infected_old_less

# The count and the scenario are illustrative additions, and change no cost or effect above.
counts:
  Deaths with hepatitis C: {events: [{from: Infected, to: Dead, value: 1}]}
scenarios:
  Only the first ten years count: {cycles: 10}

brief:
  people: patients
  person: patient
  names: {Usual care: usual care, New therapy: the new therapy}
  problem: Usual care cures few people of hepatitis C, and some of the rest die of it.
  evidence: {basis: The inputs are invented to show the method}
