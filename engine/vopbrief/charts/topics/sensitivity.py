"""Which inputs matter: the tornado and the two-way map."""

from itertools import groupby

import numpy as np
import pandas as pd

from vopbrief.analysis.sensitivity.tornado import DISCOUNT_RATES
from vopbrief.charts.figure import Figure, perspective_panel, stacked, strategy_colour
from vopbrief.charts.pieces.bars import Bar, bars
from vopbrief.charts.pieces.marks import Axis, Canvas
from vopbrief.charts.pieces.theme import ACCENT, INK, tint
from vopbrief.errors import Unavailable
from vopbrief.words.style.inputs import input_value
from vopbrief.words.style.numbers import number
from vopbrief.words.style.wording import Wording, quoted

_MOST_BARS = 8
_LOW, _HIGH = "#e0a458", ACCENT
_UNWORKABLE = "The model cannot run here"


def tornado(say: Wording) -> Figure:
    """Net benefit as each input moves across its range."""
    findings = say.findings
    against = findings.decision.best_other_than(say.option)
    tables = {view.perspective: findings.one_way(view.perspective, say.option, against) for view in say.side_by_side}
    panels, flips = [], set()
    for perspective, table in tables.items():
        items = []
        for row in table.itertuples():
            low, high = min(row.at_low, row.at_base, row.at_high), max(row.at_low, row.at_base, row.at_high)
            if low < 0 < high:
                flips.add(row.parameter)
            items.append(
                Bar(
                    say.parameter(row.parameter),
                    row.at_high,
                    " to ".join(_end(say, row.parameter, end) for end in (row.low, row.high)),
                    row.at_base,
                    _HIGH,
                    tip=f"gives {say.money(row.at_low)} to {say.money(row.at_high)} ({row.basis})",
                    other=(row.at_low, _LOW),
                )
            )
        canvas = bars(
            items[:_MOST_BARS], f"Net benefit for each person ({say.currency})", mark_at=table["at_base"].iloc[0]
        )
        panels.append(perspective_panel(say, perspective, canvas))
    count = f"Each of {len(flips)} inputs" if flips else "No input"
    if len(flips) == 1:
        count = quoted(say.parameter(flips.pop()))
    title = (
        f"{count}, moved across its range, can reverse the order of {quoted(say.option)} and {quoted(against or '')}"
    )
    if say.advice.rule.welfare and (say.judgments.epsilon or say.displacement_matters):
        title += ", on health and cost alone"
    note = (
        f"The net benefit of {quoted(say.option)} over {quoted(against or '')} as one input moves across the range "
        f"shown, for up to {_MOST_BARS} that matter most. The dotted mark is the best estimate. A bar that crosses the "
        "solid mark, at 0, reverses the order."
    )
    legend = [(_LOW, "With the input at its low end"), (_HIGH, "At its high end")]
    return Figure("tornado", title, note, panels, stacked(tables), legend)


def _end(say: Wording, name: str, value: float) -> str:
    return f"{number(100 * value)}%" if name in DISCOUNT_RATES else input_value(say, name, value, 3, period=False)


def inputs_by_influence(say: Wording) -> list[str]:
    """The inputs, without the discount rates, from the one that matters most."""
    return [name for name in say.findings.one_way(say.judgments.decision)["parameter"] if name not in DISCOUNT_RATES]


def two_way(say: Wording, across: str | None = None, up: str | None = None) -> Figure:
    """The choice as two inputs move together; by default, the two that matter most."""
    if across is None or up is None:
        if len(ranked := inputs_by_influence(say)) < 2:
            raise Unavailable("A two-way map needs two inputs. Put the case's numbers under parameters.")
        across, up = ranked[:2]
    tables = {view.perspective: say.findings.two_way(across, up, view.perspective) for view in say.views[::-1]}
    colours = {name: tint(strategy_colour(say, name)) for name in say.outcomes.strategies} | {_UNWORKABLE: "#ffffff"}
    base = say.findings.inputs().set_index("parameter")["value"]
    panels, winners = [], set[str]()
    for perspective, table in tables.items():
        cells = table.fillna({"choice": _UNWORKABLE})
        winners |= set(cells["choice"])
        halves = [(np.ptp(cells[axis]) or 1.0) / (cells[axis].nunique() - 1 or 1) / 2 for axis in ("across", "up")]
        x, y = (
            Axis(
                say.parameter(name),
                (min(cells[axis].min() - half, base[name]), max(cells[axis].max() + half, base[name])),
                grid=False,
            )
            for name, axis, half in zip((across, up), ("across", "up"), halves, strict=True)
        )
        canvas = Canvas(x, y, 240)
        rows = []
        # Neighbours in a row that have the same choice make one rectangle.
        for (height, choice), run in groupby(cells.itertuples(), key=lambda cell: (cell.up, cell.choice)):
            places = [cell.across for cell in run]
            left, right = min(places), max(places)
            box = {"x": left - halves[0], "x2": right + halves[0], "y": height - halves[1], "y2": height + halves[1]}
            tip = f"{choice}: {number(left)} to {number(right)} across, {number(height)} up"
            rows.append(box | {"colour": colours[choice], "edge": colours[choice], "tip": tip})
        canvas.add("rect", rows, strokeWidth=0.6)
        best = {"x": base[across], "y": base[up], "tip": "Best estimates"}
        canvas.add("point", [best], filled=True, size=90, color=INK, opacity=1)
        for choice, region in cells.groupby("choice", sort=False):
            if len(region) > len(cells) / 20:
                spot = _label_spot(region, canvas, base[up])
                row = region.loc[region["up"] == spot["up"], "across"]
                canvas.name_region(row.min(), row.max(), spot["up"], choice)
        panels.append(perspective_panel(say, perspective, canvas))
    changes = any(table["choice"].nunique() > 1 for table in tables.values())
    title = f"Together, these two inputs {'can' if changes else 'do not'} change the choice within their ranges"
    note = f"Across: {say.parameter(across)}. Up: {say.parameter(up)}. The dot marks the best estimates."
    return Figure(
        "two_way",
        title,
        note,
        panels,
        stacked(tables),
        [(colour, name) for name, colour in colours.items() if name in winners],
        blank=len(winners) == 1,
    )


def _label_spot(region: pd.DataFrame, canvas: Canvas, marker_height: float) -> pd.Series:
    """The region's cell nearest its centre, off the line of the base-case dot if possible."""
    places = region[["across", "up"]]
    spans = [np.ptp(canvas.x.domain), np.ptp(canvas.y.domain)]
    distance = (((places - places.mean()) / spans) ** 2).sum(axis=1)
    return places.loc[(distance + ((places["up"] - marker_height).abs() < 0.08 * spans[1])).idxmin()]
