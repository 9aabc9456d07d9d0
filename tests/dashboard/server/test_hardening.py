import asyncio
import traceback
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest
from starlette.datastructures import Headers
from starlette.formparsers import MultiPartParser
from streamlit import net_util, runtime
from streamlit.runtime.media_file_manager import MediaFileManager
from streamlit.runtime.media_file_storage import MediaFileStorageError
from streamlit.runtime.memory_media_file_storage import MemoryMediaFileStorage
from streamlit.web.server import server_util

from vopbrief.dashboard.server import downloads, hardening
from vopbrief.dashboard.state.visit import Making
from vopbrief.errors import refusal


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


def made_on_a_click(files):
    address = files.execute_deferred(files.add_deferred(lambda: b"brief", "application/pdf", "here"))
    return address.removeprefix("/media/")


def test_a_download_outlives_other_visitors_pages_but_goes_even_on_a_quiet_server(monkeypatch):
    hardening.harden()
    files = MediaFileManager(MemoryMediaFileStorage("/media"))
    name = made_on_a_click(files)
    for _ in range(5):
        files.remove_orphaned_files()
    assert files.read_file(name).content == b"brief"
    monkeypatch.setattr(hardening, "DOWNLOAD_SECONDS", -2)
    monkeypatch.setattr(runtime, "exists", lambda: True)
    monkeypatch.setattr(runtime, "get_instance", lambda: SimpleNamespace(media_file_mgr=files))
    hardening.remove_downloads_later().join()
    assert files.read_file(name) is None


def test_the_same_content_gets_a_new_address_each_time():
    hardening.harden()
    files = MediaFileManager(MemoryMediaFileStorage("/media"))
    assert made_on_a_click(files) != made_on_a_click(files)


@pytest.mark.parametrize(
    ("error", "shown"), [(refusal("", "A private cause."), "A private cause."), (KeyError("private"), "our side")]
)
def test_why_a_download_failed_reaches_the_page_and_not_the_log(error, shown, caplog):
    def fail():
        raise error

    making, files = Making(), MediaFileManager(MemoryMediaFileStorage("/media"))
    with pytest.raises(MediaFileStorageError) as failed:
        files.execute_deferred(files.add_deferred(downloads._watched(fail, making), "application/pdf", "here"))
    logged = "".join(traceback.format_exception(failed.value)) + caplog.text
    assert shown in making.failure and "private" not in logged
