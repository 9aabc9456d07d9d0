"""The few layers from which every chart is built.

Users' text only ever enters a chart as a data value or a plain title, never as a field name or in an expression.
"""

import math
import textwrap
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from vopbrief.charts.pieces.theme import CONFIG, INK, MUTED

Row = dict[str, Any]
# Vega-Lite, without a width. The tests check it against the schema.
Spec = dict[str, Any]
Domain = tuple[float, float]
# A name wraps at this many letters. Past this many lines it is cut short, and a legend gives it in full.
LABEL_LETTERS, LABEL_LINES = 20, 4
LINE_PIXELS = 14
_FIT_WIDTH = {"type": "fit-x", "contains": "padding"}
_PADDING = {"left": 2, "right": 4, "top": 4, "bottom": 4}
_SHORT_NUMBER = (
    "abs(datum.value) >= 1e12 ? format(datum.value / 1e12, ',~r') + 'tn' : "
    "abs(datum.value) >= 1e9 ? format(datum.value / 1e9, '~r') + 'bn' : "
    "abs(datum.value) >= 1e6 ? format(datum.value / 1e6, '~r') + 'm' : format(datum.value, ',~r')"
)


def wrapped(text: str, letters: int = LABEL_LETTERS, most_lines: int | None = LABEL_LINES) -> str:
    return "\n".join(textwrap.wrap(text, letters, max_lines=most_lines, placeholder="…"))


def line_count(text: str) -> int:
    return text.count("\n") + 1


def padded(values: Iterable[float], margin: float = 0.05) -> Domain:
    """A domain that holds the values with a little room, except below a floor of exactly 0."""
    finite = [float(value) for value in values if math.isfinite(value)] or [0.0]
    low, high = min(finite), max(finite)
    room = margin * (high - low) if high - low > 1e-9 * abs(high) else 0.1 * abs(high) or 1.0
    return (low - room if low or not high else 0.0), high + room


def around_zero(values: Iterable[float]) -> Domain:
    """A domain for a plane, in which all four quadrants show."""
    low, high = padded([0.0, *values])
    return min(low, -0.12 * (high - low)), max(high, 0.12 * (high - low))


@dataclass(frozen=True)
class Axis:
    """With no title, the axis is not drawn."""

    title: str | None
    domain: Domain
    percent: bool = False
    grid: bool = True
    ticks: Sequence[float] | None = None
    # Each tick is labelled with this to the power of its value, which turns ε into the weight on the worst-off.
    base: float | None = None

    def encoding(self, field: str) -> Row:
        labels: Row = {"format": ".0%"} if self.percent else {"labelExpr": _SHORT_NUMBER}
        if self.base:
            labels = {"labelExpr": f"format(pow({self.base!r}, datum.value), ',.3~r') + '×'"}
        title = self.title and wrapped(self.title, 56 if field == "x" else 34, None).split("\n")
        ticks: Row = {"tickCount": 5} if self.ticks is None else {"values": list(self.ticks)}
        return {
            "field": field,
            "type": "quantitative",
            "scale": {"domain": [float(end) for end in self.domain], "nice": False, "zero": False},
            "axis": {"title": title, "grid": self.grid, **labels, **ticks} if self.title else None,
        }


class Canvas:
    """Layers on two numeric axes. Rows use the fields x, y, x2, y2, text, colour, series, shape and tip."""

    def __init__(self, x: Axis, y: Axis, height: float) -> None:
        self.x, self.y, self.height = x, y, height
        self._layers: list[tuple[Row, Row, list[Row]]] = []

    def add(self, mark: str, rows: list[Row], **style: Any) -> None:
        if not rows:
            return
        fields = rows[0]
        encoding: Row = {name: axis.encoding(name) for name, axis in (("x", self.x), ("y", self.y)) if name in fields}
        encoding |= {name: {"field": name} for name in ("x2", "y2") if name in fields}
        for name, channel in (("text", "text"), ("series", "detail"), ("tip", "tooltip")):
            if name in fields:
                encoding[channel] = {"field": name, "type": "nominal"}
        for name, channel in (("colour", "color"), ("edge", "stroke"), ("shape", "shape")):
            if name in fields:
                encoding[channel] = {"field": name, "type": "nominal", "scale": None}
        if mark == "text":
            style |= {"lineBreak": "\n", "lineHeight": LINE_PIXELS}
        # Each figure has one text alternative; a label on every mark would drown it.
        self._layers.append(({"type": mark, "aria": False, **style}, encoding, rows))

    def vertical(self, x: float, text: str = "", dashed: bool = True) -> None:
        self.add("rule", [{"x": x}], color=MUTED, strokeDash=[3, 3] if dashed else [1, 0])
        if text:
            on_right = self.across(x) < 0.6
            side: Row = {"align": "left" if on_right else "right", "dx": 4 if on_right else -4}
            self.add("text", [{"x": x, "text": text}], y=-7, color=MUTED, fontSize=11.5, **side)

    def horizontal(self, y: float) -> None:
        self.add("rule", [{"y": y}], color=MUTED)

    def label(
        self,
        x: float,
        y: float,
        text: str,
        colour: str = INK,
        letters: int = LABEL_LETTERS,
        halo: bool = True,
        **style: Any,
    ) -> None:
        """Text beside a point, on the side that has more room, with a halo so that it reads over anything."""
        on_right = self.across(x) < 0.55
        text = wrapped(text, letters)
        side = {"align": "left" if on_right else "right", "dx": 9 if on_right else -9}
        row = [{"x": x, "y": y, "text": text}]
        style = {"fontWeight": "bold", **side, **style}
        style["dy"] = style.get("dy", 0) - LINE_PIXELS * (line_count(text) - 1) / 2
        if halo:
            outline = {"stroke": "white", "strokeWidth": 3, "strokeJoin": "round", "strokeOpacity": 0.8}
            self.add("text", row, color="white", **outline, **style)
        self.add("text", row, color=colour, **style)

    def name_region(self, left: float, right: float, y: float, name: str, halo: bool = True) -> None:
        """A name that does not fit between `left` and `right`, even wrapped, is left to the legend."""
        room = f"width * {self.across(right) - self.across(left):.3f}"
        needed = 6.2 * max(map(len, wrapped(name).split("\n"))) + 6
        fitted: Row = {"opacity": {"expr": f"{room} > {needed:.0f} ? 1 : 0"}}
        self.label(
            (left + right) / 2, y, name, halo=halo, align="center", dx=0, fontSize=13, fontWeight="normal", **fitted
        )

    def across(self, x: float) -> float:
        low, high = self.x.domain
        return (x - low) / (high - low)

    def spread(self, ys: Sequence[float], names: Sequence[str]) -> list[float]:
        """Heights for the middles of wrapped names, as near to `ys` as they can be without touching."""
        low, high = self.y.domain
        pixels = [LINE_PIXELS * line_count(wrapped(name)) for name in names]
        halves = [each / max(self.height, sum(pixels)) * (high - low) / 2 for each in pixels]
        order, placed = sorted(range(len(ys)), key=lambda index: ys[index]), list(ys)
        floor = low
        for index in order:
            placed[index] = max(placed[index], floor + halves[index])
            floor = placed[index] + halves[index]
        ceiling = high + min(halves)
        for index in reversed(order):
            placed[index] = min(placed[index], ceiling - halves[index])
            ceiling = placed[index] - halves[index]
        return placed

    def chart(self) -> Spec:
        layers = [
            {"mark": mark, "encoding": encoding, "data": {"values": [_plain(row) for row in rows]}}
            for mark, encoding, rows in self._layers
        ]
        return {"layer": layers, "height": self.height, "config": CONFIG, "autosize": _FIT_WIDTH, "padding": _PADDING}


def _plain(row: Row) -> Row:
    return {field: value.item() if isinstance(value, np.generic) else value for field, value in row.items()}
