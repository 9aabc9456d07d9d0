"""Evaluate every value at base case, in every cycle, and report the ones that cannot be used."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np

from vopbrief import limits
from vopbrief.case.graph import Graph, NodeValues
from vopbrief.case.probabilities import row_fault
from vopbrief.case.schema import Case, placed_values
from vopbrief.case.scope import Scope, Unresolved, all_scopes, base_inputs
from vopbrief.errors import KeyPath, Problem

# A step of interpreted work takes about as long as this many steps on arrays.
INTERPRETED_STEP = 1_000


def base_case_problems(case: Case) -> list[Problem]:
    graph = Graph()
    scopes = all_scopes(case, graph)
    gathered = [_gather(scope) for scope in scopes]
    cycles = case.time.cycles if case.time else 1
    limits.enforce("work", len(scopes) * cycles * 10 * INTERPRETED_STEP, ("time", "cycles"))
    limits.enforce("result_mb", (sum(graph.timed) + len(scopes) * len(case.states)) * cycles * 8e-6, ("time", "cycles"))
    values: NodeValues = {}
    inputs = {name: np.float64(number) for name, number in base_inputs(case).items()}
    graph.evaluate(range(len(graph.timed)), values, inputs, np.arange(1.0, cycles + 1)[:, None])
    undefined = {node for node, value in values.items() if not np.isfinite(value).all()}

    # One fault usually shows in every strategy and subgroup: keep its first showing.
    problems: dict[object, Problem] = {}
    checked: set[tuple[int, ...]] = set()
    for scope, (used, rows, start) in zip(scopes, gathered, strict=True):
        found = [*scope.circular, *_non_finite(scope, used, values, undefined), *_bad_start(scope, start, values)]
        for state, cells in rows.items():
            nodes = tuple(cells.values())
            if nodes not in checked and undefined.isdisjoint(nodes):
                if fault := row_fault({target: values[node] for target, node in cells.items()}):
                    cause = f"{fault.cause} ({scope.described}, cycle {fault.cycle_offset + 1})."
                    found.append(Problem(("transitions", state), cause, fault.fix))
                else:
                    checked.add(nodes)
        for problem in found:
            problems.setdefault(problem.place, problem)
    return list(problems.values())


def _gather(scope: Scope) -> tuple[dict[KeyPath, int], dict[str, dict[str, int]], dict[str, int]]:
    used, rows, start = {}, {}, {}
    for place, value in placed_values(scope.case):
        if place[0] not in ("parameters", "tables", "subgroups"):
            with suppress(Unresolved):
                used[place] = scope.node(value)
    for state in scope.case.transitions:
        with suppress(Unresolved):
            rows[state] = scope.row(state)
    with suppress(Unresolved):
        start = scope.start()
    return used, rows, start


def _non_finite(scope: Scope, used: dict[KeyPath, int], values: NodeValues, undefined: set[int]) -> Iterator[Problem]:
    """Blame the parameter where the fault begins. One that `where` keeps out of every result does no harm."""
    blamed: set[int] = set()
    origins = {node: place for place, node in scope.defined.items() if node in undefined}
    for place, node in used.items():
        if node not in undefined:
            continue
        culprit = next((part for part in scope.graph.needed_for([node]) if part in origins), node)
        if culprit not in blamed or culprit not in origins:
            blamed.add(culprit)
            cycle = int(np.argmin(np.isfinite(np.ravel(values[culprit])))) + 1
            when = f", cycle {cycle}" if scope.graph.timed[culprit] else ""
            fix = "Look for a division by 0, the log or root of a negative number, or a lookup below its table."
            yield Problem(origins.get(culprit, place), f"The value is not finite ({scope.described}{when}).", fix)


def _bad_start(scope: Scope, start: dict[str, int], values: NodeValues) -> Iterator[Problem]:
    shares: list[Any] = [np.ravel(values[node])[0] for node in start.values()]
    if shares and not (all(0 <= share < np.inf for share in shares) and any(shares)):
        place = ("subgroups", scope.group, "start") if scope.case.groups[scope.group].start else ("start",)
        yield Problem(place, "Starting shares must be 0 or more, and not all 0.")
