"""Strategies that the headings name but the numbers call into question."""

from itertools import combinations

import numpy as np

from vopbrief import limits
from vopbrief.evidence.choices import Meaning
from vopbrief.evidence.detectors.draft import Draft
from vopbrief.evidence.detectors.keys import repeats
from vopbrief.evidence.mapping.fields import UNKNOWN

_COMPARED_DRAWS = 50


def doubt_differences(draft: Draft) -> None:
    """A "strategy" whose every draw is one strategy's less another's is a column of increments."""
    effects = {each.meaning.strategy: each.values[:_COMPARED_DRAWS] for each in draft.having("effect")}
    varying = {name: values for name, values in effects.items() if len(values) > 2 and values.std() > 0}
    if len(effects) <= limits.ceiling("strategies"):
        for (_, other), (_, one), (name, last) in combinations(effects.items(), 3):
            if name in varying and other.any() and one.any() and len(one) == len(other) == len(last):
                allowed = 0.02 * last.std()
                if np.abs(one - other - last).max() < allowed or np.abs(other - one - last).max() < allowed:
                    draft.doubt(name)


def doubt_pooling(draft: Draft) -> None:
    """One strategy beside a column of repeating names is probably a long table whose heading we do not know."""
    if len(draft.having("effect")) == 1 and not draft.increments_only:
        for each in draft.having("ignore"):
            if not each.chosen and each.labels().nunique() > 1 and repeats(each):
                each.meaning, draft.doubted[each] = UNKNOWN, Meaning(role="strategy")
