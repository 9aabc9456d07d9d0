"""A real server on loopback and a real Chromium, for the browser tests, the benchmarks and the README's pictures."""

import os
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager, suppress

from playwright.sync_api import TimeoutError as BrowserTimeout

from vopbrief.drawing import browser

# The headless shell comes first, since it spends no time on a window round the page.
CHROMIUM = os.environ.get("VOPBRIEF_CHROMIUM") or shutil.which("chromium-headless-shell") or browser.find()


@contextmanager
def server(program=(sys.executable, "-m", "vopbrief", "app"), cwd=None, **environment):
    """Yields the address and the process of a new `vopbrief app`."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    line = [*program, "--server.port", str(port), "--server.headless", "true"]
    process = subprocess.Popen(line, cwd=cwd, env=os.environ | environment, stdout=subprocess.DEVNULL)
    address, direct = f"http://127.0.0.1:{port}", urllib.request.build_opener(urllib.request.ProxyHandler({}))
    if base := environment.get("STREAMLIT_SERVER_BASE_URL_PATH"):
        address += f"/{base}"
    try:
        for _ in range(600):
            with suppress(OSError), direct.open(f"{address}/_stcore/health", timeout=2):
                break
            assert process.poll() is None, "the server stopped"
            time.sleep(0.1)
        yield address, process
    finally:
        process.terminate()
        process.wait(30)


def launch(playwright):
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
    return playwright.chromium.launch(executable_path=CHROMIUM, args=[*quiet, "--disable-gpu"])


def settle(page):
    """Wait until the script has run and every chart is drawn."""
    page.wait_for_selector(".vb h1")
    for _ in range(2):
        page.wait_for_timeout(250)
        page.wait_for_selector("[data-testid=stApp][data-test-script-state=notRunning]")
    page.wait_for_function(
        "!document.querySelector('[data-testid=stSkeleton]') && "
        "[...document.querySelectorAll('[data-testid=stVegaLiteChart]')].every(chart => "
        "chart.querySelector('svg, canvas'))"
    )


def enter(page, label, value):
    field = page.get_by_label(label, exact=True).locator("visible=true").first
    field.fill(str(value))
    field.press("Enter")
    settle(page)


def pick(page, label, option):
    """A list that opens just as the page is redrawn closes again, so it may need a second click."""
    for _ in range(5):
        page.get_by_role("combobox", name=label).click()
        with suppress(BrowserTimeout):
            page.get_by_role("option", name=option).click(timeout=2_000)
            return settle(page)
    raise AssertionError(f"{label} does not offer {option}")


def go_to(page, title, section=None):
    if section:
        page.locator("[data-testid=stTopNavSection]:visible", has_text=section).first.click()
    page.locator("a:visible").get_by_text(title, exact=True).first.click()
    settle(page)


def unfold(page, title):
    page.locator("summary:visible", has_text=title).click()
    settle(page)


def download(page, label):
    with page.expect_download() as started:
        page.get_by_role("button", name=label).first.click()
    return started.value.path().read_bytes()


def download_brief(page, label="Download the PDF"):
    go_to(page, "Brief")
    page.get_by_text("I confirm these value judgments").click()
    settle(page)
    return download(page, label)
