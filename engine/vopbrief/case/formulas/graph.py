"""Formulas as one shared graph of array operations. Equal expressions become one node and are computed once."""

from collections.abc import Callable, Collection, Iterable, Mapping
from functools import reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
# Node → a number, or an array of shape (draws,), (cycles, 1) or (cycles, draws). A state's clock adds a first axis.
NodeValues = dict[int, Any]


# Numbers that differ by less than this share differ only by rounding.
_ROUNDING = 1e-12
COMPARISONS = {
    "<": np.less,
    "<=": np.less_equal,
    ">": np.greater,
    ">=": np.greater_equal,
    "==": np.equal,
    "!=": np.not_equal,
}
_CANCELLING = {"+": "+ exactly", "-": "- exactly"}
_OPAQUE = {"call", "lookup", "years", "offset", *COMPARISONS}


def _gap(left: Any, right: Any) -> Any:
    """Left less right, and 0 where that is only rounding, as it is between 16 and 16 × 7 / 365.25 × 365.25 / 7."""
    gap = left - right
    return np.where((left == right) | (np.abs(gap) < _ROUNDING * np.minimum(np.abs(left), np.abs(right))), 0.0, gap)


def _comparison(test: np.ufunc) -> Callable[..., Any]:
    # A comparison with an undefined number stays undefined, so that the fault is reported.
    return lambda left, right: np.where(np.isnan(gap := _gap(left, right)), np.nan, test(gap, 0))


def _offset(moment: Any, years: Any, opening: Any, closing: Any) -> Any:
    """How far a moment lies into the cycle that starts at `years`, kept between `opening` and `closing`."""
    inside = np.where(_gap(moment, years + closing) >= 0, closing, moment - years)
    return np.where(_gap(moment, years + opening) <= 0, opening, inside)


def _lookup(starts: tuple[float, ...], position: Any, *values: Any) -> Any:
    # The nudge keeps a sum such as 0.7 + 0.1 from falling just short of a row that starts at 0.8.
    row = np.searchsorted(starts, position + 1e-12 * np.abs(position), side="right")
    row = np.where(np.isnan(position), 0, row)
    if all(np.ndim(value) == 0 for value in values):
        return np.array([np.nan, *values])[row]
    return np.select([row == index + 1 for index in range(len(values))], values, np.nan)


_OPERATIONS: dict[str, Callable[..., Any]] = {
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": np.divide,
    "**": np.power,
    "negate": np.negative,
    **{sign: _comparison(test) for sign, test in COMPARISONS.items()},
    "+ exactly": lambda left, right: _gap(left, -right),
    "- exactly": _gap,
    "offset": _offset,
    "years": lambda count, cycles_per_year: (count - 1.0) / cycles_per_year,
    "exp": np.exp,
    "log": np.log,
    "sqrt": np.sqrt,
    "min": lambda *values: reduce(np.minimum, values),
    "max": lambda *values: reduce(np.maximum, values),
    "where": lambda test, yes, no: np.where(np.isnan(test), np.nan, np.where(test, yes, no)),
    "rate_to_prob": lambda rate, cycles_per_year: -np.expm1(rate / -cycles_per_year),
    "annual_to_cycle": lambda probability, cycles_per_year: -np.expm1(np.log1p(-probability) / cycles_per_year),
}


class Graph:
    """Nodes are numbered in the order they were added, so each comes after its arguments.

    A node is `timed` if it changes with the cycle, `clocked` if it does with the time in a state, and `drawn` if it
    rests on an input. The operation "call" applies its leaf, a function that can be compared and hashed. "within" is
    a number that marks a cycle's opening or close, so that a formula can be moved onto a part of the cycle.
    """

    def __init__(self) -> None:
        self._nodes: list[tuple[str, Any, tuple[int, ...]]] = []
        self._numbers: dict[tuple[str, Any, tuple[int, ...]], int] = {}
        self._tested: dict[int, int] = {}
        self.timed: list[bool] = []
        self.clocked: list[bool] = []
        self.drawn: list[bool] = []

    def add(self, operation: str, *arguments: int, leaf: Any = None) -> int:
        key = (operation, leaf, arguments)
        if key not in self._numbers:
            self._numbers[key] = len(self._nodes)
            self._nodes.append(key)
            for flags, source in ((self.timed, "cycle"), (self.clocked, "state_cycle"), (self.drawn, "input")):
                flags.append(operation == source or any(flags[argument] for argument in arguments))
        return self._numbers[key]

    def number(self, value: float) -> int:
        return self.add("number", leaf=value)

    def total(self, nodes: Iterable[int]) -> int:
        terms = list(nodes)
        return reduce(lambda left, right: self.add("+", left, right), terms) if terms else self.number(0.0)

    def operation(self, node: int) -> str:
        return self._nodes[node][0]

    def arguments(self, node: int) -> tuple[int, ...]:
        return self._nodes[node][2]

    def replaced(self, root: int, instead: Mapping[int, int]) -> dict[int, int]:
        """The same formula, with other nodes in place of some: what each of its nodes becomes."""
        changed = dict(instead)
        for node in self.needed_for([root]):
            operation, leaf, arguments = self._nodes[node]
            if node not in changed:
                changed[node] = self.add(operation, *(changed[each] for each in arguments), leaf=leaf)
        return changed

    def with_clock_at(self, root: int, state_cycle: int) -> int:
        return self.replaced(root, {self.add("state_cycle"): state_cycle})[root]

    def tested(self, root: int) -> int:
        """For what is compared or tested: the same formula, in which a sum that should cancel gives exactly 0."""
        if root not in self._tested:
            for node in self.needed_for([root], _OPAQUE):
                operation, leaf, arguments = self._nodes[node]
                if operation in _OPAQUE:
                    self._tested[node] = node
                elif node not in self._tested:
                    given = (self._tested[each] for each in arguments)
                    self._tested[node] = self.add(_CANCELLING.get(operation, operation), *given, leaf=leaf)
        return self._tested[root]

    def slots_needed(self, roots: Iterable[int], cycles: int) -> int:
        """How far a clock must count: with a first-year cost, every later slot is like the one after that year."""
        roots = list(roots)
        needed = self.needed_for(roots)
        plain = [node for node in needed if not self.timed[node] and not self.drawn[node]]
        used = {*roots, *(argument for node in set(needed) - set(plain) for argument in self._nodes[node][2])}
        values: NodeValues = {}
        self.evaluate(plain, values, {}, state_cycle=np.arange(1.0, cycles + 2))
        changes = (
            np.flatnonzero(values[node][1:] != values[node][:-1]) for node in used & values.keys() if self.clocked[node]
        )
        return max((int(each[-1]) + 2 for each in changes if len(each)), default=1)

    def needed_for(self, roots: Iterable[int], not_past: Collection[str] = ()) -> list[int]:
        """The roots and all that they depend on, in an order in which they can be evaluated.

        The arguments of operations in `not_past` are left out.
        """
        needed, waiting = set(), list(roots)
        while waiting:
            if (node := waiting.pop()) not in needed:
                needed.add(node)
                operation, _, arguments = self._nodes[node]
                if operation not in not_past:
                    waiting.extend(arguments)
        return sorted(needed)

    def evaluate(
        self,
        nodes: Iterable[int],
        values: NodeValues,
        inputs: Mapping[str, Any],
        cycle: Any = 1.0,
        state_cycle: Any = 1.0,
    ) -> None:
        """Fill `values` for `nodes`. Undefined results become NaN or infinity, which callers must report."""
        with np.errstate(all="ignore"):
            for node in nodes:
                operation, leaf, arguments = self._nodes[node]
                if operation in ("number", "within"):
                    values[node] = np.float64(leaf)
                elif operation == "input":
                    values[node] = inputs[leaf]
                elif operation == "cycle":
                    values[node] = cycle
                elif operation == "state_cycle":
                    values[node] = state_cycle
                elif operation == "call":
                    values[node] = leaf(*[values[argument] for argument in arguments])
                elif operation == "lookup":
                    values[node] = _lookup(leaf, *[values[argument] for argument in arguments])
                else:
                    values[node] = _OPERATIONS[operation](*[values[argument] for argument in arguments])
