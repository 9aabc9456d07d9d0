"""Files that wait in memory to be downloaded, each at a random address, for a minute and within a budget of bytes."""

import asyncio
import mimetypes
import secrets
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from urllib.parse import quote

from cachetools import TTLCache
from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response
from starlette.routing import Route

from vopbrief import limits
from vopbrief.errors import refusal

_KEPT_SECONDS, _SWEEP_SECONDS = 60, 2


@dataclass(frozen=True)
class _File:
    name: str
    data: bytes


_kept: TTLCache[str, _File] = TTLCache(
    limits.host_setting("VOPBRIEF_DOWNLOADS_MB", 300) * 1e6, _KEPT_SECONDS, getsizeof=lambda file: len(file.data)
)
_lock = threading.Lock()
_being_made: set[str] = set()


@contextmanager
def new_token() -> Iterator[str]:
    """The secret part of an address. Until the block ends, a request for it waits."""
    token = secrets.token_hex(16)
    _being_made.add(token)
    try:
        yield token
    finally:
        _being_made.remove(token)


def keep(token: str, name: str, data: bytes) -> None:
    """Older files make way if the budget is full."""
    if len(data) > _kept.maxsize:
        cause = f"The file is larger than the {_kept.maxsize / 1e6:,g} MB that this server keeps for downloads."
        raise refusal("", cause, "Use fewer draws, or ask the host to raise VOPBRIEF_DOWNLOADS_MB.")
    with _lock:
        _kept[token] = _File(name, data)


async def sweep() -> None:
    """The cache frees old files only when it is given a new one, which on a quiet server may be hours away."""
    while True:
        await asyncio.sleep(_SWEEP_SECONDS)
        with _lock:
            _kept.expire()


async def _serve(request: Request) -> Response:
    token = request.path_params["token"]
    while token in _being_made:
        await asyncio.sleep(0.02)
    with _lock:
        file = _kept.get(token)
    if file is None:
        return PlainTextResponse("There is no such download. Press its button again.", 404)
    headers = {
        "Content-Disposition": f"attachment; filename*=utf-8''{quote(file.name, safe='')}",
        "Cache-Control": "no-store",
        # Or Streamlit would compress it, and every visitor would wait for a large one.
        "Content-Encoding": "identity",
    }
    return Response(file.data, headers=headers, media_type=mimetypes.guess_type(file.name)[0])


# Below any page's own address, so that neither a base path nor a proxy's prefix need be known.
ROUTE = Route("/{page:path}download/{token}", _serve)
