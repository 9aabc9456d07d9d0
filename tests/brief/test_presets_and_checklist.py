import json
import re

import pytest

import vopbrief
from tests.helpers import as_csv, bundled, command, imported, page_one, totals, wording_of
from vopbrief.brief.documents import brief_html
from vopbrief.brief.options import BriefOptions
from vopbrief.case.loading import case_text
from vopbrief.case.schema.populations import expected_qalys
from vopbrief.presets import preset_called
from vopbrief.words.style.wording import Wording
from vopbrief.words.tables.cheers import FOR_THE_AUTHOR, cheers_table


def results_of(*arguments):
    return json.loads(command("run", *arguments, "--draws", 20, "--json").stdout)


def test_nice_turns_severity_on_and_other_options_override_it(tmp_path):
    case = tmp_path / "case.yaml"
    case.write_text(case_text(totals([1.5, 2.5], [0, 28_000], currency="GBP", severity={"age": 60})))
    results = results_of(case, "--preset", "nice")
    assert {key: results["judgments"][key] for key in ("wtp", "epsilon", "severity", "displaced_by_population")} == {
        "wtp": 25_000,
        "epsilon": 0,
        "severity": True,
        "displaced_by_population": True,
    }
    assert results["advice"]["recommended"] == "New"
    assert results_of(case, "--preset", "nice", "--no-severity")["advice"]["recommended"] == "Old"


def test_the_dutch_friction_period():
    settings = results_of("housing_insulation", "--preset", "netherlands")["manifest"]["settings"]
    assert (settings["productivity"], settings["friction_days"], settings["discount_effects"]) == (
        "friction_cost",
        115,
        0.015,
    )
    lost_work = [
        bundled("housing_insulation", draws=1, productivity="friction_cost", friction_days=days).category_means[
            "productivity"
        ]
        for days in (None, 115)
    ]
    assert lost_work[1] == pytest.approx(lost_work[0] * 115 / 90)


def test_a_brief_under_pharmac_leads_with_its_measure_and_names_it(tmp_path):
    (tmp_path / "case.yaml").write_text(case_text(totals([1, 1.5], [0, 12_500])))
    command("brief", "case.yaml", "--preset", "pharmac", "-o", "brief.html", cwd=tmp_path)
    page = (tmp_path / "brief.html").read_text(encoding="utf-8")
    assert 'gains 40 healthy years for each <span class="amount">NZ$1 million' in page
    assert "Made under the Pharmac (New Zealand) preset." in page
    assert "co-payments" in page


@pytest.mark.slow
@pytest.mark.parametrize(
    ("outcomes", "covered"),
    [
        (lambda: bundled("housing_insulation", draws=200), 16),
        (lambda: imported(as_csv(cost_A=[1, 2], cost_B=[3, 5], effect_A=[1, 1], effect_B=[2, 3])), 7),
    ],
)
def test_the_checklist_claims_only_sections_that_the_report_has(outcomes, covered):
    findings = vopbrief.analyse(outcomes())
    page, rows = brief_html([findings], BriefOptions(audience="analyst")), cheers_table(Wording(findings)).rows
    sections = re.findall('<h2 class="section">(.*?)</h2>', page)
    claimed = [row[1] for row in rows if row[1] != FOR_THE_AUTHOR]
    assert (len(rows), len(claimed), sections[-1]) == (28, covered, "For reviewers")
    assert set(claimed) <= {"Page one", *sections}


def opening_under(key, case, **judgments):
    preset = preset_called(key)
    values = preset.applied(case, preset.thresholds[0])[0] | judgments
    say = wording_of(case, 1, **{key: value for key, value in values.items() if key in vopbrief.Judgments.model_fields})
    return page_one(say.findings, preset.credited(values, values))


@pytest.mark.parametrize(
    ("preset", "case", "words"),
    [
        (
            "netherlands",
            totals([0, 1], [0, 41_500], currency="EUR"),
            "also uses a limit of €50,000, and at that we would advise going ahead",
        ),
        (
            "nice",
            totals([0, 1], [0, 90_000], [0, -80_000], currency="GBP"),
            "NICE (England) decides on the health budget alone, and on that basis we would advise against it",
        ),
        ("nice", totals([0, 1], [0, 90_000], currency="GBP"), "severe illness was not tested"),
        ("nice", totals([0, 1], [0, 9_000], currency="GBP"), "a limit of £25,000 (NICE's threshold)"),
    ],
)
def test_page_one_says_where_the_presets_own_body_would_differ(preset, case, words):
    assert words in opening_under(preset, case)


def test_page_one_says_when_the_advice_hangs_on_a_cut_off_of_severity():
    def opening(share_kept):
        own = share_kept * expected_qalys(60, 0.5, 0.035)
        patients = {"age": 60, "female": 0.5, "discount": 0.035}
        return opening_under("nice", totals([own, own + 1], [0, 40_000], currency="GBP", severity=patients))

    assert "just across it we would advise going ahead" in opening(0.0501)
    assert "just across it we would advise against it" in opening(0.0499)
    assert "cut-off" not in opening(0.1)
