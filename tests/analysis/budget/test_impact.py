import pytest

import vopbrief
from tests.helpers import build, findings_of, normal, totals


def programme(population=None, yearly=100, once=0, **keys):
    costs = {
        "health_system": {
            "states": {"Well": {"Old": 10, "New": f"10 + {yearly}"}},
            "once": {"Old": 3, "New": 3 + once},
        },
        "travel": {"states": {"Well": {"Old": 5, "New": 0}}},
    }
    keys = {"discount": {"costs": 0.1}, "population": population or {"eligible": 10}} | keys
    return findings_of(build(strategies=["Old", "New"], costs=costs, **keys))


def test_the_budget_is_undiscounted_and_follows_the_cohort():
    dying = {"Well": {"Dead": 0.5, "Well": "rest"}}
    impact = programme(
        {"eligible": 20, "uptake": 0.5}, transitions=dying, time={"cycles": 10, "counting": "start"}
    ).budget_impact()["New"]
    assert impact.by_year == pytest.approx([1_000, 500, 250, 125, 62.5])
    assert impact.by_category["travel"][:2] == pytest.approx([-50, -25])


def test_each_intake_brings_its_own_first_year():
    population = {"eligible": 10, "rollout": [0.4, 1], "new_per_year": 1, "decision_years": 3}
    impact = programme(population, once=1_000).budget_impact()["New"]
    assert impact.starters == pytest.approx([4, 7, 1, 0, 0])
    assert impact.by_year == pytest.approx([4_400, 8_100, 2_200, 1_200, 1_200])


@pytest.mark.parametrize(
    "time",
    [
        {"cycles": 60, "cycles_per_year": 12},
        {"cycles": 70, "cycles_per_year": "365/28"},
        {"cycles": 2, "cycles_per_year": 0.2},
        {"cycles": 6, "counting": "simpson"},
    ],
)
def test_a_year_of_cost_is_a_year_whatever_the_cycles(time):
    assert programme(time=time).budget_impact()["New"].by_year == pytest.approx([1_000] * 5)


def test_the_population_and_uptake_can_be_adjusted():
    assert programme().budget_impact(eligible=1_000, uptake=0.25)["New"].total == pytest.approx(250 * 100 * 5)


def test_the_interval_comes_from_the_draws():
    impact = programme(yearly="x", parameters={"x": normal(100, 10)}).budget_impact()["New"]
    assert (impact.low[0], impact.high[0], *impact.total_interval) == pytest.approx(
        (804, 1_196, 4_020, 5_980), rel=0.02
    )


def test_the_cost_of_illness_is_the_comparators_for_everyone_eligible():
    table = programme({"eligible": 10, "uptake": 0.1}, discount={"costs": 0}).cost_of_illness()
    assert table.fillna("none").to_numpy().tolist() == [
        ["health_system", "Well", 100, 1_000],
        ["health_system", "none", 3, 30],
        ["travel", "Well", 50, 500],
    ]


def test_a_totals_case_has_no_budget_impact():
    findings = findings_of(totals([0, 1], [0, 1], population={"eligible": 5}))
    with pytest.raises(vopbrief.Unavailable, match="totals only"):
        findings.budget_impact()
    assert vopbrief.results(findings)["budget_impact"] is None
