import asyncio
import os
import queue
import sys
import webbrowser
from concurrent.futures import ThreadPoolExecutor

import pytest
import streamlit as st
from cachetools import TTLCache
from starlette.datastructures import Headers
from starlette.formparsers import MultiPartParser
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

from tests.browser.driving import server
from vopbrief.dashboard.server import files, hosting

# In the server, each of Streamlit's look-ups leaves a file and asks nobody.
NO_LOOKUPS = """
from pathlib import Path
from streamlit import net_util
net_util.get_internal_ip = net_util.get_external_ip = Path(__file__).with_name("looked-up").touch
"""


def is_accepted(address, origin):
    try:
        with connect(address.replace("http", "ws") + "/_stcore/stream", origin=origin, proxy=None):
            return True
    except InvalidStatus as refused:
        assert refused.response.status_code == 403
        return False


def test_an_unknown_origin_is_refused_without_asking_another_host(tmp_path):
    (tmp_path / "sitecustomize.py").write_text(NO_LOOKUPS)
    path = os.pathsep.join(filter(None, [str(tmp_path), os.environ.get("PYTHONPATH")]))
    with server(PYTHONPATH=path, STREAMLIT_SERVER_CORS_ALLOWED_ORIGINS="https://friend.invalid") as (address, _):
        for origin in (None, address, "http://localhost:1", "https://friend.invalid"):
            assert is_accepted(address, origin), origin
        for origin in ("http://elsewhere.invalid", "http://localhost.elsewhere.invalid", "null", "", "http://["):
            assert not is_accepted(address, origin), origin
    assert not (tmp_path / "looked-up").exists()


@pytest.fixture
def options(monkeypatch):
    chosen, usual = {"server.headless": True}, st.get_option
    monkeypatch.setattr(st, "get_option", lambda name: chosen[name] if name in chosen else usual(name))
    return chosen


def test_a_public_name_is_welcome_on_its_own_pages_and_any_is_once_the_check_is_off(options):
    assert hosting._is_welcome(Headers({"origin": "https://ours.invalid", "host": "ours.invalid"}))
    stranger = Headers({"origin": "https://theirs.invalid", "host": "ours.invalid"})
    assert not hosting._is_welcome(stranger)
    options["server.enableCORS"] = False
    assert hosting._is_welcome(stranger)


def while_serving(work):
    async def serving():
        async with hosting.lifespan(None):
            return await work()

    # The browser tests leave an event loop running on the main thread.
    with ThreadPoolExecutor() as thread:
        return thread.submit(asyncio.run, serving()).result()


def test_a_large_upload_stays_in_memory(options, monkeypatch):
    async def body():
        yield b'--b\r\nContent-Disposition: form-data; name="f"; filename="f"\r\n\r\n' + bytes(5 * 10**6) + b"\r\n--b--"

    monkeypatch.setattr(MultiPartParser, "spool_max_size", 2**20)
    headers = Headers({"Content-Type": "multipart/form-data; boundary=b"})
    upload = while_serving(lambda: MultiPartParser(headers, body()).parse())["f"]
    with upload.file as file:
        assert (upload.size, file.name) == (5 * 10**6, None)


def test_the_server_does_not_start_if_uploads_cannot_be_kept_in_memory(options, monkeypatch):
    monkeypatch.delattr(MultiPartParser, "spool_max_size")
    with pytest.raises(RuntimeError, match="uploads might be written to disk"):
        while_serving(lambda: asyncio.sleep(0))


def test_a_browser_is_opened_at_the_servers_address(options, monkeypatch):
    opened = queue.Queue()
    monkeypatch.setattr(webbrowser, "open", opened.put)
    options |= {"server.headless": False, "server.port": 9, "server.baseUrlPath": "/tools/"}
    while_serving(lambda: asyncio.sleep(0))
    assert opened.get(timeout=60) == "http://localhost:9/tools"


def test_a_download_is_freed_after_a_minute_even_on_a_quiet_server(options, monkeypatch):
    async def freed_after(seconds):
        now[0] = seconds
        for _ in range(5):
            await asyncio.sleep(0)
        return sys.getrefcount(data) == unheld

    now, data = [0], bytes(100)
    unheld = sys.getrefcount(data)
    monkeypatch.setattr(files, "_kept", TTLCache(1_000, files._kept.ttl, timer=lambda: now[0]))
    monkeypatch.setattr(files, "_SWEEP_SECONDS", 0)
    files.keep("token", "brief.pdf", data)
    assert not while_serving(lambda: freed_after(59))
    assert while_serving(lambda: freed_after(61))
