"""A case compiled for the kernel: every value a graph node, and people who move alike sharing one run."""

from collections import defaultdict
from dataclasses import dataclass, field

from vopbrief.case.checks.conditions import conditions
from vopbrief.case.formulas.graph import Graph
from vopbrief.case.formulas.scope import Scope, all_scopes
from vopbrief.case.schema.case import Case
from vopbrief.case.schema.context import PRODUCTIVITY
from vopbrief.errors import refusal
from vopbrief.model.cohort.rewards import Reward, friction_obstacle, reward
from vopbrief.model.cohort.structures.changing_rates import ChangingRates
from vopbrief.model.cohort.structures.clocks import ClockedMarkov
from vopbrief.model.cohort.structures.dynamics import Dynamics, Term
from vopbrief.model.cohort.structures.markov import Markov, transition_rows
from vopbrief.model.cohort.structures.partition import Partition
from vopbrief.model.cohort.structures.rates import Rates
from vopbrief.model.cohort.structures.tree import shares_passing
from vopbrief.model.cohort.timing import ROWS, rows_of
from vopbrief.model.settings import Productivity


@dataclass(eq=False)
class Course:
    """One run of a cohort, and every term that some arm wants from it, with the rows of weights wanted."""

    dynamics: Dynamics
    terms: dict[Term, set[int]] = field(default_factory=lambda: defaultdict(set))


@dataclass(frozen=True)
class Part:
    """The people in an arm who follow one course. `rewards` has one for each stream, for one of them."""

    course: Course
    share: int
    rewards: tuple[Reward, ...]


@dataclass(frozen=True)
class Arm:
    """One strategy in one subgroup. `at_nodes` has, for each stream, what each node of the tree adds."""

    strategy: int
    group: int
    described: str
    parts: tuple[Part, ...]
    at_nodes: tuple[dict[str, int], ...]


class Plan:
    def __init__(self, case: Case, productivity: Productivity, scenario: str | None = None) -> None:
        self._friction = productivity == "friction_cost"
        if self._friction and (obstacle := friction_obstacle(case)):
            raise refusal("productivity", obstacle, "Count lost work in full, as human_capital.")
        self.graph = graph = Graph()
        self._courses: dict[object, Course] = {}
        scopes = all_scopes(case, graph, scenario)
        self.arms = [self._arm(scope, *divmod(index, len(case.groups))) for index, scope in enumerate(scopes)]
        self.courses = list(self._courses.values())

        every = list(dict.fromkeys(condition for scope in scopes for condition in conditions(scope)))
        in_cycles = [each for each in every if not each.at_entry]
        self.clocked_conditions = [each for each in in_cycles if any(graph.clocked[node] for node in each.nodes)]
        unclocked = [each for each in in_cycles if not any(graph.clocked[node] for node in each.nodes)]
        self.timed_conditions = [each for each in unclocked if any(graph.timed[node] for node in each.nodes)]
        changing = {*self.clocked_conditions, *self.timed_conditions}
        self.entry_conditions = [each for each in every if each not in changing]

        at_entry = [node for each in self.entry_conditions for node in each.nodes]
        at_entry += [node for each in self.courses for node in each.dynamics.start.values()]
        for arm in self.arms:
            at_entry += [node for nodes in arm.at_nodes for node in nodes.values()]
            at_entry += [node for part in arm.parts for node in (part.share, *(each.once for each in part.rewards))]
        each_cycle = [
            node for each in self.courses for node in (*each.dynamics.nodes, *(term.node for term in each.terms))
        ]
        # A cohort works out for itself whatever rests on a state's clock.
        needed = graph.needed_for([*each_cycle, *(node for each in self.timed_conditions for node in each.nodes)])
        needed = [node for node in needed if not graph.clocked[node]]
        self.entry_nodes = sorted({*graph.needed_for(at_entry), *(node for node in needed if not graph.timed[node])})
        self.timed_nodes = [node for node in needed if graph.timed[node]]

    def _arm(self, scope: Scope, strategy: int, group: int) -> Arm:
        case, graph = scope.case, scope.graph
        passing = shares_passing(scope)
        at_nodes = tuple(
            {node: graph.add("*", passing[node], scope.node(value)) for node, value in stream.nodes.items()}
            for stream in case.streams.values()
        )
        parts = tuple(self._part(each, passing) for each in scope.cohorts)
        return Arm(strategy, group, scope.described, parts, at_nodes)

    def _part(self, scope: Scope, passing: dict[str, int]) -> Part:
        case, graph = scope.case, scope.graph
        share = passing[scope.cohort] if scope.cohort else graph.number(1.0)
        counts = scope.start()
        if case.tree and case.states and not scope.cohort:
            counts = {state: passing[state] for state in case.states if state in passing and state not in case.tree}
            share = graph.total(counts.values())
        # A tree may send nobody this way, which must not become 0 / 0.
        total = graph.add("max", graph.total(counts.values()), graph.number(1e-300))
        dynamics = _dynamics(scope, {state: graph.add("/", count, total) for state, count in counts.items()})
        course = self._courses.setdefault((type(dynamics), dynamics.key), Course(dynamics))
        rewards = []
        for place, stream in case.streams.items():
            rewards.append(reward(scope, stream, dynamics, self._friction and place == ("costs", PRODUCTIVITY)))
            for term in rewards[-1].terms:
                course.terms[term].update(range(ROWS)[rows_of(place, stream)])
        return Part(course, share, tuple(rewards))


def _dynamics(scope: Scope, start: dict[str, int]) -> Dynamics:
    case, graph = scope.case, scope.graph
    if case.partition:
        return Partition(scope, start)
    if any(case.rates.values()):
        is_timed = any(graph.timed[node] for cells in case.rates.values() for node in scope.row(cells).values())
        return ChangingRates(scope, start) if is_timed else Rates(scope, start)
    rows = transition_rows(scope)
    used = [*(node for row in rows.values() for node in row.values()), *_values(scope)]
    if case.time and any(graph.clocked[node] for node in used):
        return ClockedMarkov(graph, start, rows, case.time.cycles)
    return Markov(graph, start, rows)


def _values(scope: Scope) -> list[int]:
    streams = scope.case.streams.values()
    return [
        scope.node(value)
        for each in streams
        for value in (*each.states.values(), *(event.value for event in each.events))
    ]
