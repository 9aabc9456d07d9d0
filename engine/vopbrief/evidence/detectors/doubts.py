"""Strategies that the headings name but the numbers call into question."""

import re
from itertools import combinations, permutations

import numpy as np

from vopbrief import limits
from vopbrief.errors import excerpt, warning
from vopbrief.evidence.choices import Meaning
from vopbrief.evidence.detectors.draft import Draft
from vopbrief.evidence.detectors.keys import repeats
from vopbrief.evidence.headings import key
from vopbrief.evidence.mapping.fields import IGNORE, UNKNOWN

_COMPARED_DRAWS = 50


def doubt_differences(draft: Draft) -> None:
    """A "strategy" whose every draw is one strategy's less another's is a column of increments."""
    effects = {each.meaning.strategy: each.values[:_COMPARED_DRAWS] for each in draft.having("effect")}
    varying = {name: values for name, values in effects.items() if len(values) > 2 and values.std() > 0}
    if len(effects) <= limits.ceiling("strategies"):
        for (first, other), (second, one), (name, last) in combinations(effects.items(), 3):
            if name in varying and other.any() and one.any() and len(one) == len(other) == len(last):
                allowed = 0.02 * last.std()
                if np.abs(one - other - last).max() < allowed or np.abs(other - one - last).max() < allowed:
                    _set_aside_or_doubt(draft, name, (first, second))


def _set_aside_or_doubt(draft: Draft, name: str | None, others: tuple[str | None, ...]) -> None:
    """A name such as New - SoC leaves no doubt, though A + B may be a real option whose gains add up."""
    says_so = re.search(r"\s[-–−]\s", name or "") and all(key(other or "") in key(name or "") for other in others)
    if says_so:
        for each in draft.outcomes:
            if each.meaning.strategy == name and not each.chosen:
                each.meaning = IGNORE
    draft.doubt(name)


def doubt_pooling(draft: Draft) -> None:
    """One strategy beside a column of repeating names is probably a long table whose heading we do not know."""
    if len(draft.having("effect")) == 1 and not draft.increments_only:
        for each in draft.having("ignore"):
            if not each.chosen and each.labels().nunique() > 1 and repeats(each):
                each.meaning, draft.doubted[each] = UNKNOWN, Meaning(role="strategy")


def doubt_comparator(draft: Draft) -> None:
    """The table's own increments show which strategy its author measures from."""
    costs = {each.meaning.strategy: each.values[:_COMPARED_DRAWS] for each in draft.having("cost")}
    if draft.says("comparator") or draft.increments_only or not 1 < len(costs) <= limits.ceiling("strategies"):
        return
    spare = [each for each in draft.having("ignore") if re.search("(?i)inc|diff|delta|vs|versus", each.heading)]
    baselines = {
        baseline: each
        for each in spare
        for name, baseline in permutations(costs, 2)
        if np.ptp(extra := costs[name] - costs[baseline]) and np.allclose(each.values[: len(extra)], extra, 1e-3)
    }
    if len(baselines) == 1 and next(iter(costs)) not in baselines:
        baseline, column = baselines.popitem()
        if re.search(rf"\b(?:vs|versus) {re.escape(key(baseline or ''))}$", key(column.heading)):
            draft.proposed["comparator"] = baseline
            draft.notices.append(f"{excerpt(baseline)} is the comparator, as {excerpt(column.name)} says.")
        else:
            draft.notices.append(
                warning(
                    f"{excerpt(column.name)} is measured from {excerpt(baseline)}. If that is the comparator, "
                    "choose it as the comparator."
                )
            )
