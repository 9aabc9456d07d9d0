"""Habits of the web server that do not suit a public host and have no setting. Each has a test."""

import ctypes
import gc
import secrets
import sys
import threading
import time
from functools import cache

from starlette.formparsers import MultiPartParser
from streamlit import net_util, runtime
from streamlit.runtime import media_file_manager, memory_media_file_storage
from streamlit.runtime.media_file_storage import MediaFileKind

DOWNLOAD_SECONDS = 60
_MOST_ARENAS = -8  # glibc's M_ARENA_MAX


class _KeptForAWhile(media_file_manager.MediaFileMetadata):
    def __init__(self, kind: MediaFileKind = MediaFileKind.MEDIA) -> None:
        super().__init__(kind)
        self._made = time.monotonic()

    @property
    def is_marked_for_delete(self) -> bool:
        return time.monotonic() - self._made >= DOWNLOAD_SECONDS


def harden() -> None:
    # An upload over a megabyte would be spooled to a temporary file. Its size is limited before it is read.
    MultiPartParser.spool_max_size = 2**40
    # A connection from an unknown origin would make Streamlit ask another host for this server's own address.
    for lookup in ("get_external_ip", "get_internal_ip"):
        setattr(net_util, lookup, lambda: None)
    # A file made on a click is dropped once anyone's page has run twice: on a busy server, before it is fetched.
    media_file_manager.MediaFileMetadata = _KeptForAWhile  # type: ignore[misc]
    # Its address would be a hash of its content, which anyone who can guess the content could work out.
    memory_media_file_storage._calculate_file_id = lambda *_: secrets.token_hex(16)


@cache
def tune() -> None:
    """For a process that serves many visitors, each on a thread."""
    # glibc gives each thread an arena and keeps what was freed in it, so memory would creep up for hours.
    if sys.platform == "linux" and (mallopt := getattr(ctypes.CDLL(None), "mallopt", None)):
        mallopt(_MOST_ARENAS, 2)
    # The libraries' objects never become garbage, and looking through them held every visitor up.
    gc.collect()
    gc.freeze()
    gc.set_threshold(20_000)


def remove_downloads_later() -> threading.Timer | None:
    """Streamlit looks for old files only after a page has run, which on a quiet server may be hours away."""
    if not runtime.exists():
        return None
    timer = threading.Timer(DOWNLOAD_SECONDS + 2, runtime.get_instance().media_file_mgr.remove_orphaned_files)
    timer.daemon = True
    timer.start()
    return timer
