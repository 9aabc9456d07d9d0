"""Functions that give a matrix."""

from typing import TYPE_CHECKING

import numpy as np

from vopbrief.model.workbook.cells.graph import Number, sum_of_products
from vopbrief.model.workbook.cells.matrices import Matrix, Value, made
from vopbrief.model.workbook.cells.values import ERROR, ExcelError, Scalar, fixed, number, sound, whole
from vopbrief.model.workbook.functions.sums import number_or
from vopbrief.model.workbook.functions.table import OMITTED, function

if TYPE_CHECKING:
    from vopbrief.model.workbook.cells.calculation import Calculation


def _numbers(calculation: "Calculation", given: Value) -> Matrix:
    """A blank or text anywhere in it spoils the whole result."""
    matrix = calculation.matrix(given)
    if "numbers" not in matrix.worked_out:
        for item in calculation.counted(matrix).items:
            if item is None or isinstance(item, str | bool):
                raise ExcelError
        matrix.worked_out["numbers"] = Matrix(
            matrix.height, matrix.width, [number_or(ERROR, each) for each in matrix.items]
        )
    return matrix.worked_out["numbers"]


@function("MMULT", "aa")
def _product(calculation: "Calculation", first: Value, second: Value) -> Value:
    left, right = _numbers(calculation, first), _numbers(calculation, second)
    if (inner := left.width) != right.height:
        return ERROR

    def item(row: int, column: int) -> Number:
        calculation.spend(inner)
        pairs = left.items[row * inner : (row + 1) * inner], right.items[column :: right.width]
        return sum_of_products(*pairs)  # type: ignore[arg-type]

    calculation.afford(left.height * right.size)
    return made(left.height, right.width, item)


@function("TRANSPOSE", "a")
def _transpose(calculation: "Calculation", given: Value) -> Matrix:
    matrix = calculation.counted(calculation.matrix(given))
    return made(matrix.width, matrix.height, lambda row, column: matrix.at(column, row))


@function("MINVERSE", "a")
def _inverse(calculation: "Calculation", given: Value) -> Value:
    matrix = _numbers(calculation, given)
    calculation.spend(matrix.size * matrix.width // 100)
    items = [sound(fixed(each, "The matrix that it inverts")) for each in matrix.items]
    try:
        inverse = np.linalg.inv(np.reshape(items, (matrix.height, matrix.width)))
    except np.linalg.LinAlgError:
        return ERROR
    return Matrix(matrix.height, matrix.width, [*inverse.ravel().tolist()]) if np.isfinite(inverse).all() else ERROR


@function("SEQUENCE", "v", "vvv")
def _sequence(calculation: "Calculation", *given: Scalar) -> Value:
    rows, columns, start, step = (1.0 if each is OMITTED else each for each in (*given, *[OMITTED] * (4 - len(given))))
    if min(height := whole(rows), width := whole(columns)) < 1:
        return ERROR
    first, gap = number(start), number(step)
    return calculation.counted(made(height, width, lambda row, column: first + float(row * width + column) * gap))


@function("MUNIT", "n")
def _identity(calculation: "Calculation", given: Scalar) -> Value:
    size = whole(given)
    return calculation.counted(made(size, size, lambda row, column: float(row == column))) if size > 0 else ERROR
