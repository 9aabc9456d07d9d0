"""A case compiled for the kernel: every value a graph node, and arms that move alike sharing one cohort."""

from collections import defaultdict
from dataclasses import dataclass, field

from vopbrief.case.formula import REST
from vopbrief.case.graph import Graph
from vopbrief.case.schema import Case, Stream
from vopbrief.case.scope import Scope, all_scopes, for_strategy
from vopbrief.case.study import PRODUCTIVITY
from vopbrief.model.settings import Productivity

STAYING, LEAVING = 0, 1
DAYS_A_YEAR = 365


@dataclass(frozen=True)
class Term:
    """A value earned on one state's occupancy: a year's value for STAYING, a cycle's events for LEAVING."""

    kind: int
    state: str
    node: int


@dataclass(frozen=True)
class Reward:
    terms: tuple[Term, ...]
    once: int


@dataclass(frozen=True)
class Arm:
    """One strategy in one subgroup. `rewards` holds effects, then each cost category."""

    strategy: int
    group: int
    described: str
    rewards: tuple[Reward, ...]


@dataclass
class Dynamics:
    """How a cohort moves, and the arms that move this way."""

    start: dict[str, int]
    rows: dict[str, dict[str, int]]
    balanced: set[str]
    arms: list[Arm] = field(default_factory=list)

    @property
    def terms(self) -> list[Term]:
        return list(dict.fromkeys(term for arm in self.arms for reward in arm.rewards for term in reward.terms))


class Plan:
    def __init__(self, case: Case, productivity: Productivity) -> None:
        self.case = case
        self.graph = graph = Graph()
        shared: dict[object, Dynamics] = {}
        for index, scope in enumerate(all_scopes(case, graph)):
            start = _normalised(graph, scope.start())
            rows = {state: scope.row(state) for state in case.states}
            rewards = tuple(
                _reward(scope, stream, start, rows, productivity == "friction_cost" and place[1:] == (PRODUCTIVITY,))
                for place, stream in case.streams.items()
            )
            key = (tuple(start.items()), tuple(tuple(row.items()) for row in rows.values()))
            dynamics = shared.setdefault(key, Dynamics(start, rows, _rows_with_rest(scope)))
            dynamics.arms.append(Arm(*divmod(index, len(case.groups)), scope.described, rewards))
        self.dynamics = list(shared.values())

        at_entry = [node for each in self.dynamics for node in each.start.values()]
        at_entry += [reward.once for each in self.dynamics for arm in each.arms for reward in arm.rewards]
        in_cycles = [node for each in self.dynamics for row in each.rows.values() for node in row.values()]
        in_cycles += [term.node for each in self.dynamics for term in each.terms]
        needed = graph.needed_for(in_cycles)
        self.entry_nodes = sorted({*graph.needed_for(at_entry), *(node for node in needed if not graph.timed[node])})
        self.timed_nodes = [node for node in needed if graph.timed[node]]

    @property
    def steps_a_cycle(self) -> int:
        """Roughly the array operations that one draw needs in one cycle."""
        moves = sum(len(row) for each in self.dynamics for row in each.rows.values())
        return moves + len(self.timed_nodes) + sum(len(each.terms) for each in self.dynamics)


def _rows_with_rest(scope: Scope) -> set[str]:
    return {
        state
        for state, cells in scope.case.transitions.items()
        if any(for_strategy(cell, scope.strategy) == REST for cell in cells.values())
    }


def _normalised(graph: Graph, counts: dict[str, int]) -> dict[str, int]:
    total = graph.total(counts.values())
    return {state: graph.add("/", count, total) for state, count in counts.items()}


def _reward(
    scope: Scope, stream: Stream, start: dict[str, int], rows: dict[str, dict[str, int]], friction: bool
) -> Reward:
    graph = scope.graph
    zero = graph.number(0.0)
    yearly = {state: scope.node(value) for state, value in stream.states.items()}
    once = [] if stream.once is None else [scope.node(stream.once)]
    on_leaving: dict[str, list[int]] = defaultdict(list)
    for event in stream.events:
        value = scope.node(event.value)
        for state in [event.origin] if event.origin else [state for state in rows if state != event.to]:
            if event.to in rows[state]:
                on_leaving[state].append(graph.add("*", rows[state][event.to], value))

    if friction:
        fraction = graph.number(scope.case.friction_days / DAYS_A_YEAR)

        def replacement_cost(share: int, before: int, after: int) -> int:
            return graph.add(
                "*", share, graph.add("*", graph.add("max", zero, graph.add("-", after, before)), fraction)
            )

        once += [replacement_cost(share, zero, yearly.get(state, zero)) for state, share in start.items()]
        for state, row in rows.items():
            for target, probability in row.items():
                if (before := yearly.get(state, zero)) != (after := yearly.get(target, zero)):
                    on_leaving[state].append(replacement_cost(probability, before, after))
        yearly = {}

    terms = [Term(STAYING, state, node) for state, node in yearly.items() if node != zero]
    terms += [Term(LEAVING, state, graph.total(nodes)) for state, nodes in on_leaving.items()]
    return Reward(tuple(terms), graph.total(once))
