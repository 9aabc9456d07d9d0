format: 1
title: Saved import choices
currency: EUR
decimal: ","
last_row: 3
comparator: New
population: {eligible: 100}
judgments: {wtp: 1000}
costs: {societal: total}
parameter_groups: {All: [p]}
columns:
  Tot Old: {role: cost, strategy: Old, category: health_system}
  Tot New: {role: cost, strategy: New, category: health_system}
  Health Old: {role: effect, strategy: Old}
  Health New: {role: effect, strategy: New}
  Soc Old: {role: cost, strategy: Old, category: societal}
  Soc New: {role: cost, strategy: New, category: societal}
  Scratch: {role: ignore}
