"""What each name in a formula means for one strategy in one subgroup and cohort."""

from collections import defaultdict
from functools import cached_property
from graphlib import CycleError, TopologicalSorter

import numpy as np

from vopbrief.case.formulas.curves import POINTS, SPLINE, MeanHazard, keys_of
from vopbrief.case.formulas.graph import COMPARISONS, Graph, NodeValues
from vopbrief.case.formulas.parsing import CLOCK_NAMES, REST, TIME_NAMES, Expression, parse
from vopbrief.case.formulas.replacements import replacements
from vopbrief.case.schema.case import Case
from vopbrief.case.schema.fields import Formula, Value
from vopbrief.case.schema.populations import death_rates
from vopbrief.errors import InputError, KeyPath, Problem

DEEPEST_PIECES = 5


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
    if any(
        part.operation in ("name", "lookup", "hazard", "during", "rate_to_prob", "annual_to_cycle") for part in parts
    ):
        return None
    graph, nodes = Graph(), dict[int, int]()
    for part in reversed(parts):
        arguments = [nodes[id(argument)] for argument in part.arguments]
        nodes[id(part)] = graph.add(part.operation, *_as_tested(graph, part.operation, arguments), leaf=part.leaf)
    values: NodeValues = {}
    graph.evaluate(range(len(graph.timed)), values, {})
    number = float(values[nodes[id(parts[0])]])
    return number if np.isfinite(number) else None


def _as_tested(graph: Graph, operation: str, arguments: list[int]) -> list[int]:
    count = 2 if operation in COMPARISONS else 1 if operation in ("where", "lookup") else 0
    return [*map(graph.tested, arguments[:count]), *arguments[count:]]


class Scope:
    """Turns the case's values into graph nodes."""

    def __init__(
        self,
        case: Case,
        graph: Graph,
        inputs: dict[str, float],
        strategy: str,
        group: str,
        scenario: str | None = None,
        cohort: str | None = None,
    ) -> None:
        self.case, self.graph, self._inputs = case, graph, inputs
        self.strategy, self.group, self.scenario, self.cohort = strategy, group, scenario, cohort
        self.circular: list[Problem] = []
        self.defined: dict[KeyPath, int] = {}
        # Each use of a curve that has a family → that curve's name.
        self.hazards: dict[int, str] = {}
        self._joined: dict[tuple[str, int | None], int] = {}
        self.death_rates: set[int] = set()
        self._cycles_per_year = case.time.cycles_per_year if case.time else 1.0
        definitions: dict[KeyPath, Value] = {}
        for name, parameter in case.parameters.items():
            if name in inputs:
                self.defined["parameters", name] = graph.add("input", leaf=name)
            else:
                definitions["parameters", name] = parameter.value
        self._replaced: dict[object, list[KeyPath]] = defaultdict(list)
        for place, value in replacements(case, group, cohort, scenario).items():
            definitions[place] = value
            self._replaced[place[-1]].append(place)
        for name, table in case.tables.items():
            definitions |= {("tables", name, "values", row): value for row, value in enumerate(table.values)}
        for name, curve in case.curves.items():
            definitions |= {("curves", name, *within): value for within, value in curve.values.items()}
        for place in self._in_order(definitions):
            try:
                self.defined[place] = self.node(definitions[place], place)
            except Unresolved:
                continue

    @cached_property
    def cohorts(self) -> list["Scope"]:
        """The scopes in which the model runs: this one, unless a tree sends everyone to cohorts; and theirs."""
        case = self.case
        own = [
            Scope(case, self.graph, self._inputs, self.strategy, self.group, self.scenario, each)
            for each in case.cohorts
        ]
        leaves = {target for cells in case.tree.values() for target in cells if target not in case.tree}
        return own if own and leaves <= case.cohorts.keys() else [self, *own]

    def node(self, value: Value, place: KeyPath = ()) -> int:
        return self._build(self._expression(value), place)

    def row(self, cells: dict[str, Value]) -> dict[str, int]:
        """A row of chances or shares, of which one may be `rest`."""
        formulas = {target: for_strategy(value, self.strategy) for target, value in cells.items()}
        given = {target: self.node(formula) for target, formula in formulas.items() if formula != REST}
        if len(formulas) - len(given) > 1:
            raise Unresolved
        # Cells that change with time are taken off last, so that the rest of the sum is worked out only once.
        rest = self.graph.number(1.0)
        for node in sorted(given.values(), key=lambda node: (self.graph.clocked[node], self.graph.timed[node])):
            rest = self.graph.add("-", rest, node)
        return {target: given.get(target, rest) for target in formulas}

    @property
    def start_place(self) -> KeyPath:
        if self.cohort and self.case.cohorts[self.cohort].start:
            return "cohorts", self.cohort, "start"
        return ("subgroups", self.group, "start") if self.case.groups[self.group].start else ("start",)

    def start(self) -> dict[str, int]:
        """Not yet normalised. It is empty where a tree or a partition says where people start."""
        case = self.case
        if case.partition or (case.tree and not self.cohort):
            return {}
        own = case.cohorts[self.cohort].start if self.cohort else None
        return self.row(own or case.groups[self.group].start or case.start)

    def partition_hazard(self, state: str) -> int | None:
        """None for the state that holds the rest."""
        name = for_strategy(self.case.partition[state], self.strategy)
        return None if name == REST else self._hazard(str(name))

    @property
    def described(self) -> str:
        named = {"strategy": self.strategy, "subgroup": self.case.subgroups and self.group, "cohort": self.cohort}
        return ", ".join(f'{kind} "{name}"' for kind, name in named.items() if name)

    def _expression(self, value: Value) -> Expression:
        try:
            return parse(for_strategy(value, self.strategy))
        except InputError as error:
            raise Unresolved from error

    def _meaning(self, name: str, used_in: KeyPath) -> KeyPath:
        """Inside its own replacement, a name means the value being replaced."""
        places = [("parameters", name), *self._replaced.get(name, ())]
        return places[places.index(used_in) - 1] if used_in in places[1:] else places[-1]

    def _rows_of(self, table: str) -> list[KeyPath]:
        count = len(self.case.tables[table].starts) if table in self.case.tables else 0
        return [("tables", table, "values", row) for row in range(count)]

    def _values_of(self, curve: str) -> list[KeyPath]:
        """With those of the curves that its pieces name."""
        curves, names = self.case.curves, [curve]
        for name in names:
            names += [each for each in curves[name].named if each not in names] if name in curves else []
        return [("curves", name, *within) for name in names if name in curves for within in curves[name].values]

    def _in_order(self, definitions: dict[KeyPath, Value]) -> list[KeyPath]:
        needs: dict[KeyPath, list[KeyPath]] = {}
        for place, value in definitions.items():
            if isinstance(value, float):
                needs[place] = []
                continue
            try:
                expression = self._expression(value)
            except Unresolved:
                continue
            needs[place] = [self._meaning(name, place) for name in expression.leaves("name")]
            needs[place] += [row for table in expression.leaves("lookup") for row in self._rows_of(table)]
            needs[place] += [each for curve in expression.leaves("hazard") for each in self._values_of(curve)]
        while True:
            try:
                return [place for place in TopologicalSorter(needs).static_order() if place in needs]
            except CycleError as error:
                loop = error.args[1][::-1]
                names = " → ".join(str(place[1] if place[0] in ("tables", "curves") else place[-1]) for place in loop)
                self.circular.append(Problem(loop[0], f"The formulas are circular: {names}.", "Give one a number."))
                needs = {place: needed for place, needed in needs.items() if place not in loop}

    def _defined(self, place: KeyPath) -> int:
        if place not in self.defined:
            raise Unresolved
        return self.defined[place]

    def _build(self, expression: Expression, place: KeyPath) -> int:
        operation, leaf = expression.operation, expression.leaf
        if operation == "name":
            is_time = leaf in TIME_NAMES or (leaf in CLOCK_NAMES and leaf not in self.case.parameters)
            return self._time(str(leaf)) if is_time else self._defined(self._meaning(str(leaf), place))
        arguments = _as_tested(self.graph, operation, [self._build(each, place) for each in expression.arguments])
        if operation == "during":
            return self._share(*self._part(*arguments))
        if operation == "lookup":
            return self._lookup(str(leaf), *arguments)
        if operation == "hazard":
            return self._hazard(str(leaf), next(iter(arguments), None))
        if operation in ("rate_to_prob", "annual_to_cycle"):
            arguments.append(self.graph.number(self._cycles_per_year))
        return self.graph.add(operation, *arguments, leaf=leaf)

    def _time(self, name: str) -> int:
        graph = self.graph
        count = graph.add("state_cycle" if name in CLOCK_NAMES else "cycle")
        if name.endswith("cycle"):
            return count
        return graph.add("years", count, graph.number(self._cycles_per_year))

    @property
    def _whole_cycle(self) -> tuple[int, int]:
        return self.graph.add("within", leaf=0.0), self.graph.add("within", leaf=1 / self._cycles_per_year)

    def _part(self, start: int, end: int, years: int | None = None) -> tuple[int, int]:
        """Where, in years from the cycle's opening, the part of it between two times begins and ends."""
        (opening, closing), now = self._whole_cycle, self._time("years") if years is None else years
        begins = self.graph.add("offset", start, now, opening, closing)
        return begins, self.graph.add("offset", end, now, begins, closing)

    def _share(self, begins: int, ends: int) -> int:
        graph, (opening, closing) = self.graph, self._whole_cycle
        return graph.add("/", graph.add("-", ends, begins), graph.add("-", closing, opening))

    def _lookup(self, name: str, position: int) -> int:
        table = self.case.tables.get(name)
        if table and table.life_table:
            rows = [self.graph.number(rate) for rate in death_rates(table.life_table, table.sex)]
            node = self.graph.add("lookup", position, *rows, leaf=tuple(range(len(rows))))
            self.death_rates.add(node)
            return node
        if not table or not table.starts:
            raise Unresolved
        return self.graph.add("lookup", position, *map(self._defined, self._rows_of(name)), leaf=table.starts)

    def _hazard(self, name: str, years: int | None = None, inside: tuple[str, ...] = ()) -> int:
        curve = self.case.curves.get(name)
        if curve is None or name in inside or len(inside) > DEEPEST_PIECES:
            raise Unresolved
        if curve.pieces:
            return self._pieces(name, years, (*inside, name))
        if curve.family is None and years is not None:
            raise Unresolved
        return self._defined(("curves", name, "hazard")) if curve.family is None else self._of_family(name, years)

    def _pieces(self, name: str, years: int | None, inside: tuple[str, ...]) -> int:
        """Each piece's mean hazard over its own part of the cycle, weighted by that part."""
        if (name, years) in self._joined:
            return self._joined[name, years]
        graph, pieces, terms = self.graph, self.case.curves[name].pieces or (), []
        untils = [self._defined(("curves", name, "pieces", row, "until")) for row in range(len(pieces) - 1)]
        ends = [graph.number(-1.0), *untils, graph.number(1e300)]
        for row, (piece, start, end) in enumerate(zip(pieces, ends, ends[1:], strict=False)):
            if piece.curve:
                hazard = self._hazard(piece.curve, years, inside)
            else:
                hazard = self._defined(("curves", name, "pieces", row, "hazard"))
            part = self._part(start, end, years)
            moved, share = graph.replaced(hazard, dict(zip(self._whole_cycle, part, strict=True))), self._share(*part)
            self.hazards |= {moved[node]: each for node, each in self.hazards.items() if node in moved}
            terms.append(graph.add("where", share, graph.add("*", share, moved[hazard]), graph.number(0.0)))
        return self._joined.setdefault((name, years), graph.total(terms))

    def _of_family(self, name: str, years: int | None) -> int:
        curve, graph = self.case.curves[name], self.graph
        assert curve.family is not None
        times = curve.times or curve.knots or ()
        within: list[KeyPath] = [(key,) for key in keys_of(curve.family)]
        if curve.family in (POINTS, SPLINE):
            if len(times) < 1 + (curve.family == SPLINE) or list(times) != sorted(set(times)) or not any(times):
                raise Unresolved
            within = [("survival" if curve.family == POINTS else "gammas", row) for row in range(len(times))]
        cured = curve.cure is not None
        if cured:
            within.append(("cure",))
        coefficients = [self._defined(("curves", name, *each)) for each in within]
        now = self._time("years")
        steady = not any(graph.timed[node] or graph.clocked[node] for node in coefficients)
        consecutive = steady and years in (None, now)
        operation = MeanHazard(curve.family, curve.unit, times, curve.link, cured, self._cycles_per_year, consecutive)
        node = graph.add("call", now if years is None else years, *self._whole_cycle, *coefficients, leaf=operation)
        self.hazards[node] = name
        return node


def all_scopes(case: Case, graph: Graph, scenario: str | None = None) -> list[Scope]:
    """One scope for each strategy and subgroup, with subgroups changing fastest."""
    inputs = base_inputs(case)
    return [
        Scope(case, graph, inputs, strategy, group, scenario) for strategy in case.strategies for group in case.groups
    ]
