"""Each structure against its reference answers, a closed form, or the same model written another way."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import linalg, stats

import vopbrief
from tests.helpers import STRUCTURES, base_case, build, normal, reference, structure
from vopbrief.case.formulas.curves import MeanHazard
from vopbrief.case.loading import case_content
from vopbrief.model.cohort import kernel

FAMILIES = reference("structures/curve_families")
SEEDS = st.integers(0, 10**6)
COUNTINGS = ["start", "end", "half_cycle", "simpson"]


def assert_same(one, other, draws=4, **settings):
    one, other = (vopbrief.simulate(case, draws, **settings) for case in (one, other))
    assert one.effects == pytest.approx(other.effects, rel=1e-10)
    assert one.cost["societal"] == pytest.approx(other.cost["societal"], rel=1e-10)
    assert one.yearly.health_draws == pytest.approx(other.yearly.health_draws, rel=1e-10, abs=1e-9)


def survival(curves, years, cycles=1, **keys):
    """Of the curve called `alive`, after so many years."""
    time = {"cycles": cycles, "cycles_per_year": cycles / years}
    case = build(curves=curves, partition={"Well": "alive", "Dead": "rest"}, start=None, time=time, **keys)
    return vopbrief.simulate(case, 1).model.trace[0, 0, -1, 0]


@pytest.mark.parametrize(
    ("name", "case"),
    [
        *((name, None) for name in STRUCTURES),
        ("psm_lognormal", "partitioned_survival"),
        ("tree_sumatriptan", "sumatriptan"),
    ],
)
def test_reference_totals(name, case):
    # The costs of tree_markov_cyp2c19 are our own calculation, not published ones.
    expected = reference(f"structures/{name}")["recomputed_with_vopbrief_half_cycle" if "cyp" in name else "recomputed"]
    point = vopbrief.simulate(vopbrief.load_case(case) if case else structure(name), 1).base_case
    assert point.effect == pytest.approx(
        [each["effect"] for each in expected.values() if isinstance(each, dict)], rel=1e-9
    )
    assert point.cost["health_system"] == pytest.approx(
        [each["cost"] for each in expected.values() if isinstance(each, dict)], rel=1e-9
    )


@pytest.mark.parametrize("family", FAMILIES["families"], ids=lambda each: each["family"])
def test_curve_families(family):
    curves = {"alive": {"family": family["family"], **family["parameters"]}}
    assert [survival(curves, years, 3) for years in FAMILIES["times"]] == pytest.approx(
        family["survival"], rel=1e-9, abs=0
    )


@pytest.mark.parametrize(
    ("curve", "expected"),
    [
        ({"family": "exponential", "rate": 0.01, "unit": "week"}, math.exp(-0.01 * 2 * 365.25 / 7)),
        ({"family": "exponential", "rate": 1, "cure": 0.3}, 0.3 + 0.7 * math.exp(-2)),
        ({"family": "gompertz", "shape": 0, "rate": 0.2}, math.exp(-0.4)),
        ({"family": "gompertz", "shape": -0.5, "rate": 0.2}, math.exp(0.4 * math.expm1(-1))),
        ({"family": "gengamma", "mu": 0.2, "sigma": 0.9, "q": 0}, stats.lognorm.sf(2, 0.9, scale=math.exp(0.2))),
        ({"family": "gengamma", "mu": 0, "sigma": 1, "q": 9e-5}, stats.gamma.sf(2**9e-5 / 9e-5**2, 9e-5**-2)),
        ({"family": "points", "times": [1, 3], "survival": [0.8, 0.2]}, 0.4),
        ({"family": "points", "times": [0, 12, 24], "survival": [1, 0.5, 0], "unit": "month"}, 0),
        ({"hazard": "0.1 + 0.1 * (years >= 1)"}, math.exp(-0.3)),
    ],
    ids=str,
)
def test_curves_in_closed_form(curve, expected):
    assert survival({"alive": curve}, 2, 24) == pytest.approx(expected, rel=1e-8, abs=1e-12)


def test_observed_then_fitted_never_reads_past_the_last_point():
    curves = {
        "seen": {"family": "points", "times": [1, 2], "survival": ["first", 0.5]},
        "alive": {"hazard": "where(years < 2, hazard(seen), 0.25)"},
    }
    assert survival(curves, 6, 72, parameters={"first": normal(0.8, 0.01)}) == pytest.approx(0.5 / math.e)


@pytest.mark.parametrize(
    ("family", "coefficients", "expected"),
    [("gamma", (2, 3), 3 - math.log(3_004 / 3_001)), ("gengamma", (0, 1, 1), 1), ("weibull", (1, 0.5), 2)],
)
def test_the_hazard_is_right_where_survival_has_underflowed(family, coefficients, expected):
    with np.errstate(all="ignore"):
        assert MeanHazard(family, "year", (), "hazard", False, 1, False)(
            1_000.0, 0.0, 1.0, *coefficients
        ) == pytest.approx(expected, 1e-5)


@given(SEEDS)
def test_an_exponential_curve_is_the_same_as_a_partition_and_as_a_markov_model(seed):
    generator = np.random.default_rng(seed)
    shared = {
        "parameters": {"rate": normal(generator.uniform(0.1, 2), 0.01)},
        "curves": {"alive": {"family": "exponential", "rate": "rate"}},
        "time": {"cycles": 2 * int(generator.integers(1, 30)), "cycles_per_year": int(generator.choice([1, 12]))}
        | {"counting": str(generator.choice(COUNTINGS))},
        "discount": {"costs": 0.05, "effects": 0.02, "at": str(generator.choice(["point", "cycle_start"]))},
        "costs": {
            "health_system": {
                "states": {"Well": "100 + years"},
                "events": [{"to": "Dead", "value": str(generator.choice(["900", "900 / cycle"]))}],
            }
        },
    }
    markov = build(transitions={"Well": {"Dead": "rate_to_prob(hazard(alive))", "Well": "rest"}}, **shared)
    assert_same(build(partition={"Well": "alive", "Dead": "rest"}, start=None, **shared), markov)
    assert_same(build(rates={"Well": {"Dead": "hazard(alive)"}}, **shared), markov)


def test_a_cap_is_counted_by_draw():
    curves = {"inner": {"hazard": "x"}, "outer": {"hazard": 1}}
    keys = {"states": ["Well", "Ill", "Dead"], "start": None, "parameters": {"x": normal(1.1, 0.1)}, "curves": curves}
    keys["partition"] = {"Well": "inner", "Ill": "outer", "Dead": "rest"}
    outcomes = vopbrief.simulate(build(**keys, crossing="cap", time={"cycles": 1, "counting": "end"}), 500)
    crossed = outcomes.parameters["x"] < 1
    assert outcomes.capped == crossed.mean() > 0.1
    assert outcomes.effect[0] == pytest.approx(np.exp(-np.maximum(outcomes.parameters["x"], 1)))
    with pytest.raises(vopbrief.InputError, match=f'cross at 1 years.*strategy "Old".*{crossed.sum()} of 500 draws'):
        vopbrief.simulate(build(**keys), 500)


def clock_and_tunnels(seed):
    """Two states with clocks, and the same with a state for each slot."""
    generator = np.random.default_rng(seed)
    cycles, each_year = 2 * int(generator.integers(1, 11)), int(generator.choice([1, 4]))
    forms = ["x / (1 + K)", "where(K <= 2, x, 0.5)", "x * (K == 1) / (1 + years)", "0.9 ** (K + cycle)", "0.7"]

    def formula(scale):
        return f"{scale * generator.random()} * ({generator.choice(forms)})"

    rows = {state: {target: formula(0.3) for target in "ABCD" if target != state} for state in "ABC"}
    rows["C"] = dict.fromkeys("ABD", 0.1)
    values = [{"A": formula(1), "B": formula(1), "C": 0.3} for _ in range(3)]
    events, start = {state: formula(50) for state in "AB"}, {"C": 1} | ({"A": 1} if generator.random() < 0.6 else {})

    def written(slots):
        def at(value, state, slot):
            return str(value).replace(
                "K", str(slot) if slots else f"(1 + state_years * {each_year})" if state == "A" else "state_cycle"
            )

        def name(state, slot):
            return f"{state}{min(slot, slots)}" if slots and state in "AB" else state

        places = [(state, slot) for state in "AB" for slot in range(1, (slots or 1) + 1)] + [("C", 1)]
        streams = [{"states": {name(*place): at(each[place[0]], *place) for place in places}} for each in values]
        streams[1]["events"] = [
            {"from": name(*place), "to": "D", "value": at(events[place[0]], *place)} for place in places[:-1]
        ]
        return build(
            parameters={"x": normal(0.8, 0.05)},
            states=[*(name(*place) for place in places), "D"],
            start={name(state, 1): share for state, share in start.items()},
            time={"cycles": cycles, "cycles_per_year": each_year, "counting": COUNTINGS[seed % 4]},
            discount={"costs": 0.05, "effects": 0.02},
            transitions={
                name(state, slot): {name(target, 1): at(cell, state, slot) for target, cell in rows[state].items()}
                | {name(state, slot + 1): "rest"}
                for state, slot in places
            },
            effects=streams[0],
            costs={"health_system": streams[1], "productivity": streams[2]},
        )

    return written(0), written(cycles + 1)


@given(SEEDS, st.sampled_from(["human_capital", "friction_cost"]))
def test_a_state_clock_equals_tunnel_states(seed, productivity):
    assert_same(*clock_and_tunnels(seed), productivity=productivity)


def test_a_row_that_breaks_late_in_a_state_and_only_in_some_draws_is_reported():
    row = {"Dead": "x * state_cycle / 10", "Well": "rest"}
    case = build(parameters={"x": normal(0.95, 0.05)}, transitions={"Well": row})
    with pytest.raises(vopbrief.InputError, match=r"transitions > Well.*outside 0 to 1.*of 200 draws"):
        vopbrief.simulate(case, 200)


def test_a_parameter_keeps_a_name_that_formulas_have_since_taken():
    case = build(parameters={"state_years": 3, "hazard": 2}, effects={"states": {"Well": "state_years * hazard"}})
    assert base_case(case)[0] == pytest.approx(60)


@given(SEEDS)
def test_a_tree_equals_its_paths_summed(seed):
    generator = np.random.default_rng(seed)
    count, tree = int(generator.integers(2, 10)), {}
    for node in range(count - 1):
        targets = {node + 1, *generator.integers(node + 1, count + 2, 2).tolist()}
        tree[f"n{node}"] = dict(
            zip((f"n{each}" for each in targets), generator.dirichlet([1] * len(targets)), strict=True)
        )
    payoffs = {node: generator.normal() for node in sorted({*tree, *(each for row in tree.values() for each in row)})}

    def paths(node, chance=1.0, paid=0.0):
        paid += payoffs[node]
        return (
            sum(paths(target, chance * p, paid) for target, p in tree[node].items()) if node in tree else chance * paid
        )

    shuffled = {"n0": tree["n0"]} | dict(reversed(tree.items()))
    case = build(states=None, start=None, time=None, tree=shuffled, effects={"nodes": payoffs})
    assert base_case(case)[0] == pytest.approx(paths("n0"))


def test_a_trees_states_and_cohorts_are_averaged_after_the_subgroups_own_values():
    case = build(
        parameters={"risk": 0.1, "fee": 10},
        tree={"Root": {"Dead": 0.1, "Well": 0.2, "Treated": "rest"}},
        cohorts={"Treated": {"set": {"risk": "risk + 0.05", "fee": 100}, "start": {"Well": 0.5, "Dead": "rest"}}},
        start=None,
        subgroups={"All": {"set": {"risk": "2 * risk"}}},
        time={"cycles": 1, "counting": "end"},
        transitions={"Well": {"Dead": "risk", "Well": "rest"}},
        costs={"health_system": {"once": "fee", "nodes": {"Dead": 1_000}}},
    )
    alive = 0.2 * 0.8 + 0.7 * 0.5 * 0.75
    assert base_case(case) == pytest.approx((alive, 0.3 * 10 + 0.7 * 100 + 0.1 * 1_000))
    assert vopbrief.simulate(case, 1).model.trace[0, 0, -1] == pytest.approx([alive, 1 - alive])


def test_a_tree_can_send_people_to_the_end_of_a_partition():
    curves, tree = {"alive": {"hazard": 0.5}}, {"Surgery": {"Dead": 0.1, "Well": "rest"}}
    assert survival(curves, 2, 8, tree=tree) == pytest.approx(0.9 / math.e)


@given(SEEDS)
def test_rates_equal_scipys_expm(seed):
    generator = np.random.default_rng(seed)
    size, each_year = int(generator.integers(2, 7)), float(generator.choice([0.5, 1, 12]))
    rates = 10 ** generator.uniform(-4, 2, (size, size)) * (generator.random((size, size)) < 0.6) * (1 - np.eye(size))
    rates[0, 1] += 0.01
    states, growth = [f"s{index}" for index in range(size)], float(generator.choice([0, 0.1]))
    case = build(
        states=states,
        start={"s0": 1},
        time={"cycles": 18, "cycles_per_year": each_year},
        rates={
            origin: {
                target: f"{rate} * (1 + {growth} * cycle)" if growth else rate
                for target, rate in zip(states, row, strict=True)
                if rate
            }
            for origin, row in zip(states, rates, strict=True)
        },
        effects={"events": [{"to": "s1", "value": 1}]},
    )
    occupancy, arrivals = np.eye(size)[0], 0.0
    for cycle in range(1, 19):
        now = rates * (1 + growth * cycle)
        both = linalg.expm(
            np.block([[now - np.diag(now.sum(axis=1)), np.eye(size)], [np.zeros((size, 2 * size))]]) / each_year
        )
        arrivals += occupancy @ both[:size, size:] @ now[:, 1]
        occupancy = occupancy @ both[:size, :size]
    outcomes = vopbrief.simulate(case, 1)
    assert outcomes.model.trace[0, 0, -1] == pytest.approx(occupancy, rel=1e-9, abs=1e-13)
    assert outcomes.effect[0, 0] == pytest.approx(arrivals, rel=1e-9)


def test_under_rates_an_event_counts_those_who_pass_through():
    keys = {"states": ["Well", "Ill", "Dead"], "rates": {"Well": {"Ill": 0.15, "Dead": 0.006}, "Ill": {"Dead": 0.06}}}
    costs = {"health_system": {}, "productivity": {"states": {"Ill": 365}}}
    case = build(
        **keys, time={"cycles": 1}, effects={"events": [{"from": "Well", "to": "Ill", "value": 1}]}, costs=costs
    )
    moves = reference("structures/rates_sick_sicker")["event_count_check"]["moves"]
    point = vopbrief.simulate(case, 1, productivity="friction_cost").base_case
    assert (point.effect[0], point.cost["societal"][0]) == pytest.approx((moves, 90 * moves), rel=1e-12)


@pytest.mark.parametrize(
    ("table", "age", "expected"),
    [
        ({"life_table": "nz_2017_2019", "sex": "female"}, 1.9, -math.log(1 - 0.0003)),
        ({"life_table": "england_2017_2019", "sex": "male"}, 130, 1 / 1.94),
        ({"life_table": "australia_2021_2023", "sex": "male"}, 99, -math.log(1 - 0.37938)),
    ],
)
def test_life_tables(table, age, expected):
    assert base_case(build(tables={"life": table}, effects={"once": f"lookup(life, {age})"}))[0] == pytest.approx(
        expected
    )


def test_both_sexes_together_live_as_long_as_the_published_expectation():
    keys = {"tables": {"life": {"life_table": "nz_2017_2019"}}, "rates": {"Well": {"Dead": "lookup(life, years)"}}}
    assert base_case(build(**keys, time={"cycles": 130}))[0] == pytest.approx((83.5 + 80.0) / 2, abs=0.1)


def test_discounting_at_the_cycles_start():
    case = build(
        time={"cycles": 2},
        discount={"costs": 0.25, "effects": 0.25, "at": "cycle_start"},
        transitions={"Well": {"Dead": 0.5, "Well": "rest"}},
        costs={"health_system": {"events": [{"to": "Dead", "value": 100}]}},
    )
    assert base_case(case) == pytest.approx((0.75 + 0.375 * 0.8, 50 + 25 * 0.8))


@pytest.mark.parametrize("name", STRUCTURES)
def test_blocks_do_not_change_a_result(name, monkeypatch):
    content = case_content(structure(name))
    content["parameters"]["x"] = normal(1, 0.02)
    for section in ("transitions", "rates", "tree"):
        for cells in list(content.get(section, {}).values())[1:2]:
            first = next(iter(cells))
            cells[first] = cells[first] if isinstance(cells[first], dict) else f"x * {cells[first]}"
    for curve in content.get("curves", {}).values():
        curve |= {"cure": "x / 100"} if "family" in curve else {}
    content["effects"]["once"] = "x"
    case = vopbrief.Case.model_validate(content | ({"crossing": "cap"} if "partition" in content else {}))
    whole = vopbrief.simulate(case, 7)
    monkeypatch.setattr(kernel, "MOST_BLOCK_DRAWS", 3)
    assert np.array_equal(vopbrief.simulate(case, 7).health_costs, whole.health_costs)
