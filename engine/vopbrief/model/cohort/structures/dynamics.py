"""What every structure supplies: where a cohort is, and who moves. Valuing and every analysis need nothing more.

Draws are always the last axis. Each draw's arithmetic is done element by element in a fixed order, without BLAS, so
that the way in which draws are split into blocks cannot change a result.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from vopbrief.case.checks.breaches import Breach
from vopbrief.case.checks.conditions import Condition
from vopbrief.case.formulas.graph import Array, Graph, NodeValues
from vopbrief.errors import KeyPath
from vopbrief.model.cohort.timing import Span


@dataclass(frozen=True)
class Term:
    """A value earned on one state's occupancy, in one of the ways that `timing` weighs."""

    kind: int
    state: str
    node: int


@dataclass(frozen=True)
class DrawBlock:
    """A block of draws on its way through the kernel. `entry` holds every value that time does not change."""

    draws: int
    entry: NodeValues
    # Whether to follow even the states that earn nothing.
    every_state: bool
    report: Callable[[KeyPath, Breach, str], None]
    # The draws in which one survival curve was lowered to another.
    capped: NDArray[np.bool_]


@dataclass(frozen=True)
class Passage:
    """A span of cycles, once run. `occupancy` has the shape (cycles + 1, states followed, draws).

    A term that differs by time in its state is already multiplied by that state's occupants: `by_slot` has the sums at
    each cycle's opening and close.
    """

    occupancy: Array
    by_slot: dict[Term, tuple[Array, Array]] = field(default_factory=dict)


class MovingCohort(Protocol):
    """People stepping through time. `position` gives each followed state's place in the occupancy."""

    position: dict[str, int]

    def advance(self, span: Span, values: NodeValues, scratch: Array) -> Passage:
        """The occupancy may be a view of `scratch`."""


@dataclass(frozen=True)
class Effort:
    """For one draw: roughly the array operations at entry and in each cycle, and the numbers held meanwhile."""

    at_entry: float
    each_cycle: float
    numbers: float


class Dynamics(ABC):
    """How a cohort moves, as graph nodes. Arms whose `key` is the same share one run."""

    def __init__(self, graph: Graph, start: dict[str, int]) -> None:
        self.graph, self.start = graph, start

    @property
    @abstractmethod
    def key(self) -> object: ...

    @property
    @abstractmethod
    def nodes(self) -> list[int]:
        """Those that it needs in every cycle."""

    @abstractmethod
    def moves(self, origin: str | None, target: str) -> list[Term]:
        """Terms that add up to those who make this move in a cycle. With no origin, from any other state."""

    @abstractmethod
    def effort(self, terms: Collection[Term]) -> Effort: ...

    @abstractmethod
    def cohort(self, block: DrawBlock, terms: Collection[Term], conditions: list[Condition]) -> MovingCohort:
        """`conditions` are those that rest on a state's clock, which only the cohort can test."""


def column_sums(subscripts: str, *arrays: Array) -> Array:
    """einsum adds up a single column in another order, which would change the last digit."""
    if arrays[-1].shape[-1] > 1:
        return np.einsum(subscripts, *arrays)
    two_columns = (array if array.ndim == 1 else np.repeat(array, 2, axis=-1) for array in arrays)
    return np.einsum(subscripts, *two_columns)[..., :1]
