"""Columns that say which draw, strategy, subgroup or category a row belongs to."""

import numpy as np

from vopbrief.evidence import headings
from vopbrief.evidence.choices import Meaning, Role
from vopbrief.evidence.detectors.draft import Draft
from vopbrief.evidence.mapping.fields import IGNORE, Field

# These keys are looked for only in a file that has the other.
_ONLY_BESIDE = {"subgroup": "strategy", "share": "subgroup", "category": "strategy"}
_MOST_STRATEGIES = 20


def detect_keys(draft: Draft, file: str) -> None:
    roles: tuple[Role, ...] = ("strategy", "draw", "subgroup", "share", "category")
    for role in roles:
        long = bool(draft.having("strategy", file))
        if role in _ONLY_BESIDE and not draft.having(_ONLY_BESIDE[role], file):
            continue
        named = [each for each in draft.open(file) if headings.is_key(role, each.heading)]
        named = [each for each in named if role == "share" or not np.any(each.values % 1 > 0)]
        # Elsewhere, a column with such a name may be one more input, or in SAVI's files a strategy.
        if role == "strategy":
            named = [each for each in named if (repeats(each) if each.is_numeric else not _names_draws(each))]
        elif role == "draw" and file in ("costs", "effects") and not long:
            named = [each for each in named if _counts_up(each) or not each.is_numeric]
        # In a long table the draw repeats and a row number does not; and names are better than ids.
        if role != "draw":
            named.sort(key=lambda each: each.is_numeric)
        elif long:
            named.sort(key=lambda each: not repeats(each))
        for each in named:
            each.meaning = IGNORE if draft.having(role, file) else Meaning(role=role)
    for each in draft.open(file):
        first = each.column is each.reader.table.columns[0]
        row_names = first and not each.heading and not np.any(each.values % 1 > 0)
        if row_names or (
            _counts_up(each)
            and not headings.names_an_outcome(each.heading)
            and (first or file not in ("costs", "effects"))
        ):
            numbered = draft.having("draw", file) or draft.having("strategy", file)
            each.meaning = IGNORE if numbered else Meaning(role="draw")


def _names_draws(each: Field) -> bool:
    """Turned on its side, a table's "Arm" comes to head its Sim 1, Sim 2 and so on."""
    return len(each.values) > _MOST_STRATEGIES and each.labels().is_unique


def _counts_up(each: Field) -> bool:
    if each.values[0] not in (0, 1):
        return False
    counts = each.values[np.isfinite(each.values)]
    return len(counts) > 2 and bool((np.diff(counts) == 1).all())


def repeats(each: Field) -> bool:
    """Whether its values each come round about equally often, as a key's do."""
    counts = each.labels().value_counts()
    return bool(counts.max() > 1 and counts.min() >= counts.max() / 2 and counts.median() == counts.max())
