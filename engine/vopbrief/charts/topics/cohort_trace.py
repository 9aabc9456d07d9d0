"""Where the cohort is over time."""

import math

from vopbrief.charts.figure import Figure, Panel, legend_if_needed
from vopbrief.charts.pieces.marks import Axis
from vopbrief.charts.pieces.series import Series, lines
from vopbrief.charts.pieces.theme import series_colour, strategy_colour
from vopbrief.words.style.numbers import number, percent
from vopbrief.words.style.wording import Wording, quoted

_MOST_STATES, _MOST_POINTS, _EARLY_CYCLES = 7, 60, 36


def cohort_trace(say: Wording) -> Figure:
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
        chart = lines(
            series, "Years from the start", Axis("Share of people", (0, 1), percent=True), percent, 170
        ).chart()
        panels.append(Panel(chart, strategy, strategy_colour(say, strategy)))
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
