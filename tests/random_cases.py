"""Random totals cases and judgments, for property tests."""

import numpy as np
from hypothesis import strategies as st

from tests.helpers import build, findings_of, normal, totals
from vopbrief.case.loading import case_content


def random_case(seed):
    generator = np.random.default_rng(seed)
    count, uncertain = int(generator.choice([1, 2, 2, 2, 2, 3, 4])), generator.random() < 0.75
    parameters = {"reach": 1}

    def values(prefix, scale, centre):
        for index in range(count):
            value = float(round(generator.normal(centre, 1), 1) * scale) if index else 0.0
            parameters[f"{prefix}{index}"] = (
                normal(value, scale * generator.uniform(0.05, 1)) if uncertain and index else value
            )
        return [f"{prefix}{index}" + " * reach" * (prefix == "e") for index in range(count)]

    keys = {}
    if generator.random() < 0.65:
        shares = generator.dirichlet([5] * int(generator.integers(2, 5)))
        keys["population"] = {"eligible": 5_000}
        keys["subgroups"] = {
            f"Group {index}": {
                "share": share,
                "baseline_health": generator.uniform(55, 80),
                "population": 1e6,
                "set": {"reach": generator.uniform(0.3, 1.7)},
            }
            for index, share in enumerate(shares)
        }
        if generator.random() < 0.3:
            keys["opportunity_cost_per_effect"] = 15_000
    wider = values("w", 15_000, -0.3) if generator.random() < 0.75 else None
    return totals(values("e", 1, 0.7), values("c", 20_000, 0.7), wider, parameters=parameters, currency="GBP", **keys)


def random_model(seed, uncertain):
    """A small Markov model that is near enough to a tie for every kind of lever to turn up."""
    generator = np.random.default_rng(seed)
    names = ["Old", "New", "Third"][: int(generator.choice([2, 2, 3]))]

    def number(low, high, family):
        value = float(generator.uniform(low, high))
        return {"value": value} | ({"distribution": family, "se": value / 10} if uncertain else {})

    def each(*values):
        return dict(zip(names, values, strict=False))

    keys = {}
    if generator.random() < 0.6:
        weighted = generator.random() < 0.7
        keys["subgroups"] = {
            name: {"share": 0.5, "set": {"risk": f"risk * {generator.uniform(0.4, 1.8):.3f}"}}
            | ({"baseline_health": health, "population": 1e6} if weighted else {})
            for name, health in (("Poorer", 62), ("Richer", 75))
        }
    if generator.random() < 0.25:
        keys["opportunity_cost_per_effect"] = 15_000
    if uncertain and generator.random() < 0.2:
        keys["multipliers"] = {"effects": 0.02, "costs": {"health_system": 0.05, "societal": 0.05}}
    rate = float(generator.choice([0.03, 0.015, 0.06]))
    return build(
        strategies=names,
        currency="GBP",
        parameters={
            "risk": number(0.03, 0.1, "beta"),
            "ratio": number(0.5, 0.8, "lognormal"),
            "price": number(500, 9_000, "gamma") | {"role": "price"},
            "care": number(500, 2_000, "gamma"),
            "wage": number(500, 4_000, "gamma"),
        },
        states=["Well", "Ill", "Dead"],
        time={"cycles": int(generator.integers(5, 40))},
        discount={"costs": rate, "effects": float(generator.choice([rate, rate, 0.015]))},
        transitions={
            "Well": {"Ill": each("risk", "risk * ratio", "risk * ratio ** 2"), "Dead": 0.01, "Well": "rest"},
            "Ill": {"Well": 0.1, "Dead": 0.04, "Ill": "rest"},
        },
        effects={"states": {"Well": 0.9, "Ill": 0.65}},
        costs={
            "health_system": {
                "states": {"Ill": "care"},
                "once": each(0, "price + price ** 2 / 5e4" if generator.random() < 0.2 else "price", 12_000),
            },
            "productivity": {"states": {"Ill": "wage"}},
        },
        population={"eligible": 5_000, "new_per_year": float(generator.choice([0, 500]))},
        **keys,
    )


def random_programme(seed):
    """A random model with joiners, a rollout, a count and a scenario."""
    generator, case = np.random.default_rng(seed), random_model(seed, uncertain=seed % 4 > 0)
    population = {
        "eligible": float(generator.choice([40, 5_000, 730_000])),
        "uptake": float(generator.choice([1, 0.35])),
        "rollout": [[1], [0.2, 0.6, 1], [0.1] * 6 + [1]][generator.integers(3)],
        "new_per_year": float(generator.choice([0, 12, 5_000])),
        "decision_years": int(generator.choice([1, 3, 5, 10])),
    }
    added = {
        "population": population,
        "counts": {"Illnesses": {"events": [{"to": "Ill", "value": 1}]}},
        "scenarios": {"Dearer care": {"set": {"care": "care * 3"}, "discount": {"effects": 0}}},
    }
    return build(**case_content(case) | added)


@st.composite
def random_findings(draw):
    perspectives = st.sampled_from(
        [("societal", "health_system")] * 4 + [("health_system", "societal"), ("societal", "societal")]
    )
    reference, decision = draw(perspectives)
    return findings_of(
        random_case(draw(st.integers(0, 10**9))),
        draws=draw(st.sampled_from([400, 400, 400, 30, 1])),
        wtp=draw(st.sampled_from([20_000, 20_000, 7_500, 33_333, 50_000, 0, 1e7])),
        epsilon=draw(st.sampled_from([0.5, 10.95, 10.95, 0, 1, 30])),
        reference=reference,
        decision=decision,
    )


@st.composite
def random_model_findings(draw):
    case = random_model(draw(st.integers(0, 10**9)), draw(st.booleans()))
    return findings_of(
        case, 200, wtp=draw(st.sampled_from([10_000, 20_000])), epsilon=draw(st.sampled_from([0, 10.95]))
    )
