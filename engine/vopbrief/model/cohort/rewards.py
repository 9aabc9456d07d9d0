"""A stream, as terms on one cohort's occupancy and an amount at entry."""

from collections import defaultdict
from dataclasses import dataclass

from vopbrief.case.checks.structure import UNKNOWN_MOVES
from vopbrief.case.formulas.scope import Scope
from vopbrief.case.schema.case import Case, Stream
from vopbrief.case.schema.context import PRODUCTIVITY
from vopbrief.model.cohort.structures.dynamics import Dynamics, Term
from vopbrief.model.cohort.timing import STAYING

DAYS_A_YEAR = 365


@dataclass(frozen=True)
class Reward:
    terms: tuple[Term, ...]
    once: int


def has_yearly_lost_work(case: Case) -> bool:
    """Only that can be counted in two ways."""
    return PRODUCTIVITY in case.costs and bool(case.costs[PRODUCTIVITY].states)


def friction_obstacle(case: Case) -> str:
    """Why the friction-cost method cannot be used, if it cannot."""
    if case.partition and has_yearly_lost_work(case):
        return f"{UNKNOWN_MOVES}, so it cannot count the workers who must be replaced."
    return ""


def reward(scope: Scope, stream: Stream, dynamics: Dynamics, friction: bool) -> Reward:
    graph = scope.graph
    zero = graph.number(0.0)
    yearly = {state: scope.node(value) for state, value in stream.states.items()}
    once = [] if stream.once is None else [scope.node(stream.once)]
    events = [(event.origin, event.to, scope.node(event.value)) for event in stream.events]
    if friction and yearly:
        on_entering = {state: _replacement_cost(scope, zero, yearly.get(state, zero)) for state in dynamics.start}
        once += [graph.add("*", share, on_entering[state]) for state, share in dynamics.start.items()]
        events += _replacements(scope, yearly)
        yearly = {}

    on_moving: dict[tuple[int, str], list[int]] = defaultdict(list)
    for origin, target, value in events:
        for move in dynamics.moves(origin, target):
            on_moving[move.kind, move.state].append(graph.add("*", move.node, value))
    terms = [Term(STAYING, state, node) for state, node in yearly.items() if node != zero]
    terms += [Term(kind, state, graph.total(nodes)) for (kind, state), nodes in on_moving.items()]
    return Reward(tuple(terms), graph.total(once))


def _replacements(scope: Scope, yearly: dict[str, int]) -> list[tuple[str, str, int]]:
    """Each move that raises the yearly loss is an event. With a clock, so is staying."""
    graph, case = scope.graph, scope.case
    zero, one = graph.number(0.0), graph.number(1.0)
    events = []
    for origin in case.states:
        for target in (case.rates or case.transitions).get(origin) or [origin]:
            before, after = yearly.get(origin, zero), yearly.get(target, zero)
            if graph.clocked[after]:
                next_clock = graph.add("+", graph.add("state_cycle"), one) if target == origin else one
                after = graph.with_clock_at(after, next_clock)
            if before != after:
                events.append((origin, target, _replacement_cost(scope, before, after)))
    return events


def _replacement_cost(scope: Scope, before: int, after: int) -> int:
    graph = scope.graph
    rise = graph.add("max", graph.number(0.0), graph.add("-", after, before))
    return graph.add("*", rise, graph.number(scope.case.friction_days / DAYS_A_YEAR))
