"""A case's values in each cycle, at base case, for the checks that warn."""

from functools import cached_property

import numpy as np

from vopbrief.case.formulas.graph import Array, Graph, NodeValues
from vopbrief.case.formulas.scope import Scope, all_scopes, base_inputs
from vopbrief.case.scenarios import with_timing_of
from vopbrief.case.schema.case import Case

# An error of less than this share is not worth a warning.
NOTICEABLE = 0.01


class BaseValues:
    """For someone who has been in a state from the start."""

    def __init__(self, case: Case, scenario: str | None = None) -> None:
        self.case, self.graph, self._scenario = with_timing_of(case, scenario), Graph(), scenario

    @cached_property
    def arms(self) -> list[Scope]:
        return all_scopes(self.case, self.graph, self._scenario)

    @property
    def scopes(self) -> list[Scope]:
        return [scope for arm in self.arms for scope in arm.cohorts]

    def by_cycle(self, node: int, later: float = 0.0, clock_ahead: float = 0.0) -> Array:
        """`later` is how far into each cycle to look."""
        values: NodeValues = {}
        cycle = np.arange(1.0, (self.case.time.cycles if self.case.time else 1) + 1)[:, None] + later
        self.graph.evaluate(self.graph.needed_for([node]), values, self._inputs, cycle, cycle + clock_ahead)
        return np.broadcast_to(values[node], cycle.shape)[:, 0]

    @cached_property
    def _inputs(self) -> dict[str, np.float64]:
        return {name: np.float64(number) for name, number in base_inputs(self.case).items()}
