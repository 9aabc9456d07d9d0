"""Values that change at a set time, where counting by cycles would make them last too long or too short."""

import re
from collections.abc import Iterator

import numpy as np

from vopbrief.case.checks.base_values import NOTICEABLE, BaseValues
from vopbrief.case.formulas.graph import COMPARISONS, Array
from vopbrief.case.formulas.scope import Scope
from vopbrief.case.schema.case import Case, Time, placed_values
from vopbrief.errors import excerpt, warning

# A step of this share of a value's largest size is a jump, if its other steps are far smaller.
_JUMP = 0.1
_TIMED = re.compile("cycle|years|hazard|during")


def timing_doubts(base: BaseValues) -> Iterator[str]:
    """Each place is named once, and a scenario only for what it adds."""
    case, seen = base.case, set[tuple[object, str]]()
    if not case.time:
        return
    yield from _unused_pieces(case, case.time)
    if not any(_TIMED.search(str(value)) for _, value in placed_values(case)):
        return
    for scenario in (None, *(name for name, each in case.scenarios.items() if each.set)):
        values = BaseValues(case, scenario) if scenario else base
        under = f"under the scenario {excerpt(scenario)}, " if scenario else ""
        for place, stream in case.streams.items():
            for state, value in stream.states.items():
                nodes = {scope: scope.node(value) for scope in values.scopes}
                where = f"the value of {excerpt(state)} in {' > '.join(map(str, place))}"
                for doubt in (_simpson_with_a_jump, _cut_off_inside_a_cycle, _clock_cut_short):
                    key = doubt, "" if doubt is _simpson_with_a_jump else where
                    if key not in seen and (cause := doubt(values, case.time, state, nodes)):
                        seen.add(key)
                        yield warning(f"{under}{where} {cause}")


def _unused_pieces(case: Case, time: Time) -> Iterator[str]:
    years = max([time.cycles, *(each.cycles or 0 for each in case.scenarios.values())]) / time.cycles_per_year
    for name, curve in case.curves.items():
        ends = [piece.until for piece in curve.pieces or () if isinstance(piece.until, float)]
        if ends and max(ends) > years * (1 + NOTICEABLE):
            yield warning(
                f"a piece of the curve {excerpt(name)} lasts until {max(ends):g} years, and the model ends at "
                f"{years:.3g}, so what follows it is never used. until is in years, whatever a curve's unit."
            )


def _simpson_with_a_jump(base: BaseValues, time: Time, _: str, nodes: dict[Scope, int]) -> str:
    if time.counting != "simpson":
        return ""
    comparators = {(scope.group, scope.cohort): node for scope, node in reversed(nodes.items())}
    pairs = {(node, comparators[scope.group, scope.cohort]) for scope, node in nodes.items()}
    # A small first-year cost on top of a large one still decides the difference between strategies.
    if any(_jumps(base.by_cycle(own)) or _jumps(base.by_cycle(own) - base.by_cycle(other)) for own, other in pairs):
        return (
            "jumps from one cycle to the next, and simpson gives single cycles between a third and five thirds of "
            "their weight. Use half_cycle, or put a cost at entry under once."
        )
    return ""


def _jumps(by_cycle: Array) -> bool:
    steps = np.abs(np.diff(by_cycle))
    usual = np.median(steps) if len(steps) > 2 else 0.0
    return bool(steps.max(initial=0.0) > max(_JUMP * np.abs(by_cycle).max(), 5 * usual, 1e-12))


def _cut_off_inside_a_cycle(base: BaseValues, time: Time, _: str, nodes: dict[Scope, int]) -> str:
    """A value is that of its cycle's start, so the rest of the cycle is counted on the wrong side of a cut-off."""
    graph, fix = base.graph, "For the exact share, multiply by during(from, to)."
    for node in graph.needed_for(nodes.values()):
        if graph.operation(node) not in (*COMPARISONS, "lookup"):
            continue
        tested = graph.arguments(node)[: 1 if graph.operation(node) == "lookup" else 2]
        parts = graph.needed_for(tested, ["years", "call", "lookup"])
        operations = set(map(graph.operation, parts))
        if "years" not in operations or operations & {"cycle", "state_cycle", "call"}:
            continue
        if cycles := _cut_off(base, node):
            return (
                f"has a cut-off at about {cycles / time.cycles_per_year:.3g} years, inside a cycle, and that whole "
                f"cycle is counted as before it. {fix}"
            )
        if _sampled(base).isdisjoint(parts):
            continue
        values = base.by_cycle(node)
        # Draws fall anywhere in a cycle, and so add half of one on average.
        if (first := _first_cut(values[:-1], values[1:])) is not None and (first + 1) * NOTICEABLE < 0.5:
            return f"has a cut-off that varies by draw, and each draw's last cycle is counted whole. {fix}"
    return ""


def _sampled(base: BaseValues) -> set[int]:
    names = [name for name, each in base.case.parameters.items() if each.distribution]
    names += [name for each in base.case.joint for name in each.parameters]
    return {base.graph.add("input", leaf=name) for name in names}


def _cut_off(base: BaseValues, node: int) -> float | None:
    """In cycles. None unless it moves both a tenth of a cycle and a noticeable share of the time before it."""
    at_start = base.by_cycle(node, 1e-9)
    if (first := _first_cut(at_start, base.by_cycle(node, 1 - _JUMP))) is None:
        return None
    inside = next(each for each in np.arange(1, 91) / 100 if base.by_cycle(node, each)[first] != at_start[first])
    return first + inside if 1 - inside > NOTICEABLE * (first + inside) else None


def _first_cut(before: Array, after: Array) -> int | None:
    """A table's smaller steps, as between bands of age, are no cut-offs."""
    largest = np.abs([before, after]).max(initial=0.0)
    return next(map(int, np.flatnonzero(np.abs(after - before) > largest / 2)), None)


def _clock_cut_short(base: BaseValues, time: Time, state: str, nodes: dict[Scope, int]) -> str:
    """As with tunnel states, those who start in a state are in its second slot by the first cycle's close."""
    if time.counting == "start":
        return ""
    lost, in_words = (1.0, "all") if time.counting == "end" else (0.5, "part")
    for scope, node in nodes.items():
        if not base.graph.clocked[node] or not _has_starters(base, scope, state):
            continue
        values, at_close = base.by_cycle(node), base.by_cycle(node, clock_ahead=1)
        if _jumps(values) and lost * abs((values - at_close).sum()) > NOTICEABLE * np.abs(values - values[-1]).sum():
            return (
                f"goes by the time in that state, and those who start the model there miss {in_words} of their first "
                "cycle's value, as they would in tunnel states. For a course that begins with the model, write it with "
                "years and not state_years, or use counting: start."
            )
    return ""


def _has_starters(base: BaseValues, scope: Scope, state: str) -> bool:
    if start := scope.start():
        return state in start and bool(base.by_cycle(start[state])[0])
    return any(state in branches for branches in base.case.tree.values())
