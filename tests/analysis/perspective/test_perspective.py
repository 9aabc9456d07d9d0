from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given

import vopbrief
from tests.helpers import bundled, findings_of, normal, totals
from tests.random_cases import random_findings
from vopbrief import Judgments
from vopbrief.analysis.findings import if_available
from vopbrief.analysis.thresholds.search import winner_from

# At 100 a unit, the health system loses 50 by the new option and society gains 150.
SPLIT = {"effects": [0, 1], "health": [0, 150], "wider": [0, -200]}


def choice_at(findings, perspective, weighted=False, **moved):
    there = vopbrief.analyse(findings.outcomes, findings.judgments.model_copy(update=moved))
    if weighted:
        return (equity := if_available(lambda: there.equity(perspective))) and equity.choice
    return there.perspectives[perspective].choice


def test_the_loss_is_directional_and_scales_to_everyone_affected():
    population = {"eligible": 100, "uptake": 0.5, "new_per_year": 20, "decision_years": 3}
    findings = findings_of(totals(**SPLIT, population=population, discount={"costs": 0.25}), wtp=100)
    forward, back = findings.vop["health_system"]["societal"], findings.vop["societal"]["health_system"]
    assert (forward.per_draw, forward.expected_value, forward.base_case, forward.discordance) == (150, 150, 150, 1)
    assert back.expected_value == 50
    assert forward.population_expected_value == pytest.approx(150 * (50 + 10 * 0.8 + 10 * 0.64))


def test_the_switching_points_of_a_simple_split():
    points = findings_of(totals(**SPLIT), wtp=100).switching_points
    assert points.disagreement == [(0, 150)]
    assert [(each.strategy, each.high) for each in points.wider_cost_share] == [("Old", 0.25), ("New", 1)]


def test_the_waterfall_steps_through_each_category():
    steps = findings_of(totals(**SPLIT), wtp=100).waterfall()
    assert steps.to_numpy().tolist() == [
        ["health_system", "total", -50],
        ["productivity", "added", 200],
        ["societal", "total", 150],
    ]
    noisy = vopbrief.analyse(bundled("housing_insulation")).waterfall()
    assert noisy["amount"][:-1].sum() == pytest.approx(noisy["amount"].iloc[-1])
    assert "noise" in set(noisy["kind"])


def test_per_draw_loss_counts_only_the_draws_that_disagree():
    case = totals(
        [0, 0], [0, "x"], [0, -1], parameters={"x": {"value": 0, "distribution": "uniform", "range": [-1, 3]}}
    )
    loss = findings_of(case, 200_000).vop["health_system"]["societal"]
    assert (loss.discordance, loss.per_draw) == pytest.approx((1 / 4, 1 / 8), abs=0.004)


def test_friction_cost_is_set_beside_human_capital():
    table = vopbrief.analyse(bundled("housing_insulation")).productivity_methods().query("strategy == 'Insulation'")
    friction = bundled("housing_insulation", productivity="friction_cost").base_case
    assert table["net_benefit"].tolist() == pytest.approx(
        [42_505, np.diff(20_000 * friction.effect - friction.cost["societal"])[0]], abs=1
    )


@given(random_findings())
def test_the_loss_is_never_negative_and_is_nothing_to_oneself(findings):
    for decision, row in findings.vop.items():
        for reference, loss in row.items():
            forms = (loss.per_draw, loss.expected_value, loss.base_case, loss.discordance)
            assert min(forms) >= 0
            assert decision != reference or max(forms) == 0


@given(random_findings())
def test_the_choice_really_differs_on_the_two_sides_of_each_switching_point(findings):
    points, mean = findings.switching_points, findings.outcomes.mean
    for perspective in findings.perspectives:
        along = [("wtp", False, points.wtp[perspective]), ("epsilon", True, points.epsilon.get(perspective, []))]
        for judgment, weighted, stretches in along:
            for before, after in pairwise(stretches):
                sides = [
                    choice_at(findings, perspective, weighted, **{judgment: after.low * nudge})
                    for nudge in (1 - 1e-6, 1 + 1e-6)
                ]
                assert sides == [before.strategy, after.strategy]
                assert before.strategy != after.strategy
    deciding, judging = mean.cost[findings.judgments.decision], mean.cost[findings.judgments.reference]
    for stretch in points.wider_cost_share:
        for share in (stretch.low + 1e-7, stretch.high - 1e-7):
            benefit = findings.judgments.wtp * mean.effect - deciding - share * (judging - deciding)
            assert findings.outcomes.strategies[benefit.argmax()] == stretch.strategy


@given(random_findings())
def test_the_map_shows_what_a_reader_standing_there_would_be_told(findings):
    for band in findings.decision_map.bands[::9]:
        for perspective, stretches in band.winners.items():
            for each in stretches:
                for wtp in (each.low + 1e-4 * (each.high - each.low), each.high - 1e-4 * (each.high - each.low)):
                    assert choice_at(findings, perspective, True, wtp=wtp, epsilon=band.epsilon) in (
                        each.strategy,
                        None,
                    )
    for perspective, stretches in findings.decision_map.unweighted.items():
        assert (
            findings.perspectives[perspective].tied
            or winner_from(stretches, findings.judgments.wtp) == findings.perspectives[perspective].choice
        )


def test_positions_lose_by_their_own_standard_and_part_on_one_judgment():
    findings = findings_of(totals(**SPLIT))
    ministry, treasury = Judgments(wtp=100, reference="health_system"), Judgments(wtp=110, reference="societal")
    comparison = findings.compare_positions({"Ministry": ministry, "Treasury": treasury})
    assert {name: (each.choice, max(each.losses.values())) for name, each in comparison.positions.items()} == {
        "Ministry": ("Old", 50),
        "Treasury": ("New", 160),
    }
    assert (comparison.partings[0].differences, comparison.partings[0].decisive) == (
        ("reference", "wtp"),
        ("reference",),
    )


def test_positions_may_part_on_no_single_judgment():
    findings = findings_of(totals([0, "x"], [0, 150], [0, -30], parameters={"x": normal(1, 0.01)}))
    pair = {"A": Judgments(wtp=100, reference="health_system"), "B": Judgments(wtp=130, reference="societal")}
    assert findings.compare_positions(pair).partings[0].decisive == ()
