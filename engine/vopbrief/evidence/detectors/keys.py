"""Columns that say which draw, strategy, subgroup or category a row belongs to."""

import re

import numpy as np

from vopbrief.evidence import headings
from vopbrief.evidence.choices import Meaning, Role
from vopbrief.evidence.detectors.draft import (
    IGNORE,
    Understanding,
    Understood,
    names_an_outcome,
)
from vopbrief.evidence.headings import key


def find_keys(found: Understanding, file: str) -> None:
    roles: tuple[Role, ...] = ("strategy", "draw", "subgroup", "share", "category")
    for role in roles:
        long = bool(found.having("strategy", file))
        if not (role in ("strategy", "draw") or found.having("subgroup" if role == "share" else "strategy", file)):
            continue
        named = [
            each
            for each in found.having(None, file)
            if re.fullmatch(headings.KEY_HEADINGS[role], key(each.column.header))
        ]
        named = [each for each in named if role == "share" or not np.any(each.values % 1 > 0)]
        # Elsewhere, a column with such a name may be one more input, or in SAVI's files a strategy.
        if role == "strategy":
            named = [each for each in named if not each.reader.is_numeric(each.column) or repeats(each)]
        elif role == "draw" and file in ("costs", "effects") and not long:
            named = [each for each in named if _counts_up(each) or not each.reader.is_numeric(each.column)]
        # In a long table the draw repeats and a row number does not; and names are better than ids.
        named.sort(
            key=lambda each: long and not repeats(each) if role == "draw" else each.reader.is_numeric(each.column)
        )
        for each in named:
            each.meaning = IGNORE if found.having(role, file) else Meaning(role=role)
    for each in found.having(None, file):
        first = each.column is each.reader.table.columns[0]
        row_names = first and not each.column.header and not np.any(each.values % 1 > 0)
        if row_names or (
            _counts_up(each)
            and not names_an_outcome(each.column.header)
            and (first or file not in ("costs", "effects"))
        ):
            numbered = found.having("draw", file) or found.having("strategy", file)
            each.meaning = IGNORE if numbered else Meaning(role="draw")


def _counts_up(each: Understood) -> bool:
    counts = each.values[np.isfinite(each.values)] if each.values[0] in (0, 1) else ()
    return len(counts) > 2 and bool((np.diff(counts) == 1).all())


def repeats(each: Understood) -> bool:
    """Whether its values each come round about equally often, as a key's do."""
    counts = each.labels().value_counts()
    return bool(counts.max() > 1 and counts.min() >= counts.max() / 2 and counts.median() == counts.max())
