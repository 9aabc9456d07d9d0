# The HIV model of Briggs, Claxton and Sculpher's textbook, set up to give its published totals.
format: 1
title: Combination therapy for HIV
summary: A 1990s comparison of zidovudine alone with zidovudine plus two years of lamivudine.
evidence: published
caution: The treatments and prices are historical and say nothing about HIV care today.
notes:
  - Health is counted in years of life, undiscounted, while costs are discounted at 6%, as in the source.
  - The starting value of a year of life is illustrative.
sources:
  - Chancellor JV et al. Pharmacoeconomics 1997;12(1):54-66. doi:10.2165/00019053-199712010-00006
  - Briggs A, Claxton K, Sculpher M. Decision Modelling for Health Economic Evaluation. OUP 2006.
  - Distributions as in the vignettes of the hesim R package.
currency: GBP
effect_unit: life-year
strategies: [Monotherapy, Combination therapy]
judgments: {wtp: 20000}

parameters:
  # Observed yearly moves, each divided by its row's total. "Early" is a CD4 count of 200 to 500, "late" below 200.
  p_early_stay: {value: 1251 / 1734, label: Chance of staying in early HIV, group: Course of early HIV}
  p_early_late: {value: 350 / 1734, label: Chance of moving from early to late HIV, group: Course of early HIV}
  p_early_aids: {value: 116 / 1734, label: Chance of moving from early HIV to AIDS, group: Course of early HIV}
  p_early_dead: {value: 17 / 1734, label: Chance of dying with early HIV, group: Course of early HIV}
  p_late_stay: {value: 731 / 1258, label: Chance of staying in late HIV, group: Course of late HIV}
  p_late_aids: {value: 512 / 1258, label: Chance of moving from late HIV to AIDS, group: Course of late HIV}
  p_late_dead: {value: 15 / 1258, label: Chance of dying with late HIV, group: Course of late HIV}
  p_aids_stay: {value: 1312 / 1749, label: Chance of surviving a year with AIDS}
  p_aids_dead: {value: 437 / 1749, label: Chance of dying with AIDS}
  relative_risk: {value: 0.509, distribution: lognormal, log_mean: -0.6753072624316143, log_sd: 0.16973975585806791,
    label: Relative risk of worsening on combination therapy}

  # Yearly costs. Each cost of care has a standard error equal to its mean.
  direct_early: {value: 1701, distribution: gamma, se: 1701, label: Direct care in early HIV, group: Direct care}
  direct_late: {value: 1774, distribution: gamma, se: 1774, label: Direct care in late HIV, group: Direct care}
  direct_aids: {value: 6948, distribution: gamma, se: 6948, label: Direct care with AIDS, group: Direct care}
  community_early: {value: 1055, distribution: gamma, se: 1055, label: Community care in early HIV, group: Community care}
  community_late: {value: 1278, distribution: gamma, se: 1278, label: Community care in late HIV, group: Community care}
  community_aids: {value: 2059, distribution: gamma, se: 2059, label: Community care with AIDS, group: Community care}
  zidovudine: {value: 2278, role: price, label: Yearly price of zidovudine}
  lamivudine: {value: 2086.5, role: price, label: Yearly price of lamivudine}

  # Lamivudine is taken, and works, in the first two years only.
  on_lamivudine: {value: {Monotherapy: 0, Combination therapy: cycle <= 2}}
  risk: where(on_lamivudine, relative_risk, 1)
  drugs: zidovudine + on_lamivudine * lamivudine

joint:
  - distribution: dirichlet
    parameters: [p_early_stay, p_early_late, p_early_aids, p_early_dead]
    counts: [1251, 350, 116, 17]
  - {distribution: dirichlet, parameters: [p_late_stay, p_late_aids, p_late_dead], counts: [731, 512, 15]}
  - {distribution: dirichlet, parameters: [p_aids_stay, p_aids_dead], counts: [1312, 437]}

states: [Early HIV, Late HIV, AIDS, Dead]
start: {Early HIV: 1}
time: {cycles: 20, counting: end}
discount: {costs: 6%, effects: 0}

transitions:
  Early HIV: {Late HIV: p_early_late * risk, AIDS: p_early_aids * risk, Dead: p_early_dead * risk, Early HIV: rest}
  Late HIV: {AIDS: p_late_aids * risk, Dead: p_late_dead * risk, Late HIV: rest}
  AIDS: {Dead: p_aids_dead * risk, AIDS: rest}

effects:
  states: {Early HIV: 1, Late HIV: 1, AIDS: 1}

costs:
  health_system:
    states:
      Early HIV: direct_early + community_early + drugs
      Late HIV: direct_late + community_late + drugs
      AIDS: direct_aids + community_aids + drugs

# The count and the scenario are illustrative additions, and change no cost or effect above.
counts:
  Deaths within five years: {events: [{to: Dead, value: years < 5}]}
scenarios:
  Lamivudine is taken for life: {set: {on_lamivudine: {Monotherapy: 0, Combination therapy: 1}}}

brief:
  people: patients
  person: patient
  names: {Monotherapy: zidovudine alone, Combination therapy: combination therapy}
  problem: In the 1990s, a second drug promised to slow HIV, at nearly twice the yearly price.
  evidence: {basis: "A model published in 1997, and since used for teaching"}
