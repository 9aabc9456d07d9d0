# A partitioned-survival starter that runs as it stands. Every number is illustrative: replace it with your own.
#   vopbrief check case.yaml              lists every problem, with its line
#   vopbrief brief case.yaml -o brief.pdf
# yaml-language-server: $schema=case.schema.json
format: 1
title: A drug for advanced cancer
summary: A drug that delays the cancer's growth and lengthens life, against chemotherapy.
evidence: synthetic            # write `own` once the numbers are yours
currency: NZD
strategies: [Chemotherapy, New drug]       # the first is the comparator
judgments: {wtp: 50000}                    # where the reader starts

parameters:
  price: {value: 4000, role: price, label: Monthly price of the new drug}
  hr_growth: {value: 0.55, distribution: lognormal, ci: [0.44, 0.69], label: Relative risk of the cancer growing}
  hr_death: {value: 0.7, distribution: lognormal, ci: [0.56, 0.88], label: Relative risk of death}
  # A fit reports its coefficients on the log scale, with their covariance, which goes under joint.
  log_shape: {value: 0.18, label: Logarithm of the survival curve's shape}
  log_scale: {value: 3.2, label: Logarithm of the survival curve's scale}
  median_stable: {value: 7, distribution: gamma, se: 0.5, unit: months, label: Median time until the cancer grows}
  u_stable: {value: 0.78, distribution: beta, se: 0.03, label: Quality of life while stable}
  u_progressed: {value: 0.6, distribution: beta, se: 0.04, label: Quality of life after the cancer grows}
  care_cost: {value: 18000, distribution: gamma, se: 3000, label: Yearly cost of care after the cancer grows}
  # How much of the drug's effect is left: all of it for three years, and none from year five.
  effect: {Chemotherapy: 0, New drug: "min(1, max(0, (5 - years) / 2))", label: Share of the drug's effect that is left}
joint:
  - {distribution: multivariate_normal, parameters: [log_shape, log_scale], covariance: [[0.004, -0.001], [-0.001, 0.005]]}

tables:
  life: {life_table: nz_2017_2019}         # lookup(life, age) is the yearly death rate

# A curve is a family with its coefficients, named as in R's flexsurv, or a formula for the yearly hazard.
curves:
  stable_fit: {family: exponential, rate: log(2) / median_stable, unit: month}
  alive_fit: {family: weibull, shape: exp(log_shape), scale: exp(log_scale), unit: month}
  stable: {hazard: hazard(stable_fit) * (1 + (hr_growth - 1) * effect)}
  alive:                                   # never better than the general population from age 65
    hazard: max(hazard(alive_fit) * (1 + (hr_death - 1) * effect), lookup(life, 65 + years))

# Each state holds its curve less the one before. Everyone starts in the first.
states: [Stable, Progressed, Dead]
partition: {Stable: stable, Progressed: alive, Dead: rest}
crossing: cap                  # where a curve passes the next one out, lower it; without this, that is an error
time: {cycles: 240, cycles_per_year: 12}
discount: {costs: 3.5%, effects: 3.5%}

# State values are for a year. A partition knows of only one event: reaching its last state.
effects:
  states: {Stable: u_stable, Progressed: u_progressed}
costs:
  health_system:
    states:
      Stable: {Chemotherapy: 9000, New drug: 9000 + 12 * price * (years < 2)}
      Progressed: care_cost
    events: [{to: Dead, value: 8000}]

# Optional: things to count but not value, other assumptions to try, and the number of people.
counts:
  Deaths within two years: {events: [{to: Dead, value: years < 2}]}
scenarios:
  The effect never wanes: {set: {effect: {Chemotherapy: 0, New drug: 1}}}
  Five-year horizon: {cycles: 60}
population: {eligible: 400, new_per_year: 400}

# Your own words for the decision paper. All are optional, and none changes a figure.
brief:
  people: patients
  person: patient
  names: {Chemotherapy: chemotherapy, New drug: the new drug}    # as they read inside a sentence
  problem: A new drug lengthens life with this cancer, and its price has yet to be agreed.
  evidence: {basis: Every number here is illustrative}           # add certainty: high, moderate, low or very_low
  risks: [The seller may refuse a lower price.]
  next_step: Open talks on the price.                            # shown only while the advice is the case's own
  # to: Minister of Health
  # decide_by: 2027-03-01
  # limit_source: our working limit      # whose limit the wtp is
