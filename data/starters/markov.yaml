# A starter case that runs as it stands. Every number is illustrative: replace it with your own evidence.
#   vopbrief check case.yaml              lists every problem, with its line
#   vopbrief brief case.yaml -o brief.pdf
# yaml-language-server: $schema=case.schema.json
format: 1
title: Falls prevention
summary: Home visits that make falls less likely among older people.
evidence: synthetic            # write `own` once the numbers are yours
currency: NZD
strategies: [Usual care, Home visits]      # the first is the comparator
judgments: {wtp: 30000, epsilon: 0.5}      # where the reader starts

# A parameter is a number or a formula. Give it a distribution and it is drawn in each simulation.
# Mark a price with `role: price`, and the brief says at what price the advice changes.
parameters:
  p_fall: {value: 8%, distribution: beta, se: 0.01, label: Yearly chance of a serious fall}
  visit_effect: {value: 0.7, distribution: lognormal, ci: [0.55, 0.89], label: Relative risk of a fall with visits}
  u_injured: {value: 0.55, distribution: beta, se: 0.05, label: Quality of life when injured}
  visit_price: {value: 1600, range: [1000, 2200], role: price, label: Yearly price of the visits}
  care_cost: {value: 9000, distribution: gamma, se: 1500, label: Yearly cost of care when injured}
  family_cost: {value: 12000, distribution: gamma, se: 3000, label: Yearly value of family care when injured}
  p_die: rate_to_prob(0.03 * exp(0.08 * years))       # rises as the cohort ages

states: [Well, Injured, Dead]
start: {Well: 1}
time: {cycles: 20, counting: half_cycle}
discount: {costs: 3.5%, effects: 3.5%}

# From → to → chance in one cycle. Any value may differ by strategy. Dead has no row, so nobody leaves it.
transitions:
  Well:
    Injured: {Usual care: p_fall, Home visits: p_fall * visit_effect}
    Dead: p_die
    Well: rest
  Injured: {Well: 0.4, Dead: 2 * p_die, Injured: rest}

# State values are for a year. Events are for each person who moves, and `once` is for each person at entry.
effects:
  states: {Well: 0.8, Injured: u_injured}
costs:
  health_system:
    states:
      Well: {Usual care: 0, Home visits: visit_price}
      Injured: care_cost
    events:
      - {from: Well, to: Injured, value: 6000}
    once: {Usual care: 0, Home visits: 300}
  family_care:                 # any further category counts only under the societal perspective
    states: {Injured: family_cost}

# Optional: things to count but not value, and other assumptions to try.
counts:
  Serious falls: {events: [{to: Injured, value: 1}]}
scenarios:
  The effect lasts five years: {set: {visit_effect: "where(years < 5, visit_effect, 1)"}}

# Optional: population gives budget impact, and subgroups with baseline_health and population give equity.
population: {eligible: 40000, uptake: 60%, rollout: [0.5, 1]}
subgroups:
  Poorer areas: {share: 0.45, baseline_health: 65, population: 2000000, set: {p_fall: p_fall * 1.4}}
  Richer areas: {share: 0.55, baseline_health: 72, population: 3000000}

# Your own words for the decision paper. All are optional, and none changes a figure.
brief:
  people: older people
  names: {Usual care: usual care, Home visits: home visits}      # as they read inside a sentence
  bearers: {family_care: Families}
  problem: A serious fall often ends an older person's independence.
  evidence: {basis: Every number here is illustrative}           # add certainty: high, moderate, low or very_low
  risks: [There may be too few staff to make the visits.]
  next_step: Agree a start date, and who will make the visits.   # shown only while the advice is the case's own
  # to: Minister of Health
  # decide_by: 2027-03-01
  # limit_source: our working limit      # whose limit the wtp is
