"""What a model looks like, for those who describe or draw it. Values are at base case, in the first cycle."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from vopbrief.case.checks.structure import partition_order
from vopbrief.case.formulas.graph import Array, Graph, NodeValues
from vopbrief.case.formulas.scope import Scope, all_scopes, base_inputs
from vopbrief.case.schema.case import Case, Time
from vopbrief.model.cohort.model import CohortModel
from vopbrief.model.cohort.structures.tree import shares_passing
from vopbrief.model.outcomes import Outcomes

Movement = Literal["transitions", "rates", "partition"]

_BAND_DRAWS = 1_000
_BAND_POINTS = 60
_BAND_NUMBERS = 5e6


@dataclass(frozen=True)
class Outline:
    """`states` of a partition run from its innermost curve."""

    movement: Movement | None
    states: tuple[str, ...]
    time: Time | None
    discounted_at_start: bool
    has_tree: bool
    cohorts: tuple[str, ...]
    life_tables: tuple[str, ...]


def outline(case: Case) -> Outline:
    """A model's shape, without running it."""
    return Outline(
        movement=_movement(case),
        states=tuple(partition_order(case)) or case.states,
        time=case.time,
        discounted_at_start=case.discount.at == "cycle_start",
        has_tree=bool(case.tree),
        cohorts=tuple(case.cohorts),
        life_tables=tuple(table.life_table for table in case.tables.values() if table.life_table),
    )


def _movement(case: Case) -> Movement | None:
    if case.partition:
        return "partition"
    if case.rates:
        return "rates"
    return "transitions" if case.states else None


def clocked_states(case: Case) -> list[str]:
    """The states in which something depends on how long people have been there."""
    graph, clocked = Graph(), set[str]()
    for scope in (each for arm in all_scopes(case, graph) for each in arm.cohorts):
        for state, cells in case.transitions.items():
            events = [event for stream in case.streams.values() for event in stream.events if event.to in cells]
            leaving = [each.value for each in events if each.origin == state or (not each.origin and each.to != state)]
            if any(graph.clocked[node] for node in (*scope.row(cells).values(), *map(scope.node, leaving))):
                clocked.add(state)
        for stream in case.streams.values():
            clocked |= {state for state, value in stream.states.items() if graph.clocked[scope.node(value)]}
    return [state for state in case.states if state in clocked]


def _evaluated(scope: Scope) -> NodeValues:
    values: NodeValues = {}
    inputs = {name: np.float64(number) for name, number in base_inputs(scope.case).items()}
    scope.graph.evaluate(range(len(scope.graph.timed)), values, inputs)
    return values


def moves(case: Case) -> pd.DataFrame:
    """Each move between states, with its chance or yearly rate, and whether that `differs` by strategy or cohort."""
    scopes = [each for arm in all_scopes(case, Graph()) for each in arm.cohorts]
    rows = [
        (origin, target, scope.strategy, scope.group, scope.cohort or "", node)
        for origin, cells in (case.rates or case.transitions).items()
        for scope in scopes
        for target, node in scope.row(cells).items()
        if target != origin
    ]
    table = pd.DataFrame(rows, columns=["from", "to", "strategy", "subgroup", "cohort", "node"])
    values = _evaluated(scopes[0])
    differs = table.groupby(["from", "to", "subgroup"])["node"].transform("nunique") > 1
    return table.assign(value=[float(values[node]) for node in table["node"]], differs=differs).drop(columns="node")


def branches(case: Case) -> pd.DataFrame:
    """Each branch's probability for the average recipient who reaches its node, and the share of all who take it."""
    scopes, reach = all_scopes(case, Graph()), dict(zip(case.groups, case.reach, strict=True))
    rows = []
    for scope in scopes:
        mix, passing = reach[scope.group] / sum(case.reach), shares_passing(scope)
        for node, cells in case.tree.items():
            for target, chance in scope.row(cells).items():
                rows.append((node, target, scope.strategy, mix, passing[node], chance))
    table = pd.DataFrame(rows, columns=["node", "branch", "strategy", "mix", "passing", "chance"])
    values = _evaluated(scopes[0])
    # A node that nobody reaches under one strategy still has its probabilities.
    reaching = table["mix"] * [max(float(values[node]), 1e-200) for node in table["passing"]]
    table = table.assign(reaching=reaching, share=reaching * [float(values[node]) for node in table["chance"]])
    totals = table.groupby(["node", "branch", "strategy"], sort=False)[["reaching", "share"]].sum()
    probability = totals["share"] / totals["reaching"]
    return pd.DataFrame({"probability": probability, "share": totals["share"].round(15)}).reset_index()


def survival(outcomes: Outcomes, model: CohortModel) -> pd.DataFrame:
    """A partition's curves for the average recipient, with their 95% bands over the first draws.

    A curve is named for its state, and counts everyone in that state or an earlier one.
    """
    case, states = model.case, partition_order(model.case)
    assert case.time is not None
    order = [case.states.index(state) for state in states[:-1]]

    def curves(occupancy: Array) -> Array:
        return np.average(occupancy, axis=1, weights=case.reach)[:, :, order].cumsum(axis=2)

    at_base = curves(model.trace)
    # Most of what happens is early, and a long tail of nothing would squeeze it out of sight.
    last = max(int((at_base[..., -1].max(axis=0) > 0.01).sum()), 1)
    points = np.unique(np.round(min(last, case.time.cycles) * np.linspace(0, 1, _BAND_POINTS) ** 1.5).astype(int))
    low = high = at_base = at_base[:, points]
    draws = int(min(_BAND_DRAWS, _BAND_NUMBERS / model.trace[:, :, points].size))
    if outcomes.parameters and min(draws, outcomes.draws) > 1:
        first = {name: values[:draws] for name, values in outcomes.parameters.items()}
        trace = model.kernel.run(first, traced=points).trace
        assert trace is not None
        low, high = np.quantile(curves(trace.occupancy), [0.025, 0.975], axis=-1)
    index = pd.MultiIndex.from_product(
        [case.strategies, points / case.time.cycles_per_year, states[:-1]], names=["strategy", "years", "curve"]
    )
    return pd.DataFrame({"share": at_base.ravel(), "low": low.ravel(), "high": high.ravel()}, index=index).reset_index()
