"""Functions that make or measure a reference."""

from functools import partial
from typing import TYPE_CHECKING

from xlsxwriter.utility import quote_sheetname, xl_col_to_name

from vopbrief.model.workbook.cells.addresses import COLUMNS, ROWS, Area
from vopbrief.model.workbook.cells.graph import Node, apply
from vopbrief.model.workbook.cells.matrices import Matrix, Range, Value, made
from vopbrief.model.workbook.cells.values import (
    ERROR,
    ExcelError,
    Refused,
    Scalar,
    fixed,
    pick,
    settled,
    sound,
    text,
    truth,
    whole,
)
from vopbrief.model.workbook.functions.logic import from_zero
from vopbrief.model.workbook.functions.table import OMITTED, function

if TYPE_CHECKING:
    from vopbrief.model.workbook.cells.calculation import Calculation


def _reference(value: Value) -> Area:
    if isinstance(value, Area):
        return value
    if any(isinstance(each, Node) for each in (value.items if isinstance(value, Matrix) else [value])):
        raise Refused("An address in it differs from draw to draw.", "Use a fixed range, and multiply by a test.")
    raise ExcelError(value if isinstance(value, float) and value != value else ERROR)


def as_range(value: Value) -> Range:
    """One value is a range of one, unless it is an error."""
    return value if isinstance(value, Range) else Matrix(1, 1, [value if isinstance(value, Node) else sound(value)])


def spanning(first: Value, last: Value) -> Value:
    """The operator ":"."""
    try:
        one, other = _reference(first), _reference(last)
    except ExcelError as error:
        return error.value
    if one.sheet != other.sheet:
        return ERROR
    top, left = min(one.top, other.top), min(one.left, other.left)
    return Area(one.sheet, top, left, max(one.bottom, other.bottom), max(one.right, other.right))


def overlap(first: Value, second: Value) -> Value:
    """The operator that is a space."""
    try:
        one, other = _reference(first), _reference(second)
    except ExcelError as error:
        return error.value
    top, left = max(one.top, other.top), max(one.left, other.left)
    both = Area(one.sheet, top, left, min(one.bottom, other.bottom), min(one.right, other.right))
    return both if one.sheet == other.sheet and both.height > 0 and both.width > 0 else ERROR


def line_of(calculation: "Calculation", table: Range, index: int | Node, across: bool = False) -> Range:
    """A row, or with `across` a column, counting from 0. If the index varies, each run has its own."""
    if not isinstance(index, Node):
        if not 0 <= index < (table.width if across else table.height):
            raise ExcelError
        return table.part(0, index, table.height, 1) if across else table.part(index, 0, 1, table.width)
    matrix = calculation.counted(calculation.matrix(table))
    items, width = matrix.items, matrix.width
    if across:
        line = made(matrix.height, 1, lambda row, _: pick(index, items[row * width : (row + 1) * width]))
    else:
        line = made(1, width, lambda _, column: pick(index, items[column::width]))
    line.picked_from = table if isinstance(table, Area) else None
    return line


def plain(cells: Range) -> Value:
    """A matrix of one is just its value."""
    return cells.items[0] if isinstance(cells, Matrix) and cells.size == 1 else cells


@function("INDEX", "an", "nn")
def _index(calculation: "Calculation", given: Value, row: Scalar, column: Scalar = None, area: Scalar = 1.0) -> Value:
    table = as_range(given)
    if whole(area) != 1:
        return ERROR
    if column is None:
        row, column = (0.0, row) if table.height == 1 else (row, 0.0)
    places = [(settled(row), False), (settled(column), True)]
    # The fixed one goes first, so that only the cells that might be picked are calculated.
    for place, across in sorted(places, key=lambda each: isinstance(each[0], Node)):
        if isinstance(place, Node):
            table = line_of(calculation, table, apply(from_zero, place), across)  # type: ignore[arg-type]
        elif whole(place):
            table = line_of(calculation, table, whole(place) - 1, across)
    return plain(table)


@function("OFFSET", "rnn", "vv")
def _offset(
    _: object, start: Value, down: Scalar, right: Scalar, rows: Scalar = OMITTED, columns: Scalar = OMITTED
) -> Value:
    area = _reference(start)
    height, width = (
        area.height if rows is OMITTED else whole(rows),
        area.width if columns is OMITTED else whole(columns),
    )
    # A negative size reaches up, or to the left.
    moved = area.part(whole(down) + min(height + 1, 0), whole(right) + min(width + 1, 0), abs(height), abs(width))
    on_the_sheet = 0 <= moved.top <= moved.bottom < ROWS and 0 <= moved.left <= moved.right < COLUMNS
    return moved if on_the_sheet else ERROR


@function("INDIRECT", "v", "v")
def _indirect(calculation: "Calculation", written: Scalar, is_a1: Scalar = True) -> Value:
    if not sound(fixed(truth(is_a1))):
        raise Refused("It gives INDIRECT an address in the R1C1 style.", "Use the A1 style, or INDEX.")
    return calculation.formulas.reference(text(written), calculation)


@function("ADDRESS", "nn", "vvv")
def _address(
    _: object, row: Scalar, column: Scalar, kind: Scalar = OMITTED, is_a1: Scalar = OMITTED, sheet: Scalar = OMITTED
) -> Scalar:
    if is_a1 is not OMITTED and not sound(fixed(truth(is_a1))):
        raise Refused("It asks ADDRESS for the R1C1 style.", "Use the A1 style, or INDEX.")
    style = 1 if kind is OMITTED else whole(kind)
    if not (1 <= whole(row) <= ROWS and 1 <= whole(column) <= COLUMNS and 1 <= style <= 4):
        return ERROR
    address = f"{xl_col_to_name(whole(column) - 1, style in (1, 3))}{'$' if style <= 2 else ''}{whole(row)}"
    return address if sheet is OMITTED else f"{quote_sheetname(text(sheet)) if text(sheet) else ''}!{address}"


def _numbering(across: bool, calculation: "Calculation", given: Value = OMITTED) -> Value:
    if given is OMITTED:
        written = calculation.book.written(calculation.here)
        given = (written and written.area) or Area.between(calculation.here, calculation.here)
    area = _reference(given)
    first, count = (area.left, area.width) if across else (area.top, area.height)
    if count == 1 or not calculation.arrays:
        return first + 1.0
    if count == (COLUMNS if across else ROWS):
        count = calculation.used(area).width if across else calculation.used(area).height
    numbers = made(1 if across else count, count if across else 1, lambda row, column: first + row + column + 1.0)
    return calculation.counted(numbers)


@function("ANCHORARRAY", "r")
def spill(calculation: "Calculation", anchor: Value) -> Value:
    """A1#."""
    cell = _reference(anchor).first
    written = calculation.book.written(cell)
    if written is None or (written.area and written.origin != cell):
        return ERROR
    return written.area or Area.between(cell, cell)


function("ROW", "", "r")(partial(_numbering, False))
function("COLUMN", "", "r")(partial(_numbering, True))
function("ROWS", "a")(lambda _, cells: float(as_range(cells).height))
function("COLUMNS", "a")(lambda _, cells: float(as_range(cells).width))
function("SINGLE", "r")(lambda calculation, value: calculation.single(value))
