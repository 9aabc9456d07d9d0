"""From the cells that the choices name to the cells themselves."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

from vopbrief import limits
from vopbrief.case.schema.case import Parameter
from vopbrief.case.schema.context import health_of, whose_health
from vopbrief.case.schema.workbook import CellParameter, ModelChoices
from vopbrief.errors import InputError, KeyPath, Problem, excerpt, no_such, refusal, suggest
from vopbrief.model.workbook.cells.addresses import Area, Cell, area_on, corners, split_sheet
from vopbrief.model.workbook.cells.book import Book, Written
from vopbrief.model.workbook.cells.calculation import Typed
from vopbrief.model.workbook.cells.values import Constant, number_in

EFFECT = ""
_MOST_TYPED = 10_000


@dataclass(frozen=True)
class Named:
    """A parameter, and the cells that hold it. `value` is None while it is the workbook's own."""

    cells: tuple[Cell, ...]
    described: Parameter
    value: float | None = None


@dataclass(frozen=True)
class Changes:
    """What is typed into cells, and the parameters' new values."""

    typed: Typed = field(default_factory=dict)
    values: Mapping[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Wiring:
    """`results` is strategy → the effect or a cost → its cell, or the name of a parameter that no cell holds."""

    results: Mapping[str, Mapping[str, Cell | str]]
    base_case: Typed = field(default_factory=dict)
    probabilistic: Typed = field(default_factory=dict)
    named: Mapping[str, Named] = field(default_factory=dict)
    # "costs" and "effects" → the cell of its rate.
    discount: Mapping[str, Cell] = field(default_factory=dict)
    scenarios: Mapping[str, Changes] = field(default_factory=dict)

    @property
    def measures(self) -> list[str]:
        return list(dict.fromkeys(measure for each in self.results.values() for measure in each))

    @property
    def cost_measures(self) -> list[str]:
        return [name for name in self.measures if name != EFFECT and not whose_health(name)]

    @property
    def sources(self) -> list[Cell | str | None]:
        """Of each result in turn, strategy by strategy."""
        return [cells.get(measure) for cells in self.results.values() for measure in self.measures]

    @property
    def result_cells(self) -> list[Cell]:
        return [cell for each in self.results.values() for cell in each.values() if isinstance(cell, int)]

    def changed(self, changes: Changes) -> "Wiring":
        """What is typed into a cell replaces both its formula and any parameter that it held."""
        named = {
            name: replace(
                each,
                cells=tuple(cell for cell in each.cells if cell not in changes.typed),
                value=changes.values.get(name, each.value),
            )
            for name, each in self.named.items()
        }
        base_case, probabilistic = {**self.base_case, **changes.typed}, {**self.probabilistic, **changes.typed}
        return replace(self, base_case=base_case, probabilistic=probabilistic, named=named)


def area_called(book: Book, written: str, place: KeyPath | str) -> Area:
    """An address, with or without quotes round its sheet, or a defined name."""
    sheet_name, rest = split_sheet(written.removeprefix("=").strip())
    sheet = book.sheet_number(sheet_name) if sheet_name else 0 if len(book.sheet_names) == 1 else None
    if sheet_name and sheet is None:
        raise InputError(no_such(place, "sheet", sheet_name, book.sheet_names))
    if corners(rest):
        if sheet is None:
            fix = f"Write it like {book.sheet_names[0]}!{rest}." if book.sheet_names else ""
            raise refusal(place, f"{excerpt(written)} does not say which sheet it is on.", fix)
        return area_on(sheet, rest)  # type: ignore[return-value]
    anywhere = [each for (_, key), each in book.names.items() if key == rest.casefold()]
    found = book.names.get((sheet, rest.casefold())) or book.names.get((None, rest.casefold()))
    if found is None and len(anywhere) != 1:
        cause = f"{excerpt(written)} is neither an address, such as Inputs!B7, nor one name in the workbook."
        names = [name for name, _ in book.names.values() if not name.startswith("_xl")]
        raise refusal(place, cause, suggest(rest, names) if names else "")
    if (area := named_area(book, (found or anywhere[0])[1])) is None:
        raise refusal(place, f"The name {excerpt(rest)} does not stand for fixed cells.", "Give the cell's address.")
    return area


def named_area(book: Book, formula: str) -> Area | None:
    """The cells that a name stands for, if they are the same wherever it is used."""
    sheet_name, rest = split_sheet(formula)
    sheet, ends = book.sheet_number(sheet_name or ""), corners(rest)
    if sheet is None or not ends or not all(end.fixed_row and end.fixed_column for end in ends):
        return None
    return area_on(sheet, rest)


def cell_called(book: Book, written: str, place: KeyPath | str) -> Cell:
    if (area := area_called(book, written, place)).size > 1:
        raise refusal(place, f"{excerpt(written)} is {area.size:,} cells.", "Give one.")
    return area.first


def typed_in(book: Book, written: str, entry: str, place: KeyPath) -> dict[Cell, Constant | Written]:
    """As if the entry were typed into each cell. A formula that has a range in it is an array formula."""
    area = area_called(book, written, place)
    if area.size > _MOST_TYPED:
        raise refusal(place, f"This would set {area.size:,} cells, and the most is {_MOST_TYPED:,}.")
    if not entry.startswith("="):
        return {cell: _entered(entry, book.stored(cell)) for cell in area.cells()}
    sheet_name, rest = split_sheet(entry[1:].strip())
    if not (corners(rest) and book.sheet_number(sheet_name or book.sheet_names[area.sheet]) is not None):
        is_an_array = ":" in entry
        return dict.fromkeys(area.cells(), Written(entry[1:], area.first, *(("array", area) if is_an_array else ())))
    # A plain copy, as a macro makes: each cell from its own counterpart.
    source = area_called(book, f"{_quoted(sheet_name or book.sheet_names[area.sheet])}!{rest}", place)
    if source.size != area.size or min(source.height, source.width) != min(area.height, area.width):
        raise refusal(place, f"This copies {source.size:,} cells into {area.size:,}.", "Give ranges of one size.")
    return {cell: copy_of(book, each, cell) for cell, each in zip(area.cells(), source.cells(), strict=True)}


def copy_of(book: Book, source: Cell, target: Cell) -> Written:
    """A formula for the target that gives the source."""
    sheet, address = book.address(source).rsplit("!", 1)
    return Written(f"{_quoted(sheet)}!{address}", target)


def _quoted(sheet: str) -> str:
    return "'" + sheet.replace("'", "''") + "'"


def _entered(entry: str, held: Constant) -> Constant:
    """A cell that holds TRUE or 1 as text goes on holding text."""

    def read(text: str) -> Constant:
        return (
            {"TRUE": True, "FALSE": False, "": None}.get(text.upper(), text)
            if number_in(text) is None
            else number_in(text)
        )

    if isinstance(held, str) and isinstance(read(held), float | bool) and isinstance(read(entry), float | bool):
        return entry.upper()
    return read(entry)


def wired(book: Book, choices: ModelChoices) -> Wiring:
    """Every fault in the choices is listed at once."""
    limits.enforce("strategies", len(choices.results), ("model", "results"))
    limits.enforce("parameters", len(choices.parameters), ("model", "parameters"))
    limits.enforce("scenarios", len(choices.scenarios), ("model", "scenarios"))
    finder = _Finder(book)
    results = {
        strategy: {EFFECT: finder.cell(each.effect, "results", strategy, "effect")}
        | {name: finder.cell(cell, "results", strategy, "costs", name) for name, cell in each.costs.items()}
        | {
            health_of(name): finder.cell(cell, "results", strategy, "other_effects", name)
            for name, cell in each.other_effects.items()
        }
        for strategy, each in choices.results.items()
    }
    rates = choices.discount.model_dump() if choices.discount else {}
    wiring = Wiring(
        results,
        finder.typed(choices.base_case, "base_case"),
        finder.typed(choices.probabilistic, "probabilistic"),
        {name: finder.named(name, each) for name, each in choices.parameters.items()},
        {stream: finder.cell(cell, "discount", stream) for stream, cell in rates.items()},
        {name: finder.changes(each.set, choices, "scenarios", name, "set") for name, each in choices.scenarios.items()},
    )
    if problems := finder.problems or list(_clashes(book, wiring)):
        raise InputError(*problems)
    return wiring


def _clashes(book: Book, wiring: Wiring) -> Iterator[Problem]:
    owners = dict.fromkeys(wiring.discount.values(), "the discount rate")
    for name, each in wiring.named.items():
        for cell in each.cells:
            if owners.setdefault(cell, excerpt(name)) != excerpt(name):
                cause = f"{book.address(cell)} is already {owners[cell]}."
                yield Problem(("model", "parameters", name, "cell"), cause, "Name each cell once.")
    costs = [name for name in wiring.measures if name != EFFECT]
    for strategy, cells in wiring.results.items():
        if missing := [name for name in costs if name not in cells]:
            cause = f"It has no cell for {excerpt(whose_health(missing[0]) or missing[0])}, which another strategy has."
            yield Problem(("model", "results", strategy), cause, "Give one, even if it holds 0.")


class _Finder:
    def __init__(self, book: Book) -> None:
        self._book = book
        self.problems: list[Problem] = []

    def cell(self, written: str, *place: str) -> Cell:
        try:
            return cell_called(self._book, written, ("model", *place))
        except InputError as error:
            self.problems += error.problems
            return 0

    def typed(self, entries: Mapping[str, str], *place: str) -> Typed:
        typed: dict[Cell, Constant | Written] = {}
        for written, entry in entries.items():
            try:
                typed |= typed_in(self._book, written, entry, ("model", *place, written))
            except InputError as error:
                self.problems += error.problems
        return typed

    def named(self, name: str, given: CellParameter) -> Named:
        cells = tuple(dict.fromkeys(self.cell(each, "parameters", name, "cell") for each in given.cell))
        described = given.model_dump(exclude={"cell"}, exclude_defaults=True) | {"value": 0.0}
        return Named(cells, Parameter.model_validate(described), given.value)

    def changes(self, entries: Mapping[str, str], choices: ModelChoices, *place: str) -> Changes:
        values = {name: number_in(entry) for name, entry in entries.items() if name in choices.parameters}
        for name in (name for name, value in values.items() if value is None):
            self.problems.append(Problem(("model", *place, name), "A parameter's new value must be a number."))
        typed = self.typed({written: entry for written, entry in entries.items() if written not in values}, *place)
        return Changes(typed, {name: value for name, value in values.items() if value is not None})
