"""Our own font's text as outlines, ready to be turned into pixels.

vl-convert can do this itself, but it opens the font's file again for every letter, which took 85% of a PNG's time.
"""

import re
import threading
import xml.etree.ElementTree as ET
from functools import cache
from typing import Any, NamedTuple

from vopbrief import resources

_OUR_TEXT = re.compile(r'<text [^>]*font-family="Vopbrief Sans[^>]*(?<!/)>.*?</text>', re.DOTALL)
_SHARE_BEFORE_ANCHOR = {"start": 0.0, "middle": 0.5, "end": 1.0}
_UNITS_PER_EM = 1_000
# fontTools reads each table when it is first used, and a second thread would find it half read.
_READING_THE_FONT = threading.Lock()


class _Glyph(NamedTuple):
    path: str
    advance: float


def with_outlines(svg: str) -> str:
    with _READING_THE_FONT:
        return _OUR_TEXT.sub(lambda found: _outlined(found[0]) or found[0], svg)


def _outlined(source: str) -> str | None:
    """None if it has a letter that the font lacks, for which vl-convert will find another font."""
    text = ET.fromstring(source)
    bold, scale = text.get("font-weight") == "bold", float(text.attrib["font-size"].removesuffix("px")) / _UNITS_PER_EM
    placed = f"{text.get('transform', '')} translate({text.get('x', 0)},{text.get('y', 0)}) scale({scale},{-scale})"
    group = ET.Element("g", text.attrib, transform=placed)
    group.set("stroke-width", str(float(text.get("stroke-width", 1)) / scale))
    y = 0.0
    for line in list(text) or [text]:
        letters = " ".join((line.text or "").split())
        glyphs = [glyph for letter in letters if (glyph := _glyph(letter, bold))]
        if len(glyphs) < len(letters):
            return None
        y -= float(line.get("dy", 0)) / scale
        x = -_SHARE_BEFORE_ANCHOR[text.get("text-anchor", "start")] * sum(glyph.advance for glyph in glyphs)
        for glyph in glyphs:
            ET.SubElement(group, "path", d=glyph.path, transform=f"translate({x},{y})")
            x += glyph.advance
    return ET.tostring(group, encoding="unicode")


@cache
def _font(bold: bool) -> Any:
    from fontTools.ttLib import TTFont

    return TTFont(resources.FONTS / f"VopbriefSans-{'Bold' if bold else 'Regular'}.ttf")


@cache
def _glyph(letter: str, bold: bool) -> _Glyph | None:
    """None too for an accent that is a letter of its own, which only a text shaper can place."""
    from fontTools.pens.svgPathPen import SVGPathPen

    glyphs, name = _font(bold).getGlyphSet(), _font(bold).getBestCmap().get(ord(letter))
    if name is None or not glyphs[name].width:
        return None
    pen = SVGPathPen(glyphs)
    glyphs[name].draw(pen)
    return _Glyph(pen.getCommands(), glyphs[name].width)
