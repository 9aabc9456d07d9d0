"""What a public host needs from the web server, and has no setting for. Each promise has a test."""

import asyncio
import ctypes
import gc
import sys
import threading
import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from functools import cache
from pathlib import Path
from urllib.parse import urlsplit

import streamlit as st
from starlette.datastructures import Headers
from starlette.formparsers import MultiPartParser
from starlette.middleware import Middleware
from starlette.types import ASGIApp, Receive, Scope, Send
from starlette.websockets import WebSocketClose

from vopbrief.dashboard.server import files

SCRIPT = Path(__file__).with_name("script.py")
_MOST_ARENAS = -8  # glibc's M_ARENA_MAX


def _refusing_strangers(app: ASGIApp) -> ASGIApp:
    """Streamlit would refuse them too, but only after asking another host for this server's own address."""

    async def checked(scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "websocket" and not _is_welcome(Headers(scope=scope)):
            await WebSocketClose()(scope, receive, send)
        else:
            await app(scope, receive, send)

    return checked


ORIGIN_CHECK = Middleware(_refusing_strangers)


def _is_welcome(headers: Headers) -> bool:
    """Streamlit's own rule, less the addresses that it would look up."""
    origin = headers.get("origin")
    if origin is None or not st.get_option("server.enableCORS"):
        return True
    named = [*st.get_option("server.corsAllowedOrigins"), st.get_option("browser.serverAddress")]
    known = {"localhost", "127.0.0.1", "0.0.0.0", *(_hostname(each.strip()) for each in named)} - {None}
    try:
        return urlsplit(origin).netloc == headers.get("host") or _hostname(origin) in known
    except ValueError:
        return False


def _hostname(address: str) -> str | None:
    return urlsplit(address if "://" in address else f"http://{address}").hostname


@asynccontextmanager
async def lifespan(_: object) -> AsyncIterator[None]:
    """Prepare the server before its first visitor, and remove old downloads for as long as it runs."""
    _keep_uploads_in_memory()
    _open_a_browser()
    from vopbrief.dashboard import shell  # noqa: F401  Two threads must not import it at once.
    from vopbrief.dashboard.state import library

    tune()
    stopping = threading.Event()
    threading.Thread(target=library.keep_ready, args=[stopping], daemon=True).start()
    sweeping = asyncio.create_task(files.sweep())
    try:
        yield
    finally:
        stopping.set()
        sweeping.cancel()


def _keep_uploads_in_memory() -> None:
    """Our one patch. An upload over a megabyte would go to a temporary file, and Streamlit has no setting for that."""
    if not hasattr(MultiPartParser, "spool_max_size"):
        raise RuntimeError(
            "This version of Starlette has no MultiPartParser.spool_max_size, so uploads might be written to disk. "
            "Install the version in vopbrief's requirements.txt."
        )
    MultiPartParser.spool_max_size = 2**40  # Streamlit limits an upload's size as it reads it.


def _open_a_browser() -> None:
    """Streamlit does this for a plain script, but not for an st.App."""
    if st.get_option("server.headless"):
        return
    scheme = "https" if st.get_option("server.sslCertFile") else "http"
    host, port = st.get_option("browser.serverAddress"), st.get_option("server.port")
    address = f"{scheme}://{host}:{port}/{st.get_option('server.baseUrlPath').strip('/')}"
    # With some browsers the call returns only when they close.
    threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()


@cache
def tune() -> None:
    """For a process that serves many visitors, each on a thread. Call it once the libraries are imported."""
    # glibc gives each thread an arena and keeps what was freed in it, so memory would creep up for hours.
    if sys.platform == "linux" and (mallopt := getattr(ctypes.CDLL(None), "mallopt", None)):
        mallopt(_MOST_ARENAS, 2)
    # The libraries' objects never become garbage, and looking through them held every visitor up.
    gc.collect()
    gc.freeze()
    gc.set_threshold(20_000)
