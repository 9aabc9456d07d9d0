"""A host's own folder of cases."""

import io
import zipfile

import pytest

import vopbrief
from tests.dashboard.test_pages import confirmed, downloads_of, opened, text_of
from tests.helpers import REFERENCE, command, fill_a_hosts_folder
from vopbrief import resources
from vopbrief.case.checks.validation import validate
from vopbrief.dashboard.state import library
from vopbrief.evidence import case_folder
from vopbrief.evidence.choices import Choices
from vopbrief.evidence.sources import Evidence, File

pytestmark = pytest.mark.slow
GOOD = ["clinic", "drug", "trial"]


@pytest.fixture
def folder(tmp_path, monkeypatch):
    fill_a_hosts_folder(cases := tmp_path / "cases")
    monkeypatch.setenv("VOPBRIEF_CASES", str(cases))
    return cases


def hosted(*needed):
    return {name: each for name, each in library.cases([*GOOD, "broken", *needed]).items() if each.is_hosted}


def test_a_broken_file_is_reported_and_stops_no_other(folder, caplog):
    assert list(library.cases([*GOOD, "broken"]))[:4] == [*GOOD, "hpv_vaccination"]
    assert "broken.yaml" in caplog.text
    checked = command("check", str(folder))
    assert (checked.returncode != 0, "broken.yaml" in checked.stderr) == (True, True)
    assert "3 of 4 can be shown" in checked.stdout


def test_files_that_are_added_changed_or_removed_need_no_restart(folder):
    assert hosted()["trial"].context.title == "Our trial"
    (folder / "trial.choices.yaml").write_text("currency: GBP")
    (folder / "later.yaml").write_bytes((folder / "clinic.yaml").read_bytes())
    (folder / "clinic.yaml").unlink()
    assert {name: each.context.title for name, each in hosted("later").items() if name != "drug"} == {
        "later": "Our clinic",
        "trial": "Trial",
    }


def test_a_link_reaches_nothing_outside_the_folder(folder, caplog):
    (outside := folder.parent / "secret.yaml").write_text((folder / "clinic.yaml").read_text().replace("Our", "Secret"))
    (folder / "shortcut.yaml").symlink_to(outside)
    assert list(hosted("shortcut")) == GOOD
    assert "outside the folder" in caplog.text
    assert "cannot be shown just now" in text_of(opened(case="shortcut"))
    for name in ("../secret", str(outside)):
        text = text_of(opened(case=name))
        assert ("was not used" in text, "Secret" in text) == (True, False)


def test_a_reader_stays_with_their_case_whatever_its_title_or_its_changes(folder):
    clinic = (folder / "clinic.yaml").read_text(encoding="utf-8")

    def after(text):
        (folder / "clinic.yaml").write_text(text, encoding="utf-8")
        return text_of(app.run())

    app = opened(case="clinic")
    assert "has changed this case" in after(clinic.replace("Our clinic", "Housing insulation"))
    assert len(set(app.selectbox("case").options)) == len(app.selectbox("case").options)
    assert after("strategies: [").endswith("cannot be shown just now. Try again later, or tell its host.")
    assert "Our clinic" in after(clinic)
    assert app.query_params["case"] in ("clinic", ["clinic"])


def test_the_demonstrations_can_be_hidden(folder, monkeypatch):
    monkeypatch.setenv("VOPBRIEF_HIDE_DEMONSTRATIONS", "1")
    assert list(library.cases([*GOOD, "broken"])) == GOOD
    assert "Our clinic" in text_of(opened(case="housing_insulation"))


def test_sources_are_withheld_even_after_a_visitor_adds_to_them(folder, monkeypatch):
    def sources(app):
        return [each for each in downloads_of(app) if "zip" in each or "your" in each]

    assert sources(confirmed(opened("brief", case="trial"))) == []
    app = opened("budget", case="trial")
    next(each for each in app.number_input if each.label == "Number of people eligible").set_value(500)
    next(each for each in app.button if each.label == "Use this number").click().run()
    assert app.session_state["case"] == "own"
    assert sources(confirmed(app.switch_page(f"{resources.PAGES}/brief.py").run())) == []
    assert sources(app.switch_page(f"{resources.PAGES}/evidence.py").run()) == []
    assert "Our clinic" not in app.selectbox("to_edit").options
    monkeypatch.setenv("VOPBRIEF_SHARE_SOURCES", "1")
    assert "Download all results (zip)" in sources(confirmed(opened("brief", case="trial")))


def test_hosted_cases_can_be_compared_and_share_a_budget(folder):
    assert "Our trial" in opened("brief", case="clinic", compare="trial,drug").get("iframe")[0].proto.srcdoc
    (folder / "trial.choices.yaml").write_text("{title: Our trial, currency: NZD, population: {eligible: 900}}")
    hosted()
    assert opened("portfolio").multiselect("programmes").value == ["clinic", "trial"]


def test_a_portfolios_severity_does_not_depend_on_the_case_last_read(folder):
    # A gain of 0.4 is worth 8,000, or 13,600 with the highest weight.
    (folder / "severe.yaml").write_text(
        "{format: 1, title: Severe, currency: GBP, strategies: [Old, New], population: {eligible: 10},"
        " severity: {age: 30, qalys: 0.5}, effects: {once: {Old: 0, New: 0.4}},"
        " costs: {health_system: {once: {Old: 0, New: 10000}}}}"
    )
    app = opened("portfolio", case="clinic", cases="severe", budget=1e6)
    assert "fund none" in text_of(app)
    assert "fund “Severe”." in text_of(app.sidebar.toggle[0].set_value(True).run())


@pytest.mark.parametrize(
    "paths",
    [
        {"draws": REFERENCE / "imports" / "summary_beside.xlsx"},
        {"draws": resources.EXAMPLE_WORKBOOK},
        {"case": resources.CASES / "sumatriptan.yaml"},
        {
            "costs": REFERENCE / "imports" / "savi_cost_named.csv",
            "effects": REFERENCE / "imports" / "savi_utility_other_order.csv",
        },
    ],
)
def test_the_analysts_zip_unpacks_into_the_same_case(paths, tmp_path):
    choices = Choices() if "case" in paths else validate(Choices, {"title": "Ours"})
    given = Evidence({role: File(path.name, path.read_bytes()) for role, path in paths.items()}, choices)
    zipfile.ZipFile(io.BytesIO(case_folder.as_zip(given.choosing(given.settled_choices), "ours"))).extractall(tmp_path)
    (entry,) = case_folder.entries(tmp_path).values()
    assert (entry.name, entry.evidence().open([]).digest) == ("ours", given.open([]).digest)


@pytest.mark.parametrize(
    ("names", "words"),
    [
        (["a.csv", "a.xlsx"], "one name"),
        (["a.choices.yaml"], "missing"),
        (["own.csv"], "Rename"),
    ],
)
def test_files_that_do_not_make_one_case(names, words, tmp_path):
    for name in (*names, "notes.txt", ".hidden.csv", "~$a.xlsx", "case.schema.json"):
        (tmp_path / name).touch()
    (entry,) = case_folder.entries(tmp_path).values()
    with pytest.raises(vopbrief.InputError, match=words):
        entry.evidence()
