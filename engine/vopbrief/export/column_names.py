"""The numbers behind a chart, under headings that a reader can follow."""

import pandas as pd

from vopbrief.export.spreadsheets import flat
from vopbrief.words.style.wording import Units, Wording, capitalised, label

_NAMES = {
    "epsilon": "Inequality aversion (ε)",
    "best_strategy": "Best option",
    "strategy": "Option",
    "choice": "Best option",
    "chosen": "Chosen",
    "wtp": "Worth of a {unit} ({money})",
    "wtp_from": "From this worth of a {unit} ({money})",
    "wtp_to": "To this worth of a {unit} ({money})",
    "icer": "Cost for each {unit} ({money})",
    "cost": "Cost per person ({money})",
    "effect": "{units} per person",
    "extra_cost": "Extra cost per person ({money})",
    "extra_effect": "Extra {units} per person",
    "probability_best": "Chance of best value",
    "expected_loss": "Expected loss per person ({money})",
    "decision": "Deciding perspective",
    "reference": "Judging perspective",
    "per_draw": "Value of Perspective per person ({money})",
    "per_draw_standard_error": "Value of Perspective: simulation error ({money})",
    "per_draw_interval": "Value of Perspective ({money})",
    "population_per_draw": "Value of Perspective for everyone ({money})",
    "expected_value": "Cost of the narrower view per person ({money})",
    "population_expected_value": "Cost of the narrower view for everyone ({money})",
    "base_case": "Loss at best estimates, per person ({money})",
    "discordance": "Chance that the perspectives disagree",
    "discordance_interval": "Chance that the perspectives disagree",
    "standard_error": "Simulation error",
    "extra_productivity_cost": "Extra cost of lost work per person ({money})",
    "net_benefit": "Benefit less cost ({money})",
    "net_benefit_each": "Benefit less cost per person ({money})",
    "recipients": "People reached",
    "health_gain": "Health gained ({units})",
    "opportunity_cost": "Displaced care ({units})",
    "other_costs_as_health": "Other costs, counted as {units}",
    "net_health_benefit": "Net health benefit ({units})",
    "health_only_net_health_benefit": "Health gained less displaced care ({units})",
    "weighted_net_health_benefit": "Net health benefit with priority ({units})",
    "ede_before": "Equally distributed equivalent health, before",
    "ede_after": "Equally distributed equivalent health, after",
    "health_system": "Health spending ({money})",
    "per_person": "Per person ({money})",
    "all_eligible": "For all eligible people ({money})",
    "parameter": "Input",
    "base": "Best estimate",
    "at_base": "Benefit less cost at the best estimate ({money})",
    "at_low": "Benefit less cost at the low value ({money})",
    "at_high": "Benefit less cost at the high value ({money})",
    "across": "Input on the horizontal axis",
    "up": "Input on the vertical axis",
    "evpi": "Value of perfect information per person ({money})",
    "population_evpi": "Value of perfect information for everyone ({money})",
    "evppi": "Value of knowing it, per person ({money})",
    "population_evppi": "Value of knowing it, for everyone ({money})",
    "differs": "Differs between options",
    "draws": "Simulations",
    "n": "Size of the study",
    "evsi": "Value of the study's information ({money})",
    "to_reference": "Value by the judging perspective ({money})",
}
# Columns that mean something of their own in one chart.
_IN_A_CHART = {("waterfall", "amount"): "net_benefit_each", ("violin", "mean"): "net_benefit_each"}
# Columns whose cells are names of ours, such as health_system.
_OF_KEYS = ("perspective", "decision", "reference", "category", "method", "status", "kind", "step", "quantity")


def readable(say: Units, chart: str, table: pd.DataFrame) -> pd.DataFrame:
    table = flat(table)
    cells = {name: table[name].map(_cell, na_action="ignore") for name in _OF_KEYS if name in table}
    if isinstance(say, Wording):
        cells |= {name: table[name].map(say.parameter) for name in ("parameter", "input") if name in table}
    return table.assign(**cells).rename(
        columns={name: _heading(say, _IN_A_CHART.get((chart, name), name)) for name in table}
    )


def _cell(name: str) -> str:
    return "Value of Perspective" if name == "vop" else label(name)


def _heading(say: Units, name: str) -> str:
    stem, _, end = name.rpartition("_")
    if name in _NAMES:
        return capitalised(_NAMES[name].format(unit=say.unit, units=say.units, money=say.currency))
    if stem in _NAMES and end in ("low", "high"):
        return f"{_heading(say, stem)}, {end} end of the 95% range"
    if name.startswith("cost_"):
        return f"Cost: {label(name.removeprefix('cost_'))} ({say.currency})"
    return label(name)
