import pytest

import vopbrief
from tests.helpers import build, bundled, findings_of, totals


def test_the_tornado_plots_net_benefit_where_both_increments_change_sign():
    case = totals([0, "x"], [0, "5000 * x"], parameters={"x": {"value": 0.5, "range": [-1, 1]}})
    row = findings_of(case).one_way().iloc[0]
    assert (row["at_low"], row["at_base"], row["at_high"]) == (-15_000, 7_500, 15_000)


def test_a_range_is_declared_or_an_interval_or_a_fifth_within_bounds():
    parameters = {"u": 0.9, "stay": 0.9, "cost": {"value": 100, "distribution": "normal", "se": 10}, "saving": -10}
    case = build(
        strategies=["Old", "New"],
        parameters=parameters,
        transitions={"Well": {"Well": "stay", "Dead": "rest"}},
        effects={"states": {"Well": {"Old": 0.5, "New": "u"}}},
        discount={"costs": 0.05, "effects": 0.01},
    )
    table = findings_of(case).one_way().set_index("parameter")
    expected = {
        "u": (0.72, 1),
        "stay": (0.72, 1),
        "cost": (80.4, 119.6),
        "saving": (-12, -8),
        "discount (costs)": (0.04, 0.06),
    }
    for name, ends in expected.items():
        assert tuple(table.loc[name, ["low", "high"]]) == pytest.approx(ends, abs=1e-3)
    assert "as far as the model allows" in table.loc["stay", "basis"]
    assert table.loc["discount (effects)", "at_low"] > table.loc["discount (effects)", "at_high"]


def test_moving_one_share_of_a_dirichlet_keeps_its_row_whole():
    case = build(
        strategies=["Old", "New"],
        parameters={"stay": 0.8, "die": 0.2},
        joint=[{"distribution": "dirichlet", "parameters": ["stay", "die"], "counts": [80, 20]}],
        transitions={"Well": {"Well": "stay", "Dead": "die"}},
        time={"cycles": 1, "counting": "end"},
        effects={"states": {"Well": {"Old": 0, "New": 1}}},
    )
    row = findings_of(case, wtp=1).one_way().set_index("parameter").loc["die"]
    assert (row["basis"], row["at_high"]) == ("95% interval", pytest.approx(1 - row["high"]))


@pytest.mark.parametrize("price", [0, 100, 8_500, 50_000])
def test_the_break_even_price(price):
    case = totals([0, 0.5], [0, "price + 2000"], parameters={"price": price, "unused": 1})
    found = findings_of(case).break_even()
    assert found["price"].value == pytest.approx(8_000, rel=1e-9)
    assert (found["price"].new_choice, found["unused"].value) == ("New" if price > 8_000 else "Old", None)


def test_the_choice_differs_on_the_two_sides_of_every_break_even():
    case, findings = vopbrief.load_case("sick_sicker"), vopbrief.analyse(bundled("sick_sicker"))
    changing = [each for each in findings.break_even().values() if each.value is not None]
    assert len(changing) > 5
    for found in changing:
        sides = []
        for step in (0.9999, 1.0001):
            parameters = case.model_dump()["parameters"] | {
                found.parameter: found.base + step * (found.value - found.base)
            }
            point = vopbrief.simulate(vopbrief.Case(**case.model_dump() | {"parameters": parameters}), 1).base_case
            sides.append(case.strategies[(100_000 * point.effect - point.cost["societal"]).argmax()])
        assert sides == [found.choice, found.new_choice]


def test_the_two_way_map_follows_the_line_of_equal_benefit():
    parameters = {"gain": {"value": 1, "range": [0, 2]}, "price": {"value": 10, "range": [0.5, 21.3]}}
    grid = findings_of(totals([0, "gain"], [0, "price"], parameters=parameters), wtp=10).two_way("gain", "price")
    assert ((grid["choice"] == "New") == (10 * grid["across"] > grid["up"])).all()
    assert grid["choice"].nunique() == 2
