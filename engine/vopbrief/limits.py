"""Ceilings on the size of input and work. A host sets each with VOPBRIEF_MAX_<NAME>."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple

from vopbrief.errors import KeyPath, refusal


class Limit(NamedTuple):
    counts: str
    dashboard: float
    command_line: float


LIMITS = {
    "file_mb": Limit("megabytes in a file", 100, 2_000),
    "unpacked_mb": Limit("megabytes once unpacked", 300, 4_000),
    "rows": Limit("rows", 1_000_000, 50_000_000),
    "columns": Limit("columns", 2_000, 20_000),
    "cells": Limit("cells", 10_000_000, 300_000_000),
    "case_kb": Limit("kilobytes in a case file", 1_000, 20_000),
    "yaml_depth": Limit("levels of nesting", 20, 40),
    "yaml_aliases": Limit("aliases", 500, 5_000),
    "yaml_values": Limit("values, with aliases expanded", 50_000, 1_000_000),
    "formula_length": Limit("characters in a formula", 2_000, 10_000),
    "formula_depth": Limit("levels in a formula", 100, 150),
    "parameters": Limit("parameters", 1_000, 10_000),
    "states": Limit("states", 100, 1_000),
    "clock_slots": Limit("slots in the state clocks of one cohort", 2_500, 50_000),
    "nodes": Limit("nodes in a tree", 300, 5_000),
    "cohorts": Limit("cohorts", 20, 200),
    "curves": Limit("curves", 100, 1_000),
    "counts": Limit("counts", 20, 100),
    "scenarios": Limit("scenarios", 20, 200),
    "strategies": Limit("strategies", 20, 200),
    "subgroups": Limit("subgroups", 20, 200),
    "categories": Limit("cost categories", 20, 100),
    "perspectives": Limit("perspectives", 8, 30),
    "cycles": Limit("cycles", 6_000, 50_000),
    "terms": Limit("formula terms over all strategies, subgroups, cohorts and scenarios", 300_000, 5_000_000),
    "model_cells": Limit("cells read from a workbook that is run", 1_500_000, 20_000_000),
    "formulas": Limit("formulas that feed the results", 250_000, 3_000_000),
    "formula_terms": Limit("terms in a cell's formula, with its names written out", 20_000, 100_000),
    "range_cells": Limit("cells in one range or array", 500_000, 2_000_000),
    "formula_steps": Limit("terms and cells read in one calculation of a workbook", 10_000_000, 100_000_000),
    "graph_nodes": Limit("operations on values that vary", 1_000_000, 10_000_000),
    "draws": Limit("draws", 200_000, 10_000_000),
    "work": Limit("steps of work in one run", 3e10, 1e13),
    "result_mb": Limit("megabytes of results", 200, 8_000),
}

_in_dashboard: ContextVar[bool] = ContextVar("in_dashboard", default=False)


@contextmanager
def dashboard_limits() -> Iterator[None]:
    """Apply the lower ceilings, which protect a server that many people share."""
    token = _in_dashboard.set(True)
    try:
        yield
    finally:
        _in_dashboard.reset(token)


def host_setting(variable: str, default: float) -> float:
    """A number above 0 from the environment."""
    setting = os.environ.get(variable)
    if setting is None:
        return default
    try:
        if float(setting) > 0:
            return float(setting)
    except ValueError:
        pass
    raise refusal(variable, f'"{setting}" is not a positive number.')


def ceiling(name: str) -> float:
    """The limit in force: the host's, or else the dashboard's or the command line's."""
    limit = LIMITS[name]
    return host_setting(f"VOPBRIEF_MAX_{name.upper()}", limit.dashboard if _in_dashboard.get() else limit.command_line)


def enforce(name: str, amount: float, place: KeyPath | str = "", line: int | None = None) -> None:
    """Refuse an amount that is over its limit."""
    most = ceiling(name)
    if amount > most:
        elsewhere = "use the command line, whose limits are higher, or " if _in_dashboard.get() else ""
        raise refusal(
            place,
            f"Too large: {min(amount, 1e30):,.0f} {LIMITS[name].counts}, and the limit is {most:,.0f}.",
            f"Make it smaller, or {elsewhere}have VOPBRIEF_MAX_{name.upper()} raised.",
            line,
        )
