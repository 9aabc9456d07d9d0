# A New Zealand demonstration. Every input is synthetic.
format: 1
title: Childhood obesity prevention
summary: A programme that keeps more children at a healthy weight and delays complications.
evidence: synthetic
caution: >-
  It uses no Māori data, had no Māori governance review, and cannot show effects on Māori. Real work of that kind
  needs such governance, consistent with te Tiriti o Waitangi.
notes:
  - >-
    A known oddity of this model: there is no death state.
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
strategies: [No programme, Prevention]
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
  p_healthy_to_overweight_old: {value: 0.15, distribution: beta, se: 0.015, group: Chances of changing state,
    label: "Chance of becoming overweight when healthy (no programme)"}
  p_healthy_to_overweight_new: {value: 0.1, distribution: beta, se: 0.01, group: Chances of changing state,
    label: "Chance of becoming overweight when healthy (prevention, more deprived)"}
  p_healthy_to_overweight_new_less: {value: 0.06, distribution: beta, se: 0.006, group: Chances of changing state,
    label: "Chance of becoming overweight when healthy (prevention, less deprived)"}
  p_healthy_to_complications_old: {value: 0.05, distribution: beta, se: 0.005, group: Chances of changing state,
    label: "Chance of complications when healthy (no programme)"}
  p_healthy_to_complications_new: {value: 0.02, distribution: beta, se: 0.002, group: Chances of changing state,
    label: "Chance of complications when healthy (prevention)"}
  p_overweight_to_healthy_new: {value: 0.05, distribution: beta, se: 0.005, group: Chances of changing state,
    label: "Chance of recovering when overweight (prevention)"}
  p_overweight_to_complications_old: {value: 0.3, distribution: beta, se: 0.03, group: Chances of changing state,
    label: "Chance of complications when overweight (no programme)"}
  p_overweight_to_complications_new: {value: 0.15, distribution: beta, se: 0.015, group: Chances of changing state,
    label: "Chance of complications when overweight (prevention)"}

  # Quality of life, from 0 (dead) to 1 (full health)
  u_healthy_old: {value: 0.9, distribution: beta, se: 0.01, group: Quality of life,
    label: "Quality of life when healthy (no programme)"}
  u_healthy_new: {value: 0.95, distribution: beta, se: 0.005, group: Quality of life,
    label: "Quality of life when healthy (prevention)"}
  u_overweight_old: {value: 0.7, distribution: beta, se: 0.03, group: Quality of life,
    label: "Quality of life when overweight (no programme)"}
  u_overweight_new: {value: 0.8, distribution: beta, se: 0.02, group: Quality of life,
    label: "Quality of life when overweight (prevention)"}
  u_complications_old: {value: 0.5, distribution: beta, se: 0.05, group: Quality of life,
    label: "Quality of life with complications (no programme)"}
  u_complications_new: {value: 0.6, distribution: beta, se: 0.04, group: Quality of life,
    label: "Quality of life with complications (prevention)"}

  # Health-system costs, a person a year
  care_healthy_new: {value: 120, distribution: gamma, se: 18, group: Costs of care, role: price,
    label: "Yearly cost of the programme, paid while healthy"}
  care_overweight_old: {value: 600, distribution: gamma, se: 90, group: Costs of care,
    label: "Cost of care when overweight (no programme)"}
  care_overweight_new: {value: 480, distribution: gamma, se: 72, group: Costs of care,
    label: "Cost of care when overweight (prevention)"}
  care_complications_old: {value: 2400, distribution: gamma, se: 360, group: Costs of care,
    label: "Cost of care with complications (no programme)"}
  care_complications_new: {value: 1800, distribution: gamma, se: 270, group: Costs of care,
    label: "Cost of care with complications (prevention)"}

  # Other costs, a person a year; a negative cost is a saving
  own_healthy_new: {value: 180, distribution: gamma, se: 27, group: Out-of-pocket costs,
    label: "Out-of-pocket cost when healthy (prevention)"}
  own_overweight_old: {value: 1200, distribution: gamma, se: 180, group: Out-of-pocket costs,
    label: "Out-of-pocket cost when overweight (no programme)"}
  own_overweight_new: {value: 840, distribution: gamma, se: 126, group: Out-of-pocket costs,
    label: "Out-of-pocket cost when overweight (prevention)"}
  own_complications_old: {value: 3600, distribution: gamma, se: 540, group: Out-of-pocket costs,
    label: "Out-of-pocket cost with complications (no programme)"}
  own_complications_new: {value: 3000, distribution: gamma, se: 450, group: Out-of-pocket costs,
    label: "Out-of-pocket cost with complications (prevention)"}

  # Lost work, a person a year
  work_overweight_old: {value: 6000, distribution: gamma, se: 900, group: Lost work,
    label: "Lost work when overweight (no programme)"}
  work_overweight_new: {value: 2400, distribution: gamma, se: 360, group: Lost work,
    label: "Lost work when overweight (prevention)"}
  work_complications_old: {value: 12000, distribution: gamma, se: 1800, group: Lost work,
    label: "Lost work with complications (no programme)"}
  work_complications_new: {value: 6000, distribution: gamma, se: 900, group: Lost work,
    label: "Lost work with complications (prevention)"}

states: [Healthy, Overweight/Obese, Complications]
time: {cycles: 50, counting: start}
discount: {costs: 3%, effects: 3%}
friction_days: 180

transitions:
  Healthy:
    Overweight/Obese: {No programme: p_healthy_to_overweight_old, Prevention: p_healthy_to_overweight_new}
    Complications: {No programme: p_healthy_to_complications_old, Prevention: p_healthy_to_complications_new}
    Healthy: rest
  Overweight/Obese:
    Healthy: {No programme: 0, Prevention: p_overweight_to_healthy_new}
    Complications: {No programme: p_overweight_to_complications_old, Prevention: p_overweight_to_complications_new}
    Overweight/Obese: rest

effects:
  states:
    Healthy: {No programme: u_healthy_old, Prevention: u_healthy_new}
    Overweight/Obese: {No programme: u_overweight_old, Prevention: u_overweight_new}
    Complications: {No programme: u_complications_old, Prevention: u_complications_new}

costs:
  health_system:
    states:
      Healthy: {No programme: 0, Prevention: care_healthy_new}
      Overweight/Obese: {No programme: care_overweight_old, Prevention: care_overweight_new}
      Complications: {No programme: care_complications_old, Prevention: care_complications_new}
  out_of_pocket:
    states:
      Healthy: {No programme: 0, Prevention: own_healthy_new}
      Overweight/Obese: {No programme: own_overweight_old, Prevention: own_overweight_new}
      Complications: {No programme: own_complications_old, Prevention: own_complications_new}
  productivity:
    states:
      Overweight/Obese: {No programme: work_overweight_old, Prevention: work_overweight_new}
      Complications: {No programme: work_complications_old, Prevention: work_complications_new}

# Illustrative: the uptake, the rollout, and each group's baseline_health and population.
population: {eligible: 300000, uptake: 0.5, rollout: [0.2, 0.4, 0.6, 0.8, 1]}
subgroups:
  More deprived:
    share: 0.5
    baseline_health: 66
    population: 2550000
    start: {Healthy: 200, Overweight/Obese: 300}
  Less deprived:
    share: 0.5
    baseline_health: 73
    population: 2550000
    start: {Healthy: 300, Overweight/Obese: 200}
    set:
      p_healthy_to_overweight_new: p_healthy_to_overweight_new_less

# The count and the scenario are illustrative additions, and change no cost or effect above.
counts:
  Years lived with complications: {states: {Complications: 1}}
scenarios:
  Only the first ten years count: {cycles: 10}

brief:
  people: children
  person: child
  names: {No programme: no programme, Prevention: the prevention programme}
  problem: Children who leave a healthy weight are likelier to have complications later in life.
  evidence: {basis: The inputs are invented to show the method}
