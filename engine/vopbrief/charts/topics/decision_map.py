"""The decision map: who wins across WTP and ε, where the perspectives disagree, and where the reader stands."""

from dataclasses import replace
from itertools import groupby, pairwise

import numpy as np
import pandas as pd

from vopbrief.analysis.equity.welfare import epsilon_for, priority_weight
from vopbrief.analysis.requirements import require_rivals
from vopbrief.analysis.thresholds.decision_map import Band
from vopbrief.analysis.thresholds.search import Stretch, disagreements, winner_from
from vopbrief.charts.figure import Figure, perspective_panel, strategy_colour
from vopbrief.charts.pieces.marks import Axis, Canvas, Row, Spots
from vopbrief.charts.pieces.theme import INK, MUTED, tint
from vopbrief.charts.topics.equity import priority_axis
from vopbrief.words.style.numbers import round_step, rounded
from vopbrief.words.style.wording import Wording, quoted

_STRIPES = 44
_SPOT_ROWS = 16


def decision_map(say: Wording, height: float = 190, every_perspective: bool = True) -> Figure:
    """The best option at each WTP and ε, with a panel for each perspective."""
    require_rivals(say.outcomes)
    picture = say.findings.decision_map
    names = [view.perspective for view in (say.side_by_side if every_perspective else say.views[::-1])]
    top = picture.bands[-1].high if picture.bands else 1.0
    bands = picture.bands or [Band(0.0, top, 0.0, picture.unweighted)]
    # Where displaced care matters by itself, ε = 0 is not the plain choice, which then gets a strip below.
    strip = (
        Band(-0.24 * top, -0.07 * top, 0.0, picture.unweighted) if picture.bands and say.displacement_matters else None
    )
    drawn = [strip, *bands] if strip else bands
    disputed = [disagreements(*(band.winners[view.perspective] for view in say.views)) for band in drawn]
    stripes = _stripes(drawn, disputed, picture.highest_wtp)

    panels = []
    for name in names:
        y = priority_axis(say, (drawn[0].low, top)) if picture.bands else Axis(None, (0, top))
        canvas = Canvas(Axis(say.wtp_label, (0, picture.highest_wtp), grid=False), y, height if picture.bands else 84)
        canvas.add("rect", _regions(say, drawn, name), strokeWidth=0.6)
        canvas.add("rule", stripes, color=MUTED, opacity=0.4, strokeWidth=1)
        here = say.judgments.epsilon if picture.bands else 0.25
        _name_regions(canvas, _label_places(bands, name, here if picture.bands else None))
        if strip:
            _name_regions(canvas, [(each, (strip.low + strip.high) / 2) for each in strip.winners[name]])
        tip = f"Value used: {say.wtp}"
        if picture.bands:
            tip += f", with a weight of {say.weight(here)} on the worst-off"
        marker = {"x": say.judgments.wtp, "y": here, "tip": tip}
        canvas.add("point", [marker], filled=True, size=130, color=INK, stroke="white", strokeWidth=2, opacity=1)
        near_foot, near_top = here < 0.1 * top, here > 0.9 * top
        inwards = -8 if near_foot else 8
        canvas.label(say.judgments.wtp, here, "Value used", dy=inwards if near_foot or near_top else 0)
        panels.append(perspective_panel(say, name, canvas))

    winning = {each.strategy for band in drawn for name in names for each in band.winners[name]}
    legend = [(tint(strategy_colour(say, name)), name) for name in say.outcomes.strategies if name in winning]
    if stripes:
        legend.append(("stripes", f"The choice depends on whose {say.at_issue} count"))
    note = "Each colour shows the best value for those judgments."
    if strip:
        note += " The strip at the foot is the choice on health and cost alone."
    title = _title(say) if len(winning) > 1 else f"{quoted(*winning)} is the best value at every judgment tested"
    return Figure("decision_map", title, note, panels, _table(say, names), legend, blank=len(winning) == 1)


def with_spots(say: Wording, canvas: Canvas) -> Canvas:
    """The map with a grid of invisible cells over it, each holding round judgments."""
    picture, (bottom, top) = say.findings.decision_map, canvas.y.domain
    rows: list[Row] = [{"y": bottom, "y2": top}]
    if picture.bands and priority_weight(say.context, 1.0) > 1:
        digits = 2 if priority_weight(say.context, top) > 3 else 3
        weights = sorted(
            {rounded(priority_weight(say.context, each), digits) for each in np.linspace(0, top, _SPOT_ROWS)}
        )
        epsilons = [min(epsilon_for(say.context, weight), top) for weight in weights]
        edges = [bottom, *((low + high) / 2 for low, high in pairwise(epsilons)), top]
        rows = [
            {"y": low, "y2": high, "epsilon": epsilon, "weight": weight}
            for (low, high), epsilon, weight in zip(pairwise(edges), epsilons, weights, strict=True)
        ]
    return replace(canvas, spots=Spots(rows, round_step(picture.highest_wtp / 50), picture.highest_wtp))


def _title(say: Wording) -> str:
    picture = say.findings.decision_map
    winners = picture.here.winners if picture.here else picture.unweighted
    if not say.judgments.wtp:
        return f"The value used is at the edge of the map, where a {say.unit} is given no value"
    here = [winner_from(winners[view.perspective], say.judgments.wtp * (1 - 1e-8)) for view in say.views]
    if any(view.tied for view in say.views) and not (picture.here and say.judgments.epsilon):
        return "The values used fall on a boundary between two options"
    if say.toss_up and len(set(here)) == 1:
        return "The values used fall very near a boundary between two options"
    if len(set(here)) > 1:
        return f"At the values used, the choice depends on whose {say.at_issue} count"
    either = f", whoever's {say.at_issue} count" if len(here) > 1 else ""
    return f"At the values used, {quoted(here[0])} is the best value{either}"


def _regions(say: Wording, bands: list[Band], perspective: str) -> list[Row]:
    rows = []
    for (_, stretches), run in groupby(bands, key=lambda band: (band.low < 0, band.winners[perspective])):
        alike = list(run)
        for each in stretches:
            colour = tint(strategy_colour(say, each.strategy))
            left = 0.0 if each is stretches[0] else each.low
            tip = f"{each.strategy}: {say.money(each.low)} to {say.money(each.high)}"
            if say.findings.decision_map.bands and alike[0].low >= 0:
                tip += f", at a weight of {say.weight(alike[0].low)} to {say.weight(alike[-1].high)}"
            box = {"x": left, "x2": each.high, "y": alike[0].low, "y2": alike[-1].high}
            rows.append(box | {"colour": colour, "edge": colour, "tip": tip})
    return rows


def _stripes(bands: list[Band], disputed: list[list[tuple[float, float]]], end: float) -> list[Row]:
    rows = []
    for x in ((np.arange(_STRIPES) + 0.5) * end / _STRIPES).tolist():
        inside = [
            (band.low < 0, any(low <= x <= high for low, high in spans))
            for band, spans in zip(bands, disputed, strict=True)
        ]
        for (_, striped), run in groupby(zip(inside, bands, strict=True), key=lambda pair: pair[0]):
            if striped:
                alike = [band for _, band in run]
                rows.append({"x": x, "y": alike[0].low, "y2": alike[-1].high})
    return rows


def _label_places(bands: list[Band], perspective: str, reader: float | None) -> list[tuple[Stretch, float]]:
    """For each strategy, a wide stretch near the middle of its region and clear of the reader's marker."""
    if reader is None:
        return [(each, 0.7) for each in bands[0].winners[perspective]]
    top, places = bands[-1].high, []
    for strategy in dict.fromkeys(each.strategy for band in bands for each in band.winners[perspective]):
        options = [
            (each, (band.low + band.high) / 2)
            for band in bands
            for each in band.winners[perspective]
            if each.strategy == strategy
        ]
        middle = float(
            np.average([y for _, y in options], weights=[each.high - each.low + 1e-300 for each, _ in options])
        )
        clear = [(each, y) for each, y in options if abs(y - reader) > 0.12 * top and 0.04 * top < y < 0.96 * top]
        if clear:
            places.append(min(clear, key=lambda option: abs(option[1] - middle)))
    return places


def _name_regions(canvas: Canvas, places: list[tuple[Stretch, float]]) -> None:
    for stretch, y in places:
        canvas.name_region(stretch.low, stretch.high, y, stretch.strategy)


def _table(say: Wording, names: list[str]) -> pd.DataFrame:
    picture = say.findings.decision_map
    levels = [(None, picture.unweighted), *((band.epsilon, band.winners) for band in picture.bands)]
    rows = [
        (name, epsilon, each.strategy, each.low, each.high)
        for name in names
        for epsilon, winners in levels
        for each in winners[name]
    ]
    return pd.DataFrame(rows, columns=["perspective", "epsilon", "best_strategy", "wtp_from", "wtp_to"])
