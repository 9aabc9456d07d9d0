# The oncology example of the dynamicpv R package, set up to give its published totals.
format: 1
title: A new cancer drug
summary: A drug that delays the growth of an advanced cancer and lengthens life, against standard treatment.
evidence: published
caution: The cancer and the drug are hypothetical, and the uncertainty is illustrative.
notes:
  - The source gives no uncertainty. Every distribution, the scenario, the number eligible, the patients' age and the
    starting worth of a healthy year are illustrative additions.
  - The source's text gives side effects as 0.08% and 0.10% a week, but its results use 0.08 and 0.10, as we do. It does
    not discount their cost.
sources:
  - The dynamicpv R package (MSDLLCpapers/dynamicpv), article "Cost-effectiveness applications" and its oncpsm data.
currency: USD
strategies: [Standard treatment, New drug]
judgments: {wtp: 100000}

parameters:
  price: {value: 1500, role: price, label: Weekly price of the new drug}
  hr_progression: {value: 0.5, distribution: lognormal, se: 0.05, group: The drug's effect,
    label: Relative risk of the cancer growing on the new drug}
  hr_death: {value: 0.6, distribution: lognormal, se: 0.07, group: The drug's effect,
    label: Relative risk of death on the new drug}
  progression_rate: {value: 0.02, distribution: gamma, se: 0.001, group: Survival on standard treatment,
    label: Weekly rate at which the cancer grows on standard treatment}
  log_median: {value: 4, group: Survival on standard treatment,
    label: Logarithm of the median weeks lived on standard treatment}
  log_spread: {value: 0, group: Survival on standard treatment,
    label: Logarithm of the spread of survival times}
  u_stable: {value: 0.8, distribution: beta, se: 0.03, group: Quality of life,
    label: Quality of life before the cancer grows}
  u_progressed: {value: 0.6, distribution: beta, se: 0.04, group: Quality of life,
    label: Quality of life after the cancer grows}
  standard_drug: {value: 400, label: Weekly cost of the standard drug}
  giving_standard: {value: 50, distribution: gamma, se: 5, group: Costs, label: Weekly cost of giving the standard drug}
  giving_new: {value: 75, distribution: gamma, se: 7.5, group: Costs, label: Weekly cost of giving the new drug}
  care_stable: {value: 80, distribution: gamma, se: 8, group: Costs, label: Weekly cost of care before the cancer grows}
  care_progressed: {value: 20, distribution: gamma, se: 2, group: Costs,
    label: Weekly cost of care after the cancer grows}
  later_standard: {value: 1200, distribution: gamma, se: 120, group: Costs,
    label: Weekly cost of later treatment after the standard drug}
  later_new: {value: 300, distribution: gamma, se: 30, group: Costs,
    label: Weekly cost of later treatment after the new drug}
  side_effect: {value: 2000, distribution: gamma, se: 200, group: Costs, label: Cost of treating a side effect}
  weeks: {value: 365.25 / 7, role: constant, label: Weeks in a year}
  side_effects: {Standard treatment: 0.08, New drug: 0.1, label: Side effects each week}
  treatment: {Standard treatment: standard_drug + giving_standard, New drug: price + giving_new,
    label: Weekly cost of treatment}

joint:
  - distribution: multivariate_normal
    parameters: [log_median, log_spread]
    covariance: [[0.004, 0.0005], [0.0005, 0.0025]]

curves:
  stable_on_standard: {family: exponential, rate: progression_rate, unit: week}
  alive_on_standard: {family: lognormal, meanlog: log_median, sdlog: exp(log_spread), unit: week}
  stable_on_new: {hazard: hazard(stable_on_standard) * hr_progression}
  alive_on_new: {hazard: hazard(alive_on_standard) * hr_death}

states: [Stable, Progressed, Dead]
partition:
  Stable: {Standard treatment: stable_on_standard, New drug: stable_on_new}
  Progressed: {Standard treatment: alive_on_standard, New drug: alive_on_new}
  Dead: rest
crossing: cap      # The curves never cross at base case, but can when they are drawn apart.
time: {cycles: 1044, cycles_per_year: 365.25/7}
discount: {costs: 3%, effects: 3%, at: cycle_start}

effects:
  states: {Stable: u_stable, Progressed: u_progressed}
costs:
  health_system:
    states:
      # 1.03 ** years undoes the discounting of side effects.
      Stable: weeks * (treatment + care_stable + side_effects * side_effect * 1.03 ** years)
      Progressed:
        Standard treatment: weeks * (care_progressed + later_standard)
        New drug: weeks * (care_progressed + later_new)

counts:
  Deaths within two years: {events: [{to: Dead, value: years < 2}]}
scenarios:
  The drug's effect ends after three years:
    set: {hr_progression: "where(years < 3, hr_progression, 1)", hr_death: "where(years < 3, hr_death, 1)"}
population: {eligible: 500}
severity: {age: 60, female: 0.5}

brief:
  people: patients
  person: patient
  names: {Standard treatment: standard treatment, New drug: the new drug}
  problem: A new drug lengthens life with an advanced cancer, and its price has yet to be agreed.
  evidence: {basis: A worked example that comes with the dynamicpv R package}
