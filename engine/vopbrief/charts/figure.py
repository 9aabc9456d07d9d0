"""A figure: a finding, the charts that show it, and the numbers behind them."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import pandas as pd

from vopbrief.case.formulas.graph import Array
from vopbrief.charts.pieces.marks import Spec, wrapped
from vopbrief.charts.pieces.series import Series
from vopbrief.charts.pieces.theme import INK, perspective_colour, strategy_colour
from vopbrief.words.style.wording import Wording


@dataclass(frozen=True)
class Panel:
    chart: Spec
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
            layers = panel.chart["layer"]
            # A haloed label is drawn twice, and is there twice for anyone who extracts the text.
            found += [
                panel.heading,
                *(row["text"] for layer in layers for row in layer["data"]["values"] if "text" in row),
            ]
            axes = {
                name: axis for layer in layers for name in "xy" if (axis := layer["encoding"].get(name, {}).get("axis"))
            }
            found += [" ".join([*axis["title"], *["0"] * len(axis.get("values", range(8)))]) for axis in axes.values()]
        return found

    def description(self, panel: Panel) -> str:
        """The text alternative of one panel."""
        return f"Chart{f' for {panel.heading}' if panel.heading else ''}. {self.title}. {self.note}"


def perspective_panel(say: Wording, perspective: str, chart: Spec) -> Panel:
    return Panel(chart, say.view(perspective), perspective_colour(say, perspective))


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
