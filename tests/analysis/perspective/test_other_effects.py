"""Whose health counts."""

import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import vopbrief
from tests.helpers import REFERENCE, as_csv, build, findings_of, imported, normal, page_one, totals
from tests.workbooks import loaded, rows, saved
from vopbrief.errors import InputError
from vopbrief.export import draws_file
from vopbrief.words.paper.options import options_table
from vopbrief.words.style.wording import Wording
from vopbrief.words.tables.across_cases import cases_side_by_side
from vopbrief.words.topics.controls import questions
from vopbrief.words.topics.judgments import judgments
from vopbrief.words.topics.perspective import disputed_scenarios
from vopbrief.words.topics.portfolio import PortfolioWords

ARMS = ("Old", "New")
# 0.4 for the patient and 0.2 for carers, for 10,000: worth 8,000 to the health system, and 12,000 to society.
CARERS = {"Carers": {"counted_by": ["societal"], "once": {"Old": -1, "New": -0.8}}}


def deciding(**keys):
    return totals([5, 5.4], [0, 10_000], names=ARMS, **{"other_effects": CARERS} | keys)


def as_draws():
    columns = {"e0": 5, "e1": 5.4, "c0": 0, "c1": 10_000, "k0": -1, "k1": -0.8}
    kinds = {"e": {"role": "effect"}, "c": {"role": "cost"}, "k": {"role": "effect", "category": "Carers"}}
    meanings = {name: kinds[name[0]] | {"strategy": ARMS[int(name[1])]} for name in columns}
    data = as_csv(**{name: [value] * 3 for name, value in columns.items()})
    return imported(data, columns=meanings, other_effects={"Carers": {"counted_by": ["societal"]}})


def as_a_workbook():
    cells = rows("A1", ["=0+5", "=0+0", "=0-1"], ["=5+0.4", "=0+10000", "=0-0.8"])
    results = {
        name: {"effect": f"A{row}", "costs": {"health_system": f"B{row}"}, "other_effects": {"Carers": f"C{row}"}}
        for row, name in enumerate(ARMS, 1)
    }
    model = loaded(saved({"S": cells}), {"results": results}, other_effects={"Carers": {"counted_by": "societal"}})
    return vopbrief.simulate(model, 3)


def as_our_own_file():
    return imported(draws_file.as_parquet(draws_file.draws_table(vopbrief.simulate(deciding(), 3))), "draws.parquet")


@pytest.mark.parametrize("make", [lambda: vopbrief.simulate(deciding(), 3), as_draws, as_a_workbook, as_our_own_file])
def test_carers_health_decides_and_the_recommendation_says_so(make):
    findings = vopbrief.analyse(make())
    found = vopbrief.results(findings)
    assert found["mean"]["effect"] == {"Old": 5, "New": pytest.approx(5.4)}
    assert found["mean"]["other_effects"] == {"Carers": {"Old": -1, "New": pytest.approx(-0.8)}}
    gains = {name: each["increments"]["New"]["effect"]["mean"] for name, each in found["perspectives"].items()}
    assert gains == pytest.approx({"health_system": 0.4, "societal": 0.6})
    assert findings.vop["health_system"]["societal"].expected_value == pytest.approx(2_000)
    assert findings.waterfall("New", "Old")["amount"].tolist() == pytest.approx([-2_000, 4_000, 2_000])
    assert [row.health for row in findings.advice.ledger if row.who == "Carers"] == pytest.approx([0.2])
    text = str(page_one(findings))
    assert "This holds only if we count carers' health." in text.replace("\\'", "'")
    assert "16,700" in text
    assert questions(Wording(findings))["reference"] == "Whose costs and health should count?"


def test_it_is_named_where_it_decides_even_if_every_perspective_counts_it():
    findings = findings_of(deciding(other_effects={"Herd protection": {"once": {"Old": 0, "New": 0.2}}}), 3)
    assert "This holds only if we count herd protection." in str(page_one(findings))


def test_severity_weighs_the_recipients_alone():
    case = deciding(severity={"age": 30, "qalys": 0.5})
    findings = findings_of(case, 3, severity=True)
    assert findings.severity().weight == 1.7
    assert findings.reference.increment("New").net_benefit.mean == pytest.approx(20_000 * (1.7 * 0.4 + 0.2) - 10_000)
    assert findings.reference.frontier[1].icer == pytest.approx(10_000 / 0.6)


def test_rivals_are_compared_on_the_health_that_the_advice_counts():
    carers = {"Carers": {"counted_by": ["societal"], "once": {"Old": 0, "New": 0, "Third": 0.6}}}
    findings = findings_of(totals([0, 0.6, 0.05], [0, 10_000, 4_000], other_effects=carers), 3)
    text = page_one(findings).replace("\xa0", " ")
    assert "about 50 fewer healthy years (counting carers' health)" in text
    assert "The advice counts health spending and carers' health." in text
    table = options_table(Wording(findings))
    assert (table.columns[1:3], table.rows[2][1:3]) == (["Healthy years", "Carers' health"], ["+50", "+600"])


def test_a_gain_beside_a_loss_is_added_up():
    findings = findings_of(deciding(other_effects={"Carers": {"once": {"Old": 0, "New": -0.3}}}), 3)
    assert "Together that is a gain of 100 healthy years." in page_one(findings).replace("\xa0", " ")


@pytest.mark.parametrize(
    ("keys", "condition"),
    [
        ({"other_effects": {"Carers": {"once": {"Old": 0, "New": "0.6 * helped"}}}}, "carers' health"),
        ({"wider": [0, "-12000 * helped"]}, "lost work"),
    ],
)
def test_an_offer_to_one_group_states_its_condition(keys, condition):
    groups = {"Helped": {"share": 0.1}, "Alone": {"share": 0.9, "set": {"helped": 0}}}
    findings = findings_of(totals([0, 0.4], [0, 10_000], parameters={"helped": 1}, subgroups=groups, **keys), 3)
    assert findings.advice.action.groups == ("Helped",)
    assert f"This holds only if we count {condition}." in page_one(findings)


def test_the_judgment_that_decides_is_listed_and_a_comparison_says_whose_health_it_adds():
    say = Wording(findings_of(deciding(), 3))
    assert "reference" in [each.key for each in judgments(say) if each.played_a_part]
    assert cases_side_by_side([say]).rows[0][2].endswith("of good health, counting carers' health")


def test_a_portfolio_says_whose_health_it_adds_up():
    words = PortfolioWords(vopbrief.portfolio([vopbrief.simulate(deciding(population={"eligible": 1_000}), 3)], 2e7))
    assert (words.key_figures[0].value, words.league_table().rows[0][3:5]) == ("600", ["+600", "60"])
    assert "counting carers' health" in str(words.key_figures[0])


def test_an_unknown_perspective_is_an_error():
    with pytest.raises(InputError, match=r'counted_by.*There is no perspective "society". Did you mean "societal"'):
        deciding(other_effects={"Carers": {"counted_by": ["society"], "once": 1}})


@settings(max_examples=20)
@given(
    st.tuples(st.floats(-0.2, 0.2), st.floats(-0.3, 0.3), st.floats(100, 2_000)),
    st.sampled_from([{}, {"multipliers": {"effects": 0.1}}, {"less_is_better": True}]),
    st.sampled_from([{}, {"spread": {"groups": "england_fifths", "relative_effect": [2, 1, 1, 1, 0.5]}}]),
)
def test_health_that_every_perspective_counts_is_as_good_as_the_recipients_own(numbers, variant, spread):
    own, others, price = numbers
    shared = (
        variant
        | spread
        | {
            "strategies": list(ARMS),
            "parameters": {
                "own": normal(own, 0.05),
                "others": normal(others, 0.05),
                "price": {"value": price, "role": "price"},
            },
            "transitions": {"Well": {"Dead": {"Old": 0.1, "New": 0.09}, "Well": "rest"}},
            "discount": {"costs": 0.03, "effects": 0.015},
            "costs": {
                "health_system": {"states": {"Well": {"Old": 0, "New": "price"}}},
                "productivity": {"states": {"Dead": 900}},
            },
            "population": {"eligible": 1_000},
            "scenarios": {"None": {"set": {"others": 0}}},
        }
    )

    def stream(old, new):
        return {"states": {"Well": {"Old": old, "New": new}}}

    apart = build(**shared, effects=stream(0.7, "0.7 + own"), other_effects={"Carers": stream(-0.1, "others - 0.1")})
    together = build(**shared, effects=stream(0.6, "0.6 + own + others"))
    one, other = (findings_of(each, 200) for each in (apart, together))
    assert (one.advice.choice, one.advice.action.kind) == (other.advice.choice, other.advice.action.kind)
    assert [one.advice.highest_price] == pytest.approx([other.advice.highest_price])
    assert one.scenarios()["None"].choice == other.scenarios()["None"].choice
    # Two inputs with the same swing may come in either order.
    swings = [each.one_way("societal").sort_values("parameter").select_dtypes("number") for each in (one, other)]
    assert swings[0].to_numpy() == pytest.approx(swings[1].to_numpy(), abs=1e-6, nan_ok=True)
    for name, each in one.perspectives.items():
        assert each.net_benefit == pytest.approx(other.perspectives[name].net_benefit)
        assert each.evpi == pytest.approx(other.perspectives[name].evpi)
    ours, theirs = (vopbrief.portfolio([each], 1e9).by_perspective["societal"] for each in (one, other))
    assert (ours.choices, ours.health) == (theirs.choices, pytest.approx(theirs.health))


def test_lecanemab_matches_its_source_and_its_perspectives_part_on_a_lasting_effect():
    expected = json.loads((REFERENCE / "lecanemab.json").read_text())
    outcomes = vopbrief.simulate(vopbrief.load_case("lecanemab"), 2_000)
    for view, health in (("societal", "qalys_with_carers"), ("health_system", "qalys")):
        assert outcomes.health(outcomes.base_case, view) == pytest.approx(
            list(expected[view][health].values()), rel=1e-9
        )
        assert outcomes.base_case.cost[view] == pytest.approx(list(expected[view]["cost"].values()), rel=1e-9)
        for name, ratio in expected[view]["icer"].items():
            run = outcomes.model.under(None if name == "base case" else name).run({}).totals
            gain, cost = (np.diff(each.ravel())[0] for each in (outcomes.health(run, view), run.cost[view]))
            assert cost / gain == pytest.approx(ratio, abs=1)
    findings = vopbrief.analyse(outcomes)
    assert findings.scenarios()["Lasting effect"].choice == {"health_system": "Standard care", "societal": "Lecanemab"}
    assert list(disputed_scenarios(Wording(findings))) == ["Lasting effect"]
