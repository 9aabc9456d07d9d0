"""The totals: a head count times the figure for one person, and cash that is cash."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import vopbrief
from tests.helpers import build, findings_of, paper_case, totals
from tests.random_cases import random_programme
from vopbrief.analysis.decision.account import account
from vopbrief.export import draws_file
from vopbrief.export.results import plain

PUBLISHED = {
    "school_flu": {"people": 6.05e6, "cost.health_system": 230e6, "cost.productivity": -233e6},
    "tb_tests": {"people": 600_000, "cost.health_system": 65e6},
    "sugar_levy": {"people": 42e6, "cost.health_system": -703e6, "cash.whole": -1.2e9},
    "home_monitoring": {"people": 63_000, "years": 10, "health": 1_250, "cash.whole": 55e6},
    "dementia_carers": {"people": 39_600, "cash.whole": 6.7e9},
    "cell_therapy": {"people": 60, "health": 900},
}


@pytest.mark.parametrize("name", PUBLISHED)
def test_the_reference_papers_give_their_totals(name):
    found = plain(paper_case(name).advice.account)
    flat = found | {f"{part}.{key}": value for part in ("cost", "cash") for key, value in found[part].items()}
    assert {key: flat[key] for key in PUBLISHED[name]} == pytest.approx(PUBLISHED[name], rel=0.03)


def test_gross_spending_on_tests_is_about_twice_the_net():
    cash = paper_case("tb_tests").advice.account.cash
    treating = 650 * (0.22 * 0.88 + 0.78 * 0.03)
    assert cash.spending == pytest.approx(600_000 * (95 + treating), rel=0.01)
    assert cash.savings == pytest.approx(600_000 * 0.22 * 0.88 * 0.05 * 0.6 * 22_000, rel=0.01)


def test_cash_is_not_a_present_value():
    case = build(
        strategies=["Old", "New"],
        time={"cycles": 10, "counting": "end"},
        discount={"costs": 0.1, "effects": 0.1},
        costs={"health_system": {"states": {"Well": {"Old": 100, "New": 0}}, "once": {"Old": 0, "New": 300}}},
        population={"eligible": 10, "new_per_year": 5, "decision_years": 3},
    )
    found = findings_of(case, 1).advice.account
    assert (found.people, found.years) == (20, 3)
    assert found.cost["health_system"] == pytest.approx(20 * (300 - 100 * (1 - 1.1**-10) / 0.1))
    assert found.cash.whole == pytest.approx(20 * (300 - 1_000))
    assert found.cash.by_year == pytest.approx([2_000, 0, -500, -2_000, -2_000])
    assert (found.cash.spending, found.cash.savings) == pytest.approx((6_000, 8_500))


def test_what_the_evidence_cannot_give_is_null():
    assert findings_of(totals([0, 1], [0, 5])).advice.account is None
    found = findings_of(totals([0, 1], [0, 5], population={"eligible": 10})).advice.account
    assert found.cost == {"health_system": 50}
    assert set(plain(found.cash).values()) == {None}


@given(st.integers(0, 10**9))
def test_totals_multiply_out_and_cash_equals_a_run_with_no_discounting(seed):
    case = random_programme(seed)
    findings = findings_of(case, 50)
    found, mean, option = findings.advice.account, findings.outcomes.mean, findings.advice.option
    index, population = case.strategies.index(option), case.population
    assert found.people == pytest.approx(
        population.uptake * (population.eligible + population.new_per_year * (population.decision_years - 1))
    )
    assert found.health == pytest.approx(found.people * (mean.effect[index] - mean.effect[0]))
    undiscounted = vopbrief.simulate(case, 50, discount_costs=0).mean.cost["health_system"]
    assert found.cash.whole == pytest.approx(found.people * (undiscounted[index] - undiscounted[0]))
    assert found.cash.by_year == pytest.approx(findings.budget_impact()[option].by_year)
    assert found.cash.spending - found.cash.savings == pytest.approx(found.cash.five_years)
    by_group = [account(findings.outcomes, option, [name]) for name in case.groups]
    parts = [[each.people, each.health, each.cash.whole, *each.cost.values()] for each in by_group]
    assert np.sum(parts, axis=0) == pytest.approx([found.people, found.health, found.cash.whole, *found.cost.values()])


def test_our_own_draws_keep_the_cash(tmp_path):
    findings = paper_case("sugar_levy")
    (tmp_path / "draws.arrow").write_bytes(draws_file.as_arrow(draws_file.draws_table(findings.outcomes)))
    assert vopbrief.analyse(vopbrief.load_draws(tmp_path / "draws.arrow")).advice.account.cash == (
        findings.advice.account.cash
    )
