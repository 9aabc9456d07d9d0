"""What every kind of model offers. Sensitivity analyses, scenarios, prices and levers ask nothing more of it."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from vopbrief.case.formulas.graph import Array
from vopbrief.case.schema.case import Role
from vopbrief.case.schema.distributions import Distribution
from vopbrief.errors import excerpt, refusal, suggest
from vopbrief.model.runs import Runs
from vopbrief.model.settings import Productivity, Settings

# Called with the runs done, and the runs in all.
if TYPE_CHECKING:
    from vopbrief.model.runnable import Runnable

Progress = Callable[[int, int], None]
# Told of a workbook's formulas as they are calculated, wherever that happens.
watching: ContextVar[Progress | None] = ContextVar("watching", default=None)
DEFAULT_SWING = 0.2
_INPUTS_A_RUN = 50
_SAMPLE_SIZE = 4_000


class TestedRange(NamedTuple):
    low: float
    high: float
    basis: str


@dataclass(frozen=True, kw_only=True)
class Input:
    """One number that can be moved. `bounds` are how far it can go at all.

    When it is given a new value, its draws keep their spread if it `shifts`, and else their relative spread.
    """

    base: float
    role: Role | None
    bounds: tuple[float, float]
    declared_range: tuple[float, float] | None
    distribution: Distribution | None
    shifts: bool
    # Its draws, where the model makes them by a formula of its own.
    drawn: Array | None = field(default=None, compare=False)

    @cached_property
    def tested(self) -> TestedRange:
        """The declared range, else the 95% interval, else ±20% within its bounds."""
        if self.declared_range:
            return TestedRange(*self.declared_range, "range")
        if self.distribution:
            return TestedRange(*self.distribution.interval(), "95% interval")
        if self.drawn is not None:
            low, high = np.quantile(self.drawn, [0.025, 0.975]).tolist()
            return TestedRange(min(low, self.base), max(high, self.base), "95% interval")
        swing = DEFAULT_SWING * abs(self.base)
        return TestedRange(max(self.base - swing, self.bounds[0]), min(self.base + swing, self.bounds[1]), "±20%")

    @property
    def size(self) -> float:
        """The scale on which to look for its break-even."""
        return max(abs(self.base), self.tested.high - self.tested.low) or 1e3

    def chance_past(self, value: float) -> float:
        """By its distribution, and else as if it were spread evenly over its tested range."""
        return float(np.mean(self._sample > value if value > self.base else self._sample < value))

    @cached_property
    def _sample(self) -> Array:
        if self.distribution:
            return self.distribution.draw(np.random.default_rng(0), _SAMPLE_SIZE)
        if self.drawn is not None:
            return self.drawn
        return np.linspace(self.tested.low, self.tested.high, _SAMPLE_SIZE)


@dataclass(frozen=True)
class Compared:
    """One column of saved draws, and the mean and standard deviation of theirs and ours."""

    cells: str
    draws: int
    theirs: tuple[float, float]
    ours: tuple[float, float]
    agrees: bool


@dataclass(frozen=True)
class Checks:
    """Of another tool's model: how many formulas gave its stored values, and how many were random and could not."""

    formulas: int
    random: int
    saved_draws: Sequence[Compared]

    @property
    def unlike(self) -> list[Compared]:
        return [each for each in self.saved_draws if not each.agrees]


class Model(ABC):
    """Named inputs, scenarios, and totals for any values of the inputs."""

    # `given` is the case as it was before the settings changed any input.
    case: "Runnable"
    given: "Runnable"
    settings: Settings

    @property
    @abstractmethod
    def inputs(self) -> Mapping[str, Input]: ...

    @property
    @abstractmethod
    def years(self) -> float | None:
        """For how long people are followed. None where there is no time, or the model does not say."""

    @property
    def checks(self) -> Checks | None:
        return None

    @property
    def discount_rates(self) -> list[tuple[str, ...]]:
        """The rates that can be moved, each with what it discounts."""
        return [("costs",), ("effects",)] if self.years else []

    @property
    @abstractmethod
    def scenarios(self) -> Mapping[str, float | None]:
        """Each scenario's name, with its own discount rate for health if it sets one."""

    @property
    def other_methods(self) -> list[Productivity]:
        """The other ways of counting lost work under which it can be run."""
        return []

    @property
    def nbytes(self) -> int:
        """The memory held in its arrays."""
        return 0

    @abstractmethod
    def run(self, values: Mapping[str, Array], progress: Progress | None = None, *, strict: bool = False) -> Runs:
        """A run for each column of `values`, with the other inputs at base case. If `strict`, a bad run is refused."""

    @abstractmethod
    def work(self, runs: int) -> float:
        """The steps of work in so many runs, as the limit counts them."""

    @abstractmethod
    def under(self, scenario: str | None = None, method: Productivity | None = None) -> "Model":
        """The same model in a scenario, or with lost work counted another way."""

    @abstractmethod
    def discounted(self, *, costs: float | None = None, effects: float | None = None) -> "Model":
        """The same model at other discount rates."""

    def moved(self, values: Mapping[str, Array]) -> Runs:
        """As `run`, but inputs that are tied to those in `values` follow them."""
        return self.run(values)

    def redrawn(
        self,
        draws: Mapping[str, Array],
        moved: tuple[str, float] | None = None,
        progress: Progress | None = None,
        *,
        strict: bool = False,
    ) -> Runs:
        """The simulation's first `draws` again, perhaps with one input at a new base value."""
        return self.run(self.draws_at(draws, *moved) if moved else draws, progress, strict=strict)

    def one_at_a_time(self, names: Sequence[str], values: Array | Sequence[Array]) -> Runs:
        """Row i of `values` moves names[i] alone. The runs go through each row in turn."""
        parts = []
        for first in range(0, len(names), _INPUTS_A_RUN):
            batch, rows = names[first : first + _INPUTS_A_RUN], values[first : first + _INPUTS_A_RUN]
            ends = np.cumsum([len(row) for row in rows])
            varied = {name: np.full(ends[-1], self.inputs[name].base) for name in batch}
            for name, row, end in zip(batch, rows, ends, strict=True):
                varied[name][end - len(row) : end] = row
            parts.append(self.moved(varied))
        return Runs.joined(parts)

    def draws_at(self, draws: Mapping[str, Array], name: str, value: float) -> dict[str, Array]:
        """The same draws, with one input given a new base value."""
        base = self.inputs[name].base
        if name not in draws:
            return {**draws, name: np.full(max(map(len, draws.values()), default=1), value)}
        if self.inputs[name].shifts or base == 0:
            return {**draws, name: draws[name] + (value - base)}
        return {**draws, name: draws[name] * (value / base)}

    def with_role(self, *roles: Role | None) -> list[str]:
        return [name for name, each in self.inputs.items() if each.role in roles]

    def require_input(self, name: str) -> None:
        if name not in self.inputs:
            cause = f"{excerpt(name)} is not an input that is one number."
            raise refusal("parameter", cause, suggest(name, self.inputs))


@contextmanager
def watched_by(progress: Progress) -> Iterator[None]:
    """For reading a workbook, which is done in many places and passes."""
    token = watching.set(progress)
    try:
        yield
    finally:
        watching.reset(token)
