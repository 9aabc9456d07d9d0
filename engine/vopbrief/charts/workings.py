"""The cohort over time, and the simulation settling down."""

import math

from vopbrief.analysis.requirements import (
    require_uncertainty,
)
from vopbrief.case.distributions import Z_95
from vopbrief.charts.figure import Figure, Panel, legend_if_needed
from vopbrief.charts.forms import Series, lines
from vopbrief.charts.marks import Axis, padded
from vopbrief.charts.theme import INK, perspective_colour, series_colour, strategy_colour
from vopbrief.words.numbers import number, percent
from vopbrief.words.wording import Wording, quoted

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
    note = (
        "Where people are over time, with every input at its best estimate."
        + f" The {_MOST_STATES} largest states are drawn; the table has all." * (len(peaks) > _MOST_STATES)
    )
    return Figure(
        "cohort_trace",
        title,
        note,
        panels,
        table,
        legend_if_needed({state: series_colour(index) for index, state in enumerate(states)}),
    )


def convergence(say: Wording) -> Figure:
    require_uncertainty(say.outcomes)
    found, panels = say.findings.convergence(), []
    table = found.running_means
    wanted = [
        (
            f"Lead of the best option: {say.view(view.perspective)}",
            perspective_colour(say, view.perspective),
            table["perspective"] == view.perspective,
        )
        for view in say.views[::-1]
    ]
    if found.vop_error:
        wanted.append(("Value of Perspective", INK, table["quantity"] == "vop"))
    for heading, colour, selected in wanted:
        rows = table[selected]
        low, high = ((rows["mean"] + sign * Z_95 * rows["standard_error"]).tolist() for sign in (-1, 1))
        series = Series("", rows["draws"].tolist(), rows["mean"].tolist(), colour, (low, high))
        y = Axis(f"Running average ({say.currency})", padded([*low, *high]))
        panels.append(Panel(lines([series], "Simulations", y, say.money, 150).chart(), heading, colour))
    title = f"After {say.outcomes.draws:,} simulations the choice is {'stable' if found.stable else 'not yet stable'}"
    note = (
        "A simulation is one run of the model with its uncertain inputs drawn at random. The band is the 95% range "
        "of the average. A choice is stable when its lead is clear of 0 and stayed so for the second half of the run."
    )
    return Figure("convergence", title, note, panels, table)
