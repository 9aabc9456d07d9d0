format: 1
title: Imported
evidence: synthetic
currency: GBP
effect_unit: DALY
range: A4:F
heading_rows: [2, 3]
rows_where: {Scenario: Base}
columns:
  column B: {role: cost, strategy: Old, category: health_system}
  column C: {role: effect, strategy: Old}
  column D: {role: cost, strategy: New, category: health_system}
  column E: {role: effect, strategy: New}
  column F: {role: parameter}
less_is_better: true
per: 1000
cost_scale: 1000
wider_costs: {New: {value: -60}}
assumed: [wider_costs]
