"""The detectors, in the order in which they are tried."""

import re

import numpy as np

from vopbrief.evidence import headings
from vopbrief.evidence.choices import Meaning
from vopbrief.evidence.detectors.crossed import ask_about_blocks
from vopbrief.evidence.detectors.discounting import prefer_discounted
from vopbrief.evidence.detectors.doubts import doubt_comparator, doubt_differences, doubt_pooling
from vopbrief.evidence.detectors.draft import Draft
from vopbrief.evidence.detectors.keys import detect_keys
from vopbrief.evidence.detectors.long import detect_long, name_increments
from vopbrief.evidence.detectors.sums.outputs import set_aside_outputs
from vopbrief.evidence.detectors.sums.wholes import set_aside_periods, settle_parts_of_total
from vopbrief.evidence.detectors.tools import bcea
from vopbrief.evidence.detectors.tools.savi import detect_savi
from vopbrief.evidence.detectors.tools.signatures import (
    detect_amua,
    detect_dampack,
    detect_heemod,
    detect_rdecision,
    detect_stata,
)
from vopbrief.evidence.detectors.wide import detect_wide
from vopbrief.evidence.grids.grid import looks_like_data
from vopbrief.evidence.mapping.fields import IGNORE, PARAMETER, Field

_TOTAL_OF = re.compile(r"T([CEQ])(disc)?([ _.].+)?")


def propose_roles(draft: Draft) -> None:
    for each in draft.open():
        each.meaning = each.reader.table.grid.declared.get(each.column.position, each.meaning)
    for detect in (detect_heemod, detect_amua, detect_rdecision, detect_stata):
        detect(draft)
    for file in draft.readers:
        detect_keys(draft, file)
    for each in draft.open():
        each.meaning = _plain_meaning(each)
    _spell_out(draft)
    if draft.having("strategy"):
        name_increments(draft)
        prefer_discounted(draft)
        detect_long(draft)
        settle_parts_of_total(draft)
        set_aside_outputs(draft)
        return
    if "draws" not in draft.readers:
        detect_savi(draft)
    elif draft.choices.layout == "bceaweb":
        bcea.detect_alternating(draft)
    else:
        detect_dampack(draft)
        prefer_discounted(draft)
        detect_wide(draft)
        set_aside_periods(draft)
        settle_parts_of_total(draft)
    set_aside_outputs(draft)
    doubt_differences(draft)
    doubt_pooling(draft)
    doubt_comparator(draft)
    ask_about_blocks(draft)


def _spell_out(draft: Draft) -> None:
    """TC and TE are total costs and effects only where nothing else is, since TC may also name a drug."""
    short = {each: found for each in draft.open() if (found := _TOTAL_OF.fullmatch(each.heading))}
    if len({found[1] == "C" for found in short.values()}) == 2 and not any(
        headings.effect_heading(each.heading) for each in draft.open()
    ):
        for each, found in short.items():
            measure = {"C": "total cost", "E": "effect", "Q": "QALYs"}[found[1]]
            each.heading = f"{'discounted ' if found[2] else ''}{measure}{found[3] or ''}"


def _plain_meaning(each: Field) -> Meaning:
    """For inputs in a file of their own, notes, and a summary that stands hard against the draws."""
    if each.file == "inputs":
        return PARAMETER if each.is_numeric else IGNORE
    filled = len(each.values) - np.count_nonzero(each.column.cells.blank)
    is_outcome = headings.names_an_outcome(each.heading) or headings.names_a_category(each.heading)
    if 0 < filled < len(each.values) / 2 and each.file == "draws" and not is_outcome:
        return IGNORE
    # A column of blanks or of #REF! may be a cost that failed, so only one of words is set aside unseen.
    first = "" if each.is_numeric else each.column.cells.labels()[0].as_py()
    if first and not looks_like_data(first) and not headings.names_an_outcome(each.heading):
        return IGNORE
    return each.meaning
