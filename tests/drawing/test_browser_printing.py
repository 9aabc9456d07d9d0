"""Without Pango, an installed browser prints the brief."""

import socket
import sys
import tempfile

import pytest

import vopbrief
from tests.helpers import bundled, pdf_pages
from vopbrief.brief.options import BriefOptions
from vopbrief.drawing import browser, pdf
from vopbrief.result_folder.contents import brief_file

pytestmark = pytest.mark.slow
needs_a_browser = pytest.mark.skipif(not browser.find(), reason="no Edge, Chrome or Chromium")


@pytest.fixture(autouse=True)
def temporary(tmp_path_factory, monkeypatch):
    monkeypatch.setattr(pdf, "loading_error", lambda: "no Pango")
    monkeypatch.setattr(tempfile, "tempdir", str(folder := tmp_path_factory.mktemp("t")))
    yield
    assert list(folder.iterdir()) == []


@needs_a_browser
def test_two_numbered_pages_with_the_caution_on_each(tmp_path):
    vopbrief.write_brief(vopbrief.analyse(bundled("housing_insulation")), tmp_path / "brief.pdf")
    pages = pdf_pages((tmp_path / "brief.pdf").read_bytes())
    assert [f"Page {number} of 2" in page for number, page in enumerate(pages, 1)] == [True, True]
    assert ["no basis for policy" in page for page in pages] == [True, True]


@needs_a_browser
def test_a_first_page_that_spills_is_known():
    html = '<p>One</p><div style="height: {}mm"></div><div id="end"></div><p>Two</p>'
    assert pdf.from_html(html.format(50), first_page_id="end")
    assert pdf.from_html(html.format(400), first_page_id="end") is None
    assert pdf.from_html(html.format(400), most_pages=1) is None


@needs_a_browser
def test_a_template_can_reach_no_address():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        listener.setblocking(False)
        with pytest.raises(vopbrief.InputError, match=r"could not be drawn.*127\.0\.0\.1"):
            pdf.from_html(f'<img src="http://127.0.0.1:{listener.getsockname()[1]}/a.png">')
        with pytest.raises(BlockingIOError):
            listener.accept()


@pytest.mark.skipif(sys.platform == "win32", reason="the stand-in is a shell script")
@pytest.mark.parametrize(
    ("script", "words"), [("sleep 60", "time allowed"), ("echo Not allowed >&2; exit 3", "3.*Not all")]
)
def test_a_browser_that_hangs_or_fails(script, words, tmp_path, monkeypatch):
    (program := tmp_path / "browser").write_text(f"#!/bin/sh\n{script}\n")
    program.chmod(0o755)
    monkeypatch.setenv("VOPBRIEF_CHROMIUM", str(program))
    monkeypatch.setattr(browser, "LONGEST_SECONDS", 1)
    with pytest.raises(vopbrief.InputError, match=words):
        pdf.from_html("<p>One</p>")
    assert list(brief_file([vopbrief.analyse(bundled("sumatriptan"))], BriefOptions())) == ["brief.html"]
