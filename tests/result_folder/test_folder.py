import csv
import io
import json
import re
import shutil
import zipfile

import pyarrow.parquet as pq
import pytest
from python_calamine import CalamineWorkbook

import vopbrief
from tests.helpers import HOSTILE, findings_of, hostile_case, needs_a_pdf
from vopbrief.brief.options import BriefOptions
from vopbrief.evidence.sources import Evidence
from vopbrief.export.draws_file import fingerprint
from vopbrief.export.spreadsheets import file_stem
from vopbrief.result_folder import writing
from vopbrief.result_folder.contents import result_files, sha256, with_manifest
from vopbrief.result_folder.verify import verify
from vopbrief.result_folder.writing import write_folder

pytestmark = pytest.mark.slow

FIRST = with_manifest({"a.txt": b"1", "tables/old.csv": b"2"}, {})
SECOND = with_manifest({"a.txt": b"3", "figures/new.svg": b"4"}, {})


def contents(path):
    return {file.relative_to(path).as_posix(): file.read_bytes() for file in path.rglob("*") if file.is_file()}


@pytest.fixture(scope="module")
def files():
    return result_files(findings_of(hostile_case(), 100), Evidence.from_case(hostile_case()), BriefOptions())


@pytest.fixture
def written(files, tmp_path):
    write_folder(tmp_path, files)
    return tmp_path


def rewrite(path, name, data):
    """Change a file and cover it up in the manifest."""
    manifest = json.loads((path / "manifest.json").read_bytes())
    manifest["files"][name] = sha256(data)
    (path / name).write_bytes(data)
    (path / "manifest.json").write_text(json.dumps(manifest))


@needs_a_pdf
def test_the_manifest_describes_the_run_and_every_file(files):
    manifest = json.loads(files["manifest.json"])
    assert manifest["files"] == {path: sha256(data) for path, data in files.items() if path != "manifest.json"}
    assert {path.rpartition(".")[2] for path in files} == {
        "json",
        "csv",
        "xlsx",
        "svg",
        "png",
        "md",
        "pdf",
        "parquet",
        "arrow",
        "yaml",
    }
    assert (manifest["input_digest"], manifest["seed"], manifest["draws"]) == (hostile_case().digest, 1, 100)
    assert manifest["schema_fingerprint"] == fingerprint(pq.read_schema(io.BytesIO(files["draws.parquet"])))
    assert {"settings", "judgments", "version", "libraries", "source_revision"} <= manifest.keys()


def test_no_cell_report_or_file_name_acts_on_a_users_text(files):
    cells = [
        cell
        for path in files
        if path.endswith(".csv")
        for row in csv.reader(io.StringIO(files[path].decode("utf-8-sig")))
        for cell in row
    ]
    risky = [cell for cell in cells if cell[:1] in tuple("=+@") or cell.startswith("-<")]
    assert "'=1+1" in cells
    assert not risky
    with zipfile.ZipFile(io.BytesIO(files["results.xlsx"])) as archive:
        assert not any(
            b"<f>" in archive.read(name) or b"hyperlink" in archive.read(name) for name in archive.namelist()
        )
    assert (
        CalamineWorkbook.from_filelike(io.BytesIO(files["results.xlsx"])).get_sheet_by_name("options").to_python()[1][1]
        == "=1+1"
    )
    assert not re.search(r"(?<!\\)(<img|\]\(http)", files["report.md"].decode())
    assert file_stem(f"../Māori {HOSTILE}").startswith("maori-img-src-x")
    assert file_stem("../") == "case"


def test_verify_needs_only_the_folder(written, tmp_path_factory):
    assert verify(shutil.copytree(written, tmp_path_factory.mktemp("moved") / "copy")) == []


def test_verify_catches_a_changed_and_a_missing_file(written):
    (written / "tables" / "options.csv").write_text("changed")
    (written / "brief.pdf").unlink()
    assert verify(written) == ["brief.pdf is missing.", "tables/options.csv has changed since it was written."]


def test_verify_catches_a_changed_input_even_if_its_hash_was_updated(written, files):
    rewrite(written, "input/case.yaml", files["input/case.yaml"].replace(b"2500", b"2400"))
    assert "digest differs" in verify(written)[0]


def test_verify_catches_a_changed_number_even_if_its_hash_was_updated(written, files):
    results = json.loads(files["results.json"])
    results["perspectives"]["societal"]["evpi"] += 1
    rewrite(written, "results.json", json.dumps(results).encode())
    assert "societal > evpi" in verify(written)[0]


def test_a_new_run_replaces_our_files_and_leaves_the_rest(tmp_path):
    write_folder(tmp_path, FIRST)
    (tmp_path / "mine.txt").write_bytes(b"mine")
    write_folder(tmp_path, SECOND)
    assert contents(tmp_path) == SECOND | {"mine.txt": b"mine"}


@pytest.mark.parametrize("theirs", ["a.txt", "figures/new.svg", "figures", "manifest.json"])
def test_a_file_that_is_not_ours_is_never_overwritten(tmp_path, theirs):
    write_folder(tmp_path, FIRST)
    (tmp_path / theirs).parent.mkdir(exist_ok=True)
    (tmp_path / theirs).write_text("{}")
    before = contents(tmp_path)
    with pytest.raises(vopbrief.InputError, match="in the way"):
        write_folder(tmp_path, SECOND)
    assert contents(tmp_path) == before


def test_a_manifest_cannot_claim_a_file_outside_its_folder(tmp_path):
    (tmp_path / "precious").write_bytes(b"x")
    (tmp_path / "out").mkdir()
    (tmp_path / "out" / "manifest.json").write_bytes(with_manifest({"../precious": b"x"}, {})["manifest.json"])
    with pytest.raises(vopbrief.InputError):
        write_folder(tmp_path / "out", SECOND)
    assert (tmp_path / "precious").exists()


@pytest.mark.parametrize("killed", [False, True])
@pytest.mark.parametrize("step", range(6))
def test_an_interruption_at_any_step_leaves_the_earlier_results(tmp_path, monkeypatch, step, killed):
    write_folder(tmp_path, FIRST)
    move, moves = writing._move, iter(range(100))

    def failing(source, target):
        if next(moves) == step:
            if killed:
                monkeypatch.setattr(writing, "recover", lambda _: None)
            raise KeyboardInterrupt
        move(source, target)

    monkeypatch.setattr(writing, "_move", failing)
    with pytest.raises(KeyboardInterrupt):
        write_folder(tmp_path, SECOND)
    monkeypatch.undo()
    if killed:
        writing.recover(tmp_path)
    assert contents(tmp_path) == FIRST
