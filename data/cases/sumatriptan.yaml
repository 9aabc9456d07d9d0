# Evans and colleagues' decision tree, as the rdecision R package sets it out, giving its published totals.
format: 1
title: Sumatriptan for migraine
summary: A 1997 comparison of sumatriptan with caffeine and ergotamine, for one migraine attack.
evidence: published
caution: The prices are historical, and the uncertainty is illustrative.
notes:
  - Health is counted for the 24 hours after an attack, and each person has one attack.
  - The distributions, the scenario, the trial, the number eligible and the starting worth of a healthy year are illustrative
    additions, not from the source.
sources:
  - Evans et al. 1997, as given in the rdecision R package's vignette DT01-Sumatriptan.
currency: CAD
strategies: [Caffeine and ergotamine, Sumatriptan]
judgments: {wtp: 50000}

parameters:
  price: {value: 16.10, role: price, label: Price of one dose of sumatriptan}
  caffeine_dose: {value: 1.32, label: Cost of one dose of caffeine and ergotamine}
  relief_caffeine: {value: 0.379, distribution: beta, se: 0.03, group: Relief,
    label: Chance of relief with caffeine and ergotamine}
  relief_sumatriptan: {value: 0.558, distribution: beta, se: 0.03, group: Relief, label: Chance of relief with sumatriptan}
  lasts_caffeine: {value: 0.703, distribution: beta, se: 0.04, group: Relief,
    label: Chance that relief lasts with caffeine and ergotamine}
  lasts_sumatriptan: {value: 0.594, distribution: beta, se: 0.04, group: Relief,
    label: Chance that relief lasts with sumatriptan}
  p_emergency: {value: 0.08, distribution: beta, se: 0.02, label: Chance of an emergency visit without relief}
  p_admitted: {value: 0.002, distribution: beta, se: 0.001, label: Chance of admission after an emergency visit}
  emergency_cost: {value: 63.16, distribution: gamma, se: 10, group: Hospital costs, label: Cost of an emergency visit}
  admission_cost: {value: 1093, distribution: gamma, se: 200, group: Hospital costs, label: Cost of an admission}
  u_recurs: {value: 0.9, distribution: beta, se: 0.03, group: Quality of life,
    label: Quality of life when the migraine returns}
  u_endures: {value: -0.3, distribution: normal, se: 0.08, group: Quality of life,
    label: Quality of life without relief}
  u_sent_home: {value: 0.1, distribution: normal, se: 0.08, group: Quality of life,
    label: Quality of life with relief in the emergency department}
  day: {value: 1 / 365.25, role: constant, label: One day as a share of a year}
  dose: {Caffeine and ergotamine: caffeine_dose, Sumatriptan: price, label: Cost of one dose}

tree:
  Migraine attack:
    Relief: {Caffeine and ergotamine: relief_caffeine, Sumatriptan: relief_sumatriptan}
    No relief: rest
  Relief:
    Stays well: {Caffeine and ergotamine: lasts_caffeine, Sumatriptan: lasts_sumatriptan}
    Migraine returns: rest
  No relief: {Emergency visit: p_emergency, Endures it: rest}
  Emergency visit: {Admitted: p_admitted, Sent home: rest}

effects:
  nodes:
    Stays well: day
    Migraine returns: u_recurs * day
    Endures it: u_endures * day
    Sent home: u_sent_home * day
    Admitted: u_endures * day
costs:
  health_system:
    nodes: {Migraine attack: dose, Migraine returns: dose, Emergency visit: emergency_cost, Admitted: admission_cost}

counts:
  Attacks without relief: {nodes: {No relief: 1}}
  Emergency visits: {nodes: {Emergency visit: 1}}
scenarios:
  An attack is no worse than being dead: {set: {u_endures: 0}}
population: {eligible: 100000}
studies:
  Trial of relief:
    design: trial_binary
    parameters: [relief_caffeine, relief_sumatriptan]
    fixed_cost: 20000
    cost_per_participant: 20

brief:
  people: patients
  person: patient
  names: {Caffeine and ergotamine: caffeine and ergotamine, Sumatriptan: sumatriptan}
  problem: Sumatriptan relieves more migraine attacks than the older treatment, and costs more.
  evidence: {basis: "A model published in 1997, and since used for teaching"}
