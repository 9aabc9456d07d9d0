"""A whole figure as one Altair chart, for a notebook."""

import re
from dataclasses import replace
from typing import Any

import altair as alt

from vopbrief.analysis.findings import Findings
from vopbrief.charts.building import config, layers, unchecked
from vopbrief.charts.catalogue import FIGURES
from vopbrief.charts.figure import Figure, Panel
from vopbrief.charts.pieces.marks import LINE_PIXELS, Axis, Canvas, line_count, wrapped
from vopbrief.charts.pieces.theme import MUTED
from vopbrief.errors import InputError, no_such
from vopbrief.words.style.wording import Wording
from vopbrief.words.topics.caveats import caution

# In pixels. With its axis and its lines' names, a plot this wide fits a notebook's cell.
_WIDTH = 560
_TITLE_LETTERS, _NOTE_LETTERS = 76, 100
_ENDS_A_SCRIPT = re.compile("<(?=/script|!--)", re.IGNORECASE)


def chart(findings: Findings, name: str) -> alt.VConcatChart:
    """One figure as an Altair chart, with its title, its note, its legend and the case's caution.

    `name` is that of its file in a result folder's `figures/`, without the ending. It raises `Unavailable` when the
    evidence cannot support that figure.

    >>> import vopbrief
    >>> findings = vopbrief.analyse(vopbrief.simulate(vopbrief.load_case("housing_insulation")))
    >>> vopbrief.chart(findings, "decision_map").title.text
    ['At the values used, the choice depends on whose costs count']
    """
    if name not in FIGURES:
        raise InputError(no_such("name", "figure", str(name), FIGURES))
    say = Wording(findings)
    figure = FIGURES[name](say)
    with unchecked():
        panels = [_layered(panel) for panel in [*figure.panels, Panel(_foot(figure, caution(say.context)))]]
        title = alt.Title(
            _lines(figure.title, _TITLE_LETTERS), subtitle=_lines(figure.note_alone, _NOTE_LETTERS), offset=14
        )
        return alt.vconcat(*panels, title=title, config=config())


def _inert(value: Any) -> Any:
    """Altair writes text into a <script> unescaped. An invisible space stops a user's text from ending it."""
    return _ENDS_A_SCRIPT.sub("<\N{ZERO WIDTH SPACE}", value) if isinstance(value, str) else value


def _inert_canvas(canvas: Canvas) -> Canvas:
    x, y = (replace(axis, title=_inert(axis.title)) for axis in (canvas.x, canvas.y))
    inert = Canvas(x, y, canvas.height)
    for layer in canvas.layers:
        rows = [{field: _inert(value) for field, value in row.items()} for row in layer.rows]
        inert.layers.append(replace(layer, rows=rows))
    return inert


def _lines(text: str, letters: int) -> list[str]:
    return wrapped(_inert(text), letters, None).split("\n")


def _layered(panel: Panel) -> alt.LayerChart:
    canvas = _inert_canvas(panel.canvas)
    layered = alt.LayerChart(layer=layers(canvas, _WIDTH), width=_WIDTH, height=canvas.height)
    if panel.heading:
        layered.title = alt.Title(_lines(panel.heading, _TITLE_LETTERS), color=panel.colour, fontSize=13.5)
    return layered


def _foot(figure: Figure, footer: str) -> Canvas:
    """The legend and then the footer, measured in pixels from the top."""
    swatches, meanings, top = [], [], 0
    for colour, meaning in figure.swatches:
        text = wrapped(meaning, _NOTE_LETTERS, None)
        swatches.append({"x": 0, "x2": 16, "y": top, "y2": top + 11, "colour": colour})
        meanings.append({"x": 22, "y": top, "text": text})
        top += LINE_PIXELS * line_count(text) + 4
    footer = wrapped(footer, _NOTE_LETTERS, None)
    height = top + 6 + LINE_PIXELS * line_count(footer)
    canvas = Canvas(Axis(None, (0, _WIDTH)), Axis(None, (height, 0)), height)
    canvas.add("rect", swatches)
    canvas.add("text", meanings, align="left", baseline="top")
    canvas.add("text", [{"x": 0, "y": top + 6, "text": footer}], align="left", baseline="top", color=MUTED, fontSize=11)
    return canvas
