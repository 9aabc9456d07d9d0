"""WeasyPrint, imported late because it needs Pango, and allowed to read nothing but our own assets."""

import contextlib
import io
import logging
import math
import threading
from functools import cache
from typing import Any

from vopbrief import resources
from vopbrief.errors import refusal

ASSET_SCHEME = "vopbrief-asset:"
# A last page is thin if its text ends within this share of its height.
_THIN = 0.35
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
        super().__init__(logging.WARNING)
        self.messages: list[str] = []

    def emit(self, record: logging.LogRecord) -> None:
        # Most warnings are about CSS that is only for the screen, but an unusable font is one too.
        if record.levelno >= logging.ERROR or "Font-face" in str(record.msg):
            self.messages.append(record.getMessage())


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


def from_html(html: str, most_pages: float = math.inf, first_page_id: str = "", last_id: str = "") -> bytes | None:
    """The PDF, unless it has too many pages, `first_page_id` has spilt off the first, or `last_id` ends a thin page."""
    if reason := obstacle():
        raise refusal("PDF", reason)
    from weasyprint import HTML
    from weasyprint.text.fonts import FontConfiguration

    errors, logger, refused = _Errors(), logging.getLogger("weasyprint"), list[str]()
    with _RENDERING:
        logger.addHandler(errors)
        try:
            # Fonts are set up afresh for each PDF: they live in a temporary folder, which a cleaner may remove.
            source = HTML(string=html, url_fetcher=_fetcher(refused))
            document = source.render(font_config=FontConfiguration(), pdf_variant="pdf/ua-1")
            spilt = any(first_page_id in page.anchors for page in document.pages[1:])
            last = document.pages[-1]
            thin = last_id in last.anchors and last.anchors[last_id][1] < _THIN * last.height
            wanted = len(document.pages) <= most_pages and not spilt and not thin
            written = document.write_pdf(pdf_variant="pdf/ua-1") if wanted else None
        finally:
            logger.removeHandler(errors)
    if refused or errors.messages:
        cause = f"Part of the brief could not be drawn: {(refused or errors.messages)[0][:200]}"
        raise refusal("PDF", cause, "A template can use its logo and data: URLs, and no other file or address.")
    return written
