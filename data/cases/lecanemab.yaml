format: 1
title: Lecanemab for early Alzheimer's disease
summary: >-
  A published model in which perspectives differ on whose health counts, as well as whose costs. Under its "Lasting
  effect" scenario, society would fund the drug and the health system would not.
evidence: published
caution: It is an example of method, and no advice on this drug. The limit, the two perspectives and the uncertainty are ours.
currency: USD
sources:
  - >-
    Handels et al. 2024, doi 10.1016/j.jval.2024.07.009. The inputs are those of its CTAD 2024 analysis, from
    ronhandels/IPECAD at cc13abe, under CC BY 4.0.
notes:
  - The source reports society's perspective alone. The split into two, and the limit of US$100,000, are ours.
  - Every standard error is ours, and is illustrative. So are the names of the states, and the counts.
strategies: [Standard care, Lecanemab]
judgments: {wtp: 100000}

tables:
  us:                        # yearly death rates in the United States, by age
    from: [71, 72, 73, 74, 75, 76, 77, 78, 79, 80, 81, 82, 83, 84, 85, 86, 87, 88, 89, 90, 91, 92, 93, 94, 95, 96, 97,
      98, 99]
    values: [0.020255565, 0.02217117602, 0.02431145924, 0.02672987253, 0.02958589734, 0.03286955372, 0.03645187,
      0.04031939459, 0.04461265261, 0.04961804035, 0.05545005187, 0.06202916594, 0.06941277581, 0.07774851883,
      0.08721266354, 0.09797025177, 0.1101640234, 0.1239050168, 0.139281483, 0.1563710547, 0.1752451559,
      0.1959761324, 0.2186357745, 0.2432959036, 0.2685933082, 0.2940873076, 0.3192584869, 0.3435115709,
      0.366195771]
parameters:
  price: {value: 26500, role: price, unit: a year, label: Price of lecanemab}
  infusion: {value: 26 * 78.35, label: Yearly cost of giving the infusions}
  hr: {value: 0.69, distribution: lognormal, se: 0.07, label: Relative rate of decline on treatment}
  lasting: {value: 0, role: constant, label: Whether the effect lasts after treatment (1 is yes)}
  waning: {value: 0, role: constant, label: Yearly loss of a lasting effect}
  late_stop: {value: 0, range: [0, 0.1], label: Yearly chance of stopping after the first year}
  share_mci: {value: 0.55, label: Share who start with mild impairment}
  wage: {value: 32.46, distribution: gamma, se: 3, label: Value of an hour of a carer's time}
  hr_off: {Standard care: 1, Lecanemab: "where(lasting, hr ** ((1 - waning) ** years), 1)"}
  stop: "where(cycle == 1, 0.069, late_stop)"
  mci_mil: {value: 0.23, distribution: beta, se: 0.02, label: Yearly chance of going from mild impairment to mild dementia}
  mil_mci: {value: 0.03, label: Yearly chance of going from mild dementia to mild impairment}
  mil_mod: {value: 0.35, distribution: beta, se: 0.03, label: Yearly chance of going from mild dementia to moderate dementia}
  mil_sev: {value: 0.04, label: Yearly chance of going from mild dementia to severe dementia}
  mod_mil: {value: 0.03, label: Yearly chance of going from moderate dementia to mild dementia}
  mod_sev: {value: 0.42, distribution: beta, se: 0.04, label: Yearly chance of going from moderate dementia to severe dementia}
  sev_mod: {value: 0.02, label: Yearly chance of going from severe dementia to moderate dementia}
  care_mci: {value: 0.024, label: Yearly chance of entering care with mild impairment}
  care_mil: {value: 0.038, label: Yearly chance of entering care with mild dementia}
  care_mod: {value: 0.110, label: Yearly chance of entering care with moderate dementia}
  care_sev: {value: 0.259, label: Yearly chance of entering care with severe dementia}
  mci_mil_on: 1 - (1 - mci_mil) ** hr
  mci_mil_off: 1 - (1 - mci_mil) ** hr_off
  mil_mod_on: 1 - (1 - mil_mod) ** hr
  mil_mod_off: 1 - (1 - mil_mod) ** hr_off
  mil_sev_on: 1 - (1 - mil_sev) ** hr
  mil_sev_off: 1 - (1 - mil_sev) ** hr_off
  live_mci: "exp(-1.82 * lookup(us, 71 + years))"
  live_mil: "exp(-2.92 * lookup(us, 71 + years))"
  live_mod: "exp(-3.85 * lookup(us, 71 + years))"
  live_sev: "exp(-9.52 * lookup(us, 71 + years))"

states:
  - Mild impairment on treatment
  - Mild impairment
  - Mild dementia on treatment
  - Mild dementia
  - Moderate dementia
  - Severe dementia
  - Mild impairment in care
  - Mild dementia in care
  - Moderate dementia in care
  - Severe dementia in care
  - Dead

start:
  Mild impairment on treatment: {Standard care: 0, Lecanemab: share_mci}
  Mild dementia on treatment: {Standard care: 0, Lecanemab: 1 - share_mci}
  Mild impairment: {Standard care: share_mci, Lecanemab: 0}
  Mild dementia: {Standard care: 1 - share_mci, Lecanemab: 0}
time: {cycles: 28}
discount: {costs: 3%, effects: 3%, at: cycle_start}

transitions:
  Mild impairment on treatment:
    Mild dementia in care: mci_mil_on * live_mci * care_mci
    Mild dementia on treatment: mci_mil_on * live_mci * (1 - care_mci) * (1 - stop)
    Mild dementia: mci_mil_on * live_mci * (1 - care_mci) * stop
    Mild impairment in care: (1 - mci_mil_on) * live_mci * care_mci
    Mild impairment on treatment: (1 - mci_mil_on) * live_mci * (1 - care_mci) * (1 - stop)
    Mild impairment: (1 - mci_mil_on) * live_mci * (1 - care_mci) * stop
    Dead: rest
  Mild impairment:
    Mild dementia in care: mci_mil_off * live_mci * care_mci
    Mild dementia: mci_mil_off * live_mci * (1 - care_mci)
    Mild impairment in care: (1 - mci_mil_off) * live_mci * care_mci
    Mild impairment: (1 - mci_mil_off) * live_mci * (1 - care_mci)
    Dead: rest
  Mild dementia on treatment:
    Mild impairment in care: mil_mci * live_mil * care_mil
    Mild impairment on treatment: mil_mci * live_mil * (1 - care_mil) * (1 - stop)
    Mild impairment: mil_mci * live_mil * (1 - care_mil) * stop
    Moderate dementia in care: mil_mod_on * live_mil * care_mil
    Moderate dementia: mil_mod_on * live_mil * (1 - care_mil)
    Severe dementia in care: mil_sev_on * live_mil * care_mil
    Severe dementia: mil_sev_on * live_mil * (1 - care_mil)
    Mild dementia in care: (1 - mil_mci - mil_mod_on - mil_sev_on) * live_mil * care_mil
    Mild dementia on treatment: (1 - mil_mci - mil_mod_on - mil_sev_on) * live_mil * (1 - care_mil) * (1 - stop)
    Mild dementia: (1 - mil_mci - mil_mod_on - mil_sev_on) * live_mil * (1 - care_mil) * stop
    Dead: rest
  Mild dementia:
    Mild impairment in care: mil_mci * live_mil * care_mil
    Mild impairment: mil_mci * live_mil * (1 - care_mil)
    Moderate dementia in care: mil_mod_off * live_mil * care_mil
    Moderate dementia: mil_mod_off * live_mil * (1 - care_mil)
    Severe dementia in care: mil_sev_off * live_mil * care_mil
    Severe dementia: mil_sev_off * live_mil * (1 - care_mil)
    Mild dementia in care: (1 - mil_mci - mil_mod_off - mil_sev_off) * live_mil * care_mil
    Mild dementia: (1 - mil_mci - mil_mod_off - mil_sev_off) * live_mil * (1 - care_mil)
    Dead: rest
  Moderate dementia:
    Mild dementia in care: mod_mil * live_mod * care_mod
    Mild dementia: mod_mil * live_mod * (1 - care_mod)
    Severe dementia in care: mod_sev * live_mod * care_mod
    Severe dementia: mod_sev * live_mod * (1 - care_mod)
    Moderate dementia in care: (1 - mod_mil - mod_sev) * live_mod * care_mod
    Moderate dementia: (1 - mod_mil - mod_sev) * live_mod * (1 - care_mod)
    Dead: rest
  Severe dementia:
    Moderate dementia in care: sev_mod * live_sev * care_sev
    Moderate dementia: sev_mod * live_sev * (1 - care_sev)
    Severe dementia in care: (1 - sev_mod) * live_sev * care_sev
    Severe dementia: (1 - sev_mod) * live_sev * (1 - care_sev)
    Dead: rest
  Mild impairment in care:
    Mild dementia in care: mci_mil_off * live_mci
    Mild impairment in care: (1 - mci_mil_off) * live_mci
    Dead: rest
  Mild dementia in care:
    Mild impairment in care: mil_mci * live_mil
    Moderate dementia in care: mil_mod_off * live_mil
    Severe dementia in care: mil_sev_off * live_mil
    Mild dementia in care: (1 - mil_mci - mil_mod_off - mil_sev_off) * live_mil
    Dead: rest
  Moderate dementia in care:
    Mild dementia in care: mod_mil * live_mod
    Severe dementia in care: mod_sev * live_mod
    Moderate dementia in care: (1 - mod_mil - mod_sev) * live_mod
    Dead: rest
  Severe dementia in care:
    Moderate dementia in care: sev_mod * live_sev
    Severe dementia in care: (1 - sev_mod) * live_sev
    Dead: rest

effects:
  once: {Standard care: 0, Lecanemab: -0.14 * 12 / 52 * 0.035}
  states:
    Mild impairment on treatment: 0.851 - 0.17
    Mild impairment: 0.851 - 0.17
    Mild dementia on treatment: 0.851 - 0.22
    Mild dementia: 0.851 - 0.22
    Moderate dementia: 0.851 - 0.36
    Severe dementia: 0.851 - 0.53
    Mild impairment in care: 0.851 - 0.17
    Mild dementia in care: 0.851 - 0.19
    Moderate dementia in care: 0.851 - 0.42
    Severe dementia in care: 0.851 - 0.59
other_effects:
  Carers:
    counted_by: [societal]
    states:
      Mild impairment on treatment: -0.03
      Mild impairment: -0.03
      Mild dementia on treatment: -0.05
      Mild dementia: -0.05
      Moderate dementia: -0.08
      Severe dementia: -0.1
      Mild impairment in care: -0.03
      Mild dementia in care: -0.05
      Moderate dementia in care: -0.08
      Severe dementia in care: -0.1

costs:
  health_system:
    once: {Standard care: 0, Lecanemab: 261.10 * 4 + 261.10 * 3 * 0.215 + 2 * 0.85 * 4230}
    states:
      Mild impairment on treatment: 6042 * 1.12 + 460 + price + infusion
      Mild impairment: 6042 * 1.12 + 460
      Mild dementia on treatment: 6042 * 1.56 + 965 + 0.21 * 365 * 0.333 + price + infusion
      Mild dementia: 6042 * 1.56 + 965 + 0.21 * 365 * 0.333
      Moderate dementia: 6042 * 1.93 + 1544 + 0.66 * 365 * 0.333
      Severe dementia: 6042 * 1.93 + 1930
      Mild impairment in care: 6042 * 1.12 + 460 + 7394 * 12
      Mild dementia in care: 6042 * 1.56 + 965 + 0.21 * 365 * 0.333 + 7394 * 12
      Moderate dementia in care: 6042 * 1.93 + 1544 + 0.66 * 365 * 0.333 + 7394 * 12
      Severe dementia in care: 6042 * 1.93 + 1930 + 7394 * 12
  informal_care:
    states:
      Mild impairment on treatment: 69 * 12 * wage
      Mild impairment: 69 * 12 * wage
      Mild dementia on treatment: 113 * 12 * wage
      Mild dementia: 113 * 12 * wage
      Moderate dementia: 169 * 12 * wage
      Severe dementia: 298 * 12 * wage
      Mild impairment in care: 69 * 12 * wage * 0.44
      Mild dementia in care: 113 * 12 * wage * 0.44
      Moderate dementia in care: 169 * 12 * wage * 0.44
      Severe dementia in care: 298 * 12 * wage * 0.44
  productivity:
    states:
      Mild impairment on treatment: 0.204 * 0.049 * 20 * 52 * wage
      Mild impairment: 0.204 * 0.049 * 20 * 52 * wage
      Mild dementia on treatment: 0.112 * 0.086 * 20 * 52 * wage
      Mild dementia: 0.112 * 0.086 * 20 * 52 * wage
      Mild impairment in care: 0.204 * 0.049 * 20 * 52 * wage
      Mild dementia in care: 0.112 * 0.086 * 20 * 52 * wage

scenarios:
  Non-carriers: {set: {hr: 0.59}}
  Only mild impairment: {set: {share_mci: 1}}
  Under the skin: {set: {infusion: infusion / 3}}
  Lasting effect: {set: {lasting: 1, late_stop: 1}}
  Lasting but waning: {set: {lasting: 1, late_stop: 1, waning: 0.3}}

counts:
  Years in a care home:
    states: {Mild impairment in care: 1, Mild dementia in care: 1, Moderate dementia in care: 1, Severe dementia in care: 1}
  Years with severe dementia:
    states: {Severe dementia: 1, Severe dementia in care: 1}

brief:
  people: patients
  lead_with: Years with severe dementia
  person: patient
  names: {Standard care: standard care, Lecanemab: lecanemab}
  problem: Lecanemab slows early Alzheimer's disease, which weighs on unpaid carers as well as on patients.
  evidence: {basis: "A published model, which extends one trial's result over patients' lives"}
  limit_source: chosen for this example
