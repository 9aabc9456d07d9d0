"""Formulas as one shared graph of array operations. Equal expressions become one node and are computed once."""

from collections.abc import Callable, Iterable, Mapping
from functools import reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
# Node → a number, or an array of shape (draws,), (cycles, 1) or (cycles, draws).
NodeValues = dict[int, Any]


def _comparison(test: np.ufunc) -> Callable[..., Any]:
    # A comparison with an undefined number stays undefined, so that the fault is reported.
    return lambda left, right: np.where(np.isnan(left) | np.isnan(right), np.nan, test(left, right))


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
    "<": _comparison(np.less),
    "<=": _comparison(np.less_equal),
    ">": _comparison(np.greater),
    ">=": _comparison(np.greater_equal),
    "==": _comparison(np.equal),
    "!=": _comparison(np.not_equal),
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
    """Nodes are numbered in the order they were added, so each comes after its arguments."""

    def __init__(self) -> None:
        self._nodes: list[tuple[str, Any, tuple[int, ...]]] = []
        self._numbers: dict[tuple[str, Any, tuple[int, ...]], int] = {}
        self.timed: list[bool] = []

    def add(self, operation: str, *arguments: int, leaf: Any = None) -> int:
        key = (operation, leaf, arguments)
        if key not in self._numbers:
            self._numbers[key] = len(self._nodes)
            self._nodes.append(key)
            self.timed.append(operation == "cycle" or any(self.timed[argument] for argument in arguments))
        return self._numbers[key]

    def number(self, value: float) -> int:
        return self.add("number", leaf=value)

    def total(self, nodes: Iterable[int]) -> int:
        terms = list(nodes)
        return reduce(lambda left, right: self.add("+", left, right), terms) if terms else self.number(0.0)

    def needed_for(self, roots: Iterable[int]) -> list[int]:
        """The roots and all that they depend on, in an order in which they can be evaluated."""
        needed, waiting = set(), list(roots)
        while waiting:
            if (node := waiting.pop()) not in needed:
                needed.add(node)
                waiting.extend(self._nodes[node][2])
        return sorted(needed)

    def evaluate(self, nodes: Iterable[int], values: NodeValues, inputs: Mapping[str, Any], cycle: Any = 1.0) -> None:
        """Fill `values` for `nodes`. Undefined results become NaN or infinity, which callers must report."""
        with np.errstate(all="ignore"):
            for node in nodes:
                operation, leaf, arguments = self._nodes[node]
                if operation == "number":
                    values[node] = np.float64(leaf)
                elif operation == "input":
                    values[node] = inputs[leaf]
                elif operation == "cycle":
                    values[node] = cycle
                elif operation == "lookup":
                    values[node] = _lookup(leaf, *[values[argument] for argument in arguments])
                else:
                    values[node] = _OPERATIONS[operation](*[values[argument] for argument in arguments])
