"""From a formula's text to a function that calculates it. Copies of one formula, down or across, share theirs."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import lru_cache, partial
from typing import TYPE_CHECKING, Any

import formualizer

from vopbrief import limits
from vopbrief.errors import excerpt
from vopbrief.model.workbook.cells.addresses import (
    COLUMNS,
    ROWS,
    SHEET_SHIFT,
    Area,
    column_number,
    corners,
    place_of,
    split_sheet,
)
from vopbrief.model.workbook.cells.book import Book, Written
from vopbrief.model.workbook.cells.graph import Node
from vopbrief.model.workbook.cells.matrices import Matrix, each_item
from vopbrief.model.workbook.cells.operators import ARITHMETIC, ON_VALUES
from vopbrief.model.workbook.cells.references import Relative, moved, relative, sheets_called, table_part
from vopbrief.model.workbook.cells.values import ERROR, NOT_AVAILABLE, ExcelError, Refused, number
from vopbrief.model.workbook.functions.catalogue import FUNCTIONS, OMITTED, Function
from vopbrief.model.workbook.functions.ranges import overlap, spanning

if TYPE_CHECKING:
    from vopbrief.model.workbook.cells.calculation import Calculation

Tree = dict[str, Any]
Part = Callable[["Calculation"], Any]
_PREFIX = re.compile(r"^(?:_xl(?:fn|ws|udf|l)\.)+", re.IGNORECASE)
# Text, a quoted sheet and a table's column come first, so that nothing in them is taken for a cell.
_CELL = re.compile(r"""("[^"]*"|'[^']*'|\[[^\]]*\])|(?<![\w.\\?$])(\$?[A-Za-z]{1,3})(\$?[0-9]{1,7})(?![\w.(!\[?])""")
_WHOLE_ROWS = re.compile(r"(?<![\w$])(?:[0-9]+:\$?|\$[0-9]+:)[0-9]")
_WHOLE_COLUMNS = re.compile(r"(?<![\w$])(?:[A-Za-z]{1,3}:\$?|\$[A-Za-z]{1,3}:)[A-Za-z]")
_ERRORS = re.compile(r"#(?:NULL!|DIV/0!|VALUE!|REF!|NAME\?|NUM!|N/A|SPILL!|CALC!)")
_DEEPEST_NAMES = 20


@dataclass(slots=True)
class Formula:
    """`reads` are the single cells that it always needs, and `mentions` every reference in it, needed or not."""

    calculate: Part = lambda calculation: ERROR
    reads: list[Relative] = field(default_factory=list)
    mentions: list[tuple[Relative, Relative]] = field(default_factory=list)
    functions: set[str] = field(default_factory=set)
    texts: set[str] = field(default_factory=set)
    size: int = 0
    calls: int = 0


class Formulas:
    """A book's formulas, each parsed when it is first needed."""

    def __init__(self, book: Book) -> None:
        self.book = book
        self._names = {key for _, key in book.names if corners(key)}
        # The last model that was made of them, and its proof, by its wiring.
        self.proved: dict[str, Any] = {}
        self._by_writing: dict[Written, Formula] = {}
        self._by_shape: dict[tuple[object, ...], Formula] = {}

    def __reduce__(self) -> tuple[type["Formulas"], tuple[Book]]:
        return Formulas, (self.book,)

    def of(self, written: Written) -> Formula:
        if (formula := self._by_writing.get(written)) is None:
            shape = _shape(written, self._names)
            if (formula := self._by_shape.get(shape)) is None:
                formula = self._by_shape[shape] = _Builder(self.book, written).formula()
            self._by_writing[written] = formula
        return formula

    def reference(self, text: str, calculation: "Calculation") -> Area | float:
        """For INDIRECT."""
        calculation.spend(20)
        found = _Builder(self.book, Written(text, calculation.here)).reference(text.strip(), False)(calculation)
        return found if isinstance(found, Area) else ERROR


def _shape(written: Written, names: set[str]) -> tuple[object, ...]:
    """The same for two formulas if one is a copy of the other."""
    sheet, row, column = place_of(written.origin)
    pieces: list[Any] = _CELL.split(written.text)
    for place in range(2, len(pieces), 4):
        letters, digits = pieces[place], pieces[place + 1]
        if not letters or (names and (letters + digits).casefold() in names):
            continue
        across, down = _place_in(letters, digits)
        if across is not None:
            pieces[place] = across - column
        if down is not None:
            pieces[place + 1] = down - row
    if ":" in written.text:
        pieces += _WHOLE_ROWS.search(written.text) and row, _WHOLE_COLUMNS.search(written.text) and column
    return sheet, written.kind, *pieces


@lru_cache(maxsize=4_096)
def _place_in(letters: str, digits: str) -> tuple[int | None, int | None]:
    """Its column and row, where they move with the formula. Past the sheet's edge, it is a name."""
    column, row = column_number(letters.lstrip("$")), int(digits.lstrip("$"))
    if column >= COLUMNS or not 0 < row <= ROWS:
        return None, None
    return None if letters[0] == "$" else column, None if digits[0] == "$" else row


def _refusing(cause: str, fix: str, arguments: list[Part] | None = None) -> Part:
    def refuse(calculation: "Calculation") -> None:
        for argument in arguments or ():  # They may hold further causes.
            argument(calculation)
        raise Refused(cause, fix)

    return refuse


class _Builder:
    """A part is built to give any value, references included, or as an `operand`: one value, or a matrix of them.

    Outside an array formula, a range that is used as an operand gives its cell in the formula's own row or column.
    """

    def __init__(self, book: Book, written: Written) -> None:
        self._book, self._written, self._formula = book, written, Formula()
        self._sheet, self._origin = written.origin >> SHEET_SHIFT, written.origin
        self._arrays = written.kind != "plain"
        self._conditional = False
        self._local: frozenset[str] = frozenset()
        self._within: tuple[str, ...] = ()
        self._most_terms = limits.ceiling("formula_terms")

    def formula(self) -> Formula:
        try:
            if self._written.kind == "data table":
                raise Refused("It is part of a data table.", "Give the results of one run of the model instead.")
            tree = _parsed(self._written.text)
            if tree.get("operator") == "-" and "left" in tree:
                tree["operator"] = "last -"
            self._formula.calculate = self._operand(tree)
        except Refused as refused:
            return Formula(_refusing(*refused.args))
        except RecursionError:
            return Formula(_refusing("Its formula and names are nested too deeply.", "Split it over several cells."))
        return self._formula

    @contextmanager
    def _with(self, **state: Any) -> Iterator[None]:
        before = {name: getattr(self, name) for name in state}
        vars(self).update(state)
        try:
            yield
        finally:
            vars(self).update(before)

    def _operand(self, tree: Tree) -> Part:
        return self._part(tree, is_operand=True)

    def _part(self, tree: Tree, is_operand: bool = False) -> Part:
        self._formula.size += 1
        if self._formula.size > self._most_terms:
            limits.enforce("formula_terms", self._formula.size)
        kind, sign = tree["node_type"], tree.get("operator")
        if kind == "Literal":
            return self._literal(tree["value"])
        if kind == "Omitted":
            return lambda calculation: OMITTED
        if kind == "Reference":
            return self.reference(tree["reference"], is_operand)
        if kind == "BinaryOp" and (sign in ARITHMETIC or sign in ON_VALUES):
            return _operation(tree["operator"], self._operand(tree["left"]), self._operand(tree["right"]))
        if kind == "UnaryOp" and sign == "+":
            return self._part(tree["operand"], is_operand)
        if kind == "UnaryOp" and sign in ("-", "%"):
            operand = self._operand(tree["operand"])
            if sign == "-":
                return _operation("-", lambda calculation: 0.0, operand)
            return _operation("/", operand, lambda calculation: 100.0)
        part = self._compound(tree, is_operand and not self._arrays)
        return self._as_operand(part) if is_operand else part

    def _as_operand(self, part: Part) -> Part:
        arrays = self._arrays
        return lambda calculation: calculation.operand(part(calculation), arrays)

    def _compound(self, tree: Tree, as_one: bool) -> Part:
        kind, sign = tree["node_type"], tree.get("operator")
        if kind == "Function":
            return self._call(_PREFIX.sub("", tree["name"]).upper(), tree["args"], as_one)
        if kind == "Array":
            rows = [[self._operand(item) for item in row] for row in tree["rows"]]
            if len({len(row) for row in rows}) == 1 and rows[0]:
                items = [item for row in rows for item in row]
                return lambda calculation: Matrix(
                    len(rows), len(rows[0]), [calculation.single(item(calculation)) for item in items]
                )
        if sign in ("@", "#"):
            return self._call("SINGLE" if sign == "@" else "ANCHORARRAY", [tree["operand"]])
        if sign in (":", " "):
            left, right, join = (
                self._part(tree["left"]),
                self._part(tree["right"]),
                spanning if sign == ":" else overlap,
            )
            return lambda calculation: join(left(calculation), right(calculation))
        if sign == ",":
            return _refusing("It joins ranges with a comma inside brackets.", "Give each range as its own argument.")
        return _refusing("It uses LAMBDA, or a form that we cannot calculate.", "Write it out with ordinary functions.")

    def _literal(self, value: Any) -> Part:
        if isinstance(value, str):
            self._formula.texts.add(value)
        elif isinstance(value, dict):
            value = NOT_AVAILABLE if value["error"] == "#N/A" else ERROR
        elif not isinstance(value, bool):
            value = float(value) if value - value == 0 else ERROR
        return lambda calculation: value

    def reference(self, written: str, is_operand: bool) -> Part:
        if (local := written.casefold()) in self._local:
            part: Part = lambda calculation: calculation.local[local]  # noqa: E731
            return self._as_operand(part) if is_operand else part
        sheet_name, rest = split_sheet(written)
        try:
            sheets = sheets_called(self._book, sheet_name) if sheet_name else range(self._sheet, self._sheet + 1)
        except Refused as refused:
            return _refusing(*refused.args)
        if not sheets:
            return lambda calculation: ERROR
        # A workbook that was an .xls may have a name such as cNP1, which is now also a cell.
        is_a_name = not self._book.names.keys().isdisjoint([(None, rest.casefold()), (sheets[0], rest.casefold())])
        if is_a_name or (ends := corners(rest)) is None:
            return self._name(rest, sheets[0], is_operand)
        areas = [(relative(sheet, ends[0], self._origin), relative(sheet, ends[1], self._origin)) for sheet in sheets]
        self._formula.mentions += areas
        self._formula.size += len(areas) - 1
        if len(areas) > 1:
            return lambda calculation: calculation.stacked([_area(*each, calculation) for each in areas])
        first, last = areas[0]
        if first == last and is_operand:
            if not self._conditional:
                self._formula.reads.append(first)
            return _cell(first)
        part = partial(_area, first, last)
        if not any(end[2] or end[4] for end in (first, last)):
            area = Area.between(first[0], last[0])
            part = lambda calculation: area  # noqa: E731
        return self._as_operand(part) if is_operand else part

    def _name(self, written: str, sheet: int, is_operand: bool) -> Part:
        name, bracket, columns = written.partition("[")
        key = name.casefold()
        if not bracket and (found := self._book.names.get((sheet, key)) or self._book.names.get((None, key))):
            if key in self._within or len(self._within) > _DEEPEST_NAMES:
                return _refusing(f"The name {excerpt(name)} is defined by itself, or too deeply.", "Simplify it.")
            try:
                tree = _parsed(found[1])
            except Refused as refused:
                return _refusing(*refused.args)
            # A name is written as if at A1, and is always calculated as an array.
            is_a_reference = tree["node_type"] == "Reference"
            arrays = self._arrays or not is_a_reference
            with self._with(_origin=0, _arrays=arrays, _local=frozenset(), _within=(*self._within, key)):
                part = self._part(tree, is_operand and is_a_reference)
            return self._as_operand(part) if is_operand and not is_a_reference else part
        if table := self._book.tables.get(key):
            cells = table_part(table, bracket + columns)
            part = lambda calculation: cells(calculation.here)  # noqa: E731
            return self._as_operand(part) if is_operand else part
        return lambda calculation: ERROR

    def _call(self, name: str, trees: list[Tree], as_one: bool = False) -> Part:
        """If its result is wanted `as_one` value, so is each of its branches."""
        self._formula.functions.add(name)
        if name == "LET" and len(trees) % 2 and all(each["node_type"] == "Reference" for each in trees[:-1:2]):
            return self._let(trees)
        if (function := FUNCTIONS.get(name)) is None:
            cause = f"It uses {excerpt(name)}, which is a macro's function or one that vopbrief lacks."
            return _refusing(cause, "No macro is run. Write it with other functions.", [*map(self._part, trees)])
        if (kinds := function.kinds_for(len(trees))) is None:
            return _refusing(f"It gives {name} the wrong number of arguments.", "Correct it.")
        arguments = []
        for kind, tree in zip(kinds, trees, strict=True):
            if kind == "?" and tree["node_type"] == "Omitted":
                tree = {"node_type": "Literal", "value": 0.0}
            with self._with(_arrays=self._arrays or kind == "a", _conditional=self._conditional or kind == "?"):
                arguments.append(self._part(tree, is_operand=kind in "nv" or (kind == "?" and as_one)))
        self._formula.calls += 1
        return _call(function, kinds, arguments, self._arrays, self._formula.calls)

    def _let(self, trees: list[Tree]) -> Part:
        bindings, local = [], self._local
        for name, tree in zip(trees[:-1:2], trees[1::2], strict=True):
            with self._with(_local=local):
                bindings.append((name["reference"].casefold(), self._part(tree)))
            local |= {bindings[-1][0]}
        with self._with(_local=local):
            body = self._part(trees[-1])

        def let(calculation: "Calculation") -> Any:
            outer, calculation.local = calculation.local, dict(calculation.local)
            try:
                for name, part in bindings:
                    calculation.local[name] = part(calculation)
                return body(calculation)
            finally:
                calculation.local = outer

        return let


def _parsed(text: str) -> Tree:
    """The parser gives an error and text that reads like one alike, so such text is marked while it is parsed."""
    has_errors = "#" in text and _ERRORS.search(text)
    if has_errors:
        text = re.sub(r'"(?:[^"]|"")*"', lambda found: re.sub(r'^"#(.+)"$', '"#\u200b\\1"', found[0]), text)
    try:
        tree = formualizer.parse("=" + text.removeprefix("=")).to_dict()
    except BaseException as error:
        # A panic in Rust is not an Exception, and has no class that can be imported.
        if not isinstance(error, Exception) and type(error).__name__ != "PanicException":
            raise
        cause = str(error).partition(": ")[2][:80] or "it is not a formula"
        raise Refused(f"Its formula cannot be read: {cause}.", "Split it over several cells.") from None
    waiting = [tree] if has_errors else []
    while waiting:
        if isinstance(each := waiting.pop(), dict) and isinstance(value := each.get("value"), str):
            each["value"] = {"error": value} if _ERRORS.fullmatch(value) else value.replace("#\u200b", "#", 1)
        elif isinstance(each, dict | list):
            waiting += each.values() if isinstance(each, dict) else each
    return tree


def _cell(reference: Relative) -> Part:
    fixed, down, row_mask, across, column_mask = reference
    if not row_mask and not column_mask:
        return lambda calculation: calculation.values[fixed]

    def read(calculation: "Calculation") -> Any:
        here = calculation.here  # This is `moved`, written out for speed.
        return calculation.values[fixed | (here + down) & row_mask | (here + across) & column_mask]

    return read


def _area(first: Relative, last: Relative, calculation: "Calculation") -> Area:
    return Area.between(moved(first, calculation.here), moved(last, calculation.here))


def _operation(sign: str, left: Part, right: Part) -> Part:
    on_numbers = ARITHMETIC.get(sign)
    on_values = ON_VALUES.get(sign) or (lambda one, other: ARITHMETIC[sign](number(one), number(other)))
    quick, operation = ((float, Node), on_numbers) if on_numbers else ((), on_values)

    def calculate(calculation: "Calculation") -> Any:
        one, other = left(calculation), right(calculation)
        if type(one) in quick and type(other) in quick:
            return operation(one, other)
        if type(one) is Matrix or type(other) is Matrix:
            return calculation.counted(each_item(on_values, (one, other)))
        return on_values(one, other)

    return calculate


def _call(function: Function, kinds: str, arguments: list[Part], arrays: bool, position: int) -> Part:
    """See `Function` for the kinds of argument."""
    singles = [place for place, kind in enumerate(kinds) if kind in "nv"]
    numbers = [place for place, kind in enumerate(kinds) if kind == "n"]
    parts = [
        (lambda calculation, part=part: partial(part, calculation)) if kind == "?" else part
        for kind, part in zip(kinds, arguments, strict=True)
    ]

    def once(calculation: "Calculation", values: list[Any]) -> Any:
        for place in numbers:
            values[place] = number(values[place])
        calculation.position, calculation.arrays = position, arrays
        try:
            return function.calculate(calculation, *values)
        except ExcelError as error:
            return error.value

    def calculate(calculation: "Calculation") -> Any:
        values = [part(calculation) for part in parts]
        if not any(type(values[place]) is Matrix for place in singles):
            return once(calculation, values)
        if function.branches:
            # Each item takes its own branch, so all are needed, as matrices.
            values = [
                calculation.operand(each(), arrays) if kind == "?" else each
                for kind, each in zip(kinds, values, strict=True)
            ]
        spread = [place for place, kind in enumerate(kinds) if kind in "nv?"]

        def for_one_item(*items: Any) -> Any:
            given = list(values)
            for place, item in zip(spread, items, strict=True):
                given[place] = (lambda item=item: item) if kinds[place] == "?" else item
            return calculation.first(once(calculation, given))

        return calculation.counted(each_item(for_one_item, [values[place] for place in spread]))

    return calculate
