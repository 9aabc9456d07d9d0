"""The advice. The eight cases' expected values are in tests/reference/advice/README.md."""

import json

import numpy as np
import pytest

import vopbrief
from tests.helpers import ADVICE_CASES, advice_case, bundled, findings_of, normal, problems_in, totals
from vopbrief import Judgments


def lever(name, kind, of=None):
    return next(each for each in advice_case(name).advice.levers if each.kind == kind and of in (None, each.name))


def ledger(findings):
    return {entry.who: entry for entry in findings.advice.ledger}


def test_the_cancer_drug_is_rejected_at_its_price():
    findings, price = advice_case("cancer_drug"), lever("cancer_drug", "price")
    assert (findings.advice.recommended, findings.advice.confidence) == ("Chemotherapy", "clear")
    assert findings.advice.levers[0] == price
    assert (price.now, price.becomes) == (6_200, "New drug")
    assert price.at == pytest.approx(1_130, abs=10)
    assert findings.advice.prices_for("health_system")[0].at == pytest.approx(1_170, abs=10)


def test_early_discharge_moves_its_cost_to_carers():
    findings = advice_case("early_discharge")
    assert findings.advice.choice == {"health_system": "Early discharge", "societal": "Hospital rehabilitation"}
    each = {who: entry.money / findings.people_affected for who, entry in ledger(findings).items()}
    assert each["The health budget"] == pytest.approx(4_380, abs=10)
    assert each["Unpaid carers"] + each["Households"] == pytest.approx(-10_300, abs=50)


def test_five_options_are_a_close_call():
    advice = advice_case("five_options").advice
    assert (advice.recommended, advice.confidence, round(advice.probability, 2)) == ("Group programme", "close", 0.59)
    surgery, rate = lever("five_options", "input", "c_surg"), lever("five_options", "discount_rate")
    assert (round(1 - surgery.at / surgery.now, 2), surgery.becomes, surgery.plausible) == (0.04, "Surgery", True)
    assert rate.at == pytest.approx(0.027, abs=0.0015)
    assert (rate.becomes, rate.plausible) == ("Surgery", True)


def test_hernia_repair_is_a_toss_up_whose_draws_still_have_levers():
    findings = advice_case("hernia")
    assert findings.advice.confidence == "toss_up"
    assert findings.advice.worth_of_certainty * 25_000 == pytest.approx(15e6, rel=0.05)
    assert {each.kind for each in findings.advice.levers} == {"wtp", "cost"}


def test_outreach_is_funded_only_for_the_priority_on_the_worst_off():
    findings = advice_case("outreach")
    assert (findings.advice.recommended, findings.reference.choice) == ("Outreach", "Usual care")
    assert (round(findings.advice.probability, 2), findings.advice.confidence) == (0.79, "likely")
    assert lever("outreach", "priority").at == pytest.approx(5.7, abs=0.05)
    # The reference counts households' savings as health; the ledger keeps the two apart.
    net = [entry.health + entry.money / 20_000 for entry in findings.advice.ledger if entry.kind == "group"]
    assert (net[0], sum(net[1:]), sum(net)) == pytest.approx((5_440, -10_710, -5_270), abs=10)


def test_population_screening_in_totals():
    rows = ledger(advice_case("population_screening"))
    assert rows["Those who receive it"].health == pytest.approx(54_000, rel=0.01)
    assert rows["The health budget"].money == pytest.approx(-255e6, rel=0.01)
    assert not any(each.plausible for each in advice_case("population_screening").advice.levers)


def test_friction_cost_reverses_the_advice():
    found = lever("return_to_work", "productivity_method")
    assert (found.name, found.now, found.at, found.becomes) == ("friction_cost", "human_capital", None, "Usual care")
    housing = vopbrief.analyse(bundled("housing_insulation")).advice
    assert [each.becomes for each in housing.levers if each.kind == "productivity_method"] == ["No insulation"]


def test_home_visits_are_good_value_for_the_frail():
    advice, group = advice_case("falls").advice, lever("falls", "subgroup")
    assert (advice.recommended, group.name, group.becomes) == ("Usual care", "Frail or over 85", "Home visits")
    assert (group.people, group.budget, group.net_gain) == pytest.approx((22_500, 2.4e6, 5_449), rel=0.03)
    assert list(advice.by_group().values()) == pytest.approx([-2_750, -824, 5_449], abs=160)


@pytest.mark.parametrize("name", ADVICE_CASES)
def test_results_json_holds_the_advice(name):
    findings = advice_case(name)
    advice = json.loads(json.dumps(vopbrief.results(findings)["advice"], allow_nan=False))
    assert advice["recommended"] == advice["choice"]["societal"] == findings.advice.recommended
    assert all(each.keys() >= {"kind", "name", "now", "at", "becomes", "plausible"} for each in advice["levers"])
    plausible = [each["plausible"] for each in advice["levers"]]
    assert plausible == sorted(plausible, reverse=True)
    assert advice["ledger"][0].keys() >= {"who", "health", "money"}


@pytest.mark.parametrize(
    ("cost", "confidence"), [(10_000, "clear"), (16_000, "likely"), (18_500, "close"), (19_600, "toss_up")]
)
def test_confidence_follows_the_normal_curve(cost, confidence):
    """Net benefit has a standard deviation of 5,000, so the chances are 98%, 79%, 62% and 53%."""
    case = totals([0, "x"], [0, cost], parameters={"x": normal(1, 0.25)})
    assert findings_of(case, 40_000).advice.confidence == confidence


def test_a_lead_within_the_monte_carlo_error_is_a_toss_up_however_often_it_wins():
    findings = findings_of(totals([0, "where(x > 2, -40, 2)"], [0, 19_000], parameters={"x": normal(0, 1)}), 500)
    assert findings.advice.probability_best["New"] > 0.9
    assert findings.advice.confidence == "toss_up"


def test_no_uncertainty_and_one_strategy():
    certain, alone = findings_of(totals([0, 1], [0, 5])).advice, findings_of(totals([1], [5])).advice
    assert (certain.probability, certain.confidence) == (None, "unknown")
    assert (alone.recommended, alone.levers, alone.ledger, alone.confidence) == ("Old", [], [], "unknown")


def test_the_ledger_by_hand():
    keys = {"population": {"eligible": 200, "uptake": 0.5}, "opportunity_cost_per_effect": 10_000}
    rows = findings_of(totals([1, 1.5], [100, 3_100], [0, -700], **keys)).advice.ledger
    assert [(entry.who, entry.health, entry.money) for entry in rows] == [
        ("Those who receive it", 50, 0),
        ("Other patients", -30, 0),
        ("The health budget", 0, -300_000),
        ("Workers and employers", 0, 70_000),
    ]
    one_person = findings_of(totals([1, 1.5], [100, 3_100])).advice.ledger
    assert [entry.health for entry in one_person] == [0.5, -0.15, 0]
    assert findings_of(totals([1, 1.5], [100, 3_100]), wtp=0).advice.ledger[1].health is None


def test_a_constant_is_in_neither_the_tornado_nor_the_levers():
    parameters = {"age": {"value": 60, "role": "constant"}, "cost": 19_000}
    findings = findings_of(totals([0, "age / 60"], [0, "cost"], parameters=parameters))
    assert list(findings.one_way()["parameter"]) == list(findings.break_even()) == ["cost"]
    assert [each.name for each in findings.advice.levers if each.kind == "input"] == ["cost"]
    assert findings.break_even("age")["age"].value == pytest.approx(57)


def test_only_a_number_can_be_a_price():
    text = "format: 1\ntitle: T\nstrategies: [A]\neffects: {}\ncosts: {health_system: {}}\n"
    (problem,) = problems_in(text + "parameters:\n  a: 1\n  b: {value: a * 2, role: price}\n")
    assert (problem.line, problem.cause) == (8, "Only a single number can be marked as a price.")


def test_the_advice_is_the_decision_maps_choice_where_weights_apply():
    outcomes = bundled("england_screening", draws=500)
    for epsilon in np.linspace(0, 30, 7):
        findings = vopbrief.analyse(outcomes, Judgments(epsilon=epsilon))
        assert findings.advice.recommended == findings.equity().choice
