"""Charts as pictures. Each panel is drawn once, for the brief, its preview and the figure's own file alike."""

import hashlib
import json
import math
import re
import sys
import textwrap
import threading
from html import escape

from cachetools import LRUCache, cached

from vopbrief.charts.figure import Figure, Panel
from vopbrief.charts.pieces.marks import Spec
from vopbrief.charts.pieces.theme import FONT, INK, MUTED
from vopbrief.drawing import vega
from vopbrief.drawing.pool import draw

# In chart pixels; a page shrinks them a little, which suits print.
FULL_WIDTH, HALF_WIDTH = 800, 390
_MARGIN = 16
_CACHE_BYTES = 20e6
# The width of an average letter, as a share of the type size, with a little to spare.
_LETTER = 0.5


def _key(spec: Spec) -> bytes:
    return hashlib.sha256(json.dumps(spec).encode()).digest()


@cached(LRUCache(_CACHE_BYTES, getsizeof=sys.getsizeof), key=_key, lock=threading.Lock())
def _svg(spec: Spec) -> str:
    return draw(vega.to_svg, spec)


def panel_svg(panel: Panel, width: float) -> str:
    """Without the invisible marks that only carry tooltips."""
    visible = [layer for layer in panel.chart["layer"] if layer["mark"].get("description") != "tooltip"]
    return _svg(panel.chart | {"layer": visible, "width": width})


def panel_width(figure: Figure, full_width: int = FULL_WIDTH) -> int:
    return full_width if len(figure.panels) == 1 else HALF_WIDTH


def figure_svg(figure: Figure, footer: str) -> str:
    """The whole figure as one picture that can stand alone, with its title, its note and the case's caution."""
    sheet, width = _Sheet(), panel_width(figure)
    sheet.foot = sheet.write(figure.title, size=15, bold=True)
    stripes = [f"Stripes: {meaning}." for colour, meaning in figure.legend if colour == "stripes"]
    sheet.foot = sheet.write(" ".join([figure.note, *stripes]), MUTED)
    for first in range(0, len(figure.panels), 2):
        row = list(zip(figure.panels[first : first + 2], (0, FULL_WIDTH - HALF_WIDTH), strict=False))
        sheet.foot += 10
        sheet.foot = max(sheet.write(panel.heading, panel.colour, 13.5, True, left, width) for panel, left in row)
        sheet.foot = max(sheet.place(panel_svg(panel, width), left) for panel, left in row)
    for colour, meaning in figure.legend:
        if colour != "stripes":
            sheet.parts.append(f'<rect y="{sheet.foot + 4}" width="16" height="11" fill="{colour}"/>')
            sheet.foot = sheet.write(meaning, left=22, width=FULL_WIDTH - 22)
    sheet.foot += 6
    sheet.foot = sheet.write(footer, MUTED, 11)
    return sheet.svg()


class _Sheet:
    """Each part goes below `foot`, and its method returns where it ends."""

    def __init__(self) -> None:
        self.parts: list[str] = []
        self.foot = 0.0

    def write(
        self,
        text: str,
        colour: str = INK,
        size: float = 12.5,
        bold: bool = False,
        left: int = 0,
        width: int = FULL_WIDTH,
    ) -> float:
        foot, weight = self.foot, "bold" if bold else "normal"
        for line in textwrap.wrap(text, int(width / (_LETTER * size))):
            foot += round(1.3 * size)
            style = f'font-family="{FONT}" font-size="{size}" font-weight="{weight}" fill="{colour}"'
            self.parts.append(f'<text x="{left}" y="{foot - 3}" {style}>{escape(line)}</text>')
        return foot

    def place(self, svg: str, left: int) -> float:
        """Its content alone: a nested picture would be clipped, which makes the PNG several times slower."""
        found = re.fullmatch(r'<svg [^>]*\bheight="([\d.]+)"[^>]*>(.*)</svg>', svg, re.DOTALL)
        assert found
        self.parts.append(f'<g transform="translate({left},{self.foot})">{found[2]}</g>')
        return self.foot + float(found[1])

    def svg(self) -> str:
        width, height = FULL_WIDTH + 2 * _MARGIN, math.ceil(self.foot) + 2 * _MARGIN
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}">'
            f'<rect width="{width}" height="{height}" fill="white"/>'
            f'<g transform="translate({_MARGIN},{_MARGIN})">{"".join(self.parts)}</g></svg>'
        )
