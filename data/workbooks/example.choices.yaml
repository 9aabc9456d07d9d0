# What example.xlsx cannot say for itself. Its results, switch and discount rates are found without help.
format: 1
title: A drug that slows a chronic illness
evidence: synthetic
currency: GBP
judgments: {wtp: 30000}
population: {eligible: 4000, uptake: 60%}
model:
  parameters:
    price: {cell: price, role: price, unit: a year}
  scenarios:
    A weaker effect: {set: {Inputs!C10: 0.8}}
    Lower discounting: {set: {dr_costs: 1.5%, dr_health: 1.5%}}
brief:
  people: patients
  person: patient
  names: {Usual care: usual care, New drug: the new drug}
  problem: Once this illness becomes severe, most patients can no longer work.
