# A New Zealand demonstration. Every input is synthetic.
format: 1
title: Housing insulation
summary: Insulating cold, damp homes, so that fewer people fall ill and more recover.
evidence: synthetic
caution: >-
  It uses no Māori data, had no Māori governance review, and cannot show effects on Māori. Real work of that kind
  needs such governance, consistent with te Tiriti o Waitangi.
notes:
  - >-
    A known oddity of this model: the insulation is paid for again in every healthy year, and there is no death
    state.
  - Out-of-pocket costs stand for every cost or saving outside the health system other than lost work.
  - >-
    The groups' baseline health and size, the number eligible, the uptake, the rollout and the parameter
    distributions are illustrative additions, not from the paper.
sources:
  - >-
    Mordaunt DA. vop_poc_nz: A Python Framework for Distributional Cost-Effectiveness and Value of Perspective
    Analysis (2026). Input figures from its repository, edithatogo/vop_poc_nz, commit 1e51da9 (Apache-2.0).
currency: NZD
price_year: 2025
strategies: [No insulation, Insulation]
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
  p_healthy_to_respiratory_old: {value: 0.07, distribution: beta, se: 0.007, group: Chances of changing state,
    label: "Chance of respiratory illness when healthy (no insulation)"}
  p_healthy_to_respiratory_new: {value: 0.05, distribution: beta, se: 0.005, group: Chances of changing state,
    label: "Chance of respiratory illness when healthy (insulation, more deprived)"}
  p_healthy_to_respiratory_new_less: {value: 0.03, distribution: beta, se: 0.003, group: Chances of changing state,
    label: "Chance of respiratory illness when healthy (insulation, less deprived)"}
  p_healthy_to_other_illness_old: {value: 0.03, distribution: beta, se: 0.003, group: Chances of changing state,
    label: "Chance of other illness when healthy (no insulation)"}
  p_healthy_to_other_illness_new: {value: 0.03, distribution: beta, se: 0.003, group: Chances of changing state,
    label: "Chance of other illness when healthy (insulation, more deprived)"}
  p_healthy_to_other_illness_new_less: {value: 0.01, distribution: beta, se: 0.001, group: Chances of changing state,
    label: "Chance of other illness when healthy (insulation, less deprived)"}
  p_respiratory_to_healthy_old: {value: 0.1, distribution: beta, se: 0.01, group: Chances of changing state,
    label: "Chance of recovering with respiratory illness (no insulation)"}
  p_respiratory_to_healthy_new: {value: 0.2, distribution: beta, se: 0.02, group: Chances of changing state,
    label: "Chance of recovering with respiratory illness (insulation)"}
  p_respiratory_to_other_illness_old: {value: 0.15, distribution: beta, se: 0.015, group: Chances of changing state,
    label: "Chance of other illness with respiratory illness (no insulation)"}
  p_respiratory_to_other_illness_new: {value: 0.05, distribution: beta, se: 0.005, group: Chances of changing state,
    label: "Chance of other illness with respiratory illness (insulation)"}
  p_other_illness_to_healthy_old: {value: 0.05, distribution: beta, se: 0.005, group: Chances of changing state,
    label: "Chance of recovering with other illness (no insulation)"}
  p_other_illness_to_healthy_new: {value: 0.1, distribution: beta, se: 0.01, group: Chances of changing state,
    label: "Chance of recovering with other illness (insulation)"}
  p_other_illness_to_respiratory_old: {value: 0.1, distribution: beta, se: 0.01, group: Chances of changing state,
    label: "Chance of respiratory illness with other illness (no insulation)"}
  p_other_illness_to_respiratory_new: {value: 0.05, distribution: beta, se: 0.005, group: Chances of changing state,
    label: "Chance of respiratory illness with other illness (insulation)"}

  # Quality of life, from 0 (dead) to 1 (full health)
  u_healthy_old: {value: 0.95, distribution: beta, se: 0.005, group: Quality of life,
    label: "Quality of life when healthy (no insulation)"}
  u_healthy_new: {value: 0.96, distribution: beta, se: 0.004, group: Quality of life,
    label: "Quality of life when healthy (insulation)"}
  u_respiratory_old: {value: 0.75, distribution: beta, se: 0.025, group: Quality of life,
    label: "Quality of life with respiratory illness (no insulation)"}
  u_respiratory_new: {value: 0.85, distribution: beta, se: 0.015, group: Quality of life,
    label: "Quality of life with respiratory illness (insulation)"}
  u_other_illness_old: {value: 0.7, distribution: beta, se: 0.03, group: Quality of life,
    label: "Quality of life with other illness (no insulation)"}
  u_other_illness_new: {value: 0.75, distribution: beta, se: 0.025, group: Quality of life,
    label: "Quality of life with other illness (insulation)"}

  # Health-system costs, a person a year
  care_healthy_new: {value: 4200, distribution: gamma, se: 630, group: Costs of care, role: price,
    label: "Yearly cost of insulation, paid while healthy"}
  care_respiratory_old: {value: 1440, distribution: gamma, se: 216, group: Costs of care,
    label: "Cost of care with respiratory illness (no insulation)"}
  care_respiratory_new: {value: 960, distribution: gamma, se: 144, group: Costs of care,
    label: "Cost of care with respiratory illness (insulation)"}
  care_other_illness_old: {value: 2400, distribution: gamma, se: 360, group: Costs of care,
    label: "Cost of care with other illness (no insulation)"}
  care_other_illness_new: {value: 1800, distribution: gamma, se: 270, group: Costs of care,
    label: "Cost of care with other illness (insulation)"}

  # Other costs, a person a year; a negative cost is a saving
  own_healthy_new: {value: -400, distribution: normal, se: 60, group: Out-of-pocket costs,
    label: "Out-of-pocket cost when healthy (insulation)"}
  own_respiratory_old: {value: 2400, distribution: gamma, se: 360, group: Out-of-pocket costs,
    label: "Out-of-pocket cost with respiratory illness (no insulation)"}
  own_respiratory_new: {value: 1800, distribution: gamma, se: 270, group: Out-of-pocket costs,
    label: "Out-of-pocket cost with respiratory illness (insulation)"}
  own_other_illness_old: {value: 3600, distribution: gamma, se: 540, group: Out-of-pocket costs,
    label: "Out-of-pocket cost with other illness (no insulation)"}
  own_other_illness_new: {value: 3000, distribution: gamma, se: 450, group: Out-of-pocket costs,
    label: "Out-of-pocket cost with other illness (insulation)"}

  # Lost work, a person a year
  work_respiratory_old: {value: 4800, distribution: gamma, se: 720, group: Lost work,
    label: "Lost work with respiratory illness (no insulation)"}
  work_respiratory_new: {value: 2400, distribution: gamma, se: 360, group: Lost work,
    label: "Lost work with respiratory illness (insulation)"}
  work_other_illness_old: {value: 9600, distribution: gamma, se: 1440, group: Lost work,
    label: "Lost work with other illness (no insulation)"}
  work_other_illness_new: {value: 7200, distribution: gamma, se: 1080, group: Lost work,
    label: "Lost work with other illness (insulation)"}

states: [Healthy, Respiratory Illness, Other Illnesses]
start: {Healthy: 1}
time: {cycles: 30, counting: start}
discount: {costs: 3%, effects: 3%}
friction_days: 90

transitions:
  Healthy:
    Respiratory Illness: {No insulation: p_healthy_to_respiratory_old, Insulation: p_healthy_to_respiratory_new}
    Other Illnesses: {No insulation: p_healthy_to_other_illness_old, Insulation: p_healthy_to_other_illness_new}
    Healthy: rest
  Respiratory Illness:
    Healthy: {No insulation: p_respiratory_to_healthy_old, Insulation: p_respiratory_to_healthy_new}
    Other Illnesses: {No insulation: p_respiratory_to_other_illness_old, Insulation: p_respiratory_to_other_illness_new}
    Respiratory Illness: rest
  Other Illnesses:
    Healthy: {No insulation: p_other_illness_to_healthy_old, Insulation: p_other_illness_to_healthy_new}
    Respiratory Illness: {No insulation: p_other_illness_to_respiratory_old, Insulation: p_other_illness_to_respiratory_new}
    Other Illnesses: rest

effects:
  states:
    Healthy: {No insulation: u_healthy_old, Insulation: u_healthy_new}
    Respiratory Illness: {No insulation: u_respiratory_old, Insulation: u_respiratory_new}
    Other Illnesses: {No insulation: u_other_illness_old, Insulation: u_other_illness_new}

costs:
  health_system:
    states:
      Healthy: {No insulation: 0, Insulation: care_healthy_new}
      Respiratory Illness: {No insulation: care_respiratory_old, Insulation: care_respiratory_new}
      Other Illnesses: {No insulation: care_other_illness_old, Insulation: care_other_illness_new}
  out_of_pocket:
    states:
      Healthy: {No insulation: 0, Insulation: own_healthy_new}
      Respiratory Illness: {No insulation: own_respiratory_old, Insulation: own_respiratory_new}
      Other Illnesses: {No insulation: own_other_illness_old, Insulation: own_other_illness_new}
  productivity:
    states:
      Respiratory Illness: {No insulation: work_respiratory_old, Insulation: work_respiratory_new}
      Other Illnesses: {No insulation: work_other_illness_old, Insulation: work_other_illness_new}

# Illustrative: the uptake, the rollout, the number eligible, and each group's baseline_health and population.
population: {eligible: 200000, uptake: 0.5, rollout: [0.2, 0.4, 0.6, 0.8, 1]}
subgroups:
  More deprived:
    share: 0.4
    baseline_health: 66
    population: 2550000
  Less deprived:
    share: 0.6
    baseline_health: 73
    population: 2550000
    set:
      p_healthy_to_respiratory_new: p_healthy_to_respiratory_new_less
      p_healthy_to_other_illness_new: p_healthy_to_other_illness_new_less

# The count and the scenario are illustrative additions, and change no cost or effect above.
counts:
  Years of respiratory illness: {states: {Respiratory Illness: 1}}
scenarios:
  Insulation is paid off in ten years: {set: {care_healthy_new: care_healthy_new * (years < 10)}}

brief:
  names: {No insulation: no insulation, Insulation: home insulation}
  problem: People who live in cold, damp homes fall ill more often, and recover more slowly.
  evidence: {basis: The inputs are invented to show the method}
