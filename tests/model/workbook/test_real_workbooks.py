"""Other people's models, which stay outside the project; and our example, against the same model as a case file."""

import json
import pickle

import numpy as np
import pytest

import vopbrief
from tests.workbooks import SHARED_WORKBOOKS, evidence_of, needs_shared
from vopbrief.evidence.questions import Question
from vopbrief.evidence.sources import load_choices
from vopbrief.resources import EXAMPLE_WORKBOOK

NAMES = ["three_state_drug", "hip_replacement", "four_implants", "bootstrap_survival", "periodontal", "tb_tests"]


def totals(effect, cost, strategies, per):
    return {
        "effect": dict(zip(strategies, effect * per, strict=True)),
        "cost": dict(zip(strategies, cost * per, strict=True)),
    }


@needs_shared
@pytest.mark.slow
@pytest.mark.parametrize("name", NAMES)
def test_a_real_workbook_gives_the_reference_values(name):
    expected = json.loads((SHARED_WORKBOOKS / "expected.json").read_text())[name]
    choices = SHARED_WORKBOOKS / f"{name}.choices.yaml"
    model, per = vopbrief.load_workbook(SHARED_WORKBOOKS / f"{name}.xlsx", choices), load_choices(choices).per
    outcomes = vopbrief.simulate(model, 20_000)
    runs = {"base_case": outcomes}
    if "price" in expected:
        runs["base_case_at_that_price"] = vopbrief.simulate(model, 10, set={"price": expected["price"]})
    for key in runs.keys() & expected.keys():
        ours = totals(runs[key].base_case.effect, runs[key].base_case.cost["health_system"], model.strategies, per)
        assert ours == {measure: pytest.approx(values, rel=1e-9) for measure, values in expected[key].items()}
    for measure, draws in (("effect", outcomes.effect), ("cost", outcomes.cost["health_system"])):
        for strategy, values in zip(model.strategies, draws, strict=True):
            if "mean" in expected:
                spread = expected["sd"][measure][strategy]
                assert values.mean() == pytest.approx(
                    expected["mean"][measure][strategy], abs=4.5 * spread / 20_000**0.5
                )
                assert values.std() == pytest.approx(spread, rel=0.04)
    assert not outcomes.model.checks.unlike
    assert bool(outcomes.model.checks.saved_draws) == (name not in ("four_implants", "tb_tests"))


@needs_shared
@pytest.mark.slow
@pytest.mark.parametrize("name", NAMES)
def test_with_no_choices_the_right_cells_are_found_or_offered(name):
    def cells(results):
        return {(each["effect"], each["costs"]["health_system"]) for each in results.values()}

    right = load_choices(SHARED_WORKBOOKS / f"{name}.choices.yaml").given()["model"]
    proposal = evidence_of((SHARED_WORKBOOKS / f"{name}.xlsx").read_bytes()).model_proposal
    if name in ("periodontal", "tb_tests"):
        (question,) = proposal.problems
        assert isinstance(question, Question)
        assert cells(right["results"]) in [cells(each.choices["model"]["results"]) for each in question.answers]
    else:
        found = proposal.choices.given()["model"]
        assert (cells(found["results"]), found["probabilistic"]) == (cells(right["results"]), right["probabilistic"])


@pytest.fixture(scope="module")
def example():
    model = vopbrief.load_workbook(EXAMPLE_WORKBOOK, EXAMPLE_WORKBOOK.with_suffix(".choices.yaml"))
    return model, vopbrief.load_case(EXAMPLE_WORKBOOK.with_suffix(".yaml"))


@pytest.mark.parametrize("settings", [{}, {"set": {"price": 4_000, "p_worsen": 0.05}}, {"discount_effects": 0.015}])
def test_the_example_agrees_with_its_case_file(example, settings):
    ours, theirs = (vopbrief.simulate(each, 10_000, **settings) for each in example)
    assert ours.base_case.effect == pytest.approx(theirs.base_case.effect, rel=1e-10)
    for view in ("health_system", "societal"):
        assert ours.base_case.cost[view] == pytest.approx(theirs.base_case.cost[view], rel=1e-10)
    for one, other in ((ours.effect, theirs.effect), (ours.cost["societal"], theirs.cost["societal"])):
        assert (np.abs(one.mean(axis=1) - other.mean(axis=1)) < 6 * other.std(axis=1) / 100).all()
        assert one.std(axis=1) == pytest.approx(other.std(axis=1), rel=0.06)


@pytest.mark.slow
def test_the_example_gets_the_same_advice_price_and_scenarios_as_its_case_file(example):
    ours, theirs = (vopbrief.analyse(vopbrief.simulate(each, 20_000)) for each in example)
    assert ours.advice.action.kind == theirs.advice.action.kind == "negotiate"
    assert ours.advice.highest_price == pytest.approx(theirs.advice.highest_price, rel=0.015)
    one, other = (vopbrief.results(each) for each in (ours, theirs))
    assert one["scenarios"].keys() == other["scenarios"].keys() == {"A weaker effect", "Lower discounting"}
    top = [max((values := each.evppi("health_system")), key=lambda name: values[name].value) for each in (ours, theirs)]
    assert top == ["rr_drug", "rr_drug"]


def test_draws_are_seeded_and_a_longer_run_begins_with_the_shorter(example):
    short, long, other = (vopbrief.simulate(example[0], draws, seed) for draws, seed in ((50, 1), (13_000, 1), (50, 2)))
    assert (short.effects == long.effects[..., :50]).all()
    assert (short.effects != other.effects).all()
    assert (pickle.loads(pickle.dumps(short)).model.redrawn(short.parameters).totals.effect == short.effects).all()
