"""What the reader is asked to agree to, and the prices behind it."""

from collections import Counter

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import vopbrief
from tests.helpers import FUZZ_ROUNDS, advice_case, build, findings_of, normal, paper_case, totals
from tests.random_cases import random_programme
from vopbrief.case.loading import case_content

PRICE = {"value": 30_000, "role": "price"}
TRIAL = {"Trial": {"design": "normal_difference", "parameters": ["x"], "sd": 0.3, "cost_per_participant": 1_000}}


def action_of(case, draws=2_000, **judgments):
    return vopbrief.results(findings_of(case, draws, **judgments))["advice"]["action"]


@pytest.mark.parametrize(
    ("name", "kind", "option"),
    [
        ("school_flu", "fund", "School vaccination"),
        ("tb_tests", "fund", "Blood test"),
        ("sugar_levy", "fund", "Extended levy"),
        ("home_monitoring", "study", "Home monitoring"),
        ("dementia_carers", "fund", "Day care and coaching"),
        ("cell_therapy", "negotiate", "Cell therapy"),
    ],
)
def test_the_reference_papers_give_their_action(name, kind, option):
    action = paper_case(name).advice.action
    assert (action.kind, action.option) == (kind, option)


def test_their_prices_and_their_trial():
    therapy, flu, monitoring = (paper_case(name).advice for name in ("cell_therapy", "school_flu", "home_monitoring"))
    assert therapy.action.price == pytest.approx(2.48e6, rel=0.03)
    assert [each.at for each in therapy.price_under if each.kind == "severity"] == pytest.approx([4.06e6], rel=0.03)
    assert [each.at for each in flu.price_under if each.kind == "perspective"] == pytest.approx([27], rel=0.03)
    assert monitoring.action.study == "A national trial"
    assert monitoring.paying_study[1].n == pytest.approx(600, rel=0.1)


def test_falls_is_for_one_group_and_the_cancer_drug_is_out_of_reach():
    falls, drug = advice_case("falls").advice, advice_case("cancer_drug").advice.action
    assert (falls.action.kind, falls.action.groups) == ("fund_for", ("Frail or over 85",))
    assert falls.account_for_groups.people == pytest.approx(22_500)
    assert (drug.kind, drug.price) == ("decline", pytest.approx(1_130, rel=0.01))


@pytest.mark.parametrize(("price", "kind"), [(10_000, "fund"), (79_000, "negotiate"), (81_000, "decline")])
def test_a_cut_of_up_to_three_quarters_is_worth_seeking(price, kind):
    action = action_of(totals([0, 1], [0, "price"], parameters={"price": PRICE | {"value": price}}), 1)
    assert action == {"kind": kind, "option": "New", "price": pytest.approx(20_000), "groups": [], "study": None}


def test_two_prices_of_its_own_give_no_one_price_to_seek():
    action = action_of(totals([0, 1], [0, "a + b"], parameters={"a": PRICE, "b": PRICE | {"value": 500}}), 1)
    assert (action["kind"], action["price"]) == ("decline", None)


@pytest.mark.parametrize("keys", [{}, {"multipliers": {"effects": 0.1, "costs": {}}}])
def test_in_a_toss_up_the_price_is_the_one_at_which_it_is_likely(keys):
    parameters = {"x": normal(1, 0.1), "price": PRICE | {"value": 20_000}}
    case = totals([0, "x"], [0, "price"], parameters=parameters, **keys)
    action = action_of(case, 10_000)
    assert action["kind"] == "negotiate"
    assert action["price"] == pytest.approx(20_000 * (1 - 0.5244 * 0.1), rel=0.005)
    at_that_price = vopbrief.analyse(vopbrief.simulate(case, set={"price": action["price"]})).advice
    assert at_that_price.probability == pytest.approx(0.7, abs=0.001)


@pytest.mark.parametrize(("cost", "kind"), [(2_000, "study"), (1_600, "fund"), (2_400, "decline")])
def test_a_study_that_pays_is_the_action_in_a_toss_up_and_stands_beside_any_other(cost, kind):
    keys = {"parameters": {"x": normal(0.1, 0.05)}, "population": {"eligible": 50_000}, "studies": TRIAL}
    action = action_of(totals([0, "x"], [0, cost], **keys))
    assert (action["kind"], action["study"]) == (kind, "Trial")


def test_two_level_options_that_beat_the_comparator_are_a_yes():
    case = totals([0, "x", "y"], [0, 5_000, 5_000], parameters={"x": normal(1, 0.1), "y": normal(1, 0.1)})
    advice = findings_of(case).advice
    assert (advice.confidence, advice.action.kind) == ("toss_up", "fund")


def test_a_scenario_that_fixes_the_price_has_none_to_give():
    scenarios = {"Agreed": {"set": {"price": 10}}, "Weak": {"set": {"gain": 0.5}}, "Harm": {"set": {"gain": -1}}}
    case = totals([0, "gain"], [0, "price"], parameters={"price": PRICE, "gain": 1}, scenarios=scenarios)
    found = {each.name: each.at for each in findings_of(case, 1).advice.price_under if each.kind == "scenario"}
    assert found == {"Weak": pytest.approx(10_000), "Harm": None}


def under(case, assumption, price):
    """The advice with the assumption written into a new run, at this price."""
    settings, judgments = {"set": {"price": price}}, {"wtp": 20_000}
    if assumption.kind == "scenario":
        content = case_content(case)
        content["costs"]["health_system"]["states"]["Ill"] = "care * 3"
        case, settings = build(**content), settings | {"discount_effects": 0}
    settings |= {"productivity": assumption.name} if assumption.kind == "productivity_method" else {}
    judgments |= {"reference": assumption.name} if assumption.kind == "perspective" else {}
    judgments |= {"severity": True} if assumption.kind == "severity" else {}
    return vopbrief.analyse(vopbrief.simulate(case, 100, **settings), vopbrief.Judgments(**judgments)).advice


@pytest.mark.slow
def test_running_each_assumption_gives_its_price():
    checked = Counter()

    @settings(max_examples=25 * FUZZ_ROUNDS)
    @given(st.integers(0, 10**9))
    def check(seed):
        case = build(**case_content(random_programme(seed)) | {"severity": {"age": 30}})
        advice = findings_of(case, 100, wtp=20_000).advice
        for each in advice.price_under:
            if each.at is None:
                assert under(case, each, 1e-6).recommended != advice.option
                continue
            below, above = (under(case, each, price).recommended for price in each.at * np.array([0.995, 1.005]))
            assert below == advice.option, each
            assert above != advice.option, each
            checked[each.kind] += 1

    check()
    assert len(checked) == 4, checked
