"""The table of inputs."""

import pandas as pd

from vopbrief.analysis.statistics import interval
from vopbrief.case.schema.fields import Value
from vopbrief.model.cohort.model import case_of
from vopbrief.model.outcomes import Outcomes

_INPUT_COLUMNS = ["parameter", "label", "value", "formula", "distribution", "low", "high", "basis", "source"]


def inputs(outcomes: Outcomes) -> pd.DataFrame:
    """Each parameter with its value or formula, its uncertainty and its source."""
    if (model := outcomes.model) is None:
        labels = outcomes.parameter_labels
        rows = [
            (name, labels.get(name, ""), draws.mean(), "", "imported", *interval(draws), "95% interval", "")
            for name, draws in outcomes.parameters.items()
        ]
        return pd.DataFrame(rows, columns=_INPUT_COLUMNS)
    described = []
    case = case_of(outcomes)
    joint = {name: each.distribution for each in case.joint for name in each.parameters} if case else {}
    families: dict[str, str] = {**dict.fromkeys(outcomes.parameters, "workbook's own"), **joint}
    for name, parameter in model.case.parameters.items():
        if not case and name not in model.inputs and name not in outcomes.parameters:
            continue  # One of a workbook's many numbers, which matters little.
        number = model.inputs[name].base if name in model.inputs else None
        spread = (None, None, "") if number is None else model.inputs[name].tested
        formula = _as_text(parameter.value) if number is None else ""
        family = parameter.distribution or families.get(name, "")
        described.append((name, parameter.label, number, formula, family, *spread, parameter.source))
    return pd.DataFrame(described, columns=_INPUT_COLUMNS)


def _as_text(value: Value) -> str:
    if isinstance(value, dict):
        return "; ".join(f"{strategy}: {_as_text(formula)}" for strategy, formula in value.items())
    return value if isinstance(value, str) else f"{value:.10g}"
