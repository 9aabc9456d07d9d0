"""Charts as SVG and PNG, drawn without a browser and without access to any URL."""

import hashlib
import io
import json
import sys
import textwrap
import threading
from functools import cache
from typing import Any

import vl_convert
from cachetools import LRUCache, cached
from PIL import Image

from vopbrief import resources
from vopbrief.charts.figure import Figure, Panel
from vopbrief.charts.marks import Axis, Canvas

# vl-convert may crash when two threads use it at once.
_CONVERTING = threading.Lock()
_FILE_WIDTH, _PLOT_WIDTH = 760, 600
_CACHE_BYTES = 20e6


@cache
def _register_fonts() -> None:
    vl_convert.register_font_directory(str(resources.FONTS))


def _key(spec: dict[str, Any]) -> bytes:
    return hashlib.sha256(json.dumps(spec).encode()).digest()


# A brief's preview and its PDF need the same pictures.
@cached(LRUCache(_CACHE_BYTES, getsizeof=sys.getsizeof), key=_key, lock=threading.Lock())
def _svg(spec: dict[str, Any]) -> str:
    with _CONVERTING:
        _register_fonts()
        return vl_convert.vegalite_to_svg(spec, allowed_base_urls=[])


def _for_print(panel: Panel) -> dict[str, Any]:
    """Without the invisible marks that only carry tooltips."""
    spec = panel.spec()
    return spec | {"layer": [layer for layer in spec["layer"] if layer["mark"].get("description") != "tooltip"]}


def panel_svg(panel: Panel, width: float) -> str:
    return _svg(_for_print(panel) | {"width": width})


def figure_svg(figure: Figure, footer: str) -> str:
    """The whole figure as one picture that can stand alone, with its title, its note and the case's caution."""
    specs = [_for_print(panel) for panel in figure.panels]
    panels = [
        {"layer": spec["layer"], "height": spec["height"], "width": _PLOT_WIDTH}
        | (
            {"title": {"text": panel.heading, "color": panel.colour, "fontSize": 13.5, "limit": _FILE_WIDTH}}
            if panel.heading
            else {}
        )
        for panel, spec in zip(figure.panels, specs, strict=True)
    ]
    if swatches := [(colour, meaning) for colour, meaning in figure.legend if colour != "stripes"]:
        panels.append(_legend(swatches))
    stripes = [f"Stripes: {meaning}." for colour, meaning in figure.legend if colour == "stripes"]
    subtitle = [line for text in (" ".join([figure.note, *stripes]), footer) for line in textwrap.wrap(text, 125)]
    title = {"text": textwrap.wrap(figure.title, 95), "subtitle": subtitle, "offset": 16}
    return _svg({"title": title, "vconcat": panels, "spacing": 24, "padding": 16, "config": specs[0]["config"]})


def _legend(swatches: list[tuple[str, str]]) -> dict[str, Any]:
    canvas = Canvas(Axis(None, (0, 1)), Axis(None, (-len(swatches), 0)), 20 * len(swatches))
    canvas.add(
        "square",
        [{"y": -row - 0.5, "colour": colour} for row, (colour, _) in enumerate(swatches)],
        x=6,
        size=170,
        opacity=1,
    )
    canvas.add("text", [{"y": -row - 0.5, "text": text} for row, (_, text) in enumerate(swatches)], x=20, align="left")
    return {"layer": Panel(canvas.chart()).spec()["layer"], "height": canvas.height, "width": _PLOT_WIDTH}


def svg_to_png(svg: str) -> bytes:
    with _CONVERTING:
        drawn = vl_convert.svg_to_png(svg, scale=2)
    # Charts have few colours, and a palette makes the file several times smaller.
    file = io.BytesIO()
    Image.open(io.BytesIO(drawn)).convert("RGB").quantize(
        method=Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE
    ).save(file, "PNG")
    return file.getvalue()
