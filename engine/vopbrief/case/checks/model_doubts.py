"""Slips in how a model counts people and time, which would otherwise pass in silence."""

import re
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from vopbrief.case.checks.base_values import NOTICEABLE, BaseValues
from vopbrief.case.checks.structure import partition_order
from vopbrief.case.checks.timing_doubts import timing_doubts
from vopbrief.case.formulas.parsing import REST
from vopbrief.case.formulas.replacements import builds_on
from vopbrief.case.formulas.scope import for_strategy
from vopbrief.case.schema.case import Case, placed_values
from vopbrief.case.schema.fields import formulas_of
from vopbrief.errors import excerpt, warning

_TO_CHANCE = {"rate_to_prob", "annual_to_cycle"}


def model_doubts(case: Case) -> Iterator[str]:
    base = BaseValues(case)
    yield from _rescaled_start(base)
    yield from _overruled_scenarios(case)
    yield from _empty_partition_states(base)
    yield from _rates_for_chances(base)
    yield from _misread_clocks(case)
    yield from timing_doubts(base)
    yield from _tree_doubts(case)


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


def _empty_partition_states(base: BaseValues) -> Iterator[str]:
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


def _rates_for_chances(base: BaseValues) -> Iterator[str]:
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


def _rescaled_start(base: BaseValues) -> Iterator[str]:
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
    base = BaseValues(case)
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
        if error > NOTICEABLE:
            yield (
                f"Note: several exits from {excerpt(state)} use rate_to_prob one by one, which makes a chance up to "
                f"{error:.0%} too high. Under `rates`, the same yearly rates compete exactly."
            )
