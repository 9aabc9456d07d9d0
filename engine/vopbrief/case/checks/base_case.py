"""Evaluate every value at base case, in every cycle, and report the ones that cannot be used."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from vopbrief import limits
from vopbrief.case.checks import breaches
from vopbrief.case.checks.conditions import Condition, conditions
from vopbrief.case.checks.structure import UNKNOWN_MOVES, partition_order
from vopbrief.case.formulas.curves import POINTS
from vopbrief.case.formulas.graph import Graph, NodeValues
from vopbrief.case.formulas.scope import Scope, Unresolved, all_scopes, base_inputs
from vopbrief.case.scenarios import under_scenario, with_timing_of
from vopbrief.case.schema.case import Case, placed_values
from vopbrief.errors import KeyPath, Problem

# A step of interpreted work takes about as long as this many steps on arrays.
INTERPRETED_STEP = 1_000
_DEFINITIONS = ("parameters", "tables", "curves", "subgroups", "cohorts", "scenarios")
# With state clocks, cycles are checked a few at a time: this many pairs of a cycle and a slot.
_PAIRS_AT_ONCE = 10_000


def base_case_problems(case: Case) -> list[Problem]:
    problems = _problems(case, None)
    if problems:
        return problems
    for name in case.scenarios:
        problems += [under_scenario(name, each) for each in _problems(with_timing_of(case, name), name)]
    return problems


def _problems(case: Case, scenario: str | None) -> list[Problem]:
    graph = Graph()
    arms = all_scopes(case, graph, scenario)
    used = {
        scope: _used(scope, has_tree=scope is arm, has_model=scope in arm.cohorts)
        for arm in arms
        for scope in (arm, *arm.cohorts)
    }
    required = list(dict.fromkeys(condition for arm in arms for condition in conditions(arm)))
    cycles = case.time.cycles if case.time else 1
    clocked = {node for nodes in used.values() for node in nodes.values() if graph.clocked[node]}
    slots = graph.slots_needed(clocked, cycles) if clocked and not (case.rates or case.partition) else 1
    _enforce_limits(case, graph, len(used), slots)

    found = [
        problem for scope, nodes in used.items() for problem in (*scope.circular, *_misplaced_clocks(scope, nodes))
    ]
    inputs = {name: np.float64(number) for name, number in base_inputs(case).items()}
    on_entry = [each for each in required if each.at_entry]
    entry_values: NodeValues = {}
    graph.evaluate(graph.needed_for(node for each in on_entry for node in each.nodes), entry_values, inputs)
    breached = [problem for each in on_entry for problem in _breached(each, entry_values, 0)]
    found += breached
    together = cycles if slots == 1 else max(_PAIRS_AT_ONCE // slots, 1)
    for first in range(0, cycles, together):
        values: NodeValues = {}
        cycle = np.arange(first + 1.0, min(first + together, cycles) + 1)[:, None]
        # Nobody can have been in a state for longer than the model has run.
        state_cycle = np.minimum(np.arange(1.0, slots + 1)[:, None, None], cycle)
        graph.evaluate(range(len(graph.timed)), values, inputs, cycle, state_cycle)
        undefined = {node for node, value in values.items() if not np.isfinite(value).all()}
        # A curve with an impossible coefficient explains whatever else is undefined.
        if any(problem.place[0] == "curves" for problem in breached):
            break
        found += [
            problem for scope, nodes in used.items() for problem in _non_finite(scope, nodes, values, undefined, first)
        ]
        in_cycles = [each for each in required if not each.at_entry and undefined.isdisjoint(each.nodes)]
        found += [problem for each in in_cycles for problem in _breached(each, values, first)]
        if case.partition and case.crossing == "error" and not found:
            found += [problem for arm in arms for scope in arm.cohorts for problem in _crossing(scope, values, cycle)]

    # One fault usually shows in every strategy and subgroup: keep its first showing.
    by_place: dict[object, Problem] = {}
    for problem in found:
        by_place.setdefault(problem.place, problem)
    return list(by_place.values())


def _enforce_limits(case: Case, graph: Graph, scopes: int, slots: int) -> None:
    cycles, place = case.time.cycles if case.time else 1, ("time", "cycles")
    limits.enforce("clock_slots", slots, place)
    steps = scopes * 10 * INTERPRETED_STEP + 10 * slots * sum(graph.clocked)
    limits.enforce("work", cycles * steps * (1 + len(case.scenarios)), place)
    by_cycle = (sum(graph.timed) + scopes * len(case.states)) * cycles
    by_slot = sum(graph.clocked) * min(slots * cycles, _PAIRS_AT_ONCE)
    limits.enforce("result_mb", (by_cycle + by_slot) * 8e-6, place)


def _used(scope: Scope, has_tree: bool, has_model: bool) -> dict[KeyPath, int]:
    used: dict[KeyPath, int] = {}
    for place, value in placed_values(scope.case):
        in_tree = place[0] == "tree" or _stream_key(place) == "nodes"
        if place[0] not in _DEFINITIONS and (has_tree if in_tree else has_model):
            with suppress(Unresolved):
                node = scope.partition_hazard(str(place[1])) if place[0] == "partition" else scope.node(value)
                if node is not None:
                    used[place] = node
    return used


def _stream_key(place: KeyPath) -> str | int | None:
    """Which of a stream's keys the place is under, such as "states". None outside the streams."""
    if place[0] == "effects":
        return place[1]
    return place[2] if place[0] in ("costs", "counts", "other_effects") else None


def _misplaced_clocks(scope: Scope, used: dict[KeyPath, int]) -> Iterator[Problem]:
    case = scope.case
    if not (case.partition or case.rates):
        return
    reason = f"{UNKNOWN_MOVES} or when" if case.partition else "With rates, people can move several times in a cycle"
    for place, node in used.items():
        in_cycles = place[0] in ("rates", "partition") or _stream_key(place) in ("states", "events")
        if in_cycles and scope.graph.clocked[node]:
            cause = f"{reason}, so the time in a state is not known."
            yield Problem(place, cause, "To use state_cycle or state_years, write the model with transitions.")


def _breached(condition: Condition, values: NodeValues, first: int) -> Iterator[Problem]:
    # What is undefined is blamed where it begins, unless it is in a start or a curve that nothing else looks at.
    blamed_elsewhere = condition.place[0] == "tree" and not all(np.isfinite(values[node]) for node in condition.nodes)
    if not blamed_elsewhere and (breach := condition.breach(values)):
        where = condition.where(first + breach.cycle_offset + 1)
        yield Problem(condition.place, f"{breach.cause} ({where}).", breach.fix)


def _non_finite(
    scope: Scope, used: dict[KeyPath, int], values: NodeValues, undefined: set[int], first: int
) -> Iterator[Problem]:
    """Blame the parameter where the fault begins. One that `where` keeps out of every result does no harm."""
    graph, blamed = scope.graph, set[int]()
    origins = {node: place for place, node in scope.defined.items() if node in undefined}
    origins |= {node: ("curves", name) for node, name in scope.hazards.items() if node in undefined}
    for place, node in used.items():
        if node not in undefined:
            continue
        parts = (part for part in graph.needed_for([node]) if part in origins)
        not_finite = ~np.isfinite(values[node])
        culprit = next((part for part in parts if np.any(~np.isfinite(values[part]) & not_finite)), node)
        if culprit in blamed and culprit in origins:
            continue
        blamed.add(culprit)
        by_cycle = np.array(~np.isfinite(values[culprit]) & not_finite, ndmin=3).any(axis=(0, 2))
        when = f", cycle {first + by_cycle.argmax() + 1}" if graph.timed[culprit] or graph.clocked[culprit] else ""
        cause = "The value is not finite"
        fix = "Look for a division by 0, the log or root of a negative number, or a lookup below its table."
        if curve := scope.case.curves.get(scope.hazards.get(culprit, "")):
            fix = "Check its coefficients, and that the time given to hazard is never negative."
            if curve.family == POINTS and curve.times:
                cause = f"The curve is needed past its last point, at {curve.times[-1]:g} {curve.unit}s"
                fix = "Add points, or hand over to a fitted curve: pieces: [{until: 2, curve: observed}, {curve: fit}]."
        yield Problem(origins.get(culprit, place), f"{cause} ({scope.described}{when}).", fix)


def _crossing(scope: Scope, values: NodeValues, cycle: np.ndarray) -> Iterator[Problem]:
    length = 1 / scope.case.time.cycles_per_year if scope.case.time else 1.0
    with suppress(Unresolved):
        hazards = {state: scope.partition_hazard(state) for state in partition_order(scope.case)}
        survival = {
            state: np.exp(-np.cumsum(values[node] * np.full(cycle.shape, length), axis=0))
            for state, node in hazards.items()
            if node is not None
        }
        if survival and (breach := breaches.of_crossing(survival, cycle * length)):
            where = f"{scope.described}, cycle {breach.cycle_offset + 1}, at base case"
            yield Problem(("partition",), f"{breach.cause} ({where}).", breach.fix)
