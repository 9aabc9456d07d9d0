"""WeasyPrint, imported late because it needs Pango, and allowed to read nothing but our own assets."""

import contextlib
import io
import logging
import threading
from collections.abc import Callable
from functools import cache
from typing import Any

from vopbrief import resources
from vopbrief.errors import refusal

ASSET_SCHEME = "vopbrief-asset:"
INSTALL_PANGO = (
    "PDFs need the Pango library, which was not found. The brief is available as Word or printable HTML.\n"
    "To install Pango on Debian or Ubuntu: apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0\n"
    "On macOS: brew install pango\n"
    "On Windows, in MSYS2: pacman -S mingw-w64-x86_64-pango"
)
# Pango's font map is not safe to share between threads, and one layout at a time bounds the memory used.
_RENDERING = threading.Lock()


@cache
def obstacle() -> str | None:
    """Why no PDF can be made here, if none can."""
    try:
        # WeasyPrint prints its own advice, which would spoil a command's output.
        with contextlib.redirect_stdout(io.StringIO()):
            import weasyprint  # noqa: F401
    except (ImportError, OSError):
        return INSTALL_PANGO
    return None


class _Errors(logging.Handler):
    """WeasyPrint only logs a picture or font that it cannot use, and would leave a blank."""

    def __init__(self) -> None:
        super().__init__(logging.ERROR)
        self.messages: list[str] = []

    def emit(self, record: logging.LogRecord) -> None:
        self.messages.append(record.getMessage())


@cache
def _fonts() -> Any:
    """One for the whole process: each new one leaks a little memory."""
    from weasyprint.text.fonts import FontConfiguration

    return FontConfiguration()


def _fetcher(refused: list[str]) -> Any:
    from weasyprint.urls import URLFetcher, URLFetcherResponse

    fonts = {f"{ASSET_SCHEME}{path.name}": path for path in resources.FONTS.glob("*.ttf")}

    class OwnAssets(URLFetcher):  # type: ignore[misc]
        def fetch(self, url: str, headers: Any = None) -> Any:
            if url in fonts:
                return URLFetcherResponse(url, fonts[url].read_bytes(), {"Content-Type": "font/ttf"})
            if url.startswith("data:"):
                return super().fetch(url, headers)
            refused.append(url)
            raise ValueError("only vopbrief's own assets and data: URLs can be read")

    return OwnAssets(allowed_protocols={"data"})


def from_html(html: str, fits: Callable[[list[set[str]]], bool] = lambda _: True) -> bytes | None:
    """The PDF, unless its pages, each given as the ids on it, fail the test."""
    if reason := obstacle():
        raise refusal("PDF", reason)
    from weasyprint import HTML

    errors, logger, refused = _Errors(), logging.getLogger("weasyprint"), list[str]()
    with _RENDERING:
        logger.addHandler(errors)
        try:
            page = HTML(string=html, url_fetcher=_fetcher(refused))
            document = page.render(font_config=_fonts(), pdf_variant="pdf/ua-1")
            wanted = fits([set(page.anchors) for page in document.pages])
            written = document.write_pdf(pdf_variant="pdf/ua-1") if wanted else None
        finally:
            logger.removeHandler(errors)
    if refused or errors.messages:
        cause = f"Part of the brief could not be drawn: {(refused or errors.messages)[0][:200]}"
        raise refusal("PDF", cause, "A template can use its logo and data: URLs, and no other file or address.")
    return written
