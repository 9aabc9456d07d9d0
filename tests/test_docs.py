"""The docs' examples run, and give what the docs say."""

import re
import shlex
import shutil

import numpy as np
import pytest

import vopbrief
from tests.helpers import ROOT, bundled, from_text, imported, page_one, pdf_pages
from vopbrief import limits
from vopbrief.cli.commands import app
from vopbrief.evidence.choices import read_choices
from vopbrief.export.example_workbooks import template_workbook
from vopbrief.resources import EXAMPLE_WORKBOOK

DOCS = ROOT / "docs"


def example(page, language):
    return re.search(f"```{language}\n(.*?)```", (DOCS / page).read_text(encoding="utf-8"), re.DOTALL)[1]


def test_the_worked_example():
    point = vopbrief.simulate(from_text(example("case-file.md", "yaml")), 100).base_case
    assert np.diff([point.effect, *point.cost.values()]).ravel() == pytest.approx([0.057, 715, -710])


@pytest.mark.parametrize(
    ("index", "increments"),
    [*enumerate([(1.3, 20_000), (1.2, -8_250), (0.11, 60), (0.45, 400), (2, -1_000), (1.63, 6_000), (0.4, 10_000)])],
)
def test_each_structures_worked_example(index, increments):
    examples = re.findall("```yaml\n(.*?)```", (DOCS / "structures.md").read_text(encoding="utf-8"), re.DOTALL)
    point = vopbrief.simulate(
        from_text(f"format: 1\ntitle: Example\nstrategies: [Old, New]\n{examples[index]}"), 1
    ).base_case
    assert np.diff([point.effect, point.cost["health_system"]]).ravel() == pytest.approx(increments, rel=0.006)


@pytest.mark.slow
def test_the_python_example(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec(example("commands.md", "python"))
    assert "Funder's brief" in pdf_pages((tmp_path / "brief.pdf").read_bytes())[0]


@pytest.mark.slow
def test_the_template_example(tmp_path):
    (tmp_path / "base.html").write_text(example("briefs.md", "jinja"))
    vopbrief.write_brief(vopbrief.analyse(bundled("hiv_therapy")), tmp_path / "b.pdf", templates=tmp_path)
    assert "For official use." in pdf_pages((tmp_path / "b.pdf").read_bytes())[1]


def test_the_import_choices_and_the_template_workbook():
    assert read_choices(example("importing.md", "yaml").encode(), "choices.yaml").costs == {"societal": "total"}
    assert imported((DOCS / "template.xlsx").read_bytes()).digest == imported(template_workbook()).digest


def test_the_table_of_limits_is_current():
    rows = re.findall(
        r"^\| `(\w+)` \|.*\| (\S+) \| (\S+) \|$", (DOCS / "hosting.md").read_text(encoding="utf-8"), re.MULTILINE
    )
    listed = {name.lower(): tuple(float(each.replace(",", "")) for each in ceilings) for name, *ceilings in rows}
    assert listed
    assert listed == {name: limits.LIMITS[name][1:] for name in listed}


@pytest.mark.slow
def test_the_tutorial(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    shutil.copy(DOCS / "template.xlsx", tmp_path)
    text = (DOCS / "tutorial.md").read_text(encoding="utf-8")
    for line in re.findall("^vopbrief (?:check|brief) .*", text, re.MULTILINE):
        app(shlex.split(line)[1:], standalone_mode=False)
        if "--save-choices" in line:
            with (tmp_path / "choices.yaml").open("a") as choices:
                choices.write(example("tutorial.md", "yaml"))
    assert re.search("here £([\\d,]+) a QALY", text)[1] in capsys.readouterr().out
    assert re.search("^> (.*)", text, re.MULTILINE)[1] in pdf_pages((tmp_path / "brief.pdf").read_bytes())[0]


def test_every_link_between_the_docs_leads_somewhere():
    for page in (ROOT / "README.md", *DOCS.glob("*.md")):
        for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
            target = page.parent / path if path else page
            assert target.exists(), (page.name, path)
            if anchor:
                headings = re.findall("^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
                assert anchor in [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings]


def test_the_workbook_example():
    choices = read_choices(example("excel.md", "yaml").encode(), "choices.yaml").given()
    assert vopbrief.load_workbook(EXAMPLE_WORKBOOK, choices).parameters["work"].value == 5_000
    findings = vopbrief.analyse(
        vopbrief.simulate(vopbrief.load_workbook(EXAMPLE_WORKBOOK)), vopbrief.Judgments(wtp=30_000)
    )
    assert re.search('"(.*)"', example("excel.md", "sh"))[1] in str(page_one(findings))
