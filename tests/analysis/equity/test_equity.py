from decimal import Decimal, getcontext

import numpy as np
import pytest
from hypothesis import given

import vopbrief
from tests.helpers import REFERENCE, bundled, findings_of, normal, reference, totals
from tests.random_cases import random_findings
from vopbrief.analysis.equity.inequality import atkinson_change
from vopbrief.analysis.findings import if_available

YORK = reference("england_fifths")
EXPECTED, TOLERANCE = YORK["expected"], YORK["tolerance_absolute"]
SCREENING = vopbrief.load_case(REFERENCE / "screening_totals.yaml")
TWO_GROUPS = {
    "Poor": {"share": 0.5, "baseline_health": 60, "population": 1e7, "set": {"gain": "2 * gain"}},
    "Rich": {"share": 0.5, "baseline_health": 80, "population": 3e7},
}


def two_groups(eligible=100, **keys):
    keys = {"parameters": {"gain": 1}, "subgroups": TWO_GROUPS, "population": {"eligible": eligible}} | keys
    return totals([0, "gain"], [0, 100], [0, -50], **keys)


def near(expected, kind):
    return pytest.approx(expected, abs=TOLERANCE[kind], rel=0)


def test_results_by_group_match_the_york_calculator():
    result = findings_of(SCREENING).equity().strategies["Screening"]
    ours = [result.recipients, result.health_gain, result.opportunity_cost, result.net_health_benefit]
    for values, key in zip(
        ours, ("recipients", "health_gain_qalys", "opportunity_cost_qalys", "net_health_benefit_qalys"), strict=True
    ):
        assert list(values.values()) == near(EXPECTED[key], "qalys")
    assert result.total_net_health_benefit == near(EXPECTED["total_net_health_benefit_qalys"], "qalys")
    assert list(result.health_after.values()) == near(EXPECTED["post_qale"], "years")


@pytest.mark.parametrize(("theirs", "index"), list(zip(EXPECTED["atkinson"], EXPECTED["atkinson_index"], strict=True)))
def test_atkinson_matches_the_york_calculator(theirs, index):
    equity = findings_of(SCREENING, epsilon=theirs["epsilon"]).equity()
    result, indices, row = (
        equity.strategies["Screening"],
        equity.indices(),
        equity.by_epsilon([theirs["epsilon"]]).iloc[0],
    )
    assert (result.weighted_net_health_benefit, result.equity_impact) == near(
        (theirs["population_ede_change_qalys"], theirs["equity_impact_qalys"]), "qalys"
    )
    assert [row["ede_before"], row["ede_after"]] == near([theirs["ede_baseline"], theirs["ede_post"]], "years")
    assert indices["atkinson_index"].tolist() == near([index["baseline"], index["post"]], "indices")


def test_the_other_indices_and_the_break_even_match_the_york_calculator():
    equity = findings_of(SCREENING).equity()
    indices = equity.indices()
    for ours, key in (
        ("gini", "gini"),
        ("slope_index", "sii_population_weighted"),
        ("relative_index", "rii_population_weighted"),
    ):
        assert indices[ours].tolist() == near(list(EXPECTED[key].values()), "indices")
    for theirs in EXPECTED["kolm"]:
        before, after = indices[f"kolm_ede_{theirs['alpha']}"]
        assert (before, after) == near((theirs["ede_baseline"], theirs["ede_post"]), "years")
        assert (after - before) * sum(YORK["inputs"]["population"]) == near(
            theirs["population_ede_change_qalys"], "qalys"
        )
    assert equity.break_even_epsilon("Screening") == near(
        YORK["derived_by_numpy_only"]["break_even_epsilon"], "break_even_epsilon"
    )
    assert (equity.unweighted_choice, equity.choice) == ("Screening", "No screening")


def test_the_bundled_england_case_centres_on_the_same_inputs():
    assert bundled("england_screening").base_case.effect == pytest.approx(
        vopbrief.simulate(SCREENING, 1).base_case.effect
    )
    assert bundled("england_screening").context.subgroups == SCREENING.subgroups


@pytest.mark.parametrize("epsilon", ["0", "0.999999999", "1.000000001", "10.95", "30", "100"])
@pytest.mark.parametrize("change", [1e-9, -20.0, 500.0])
def test_the_change_in_ede_keeps_its_digits(epsilon, change):
    getcontext().prec = 80
    power = 1 - Decimal(epsilon)
    before, after = (
        (Decimal(poor) ** power / 4 + Decimal(80) ** power * 3 / 4) ** (1 / power)
        for poor in (60, 60 + Decimal(change))
    )
    ours = atkinson_change(np.array([60.0, 80.0]), np.array([change, 0]), np.array([0.25, 0.75]), float(epsilon))
    assert ours == pytest.approx(float(after - before), rel=1e-9, abs=0)


def test_wider_costs_fall_on_their_own_group_and_displaced_care_on_everyone():
    findings = findings_of(two_groups(), wtp=100, epsilon=2)
    result = findings.equity().strategies["New"]
    assert result.health_only_net_health_benefit == pytest.approx({"Poor": 100 - 25, "Rich": 50 - 75})
    assert result.net_health_benefit == pytest.approx({"Poor": 100, "Rich": 0})
    assert (
        findings.equity("health_system").strategies["New"].net_health_benefit == result.health_only_net_health_benefit
    )
    assert findings.equity().weight_on_worst_off == pytest.approx(16 / 9)
    assert findings.weighted_nmb()["New"] == pytest.approx((16 * 150 + 9 * 50) / 25)


def test_a_burden_that_falls_on_the_worst_off_lowers_only_the_weighted_result():
    flat, steep = findings_of(two_groups(), wtp=100, epsilon=2).equity().opportunity_cost_scenarios().itertuples()
    assert steep.net_health_benefit == pytest.approx(flat.net_health_benefit)
    assert steep.weighted_net_health_benefit < flat.weighted_net_health_benefit


def test_the_change_in_inequality_scales_with_the_patients():
    few, many = (
        findings_of(two_groups(eligible), wtp=100).equity().indices()["slope_index"].diff().iloc[1]
        for eligible in (100, 1e7)
    )
    assert many / few == pytest.approx(1e5, rel=1e-6)


def test_subgroups_listed_in_reverse_give_the_same_measures():
    turned = SCREENING.model_copy(update={"subgroups": dict(reversed(SCREENING.subgroups.items()))})
    one, other = (findings_of(case).equity().indices().set_index("strategy").to_numpy() for case in (SCREENING, turned))
    assert other == pytest.approx(one, rel=1e-11)


@given(random_findings())
def test_no_aversion_gives_the_unweighted_result(findings):
    plain = vopbrief.analyse(findings.outcomes, findings.judgments.model_copy(update={"epsilon": 0.0}))
    equity = if_available(plain.equity)
    for name, result in equity.strategies.items() if equity else ():
        benefit = plain.reference.increment(name).net_benefit.mean
        assert result.weighted_net_health_benefit == pytest.approx(result.total_net_health_benefit, abs=1e-7)
        assert plain.weighted_nmb()[name] == pytest.approx(benefit, abs=1e-6)
        if plain.outcomes.context.opportunity_cost_per_effect is None:
            assert result.total_net_health_benefit * plain.judgments.wtp == pytest.approx(
                benefit * plain.people_affected, abs=1e-3
            )


def test_probabilities_come_from_the_draws():
    equity = findings_of(two_groups(parameters={"gain": normal(1 / 3, 0.1)}), 20_000, wtp=100).equity()
    assert equity.probabilities("New")["more_health"] == pytest.approx(0.5, abs=0.015)


@pytest.mark.parametrize(("wtp", "words"), [(0, "valued at 0"), (1e-7, "more health than it has")])
def test_an_undefined_result_says_why(wtp, words):
    with pytest.raises(vopbrief.Unavailable, match=words):
        findings_of(two_groups(), wtp=wtp).equity()
