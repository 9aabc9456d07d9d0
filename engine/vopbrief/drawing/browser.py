"""Printing with an installed Edge, Chrome or Chromium, where WeasyPrint cannot load."""

import base64
import io
import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import time
import xml.etree.ElementTree as ET
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from vopbrief.errors import InputError, Problem

LONGEST_SECONDS = 90
# Earlier versions leave out the page's margins, where the caution and the page numbers are.
OLDEST_VERSION = 131
_COMMANDS = ("microsoft-edge", "google-chrome", "chromium-headless-shell", "chromium", "chromium-browser")
_ON_WINDOWS = ("Microsoft/Edge/Application/msedge.exe", "Google/Chrome/Application/chrome.exe")
_ON_A_MAC = ("Microsoft Edge", "Google Chrome", "Chromium")
_QUIET = (
    *("--headless", "--disable-gpu", "--no-first-run", "--no-default-browser-check", "--disable-extensions"),
    *("--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-breakpad"),
    *("--host-resolver-rules=MAP * ~NOTFOUND", "--no-proxy-server", "--use-mock-keychain", "--password-store=basic"),
    *("--no-pdf-header-footer", "--generate-pdf-document-outline", "--enable-logging=stderr"),
    "--font-render-hinting=none",
)
# It comes first, since an organisation's template may have none of its own.
_HEAD = (
    '<!DOCTYPE html><meta charset="utf-8"><meta http-equiv="Content-Security-Policy" '
    """content="default-src 'none'; img-src data:; font-src data:; style-src 'unsafe-inline'">"""
    "<style>html { print-color-adjust: exact; }</style>"
)
_SECONDS_TO_END = 5


class BrowserError(InputError):
    """The browser was found, but gave no usable PDF."""


class Printed(NamedTuple):
    """`anchors` has each id's page, from 0, and how far down it lies as a share of the height."""

    pdf: bytes
    pages: int
    anchors: dict[str, tuple[int, float]]
    refused: list[str]


def find() -> str | None:
    """VOPBRIEF_CHROMIUM names one that is elsewhere."""
    if chosen := os.environ.get("VOPBRIEF_CHROMIUM"):
        return shutil.which(chosen)
    roots = filter(None, map(os.environ.get, ("PROGRAMFILES(X86)", "PROGRAMFILES", "LOCALAPPDATA")))
    places = [Path(root, program) for root in roots for program in _ON_WINDOWS]
    for folder in (Path("/Applications"), Path(os.environ.get("HOME", "/"), "Applications")):
        places += [Path(folder, f"{name}.app", "Contents", "MacOS", name) for name in _ON_A_MAC]
    return next(filter(None, map(shutil.which, [*map(str, places), *_COMMANDS])), None)


def printed(program: str, html: str, fonts: dict[str, Path], ids: list[str]) -> Printed:
    for url, path in fonts.items():
        font = f'url("data:font/ttf;base64,{base64.b64encode(path.read_bytes()).decode()}")'
        html = re.sub(rf"""url\(["']?{re.escape(url)}["']?\)""", font, html)
    # The PDF records the place of whatever is linked to.
    links = "".join(f'<a href="#{each}"></a>' for each in ids)
    folder = Path(tempfile.mkdtemp(prefix="vopbrief-"))
    try:
        (folder / "brief.html").write_text(_HEAD + html + links, encoding="utf-8")
        pdf, log = _run(program, folder)
    except OSError as error:
        raise _failure(program, str(error)) from None
    finally:
        _remove(folder)
    if (version := re.search(rb"Skia/PDF m(\d+)", pdf)) and int(version[1]) < OLDEST_VERSION:
        raise _failure(program, f"it is version {int(version[1])}, and {OLDEST_VERSION} or later is needed")
    pages = re.findall(rb"(\d+) 0 obj\s*<<\s*/Type /Page\b.*?/MediaBox \[0 0 \S+ ([\d.]+)\]", pdf, re.DOTALL)
    numbers = [number for number, _ in pages]
    places = {each: re.search(rb"/%b \[(\d+) 0 R /XYZ \S+ (\S+)" % each.encode(), pdf) for each in ids}
    anchors = {
        each: (numbers.index(found[1]), 1 - float(found[2]) / float(pages[0][1]))
        for each, found in places.items()
        if found and found[1] in numbers
    }
    refused = re.findall(r"'([^']+)'[^'\n]* violates the following Content", log)
    return Printed(pdf, len(pages), anchors, [*refused, *_broken_pictures(html)])


def _broken_pictures(html: str) -> Iterator[str]:
    """A browser would leave a blank, and say nothing."""
    from PIL import Image

    for kind, encoded in re.findall(r'src="data:image/([\w+]+);base64,([^"]*)', html):
        try:
            picture = io.BytesIO(base64.b64decode(encoded))
            _ = ET.parse(picture) if kind == "svg+xml" else Image.open(picture).load()
        except (OSError, ValueError, SyntaxError):
            yield f"a picture is not a usable {kind.partition('+')[0].upper()} file."


def _run(program: str, folder: Path) -> tuple[bytes, str]:
    """Until the PDF is whole: on some systems the browser lingers, and on others its launcher leaves early."""
    output, log = folder / "brief.pdf", folder / "log"
    command = [program, *_QUIET, f"--user-data-dir={folder / 'profile'}", f"--print-to-pdf={output}"]
    if sys.platform == "linux" and os.geteuid() == 0:
        command.append("--no-sandbox")  # It will not start as root otherwise.
    homes = [
        "TMPDIR",
        "TEMP",
        "TMP",
        *(["HOME", "XDG_CONFIG_HOME", "XDG_CACHE_HOME"] if sys.platform == "linux" else []),
    ]
    with log.open("wb") as errors:
        process = subprocess.Popen(
            [*command, (folder / "brief.html").as_uri()],
            env=os.environ | dict.fromkeys(homes, str(folder)),
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=errors,
            start_new_session=True,
        )
    try:
        deadline = time.monotonic() + LONGEST_SECONDS
        while time.monotonic() < deadline:
            code = process.poll()
            with suppress(OSError):
                if (pdf := output.read_bytes()).rstrip().endswith(b"%%EOF"):
                    return pdf, log.read_text(errors="replace")
            if code:
                said = log.read_text(errors="replace").strip().rpartition("\n")[2][:300]
                raise _failure(program, f"it ended with exit code {code}{f', and said: {said}' if said else ''}")
            if code == 0:
                deadline = min(deadline, time.monotonic() + LONGEST_SECONDS / 4)
            time.sleep(0.03)
        raise _failure(program, "it gave no PDF in the time allowed")
    finally:
        _end(process)


def _end(process: subprocess.Popen[bytes]) -> None:
    """With the processes that it started."""
    if sys.platform == "win32":
        if process.poll() is None:
            subprocess.run(["taskkill", "/F", "/T", "/PID", str(process.pid)], capture_output=True, check=False)
    else:
        with suppress(OSError):
            os.killpg(process.pid, signal.SIGKILL)
    process.wait()


def _remove(folder: Path) -> None:
    """Windows keeps a file locked for a moment after its process ends."""
    deadline = time.monotonic() + _SECONDS_TO_END
    shutil.rmtree(folder, ignore_errors=True)
    while folder.exists() and time.monotonic() < deadline:
        time.sleep(0.1)
        shutil.rmtree(folder, ignore_errors=True)


def _failure(program: str, why: str) -> BrowserError:
    cause = f"Pango is missing, and {Path(program).name} could not print instead: {why}."
    fix = "Update the browser, name another in VOPBRIEF_CHROMIUM, or write the brief as .docx or .html."
    return BrowserError(Problem("PDF", cause, fix))
