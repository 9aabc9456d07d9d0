import io
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import time

import numpy as np
import pytest
import vl_convert
from PIL import Image

import vopbrief
from tests.helpers import bundled, needs_pango, pdf_pages
from vopbrief.charts.catalogue import FIGURES
from vopbrief.charts.pieces.theme import FONT
from vopbrief.drawing import pdf, pool, vega
from vopbrief.drawing.flattening import flattened
from vopbrief.words.style.wording import Wording

pytestmark = pytest.mark.slow


@pytest.fixture
def one_worker():
    started = pool.Pool(1)
    yield started
    started.close()


def test_a_worker_that_dies_or_hangs_fails_only_its_own_task(one_worker, monkeypatch):
    first = one_worker.run(os.getpid)
    assert first == one_worker.run(os.getpid) != os.getpid()
    with pytest.raises(vopbrief.InputError, match="stopped unfinished: it ended with exit code 7"):
        one_worker.run(os._exit, 7)
    assert pdf_pages(one_worker.run(pdf.from_html, "<html lang='en'><title>A</title><p>Still here")) == ["Still here"]
    monkeypatch.setattr(pool, "LONGEST_SECONDS", 0.1)
    with pytest.raises(vopbrief.InputError, match="took more than"):
        one_worker.run(time.sleep, 600)


def test_errors_come_back_and_a_worker_is_replaced_after_its_share_of_tasks(one_worker, monkeypatch):
    monkeypatch.setattr(pool, "TASKS_EACH", 4)
    first = one_worker.run(os.getpid)
    with pytest.raises(vopbrief.InputError, match="could not be drawn"):
        one_worker.run(pdf.from_html, "<img src='file:///nowhere.png'>")
    with pytest.raises(RuntimeError, match="ValueError"):
        one_worker.run(int, "x")
    assert one_worker.run(os.getpid) == first != one_worker.run(os.getpid)


def at_every_start(code, folder, monkeypatch):
    (folder / "sitecustomize.py").write_text(code)
    monkeypatch.setenv("PYTHONPATH", str(folder), prepend=os.pathsep)
    monkeypatch.setenv("VOPBRIEF_WORKERS", "1")


def test_nothing_printed_before_or_after_the_start_reaches_the_replies_or_the_log(tmp_path, monkeypatch, capfd):
    at_every_start("import os; print('Hello', flush=True); os.write(2, b'Hello' * 10**5)", tmp_path, monkeypatch)
    with pool.workers(1):
        assert pool.draw(os.getpid) != os.getpid()
        for stream in (1, 2):
            assert pool.draw(os.write, stream, b"\xffprivate" * 10**5) == 8 * 10**5
    assert capfd.readouterr() == ("", "")


def test_a_worker_that_cannot_start_says_why_without_a_traceback(tmp_path, monkeypatch):
    at_every_start("import sys; sys.modules['vl_convert'] = None", tmp_path, monkeypatch)
    with pool.workers(1), pytest.raises(vopbrief.InputError) as failed:
        pool.draw(os.getpid)
    assert str(failed.value).splitlines() == [
        "The drawing process could not start: it ended with exit code 1.",
        "It said: ModuleNotFoundError: import of vl_convert halted; None in sys.modules",
        "Check vopbrief's installation, and anything that Python runs as it starts.",
    ]


def test_a_python_that_cannot_be_run_is_named(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "gone"))
    with pytest.raises(vopbrief.InputError, match=r"could not start.*VOPBRIEF_WORKERS=0"):
        pool.Pool(1)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the limit")
def test_a_limit_on_address_space_is_given_as_the_cause(tmp_path):
    limited = ["sh", "-c", 'ulimit -c 0; ulimit -v 8000000; exec "$@"', "sh", sys.executable, "-m", "vopbrief"]
    done = subprocess.run(
        [*limited, "brief", "housing_insulation", "--draws", "50", "-o", tmp_path / "brief.pdf"],
        env=os.environ | {"VOPBRIEF_WORKERS": "1"},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 2
    for words in ("could not start: it was ended by signal", "Fatal process out of memory", "8.2 GB", "ulimit -v"):
        assert words in done.stderr
    assert "shorter brief" not in done.stderr


def test_a_death_quotes_what_its_own_task_said_and_nothing_from_the_one_before(one_worker):
    one_worker.run(exec, "import sys; sys.stderr.write('Another visitor')")
    with pytest.raises(vopbrief.InputError, match=r"exit code 3\.\nIt said: Mine\nTry again") as failed:
        one_worker.run(exec, "import os; os.write(2, b'Mine'); os._exit(3)")
    assert "Another" not in str(failed.value)


@pytest.mark.skipif(sys.platform == "win32", reason="there is no SIGKILL")
def test_memory_is_blamed_when_the_system_kills_a_worker_or_refuses_it_more(one_worker):
    with pytest.raises(vopbrief.InputError, match=r"signal 9 \(Killed.*\nMemory has probably run out"):
        one_worker.run(signal.raise_signal, signal.SIGKILL)
    with pytest.raises(vopbrief.InputError, match="It said: MemoryError\nMemory has probably run out"):
        one_worker.run(bytearray, 2**60)


def test_a_bad_number_of_workers_is_refused(monkeypatch):
    monkeypatch.setenv("VOPBRIEF_WORKERS", "many")
    with pytest.raises(vopbrief.InputError, match="VOPBRIEF_WORKERS"):
        pool.start(2)


def with_font(source):
    return (
        f"<html lang='en'><title>A</title><style>@font-face {{font-family: Own; src: url({source})}}</style><p "
        "style='font-family: Own'>Text"
    )


def test_a_pdf_survives_a_cleaned_temporary_folder(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    page = with_font(f"{pdf.ASSET_SCHEME}VopbriefSans-Regular.ttf")
    pdf.from_html(page)
    for folder in tmp_path.iterdir():
        shutil.rmtree(folder)
    assert pdf_pages(pdf.from_html(page)) == ["Text"]


@needs_pango
def test_an_unusable_font_is_an_error():
    with pytest.raises(vopbrief.InputError, match="Font-face"):
        pdf.from_html(with_font("data:font/ttf;base64,AAAA"))


@pytest.mark.parametrize("anchor", ["start", "middle", "end"])
def test_outlines_put_ink_where_the_converter_itself_would(anchor):
    svg = (
        '<svg xmlns="http://www.w3.org/2000/svg" width="300" height="300"><text transform="translate(150,150) '
        f'rotate(-90)" text-anchor="{anchor}" font-family="{FONT}" font-size="20px" font-weight="bold">'
        '<tspan>Māori &amp; 100</tspan><tspan x="0" dy="24">min</tspan></text></svg>'
    )
    ours = vega.to_png(svg)
    boxes = [Image.open(io.BytesIO(png)).getbbox() for png in (ours, vl_convert.svg_to_png(svg, scale=1.5))]
    assert "<text" not in vega.with_outlines(svg)
    assert np.abs(np.subtract(*boxes)).max() <= 2


@pytest.mark.slow
@pytest.mark.parametrize("key", ["planes", "decision_map", "acceptability", "tornado", "model_states"])
def test_a_flattened_chart_looks_the_same(key):
    figure = FIGURES[key](Wording(vopbrief.analyse(bundled("housing_insulation"))))
    svg = figure.panels[0].canvas.svg(390)
    before, after = (np.asarray(Image.open(io.BytesIO(vega.to_png(each))), int) for each in (svg, flattened(svg)))
    assert np.mean(np.abs(before - after) > 40) < 1e-3
    assert flattened(svg).count("<") < svg.count("<")
