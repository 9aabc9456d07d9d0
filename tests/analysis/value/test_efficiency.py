import numpy as np
import pytest
from scipy import stats

import vopbrief
from tests.helpers import bundled, findings_of, normal, totals


def statuses(case):
    return {row.strategy: (row.status, row.icer) for row in findings_of(case).reference.frontier}


def test_only_the_cheapest_of_the_most_effective_is_on_the_frontier():
    found = statuses(totals([5.0, 5.2, 5.2], [900, 950, 880]))
    assert found == {"Third": ("frontier", None), "Old": ("dominated", None), "New": ("dominated", None)}


def test_extended_dominance():
    found = statuses(totals([0, 1, 4], [0, 300, 400]))
    assert found == {"Old": ("frontier", None), "New": ("extendedly_dominated", None), "Third": ("frontier", 100)}


def test_one_strategy_has_one_row_and_no_icer():
    assert statuses(totals([1], [5])) == {"Old": ("frontier", None)}


def test_a_strategy_that_is_best_twice_over_gives_exactly_three_ranges():
    stretches = findings_of(totals([0, 1, 1.2, 2], [0, 100, 900, 400])).switching_points.wtp["societal"]
    assert [(each.strategy, each.low, each.high) for each in stretches] == [
        ("Old", 0, 100),
        ("New", 100, 300),
        ("Fourth", 300, np.inf),
    ]


def test_probabilities_of_being_best_sum_to_one():
    curves = vopbrief.analyse(bundled("sick_sicker")).acceptability()
    assert np.allclose(curves.groupby("wtp")["probability_best"].sum(), 1)
    assert ((curves["low"] <= curves["probability_best"]) & (curves["probability_best"] <= curves["high"])).all()


def test_identical_strategies_split_the_probability_and_the_earlier_is_chosen():
    appraisal = findings_of(totals(["x", "x"], [5, 5], parameters={"x": normal(1, 1)})).reference
    assert (appraisal.probability_best, appraisal.choice, appraisal.evpi) == ({"Old": 0.5, "New": 0.5}, "Old", 0)


def test_a_tie_that_rounding_would_break_goes_to_the_earlier_strategy():
    assert findings_of(totals([0.3, "0.1 + 0.2"], [0, 0])).reference.choice == "Old"


def test_a_normal_net_benefit_has_its_closed_form_probability_and_evpi():
    appraisal = findings_of(totals([0, "x"], [0, 0], parameters={"x": normal(0.5, 1)}), 200_000, wtp=1).reference
    assert appraisal.probability_best["New"] == pytest.approx(stats.norm.cdf(0.5), abs=0.004)
    assert appraisal.evpi == pytest.approx(stats.norm.pdf(0.5) - 0.5 * stats.norm.sf(0.5), abs=0.004)
    gain = appraisal.increment("New").net_benefit
    assert (gain.low, gain.high, gain.standard_error) == pytest.approx((-1.46, 2.46, 200_000**-0.5), rel=0.02)


def test_judgments_left_out_are_the_cases_own_and_unknown_ones_are_refused():
    findings = vopbrief.analyse(bundled("england_screening"), vopbrief.Judgments(wtp=5))
    assert (findings.judgments.wtp, findings.judgments.epsilon, findings.defaulted) == (
        5,
        10.95,
        ("epsilon", "reference", "decision"),
    )
    with pytest.raises(vopbrief.InputError, match='Did you mean "societal"'):
        vopbrief.analyse(bundled("england_screening"), vopbrief.Judgments(reference="social"))


def test_a_precision_target_is_met_by_a_run_that_a_plain_one_repeats():
    case = vopbrief.load_case("smoking_cessation")
    run = vopbrief.simulate_to_precision(case, 500, seed=4)
    # The long-run standard deviation of the VoP is 114,404.
    assert run.reached
    assert run.convergence.stable
    assert 0.95 < run.outcomes.draws / (114_404 / 500) ** 2 < 1.3
    assert np.array_equal(run.outcomes.effects, vopbrief.simulate(case, run.outcomes.draws, 4).effects)
    last = run.convergence.running_means.query("quantity == 'vop'").iloc[-1]
    assert (last["mean"], last["standard_error"]) == pytest.approx(
        (vopbrief.analyse(run.outcomes).vop["health_system"]["societal"].per_draw, run.convergence.vop_error)
    )


def test_a_precision_target_stops_at_its_cap_and_a_dead_heat_is_not_stable():
    run = vopbrief.simulate_to_precision(totals([0, "x"], [0, 0], parameters={"x": normal(0, 1)}), 1, max_draws=3_000)
    assert (run.reached, run.outcomes.draws, run.convergence.stable) == (False, 3_000, False)
