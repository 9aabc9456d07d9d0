"""A sheet or a table for each option, read as one long table."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa

from vopbrief import limits
from vopbrief.errors import excerpt, refusal
from vopbrief.evidence import headings
from vopbrief.evidence.blocks.block import Block, Column, DrawTable
from vopbrief.evidence.choices import OptionTable
from vopbrief.evidence.grids.grid import WORD, Cells, Grid
from vopbrief.evidence.headings import NEW_OPTION, USUAL_CARE, key


def is_one_options(names: Sequence[str]) -> bool:
    """Whether these headings give one effect, and so neither strategies nor their differences."""
    plain = [name for name in names if not headings.DERIVED.search(key(name))]
    has_keys = any(headings.is_key("strategy", name) or headings.INCREMENT.search(key(name)) for name in plain)
    return headings.has_cost_and_effect(plain) and len(effects_named(plain)) == 1 and not has_keys


def effects_named(names: Sequence[str]) -> list[str]:
    """What the best kind of effect's headings say besides."""
    found = [each for name in names if (each := headings.effect_heading(name, anywhere=True))]
    best = min((each.measure.rank for each in found), default=None)
    return [each.rest for each in found if each.measure.rank == best]


def title_over(grid: Grid, block: Block) -> str:
    top = min(block.heading_rows, default=block.rows.start)
    for row in range(top - 1, max(top - 3, -1), -1):
        if len(words := [column for column in block.columns if grid.kinds[column, row] == WORD]) == 1:
            return grid.cell(row, words[0])[:80]
    return ""


def options_named(names: Sequence[str]) -> list[dict[str, Any]]:
    """Each name less the words that all share. Where usual care comes round again, the rest of its name is a group."""
    words = [re.split(r"[ _.$]+", name.strip()) for name in names]
    shared = set.intersection(*map(set, words))
    own = [[word for word in each if word not in shared] for each in words]
    usual = [each for each in own if any(USUAL_CARE.search(f"{word} ") for word in each)]
    in_every = set.intersection(*map(set, usual)) if len(usual) > 1 else set()
    groups = [[word for word in each if word not in in_every] for each in usual] if in_every else []
    options = []
    for number, (name, each) in enumerate(zip(names, own, strict=True), 1):
        group = max((group for group in groups if set(group) <= set(each)), key=len, default=[])
        strategy = " ".join(word for word in each if word not in group)
        if not group and (strategy.isdigit() or len(strategy) < 2):
            strategy = name if names.count(name) == 1 and name else f"Option {number}"
        options.append({"strategy": strategy or NEW_OPTION} | ({"subgroup": " ".join(group)} if group else {}))
    return options


def stacked(tables: Sequence[DrawTable], options: Sequence[OptionTable]) -> DrawTable:
    """A draw is a row's place in its own table, unless they are numbered."""
    first, counts, by_name = tables[0], [len(table.rows) for table in tables], _columns_by_name(tables)
    limits.enforce("cells", sum(counts) * len(by_name), first.source)
    if (other := next((table for table in tables if len(table.rows) != counts[0]), None)) is not None:
        cause = f"It has {len(other.rows):,} draws, but {first.source} has {counts[0]:,}."
        raise refusal(other.source, cause, "Each row must be the same draw in every table.")
    columns = []
    for name, own in by_name.items():
        column = next(filter(None, own))
        if not all(own) and (headings.names_an_outcome(name) or headings.names_a_category(name)):
            cause = f"It has no column like {excerpt(column.heading)}, which another option has."
            raise refusal(tables[own.index(None)].source, cause, "Add it, with zeros if it has none.")
        # An input need be listed only once.
        columns.append(replace(column, cells=Cells.joined([(each or column).cells for each in own])))
    added = {
        role: Cells(pa.array(np.repeat(labels, counts).tolist(), pa.string()))
        for role in ("strategy", "subgroup")
        if all(labels := [getattr(option, role) for option in options])
    }
    notices = [notice for table in tables for notice in table.notices]
    if not any(headings.is_key("draw", column.heading) for column in columns):
        added["draw"] = Cells(numbers=np.tile(np.arange(1.0, counts[0] + 1), len(tables)))
        notices.append("The same row of each option's table was taken to be the same draw.")
    columns += [Column(role, role, first.grid.width + at, cells) for at, (role, cells) in enumerate(added.items())]
    rows = np.concatenate([table.rows for table in tables])
    sources = np.repeat(np.array([table.source for table in tables], dtype=object), counts)
    return DrawTable(first.grid, first.block, columns, rows, notices, sources)


def _columns_by_name(tables: Sequence[DrawTable]) -> dict[str, list[Column | None]]:
    """Each table's column of each name, once its own option's name is taken out of the headings."""
    by_name: dict[str, list[Column | None]] = {}
    for place, table in enumerate(tables):
        own = re.escape(next(iter(effects_named([column.heading for column in table.columns])), ""))
        for column in table.columns:
            heading = re.sub(rf"(?i)[ _.]*(?<![^\W_]){own}(?![^\W_])", "", column.heading, count=1) if own else ""
            if heading := heading.strip(" _.()"):
                column = replace(
                    column, heading=heading, name=heading if column.name == column.heading else column.name
                )
            by_name.setdefault(key(column.name), [None] * len(tables))[place] = column
    return by_name
