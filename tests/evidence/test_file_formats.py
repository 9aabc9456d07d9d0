"""Other programs' files. In saved/, R wrote its own by make.R, and LibreOffice wrote the workbooks."""

import gzip
import io
import re
import zipfile
from pathlib import Path

import pandas as pd
import pytest

from tests.evidence.writers import binary_workbook, zipped
from tests.helpers import import_error, imported
from vopbrief import limits

SAVED = Path(__file__).parent / "saved"
NAMES, NUMBERED = ("Usual care", "Café"), ("Option 1", "Option 2")
ROWS = [[100, 1.1, 250, 1.5], [120, 1.2, 270, 1.4], [110, 1.3, 290, 1.9]]


def assert_same_draws(outcomes):
    assert outcomes.cost["societal"].tolist() == [[100, 120, 110], [250, 270, 290]]
    assert outcomes.effect.ravel() == pytest.approx([1.1, 1.2, 1.3, 1.5, 1.4, 1.9])


@pytest.mark.parametrize(
    ("name", "strategies", "inputs"),
    [
        ("matrices.rds", NUMBERED, ["p"]),
        ("bcea_smoking.rda", NAMES, []),
        ("bcea.rds", NAMES, []),
        ("dampack_example.rda", NAMES, ["p"]),
        ("dampack_cdiff.rds", NAMES, []),
        ("heemod.rds", NAMES, ["p"]),
        ("heemod_whole.rds", NAMES, ["p"]),
        ("long.rds", NAMES, []),
        ("workbook.xls", NAMES, []),
        ("workbook.ods", NAMES, []),
    ],
)
def test_each_format_gives_the_same_draws(name, strategies, inputs):
    outcomes = imported((SAVED / name).read_bytes())
    assert (outcomes.strategies, list(outcomes.parameters)) == (strategies, inputs)
    assert_same_draws(outcomes)


def test_hesim_is_asked_which_discount_rate():
    data = (SAVED / "hesim.rds").read_bytes()
    assert "rows_where: {dr_costs: '0.03'}" in import_error(data)
    assert_same_draws(imported(data, rows_where={"dr_costs": 0.03}))


@pytest.mark.parametrize("version", [114, 118])
def test_stata(version):
    file = io.BytesIO()
    pd.DataFrame(ROWS, columns=["cost_a", "qaly_a", "cost_b", "qaly_b"]).to_stata(file, version=version)
    assert_same_draws(imported(file.getvalue()))


def test_a_binary_workbook():
    headings = ["cost_A", "QALYs_A", "cost_B", "QALYs_B"]
    assert_same_draws(imported(binary_workbook([headings, *ROWS])))
    assert 'row 5, column A ("cost_A"): "#DIV/0!"' in import_error(binary_workbook([headings, *ROWS, [None] * 4]))


@pytest.mark.parametrize("name", ["workbook.xls", "workbook.ods"])
def test_a_row_of_errors_is_never_taken_for_an_empty_one(name):
    assert 'row 4, column A ("Usual care Cost"): "#DIV/0!"' in import_error((SAVED / name).read_bytes(), sheet="Failed")


@pytest.mark.parametrize("name", ["workbook.xls", "workbook.ods", "matrices.rds", "long.rds"])
def test_the_limits_apply_to_each_format(name, monkeypatch):
    monkeypatch.setenv("VOPBRIEF_MAX_CELLS", "10")
    assert "Too large" in import_error((SAVED / name).read_bytes())


def test_a_small_file_that_describes_a_vast_one_is_refused():
    with zipfile.ZipFile(SAVED / "workbook.ods") as archive:
        members = {name: archive.read(name) for name in ("mimetype", "content.xml")}
    repeated = b'<table:table-row table:number-rows-repeated="900000000">'
    members["content.xml"] = re.sub(rb"<table:table-row [^>]*>", repeated, members["content.xml"])
    with limits.dashboard_limits():
        for data in (zipped(members), (SAVED / "vast.rds").read_bytes(), gzip.compress(bytes(310_000_000), 1)):
            assert "Too large" in import_error(data)


@pytest.mark.parametrize(
    ("data", "kind"),
    [
        (b"%PDF-1.7", "a PDF"),
        (b"\x89PNG\r\n", "a picture"),
        (b"$FL2@(#) SPSS", "an SPSS file"),
        (zipped({"word/document.xml": ""}), "a Word document"),
        (zipped({"psa.csv": ""}), "a zip archive"),
        (gzip.compress(b"cost_A,effect_A"), "a compressed file"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "password-protected or damaged"),
    ],
    ids=range(7),
)
def test_any_other_binary_file_is_named_for_what_it_is(data, kind):
    assert kind in import_error(data)
