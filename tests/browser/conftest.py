import os
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser import driving


@pytest.fixture(scope="session")
def browser():
    if driving.CHROMIUM is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("needs Chromium on the PATH, or VOPBRIEF_CHROMIUM")
    expect.set_options(timeout=60_000)
    with sync_playwright() as playwright:
        yield driving.launch(playwright)


@pytest.fixture(scope="session")
def scratch(tmp_path_factory):
    """The server's working folder and its folder for temporary files."""
    return tmp_path_factory.mktemp("server")


@pytest.fixture(scope="session")
def address(browser, scratch):
    # The server would not start if it imported this in place of Python's own.
    (scratch / "random.py").write_text("raise SystemExit")
    with driving.server(
        [Path(sys.executable).with_name("vopbrief"), "app"], cwd=scratch, TMPDIR=str(scratch), VOPBRIEF_WORKERS="1"
    ) as (address, _):
        yield address


@pytest.fixture(scope="session")
def context(browser):
    """One for all, so that Streamlit's scripts are fetched and compiled once. Each tab is still a new visitor."""
    shared = browser.new_context(reduced_motion="reduce")
    shared.set_default_timeout(90_000)
    return shared


@pytest.fixture
def visitor(context):
    """Opens a link as a new visitor. Every test also shows that no page asked another host for anything."""
    requested, errors = [], []

    def open_link(link, width=1440):
        page = context.new_page()
        page.set_viewport_size({"width": width, "height": 900})
        page.on("request", lambda request: requested.append(request.url))
        page.on("pageerror", lambda error: errors.append(str(error)))
        page.on("dialog", lambda dialog: errors.append("a script opened a dialog"))
        page.goto(link)
        driving.settle(page)
        return page

    yield open_link
    for page in context.pages:
        page.close()
    assert not errors
    assert not [url for url in requested if not url.startswith(("http://127.0.0.1:", "data:", "blob:"))]
