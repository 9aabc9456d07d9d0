"""Where the cohort is over time: its trace, and a partitioned-survival model's curves."""

import math

import numpy as np

from vopbrief.analysis.value.people_over_time import survival_curves
from vopbrief.charts.figure import Figure, Panel, legend_if_needed, strategy_colour
from vopbrief.charts.pieces.marks import Axis
from vopbrief.charts.pieces.series import Series, lines
from vopbrief.charts.pieces.theme import series_colour
from vopbrief.words.style.numbers import duration, number, percent
from vopbrief.words.style.wording import Wording, listed, quoted

_MOST_STATES, _MOST_POINTS, _EARLY_CYCLES = 7, 60, 36
_MOST_NAMED = 3


def cohort_trace(say: Wording) -> Figure:
    """The share of people in each state over time, for each option."""
    table = say.findings.cohort_trace()
    peaks = table.groupby("state", sort=False)["share"].max()
    states = [state for state in peaks.index if state in peaks.nlargest(_MOST_STATES)]
    years = table["years"].unique()
    # People move fastest at the start, so those cycles are all drawn.
    later = years[:: math.ceil(len(years) / _MOST_POINTS)]
    shown = table[table["years"].isin([*years[:_EARLY_CYCLES], *later, years[-1]])]
    panels = []
    for strategy, rows in shown.groupby("strategy", sort=False):
        by_state = dict(list(rows.groupby("state")))
        series = [
            Series(state, by_state[state]["years"].tolist(), by_state[state]["share"].tolist(), series_colour(index))
            for index, state in enumerate(states)
        ]
        canvas = lines(series, "Years from the start", Axis("Share of people", (0, 1), percent=True), percent, 170)
        panels.append(Panel(canvas, strategy, strategy_colour(say, strategy)))
    last = table[(table["strategy"] == say.option) & (table["years"] == years[-1])].nlargest(1, "share").iloc[0]
    title = (
        f"By year {number(years[-1])} with {quoted(say.option)}, the commonest state is "
        f"{quoted(last['state'])}, at {percent(round(last['share'], 4))}"
    )
    note = "Where people are over time, with every input at its best estimate."
    if len(peaks) > _MOST_STATES:
        note += f" The {_MOST_STATES} largest states are drawn; the table has all."
    return Figure(
        "cohort_trace",
        title,
        note,
        panels,
        table,
        legend_if_needed({state: series_colour(index) for index, state in enumerate(states)}),
    )


def survival(say: Wording) -> Figure:
    """Each survival curve for each option, with its band."""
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
        canvas = lines(series, "Years from the start", Axis("Share of people", (0, 1), percent=True), percent, 190)
        panels.append(Panel(canvas, f"Still in {_up_to(states[: index + 1])}"))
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
