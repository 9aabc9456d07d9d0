import pytest

import vopbrief
from tests.helpers import build, findings_of, normal, page_one
from vopbrief.case.loading import case_content
from vopbrief.words.style.wording import Wording
from vopbrief.words.tables.counts import counts_table
from vopbrief.words.tables.scenarios import scenarios_table

WANING = "where(years < 1, ratio, 1)"


def fractures(**keys):
    """Over two years, 1 − 0.9² = 19% break a hip with Old, and 1 − 0.95² = 9.75% with New."""
    content = {
        "strategies": ["Old", "New"],
        "parameters": {"risk": 0.1, "ratio": 0.5},
        "states": ["Well", "Broken"],
        "time": {"cycles": 2, "counting": "end"},
        "discount": {"costs": 0.1, "effects": 0.1},
        "transitions": {"Well": {"Broken": {"Old": "risk", "New": "risk * ratio"}, "Well": "rest"}},
        "costs": {"health_system": {"once": {"Old": 0, "New": 2_000}}},
        "counts": {"Hip fractures": {"events": [{"to": "Broken", "value": 1}]}},
        "population": {"eligible": 40_000},
    }
    return build(**content | keys)


def test_counts_are_undiscounted_and_reach_page_one():
    findings = findings_of(fractures())
    assert vopbrief.results(findings)["counts"] == {"Hip fractures": pytest.approx({"Old": 0.19, "New": 0.0975})}
    assert "Over two years, it would mean about 3,700 fewer hip fractures" in page_one(findings)


def test_a_count_has_a_range_and_says_which_way_it_goes():
    counts = {"Years at home": {"states": {"Well": 1}}, "Cancers detected": {"once": {"Old": 0.02, "New": "0.02 - x"}}}
    parameters = {"risk": 0.1, "ratio": 0.5, "x": normal(0.01, 0.001)}
    findings = findings_of(fractures(counts=counts, parameters=parameters, population=None), 20_000)
    assert "For every 1,000 people" in page_one(findings)
    assert "about 140 more years at home and 10 fewer cancers detected" in page_one(findings)
    assert counts_table(Wording(findings)).rows[-1][-1] == "−10 (−12 to −8)"


@pytest.mark.parametrize(
    ("scenario", "edit"),
    [
        ({"set": {"ratio": WANING}}, {"parameters": {"risk": normal(0.1, 0.01), "ratio": "where(years < 1, 0.5, 1)"}}),
        ({"cycles": 7}, {"time": {"cycles": 7, "counting": "end"}}),
        (
            {"discount": {"effects": 0, "at": "cycle_start"}},
            {"discount": {"costs": 0.1, "effects": 0, "at": "cycle_start"}},
        ),
    ],
)
def test_a_scenario_equals_the_edited_case_on_the_same_draws(scenario, edit):
    case = fractures(parameters={"risk": normal(0.1, 0.01), "ratio": 0.5}, scenarios={"Other": scenario})
    edited = vopbrief.results(findings_of(vopbrief.Case.model_validate(case_content(case) | edit), 50))
    row = vopbrief.results(findings_of(case, 50))["scenarios"]["Other"]
    assert row["effect"] == pytest.approx(edited["mean"]["effect"], rel=1e-12)
    assert row["cost"]["societal"] == pytest.approx(edited["mean"]["cost"]["societal"], rel=1e-12)
    assert row["choice"] == edited["advice"]["choice"]


def test_a_scenario_that_changes_the_advice_is_a_lever():
    findings = findings_of(fractures(scenarios={"It wanes": {"set": {"ratio": WANING}}, "Longer": {"cycles": 9}}))
    assert findings.advice.recommended == "New"
    assert [(each.name, each.becomes, each.at) for each in findings.advice.levers if each.kind == "scenario"] == [
        ("It wanes", "Old", None)
    ]
    say = Wording(findings)
    assert "On another assumption (It wanes), we would advise against it." in page_one(findings)
    assert [row[1] for row in scenarios_table(say).rows] == ["New", "Old (changes)", "New"]


def test_subgroups_build_on_a_scenarios_value_and_its_waning_reaches_theirs():
    groups = {"All": {"set": {"risk": "2 * risk", "ratio": 0.25}}}
    scenarios = {"Riskier": {"set": {"risk": 0.2, "ratio": WANING}}, "Overruled": {"set": {"ratio": 1}}}
    findings = findings_of(fractures(subgroups=groups, scenarios=scenarios, discount={"costs": 0, "effects": 0}))
    assert findings.scenarios()["Riskier"].effect == pytest.approx({"Old": 0.6 + 0.36, "New": 0.9 + 0.9 * 0.6})
    assert ["Overruled" in notice for notice in findings.outcomes.notices] == [True]


def test_a_scenario_that_breaks_some_draws_is_an_error_that_names_it():
    case = fractures(
        parameters={"risk": normal(0.1, 0.01), "ratio": 0.5}, scenarios={"Dire": {"set": {"risk": "9.5 * risk"}}}
    )
    with pytest.raises(vopbrief.InputError, match=r"scenarios > Dire: Under this scenario.* of 100 draws"):
        findings_of(case, 100).scenarios()


def test_a_change_of_less_than_one_event_is_not_told():
    assert "fractures" not in page_one(findings_of(fractures(time={"cycles": 400})))
