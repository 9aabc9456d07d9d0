"""Equity for evidence with no groups, and the weight for severe illness."""

import csv

import numpy as np
import pytest

import vopbrief
from tests.helpers import (
    REFERENCE,
    as_csv,
    build,
    findings_of,
    import_error,
    imported,
    normal,
    page_one,
    reference,
    totals,
)
from vopbrief.case.loading import case_content
from vopbrief.case.schema.populations import expected_qalys
from vopbrief.export import draws_file
from vopbrief.model.severity import nice_weight
from vopbrief.words.topics.caveats import caution, sources

SPREAD = {
    "groups": "england_fifths",
    "shares": [0.26, 0.23, 0.20, 0.17, 0.14],
    "uptake": [0.42, 0.51, 0.60, 0.69, 0.78],
    "relative_effect": [0.9, 0.95, 1, 1.05, 1.1],
}
SCREENING = {"population": {"eligible": 1e6}, "opportunity_cost_per_effect": 15_000, "currency": "GBP"}
DRAWS = as_csv(cost_Old=[0, 0, 0], cost_New=[1_400, 1_700, 1_400], effect_Old=[7, 8, 9], effect_New=[7.1, 8.14, 9.12])
SEVERE = {"age": 60, "female": 0.4, "qalys": 1.5}


def from_a_case(**keys):
    return vopbrief.simulate(totals([8, 8.12], [0, 1_500], **SCREENING | keys), 1)


def from_draws(**keys):
    return imported(DRAWS, **SCREENING | keys)


def from_our_own_draws(**keys):
    earlier = from_a_case(spread={"groups": "england_fifths", "relative_effect": [5, 4, 3, 2, 1]})
    return imported(draws_file.as_parquet(draws_file.draws_table(earlier)), "draws.parquet", **keys)


@pytest.mark.parametrize("source", [from_a_case, from_draws, from_our_own_draws])
def test_a_spread_reproduces_the_york_calculator(source):
    outcomes, expected = source(spread=SPREAD), reference("england_fifths")["expected"]
    equity = vopbrief.analyse(outcomes, vopbrief.Judgments(wtp=30_000)).equity()
    net = list(equity.strategies["New"].net_health_benefit.values())
    assert net == pytest.approx(expected["net_health_benefit_qalys"], abs=1e-3)
    weighted = equity.by_epsilon(each["epsilon"] for each in expected["atkinson"])["weighted_net_health_benefit"]
    assert weighted.tolist() == pytest.approx(
        [each["population_ede_change_qalys"] for each in expected["atkinson"]], abs=1e-3
    )
    assert "the spread over groups" in caution(outcomes.context)
    assert "University of York" in sources(outcomes)[0]


def test_a_spread_equals_the_same_groups_as_subgroups():
    written = vopbrief.load_case(REFERENCE / "screening_totals.yaml")
    spread = vopbrief.Case.model_validate(case_content(written) | {"subgroups": {}, "spread": SPREAD})
    one, other = (vopbrief.results(findings_of(case, 1)) for case in (written, spread))
    assert other["equity"]["Screening"]["net_health_benefit"] == pytest.approx(
        one["equity"]["Screening"]["net_health_benefit"]
    )
    assert [(each["kind"], each["at"]) for each in other["advice"]["levers"]] == [
        (each["kind"], each["at"] and pytest.approx(each["at"])) for each in one["advice"]["levers"]
    ]


def test_relative_effects_leave_the_average_as_reported():
    groups = {"Poor": {"population": 1e6, "baseline_health": 60}, "Rich": {"population": 3e6, "baseline_health": 70}}
    outcomes = from_a_case(spread={"groups": groups, "relative_effect": [3, 1]})
    assert outcomes.mean.effect == pytest.approx([8, 8.12])
    assert outcomes.effects[1, :, 0] - 8 == pytest.approx([0.24, 0.08])


@pytest.mark.parametrize(
    "row",
    list(csv.DictReader((REFERENCE / "shortfall_expected.csv").read_text().splitlines())),
    ids=lambda row: row["age"],
)
def test_shortfalls(row):
    severity, qalys = {"age": row["age"], "female": row["share_female"]}, float(row["qalys_with_condition"])
    case = totals([qalys, 9], [0, 1], severity=severity, discount={"effects": row["discount"]})
    draws = imported(DRAWS, severity=severity | {"qalys": qalys})
    expected = [
        float(row[key])
        for key in ("qalys_general_population", "absolute_shortfall", "proportional_shortfall", "nice_weight")
    ]
    for findings in (findings_of(case, 1), vopbrief.analyse(draws)):
        assert list(vopbrief.results(findings)["severity"].values()) == pytest.approx(expected, abs=1e-3)


@pytest.mark.parametrize(
    ("absolute", "proportional", "weight"),
    [
        (11.99, 0, 1),
        (12, 0, 1.2),
        (17.99, 0, 1.2),
        (18, 0, 1.7),
        (0, 0.849, 1),
        (0, 0.85, 1.2),
        (0, 0.949, 1.2),
        (0, 0.95, 1.7),
    ],
)
def test_both_sides_of_each_cut_off(absolute, proportional, weight):
    assert nice_weight(absolute, proportional) == weight


def severe(**keys):
    """£33,000 for a QALY, which passes a limit of £30,000 only with a weight of 1.2."""
    return totals(
        [1.5, "gain"],
        [0, 33_000],
        parameters={"gain": normal(2.5, 0.02)},
        severity=SEVERE,
        currency="GBP",
        judgments={"wtp": 30_000},
        **keys,
    )


def test_off_it_is_a_lever():
    findings = findings_of(severe())
    assert findings.advice.recommended == "Old"
    assert [each.becomes for each in findings.advice.levers if each.kind == "severity"] == ["New"]
    assert "If severe illness got extra weight, as NICE gives it, we would advise going ahead" in page_one(findings)


@pytest.mark.parametrize("keys", [{}, {"spread": {"groups": "england_fifths"}, "population": {"eligible": 100}}])
def test_on_every_choice_follows_it_and_no_health_is_inflated(keys):
    findings = findings_of(severe(**keys), severity=True, epsilon=0)
    results, gain = vopbrief.results(findings), findings.outcomes.mean.effect[1] - 1.5
    assert results["advice"]["recommended"] == results["perspectives"]["societal"]["choice"] == "New"
    assert np.diff([*results["perspectives"]["societal"]["net_benefit"].values()]) == pytest.approx(
        36_000 * gain - 33_000
    )
    switches = [
        results["switching_points"]["wtp"]["societal"][1]["low"],
        next(each.at for each in findings.advice.levers if each.kind == "wtp"),
    ]
    switches += [band.winners["societal"][1].low for band in findings.decision_map.bands[:1]] if not keys else []
    # With groups, the WTP also sets how much care is displaced, and that is never weighted.
    assert switches == pytest.approx([33_000 / 1.2 / gain] * len(switches))
    people = findings.people_affected or 1
    assert [row.health / people for row in findings.advice.ledger[:2]] == pytest.approx([gain, -1.1])
    assert results["sensitivity"]["societal"]["break_even"]["gain"]["value"] == pytest.approx(1.5 + 33 / 36)
    assert "only if we give extra weight to severe illness" in page_one(findings)
    assert "against a limit of £36,000" in page_one(findings)


def test_a_scenario_that_makes_the_illness_milder_loses_the_weight():
    keys = {"parameters": {"own": 1.5}, "scenarios": {"Milder": {"set": {"own": 9}}}, "judgments": {"wtp": 30_000}}
    findings = findings_of(totals(["own", "own + 1"], [0, 33_000], severity={"age": 60}, **keys), 1, severity=True)
    assert (findings.advice.recommended, findings.scenarios()["Milder"].choice["societal"]) == ("New", "Old")


def test_displaced_care_can_be_shared_by_population():
    equity = vopbrief.analyse(from_a_case(spread=SPREAD), vopbrief.Judgments(displaced_by_population=True)).equity()
    sizes = np.array(reference("england_fifths")["inputs"]["population"])
    assert list(equity.strategies["New"].opportunity_cost.values()) == pytest.approx(57_300 * sizes / sizes.sum())


def test_a_model_that_stops_early_is_warned_of():
    assert "overstate the severity" in vopbrief.simulate(build(severity={"age": 40}), 1).notices[0]
    assert not vopbrief.simulate(vopbrief.load_case("partitioned_survival"), 1).notices


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"spread": SPREAD | {"shares": [0.2, 0.2, 0.2, 0.2, 0.1]}}, "spread > shares: The shares sum to 0.9, not 1"),
        ({"spread": SPREAD | {"uptake": [0.5, 0.5]}}, "spread > uptake: There are 2 numbers for 5 groups"),
        ({"spread": {"groups": "england"}}, "Write england_fifths"),
        ({"spread": {"groups": {"A": {"population": 1e7}, "B": {}}}}, 'In "A", baseline_health'),
        ({"spread": SPREAD | {"relative_effect": [0] * 5}}, "0 for every group"),
        ({"severity": {"age": 104}}, "runs from age 0 to 100"),
        ({"severity": {"age": 60}, "effect_unit": "life-year"}, "measured in QALYs"),
        ({"judgments": {"severity": True}}, "needs the patients' age"),
    ],
)
@pytest.mark.parametrize(
    "source", [from_a_case, lambda **keys: vopbrief.load_draws(REFERENCE / "imports" / "units_row.csv", choices=keys)]
)
def test_mistakes_get_a_clear_error(source, keys, words):
    with pytest.raises(vopbrief.InputError, match=words):
        source(**keys)


def test_what_severity_and_a_spread_cannot_be_used_with():
    assert "severity > qalys" in import_error(as_csv(inc_cost=[1, 2], inc_qaly=[1, 3]), severity={"age": 60})
    with pytest.raises(vopbrief.InputError, match="this has subgroups"):
        from_a_case(spread=SPREAD, subgroups={"All": {}})
    with pytest.raises(vopbrief.InputError, match="age and sex"):
        vopbrief.analyse(from_a_case(), vopbrief.Judgments(severity=True))


def test_a_lever_finds_the_cut_off_at_which_the_weight_jumps():
    patients = {"age": 50, "discount": 0.03}
    case = totals(["own", "own + 0.5"], [0, 17_000], parameters={"own": 4.9}, severity=patients)
    findings = findings_of(case, 1, wtp=30_000, severity=True)
    lever = next(each for each in findings.advice.levers if each.name == "own")
    assert lever.at == pytest.approx(expected_qalys(50, 0.5, 0.03) - 12, abs=0.01)


def test_a_priority_that_cannot_be_applied_is_not_dropped_in_silence():
    case = totals([0, 1], [0, 100], spread={"groups": "england_fifths"}, judgments={"epsilon": 10.95})
    told = page_one(findings_of(case, 1))
    assert "could not be applied. The case does not say how many people are eligible." in told
