"""Values that vary, as a graph of operations. Arithmetic on a `Node` adds to the graph; on plain numbers it is done."""

import operator
from collections.abc import Callable, Container, Hashable, Iterable, Iterator
from typing import Any, TypeVar

from vopbrief import limits

# Takes numbers, or arrays with a value for each run, and gives the same.
Operation = Callable[..., Any]
# What a node rests on, beyond inputs that may be held still: one that must stay free, as a price must; a random
# number; and a cell that is random in the PSA.
FREE, RANDOM, LIVE = 1, 2, 4
_TERMS_A_NODE = 16
Kind = TypeVar("Kind", bound="Node")


class Node:
    """A number that varies. `base` is its value with every input at its own, and `level` its distance from them."""

    __slots__ = ("arguments", "base", "graph", "level", "operation", "rests_on")
    graph: "Graph"
    operation: Operation | None
    arguments: tuple[Any, ...]
    base: float
    level: int
    rests_on: int

    def __add__(self, other: "Number") -> "Node":
        return self if other == 0 else _binary(self.graph, operator.add, self, other)

    def __radd__(self, other: float) -> "Node":
        return self if other == 0 else _binary(self.graph, operator.add, other, self)

    def __sub__(self, other: "Number") -> "Node":
        return self if other == 0 else _binary(self.graph, operator.sub, self, other)

    def __rsub__(self, other: float) -> "Node":
        return _binary(self.graph, operator.sub, other, self)

    def __mul__(self, other: "Number") -> "Node":
        return self if other == 1 else self._or_nothing(other, self, other)

    def __rmul__(self, other: float) -> "Node":
        return self if other == 1 else self._or_nothing(other, other, self)

    def _or_nothing(self, other: "Number", left: "Number", right: "Number") -> Any:
        """Some switches multiply the draws by 0 at base case, and those draws are then no inputs."""
        if other == 0 and self.rests_on & LIVE and self.base == self.base:
            return 0.0
        return _binary(self.graph, operator.mul, left, right)

    def __neg__(self) -> "Node":
        return 0.0 - self


Number = float | Node


class Graph:
    """Equal expressions are one node. `held` are the inputs that chose a row or a branch, and so cannot be moved."""

    def __init__(self) -> None:
        self.known: dict[object, Any] = {}
        self.inputs: dict[Hashable, Node] = {}
        self.held: set[Node] = set()
        # The text, blanks and truth values that a node may hold in some runs. See `values.Mixed`.
        self.boxed: dict[tuple[type, object], int] = {}
        # Whether any run takes a branch or a row of its own.
        self.picks = False
        self.most_nodes = limits.ceiling("graph_nodes")

    def input(self, key: Hashable, base: float, rests_on: int = 0) -> Node:
        if (node := self.inputs.get(key)) is None:
            node = self.inputs[key] = Node()
            node.graph, node.operation, node.arguments = self, None, ()
            node.base, node.level, node.rests_on = base, 0, rests_on
        return node

    def hold(self, node: Node) -> None:
        """Take it at its base value, which all that it rests on must then keep."""
        self.held.update(ancestors([node], self.held))

    def add(self, kind: type[Kind], operation: Operation, arguments: tuple[Any, ...]) -> Kind:
        key = (kind, operation, arguments)
        if (node := self.known.get(key)) is None:
            node = self.known[key] = kind()
            node.graph, node.operation, node.arguments = self, operation, arguments
            level = rests_on = 0
            bases = []
            for each in arguments:
                if type(each) is float:
                    bases.append(each)
                else:
                    bases.append(each.base)
                    rests_on |= each.rests_on
                    if each.level > level:
                        level = each.level
            node.base, node.level, node.rests_on = operation(*bases), level + 1, rests_on
        return node


def _binary(graph: Graph, operation: Operation, left: Any, right: Any) -> Node:
    """`Graph.add`, written out for the operations that make up most of a model."""
    key = (operation, left, right)
    if (node := graph.known.get(key)) is None:
        node = graph.known[key] = Node()
        node.graph, node.operation, node.arguments = graph, operation, (left, right)
        if type(left) is float:
            node.base, node.level, node.rests_on = operation(left, right.base), right.level + 1, right.rests_on
        elif type(right) is float:
            node.base, node.level, node.rests_on = operation(left.base, right), left.level + 1, left.rests_on
        else:
            node.base, node.rests_on = operation(left.base, right.base), left.rests_on | right.rests_on
            node.level = (left.level if left.level > right.level else right.level) + 1
    return node


def apply(operation: Operation, *arguments: Number) -> Number:
    """Worked out now if no argument varies, and else a node."""
    for each in arguments:
        if type(each) is not float:
            graph = each.graph  # type: ignore[union-attr]
            return (
                _binary(graph, operation, *arguments) if len(arguments) == 2 else graph.add(Node, operation, arguments)
            )
    return operation(*arguments)


def ancestors(roots: Iterable[object], not_past: Container[object] = ()) -> Iterator[Node]:
    """The nodes among the roots, and all that they rest on, short of those in `not_past`."""
    seen: set[object] = set()
    waiting = [root for root in roots if isinstance(root, Node)]
    while waiting:
        node = waiting.pop()
        if type(node) is not float and node not in seen and node not in not_past:  # type: ignore[comparison-overlap]
            seen.add(node)
            waiting += node.arguments
            yield node


def total(numbers: Iterable[Number], start: Number = 0.0) -> Number:
    """Their sum, in order. One node takes several, and a long sum still lets go of each part as it is added."""
    return _in_steps(_add_each, [each for each in numbers if each != 0], _TERMS_A_NODE, start)


def sum_of_products(lefts: Iterable[Number], rights: Iterable[Number]) -> Number:
    """As `total`."""
    factors = [each for pair in zip(lefts, rights, strict=True) for each in pair]
    return _in_steps(_add_products, factors, 2 * _TERMS_A_NODE, 0.0)


def _in_steps(operation: Operation, arguments: list[Number], length: int, result: Number) -> Number:
    if len(arguments) == 1:
        return result + arguments[0]
    for first in range(0, len(arguments), length):
        result = apply(operation, result, *arguments[first : first + length])
    return result


def _add_each(result: Any, first: Any, *rest: Any) -> Any:
    result = result + first  # A new array, which can then be added to in place.
    for each in rest:
        result += each
    return result


def _add_products(result: Any, *factors: Any) -> Any:
    result = result + factors[0] * factors[1]
    for place in range(2, len(factors), 2):
        result += factors[place] * factors[place + 1]
    return result
