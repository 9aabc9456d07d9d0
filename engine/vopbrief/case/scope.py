"""What each name in a formula means for one strategy in one subgroup."""

from graphlib import CycleError, TopologicalSorter

import numpy as np

from vopbrief.case.fields import Formula, Value
from vopbrief.case.formula import REST, TIME_NAMES, Expression, parse
from vopbrief.case.graph import Graph, NodeValues
from vopbrief.case.schema import Case
from vopbrief.errors import InputError, KeyPath, Problem


class Unresolved(Exception):
    """The value rests on something faulty, which the checks report in its own place."""


def for_strategy(value: Value, strategy: str) -> Formula:
    if not isinstance(value, dict):
        return value
    if strategy not in value:
        raise Unresolved
    return value[strategy]


def base_inputs(case: Case) -> dict[str, float]:
    """The parameters that are single numbers: the ones that can be sampled, varied or edited."""
    inputs = {}
    for name, parameter in case.parameters.items():
        if isinstance(parameter.value, float):
            inputs[name] = parameter.value
        elif isinstance(parameter.value, str) and (number := _arithmetic(parameter.value)) is not None:
            inputs[name] = number
    return inputs


def _arithmetic(formula: str) -> float | None:
    """The value of a formula that needs nothing from the case, such as 350 / 1734."""
    try:
        parts = parse(formula).walk()
    except InputError:
        return None
    if any(part.operation in ("name", "lookup", "rate_to_prob", "annual_to_cycle") for part in parts):
        return None
    graph, nodes = Graph(), dict[int, int]()
    for part in reversed(parts):
        nodes[id(part)] = graph.add(
            part.operation, *(nodes[id(argument)] for argument in part.arguments), leaf=part.leaf
        )
    values: NodeValues = {}
    graph.evaluate(range(len(graph.timed)), values, {})
    number = float(values[nodes[id(parts[0])]])
    return number if np.isfinite(number) else None


class Scope:
    """Turns the case's values into graph nodes for one strategy and subgroup."""

    def __init__(self, case: Case, graph: Graph, inputs: dict[str, float], strategy: str, group: str) -> None:
        self.case, self.graph, self.strategy, self.group = case, graph, strategy, group
        self.circular: list[Problem] = []
        self.defined: dict[KeyPath, int] = {}
        self._replaced = case.groups[group].set
        self._cycles_per_year = graph.number(case.time.cycles_per_year if case.time else 1.0)
        definitions: dict[KeyPath, Value] = {}
        for name, parameter in case.parameters.items():
            if name in inputs:
                self.defined["parameters", name] = graph.add("input", leaf=name)
            else:
                definitions["parameters", name] = parameter.value
        definitions |= {("subgroups", group, "set", name): value for name, value in self._replaced.items()}
        for name, table in case.tables.items():
            definitions |= {("tables", name, "values", row): value for row, value in enumerate(table.values)}
        for place in self._in_order(definitions):
            try:
                self.defined[place] = self.node(definitions[place], place)
            except Unresolved:
                continue

    def node(self, value: Value, place: KeyPath = ()) -> int:
        return self._build(self._expression(value), place)

    def row(self, state: str) -> dict[str, int]:
        """Target → the probability of moving there from `state` in a cycle."""
        cells = self.case.transitions.get(state) or {state: 1.0}
        formulas = {target: for_strategy(value, self.strategy) for target, value in cells.items()}
        given = {target: self.node(formula) for target, formula in formulas.items() if formula != REST}
        if len(formulas) - len(given) > 1:
            raise Unresolved
        # Cells that change with time are taken off last, so that the rest of the sum is worked out only once.
        rest = self.graph.number(1.0)
        for node in sorted(given.values(), key=self.graph.timed.__getitem__):
            rest = self.graph.add("-", rest, node)
        return {target: given.get(target, rest) for target in formulas}

    def start(self) -> dict[str, int]:
        shares = self.case.groups[self.group].start or self.case.start
        return {state: self.node(value) for state, value in shares.items()}

    @property
    def described(self) -> str:
        return f'strategy "{self.strategy}"' + (f', subgroup "{self.group}"' if self.case.subgroups else "")

    def _expression(self, value: Value) -> Expression:
        try:
            return parse(for_strategy(value, self.strategy))
        except InputError as error:
            raise Unresolved from error

    def _meaning(self, name: str, used_in: KeyPath) -> KeyPath:
        """Inside its own replacement, a name means the value being replaced."""
        replacement = ("subgroups", self.group, "set", name)
        return replacement if name in self._replaced and used_in != replacement else ("parameters", name)

    def _rows_of(self, table: str) -> list[KeyPath]:
        count = len(self.case.tables[table].starts) if table in self.case.tables else 1
        return [("tables", table, "values", row) for row in range(count)]

    def _in_order(self, definitions: dict[KeyPath, Value]) -> list[KeyPath]:
        needs: dict[KeyPath, list[KeyPath]] = {}
        for place, value in definitions.items():
            try:
                expression = self._expression(value)
            except Unresolved:
                continue
            needs[place] = [self._meaning(name, place) for name in expression.leaves("name")]
            needs[place] += [row for table in expression.leaves("lookup") for row in self._rows_of(table)]
        while True:
            try:
                return [place for place in TopologicalSorter(needs).static_order() if place in needs]
            except CycleError as error:
                loop = error.args[1][::-1]
                names = " → ".join(str(place[1] if place[0] == "tables" else place[-1]) for place in loop)
                self.circular.append(Problem(loop[0], f"The formulas are circular: {names}.", "Give one a number."))
                needs = {place: needed for place, needed in needs.items() if place not in loop}

    def _defined(self, place: KeyPath) -> int:
        if place not in self.defined:
            raise Unresolved
        return self.defined[place]

    def _build(self, expression: Expression, place: KeyPath) -> int:
        graph, operation, leaf = self.graph, expression.operation, expression.leaf
        if operation == "name" and leaf in TIME_NAMES:
            cycle = graph.add("cycle")
            years = graph.add("/", graph.add("-", cycle, graph.number(1.0)), self._cycles_per_year)
            return cycle if leaf == "cycle" else years
        if operation == "name":
            return self._defined(self._meaning(str(leaf), place))
        arguments = [self._build(argument, place) for argument in expression.arguments]
        if operation == "lookup":
            rows = [self._defined(row) for row in self._rows_of(str(leaf))]
            return graph.add("lookup", *arguments, *rows, leaf=self.case.tables[str(leaf)].starts)
        if operation in ("rate_to_prob", "annual_to_cycle"):
            arguments.append(self._cycles_per_year)
        return graph.add(operation, *arguments, leaf=leaf)


def all_scopes(case: Case, graph: Graph) -> list[Scope]:
    """One scope for each strategy and subgroup, with subgroups changing fastest."""
    inputs = base_inputs(case)
    return [Scope(case, graph, inputs, strategy, group) for strategy in case.strategies for group in case.groups]
