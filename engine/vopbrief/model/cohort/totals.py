"""What the kernel fills in: results by draw, and the draws that broke the model."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from vopbrief.case.formulas.graph import Array
from vopbrief.case.schema.case import Case
from vopbrief.errors import InputError, KeyPath, Problem
from vopbrief.model.cohort.timing import BUDGET_YEARS


def cost_places(case: Case) -> list[str | None]:
    """Where costs arise: the states, the tree's nodes that have any, and last the events and one-offs."""
    return [*dict.fromkeys([*case.states, *(node for stream in case.costs.values() for node in stream.nodes)]), None]


@dataclass(frozen=True)
class Trace:
    points: np.ndarray
    occupancy: Array  # (S, G, points, states, draws)


@dataclass
class Fault:
    cause: str
    fix: str
    where: str
    draws: NDArray[np.bool_]


@dataclass
class Totals:
    """Results for one person. S is strategies, G subgroups, C cost categories, Y budget years."""

    effects: Array  # (S, G, draws)
    costs: Array  # (C, S, G, draws)
    other_effects: Array  # (other effects, S, G, draws)
    counts: Array  # (counts, S, G, draws)
    capped: NDArray[np.bool_]  # (draws,): whether a survival curve was lowered to the next
    budget: Array  # (Y, S, draws): the health system's undiscounted cost for the average recipient
    yearly: Array  # (C, Y, S): the same for every category, as a mean over draws
    group_budget: Array  # (Y, S, G): the health system's for one of each group, as a mean over draws
    undiscounted: Array  # (S, G): the health system's to the end of the model, as a mean over draws
    # (Y, S, G, budget places): `group_budget`, by where it arises.
    budget_by_place: Array | None = None
    faults: dict[KeyPath, Fault] = field(default_factory=dict)
    trace: Trace | None = None
    by_place: Array | None = None  # (C, G, cost places): the comparator's

    @classmethod
    def empty(cls, case: Case, draws: int, traced: np.ndarray | None, itemised: bool) -> "Totals":
        strategies, groups, categories = len(case.strategies), len(case.groups), len(case.costs)
        totals = cls(
            effects=np.empty((strategies, groups, draws)),
            costs=np.empty((categories, strategies, groups, draws)),
            other_effects=np.empty((len(case.other_effects), strategies, groups, draws)),
            counts=np.empty((len(case.counts), strategies, groups, draws)),
            capped=np.zeros(draws, dtype=bool),
            budget=np.zeros((BUDGET_YEARS, strategies, draws)),
            yearly=np.zeros((categories, BUDGET_YEARS, strategies)),
            group_budget=np.zeros((BUDGET_YEARS, strategies, groups)),
            undiscounted=np.zeros((strategies, groups)),
        )
        if itemised:
            # Unlike the cost of illness, the budget keeps one-offs apart from events.
            totals.budget_by_place = np.zeros((BUDGET_YEARS, strategies, groups, len(cost_places(case)) + 1))
        if traced is not None:
            totals.trace = Trace(traced, np.zeros((strategies, groups, len(traced), len(case.states), draws)))
            totals.by_place = np.zeros((categories, groups, len(cost_places(case))))
        return totals

    @property
    def valid(self) -> NDArray[np.bool_]:
        valid = np.ones(self.effects.shape[-1], dtype=bool)
        for fault in self.faults.values():
            valid &= ~fault.draws
        return valid

    def require_valid(self) -> None:
        problems = []
        for place, fault in self.faults.items():
            draws = len(fault.draws)
            extent = f" This affects {fault.draws.sum():,} of {draws:,} draws." if draws > 1 else ""
            problems.append(Problem(place, f"{fault.cause} ({fault.where}).{extent}", fault.fix))
        if problems:
            raise InputError(*problems)

    def explains(self, block: slice, draws: NDArray[np.bool_]) -> bool:
        """Whether faults in the way that people move already account for all these draws."""
        for place, fault in self.faults.items():
            if place[0] not in ("effects", "other_effects", "costs", "counts"):
                draws = draws & ~fault.draws[block]
        return not draws.any()

    def record(self, place: KeyPath, block: slice, draws: NDArray[np.bool_], cause: str, fix: str, where: str) -> None:
        if place not in self.faults:
            self.faults[place] = Fault(cause, fix, where, np.zeros(self.effects.shape[-1], dtype=bool))
        self.faults[place].draws[block] |= draws
