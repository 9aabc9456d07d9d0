"""The docs' examples run, and give what the docs say."""

import re

import numpy as np
import pytest

import vopbrief
from tests.helpers import ROOT, bundled, from_text, imported, pdf_pages
from vopbrief import limits
from vopbrief.evidence.choices import read_choices
from vopbrief.export.template_workbook import template_workbook

DOCS = ROOT / "docs"


def example(page, language):
    return re.search(f"```{language}\n(.*?)```", (DOCS / page).read_text(encoding="utf-8"), re.DOTALL)[1]


def test_the_worked_example():
    point = vopbrief.simulate(from_text(example("case-file.md", "yaml")), 100).base_case
    assert np.diff([point.effect, *point.cost.values()]).ravel() == pytest.approx([0.057, 715, -710])


@pytest.mark.parametrize(
    ("index", "increments"), [*enumerate([(1.3, 20_000), (1.2, -8_250), (0.11, 60), (0.45, 400), (2, -1_000)])]
)
def test_each_structures_worked_example(index, increments):
    examples = re.findall("```yaml\n(.*?)```", (DOCS / "structures.md").read_text(encoding="utf-8"), re.DOTALL)
    point = vopbrief.simulate(
        from_text(f"format: 1\ntitle: Example\nstrategies: [Old, New]\n{examples[index]}"), 1
    ).base_case
    assert np.diff([point.effect, point.cost["health_system"]]).ravel() == pytest.approx(increments, rel=0.006)


def test_the_python_example(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec(example("commands.md", "python"))
    assert "Funder's brief" in pdf_pages((tmp_path / "brief.pdf").read_bytes())[0]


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
    assert listed == {name: limit[1:] for name, limit in limits.LIMITS.items()}
