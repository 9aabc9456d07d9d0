import asyncio
from concurrent.futures import ThreadPoolExecutor

import pytest
from starlette.datastructures import Headers
from starlette.formparsers import MultiPartParser
from streamlit import net_util
from streamlit.runtime.media_file_manager import MediaFileManager
from streamlit.runtime.memory_media_file_storage import MemoryMediaFileStorage
from streamlit.web.server import server_util

from vopbrief.dashboard import hardening


def test_an_unknown_origin_is_refused_without_asking_another_host(monkeypatch):
    for lookup in ("get_external_ip", "get_internal_ip"):
        monkeypatch.setattr(net_util, lookup, lambda: pytest.fail("an address was looked up"))
    hardening.harden()
    assert not server_util.is_url_from_allowed_origins("http://elsewhere.invalid")


def test_a_large_upload_stays_in_memory():
    async def body():
        yield b'--b\r\nContent-Disposition: form-data; name="f"; filename="f"\r\n\r\n' + bytes(5 * 10**6) + b"\r\n--b--"

    hardening.harden()
    parser = MultiPartParser(Headers({"Content-Type": "multipart/form-data; boundary=b"}), body())
    with ThreadPoolExecutor() as thread:
        upload = thread.submit(asyncio.run, parser.parse()).result()["f"]
    with upload.file as file:
        assert (upload.size, file.name) == (5 * 10**6, None)


def test_a_download_outlives_other_visitors_pages_but_not_for_ever(monkeypatch):
    hardening.harden()
    files = MediaFileManager(MemoryMediaFileStorage("/media"))
    address = files.execute_deferred(files.add_deferred(lambda: b"brief", "application/pdf", "here"))
    name = address.removeprefix("/media/")
    for _ in range(5):
        files.remove_orphaned_files()
    assert files.read_file(name).content == b"brief"
    monkeypatch.setattr(hardening, "DOWNLOAD_SECONDS", 0)
    files.remove_orphaned_files()
    assert files.read_file(name) is None
