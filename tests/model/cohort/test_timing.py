"""Cut-offs, pieces, splines, discounted counts, and rates that change with time."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import quad
from scipy.linalg import expm
from scipy.stats import norm

import vopbrief
from tests.helpers import REFERENCE, build
from vopbrief.errors import InputError

A_YEAR = {"day": "365.25", "week": "365.25 / 7", "month": "12"}
ALIVE = {"states": ["Alive", "Dead"], "start": {"Alive": 1}, "discount": {"costs": 0, "effects": 0}}


def timing(name):
    return vopbrief.simulate(vopbrief.load_case(REFERENCE / "timing" / f"{name}.yaml"), 1)


def test_the_reference_values():
    weeks = timing("sixteen_weeks")
    assert weeks.base_case.cost["health_system"][1] == pytest.approx(12_000, rel=1e-12)
    assert vopbrief.analyse(weeks).advice.recommended == "New"
    assert timing("half_a_year").base_case.cost["health_system"][1] == pytest.approx(6_000, rel=1e-12)
    assert timing("observed_then_fitted").base_case.effect == pytest.approx([2.825187] * 2, abs=1e-6)
    assert timing("spline").base_case.effect == pytest.approx([5.948080, 8.163920], abs=1e-6)
    assert timing("life_years").counts["Life-years"].ravel() == pytest.approx([4.717098] * 2, abs=1e-6)


def paying(formula, cycles, cycles_per_year, counting="start", **keys):
    """Nobody dies, and the formula is a yearly cost."""
    time = {"cycles": cycles, "cycles_per_year": cycles_per_year, "counting": counting}
    costs = {"health_system": {"states": {"Alive": formula}}}
    return vopbrief.simulate(build(**ALIVE, time=time, effects={"states": {"Alive": 1}}, costs=costs, **keys), 1)


@settings(max_examples=150)
@given(
    st.sampled_from(
        [
            ("day", 1),
            ("day", 7),
            ("day", 21),
            ("day", 28),
            ("week", 1),
            ("week", 2),
            ("week", 3),
            ("week", 4),
            ("month", 1),
            ("month", 3),
            ("month", 6),
        ]
    ),
    st.integers(1, 60),
    st.sampled_from(["years", "state_years"]),
    st.sampled_from(
        [
            "{t} * {per} < n",
            "{t} < n / ({per})",
            "1 - ({t} * {per} >= n)",
            "{t} * {per} <= n - {length}",
            "({t} - n / ({per})) * 3 < 0",
            "where(max(0, n - {t} * {per}), 1, 0)",
            "(63.7 + {t}) - 63.7 < n / ({per})",
            "({t} * {per} < n + 0.5) * ({t} * {per} != n)",
            "lookup(course, {t} * {per} - n)",
            "during(0, n / ({per}), {t})",
        ]
    ),
)
def test_a_course_of_n_days_weeks_or_months_costs_exactly_n_of_them(cycle, cycles, clock, test):
    (unit, length), per = cycle, A_YEAR[cycle[0]]
    formula = f"({test.format(t=clock, per=per, length=length)}) * {per}"
    table = {"course": {"from": [-1e6, 0], "values": [1, 0]}}
    outcomes = paying(formula, cycles + 2, eval(per) / length, parameters={"n": cycles * length}, tables=table)
    assert outcomes.base_case.cost["health_system"][0] == pytest.approx(cycles * length, rel=1e-9), unit
    assert not outcomes.notices or "0.5" in test


@given(
    st.sampled_from([1, 4, 12, 365.25 / 21, 365.25 / 7]),
    st.sampled_from(list(A_YEAR)),
    st.integers(1, 20),
    st.integers(0, 9),
)
def test_during_is_exact_wherever_the_cycles_fall(cycles_per_year, unit, count, start):
    per = A_YEAR[unit]
    outcomes = paying(
        f"{per} * during({start} / ({per}), {start + count} / ({per}))", int(3 * cycles_per_year), cycles_per_year
    )
    assert outcomes.base_case.cost["health_system"][0] == pytest.approx(count, rel=1e-9)


@pytest.mark.parametrize(
    ("formula", "cycles_per_year", "warned"),
    [
        ("years < 0.5", 1, True),
        ("state_years < 0.3", 12, True),
        ("years * 365.25 / 7 < 16", 52.18, True),
        ("years < 2", 365.25 / 7, False),
        ("years <= 2", 1, False),
        ("cycle < 2.5", 1, False),
    ],
)
def test_a_cut_off_well_inside_a_cycle_is_warned_of(formula, cycles_per_year, warned):
    assert any("during(from, to)" in each for each in paying(formula, 120, cycles_per_year).notices) == warned


@pytest.mark.parametrize(
    ("formula", "keys", "message"),
    [
        ("lookup(course, years)", {"tables": {"course": {"from": [0, 0.5], "values": [9, 0]}}}, "about 0.5 years"),
        ("lookup(band, 63.5 + years)", {"tables": {"band": {"from": [0, 65], "values": [9, 8]}}}, None),
        ("years < n", {"parameters": {"n": {"value": 1, "distribution": "gamma", "se": 0.1}}}, "varies by draw"),
        ("during(0, n)", {"parameters": {"n": {"value": 1, "distribution": "gamma", "se": 0.1}}}, None),
        ("years < n", {"parameters": {"n": 1}, "scenarios": {"Short": {"set": {"n": 0.5}}}}, 'scenario "Short"'),
        ("during(0, 1)", {"counting": "simpson"}, "simpson gives single cycles"),
        ("state_years < 1", {"counting": "half_cycle"}, "miss part of their first"),
        ("during(0, 0.5, state_years)", {"counting": "end"}, "miss all of their first"),
        ("1 + state_years", {"counting": "half_cycle"}, None),
        ("years < 1", {"counting": "half_cycle"}, None),
        ("1", {"curves": {"os": {"pieces": [{"until": 18, "hazard": 1}, {"hazard": 2}]}}}, "never used"),
    ],
)
def test_every_other_way_of_mistiming_a_course_is_warned_of(formula, keys, message):
    notices = paying(formula, 6, 1, **keys).notices
    assert [message in each for each in notices] == ([True] if message else [])


def test_numbers_that_really_differ_are_not_made_equal():
    assert paying("(1e-30 > 0) + (1 + 1e-10 > 1)", 1, 1).base_case.cost["health_system"][0] == 2


def surviving(curves, cycles=6, cycles_per_year=1, **keys):
    time = {"cycles": cycles, "cycles_per_year": cycles_per_year}
    keys = keys or {"partition": {"Alive": "os", "Dead": "rest"}}
    case = build(
        **ALIVE | {"start": {} if "partition" in keys else {"Alive": 1}},
        time=time,
        curves=curves,
        effects={"states": {"Alive": 1}},
        costs={"health_system": {"once": 1}},
        **keys,
    )
    return vopbrief.simulate(case, 1).model.trace[0, 0, :, 0]


WEIBULL = {"family": "weibull", "shape": 2, "scale": 4}


@pytest.mark.parametrize(
    "moves", [{}, {"transitions": {"Alive": {"Dead": "rate_to_prob(hazard(os, state_years))", "Alive": "rest"}}}]
)
def test_pieces_are_exact_on_the_cumulative_hazard_even_several_to_a_cycle(moves):
    inner = [{"until": 1.5, "hazard": 0.2}, {"curve": "fit"}]
    pieces = [{"until": 1.2, "curve": "fit"}, {"until": 1.7, "curve": "inner"}, {"hazard": 0.4}]
    found = surviving({"fit": WEIBULL, "inner": {"pieces": inner}, "os": {"pieces": pieces}}, **moves)
    hazard = lambda t: t / 8 if t < 1.2 or 1.5 < t < 1.7 else 0.2 if t < 1.5 else 0.4  # noqa: E731
    assert found == pytest.approx([np.exp(-quad(hazard, 0, t, points=[1.2, 1.5, 1.7])[0]) for t in range(7)], rel=1e-9)


def test_a_pieces_formula_reads_its_curves_over_its_own_part_of_the_cycle():
    seen = {"family": "points", "times": [0, 0.5], "survival": [1, 0.8]}
    pieces = [{"until": 0.5, "hazard": "2 * hazard(seen)"}, {"hazard": "0.5 * hazard(fit)"}]
    found = surviving({"fit": WEIBULL, "seen": seen, "os": {"pieces": pieces}})
    assert found[1:] == pytest.approx(0.64 * np.exp(-(np.arange(1, 7) ** 2 - 0.25) / 32))


@pytest.mark.parametrize(
    ("link", "survival"),
    [("hazard", lambda s: np.exp(-np.exp(s))), ("odds", lambda s: 1 / (1 + np.exp(s))), ("normal", norm.sf)],
)
def test_a_spline_with_no_inner_knot_is_its_links_own_family(link, survival):
    curve = {"family": "spline", "link": link, "knots": [-1, 4], "gammas": [-4, 1.2], "unit": "month"}
    assert surviving({"os": curve})[1:] == pytest.approx(survival(-4 + 1.2 * np.log(12 * np.arange(1, 7))))


SPLINE = {"family": "spline", "knots": [-2, 0.3, 2]}


@pytest.mark.parametrize(
    ("curve", "message"),
    [
        (
            {"pieces": [{"until": 3, "hazard": 1}, {"until": 2, "hazard": 1}, {"hazard": 1}]},
            "Piece 2 ends at 2 years, before",
        ),
        ({"pieces": [{"hazard": 1}, {"hazard": 1}]}, "until is missing"),
        ({"pieces": [{"until": 2, "hazard": 1}]}, "leaves a gap after it"),
        (
            {"pieces": [{"until": 24, "curve": "seen"}, {"hazard": 1}]},
            '"seen" ends at 2 years, which leaves a gap until 24',
        ),
        ({"pieces": [{"until": 1, "curve": "sean"}, {"hazard": 1}]}, 'Did you mean "seen"'),
        ({"pieces": [{"until": 1, "curve": "os"}, {"hazard": 1}]}, "lead back to it"),
        (SPLINE | {"gammas": [-1, 1]}, "knots has 3 items but gammas has 2"),
        (SPLINE | {"knots": [2, 1], "gammas": [-1, 1]}, "in ascending order"),
        (SPLINE | {"gammas": [-1, 1, 0.4]}, "The spline's survival rises there"),
        (SPLINE | {"gammas": [-1, -1, 0]}, "the hazard is negative at first"),
        ({"pieces": [{"until": 1, "hazard": 1}, {"from": 2, "hazard": 1}]}, '"from" is not a key here'),
        (SPLINE | {"gammas": [-1, 1, 0], "scale": "odds"}, "is link here"),
        ({"hazard": "during(2, 1)"}, "has no time in it"),
    ],
)
def test_a_likely_mistake_gets_a_clear_error(curve, message):
    seen = {"family": "points", "times": [0, 24], "survival": [1, 0.5], "unit": "month"}
    with pytest.raises(InputError) as caught:
        surviving({"seen": seen, "os": curve})
    assert message in str(caught.value)


@pytest.mark.parametrize("speed", [0.1, 2, 400])
def test_rates_that_change_follow_the_matrix_exponential_with_their_events(speed):
    rates = {"Well": {"Ill": f"{speed} * (1 + years)", "Dead": 0.05}, "Ill": {"Well": 0.3, "Dead": "0.1 * cycle"}}
    events = [{"to": "Ill", "value": 1}, {"from": "Ill", "to": "Well", "value": 10}]
    case = build(
        states=["Well", "Ill", "Dead"], start={"Well": 1}, time={"cycles": 3}, discount={"costs": 0, "effects": 0},
        rates=rates, effects={"states": {"Well": 1}}, costs={"health_system": {"events": events}},
    )  # fmt: skip
    people, outcomes = np.array([1.0, 0, 0, 0]), vopbrief.simulate(case, 1)
    for cycle in (1, 2, 3):
        falling, dying = speed * cycle, 0.1 * cycle
        # The last column adds up the events' value.
        people = people @ expm(
            np.array([[-falling - 0.05, falling, 0.05, falling], [0.3, -0.3 - dying, dying, 3], [0] * 4, [0] * 4])
        )
    assert outcomes.model.trace[0, 0, -1] == pytest.approx(people[:3], rel=1e-10)
    assert outcomes.base_case.cost["health_system"][0] == pytest.approx(people[3], rel=1e-10)
