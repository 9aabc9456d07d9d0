"""A partitioned-survival model's curves, with their bands."""

import numpy as np

from vopbrief.analysis.value.people_over_time import survival_curves
from vopbrief.charts.figure import Figure, Panel
from vopbrief.charts.pieces.marks import Axis
from vopbrief.charts.pieces.series import Series, lines
from vopbrief.charts.pieces.theme import strategy_colour
from vopbrief.words.style.numbers import duration, percent
from vopbrief.words.style.wording import Wording, listed, quoted

_MOST_NAMED = 3


def survival(say: Wording) -> Figure:
    table = survival_curves(say.outcomes)
    states, banded, panels = list(table["curve"].unique()), bool((table["high"] - table["low"]).max() > 1e-9), []
    for index, (_, curve) in enumerate(table.groupby("curve", sort=False)):
        series = [
            Series(
                "",
                rows["years"].tolist(),
                rows["share"].tolist(),
                strategy_colour(say, strategy),
                (rows["low"].tolist(), rows["high"].tolist()) if banded else None,
            )
            for strategy, rows in curve.groupby("strategy", sort=False)
        ]
        chart = lines(
            series, "Years from the start", Axis("Share of people", (0, 1), percent=True), percent, 190
        ).chart()
        panels.append(Panel(chart, f"Still in {_up_to(states[: index + 1])}"))
    note = "The lines are at best estimates" + (", and the bands are likely (95%) ranges." if banded else ".")
    legend = [(strategy_colour(say, name), name) for name in say.outcomes.strategies]
    return Figure("model_survival", _title(say, states), note, panels, table, legend)


def _up_to(states: list[str]) -> str:
    return listed([*map(quoted, states)], "or") if len(states) <= _MOST_NAMED else f"{quoted(states[-1])} or earlier"


def _title(say: Wording, states: list[str]) -> str:
    assert say.outcomes.model is not None
    whole = say.findings.cohort_trace()
    remaining = whole[whole["state"].isin(states)].groupby(["strategy", "years"], sort=False)["share"].sum()
    last = next(state for state in whole["state"] if state not in states)
    reached = "died" if last.lower() in ("dead", "death", "died") else f"reached {quoted(last)}"
    curves = {name: remaining[name] for name in dict.fromkeys((say.option, say.comparator))}
    if all(curve.iloc[0] > 0.5 > curve.iloc[-1] for curve in curves.values()):
        halves = [
            f"{duration(float(np.interp(-0.5, -curve.to_numpy(), curve.index)))} with {quoted(name)}"
            for name, curve in curves.items()
        ]
        return f"Half of people have {reached} after {listed(halves)}"
    shares = [f"{percent(round(1 - curve.iloc[-1], 4))} with {quoted(name)}" for name, curve in curves.items()]
    return f"After {duration(say.outcomes.model.years or 0.0)}, the share who have {reached} is {listed(shares)}"
