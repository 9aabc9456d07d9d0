format: 1
title: Imported
evidence: synthetic
currency: GBP
effect_unit: DALY
less_is_better: true
assumed: [wider_costs]
range: A4:F24
heading_rows: [2, 3]
rows_where: {Scenario: Base}
per: 1000.0
cost_scale: 1000.0
columns:
  Scenario: {role: ignore}
  Old Money: {role: cost, strategy: Old, category: health_system}
  Old Harm: {role: effect, strategy: Old}
  New Money: {role: cost, strategy: New, category: health_system}
  New Harm: {role: effect, strategy: New}
  Risk: {role: parameter}
wider_costs:
  New: {value: -60.0}
