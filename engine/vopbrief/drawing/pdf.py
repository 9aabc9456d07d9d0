"""HTML as a PDF: by WeasyPrint, which may read nothing but our own assets, or without Pango by a browser."""

import base64
import contextlib
import io
import logging
import math
import re
import threading
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

from vopbrief import resources
from vopbrief.collecting import without_collecting
from vopbrief.drawing import browser
from vopbrief.drawing.flattening import flattened
from vopbrief.drawing.outlines import with_outlines
from vopbrief.errors import refusal

ASSET_SCHEME = "vopbrief-asset:"
NO_RENDERER = "PDFs need the Pango library, or else Edge, Chrome or Chromium, and none was found."
# A last page is thin if its text ends within this share of its height.
_THIN = 0.35
_HOW_TO_INSTALL = (
    "Install one of those browsers, or name it in VOPBRIEF_CHROMIUM. Or install Pango:\n"
    "On Debian or Ubuntu: apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0\n"
    'On macOS: brew install pango, and perhaps export DYLD_FALLBACK_LIBRARY_PATH="$(brew --prefix)/lib"\n'
    "On Windows, in MSYS2: pacman -S mingw-w64-x86_64-pango\n"
    "Meanwhile the brief is available as Word or printable HTML."
)
# Pango's font map is not safe to share between threads, and one layout at a time bounds the memory used.
_RENDERING = threading.Lock()


@cache
def loading_error() -> str | None:
    """Why WeasyPrint cannot be used here, if it cannot."""
    try:
        # WeasyPrint prints its own advice, which would spoil a command's output.
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            import weasyprint  # noqa: F401
    except (ImportError, OSError, AttributeError) as error:  # An old Pango lacks some functions.
        return " ".join(str(error).split())[:400]
    return None


def obstacle() -> str | None:
    """Why no PDF can be made here, if none can."""
    if (error := loading_error()) is None or browser.find():
        return None
    return f"{NO_RENDERER} Loading Pango gave: {error}\n{_HOW_TO_INSTALL}"


def _fonts() -> dict[str, Path]:
    return {f"{ASSET_SCHEME}{path.name}": path for path in resources.FONTS.glob("*.ttf")}


class _Errors(logging.Handler):
    """WeasyPrint only logs a picture or font that it cannot use, and would leave a blank."""

    def __init__(self) -> None:
        super().__init__(logging.WARNING)
        self.messages: list[str] = []

    def emit(self, record: logging.LogRecord) -> None:
        # Most warnings are about CSS that is only for the screen, but an unusable font is one too.
        if record.levelno >= logging.ERROR or "Font-face" in str(record.msg):
            self.messages.append(record.getMessage())


def _fetcher(charts: dict[str, str], refused: list[str]) -> Any:
    from weasyprint.urls import URLFetcher, URLFetcherResponse

    fonts = _fonts()

    class OwnAssets(URLFetcher):  # type: ignore[misc]
        def fetch(self, url: str, headers: Any = None) -> Any:
            if url in fonts:
                return URLFetcherResponse(url, fonts[url].read_bytes(), {"Content-Type": "font/ttf"})
            if url in charts:
                return URLFetcherResponse(url, charts[url].encode(), {"Content-Type": "image/svg+xml"})
            if url.startswith("data:"):
                return super().fetch(url, headers)
            refused.append(url)
            raise ValueError("only vopbrief's own assets and data: URLs can be read")

    return OwnAssets(allowed_protocols={"data"})


def from_html(html: str, most_pages: float = math.inf, first_page_id: str = "", last_id: str = "") -> bytes | None:
    """The PDF, unless it has too many pages, `first_page_id` has spilt off the first, or `last_id` ends a thin page."""
    if reason := obstacle():
        raise refusal("PDF", reason)

    def is_wanted(pages: int, anchors: dict[str, tuple[int, float]]) -> bool:
        page, depth = anchors.get(last_id, (0, 1.0))
        is_thin = page == pages - 1 and depth < _THIN
        return pages <= most_pages and not anchors.get(first_page_id, (0, 0.0))[0] and not is_thin

    if loading_error() is None:
        written, faults = _by_weasyprint(html, is_wanted)
    else:
        html = _with_charts(html, _in_outlines)
        made = browser.printed(
            browser.find() or "", html, _fonts(), [each for each in (first_page_id, last_id) if each]
        )
        written, faults = made.pdf if is_wanted(made.pages, made.anchors) else None, made.refused
    if faults:
        cause = f"Part of the brief could not be drawn: {faults[0][:200]}"
        raise refusal("PDF", cause, "A template can use its logo and data: URLs, and no other file or address.")
    return written


def _with_charts(html: str, address_of: Callable[[str], str]) -> str:
    """With a new address for each of our charts, made from its SVG."""

    def changed(found: re.Match[str]) -> str:
        with contextlib.suppress(ValueError):  # A logo may be anyone's SVG.
            if ' class="marks" ' in (svg := base64.b64decode(found[1]).decode())[:200]:
                return address_of(svg)
        return found[0]

    return re.sub(r'(?<=src=")data:image/svg\+xml;base64,([^"]+)', changed, html)


def _in_outlines(svg: str) -> str:
    """A browser does not lend the page's fonts to its pictures."""
    return f"data:image/svg+xml;base64,{base64.b64encode(with_outlines(svg).encode()).decode()}"


def _by_weasyprint(
    html: str, is_wanted: Callable[[int, dict[str, tuple[int, float]]], bool]
) -> tuple[bytes | None, list[str]]:
    from weasyprint import HTML
    from weasyprint.text.fonts import FontConfiguration

    errors, logger, refused = _Errors(), logging.getLogger("weasyprint"), list[str]()
    charts: dict[str, str] = {}

    def set_apart(svg: str) -> str:
        """The HTML parser would go through it a letter at a time."""
        charts[url := f"{ASSET_SCHEME}chart-{len(charts)}"] = flattened(svg)
        return url

    with _RENDERING, without_collecting():
        logger.addHandler(errors)
        try:
            # Fonts are set up afresh for each PDF: they live in a temporary folder, which a cleaner may remove.
            source = HTML(string=_with_charts(html, set_apart), url_fetcher=_fetcher(charts, refused))
            document = source.render(font_config=FontConfiguration(), pdf_variant="pdf/ua-1")
            anchors = {
                name: (number, place[1] / page.height)
                for number, page in enumerate(document.pages)
                for name, place in page.anchors.items()
            }
            written = document.write_pdf(pdf_variant="pdf/ua-1") if is_wanted(len(document.pages), anchors) else None
        finally:
            logger.removeHandler(errors)
    return written, refused or errors.messages
