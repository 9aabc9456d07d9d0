# How three bodies make their decisions. A threshold applies only to a case in the same currency, measured in QALYs.
- key: pharmac
  name: Pharmac (New Zealand)
  perspective: health_system
  discount_costs: 3.5%
  discount_effects: 3.5%
  currency: NZD
  thresholds: []
  per_million: true
  note: >-
    Pharmac has no fixed threshold: it ranks by QALYs for each NZ$1 million. It counts patients' co-payments for
    subsidised care as health costs, and also tests discount rates of 0% and 5%.
  source: Prescription for Pharmacoeconomic Analysis, chapter 8
- key: nice
  name: NICE (England)
  perspective: health_system
  discount_costs: 3.5%
  discount_effects: 3.5%
  currency: GBP
  thresholds: [25000, 35000]
  limit_source: NICE's threshold
  note: >-
    NICE counts the NHS and personal social services, and weights severe illness. It asks for results without equity
    weights, and with displaced care shared by population.
  severity: true
  displaced_by_population: true
  epsilon: 0
  source: NICE manual PMG36
- key: netherlands
  name: Netherlands
  perspective: societal
  discount_costs: 3%
  discount_effects: 1.5%
  productivity: friction_cost
  friction_days: 115           # the five-year average to 2022
  currency: EUR
  thresholds: [20000, 50000, 80000]
  limit_source: the Dutch threshold
  note: Its threshold is €20,000, €50,000 or €80,000, and rises with the severity of the illness.
  source: The Dutch guideline, as summarised by ISPOR and the tatooheene package
