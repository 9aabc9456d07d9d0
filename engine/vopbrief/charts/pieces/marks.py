"""The few layers from which every chart is built, as plain data until `charts/building.py` hands them to Altair.

Drawing processes import this file, so it must not import numpy or the rest of the engine.
"""

import hashlib
import math
import textwrap
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from vopbrief.charts.pieces.theme import INK, MUTED
from vopbrief.drawing import vega

Row = dict[str, Any]
Domain = tuple[float, float]
Mark = Literal["area", "circle", "line", "point", "rect", "rule", "text"]
# A name wraps at this many letters. Past this many lines it is cut short, and a legend gives it in full.
LABEL_LETTERS, LABEL_LINES = 20, 4
LINE_PIXELS = 14
# The name of the selection that a click makes.
SPOT = "spot"


def wrapped(text: str, letters: int = LABEL_LETTERS, most_lines: int | None = LABEL_LINES) -> str:
    return "\n".join(textwrap.wrap(text, letters, max_lines=most_lines, placeholder="…"))


def line_count(text: str) -> int:
    return text.count("\n") + 1


def padded(values: Iterable[float], margin: float = 0.05) -> Domain:
    """A domain that holds the values with a little room, except below a floor of exactly 0."""
    finite = [float(value) for value in values if math.isfinite(value)] or [0.0]
    low, high = min(finite), max(finite)
    room = margin * (high - low)
    if high - low <= 1e-9 * abs(high):  # They are all one value.
        room = 0.1 * abs(high) if high else 1.0
    starts_at_zero = low == 0 and high > 0
    return (0.0 if starts_at_zero else low - room), high + room


def around_zero(values: Iterable[float]) -> Domain:
    """A domain for a plane, in which all four quadrants show."""
    low, high = padded([0.0, *values])
    return min(low, -0.12 * (high - low)), max(high, 0.12 * (high - low))


@dataclass
class Axis:
    """With no title, the axis is not drawn."""

    title: str | None
    domain: Domain
    percent: bool = False
    grid: bool = True
    ticks: Sequence[float] | None = None
    # Each tick is labelled with this to the power of its value, which turns ε into the weight on the worst-off.
    base: float | None = None

    def __post_init__(self) -> None:
        self.domain = float(self.domain[0]), float(self.domain[1])

    def title_lines(self, upright: bool) -> list[str]:
        return textwrap.wrap(self.title or "", 34 if upright else 56)


@dataclass(frozen=True)
class Layer:
    """Rows use the fields x, y, x2, y2, text, colour, edge, series, shape and tip. `style` is for `alt.MarkDef`."""

    mark: Mark
    rows: list[Row]
    style: dict[str, Any]
    # It is hidden unless the plot is wider than this many pixels.
    least_width: float = 0.0


@dataclass(frozen=True)
class Spots:
    """Invisible cells to click on: each of `rows`, cut at every `step` of the WTP up to `end`."""

    rows: list[Row]
    step: float
    end: float


@dataclass
class Canvas:
    """Layers on two numeric axes."""

    x: Axis
    y: Axis
    height: float
    layers: list[Layer] = field(default_factory=list)
    spots: Spots | None = None

    def add(self, mark: Mark, rows: list[Row], least_width: float = 0.0, **style: Any) -> None:
        if rows:
            self.layers.append(Layer(mark, [_plain(row) for row in rows], _plain(style), float(least_width)))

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
            outline: Row = {"stroke": "white", "strokeWidth": 3, "strokeJoin": "round", "strokeOpacity": 0.8}
            self.add("text", row, color="white", **outline, **style)
        self.add("text", row, color=colour, **style)

    def name_region(self, left: float, right: float, y: float, name: str, halo: bool = True) -> None:
        """A name that does not fit between `left` and `right`, even wrapped, is left to the legend."""
        share = max(round(self.across(right) - self.across(left), 3), 1e-6)
        pixels = round(6.2 * max(map(len, wrapped(name).split("\n"))) + 6)
        style: Row = {"align": "center", "dx": 0, "fontSize": 13, "fontWeight": "normal"}
        self.label((left + right) / 2, y, name, halo=halo, least_width=pixels / share, **style)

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

    def digest(self) -> bytes:
        """The same for canvases that look the same."""
        return hashlib.sha256(repr(self).encode()).digest()

    def svg(self, width: float) -> str:
        """Without the invisible marks that only carry tooltips."""
        # A command leaves this to its drawing processes, and so never waits for Altair to load.
        from vopbrief.charts.building import spec

        visible = [layer for layer in self.layers if layer.style.get("description") != "tooltip"]
        return vega.to_svg(spec(replace(self, layers=visible)) | {"width": width})


def _plain(row: Row) -> Row:
    """With Python's numbers in place of numpy's."""
    return {name: value.item() if hasattr(value, "item") else value for name, value in row.items()}
