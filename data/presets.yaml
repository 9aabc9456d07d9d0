# How three bodies make their decisions. A threshold applies only to a case in the same currency, measured in QALYs.
- name: Pharmac (New Zealand)
  perspective: health_system
  discount_costs: 3.5%
  discount_effects: 3.5%
  currency: NZD
  thresholds: []
  note: Pharmac has no fixed threshold, and also tests discount rates of 0% and 5%.
  source: Prescription for Pharmacoeconomic Analysis, chapter 8
- name: NICE (England)
  perspective: health_system
  discount_costs: 3.5%
  discount_effects: 3.5%
  currency: GBP
  thresholds: [25000, 35000]
  note: NICE counts the NHS and personal social services, and asks for results without equity weights.
  epsilon: 0
  source: NICE manual PMG36
- name: Netherlands
  perspective: societal
  discount_costs: 3%
  discount_effects: 1.5%
  productivity: friction_cost
  currency: EUR
  thresholds: [20000, 50000, 80000]
  note: The threshold rises with the severity of the illness.
  source: The Dutch guideline, as summarised by ISPOR and the tatooheene package
