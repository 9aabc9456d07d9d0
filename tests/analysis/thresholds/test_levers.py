"""A lever is a promise: make its change, run again, and the advice changes as stated."""

import math
from collections import Counter

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import vopbrief
from tests.helpers import FUZZ_ROUNDS, build, findings_of, normal, totals
from tests.random_cases import random_model
from vopbrief import Judgments
from vopbrief.analysis.thresholds import reruns
from vopbrief.case.edits import edited_case
from vopbrief.case.loading import case_content
from vopbrief.model.cohort.kernel import Kernel

DRAWS = 300


def advice_after(case, judgments, lever, value):
    """Through the case file and the settings, as a user would, and by none of the code that found the lever."""
    content, options = case_content(case), {}
    if lever.kind in ("price", "input"):
        content = case_content(edited_case(case, {lever.name: repr(value)}))
    elif lever.kind == "subgroup":
        for name, group in content["subgroups"].items():
            group["uptake"] = float(name == lever.name)
    elif lever.kind == "productivity_method":
        options = {"productivity": lever.name}
    elif lever.kind == "discount_rate":
        options = {"discount_costs": value, "discount_effects": value}
    elif lever.kind in ("wtp", "priority"):
        judgments = judgments | {lever.name: value}
    elif lever.kind == "wider_costs":
        content["costs"]["productivity"]["states"]["Ill"] = f"wage * {value!r}"
    else:
        once = content["costs"]["health_system"]["once"]
        once[lever.name] = f"{once[lever.name]} + ({value - lever.now!r})"
    outcomes = vopbrief.simulate(vopbrief.Case(**content), DRAWS, **options)
    return vopbrief.analyse(outcomes, Judgments(**judgments)).advice.recommended


@pytest.mark.slow
def test_every_lever_keeps_its_promise():
    kept = Counter()

    @settings(max_examples=40 * FUZZ_ROUNDS)
    @given(st.integers(0, 10**9), st.booleans(), st.sampled_from([10_000, 20_000]), st.sampled_from([0, 0.5, 10.95]))
    def check(seed, uncertain, wtp, epsilon):
        case, judgments = random_model(seed, uncertain), {"wtp": wtp, "epsilon": epsilon}
        advice = findings_of(case, DRAWS, **judgments).advice
        for lever in advice.levers:
            assert lever.becomes != advice.recommended
            if lever.at is None:
                assert advice_after(case, judgments, lever, None) == lever.becomes, lever
            elif case.multipliers and lever.kind in ("cost", "wider_costs"):
                continue  # A cost written into such a case would be multiplied too.
            elif lever.kind == "input" and uncertain:
                # The other inputs are held at base case, so under uncertainty the break-even is close and not exact.
                margin = np.sign(lever.at - lever.now) * max(0.15 * abs(lever.at - lever.now), 0.03 * lever.now)
                if lever.plausible:
                    assert advice_after(case, judgments, lever, float(lever.at + margin)) != advice.recommended, lever
            else:
                step = math.copysign(min(abs(lever.at - lever.now), abs(lever.at)), lever.at - lever.now) * 1e-3
                assert advice_after(case, judgments, lever, lever.at + step) == lever.becomes, lever
                if lever.plausible and step:
                    short = lever.at - 0.05 * (lever.at - lever.now)
                    assert advice_after(case, judgments, lever, short) == advice.recommended, lever
            kept[lever.kind] += 1

    check()
    assert len(kept) == 9, kept


def priced(formula, price=None, **keys):
    parameters = {"price": (price or {"value": 12_000}) | {"role": "price"}, "x": normal(0.5, 0.05)}
    return totals([0, "x"], [0, formula], parameters=parameters, **keys)


def price_levers(case, draws=1_000):
    findings = findings_of(case, draws)
    worth = 20_000 * findings.outcomes.parameters["x"].mean()
    return [lever for lever in findings.advice.levers if lever.kind == "price"], worth


def test_a_price_breaks_even_on_the_mean_of_the_same_draws():
    (lever,), worth = price_levers(priced("price + 2000"))
    assert lever.at == pytest.approx(worth - 2_000, rel=1e-9)


def test_a_capped_price_is_not_taken_for_a_straight_line():
    (lever,), worth = price_levers(priced("min(price * 1.5, 15000)"))
    assert lever.at == pytest.approx(worth / 1.5, rel=0.01)


def test_there_is_no_price_lever_if_even_a_free_drug_is_not_worth_it():
    assert price_levers(priced("price + 15000"))[0] == []


def test_a_jump_is_never_promised_short_of_where_it_happens():
    case = totals([0, 1], [0, "where(age < 63.3, 0, 50000)"], parameters={"age": 60})
    (lever,) = [each for each in findings_of(case).advice.levers if each.kind == "input"]
    assert 63.3 <= lever.at <= 66


def test_inputs_are_ordered_by_their_chance_of_lying_past_the_break_even():
    parameters = {"narrow": normal(9_000, 600), "wide": normal(10_000, 3_000)}
    levers = findings_of(totals([0, 1], [0, "narrow + wide"], parameters=parameters), 20_000).advice.levers
    assert [(each.name, each.plausible) for each in levers[:2]] == [("wide", True), ("narrow", True)]
    assert [each.chance for each in levers[:2]] == pytest.approx([0.369, 0.048], abs=0.02)


def test_a_base_case_that_misjudges_the_margin_gives_no_false_lever():
    """exp(x) is 1 at base case and averages e^0.5, so the true break-even cost is 33,000 and not 20,000."""
    case = totals([0, "exp(x)"], [0, "cost"], parameters={"x": normal(0, 1), "cost": 19_000})
    (lever,) = [each for each in findings_of(case, 40_000).advice.levers if each.name == "cost"]
    assert lever.at == pytest.approx(20_000 * np.exp(0.5), rel=0.02)
    assert not lever.plausible


def counted_work(monkeypatch):
    done, run = [], Kernel.run

    def counting(kernel, varied, *others, **named):
        done.append(kernel.work(max(map(len, varied.values()), default=1)))
        return run(kernel, varied, *others, **named)

    monkeypatch.setattr(Kernel, "run", counting)
    return done


def test_moving_a_judgment_runs_nothing_again(monkeypatch):
    outcomes, shown = vopbrief.simulate(random_model(3, True), DRAWS), []
    reruns.reruns(outcomes, progress=lambda done, total: shown.append(done / total))
    assert shown == sorted(shown)
    assert shown[0] == 0
    assert 0.5 < shown[-1] < 1
    done = counted_work(monkeypatch)
    assert vopbrief.analyse(outcomes, Judgments(wtp=31_000, epsilon=4)).advice.levers
    assert not done


def test_the_simulation_and_its_levers_share_one_limit_on_work(monkeypatch):
    case, done = random_model(3, True), counted_work(monkeypatch)
    outcomes = vopbrief.simulate(case, 5_000)
    limit = 6 * max(done)
    monkeypatch.setenv("VOPBRIEF_MAX_WORK", str(limit))
    advice = vopbrief.analyse(outcomes).advice
    assert advice.untested == ["discount_rate", "price_under"]
    assert "price" in {each.kind for each in advice.levers}
    assert sum(done[1:]) <= limit


def test_a_large_model_finds_nearly_the_same_levers_on_fewer_draws(monkeypatch):
    def found():
        levers = findings_of(random_model(3, True), 4_000).advice.levers
        return {each.kind: each.at for each in levers if each.kind in ("price", "discount_rate")}

    done = counted_work(monkeypatch)
    exact, whole = found(), sum(done)
    monkeypatch.setattr(reruns, "MOST_WORK", whole / 4)
    assert found() == pytest.approx(exact, rel=0.02)
    assert sum(done) - whole < whole / 2


def test_the_discount_rate_of_a_single_late_gain():
    """A cost of 1,000 now buys 2,000 in year 20, which breaks even at 2 ** (1 / 20) − 1."""
    case = build(
        strategies=["Old", "New"],
        time={"cycles": 20, "counting": "end"},
        discount={"costs": 0.03, "effects": 0.03},
        effects={"states": {"Well": {"Old": 0, "New": "0.1 * (cycle == 20)"}}},
        costs={"health_system": {"once": {"Old": 0, "New": 1_000}}},
    )
    (lever,) = [each for each in findings_of(case).advice.levers if each.kind == "discount_rate"]
    assert (lever.at, lever.plausible) == (pytest.approx(2 ** (1 / 20) - 1, rel=1e-4), True)
