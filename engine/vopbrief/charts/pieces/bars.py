"""Labelled bars."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

from vopbrief.charts.pieces.marks import LINE_PIXELS, Axis, Canvas, Domain, line_count, padded, wrapped
from vopbrief.charts.pieces.theme import GAIN, INK, LOSS, TRACK

_BAR_ROW, _BAR_LETTERS = 36, 58


@dataclass(frozen=True)
class Bar:
    label: str
    end: float
    value: str
    start: float = 0.0
    colour: str | None = None
    interval: tuple[float, float] | None = None
    tip: str = ""
    # A second piece from the same start: where it ends, and its colour.
    other: tuple[float, str] | None = None

    @property
    def pieces(self) -> list[tuple[float, str]]:
        """The longer first, so that it cannot hide the shorter."""
        own = (self.end, self.colour or (GAIN if self.end >= self.start else LOSS))
        return sorted([own, self.other], key=lambda piece: -abs(piece[0] - self.start)) if self.other else [own]

    def extent(self) -> list[float]:
        """Every place that it reaches, which the axis must hold."""
        return [self.start, *(end for end, _ in self.pieces), *(self.interval or ())]


def bars(
    items: Sequence[Bar],
    title: str | None,
    domain: Domain | None = None,
    mark_at: float | None = None,
    letters: int = _BAR_LETTERS,
) -> Canvas:
    """Each label sits above its bar and wraps at `letters`, so that long names fit on a phone."""
    ends = [0.0, *(end for bar in items for end in bar.extent())]
    room = max(letters - max(len(bar.value) for bar in items), 20)
    labels = [wrapped(bar.label, room, None) for bar in items]
    # In pixels from the top: where each row ends.
    feet = list(accumulate(_BAR_ROW + LINE_PIXELS * (line_count(label) - 1) for label in labels))
    canvas = Canvas(Axis(title, domain or padded(ends, 0.03), grid=False), Axis(None, (-feet[-1], 0)), feet[-1])
    rows = list(zip(items, feet, strict=True))
    left, right = canvas.x.domain
    canvas.add("rect", [{"x": left, "x2": right, "y": 18 - foot, "y2": 5 - foot} for foot in feet], color=TRACK)
    canvas.add(
        "rect",
        [
            {"x": bar.start, "x2": end, "y": 18 - foot, "y2": 5 - foot, "colour": colour}
            | {"tip": f"{bar.label}: {bar.value} {bar.tip}".strip()}
            for bar, foot in rows
            for end, colour in bar.pieces
        ],
    )
    for x, dash in ((0.0, [1, 0]), (mark_at, [2, 2])):
        if x is not None:
            canvas.add("rule", [{"x": x, "y": 18 - foot, "y2": 3 - foot} for foot in feet], color=INK, strokeDash=dash)
    ranges = [{"x": bar.interval[0], "x2": bar.interval[1], "y": 11.5 - foot} for bar, foot in rows if bar.interval]
    canvas.add("rule", ranges, color=INK, strokeWidth=1.5)
    tops = [0, *feet[:-1]]
    named = [
        {"y": -top - 10, "text": text, "tip": bar.label} for bar, text, top in zip(items, labels, tops, strict=True)
    ]
    canvas.add("text", named, x=0, align="left")
    values = [{"y": 26 - foot, "text": bar.value} for bar, foot in rows]
    canvas.add("text", values, x="width", align="right", fontWeight="bold")
    return canvas
