"""Whether sampled inputs line up with the outcomes beside them."""

from collections.abc import Mapping, Sequence

import numpy as np
import scipy

from vopbrief.case.formulas.graph import Array

_SIGNIFICANCE, _TESTED_DRAWS = 1e-3, 4_000


def inputs_explain_nothing(parameters: Mapping[str, Array], measures: Sequence[Array]) -> bool:
    """Each measure has the shape (strategies, draws). What strategies share can hide an input's part in their gaps."""
    own = np.concatenate([each[:, :_TESTED_DRAWS] for each in measures])
    increments = np.concatenate([each[1:, :_TESTED_DRAWS] - each[:1, :_TESTED_DRAWS] for each in measures])
    # One side that does not vary at all says nothing either way.
    varying = [
        each for each in (own, increments) if each.size and np.ptp(each, axis=1).max() > 1e-9 * np.abs(own).max()
    ]
    return bool(varying) and all(_explain_nothing(parameters, each) for each in varying)


def _explain_nothing(parameters: Mapping[str, Array], outcomes: Array) -> bool:
    """Whether the inputs say no more about the outcomes (rows) than chance would, as when their rows are shuffled."""

    def standardised(rows: Array) -> Array:
        centred = rows - rows.mean(axis=1, keepdims=True)
        spread = centred.std(axis=1)
        varying = spread > 1e-12 * np.abs(rows).max(axis=1)
        return centred[varying] / spread[varying, None]

    def ranked(rows: Array) -> Array:
        return standardised(np.array([np.searchsorted(np.sort(row), row) for row in rows], dtype=float))

    if not parameters:
        return False
    inputs = standardised(np.array([values[:_TESTED_DRAWS] for values in parameters.values()]))
    results = standardised(outcomes[:, :_TESTED_DRAWS])
    draws = inputs.shape[1]
    if draws < 50 or not len(inputs) or not len(results):
        return False
    # Sizes are compared as well as values, which catches curves and pure interactions. Ranks tame long tails.
    for xs, ys in ((inputs, results), (np.abs(inputs), np.abs(results))):
        correlations = ranked(xs) @ ranked(ys).T / draws
        if not correlations.size:
            continue
        smallest_p_value = 2 * scipy.special.ndtr(-np.abs(correlations).max() * draws**0.5)
        if smallest_p_value * correlations.size < _SIGNIFICANCE:
            return False
    if len(inputs) < draws / 2:
        coefficients, _, rank, _ = np.linalg.lstsq(inputs @ inputs.T, inputs @ results.T, rcond=1e-10)
        explained = min(float((coefficients * (inputs @ results.T)).sum(axis=0).max()) / draws, 1.0)
        p_value = scipy.special.betaincc(rank / 2, (draws - rank - 1) / 2, explained)
        return bool(p_value * len(results) >= _SIGNIFICANCE)
    return True
