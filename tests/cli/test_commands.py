import json
import os
import subprocess
import sys

import docx
import pytest

from tests.helpers import REFERENCE, ROOT, command, needs_a_pdf, pdf_pages
from vopbrief.case.loading import BUNDLED, DEMONSTRATIONS
from vopbrief.cli import main, terminal
from vopbrief.result_folder import contents


@pytest.fixture
def cli(monkeypatch, capsys, tmp_path):
    """Run a command in this process, in an empty folder, and give its status and its two outputs."""
    monkeypatch.chdir(tmp_path)
    # tests/export checks the figures' files, which would take most of the time here.
    monkeypatch.setattr(contents, "_picture_files", lambda *_: {})

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["vopbrief", *map(str, arguments)])
        with pytest.raises(SystemExit) as ended:
            main()
        return ended.value.code, *capsys.readouterr()

    return run


def test_json_is_strict_has_the_contracts_keys_and_writes_nothing(tmp_path):
    done = command("run", "housing_insulation", "--json", "--wtp", 20_000, "--draws", 1, cwd=tmp_path)
    results = json.loads(done.stdout, parse_constant=pytest.fail)
    assert (done.returncode, list(tmp_path.iterdir())) == (0, [])
    assert (results["format"], results["strategies"]) == (1, ["No insulation", "Insulation"])
    assert results["base_case"]["cost"]["societal"]["Insulation"] == pytest.approx(95_106.18158)
    assert results["vop"]["health_system"]["societal"]["base_case"] == pytest.approx(42_505, abs=1)
    assert {"choice", "frontier", "probability_best", "evpi", "evppi"} <= results["perspectives"]["societal"].keys()
    assert {"net_health_benefit", "weighted_net_health_benefit", "weighted_nmb", "break_even_epsilon"} <= results[
        "equity"
    ]["Insulation"].keys()
    assert len(results["budget_impact"]["Insulation"]) == 5


def test_sections_that_a_case_cannot_support_are_null(cli):
    results = json.loads(cli("run", "--parameters", REFERENCE / "sick_sicker.yaml", "--json", "--draws", 60)[1])
    assert (results["equity"], results["budget_impact"]) == (None, None)
    assert len(results["perspectives"]["societal"]["evppi"]) == 16


def test_options_reach_the_run(cli):
    options = (
        "--wtp 5e4 --epsilon 10.95 --reference health_system --decision societal --draws 50 --seed 3 "
        "--discount-costs 3.5% --discount-effects 0 --productivity friction_cost --uncertainty parameters"
    )
    manifest = json.loads(cli("run", "hpv_vaccination", "--json", *options.split())[1])["manifest"]
    assert list(manifest["judgments"].values()) == [50_000, 10.95, "health_system", "societal"]
    assert list(manifest["settings"].values()) == [50, 3, 0.035, 0, "friction_cost", "parameters"]


@pytest.mark.slow
def test_init_check_run_and_verify(cli, tmp_path):
    assert cli("init", ".")[0] == cli("check", "case.yaml")[0] == 0
    assert cli("init", ".")[0] == 2
    status, out, _ = cli("run", "--draws", 100, "--output-dir", "out")
    assert status == 0
    assert "Falls prevention" in out
    assert cli("verify", "out")[0] == 0
    (tmp_path / "out" / "tables" / "mine.csv").write_text("my own")
    status, out, _ = cli("verify", "out")
    assert status == 0
    assert "not checked: tables/mine.csv." in out
    (tmp_path / "out" / "report.md").write_text("changed")
    assert cli("verify", "out")[::2] == (1, "report.md has changed since it was written.\n")


@pytest.mark.slow
def test_with_no_case_anywhere_run_takes_the_five_demonstrations(cli, tmp_path):
    assert cli("run", "--draws", 20)[0] == cli("verify", "results")[0] == 0
    assert {path.name for path in (tmp_path / "results").iterdir()} == {*DEMONSTRATIONS, "brief.pdf", "manifest.json"}


def test_imported_draws_are_kept_with_their_choices_and_verify(cli, tmp_path):
    (tmp_path / "psa.csv").write_text(
        "effect A;effect B;cost A;cost B;societal A;societal B\n1,5;2;10;20;100;70\n1,4;2;11;22;90;75\n"
    )
    assert cli("run", "psa.csv")[0] == cli("run", "psa.csv", "--societal", "total", "--seed", 2)[0] == 2
    assert cli("run", "psa.csv", "--societal", "total", "--currency", "EUR")[0] == 0
    (tmp_path / "psa.csv").unlink()
    assert cli("verify", "results")[0] == 0
    again = cli("run", "results/input/draws.csv", "--choices", "results/input/choices.yaml", "--json")[1]
    assert again == (tmp_path / "results" / "results.json").read_text(encoding="utf-8")


@pytest.mark.slow
@needs_a_pdf
def test_a_brief_says_who_set_each_judgment(cli, tmp_path):
    positions = ["--position", "Ministry|health_system|20000|0", "--position", "Treasury|societal|20000|0"]
    assert cli("brief", "housing_insulation", "-o", "b.pdf", "--wtp", 50_000, "--paper", "letter", *positions)[0] == 0
    first, second = pdf_pages((tmp_path / "b.pdf").read_bytes())
    assert "is valued at NZ$50,000." in first
    assert "The reader set some of these" in first
    assert "Worth of a healthy year NZ$50,000 The reader" in second
    assert "Society The author" in second
    assert "part on one judgment: whose costs count" in second


@pytest.mark.slow
def test_set_changes_a_parameter_and_the_brief_and_the_manifest_say_so(cli, tmp_path):
    case = REFERENCE / "papers" / "home_monitoring.yaml"
    status, _, said = cli("run", case, "--set", "price=500", "--set", "q = 30%", "--draws", 500, "--output-dir", "r")
    results = json.loads((tmp_path / "r" / "results.json").read_bytes())
    assert (status, results["manifest"]["settings"]["set"]) == (0, {"price": 500, "q": 0.3})
    assert results["base_case"]["cost"]["societal"]["Home monitoring"] == pytest.approx(500 + 0.28 * 9_800)
    assert "was changed from 1,650 to 500" in pdf_pages((tmp_path / "r" / "brief.pdf").read_bytes())[0]
    assert "next step was written for different advice" in said
    assert (tmp_path / "r" / "input" / "case.yaml").read_bytes() == case.read_bytes()
    assert cli("verify", "r")[0] == 0


@pytest.mark.parametrize("command_name", ["check", "run", "brief"])
@pytest.mark.parametrize(
    ("source", "change", "words"),
    [
        ("papers/school_flu.yaml", "prise=1", 'Did you mean "price"'),
        ("papers/school_flu.yaml", "price", "not NAME=VALUE"),
        ("papers/school_flu.yaml", "price=1,500", "not a finite number"),
        ("papers/school_flu.yaml", "kids=1", "is a formula"),
        ("papers/school_flu.yaml", "ve=1.5", "between 0 and 1"),
        ("advice/hernia.csv", "price=1", "--set: Imported draws"),
    ],
)
def test_a_bad_set_is_refused(cli, command_name, source, change, words):
    status, _, said = cli(command_name, REFERENCE / source, "--set", change)
    assert status == 2
    assert words in " ".join(said.split())


def test_check_says_what_would_improve_the_paper(cli):
    said = cli("check", REFERENCE / "papers" / "sugar_levy.yaml")[1]
    assert "problem: why this is being decided" in said
    assert "names:" not in said


def test_a_brief_in_word_names_its_author(cli, tmp_path):
    assert cli("brief", "sick_sicker", "-o", "b.docx", "--author", "Analysis unit", "--draws", 100)[0] == 0
    assert any("Analysis unit" in paragraph.text for paragraph in docx.Document(tmp_path / "b.docx").paragraphs)


def test_check_gives_the_line_of_a_fault_that_only_some_draws_have(cli, tmp_path):
    text = (
        (ROOT / "data" / "starters" / "markov.yaml")
        .read_text(encoding="utf-8")
        .replace("distribution: beta, se: 0.01", "distribution: normal, se: 0.1")
    )
    (tmp_path / "case.yaml").write_text(text, encoding="utf-8")
    status, _, message = cli("check", "case.yaml")
    assert status == 2
    assert f"line {text.splitlines().index('  Well:') + 1}, transitions > Well" in message
    assert "of 1,000 draws" in message


def test_a_precision_target_reports_its_outcome_and_a_long_run_its_progress(cli, monkeypatch):
    monkeypatch.setattr(terminal, "_QUIET_SECONDS", 0)
    message = cli("run", "hiv_therapy", "--json", "--precision", 1, "--max-draws", 3_000)[2]
    assert "Simulated 1,000 of 1,000 draws" in message
    assert "not reached: after 3,000 draws" in message
    assert "is stable" in message


def test_cases_lists_every_bundled_name(cli):
    assert [line.split()[0] for line in cli("cases")[1].splitlines()] == list(BUNDLED)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("run housing --json", "no such bundled case"),
        ("run missing.yaml --json", "no such file"),
        ("run . --json", "folder"),
        ("run sick_sicker --json --wtp -1", "0 or more"),
        ("run sick_sicker --json --epsilon nan", "not a finite number"),
        ("run sick_sicker --json --draws 0", "1 or more"),
        ("run sick_sicker --json --seed -1", "0 or more"),
        ("run sick_sicker --json --reference nhs", "no perspective"),
        ("run sick_sicker --json --uncertainty multipliers", "no multipliers"),
        ("run sick_sicker --json --discount-costs 3", "3% or 0.03"),
        ("run sick_sicker --json --currency GBP", "for tables of draws"),
        ("brief sick_sicker -o b.odt", ".pdf, .docx or .html"),
        ("brief sick_sicker --audience king", "minister"),
        ("brief sick_sicker --templates nowhere", "no such folder"),
        ("verify .", "no readable manifest"),
    ],
)
def test_bad_input_ends_with_status_2_and_a_message(cli, line, words):
    status, out, message = cli(*line.split())
    assert (status, out) == (2, "")
    assert words in message


def test_importing_the_package_loads_neither_streamlit_nor_weasyprint():
    code = "import sys, vopbrief; print({'streamlit', 'weasyprint'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout.strip() == "set()"


@pytest.mark.skipif(os.name == "nt", reason="Windows starts a child process instead")
def test_app_listens_on_loopback_and_passes_other_options_on(cli, monkeypatch):
    started = []
    monkeypatch.delenv("STREAMLIT_SERVER_ADDRESS", raising=False)
    monkeypatch.setattr(os, "execve", lambda _, line, environment: started.extend([line, environment]))
    cli("app", "--server.port", 9)
    assert (started[0][-2:], started[1]["STREAMLIT_SERVER_ADDRESS"]) == (["--server.port", "9"], "127.0.0.1")


def test_a_refused_file_gives_choices_to_edit_which_then_import_it(cli, tmp_path):
    file, saved = REFERENCE / "imports" / "stata_bs.csv", tmp_path / "choices.yaml"
    assert cli("check", file, "--save-choices", saved)[0] == 2
    text = saved.read_text(encoding="utf-8")
    for role in ("cost", "effect"):
        text = text.replace("{role: unknown}", f"{{role: {role}, strategy: New}}", 1)
    saved.write_text(text, encoding="utf-8")
    assert "--increments-only" in cli("check", file, "--choices", saved)[2]
    status, output, _ = cli("check", file, "--choices", saved, "--increments-only")
    assert status == 0
    assert "A2:B61" in output
    assert "5,777.58" in output
    assert "22,865" in output


def test_saving_choices_never_writes_over_another_kind_of_file(cli, tmp_path):
    (tmp_path / "psa.csv").write_bytes(data := (REFERENCE / "imports" / "dalys.csv").read_bytes())
    assert "left alone" in cli("check", "psa.csv", "--save-choices", "psa.csv")[2]
    assert (tmp_path / "psa.csv").read_bytes() == data


def test_a_brief_never_overwrites_its_own_input(cli, tmp_path):
    table, template = tmp_path / "draws.html", tmp_path / "minister.html"
    table.write_text("cost_A,cost_B,effect_A,effect_B\n1,5,1,2\n2,6,1,3\n")
    template.write_text("Ours")
    (tmp_path / "link.html").hardlink_to(table)
    for line in ("draws.html -o ./draws.html", "draws.html -o link.html", "hiv_therapy --templates . -o minister.html"):
        status, _, message = cli("brief", *line.split())
        assert status == 2
        assert "own inputs" in message
    assert (table.read_text()[:6], template.read_text()) == ("cost_A", "Ours")


def test_help_loads_none_of_the_heavy_libraries():
    code = "import sys, vopbrief.cli; print(*{'numpy', 'pandas', 'pydantic', 'streamlit'} & sys.modules.keys())"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == ""
