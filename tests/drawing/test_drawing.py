import io
import os
import shutil
import tempfile
import time

import numpy as np
import pytest
import vl_convert
from PIL import Image

import vopbrief
from tests.helpers import pdf_pages
from vopbrief.charts.pieces.theme import FONT
from vopbrief.drawing import pdf, pool, vega


@pytest.fixture
def one_worker():
    started = pool.Pool(1)
    yield started
    started.close()


def test_a_worker_that_dies_or_hangs_fails_only_its_own_task(one_worker, monkeypatch):
    first = one_worker.run(os.getpid)
    assert first == one_worker.run(os.getpid) != os.getpid()
    with pytest.raises(vopbrief.InputError, match="stopped unfinished"):
        one_worker.run(os._exit, 1)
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
    assert "<text" not in vega.with_outlines(svg) and np.abs(np.subtract(*boxes)).max() <= 2
