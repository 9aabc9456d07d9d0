"""That a case's states, tree and time fit together, and that its streams refer to them."""

from collections.abc import Iterator
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter

from vopbrief.case.checks.names import repeated, unknown
from vopbrief.case.formulas.parsing import REST
from vopbrief.case.schema.case import Case, Event, Time
from vopbrief.case.schema.fields import Value, formulas_of
from vopbrief.errors import KeyPath, NeedsStates, Problem, excerpt

UNKNOWN_MOVES = "A partition says how many are in each state, but not who moved"
_MOVEMENTS = ("transitions", "rates", "partition")


def structure_problems(case: Case) -> Iterator[Problem]:
    yield from _states(case) if case.states else _no_states(case)
    yield from _tree(case)
    yield from _streams(case)
    yield from _scenarios(case)
    for place, start in _starts(case).items():
        # With no states, the case's own start has already been reported as a whole.
        if case.states or place != ("start",):
            yield from unknown("state", start, case.states, place)
        yield from _one_rest(case, start, place)


def partition_order(case: Case) -> list[str]:
    """The states from the innermost curve outwards, ending with the one that holds the rest."""
    return sorted(case.partition, key=lambda state: case.partition[state] == REST)


def _starts(case: Case) -> dict[KeyPath, dict[str, Value]]:
    starts: dict[KeyPath, dict[str, Value] | None] = {("start",): case.start}
    starts |= {("subgroups", name, "start"): group.start for name, group in case.subgroups.items()}
    starts |= {("cohorts", name, "start"): cohort.start for name, cohort in case.cohorts.items()}
    return {place: start for place, start in starts.items() if start}


def _one_rest(case: Case, cells: dict[str, Value], place: KeyPath) -> Iterator[Problem]:
    for strategy in case.strategies:
        if [cell.get(strategy) if isinstance(cell, dict) else cell for cell in cells.values()].count(REST) > 1:
            yield Problem(place, "Only one cell of a row may be `rest`.")
            return


def _no_states(case: Case) -> Iterator[Problem]:
    for key in ("start", "time", "cohorts", *_MOVEMENTS):
        if getattr(case, key):
            yield NeedsStates((key,), f"{key} is given, but there are no states.", "List them under states.")


def _states(case: Case) -> Iterator[Problem]:
    yield from repeated(case.states, ("states",))
    if len(given := [key for key in _MOVEMENTS if getattr(case, key)]) > 1:
        cause = f"The case has {' and '.join(given)}, which are different ways of moving people."
        yield Problem((given[-1],), cause, "Keep one.")
    is_started = case.start or all(group.start for group in case.groups.values())
    if case.partition:
        yield from _partition(case)
    elif not is_started and not (case.tree and all(cohort.start for cohort in case.cohorts.values())):
        yield Problem(("start",), "A case with states needs a start.", f"Write start: {{{case.states[0]}: 1}}.")
    if case.crossing != "error" and not case.partition:
        yield Problem(("crossing",), "crossing is given, but there is no partition.", "Remove it.")
    for section in ("transitions", "rates"):
        yield from unknown("state", getattr(case, section), case.states, (section,))
        for origin, cells in getattr(case, section).items():
            yield from unknown("state", cells, case.states, (section, origin))
    for origin, cells in case.transitions.items():
        yield from _one_rest(case, cells, ("transitions", origin))
    for origin, cells in case.rates.items():
        for target, rate in cells.items():
            if target == origin or REST in formulas_of(rate):
                cause = "A row of rates has no cell for staying, and no `rest`."
                yield Problem(("rates", origin, target), cause, "Give only the yearly rates of leaving.")
    if case.time is None:
        yield Problem(("time",), "A case with states needs a number of cycles.", "Write time: {cycles: 50}.")
    else:
        yield from _counting(case.time, case.time.cycles, ("time", "counting"))


def _counting(time: Time, cycles: int, place: KeyPath) -> Iterator[Problem]:
    if time.counting == "simpson" and cycles % 2:
        yield Problem(place, "simpson needs an even number of cycles.", "Use half_cycle, or add a cycle.")
    elif isinstance(time.counting, tuple) and len(time.counting) != cycles + 1:
        fix = f"Give {cycles + 1}: one for the start and one a cycle."
        if cycles != time.cycles:
            fix = "A list of weights fits only one number of cycles. Name a counting method under time."
        yield Problem(place, f"There are {len(time.counting)} weights for {cycles} cycles.", fix)


def _partition(case: Case) -> Iterator[Problem]:
    place = ("partition",)
    misnamed = list(unknown("state", case.partition, case.states, place))
    yield from misnamed
    if (lacking := [state for state in case.states if state not in case.partition]) and not misnamed:
        yield Problem(place, f"{excerpt(lacking[0])} is not in the partition.", "Give every state a curve, or `rest`.")
    elif not _ends_with_rest(case):
        fix = "Name a curve for each of the others, as in {Well: pfs, Ill: os, Dead: rest}."
        yield Problem(place, "The last state of a partition, usually the dead, must be `rest`, and no other.", fix)
    for state, value in case.partition.items():
        names = [str(name) for name in formulas_of(value) if value != REST]
        yield from unknown("curve", names, case.curves, (*place, state))
    for start in _starts(case):
        yield Problem(start, "A partition has no start: everyone begins in its first state.", "Remove it.")


def _ends_with_rest(case: Case) -> bool:
    rests = [state for state, value in case.partition.items() if value == REST]
    if len(rests) != 1 or len(case.partition) < 2:
        return False
    return rests[0] in (list(case.partition)[-1], *case.states[-1:])


def _tree(case: Case) -> Iterator[Problem]:
    tree = case.tree
    for node, cells in tree.items():
        yield from _one_rest(case, cells, ("tree", node))
        if not cells:
            yield Problem(("tree", node), "The node has no branches.", "A leaf needs no row of its own.")
    try:
        TopologicalSorter(tree).prepare()
    except CycleError as error:
        loop = error.args[1][::-1]
        fix = "A tree takes no time, so nobody can come back. For what repeats, use states."
        yield Problem(("tree", *loop[-2:]), f"The tree has a loop: {' → '.join(loop)}.", fix)
    reached = list(tree)[:1]
    for node in reached:
        reached += [target for target in tree.get(node, ()) if target not in reached]
    leaves = [node for node in reached if node not in tree]
    lost = [node for node in tree if node not in reached]
    lost_roots = [node for node in lost if not any(node in tree[other] for other in lost)]
    for node in lost_roots or lost[:1]:
        root = reached[0]
        if root in tree[node]:
            fix = "If it is the root, move its row to the top."
        elif not set(tree[root]).isdisjoint(case.strategies):
            fix = "A tree has no node for the decision. Give a branch's chance by strategy, as in {Old: 0, New: 1}."
        else:
            fix = f"Check its spelling in the row that should lead to it. The first row, {excerpt(root)}, is the root."
        yield Problem(("tree", node), f"{excerpt(node)} cannot be reached: no path leads to it.", fix)
    if case.states:
        yield from _leaves(case, leaves, whole=set(tree) <= set(reached))


def _leaves(case: Case, leaves: list[str], whole: bool) -> Iterator[Problem]:
    """Unless the tree is `whole`, a misspelt branch has been reported as the node that it misses."""
    for name in case.cohorts:
        if name in case.states:
            yield Problem(("cohorts", name), "A state has the same name.", "Give each a name of its own.")
        elif name not in leaves and whole:
            cause = "No leaf of the tree leads to this cohort."
            yield Problem(("cohorts", name), cause, "Name it in a branch, or remove it.")
    between = partition_order(case)[1:-1]
    for node, cells in case.tree.items():
        own = [target for target in cells if target in leaves]
        if whole:
            yield from unknown("state or cohort", own, [*case.states, *case.cohorts], ("tree", node))
        for target in set(own) & set(between):
            cause = f"{UNKNOWN_MOVES}, so nobody can start in {excerpt(target)}."
            yield Problem(("tree", node, target), cause, "Lead to its first or last state, or to a cohort.")


def _streams(case: Case) -> Iterator[Problem]:
    nodes = dict.fromkeys([*case.tree, *(node for cells in case.tree.values() for node in cells)])
    for place, stream in case.streams.items():
        for problem in unknown("state", stream.states, case.states, (*place, "states")):
            if problem.place[-1] in nodes:
                yield replace(problem, fix="It is in the tree, so put it under nodes.")
            else:
                yield problem
        yield from unknown("node", stream.nodes, nodes, (*place, "nodes"))
        for index, event in enumerate(stream.events):
            ends = [state for state in (event.origin, event.to) if state is not None]
            misnamed = list(unknown("state", ends, case.states, (*place, "events", index)))
            yield from misnamed or _event(case, event, (*place, "events", index))


def _event(case: Case, event: Event, place: KeyPath) -> Iterator[Problem]:
    if case.partition:
        last = partition_order(case)[-1]
        if _ends_with_rest(case) and (event.origin or event.to != last):
            fix = f"Its only event is {{to: {last}}}, with no from. For other moves, use transitions or rates."
            yield Problem(place, f"{UNKNOWN_MOVES}.", fix)
        return
    origins = [event.origin] if event.origin else [state for state in case.states if state != event.to]
    targets = (case.rates.get(state, ()) if case.rates else case.transitions.get(state) or [state] for state in origins)
    if not any(event.to in each for each in targets):
        cause = f"This event can never happen: {'rates' if case.rates else 'transitions'} has no such move."
        yield Problem(place, cause, "Check from and to.")


def _scenarios(case: Case) -> Iterator[Problem]:
    for name, scenario in case.scenarios.items():
        place = ("scenarios", name)
        timing = {"cycles": scenario.cycles, "discount": scenario.discount.model_dump(exclude_none=True)}
        if not scenario.set and not any(timing.values()):
            yield Problem(place, "The scenario changes nothing.", "Give it set, cycles or discount.")
        for key, given in timing.items():
            if given and not case.states:
                cause = f"A case with no states has no time, so {key} can change nothing."
                yield NeedsStates((*place, key), cause, "Remove it.")
        if case.time and scenario.cycles not in (None, case.time.cycles):
            yield from _counting(case.time, scenario.cycles or 0, (*place, "cycles"))
