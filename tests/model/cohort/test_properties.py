import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import vopbrief
from tests.helpers import build, normal


def random_model(seed):
    generator = np.random.default_rng(seed)
    states = [f"s{index}" for index in range(generator.integers(2, 8))]
    strategies, groups = ["a", "b", "c"], ["g", "h", "i"]

    def value(scale):
        return {
            name: f"{generator.random() * scale} * x * (1 - 1 / (cycle + {generator.integers(1, 9)}))"
            for name in strategies
        }

    def row(state):
        exits = {target: value(0.4 / len(states)) for target in states if target != state and generator.random() < 0.6}
        return exits | {state: "rest"}

    return {
        "strategies": strategies,
        "states": states,
        "parameters": {"x": normal(1, 0.05)},
        "start": {state: generator.random() + 0.01 for state in states},
        "time": {"cycles": int(generator.integers(1, 40)), "cycles_per_year": int(generator.choice([1, 4, 12]))},
        "discount": {"costs": 0.05, "effects": 0.02},
        "transitions": {state: row(state) for state in states[:-1]},
        "effects": {"states": {state: value(1) for state in states[:-1]}},
        "costs": {"health_system": {"states": {state: generator.random() * 100 for state in states}}},
        "subgroups": {
            name: {"share": share, "set": {"x": f"x * {1 + share}"}}
            for name, share in zip(groups, (0.2, 0.3, 0.5), strict=True)
        },
    }


def reversed_keys(mapping):
    return dict(reversed(mapping.items()))


@given(st.integers(0, 10**6))
def test_the_cohort_is_conserved(seed):
    trace = vopbrief.simulate(build(**random_model(seed)), 1).model.trace
    assert np.allclose(trace.sum(axis=-1), 1, rtol=0, atol=1e-12)
    assert trace.min() >= 0


@given(st.integers(0, 10**6))
def test_the_order_of_states_strategies_and_subgroups_does_not_matter(seed):
    keys = random_model(seed)
    turned = keys | {
        "states": keys["states"][::-1],
        "strategies": keys["strategies"][::-1],
        "subgroups": reversed_keys(keys["subgroups"]),
        "transitions": {state: reversed_keys(row) for state, row in reversed_keys(keys["transitions"]).items()},
    }
    one, other = (vopbrief.simulate(build(**each), 5) for each in (keys, turned))
    assert other.effects[::-1, ::-1] == pytest.approx(one.effects, rel=1e-11)
    assert other.cost["societal"][::-1] == pytest.approx(one.cost["societal"], rel=1e-11)
