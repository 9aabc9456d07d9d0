# A New Zealand demonstration. Every input is synthetic.
format: 1
title: Smoking cessation
summary: Support that helps more smokers to quit each year.
evidence: synthetic
caution: >-
  It uses no Māori data, had no Māori governance review, and cannot show effects on Māori. Real work of that kind
  needs such governance, consistent with te Tiriti o Waitangi.
notes:
  - >-
    A known oddity of this model: ex-smokers cost the health system more than smokers, and their large yearly saving
    to society exists only in the intervention arm; that saving drives the result.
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
strategies: [Usual care, Cessation support]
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
  p_smoker_to_ex_smoker_old: {value: 0.04, distribution: beta, se: 0.004, group: Chances of changing state,
    label: "Chance of quitting for a smoker (usual care)"}
  p_smoker_to_ex_smoker_new: {value: 0.14, distribution: beta, se: 0.014, group: Chances of changing state,
    label: "Chance of quitting for a smoker (cessation support)"}
  p_smoker_to_dead: {value: 0.01, distribution: beta, se: 0.001, group: Chances of changing state,
    label: "Chance of dying for a smoker"}
  p_ex_smoker_to_smoker: {value: 0.02, distribution: beta, se: 0.002, group: Chances of changing state,
    label: "Chance of relapsing for an ex-smoker"}
  p_ex_smoker_to_dead: {value: 0.01, distribution: beta, se: 0.001, group: Chances of changing state,
    label: "Chance of dying for an ex-smoker"}

  # Quality of life, from 0 (dead) to 1 (full health)
  u_smoker: {value: 0.8, distribution: beta, se: 0.02, group: Quality of life,
    label: "Quality of life for a smoker"}
  u_ex_smoker_old: {value: 0.9, distribution: beta, se: 0.01, group: Quality of life,
    label: "Quality of life for an ex-smoker (usual care)"}
  u_ex_smoker_new: {value: 0.95, distribution: beta, se: 0.005, group: Quality of life,
    label: "Quality of life for an ex-smoker (cessation support)"}

  # Health-system costs, a person a year
  care_smoker_old: {value: 600, distribution: gamma, se: 90, group: Costs of care,
    label: "Cost of care for a smoker (usual care)"}
  care_smoker_new: {value: 1200, distribution: gamma, se: 180, group: Costs of care,
    label: "Cost of care for a smoker (cessation support)"}
  care_ex_smoker: {value: 4800, distribution: gamma, se: 720, group: Costs of care,
    label: "Cost of care for an ex-smoker"}

  # Other costs, a person a year; a negative cost is a saving
  own_ex_smoker_old: {value: 2000, distribution: gamma, se: 300, group: Out-of-pocket costs,
    label: "Out-of-pocket cost for an ex-smoker (usual care, more deprived)"}
  own_ex_smoker_new: {value: -12000, distribution: normal, se: 1800, group: Out-of-pocket costs,
    label: "Out-of-pocket cost for an ex-smoker (cessation support, more deprived)"}
  own_ex_smoker_new_less: {value: -8000, distribution: normal, se: 1200, group: Out-of-pocket costs,
    label: "Out-of-pocket cost for an ex-smoker (cessation support, less deprived)"}

  # Lost work, a person a year
  work_smoker_old: {value: 6000, distribution: gamma, se: 900, group: Lost work,
    label: "Lost work for a smoker (usual care)"}
  work_smoker_new: {value: 1200, distribution: gamma, se: 180, group: Lost work,
    label: "Lost work for a smoker (cessation support)"}

states: [Smoker, Ex-smoker, Dead]
start: {Smoker: 1}
time: {cycles: 50, counting: start}
discount: {costs: 3%, effects: 3%}
friction_days: 90

transitions:
  Smoker:
    Ex-smoker: {Usual care: p_smoker_to_ex_smoker_old, Cessation support: p_smoker_to_ex_smoker_new}
    Dead: p_smoker_to_dead
    Smoker: rest
  Ex-smoker:
    Smoker: p_ex_smoker_to_smoker
    Dead: p_ex_smoker_to_dead
    Ex-smoker: rest

effects:
  states:
    Smoker: u_smoker
    Ex-smoker: {Usual care: u_ex_smoker_old, Cessation support: u_ex_smoker_new}

costs:
  health_system:
    states:
      Smoker: {Usual care: care_smoker_old, Cessation support: care_smoker_new}
      Ex-smoker: care_ex_smoker
  out_of_pocket:
    states:
      Ex-smoker: {Usual care: own_ex_smoker_old, Cessation support: own_ex_smoker_new}
  productivity:
    states:
      Smoker: {Usual care: work_smoker_old, Cessation support: work_smoker_new}

# Illustrative: the uptake, the rollout, and each group's baseline_health and population.
population: {eligible: 300000, uptake: 0.5, rollout: [0.2, 0.4, 0.6, 0.8, 1]}
subgroups:
  More deprived:
    share: 0.7
    baseline_health: 66
    population: 2550000
  Less deprived:
    share: 0.3
    baseline_health: 73
    population: 2550000
    set:
      own_ex_smoker_old: 0
      own_ex_smoker_new: own_ex_smoker_new_less

# The count and the scenario are illustrative additions, and change no cost or effect above.
counts:
  Years of smoking: {states: {Smoker: 1}}
scenarios:
  Support raises quitting for only five years:
    set: {p_smoker_to_ex_smoker_new: "where(years < 5, p_smoker_to_ex_smoker_new, p_smoker_to_ex_smoker_old)"}

brief:
  people: smokers
  person: smoker
  names: {Usual care: usual care, Cessation support: support to quit}
  problem: Few smokers quit in any year without help.
  evidence: {basis: The inputs are invented to show the method}
