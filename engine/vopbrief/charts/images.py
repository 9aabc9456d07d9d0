"""Charts as pictures. Each panel is drawn once, for the brief, its preview and the figure's own file alike."""

import math
import re
import sys
import textwrap
import threading
from html import escape

from cachetools import LRUCache, cached

from vopbrief.charts.figure import Figure, Panel
from vopbrief.charts.pieces.marks import Canvas
from vopbrief.charts.pieces.theme import FONT, INK, MUTED
from vopbrief.drawing.pool import draw

# In chart pixels; a page shrinks them a little, which suits print.
FULL_WIDTH, HALF_WIDTH = 800, 390
_MARGIN = 16
_CACHE_BYTES = 20e6
# The width of an average letter, as a share of the type size, with a little to spare.
_LETTER = 0.5


@cached(
    LRUCache(_CACHE_BYTES, getsizeof=sys.getsizeof),
    key=lambda panel, width: (panel.canvas.digest(), width),
    lock=threading.Lock(),
)
def panel_svg(panel: Panel, width: float) -> str:
    """One panel as a picture, without its heading."""
    return draw(Canvas.svg, panel.canvas, width)


def panel_width(figure: Figure, full_width: int = FULL_WIDTH) -> int:
    """Several panels stand two to a row."""
    return full_width if len(figure.panels) == 1 else HALF_WIDTH


def figure_svg(figure: Figure, footer: str) -> str:
    """The whole figure as one picture that can stand alone, with its title, its note and the case's caution."""
    page, width = _Page(), panel_width(figure)
    page.foot = page.write(figure.title, size=15, bold=True)
    page.foot = page.write(figure.note_alone, MUTED)
    for first in range(0, len(figure.panels), 2):
        row = list(zip(figure.panels[first : first + 2], (0, FULL_WIDTH - HALF_WIDTH), strict=False))
        page.foot += 10
        page.foot = max(page.write(panel.heading, panel.colour, 13.5, True, left, width) for panel, left in row)
        page.foot = max(page.place(panel_svg(panel, width), left) for panel, left in row)
    for colour, meaning in figure.swatches:
        page.parts.append(f'<rect y="{page.foot + 4}" width="16" height="11" fill="{colour}"/>')
        page.foot = page.write(meaning, left=22, width=FULL_WIDTH - 22)
    page.foot += 6
    page.foot = page.write(footer, MUTED, 11)
    return page.svg()


class _Page:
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
