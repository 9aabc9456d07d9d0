"""A user's own population groups, from a small table: a row of headings, then a row for each group."""

from typing import Any

import numpy as np

from vopbrief.errors import InputError, Problem, excerpt, refusal, suggest
from vopbrief.evidence.blocks.block import Block, cut
from vopbrief.evidence.blocks.numbers import NumberReader
from vopbrief.evidence.choices import Choices
from vopbrief.evidence.grids.formats import read_sheets
from vopbrief.evidence.grids.grid import BLANK
from vopbrief.evidence.headings import key
from vopbrief.evidence.sources import File

COLUMNS = ("population", "baseline_health", "opportunity_cost_share", "share", "uptake", "relative_effect")
_LISTS = {"shares": "share", "uptake": "uptake", "relative_effect": "relative_effect"}


def read_groups(file: File) -> list[dict[str, Any]]:
    """The first column names the groups, and the rest are headed as in `COLUMNS`."""
    sheets = read_sheets(file.data, file.name, Choices())
    grid = sheets[0].grid if sheets else None
    if grid is None or grid.width < 3 or not (rows := np.flatnonzero((grid.kinds != BLANK).sum(axis=0) > 2)).size:
        raise refusal(
            file.name, "There is no table of groups.", "Give a name, population and baseline_health for each."
        )
    headed = () if grid.names is not None else (int(rows[0]),)
    table = cut(grid, Block(range(rows[0] + len(headed), grid.height), range(grid.width), headed))
    reader, (names, *others) = NumberReader(table, None), table.columns
    groups: list[dict[str, Any]] = [{"name": name} for name in names.cells.labels().to_pylist()]
    for column in others:
        if (heading := key(column.heading).replace(" ", "_")) not in COLUMNS:
            raise refusal(
                table.place(column), f"{excerpt(column.heading)} is not a heading here.", suggest(heading, COLUMNS)
            )
        if problem := reader.problem(column):
            raise InputError(Problem(problem.place, problem.cause))
        for group, value in zip(groups, reader.values(column).tolist(), strict=True):
            group[heading] = value
    return groups


def as_spread(groups: list[dict[str, Any]], bundled: str | None = None) -> dict[str, Any]:
    """Rows of a table as the `spread` key. With `bundled`, the rows only say how people spread over those groups."""
    names = [group.get("name") for group in groups]
    if not all(names) or len(set(names)) < len(names):
        raise refusal("groups", "Each group needs a name of its own.")
    described = {group["name"]: {each: group[each] for each in COLUMNS[:3] if each in group} for group in groups}
    lists = {name: [group[column] for group in groups if column in group] for name, column in _LISTS.items()}
    return {"groups": bundled or described} | {name: values for name, values in lists.items() if values}
