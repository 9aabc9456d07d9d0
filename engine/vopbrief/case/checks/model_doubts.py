"""Slips in how a model counts people and time, which would otherwise pass in silence."""

import re
from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise

import numpy as np

from vopbrief.case.checks.structure import partition_order
from vopbrief.case.formulas.graph import COMPARISONS, Array, Graph, NodeValues
from vopbrief.case.formulas.parsing import REST
from vopbrief.case.formulas.replacements import builds_on
from vopbrief.case.formulas.scope import Scope, all_scopes, base_inputs, for_strategy
from vopbrief.case.schema.case import Case, placed_values
from vopbrief.case.schema.fields import formulas_of
from vopbrief.errors import excerpt, warning

# A step of this share of a value's largest size is a jump, if its other steps are far smaller.
_JUMP = 0.1
_NOTICEABLE = 0.01
_TO_CHANCE = {"rate_to_prob", "annual_to_cycle"}


class _BaseCase:
    """Values in each cycle, for someone who has been in a state from the start."""

    def __init__(self, case: Case) -> None:
        self.case, self.graph = case, Graph()

    @cached_property
    def arms(self) -> list[Scope]:
        return all_scopes(self.case, self.graph)

    @property
    def scopes(self) -> list[Scope]:
        return [scope for arm in self.arms for scope in arm.cohorts]

    def by_cycle(self, node: int, later: float = 0.0) -> Array:
        """`later` is how far into each cycle to look."""
        values: NodeValues = {}
        cycle = np.arange(1.0, (self.case.time.cycles if self.case.time else 1) + 1)[:, None] + later
        self.graph.evaluate(self.graph.needed_for([node]), values, self._inputs, cycle, cycle)
        return np.broadcast_to(values[node], cycle.shape)[:, 0]

    @cached_property
    def _inputs(self) -> dict[str, np.float64]:
        return {name: np.float64(number) for name, number in base_inputs(self.case).items()}


def model_doubts(case: Case) -> Iterator[str]:
    base = _BaseCase(case)
    yield from _rescaled_start(base)
    yield from _simpson_with_a_jump(base)
    yield from _overruled_scenarios(case)
    yield from _empty_partition_states(base)
    yield from _rates_for_chances(base)
    yield from _misread_clocks(case)
    yield from _cut_offs_inside_a_cycle(base)
    yield from _tree_doubts(case)


def _cut_offs_inside_a_cycle(base: _BaseCase) -> Iterator[str]:
    """A value is that of its cycle's start, so the rest of the cycle is counted on the wrong side of a cut-off."""
    case, graph, seen = base.case, base.graph, set[int]()
    if not case.time or not any("years" in str(value) for _, value in placed_values(case)):
        return
    for scope in base.scopes:
        for place, stream in case.streams.items():
            for state, value in stream.states.items():
                tests = {node for node in graph.needed_for([scope.node(value)]) if graph.operation(node) in COMPARISONS}
                for node in sorted(tests - seen):
                    seen.add(node)
                    if years := _cut_off(base, node):
                        yield warning(
                            f"the value of {excerpt(state)} in {' > '.join(map(str, place))} has a cut-off at about "
                            f"{years / case.time.cycles_per_year:.3g} years, inside a cycle, and that whole cycle is "
                            "counted as before it. For the exact share, multiply by during(from, to)."
                        )


def _cut_off(base: _BaseCase, test: int) -> float | None:
    """In cycles. None unless it moves both a tenth of a cycle and a noticeable share of the time before it."""
    counted = {base.graph.operation(node) for node in base.graph.needed_for([test], ["years", "call", "lookup"])}
    if "years" not in counted or counted & {"cycle", "state_cycle", "call"}:
        return None
    at_start = base.by_cycle(test, 1e-9)
    if not (cycles := np.flatnonzero(np.abs(at_start - base.by_cycle(test, 1 - _JUMP)) == 1)).size:
        return None
    first = int(cycles[0])
    inside = next(each for each in np.arange(1, 91) / 100 if base.by_cycle(test, each)[first] != at_start[first])
    return first + inside if 1 - inside > _NOTICEABLE * (first + inside) else None


def _tree_doubts(case: Case) -> Iterator[str]:
    asks_to_discount = "discount" in case.model_fields_set and (case.discount.costs or case.discount.effects)
    if case.tree and not case.states and not case.severity and asks_to_discount:
        yield warning("a tree takes no time, so its values are not discounted. Give them already discounted.")
    for name, cohort in case.cohorts.items():
        values = [formula for stream in case.streams.values() for formula in formulas_of(stream.nodes.get(name, 0.0))]
        for parameter in (each for each in cohort.set if any(builds_on(each, value) for value in values)):
            yield warning(
                f"the node {excerpt(name)} comes before its cohort, so it uses the case's own "
                f"{excerpt(parameter)}. For the cohort's, put the value under once."
            )
    if case.tree and not case.cohorts and (case.start or any(group.start for group in case.subgroups.values())):
        yield warning("start is not used, because the tree's leaves say where people start.")


def _empty_partition_states(base: _BaseCase) -> Iterator[str]:
    for inner, outer in pairwise(partition_order(base.case)[:-1]):
        for scope in base.scopes:
            nodes = [node for state in (inner, outer) if (node := scope.partition_hazard(state)) is not None]
            inside, outside = (np.cumsum(base.by_cycle(node)) for node in nodes)
            if np.mean(inside <= outside) > 0.9 and inside[0] <= outside[0]:
                yield warning(
                    f"hardly anyone is ever in {excerpt(outer)}, because its curve is not above that of "
                    f"{excerpt(inner)}. The partition must list its curves from the innermost."
                )
                break


def _rates_for_chances(base: _BaseCase) -> Iterator[str]:
    """Curves and life tables give yearly rates, where transitions take the chance in one cycle."""
    case, graph = base.case, base.graph
    if not (case.curves or case.rates or any(table.life_table for table in case.tables.values())):
        return
    for scope in base.scopes:
        for place, value in placed_values(case):
            is_a_rate = place[0] == "rates" or (place[0], place[-1]) == ("curves", "hazard")
            if not (is_a_rate or place[0] == "transitions") or for_strategy(value, scope.strategy) == REST:
                continue
            node, where = scope.node(value), " > ".join(map(str, place))
            if is_a_rate:
                if chances := _TO_CHANCE.intersection(map(graph.operation, graph.needed_for([node], ["log"]))):
                    yield warning(f"{where} must be a yearly rate, but {min(chances)} gives the chance in one cycle.")
            elif {*scope.hazards, *scope.death_rates}.intersection(graph.needed_for([node], [*_TO_CHANCE, "exp", "/"])):
                yield warning(f"{where} must be the chance in one cycle, but is a yearly rate. Use rate_to_prob(…).")


def _misread_clocks(case: Case) -> Iterator[str]:
    if "state_cycle" in case.parameters:
        return
    for _, value in placed_values(case):
        for formula in map(str, formulas_of(value)):
            if re.search(r"state_cycle ?(== ?0|< ?1)(?![.\d])", formula):
                yield warning(f"{excerpt(formula)} is never true, because state_cycle starts at 1.")
            if re.search(r"hazard\(\w+, ?(state_)?cycle\)", formula):
                yield warning(f"in {excerpt(formula)}, hazard takes the years gone by. Write years or state_years.")


def _rescaled_start(base: _BaseCase) -> Iterator[str]:
    """Counts of people may add up to anything, but shares should add up to 1."""
    given = [value for place, value in placed_values(base.case) if place[-2:-1] == ("start",)]
    if all(isinstance(value, float) and value.is_integer() for value in given):
        return
    for scope in base.scopes:
        shares = [float(base.by_cycle(node)[0]) for node in scope.start().values()]
        if shares and max(shares) <= 1 and any(share % 1 for share in shares) and abs(sum(shares) - 1) > 1e-6:
            yield warning(
                f"the shares in {' > '.join(map(str, scope.start_place))} sum to {sum(shares):.6g}, and were "
                "rescaled to 1. If the others belong in one state, give that state `rest`."
            )


def _simpson_with_a_jump(base: _BaseCase) -> Iterator[str]:
    case = base.case
    if not case.time or case.time.counting != "simpson":
        return
    formulas = (str(formula) for _, value in placed_values(case) for formula in formulas_of(value))
    if not any("cycle" in formula or "years" in formula or "hazard" in formula for formula in formulas):
        return
    comparators = {(scope.group, scope.cohort): scope for scope in reversed(base.scopes)}
    for place, stream in case.streams.items():
        for state, value in stream.states.items():
            pairs = {(each.node(value), comparators[each.group, each.cohort].node(value)) for each in base.scopes}
            # A small first-year cost on top of a large one still decides the difference between strategies.
            if any(
                _jumps(base.by_cycle(own)) or _jumps(base.by_cycle(own) - base.by_cycle(other)) for own, other in pairs
            ):
                yield warning(
                    f"the value of {excerpt(state)} in {' > '.join(map(str, place))} jumps from one cycle to "
                    "the next, and simpson gives single cycles between a third and five thirds of their weight. Use "
                    "half_cycle, or put a cost at entry under once."
                )
                return


def _jumps(by_cycle: Array) -> bool:
    steps = np.abs(np.diff(by_cycle))
    usual = np.median(steps) if len(steps) > 2 else 0.0
    return bool(steps.max() > max(_JUMP * np.abs(by_cycle).max(), 5 * usual, 1e-12))


def _overruled_scenarios(case: Case) -> Iterator[str]:
    own_values = {
        parameter: name
        for section in (case.subgroups, case.cohorts)
        for name, entry in section.items()
        for parameter, value in entry.set.items()
        if not builds_on(parameter, value)
    }
    for name, scenario in case.scenarios.items():
        for parameter, value in scenario.set.items():
            if parameter in own_values and not builds_on(parameter, value):
                yield warning(
                    f"the scenario {excerpt(name)} sets {excerpt(parameter)}, but "
                    f"{excerpt(own_values[parameter])} has a value of its own, which it keeps."
                )


def competing_exits(case: Case) -> Iterator[str]:
    """For the author alone. Rates that are turned into chances one by one do not compete as they really would."""
    base = _BaseCase(case)
    for state, cells in case.transitions.items():
        error = 0.0
        for nodes in {tuple(scope.row(cells).values()) for scope in base.scopes}:
            exits = [
                node
                for node, target in zip(nodes, cells, strict=True)
                if target != state and base.graph.operation(node) == "rate_to_prob"
            ]
            if len(exits) > 1:
                with np.errstate(all="ignore"):
                    alone = np.array([base.by_cycle(node) for node in exits])
                    rates = -np.log1p(-alone)
                    competing = rates / rates.sum(axis=0) * -np.expm1(-rates.sum(axis=0))
                    error = max(error, np.nan_to_num(alone / competing - 1, posinf=0.0).max())
        if error > _NOTICEABLE:
            yield (
                f"Note: several exits from {excerpt(state)} use rate_to_prob one by one, which makes a chance up to "
                f"{error:.0%} too high. Under `rates`, the same yearly rates compete exactly."
            )
