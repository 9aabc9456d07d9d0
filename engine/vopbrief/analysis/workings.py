"""The model's own workings: its inputs, and where the cohort is over time."""

import numpy as np
import pandas as pd

from vopbrief.analysis.requirements import require_model
from vopbrief.analysis.statistics import interval
from vopbrief.analysis.what_if import what_if
from vopbrief.case.fields import Value
from vopbrief.errors import Unavailable
from vopbrief.model.outcomes import Outcomes
from vopbrief.model.outline import outline, survival

_INPUT_COLUMNS = ["parameter", "label", "value", "formula", "distribution", "low", "high", "basis", "source"]


def cohort_trace(outcomes: Outcomes) -> pd.DataFrame:
    """The share of recipients in each state at each point, at base case."""
    model = require_model(outcomes)
    case = model.case
    if model.years is None:
        raise Unavailable("This case has no time in it, so it has no cohort to follow. Add states and transitions.")
    trace = np.average(model.trace, axis=1, weights=case.reach)
    index = pd.MultiIndex.from_product(
        [case.strategies, model.points, model.states], names=["strategy", "years", "state"]
    )
    return pd.DataFrame({"share": trace.ravel()}, index=index).reset_index()


def survival_curves(outcomes: Outcomes) -> pd.DataFrame:
    model = require_model(outcomes)
    if outline(model.case).movement != "partition":
        raise Unavailable("The model is not made of survival curves. Add a partition.")
    return outcomes.remembered("survival", lambda: survival(outcomes, model))


def inputs(outcomes: Outcomes) -> pd.DataFrame:
    """Each parameter with its value or formula, its uncertainty and its source."""
    if outcomes.model is None:
        rows = [
            (
                name,
                outcomes.parameter_labels.get(name, ""),
                draws.mean(),
                "",
                "imported",
                *interval(draws),
                "95% interval",
                "",
            )
            for name, draws in outcomes.parameters.items()
        ]
        return pd.DataFrame(rows, columns=_INPUT_COLUMNS)
    model, described = what_if(outcomes), []
    joint: dict[str, str] = {name: each.distribution for each in model.case.joint for name in each.parameters}
    for name, parameter in model.case.parameters.items():
        number = model.base.get(name)
        spread = (None, None, "") if number is None else model.plausible_range(name)
        formula = _as_text(parameter.value) if number is None else ""
        family = parameter.distribution or joint.get(name) or ""
        described.append((name, parameter.label, number, formula, family, *spread, parameter.source))
    return pd.DataFrame(described, columns=_INPUT_COLUMNS)


def _as_text(value: Value) -> str:
    if isinstance(value, dict):
        return "; ".join(f"{strategy}: {_as_text(formula)}" for strategy, formula in value.items())
    return value if isinstance(value, str) else f"{value:.10g}"
