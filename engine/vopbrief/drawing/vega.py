"""Charts as SVG and PNG, drawn without a browser and without access to any URL."""

import io
import re
import threading
from functools import cache
from typing import Any

from vopbrief import resources
from vopbrief.drawing.outlines import with_outlines

# vl-convert may crash when two threads use it at once.
_CONVERTING = threading.Lock()
# vl-convert measures text three times as fast in its own font. Ours is a little narrower, so it always fits.
_QUICK_FONT = "Liberation Sans"
# About 190 dots an inch across a page.
_SCALE = 1.5


@cache
def _converter() -> Any:
    import altair  # noqa: F401  Every chart needs it, and here a drawing process loads it while it warms up.
    import vl_convert

    vl_convert.register_font_directory(str(resources.FONTS))
    return vl_convert


def to_svg(spec: dict[str, Any]) -> str:
    """A Vega-Lite chart, as SVG."""
    font = spec.get("config", {}).get("font")
    measured = spec | {"config": spec["config"] | {"font": _QUICK_FONT}} if font else spec
    with _CONVERTING:
        svg = _converter().vegalite_to_svg(measured, allowed_base_urls=[])
    return re.sub(rf'(<text [^>]*font-family="){_QUICK_FONT}', rf"\g<1>{font}", svg) if font else svg


def to_png(svg: str) -> bytes:
    """An SVG chart as a PNG that is sharp enough to print."""
    with _CONVERTING:
        return _converter().svg_to_png(with_outlines(svg), scale=_SCALE)


def to_small_png(svg: str) -> bytes:
    """Charts have few colours, so a palette makes the file several times smaller. It takes twice as long."""
    from PIL import Image

    picture, file = Image.open(io.BytesIO(to_png(svg))).convert("RGB"), io.BytesIO()
    picture.quantize(method=Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(file, "PNG")
    return file.getvalue()
