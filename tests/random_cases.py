"""Random totals cases and judgments, for property tests."""

import numpy as np
from hypothesis import strategies as st

from tests.helpers import findings_of, normal, totals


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
