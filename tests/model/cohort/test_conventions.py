"""Closed forms, including the modelling faults that users of other tools reported."""

import numpy as np
import pytest

import vopbrief
from tests.helpers import base_case, build, normal

COUNTINGS = ["start", "end", "half_cycle", "simpson", [0.5, *[1] * 9, 0.5]]
DYING = {"Well": {"Dead": 0.1, "Well": "rest"}}


@pytest.mark.parametrize("counting", COUNTINGS)
def test_ten_years_with_no_deaths_are_ten_life_years(counting):
    assert base_case(build(time={"cycles": 10, "counting": counting}))[0] == pytest.approx(10)


@pytest.mark.parametrize("counting", COUNTINGS)
def test_a_one_off_cost_is_never_corrected_or_discounted(counting):
    case = build(
        time={"cycles": 10, "counting": counting}, costs={"health_system": {"once": 4}}, discount={"costs": 0.5}
    )
    assert base_case(case)[1] == 4


def test_the_trace_is_not_half_cycle_corrected():
    trace = vopbrief.analyse(vopbrief.simulate(build(transitions=DYING), 1)).cohort_trace()
    assert trace.query("years == 1 and state == 'Well'")["share"].item() == pytest.approx(0.9)


def test_month_twelve_is_discounted_by_one_year():
    time = {"cycles": 12, "cycles_per_year": 12, "counting": "end"}
    case = build(time=time, discount={"effects": 0.03}, effects={"states": {"Well": "12 * (cycle == 12)"}})
    assert base_case(case)[0] == pytest.approx(1 / 1.03)


def test_an_annual_probability_becomes_a_monthly_one():
    case = build(
        time={"cycles": 12, "cycles_per_year": 12},
        transitions={"Well": {"Dead": "annual_to_cycle(0.3)", "Well": "rest"}},
    )
    dead = vopbrief.simulate(case, 1).model.trace[0, 0, :, 1]
    assert (dead[1], dead[12]) == pytest.approx((0.029286, 0.3), abs=5e-7)


def test_eight_cycles_of_six_weeks_are_one_year():
    assert base_case(build(time={"cycles": 8, "cycles_per_year": 8}))[0] == pytest.approx(1)


def test_simpson_is_the_textbook_rule():
    case = build(time={"cycles": 2, "counting": "simpson"}, transitions=DYING)
    assert base_case(case)[0] == pytest.approx((1 + 4 * 0.9 + 0.81) / 3)


def test_a_changing_value_is_earned_on_both_ends_of_its_own_cycle():
    case = build(
        time={"cycles": 40}, transitions=DYING, discount={"effects": 0.05}, effects={"states": {"Well": "years + 1"}}
    )
    kept = 0.9 / 1.05
    assert base_case(case)[0] == pytest.approx(sum(t * (kept ** (t - 1) + kept**t) / 2 for t in range(1, 41)))


@pytest.mark.parametrize("counting", COUNTINGS[:4])
def test_events_are_booked_at_the_end_of_their_cycle(counting):
    costs = {"health_system": {"events": [{"to": "Dead", "value": 100}]}}
    case = build(time={"cycles": 2, "counting": counting}, transitions=DYING, costs=costs, discount={"costs": 0.1})
    assert base_case(case)[1] == pytest.approx(10 / 1.1 + 9 / 1.21)


def test_an_absorbing_state_can_have_a_value():
    case = build(time={"cycles": 2, "counting": "end"}, transitions=DYING, effects={"states": {"Dead": 1}})
    assert base_case(case)[0] == pytest.approx(0.1 + 0.19)


def test_friction_cost_charges_each_rise_in_lost_work_once():
    case = build(
        states=["Well", "Sick"],
        start={"Well": 3, "Sick": 1},
        time={"cycles": 1, "counting": "start"},
        transitions={"Well": {"Sick": 0.2, "Well": "rest"}, "Sick": {"Well": 0.5, "Sick": "rest"}},
        costs={"health_system": {}, "productivity": {"states": {"Well": 100, "Sick": 3_750}, "once": 7}},
        friction_days=73,
    )
    costs = [
        vopbrief.simulate(case, 1, productivity=method).base_case.cost["societal"][0]
        for method in ("human_capital", "friction_cost")
    ]
    assert costs == pytest.approx([7 + 1_012.5, 7 + (1_012.5 + 0.75 * 0.2 * 3_650) / 5])


def test_subgroups_replace_parameters_and_are_weighted_by_share_and_uptake():
    groups = {
        "A": {"share": 0.5, "uptake": 0.2, "set": {"a": "a * 3", "b": "b + a"}},
        "B": {"share": 0.5, "uptake": 0.8},
    }
    outcomes = vopbrief.simulate(build(parameters={"a": 2, "b": "a + 1"}, effects={"once": "b"}, subgroups=groups), 1)
    assert outcomes.effects[0, :, 0].tolist() == [13, 3]
    assert outcomes.base_case.effect[0] == pytest.approx(0.2 * 13 + 0.8 * 3)


def test_exits_above_one_name_the_state_and_count_the_draws():
    parameters = {"x": normal(-1, 1), "exit": "where(x > 0, 0.7, 0.1)"}
    keys = {"parameters": parameters, "states": ["Well", "Sick", "Dead"], "subgroups": {"Only": {}}}
    affected = np.sum(vopbrief.simulate(build(**keys), 5_000).parameters["x"] > 0)
    case = build(**keys, transitions={"Well": {"Sick": "where(cycle > 2, exit, 0)", "Dead": 0.5, "Well": "rest"}})
    with pytest.raises(vopbrief.InputError) as refused:
        vopbrief.simulate(case, 5_000)
    for words in ("transitions > Well", 'strategy "Old"', 'subgroup "Only"', "cycle 3", f"{affected} of 5,000 draws"):
        assert words in str(refused.value)


def test_a_value_that_is_undefined_in_some_draws_is_refused():
    with pytest.raises(vopbrief.InputError, match=r"effects: .*finite.* of 1,000 draws"):
        vopbrief.simulate(build(parameters={"x": normal(1, 1)}, effects={"once": "log(x)"}), 1_000)


def test_settings_replace_the_discount_rates_separately():
    case = build(time={"cycles": 1, "counting": "end"}, costs={"health_system": {"states": {"Well": 1}}})
    assert base_case(case, discount_costs=0.25, discount_effects=0.6) == pytest.approx((1 / 1.6, 1 / 1.25))


def test_outcomes_are_read_only():
    outcomes = vopbrief.simulate(build(parameters={"x": normal(1, 1)}, effects={"once": "x"}), 5)
    for array in (outcomes.effects, outcomes.effect, outcomes.cost["societal"], outcomes.parameters["x"]):
        with pytest.raises(ValueError, match="read-only"):
            array[...] = 0
