"""Named series, drawn as lines or as a cloud of simulations."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from vopbrief.case.formulas.graph import Array
from vopbrief.charts.pieces.marks import LINE_PIXELS, Axis, Canvas, Row, line_count, padded, wrapped
from vopbrief.charts.pieces.theme import DASHES, SHAPES
from vopbrief.words.style.numbers import number

# The browser and the PDF get a sample, never all the draws. Draws are independent, so even steps are a fair one.
CLOUD_POINTS = 400
Choice = TypeVar("Choice")


@dataclass(frozen=True)
class Series:
    label: str
    x: Sequence[float] | Array
    y: Sequence[float] | Array
    colour: str
    band: tuple[Sequence[float], Sequence[float]] | None = None
    # Picks the dash and the marker. Without it, they follow the series' place in the chart.
    style: int | None = None

    def styled(self, choices: Sequence[Choice], place: int) -> Choice:
        return choices[(place if self.style is None else self.style) % len(choices)]


def lines(
    series: Sequence[Series],
    x_title: str | Axis,
    y: Axis | str,
    show: Callable[[float], str] = number,
    height: float = 210,
) -> Canvas:
    """Lines named at their right-hand ends. They differ in dash as well as colour."""
    heights = [value for each in series for values in (each.y, *(each.band or ())) for value in values]
    xs = [float(x) for each in series for x in each.x]
    span = (min(xs), max(xs)) if max(xs) > min(xs) else padded(xs)
    x_axis = Axis(x_title, span, grid=False) if isinstance(x_title, str) else x_title
    height = max(height, LINE_PIXELS * sum(line_count(wrapped(each.label)) for each in series))
    canvas = Canvas(x_axis, Axis(y, padded([0.0, *heights])) if isinstance(y, str) else y, height)
    if canvas.y.domain[0] < 0 < canvas.y.domain[1]:
        canvas.horizontal(0.0)
    points = []
    for index, each in enumerate(series):
        if each.band:
            band = [
                {"x": float(x), "y": float(low), "y2": float(high)}
                for x, low, high in zip(each.x, *each.band, strict=True)
            ]
            canvas.add("area", band, color=each.colour, opacity=0.18)
        rows = [
            {"x": float(x), "y": float(value)} for x, value in zip(each.x, each.y, strict=True) if math.isfinite(value)
        ]
        canvas.add("line", rows, color=each.colour, strokeWidth=2, strokeDash=each.styled(DASHES, index))
        points += [
            row | {"tip": f"{each.label or canvas.y.title}: {show(row['y'])} at {number(row['x'])}"} for row in rows
        ]
    canvas.add("circle", points, opacity=0, size=120, description="tooltip")
    if named := [each for each in series if each.label]:
        places = canvas.spread([float(each.y[-1]) for each in named], [each.label for each in named])
        for each, place in zip(named, places, strict=True):
            text = wrapped(each.label)
            row = {"y": place, "text": text, "colour": each.colour, "tip": each.label}
            lift = -LINE_PIXELS * (line_count(text) - 1) / 2
            canvas.add("text", [row], x="width", dx=6, dy=lift, align="left", fontWeight="bold")
    return canvas


def thinned(draws: Array, points: int = CLOUD_POINTS) -> Array:
    return draws[:: math.ceil(len(draws) / points)]


def cloud(
    series: Sequence[Series], means: Sequence[tuple[float, float]], x: Axis, y: Axis, height: float = 240
) -> Canvas:
    """Thinned draws, with each series' mean over all the draws marked and named."""
    canvas = Canvas(x, y, height)
    canvas.horizontal(0.0)
    canvas.vertical(0.0, dashed=False)
    for index, each in enumerate(series):
        rows = [
            {"x": float(f"{a:.5g}"), "y": float(f"{b:.5g}")}
            for a, b in zip(each.x, each.y, strict=True)
            if np.isfinite(a + b)
        ]
        canvas.add(
            "point", rows, color=each.colour, shape=each.styled(SHAPES, index), filled=True, size=14, opacity=0.35
        )
    places = canvas.spread([up for _, up in means], [each.label for each in series])
    for index, (each, (across, up)) in enumerate(zip(series, means, strict=True)):
        tip = f"{each.label}, on average: {number(across)} across, {number(up)} up"
        mean, shape = {"x": across, "y": up, "tip": tip}, each.styled(SHAPES, index)
        style: Row = {"filled": True, "size": 110, "opacity": 1, "stroke": "white", "strokeWidth": 1.5}
        canvas.add("point", [mean], color=each.colour, shape=shape, **style)
        canvas.label(across, places[index], each.label)
    return canvas
