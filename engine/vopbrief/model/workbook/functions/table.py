"""How a function is declared."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any, TypeVar

from vopbrief.model.workbook.cells.graph import Number, Operation, apply
from vopbrief.model.workbook.cells.values import guarded

Calculate = TypeVar("Calculate", bound=Callable[..., Any])


# An argument that is left empty, as in INDEX(range, 1,). It is a 0 that a function can tell by `is`.
OMITTED = float("0")


@dataclass(frozen=True)
class Function:
    """`calculate` takes the calculation, then the arguments. Each argument has a kind:

    n, v  A number, or any one value. Given many, the function is applied to each.
    r     A reference, or whatever else is given.
    a     The same, but calculated as an array even outside an array formula.
    ?     A branch: a callable that gives an `r`, so that one which is not taken is never calculated.
    """

    calculate: Callable[..., Any]
    required: str
    optional: str
    repeated: str

    @property
    def branches(self) -> bool:
        return "?" in self.required + self.optional + self.repeated

    def kinds_for(self, count: int) -> str | None:
        kinds = self.required + self.optional + self.repeated * count
        return kinds[:count] if len(self.required) <= count <= len(kinds) else None


FUNCTIONS: dict[str, Function] = {}


def function(names: str, required: str, optional: str = "", repeated: str = "") -> Callable[[Calculate], Calculate]:
    def declare(calculate: Calculate) -> Calculate:
        FUNCTIONS.update(dict.fromkeys(names.split(), Function(calculate, required, optional, repeated)))
        return calculate

    return declare


def numeric(names: str, operation: Operation, required: int, *defaults: float, work: int = 10) -> None:
    """A function of numbers alone, written for arrays. `work` is its cost beside an addition's."""
    safe = guarded(operation)
    safe.work = work  # type: ignore[attr-defined]

    def calculate(_: object, *given: Number) -> Number:
        optional = zip_longest(given[required:], defaults, fillvalue=OMITTED)
        return apply(safe, *given[:required], *(default if each is OMITTED else each for each, default in optional))

    function(names, "n" * required, "n" * len(defaults))(calculate)
