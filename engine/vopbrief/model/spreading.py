"""One average, shared out over the groups of a `spread`."""

import numpy as np

from vopbrief.case.formulas.graph import Array
from vopbrief.case.schema.context import Description


def with_relative_effects(context: Description, by_group: Array) -> Array:
    """For shape (..., strategies, groups, draws): each group's gain over the comparator, times its relative effect.

    Those are rescaled, so that the mean over recipients stays as it was.
    """
    if context.spread is None or context.spread.relative_effect is None:
        return by_group
    relative = np.array(context.spread.relative_effect)
    comparator = by_group[..., :1, :, :]
    return comparator + (by_group - comparator) * (relative / np.average(relative, weights=context.reach))[:, None]
