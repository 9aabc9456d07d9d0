"""What the kernel fills in: results by draw, and the draws that broke the model."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from vopbrief.case.graph import Array
from vopbrief.errors import InputError, KeyPath, Problem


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
    budget: Array  # (Y, S, draws): the health system's undiscounted cost for the average recipient
    yearly: Array  # (C, Y, S): the same for every category, as a mean over draws
    group_budget: Array  # (Y, S, G): the health system's for one of each group, as a mean over draws
    faults: dict[KeyPath, Fault] = field(default_factory=dict)
    trace: Array | None = None  # (S, G, cycles + 1, states)
    by_state: Array | None = None  # (C, G, states + 1): the comparator's costs, with events and one-offs last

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

    def record(self, place: KeyPath, block: slice, draws: NDArray[np.bool_], cause: str, fix: str, where: str) -> None:
        if place not in self.faults:
            self.faults[place] = Fault(cause, fix, where, np.zeros(self.effects.shape[-1], dtype=bool))
        self.faults[place].draws[block] |= draws
