import json
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import vopbrief
from tests.helpers import bundled, command, pdf_pages, totals
from vopbrief.analysis.budget.knapsack import Knapsack
from vopbrief.brief.portfolio_content import portfolio_content


def programme(title, health, cost, wider=0, **keys):
    keys = {"population": {"eligible": 100}, "judgments": {"wtp": 10_000}} | keys
    return vopbrief.simulate(totals([0, health], [0, cost], [0, wider], title=title, **keys), 1)


@given(st.integers(0, 10**9))
def test_the_portfolio_matches_brute_force(seed):
    """Small whole numbers make ties and exact fits common, and some options save money."""
    generator = np.random.default_rng(seed)
    options = [
        np.c_[np.zeros(3), generator.integers([[-1], [-2], [-3]], 6, (3, generator.integers(1, 3)))]
        for _ in range(generator.integers(1, 6))
    ]
    budget = int(generator.choice([0, 0, 1, 3, 6, 10, 100]))
    cases = [vopbrief.simulate(totals(*each.tolist(), population={"eligible": 1e6}), 1) for each in options]
    chosen = vopbrief.portfolio(cases, budget * 1e6, vopbrief.Judgments(wtp=2))

    every = [
        sum(each[:, pick] for each, pick in zip(options, picks, strict=True))
        for picks in product(*(range(each.shape[1]) for each in options))
    ]
    worth = {
        "health_system": lambda total: 2 * total[0] - total[1],
        "societal": lambda total: 2 * total[0] - total[1] - total[2],
    }
    picked = {}
    for name, value in worth.items():
        best, spend = max((value(total), -total[1]) for total in every if total[1] <= budget)
        selection = chosen.by_perspective[name]
        picked[name] = sum(
            each[:, case.strategies.index(choice)]
            for each, case, choice in zip(options, cases, selection.choices, strict=True)
        )
        assert (selection.net_benefit, selection.spend, value(picked[name])) == pytest.approx(
            (1e6 * best, -1e6 * spend, best)
        )
        needed = min((total[1] for total in every if value(total) > best), default=None)
        assert next((step.spend / 1e6 for step in chosen.as_the_budget_grows(name)), None) == needed
    assert chosen.loss == pytest.approx(
        1e6 * (worth["societal"](picked["societal"]) - worth["societal"](picked["health_system"]))
    )


def test_a_dollar_over_a_billion_does_not_fit():
    knapsack = Knapsack([np.array([0.0, 9e9]), np.array([0.0, 5.0])], [np.array([0.0, 1e9 + 1]), np.array([0.0, 10.0])])
    assert (knapsack.best(1e9), knapsack.best(1e9 + 1)) == ((0, 1), (1, 0))


def test_a_models_spend_is_its_five_year_budget():
    cases = [bundled(name) for name in ("hpv_vaccination", "housing_insulation")]
    budgets = [next(iter(vopbrief.analyse(each).budget_impact().values())).total for each in cases]
    assert vopbrief.portfolio(cases, 1e12).by_perspective["societal"].spend == pytest.approx(sum(budgets))


def test_what_the_reader_is_told():
    cases = [programme("Drug", 1, 6_000), programme("Clinic", 0.5, 4_000, -9_000), programme("Scan", 0.1, 5_000)]
    content = portfolio_content(vopbrief.portfolio(cases, 700_000))
    assert content.headline == "With NZ$700,000 over five years, fund “Clinic”."
    assert [each.value for each in content.key_figures] == ["50", "NZ$400,000", "NZ$300,000", "NZ$1 million"]
    assert [each.sentences for each in content.answers] == [
        ["With about NZ$1 million, “Drug” would enter."],
        [
            "Deciding on the health budget alone would leave out “Clinic” and fund “Drug”. That gives up "
            "NZ$600,000 when all costs count."
        ],
    ]
    league = [(row[0], row[1], row[4]) for row in content.tables[0].rows]
    assert league == [
        ("Drug", "No: does not fit", "167"),
        ("Clinic", "Yes", "125"),
        ("Scan", "No: not worth its cost", "20"),
    ]
    assert "whole extra cost counts against the budget" in content.caveats[0]


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"currency": "GBP"}, "one currency"),
        ({"effect_unit": "life-year"}, "same unit"),
        ({"population": None}, "how many people"),
    ],
)
def test_cases_that_cannot_share_a_budget(keys, words):
    with pytest.raises(vopbrief.InputError, match=f'"Other".*{words}'):
        vopbrief.portfolio([programme("One", 1, 1), programme("Other", 1, 1, **keys)], 10)


def test_different_prices_and_rates_get_a_warning():
    cases = [
        programme("Old", 1, 1, price_year=2010),
        bundled("hpv_vaccination"),
        bundled("housing_insulation", draws=1, discount_costs=0.05),
    ]
    assert [
        "price years (2010, 2025)" in each or "discount rates" in each
        for each in vopbrief.portfolio(cases, 0).notices[:2]
    ] == [True] * 2


@pytest.mark.slow
def test_the_command_and_the_brief(tmp_path):
    arguments = ["smoking_cessation", "housing_insulation", "--budget", "1.2e9", "--draws", 200]
    found = json.loads(command("portfolio", *arguments, "--json").stdout)
    assert found["portfolio"]["societal"]["choices"] == ["Cessation support", "No insulation"]
    assert found["portfolio"]["health_system"]["choices"] == ["Usual care", "No insulation"]
    assert found["loss"] == found["portfolio"]["societal"]["net_benefit"] > 0
    assert command("brief", *arguments, "-o", "brief.pdf", cwd=tmp_path).returncode == 0
    first = pdf_pages((tmp_path / "brief.pdf").read_bytes())[0]
    assert "With NZ$1.2 billion over five years, fund “Smoking cessation”." in first
    assert "no basis for policy" in first
    assert command("portfolio", *arguments[:2], "--budget", "-5").returncode == 2


def test_a_mix_that_leans_on_savings_says_so():
    content = portfolio_content(vopbrief.portfolio([programme("Drug", 1, 6_000), programme("Vaccine", 1, -7_000)], 0))
    assert "save NZ$700,000 within five years: the others cost NZ$600,000" in content.summary[1]


def test_a_budget_is_cash_so_later_joiners_are_not_discounted():
    drug = programme("Drug", 5, 21_000, population={"eligible": 2_000, "new_per_year": 500})
    assert vopbrief.portfolio([drug], 1e9).by_perspective["societal"].spend == pytest.approx(4_000 * 21_000)
    assert vopbrief.portfolio([drug], 83e6).by_perspective["societal"].choices == ["Old"]


def test_severity_weights_each_programme_by_its_own_illness():
    severe = totals([0.4, 1.4], [0, 15_000], title="Severe", severity={"age": 55}, population={"eligible": 100})
    cases = [programme("Mild", 1, 15_000), vopbrief.simulate(severe, 1)]
    assert vopbrief.portfolio(cases, 1e9).by_perspective["societal"].choices == ["Old", "Old"]
    chosen = vopbrief.portfolio(cases, 1e9, vopbrief.Judgments(severity=True))
    assert chosen.by_perspective["societal"].choices == ["Old", "New"]
    assert chosen.by_perspective["societal"].net_benefit == pytest.approx(100 * (1.7 * 10_000 - 15_000))
    assert "gains count 1.7 times in “Severe”" in portfolio_content(chosen).summary[0]


def test_a_warning_names_a_case_whose_own_advice_is_reversed():
    cases = [programme("First", 1, 5_000), programme("Dear", 1, 30_000, judgments={"wtp": 50_000})]
    assert 'the advice on "Dear" is "New"' in " ".join(vopbrief.portfolio(cases, 1e9).notices)
    with pytest.raises(vopbrief.InputError, match="simulate"):
        vopbrief.portfolio([vopbrief.load_case("housing_insulation")], 1e9)


def test_import_choices_apply_to_the_tables_among_case_files(tmp_path):
    (tmp_path / "psa.csv").write_text("cost_A,cost_B,effect_A,effect_B\n1,5,1,2\n2,6,1,3\n")
    (tmp_path / "choices.yaml").write_text("format: 1\ncurrency: NZD\npopulation: {eligible: 10}\n")
    line = "portfolio smoking_cessation psa.csv --choices choices.yaml --budget 1e10 --json"
    chosen = json.loads(command(*line.split(), cwd=tmp_path).stdout)
    assert chosen["portfolio"]["societal"]["choices"] == ["Cessation support", "B"]
