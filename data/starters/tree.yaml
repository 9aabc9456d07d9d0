# A decision-tree starter that runs as it stands. Every number is illustrative: replace it with your own.
#   vopbrief check case.yaml              lists every problem, with its line
#   vopbrief brief case.yaml -o brief.pdf
# yaml-language-server: $schema=case.schema.json
format: 1
title: Screening for weak bones
summary: A scan that finds people with weak bones, so that treatment can prevent hip fractures.
evidence: synthetic            # write `own` once the numbers are yours
currency: NZD
strategies: [No screening, Screening]      # the first is the comparator
judgments: {wtp: 30000}                    # where the reader starts

parameters:
  prevalence: {value: 20%, distribution: beta, se: 0.02, label: Share of people with weak bones}
  sensitivity: {value: 85%, distribution: beta, se: 0.04, label: Chance that the scan finds weak bones}
  false_alarm: {value: 10%, distribution: beta, se: 0.02, label: Chance of a false alarm}
  scan_price: {value: 150, role: price, label: Price of a scan}
  fracture_rate: {value: 0.006, distribution: gamma, se: 0.001, label: Yearly rate of hip fracture with healthy bones}
  treatment_effect: {value: 0.6, distribution: lognormal, ci: [0.48, 0.75], label: Relative risk of a fracture on treatment}
  treatment_cost: {value: 250, distribution: gamma, se: 40, label: Yearly cost of treatment}
  fracture_cost: {value: 25000, distribution: gamma, se: 4000, label: Cost of a hip fracture}
  u_after: {value: 0.6, distribution: beta, se: 0.04, label: Quality of life after a hip fracture}
  screened: {No screening: 0, Screening: 1, label: Share of people who are scanned}
  treated: {value: 0, role: constant, label: On treatment}       # the cohorts below replace this
  on_treatment: treated * (years < 5)

# Node → branch → chance. The first row is the root, and one branch of each row may be `rest`.
tree:
  Women aged 70: {Weak bones: prevalence, Healthy bones: rest}
  Weak bones: {Found and treated: screened * sensitivity, Not found: rest}
  Healthy bones: {Treated needlessly: screened * false_alarm, Left alone: rest}

# Each leaf leads to a cohort, which runs the model below with its own inputs. A leaf may instead be a state.
# For a tree alone, delete cohorts, states, start, time, discount and rates, and give every value under `nodes`.
cohorts:
  Found and treated: {set: {fracture_rate: 4 * fracture_rate, treated: 1}}
  Not found: {set: {fracture_rate: 4 * fracture_rate}}
  Treated needlessly: {set: {treated: 1}}
  Left alone: {}

tables:
  life: {life_table: nz_2017_2019, sex: female}      # lookup(life, age) is the yearly death rate
states: [Well, After fracture, Dead]
start: {Well: 1}
time: {cycles: 30}
discount: {costs: 3.5%, effects: 3.5%}
rates:                         # from → to → yearly rate; for chances in one cycle, write transitions instead
  Well:
    After fracture: fracture_rate * where(on_treatment, treatment_effect, 1)
    Dead: lookup(life, 70 + years)
  After fracture:
    Dead: 1.5 * lookup(life, 70 + years)

# `nodes` pays each person who passes a node. State values are for a year, and events for each person who moves.
effects:
  states: {Well: 0.8, After fracture: u_after}
costs:
  health_system:
    nodes: {Women aged 70: screened * scan_price}
    states: {Well: on_treatment * treatment_cost}
    events: [{to: After fracture, value: fracture_cost}]

# Optional: things to count but not value, other assumptions to try, and the number of people.
counts:
  Hip fractures: {events: [{to: After fracture, value: 1}]}
scenarios:
  Treatment works for only two years: {set: {treatment_effect: "where(years < 2, treatment_effect, 1)"}}
population: {eligible: 25000, uptake: 70%}

# Your own words for the decision paper. All are optional, and none changes a figure.
brief:
  names: {No screening: no screening, Screening: screening}      # as they read inside a sentence
  problem: Weak bones often go unnoticed until a hip breaks.
  evidence: {basis: Every number here is illustrative}           # add certainty: high, moderate, low or very_low
  risks: [Scanners may be too few to meet the demand.]
  next_step: Agree a start date, and who will be invited first.  # shown only while the advice is the case's own
  # to: Minister of Health
  # decide_by: 2027-03-01
  # limit_source: our working limit      # whose limit the wtp is
