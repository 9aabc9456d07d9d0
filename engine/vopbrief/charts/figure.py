"""A figure: a finding, the charts that show it, and the numbers behind them."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import pandas as pd

from vopbrief.case.formulas.graph import Array
from vopbrief.case.schema.context import HEALTH_SYSTEM, SOCIETAL
from vopbrief.charts.pieces.marks import Canvas, wrapped
from vopbrief.charts.pieces.series import Series
from vopbrief.charts.pieces.theme import INK, series_colour
from vopbrief.words.style.wording import Wording

_COMPARATOR = "#66717d"
_PERSPECTIVES = {HEALTH_SYSTEM: "#0f766e", SOCIETAL: "#6b46a3"}
_OTHER_PERSPECTIVES = ("#8a5a2b", "#a8326e", "#44546a", "#6d7a12")
# About how many numbers an axis has, when it chooses its own.
_USUAL_TICKS = 8


@dataclass(frozen=True)
class Panel:
    """One chart of a figure. Altair builds it only when it is shown."""

    canvas: Canvas
    heading: str = ""
    colour: str = INK


@dataclass(frozen=True)
class Figure:
    """Titles and headings are kept out of the charts, so that they wrap like any other text.

    `legend` pairs a colour, or "stripes", with its meaning. A `blank` figure's charts would show nothing that its
    title does not say, so pages and briefs leave them out.
    """

    key: str
    title: str
    note: str
    panels: list[Panel]
    table: pd.DataFrame
    legend: list[tuple[str, str]] = field(default_factory=list)
    blank: bool = False

    @property
    def text(self) -> list[str]:
        """Every word on it, with a few more for each axis's numbers."""
        found = [self.title, self.note, *(meaning for _, meaning in self.legend)]
        for panel in self.panels:
            canvas = panel.canvas
            # A haloed label is drawn twice, and is there twice for anyone who extracts the text.
            found += [panel.heading, *(row["text"] for layer in canvas.layers for row in layer.rows if "text" in row)]
            for axis in (canvas.x, canvas.y):
                if axis.title:
                    ticks = _USUAL_TICKS if axis.ticks is None else len(axis.ticks)
                    found.append(" ".join(axis.title_lines(upright=axis is canvas.y)) + " 0" * ticks)
        return found

    @property
    def swatches(self) -> list[tuple[str, str]]:
        """The legend's plain colours."""
        return [(colour, meaning) for colour, meaning in self.legend if colour != "stripes"]

    @property
    def note_alone(self) -> str:
        """The note for a picture that stands alone, where the stripes have no swatch."""
        stripes = [f"Stripes: {meaning}." for colour, meaning in self.legend if colour == "stripes"]
        return " ".join([self.note, *stripes])

    def description(self, panel: Panel) -> str:
        """The text alternative of one panel."""
        return f"Chart{f' for {panel.heading}' if panel.heading else ''}. {self.title}. {self.note}"


def strategy_colour(say: Wording, strategy: str) -> str:
    """The same in every chart and control. The comparator is grey."""
    index = say.outcomes.strategies.index(strategy)
    return series_colour(index - 1) if index else _COMPARATOR


def perspective_colour(say: Wording, perspective: str) -> str:
    if say.kind(perspective) == HEALTH_SYSTEM:
        return _PERSPECTIVES[HEALTH_SYSTEM]
    others = [name for name in say.outcomes.counted if name not in _PERSPECTIVES]
    return _PERSPECTIVES.get(perspective) or _OTHER_PERSPECTIVES[others.index(perspective) % len(_OTHER_PERSPECTIVES)]


def perspective_panel(say: Wording, perspective: str, canvas: Canvas) -> Panel:
    return Panel(canvas, say.view(perspective), perspective_colour(say, perspective))


def strategy_series(say: Wording, strategy: str, x: Sequence[float] | Array, y: Sequence[float] | Array) -> Series:
    """An option keeps its colour, its marker and its dash in every chart."""
    return Series(strategy, x, y, strategy_colour(say, strategy), style=say.outcomes.strategies.index(strategy))


def stacked(tables: dict[str, pd.DataFrame], column: str = "perspective") -> pd.DataFrame:
    return pd.concat(tables, names=[column]).reset_index(level=0).reset_index(drop=True)


def legend_if_needed(colours: dict[str, str]) -> list[tuple[str, str]]:
    """Lines and points are named in place, so a legend is only for names too long to fit there."""
    cut_short = any(wrapped(name) != wrapped(name, most_lines=None) for name in colours)
    return [(colour, name) for name, colour in colours.items()] if cut_short else []


def strategy_legend(say: Wording, first: int = 0) -> list[tuple[str, str]]:
    return legend_if_needed({name: strategy_colour(say, name) for name in say.outcomes.strategies[first:]})
