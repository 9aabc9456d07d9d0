import asyncio
import re
from concurrent.futures import ThreadPoolExecutor

import pytest
from starlette.requests import Request
from streamlit.testing.v1 import AppTest

from tests.dashboard.test_pages import text_of
from vopbrief import limits
from vopbrief.dashboard.server import files
from vopbrief.errors import refusal


@pytest.fixture(autouse=True)
def no_files_left():
    yield
    files._kept.clear()


def offering(make):
    def page(make):
        from vopbrief.dashboard.server import downloads

        downloads.offer(downloads.Download("Download", make, "Māori.csv"))

    return AppTest.from_function(page, args=[make], default_timeout=120).run()


def click(app):
    """The token that the browser is sent to."""
    script = app.button[0].click().run().get("html")[0].proto.body
    return re.search(r"/download/(\w+)", script)[1]


def request(token):
    return files.ROUTE.endpoint(Request({"type": "http", "path_params": {"token": token}}))


def finished(work):
    # The browser tests leave an event loop running on the main thread.
    with ThreadPoolExecutor() as thread:
        return thread.submit(asyncio.run, work).result()


def test_a_file_is_made_only_on_a_click_and_gets_a_new_address_each_time():
    made = []
    app = offering(lambda: made.append(limits.ceiling("draws")) or "ā")
    assert not made
    first, second = click(app), click(app)
    app.run()
    assert made == [200_000, 200_000]
    assert first != second
    assert len(first) == 32
    reply = finished(request(first))
    assert reply.body == "ā".encode()
    assert reply.headers["Content-Disposition"] == "attachment; filename*=utf-8''M%C4%81ori.csv"
    assert reply.headers["Cache-Control"] == "no-store"
    assert finished(request("0" * 32)).status_code == 404


def test_a_request_waits_for_a_file_that_is_being_made():
    async def asked_early():
        with files.new_token() as token:
            asking = asyncio.create_task(request(token))
            await asyncio.sleep(0)
            files.keep(token, "brief.pdf", b"brief")
        return await asking

    assert finished(asked_early()).body == b"brief"


def test_old_files_make_way_and_one_larger_than_the_budget_is_refused():
    half = bytes(150 * 10**6)  # Zeros that are never touched take no memory.
    for token in "abc":
        files.keep(token, "results.zip", half)
    assert sorted(files._kept) == ["b", "c"]
    app = offering(lambda: bytes(301 * 10**6))
    click(app)
    assert "larger than the 300 MB" in text_of(app)


@pytest.mark.parametrize(
    ("error", "shown"), [(refusal("", "A private cause."), "A private cause."), (KeyError("private"), "our side")]
)
def test_why_a_download_failed_reaches_the_page_and_not_the_log(error, shown, caplog, capfd):
    def fail():
        raise error

    app = offering(fail)
    assert finished(request(click(app))).status_code == 404
    assert shown in text_of(app)
    assert "private" not in caplog.text + capfd.readouterr().err
    assert "failed" not in text_of(app.run())
