"""What a model gives back: totals for one person, with a column for each run."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from vopbrief.case.formulas.graph import Array


@dataclass(frozen=True)
class GroupTotals:
    """Results for one person, shape (strategies, subgroups, columns). A column is a draw, a mean or a what-if."""

    effect: Array
    cost: Mapping[str, Array]  # by perspective
    health_cost: Array
    other_effects: Mapping[str, Array] = field(default_factory=dict)

    @classmethod
    def joined(cls, parts: Sequence["GroupTotals"]) -> "GroupTotals":
        return parts[0].map(lambda *arrays: np.concatenate(arrays, axis=-1), *parts[1:])

    def map(self, change: Callable[..., Array], *others: "GroupTotals") -> "GroupTotals":
        """Apply `change` to each array, followed by its counterpart in each of `others`."""
        every = (self, *others)
        return GroupTotals(
            change(*(each.effect for each in every)),
            {name: change(*(each.cost[name] for each in every)) for name in self.cost},
            change(*(each.health_cost for each in every)),
            {name: change(*(each.other_effects[name] for each in every)) for name in self.other_effects},
        )

    def mean(self) -> "GroupTotals":
        return self.map(lambda array: array.mean(axis=-1, keepdims=True))


@dataclass(frozen=True)
class Runs:
    """`valid` is false for a run that broke the model.

    `budget` is the runs' mean cost to the health system in each budget year, shape (years, strategies), if known.
    """

    totals: GroupTotals
    valid: np.ndarray
    budget: Array | None = None

    @classmethod
    def joined(cls, parts: Sequence["Runs"]) -> "Runs":
        return cls(GroupTotals.joined([part.totals for part in parts]), np.concatenate([part.valid for part in parts]))

    @classmethod
    def known(cls, totals: GroupTotals) -> "Runs":
        """Totals that are already known to be sound."""
        return cls(totals, np.ones(totals.effect.shape[-1], dtype=bool))

    def map(self, change: Callable[..., Array], *others: GroupTotals) -> "Runs":
        return Runs(self.totals.map(change, *others), self.valid)

    def part(self, columns: slice) -> "Runs":
        return Runs(self.totals.map(lambda array: array[..., columns]), self.valid[columns])
