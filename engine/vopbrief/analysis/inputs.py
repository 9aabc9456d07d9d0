"""The table of inputs."""

import pandas as pd

from vopbrief.analysis.statistics import interval
from vopbrief.case.schema.fields import Value
from vopbrief.model.cohort.model import cohort_model
from vopbrief.model.outcomes import Outcomes

_INPUT_COLUMNS = ["parameter", "label", "value", "formula", "distribution", "low", "high", "basis", "source"]


def inputs(outcomes: Outcomes) -> pd.DataFrame:
    """Each parameter with its value or formula, its uncertainty and its source."""
    if (model := cohort_model(outcomes)) is None:
        labels = outcomes.parameter_labels
        rows = [
            (name, labels.get(name, ""), draws.mean(), "", "imported", *interval(draws), "95% interval", "")
            for name, draws in outcomes.parameters.items()
        ]
        return pd.DataFrame(rows, columns=_INPUT_COLUMNS)
    described = []
    joint: dict[str, str] = {name: each.distribution for each in model.case.joint for name in each.parameters}
    for name, parameter in model.case.parameters.items():
        number = model.inputs[name].base if name in model.inputs else None
        spread = (None, None, "") if number is None else model.inputs[name].tested
        formula = _as_text(parameter.value) if number is None else ""
        family = parameter.distribution or joint.get(name) or ""
        described.append((name, parameter.label, number, formula, family, *spread, parameter.source))
    return pd.DataFrame(described, columns=_INPUT_COLUMNS)


def _as_text(value: Value) -> str:
    if isinstance(value, dict):
        return "; ".join(f"{strategy}: {_as_text(formula)}" for strategy, formula in value.items())
    return value if isinstance(value, str) else f"{value:.10g}"
