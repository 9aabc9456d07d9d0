"""Work out what each column holds. A column that could be read in two ways is left for the user to say."""

from collections import Counter
from itertools import combinations

import numpy as np
import pandas as pd

from vopbrief import limits
from vopbrief.errors import excerpt, refusal, suggest
from vopbrief.evidence import headings
from vopbrief.evidence.choices import Choices, Meaning
from vopbrief.evidence.detectors.draft import (
    IGNORE,
    PARAMETER,
    Understanding,
    Understood,
    best_effects,
    names_an_outcome,
    set_aside_derived,
)
from vopbrief.evidence.detectors.keys import find_keys, repeats
from vopbrief.evidence.detectors.savi import understand_bceaweb, understand_savi
from vopbrief.evidence.detectors.wide import understand_wide
from vopbrief.evidence.grids.numbers import NumberReader
from vopbrief.evidence.grids.table import RawTable, looks_like_data
from vopbrief.evidence.headings import COST_WORD, key, without

_COMPARED_DRAWS = 50


def understand(tables: dict[str, RawTable], choices: Choices) -> Understanding:
    """`tables` has the key draws, or SAVI's costs and effects; and perhaps inputs."""
    found = Understanding(_named_columns(tables, choices))
    names = [each.name for each in found.columns]
    for name in choices.columns.keys() - set(names):
        raise refusal(("columns", name), f"There is no column {excerpt(name)}.", suggest(name, names))
    for each in found.columns:
        each.meaning, each.chosen = choices.columns.get(each.name), each.name in choices.columns
    for file in tables:
        find_keys(found, file)
    for each in found.having(None):
        numeric = each.reader.is_numeric(each.column)
        # A column of blanks or of #REF! may be a cost that failed, so only one of words is set aside unseen.
        first = each.column.labels()[0].as_py() if not numeric else ""
        wordy = first and not looks_like_data(first) and not names_an_outcome(each.column.header)
        if each.file == "inputs" or wordy:
            each.meaning = PARAMETER if numeric else IGNORE
    if found.having("strategy"):
        _long(found)
    elif "draws" not in tables:
        understand_savi(found)
    elif choices.layout == "bceaweb":
        understand_bceaweb(found)
    else:
        understand_wide(found)
    found.increments_only |= choices.increments_only
    if not found.having("strategy"):
        _doubt_differences(found)
        _doubt_pooling(found)
    return found


def _named_columns(tables: dict[str, RawTable], choices: Choices) -> list[Understood]:
    columns = []
    for file, table in tables.items():
        reader, counts = NumberReader(table, choices.decimal), Counter(key(column.name) for column in table.columns)
        for column in table.columns:
            name = column.name
            if counts[key(name)] > 1:
                if choices.layout != "bceaweb":
                    raise refusal(
                        table.place(column),
                        "The heading is repeated.",
                        "Give each column a name of its own, in one row of headings with no row of units under it.",
                    )
                name = f"{name} ({column.letter})"
            columns.append(Understood(name if file == "draws" else f"{file}: {name}", file, column, reader))
    return columns


def _doubt_differences(found: Understanding) -> None:
    """A "strategy" whose every draw is one strategy's less another's is a column of increments."""
    effects = {each.meaning.strategy: each.values[:_COMPARED_DRAWS] for each in found.having("effect") if each.meaning}
    varying = {name: values for name, values in effects.items() if len(values) > 2 and values.std() > 0}
    if len(effects) <= limits.ceiling("strategies"):
        for (_, other), (_, one), (name, last) in combinations(effects.items(), 3):
            if name in varying and other.any() and one.any() and len(one) == len(other) == len(last):
                allowed = 0.02 * last.std()
                if np.abs(one - other - last).max() < allowed or np.abs(other - one - last).max() < allowed:
                    found.doubt(name)


def _doubt_pooling(found: Understanding) -> None:
    """One strategy beside a column of repeating names is probably a long table whose heading we do not know."""
    if len(found.having("effect")) == 1 and not found.increments_only:
        for each in found.having("ignore"):
            if not each.chosen and each.labels().nunique() > 1 and repeats(each):
                each.meaning = None


def _long(found: Understanding) -> None:
    set_aside_derived(found)
    for each, qualifier in best_effects(found).items():
        if not qualifier:
            each.meaning = Meaning(role="effect")
    for each in found.having(None):
        heading, draws = each.column.header, found.having("draw", each.file)
        rest = without(COST_WORD, heading, anywhere=True)
        known = headings.known_category(heading if rest is None else rest)
        shared = bool(draws) and (pd.Series(each.values).groupby(draws[0].labels()).nunique() <= 1).all()
        if known or rest == "" or (rest and not shared):
            each.meaning = Meaning(role="cost", category=known or headings.category(rest or "", heading))
        elif shared:
            # hesim repeats its discount rate on every row of each file.
            each.meaning = IGNORE if key(heading) == "dr" or not each.reader.is_numeric(each.column) else PARAMETER
