"""Random draws: of the parameters, or of the paper's arm-level multipliers."""

import hashlib
import math
from functools import partial

import numpy as np

from vopbrief.case.formulas.graph import Array
from vopbrief.case.formulas.scope import base_inputs
from vopbrief.case.schema import distributions
from vopbrief.case.schema.case import Case, Multipliers


def keyed_stream(entropy: int, *names: str) -> np.random.Generator:
    """The same random numbers for the same names, whatever else is drawn."""
    key = int.from_bytes(hashlib.sha256("\0".join(names).encode()).digest()[:16], "little")
    return np.random.default_rng([entropy, key])


def sample_parameters(case: Case, draws: int, generator: np.random.Generator) -> dict[str, Array]:
    """Draws of every uncertain parameter, in the case's order.

    Each has a stream of its own, keyed by its name. So a longer run begins with the shorter one, and adding,
    editing or moving one parameter leaves the draws of the others as they were.
    """
    stream = partial(keyed_stream, int(generator.integers(2**63)))
    inputs = base_inputs(case)
    sampled: dict[str, Array] = {}
    for name, value in inputs.items():
        if distribution := distributions.fit(case.parameters[name], value):
            sampled[name] = distribution.draw(stream(name), draws)
    for joint in case.joint:
        factor, own = distributions.joint_factor(joint), stream(*joint.parameters)
        if joint.distribution == "dirichlet":
            together = own.dirichlet(factor, size=draws).T
        else:
            means = np.array([[inputs[name]] for name in joint.parameters])
            together = means + np.einsum("ij,nj->in", factor, own.standard_normal((draws, len(factor))))
        sampled |= dict(zip(joint.parameters, np.ascontiguousarray(together), strict=True))
    return {name: sampled[name] for name in inputs if name in sampled}


def sample_multipliers(
    case: Case, multipliers: Multipliers, draws: int, generator: np.random.Generator
) -> tuple[Array, dict[str, Array]]:
    """Mean-one lognormal multipliers, shape (strategies, 1, draws): for effects, and for each perspective's cost."""

    def draw(coefficient_of_variation: float) -> Array:
        variance = math.log1p(coefficient_of_variation**2)
        return generator.lognormal(-variance / 2, math.sqrt(variance), (draws, len(case.strategies))).T[:, None].copy()

    # Costs before effects, with draws on the first axis: the order that reproduces the paper.
    on_costs = {perspective: draw(multipliers.costs.get(perspective, 0.0)) for perspective in case.counted}
    return draw(multipliers.effects), on_costs
