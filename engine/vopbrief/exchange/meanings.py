"""Work out what each column holds. A column that could be read in two ways is left for the user to say."""

import re
from collections import Counter

import numpy as np
import pandas as pd

from vopbrief.errors import excerpt, refusal, suggest
from vopbrief.exchange import headings
from vopbrief.exchange.choices import Choices, Meaning
from vopbrief.exchange.headings import COST_WORD, key, without
from vopbrief.exchange.reading.numbers import NumberReader
from vopbrief.exchange.reading.table import RawTable
from vopbrief.exchange.tool_layouts import understand_bceaweb, understand_savi
from vopbrief.exchange.understanding import (
    IGNORE,
    PARAMETER,
    Understanding,
    Understood,
    best_effects,
    names_an_outcome,
    set_aside_derived,
)
from vopbrief.exchange.wide_layout import understand_wide


def understand(tables: dict[str, RawTable], choices: Choices) -> Understanding:
    """`tables` has the key draws, or SAVI's costs and effects; and perhaps inputs."""
    found = Understanding(_named_columns(tables, choices))
    names = [each.name for each in found.columns]
    for name in choices.columns.keys() - set(names):
        raise refusal(("columns", name), f"There is no column {excerpt(name)}.", suggest(name, names))
    for each in found.columns:
        each.meaning = choices.columns.get(each.name)
    for file in tables:
        _keys(found, file)
    for each in found.having(None):
        if not each.reader.is_numeric(each.column) and not names_an_outcome(each.column.header):
            each.meaning = IGNORE
        elif each.file == "inputs":
            each.meaning = PARAMETER
    if found.having("strategy"):
        _long(found)
    elif "draws" not in tables:
        understand_savi(found)
    elif choices.layout == "bceaweb":
        understand_bceaweb(found)
    else:
        understand_wide(found)
    found.increments_only |= choices.increments_only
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


def _keys(found: Understanding, file: str) -> None:
    """Columns that say which draw, strategy, subgroup or category a row belongs to."""
    for role, pattern in headings.KEY_HEADINGS.items():
        if role == "share" and not found.having("subgroup", file):
            continue
        named = [each for each in found.having(None, file) if re.fullmatch(pattern, key(each.column.header))]
        named = [each for each in named if role == "share" or not np.any(each.values % 1 > 0)]
        if role == "strategy":
            # In a wide table, a column with such a name is only one more input.
            named = [
                each for each in named if each.labels().duplicated().any() or not each.reader.is_numeric(each.column)
            ]
        elif role != "draw" and not found.having("strategy", file):
            continue
        # Names are better than ids.
        for each in sorted(named, key=lambda each: each.reader.is_numeric(each.column)):
            each.meaning = IGNORE if found.having(role, file) else Meaning(role=role)  # type: ignore[arg-type]
    for each in found.having(None, file):
        values, unnamed = each.values, not each.column.header
        counts = values[np.isfinite(values)] if values[0] in (0, 1) else values[:0]
        counting = len(counts) > 2 and (np.diff(counts) == 1).all()
        row_names = unnamed and each.column is each.reader.table.columns[0] and not np.any(values % 1 > 0)
        if row_names or (counting and not names_an_outcome(each.column.header) and file not in ("costs", "effects")):
            numbered = found.having("draw", file) or found.having("strategy", file)
            each.meaning = IGNORE if numbered else Meaning(role="draw")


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
            each.meaning = IGNORE if key(heading) == "dr" else PARAMETER
