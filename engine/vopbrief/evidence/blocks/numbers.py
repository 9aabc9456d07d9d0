"""Cells as numbers: decimal commas, thousands separators, currency signs, brackets and percentages."""

import re
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from vopbrief.case.formulas.graph import Array
from vopbrief.errors import Problem, excerpt
from vopbrief.evidence.blocks.block import Column, DrawTable
from vopbrief.evidence.grids.grid import CURRENCY, NEVER_CALCULATED, Mark
from vopbrief.evidence.questions import Answer, asking

_SPACE = "[\\s\u00a0\u202f\u2009]"
_SAMPLE = 500
_LARGEST = 1e30


def _pattern(decimal: Mark) -> str:
    """A number with this decimal mark, whose thousands may be grouped by the other mark, a space or an apostrophe."""
    other = "," if decimal == "." else "\\."
    grouped = f"[1-9]\\d{{0,2}}(?:[{other} '’]\\d{{3}})+|[1-9]\\d?(?:{other}\\d{{2}})+{other}\\d{{3}}"
    return f"^[-+]?(?:(?:\\d+|{grouped})(?:\\{decimal}\\d*)?|\\{decimal}\\d+)(?:[eE][-+]?\\d+)?%?$"


def _undressed(text: Any) -> Any:
    """Without currency, and with a leading minus for each way of writing a negative."""
    for pattern, replacement in (
        ("[−–]", "-"),
        (f"{_SPACE}+", " "),
        (f"^{CURRENCY} ?-$|^- ?{CURRENCY}$", "0"),  # Zero, in Excel's accounting format.
        (f"^'|^([-+(]?) ?{CURRENCY} ?", "\\1"),
        (f" ?{CURRENCY}(\\)?)$", "\\1"),
        ("^\\( ?(.*?) ?\\)$|^([^-].*?) ?-$", "-\\1\\2"),
        ("^([-+]) | (%)$", "\\1\\2"),
    ):
        text = pc.replace_substring_regex(text, pattern, replacement)
    return text


def _plain(text: Any, decimal: Mark) -> Array | None:
    """The fast way, for a column with nothing but digits and the decimal mark."""
    if decimal == ",":
        if pc.any(pc.match_substring(text, ".")).as_py():
            return None
        text = pc.replace_substring(text, ",", ".")
    with suppress(pa.ArrowInvalid):
        return np.asarray(pc.cast(text, pa.float64()))
    return None


def _dressed(text: Any, decimal: Mark) -> Array:
    text = _undressed(text)
    digits = pc.replace_substring_regex(text, f"[{',' if decimal == '.' else '.'} '’%+]", "")
    digits = pc.if_else(
        pc.match_substring_regex(text, _pattern(decimal)), pc.replace_substring(digits, ",", "."), "nan"
    )
    return np.asarray(pc.cast(digits, pa.float64())) / np.where(np.asarray(pc.ends_with(text, "%")), 100, 1)


class NumberReader:
    """Reads a table's columns with one decimal mark, which the file itself must show unless it was chosen."""

    def __init__(self, table: DrawTable, decimal: Mark | None) -> None:
        self.table, self._chosen = table, decimal or table.grid.known_decimal
        self._read: dict[int, Array] = {}

    def values(self, column: Column) -> Array:
        """NaN where a cell is not a finite number."""
        if id(column) not in self._read:
            values = column.cells.numbers
            if column.cells.text is not None:
                parsed = _plain(column.cells.text, self.decimal)
                parsed = _dressed(column.cells.text, self.decimal) if parsed is None else parsed
                values = parsed if values is None else np.where(np.isnan(values), parsed, values)
            assert values is not None
            usable = values.min() > -_LARGEST and values.max() < _LARGEST
            self._read[id(column)] = values if usable else np.where(np.abs(values) < _LARGEST, values, np.nan)
        return self._read[id(column)]

    def problem(self, column: Column) -> Problem | None:
        faulty = np.flatnonzero(np.isnan(self.values(column)))
        if not len(faulty):
            return None
        place, cell = self.table.place(column, int(faulty[0])), column.cells.labels()[int(faulty[0])].as_py()
        if cell == NEVER_CALCULATED:
            fix = "Open the workbook in Excel or LibreOffice, calculate it, and save it."
            return Problem(place, "The cell holds a formula that was never calculated.", fix)
        cause = f"{excerpt(cell)} is not a usable number." if cell else "The cell is empty."
        if len(faulty) > 1:
            where = spans(self.table.rows[faulty].tolist())
            cause += f" In all, {len(faulty):,} cells of this column are unusable: {where}."
        fix = "Mend it and run the PSA again, since the draws that fail are seldom typical."
        if faulty[0] and faulty[0] + len(faulty) == len(self.table.rows):
            sound = replace(self.table.block, rows=range(self.table.block.rows.start, self.table.rows[faulty[0] - 1]))
            fix += f" If the draws end above it, give their range: {sound.cells}."
        other_mark: Mark = "," if self.decimal == "." else "."
        if ("," in cell or "." in cell) and np.isfinite(_dressed(pa.array([cell]), other_mark)[0]):
            fix = f'The rest of the file uses "{self.decimal}" as its decimal mark. Use one mark throughout.'
        return Problem(place, cause, fix)

    def currency_signs(self, column: Column) -> set[str]:
        """In its cells, or in brackets in its heading."""
        signs = set(re.findall(rf"[(\[] ?({CURRENCY}) ?[)\]]", column.heading))
        if column.cells.text is not None and _plain(column.cells.text, self.decimal) is None:
            found = pc.extract_regex(column.cells.text, f"(?P<sign>{CURRENCY})")
            signs |= set(pc.unique(pc.struct_field(found, "sign")).to_pylist())
        return {sign for sign in signs if sign}

    @cached_property
    def decimal(self) -> Mark:
        if self._chosen:
            return self._chosen
        columns = [column for column in self.table.columns if column.cells.text is not None]
        unclear: tuple[Column, int] | None = None
        for size in (20, _SAMPLE, len(self.table.rows)):
            votes: dict[Mark, int] = {".": 0, ",": 0}
            for column in columns:
                text = column.cells.text.slice(0, size)
                if not pc.any(pc.match_substring_regex(text, "[.,]")).as_py():
                    continue
                text = _undressed(text)
                fits = {mark: np.asarray(pc.match_substring_regex(text, _pattern(mark))) for mark in votes}
                votes["."] += int(np.sum(fits["."] & ~fits[","]))
                votes[","] += int(np.sum(fits[","] & ~fits["."]))
                doubtful = "," if self.table.grid.usual_decimal else "[.,]"
                either = fits["."] & fits[","] & np.asarray(pc.match_substring_regex(text, doubtful))
                if either.any() and unclear is None:
                    unclear = column, int(either.argmax())
            if votes["."] != votes[","]:
                return max(votes, key=lambda mark: votes[mark])
        if unclear:
            column, index = unclear
            cause = (
                f"{excerpt(column.cells.text[index].as_py())} could be a decimal or a number in the thousands, and "
                "nothing else in the file says which."
            )
            answers = (
                Answer("A point, as in 1,234.5", {"decimal": "."}),
                Answer("A comma, as in 1.234,5", {"decimal": ","}),
            )
            raise asking(self.table.place(column, index), f"{cause} What is the decimal mark?", *answers)
        return "."


def spans(numbers: list[int]) -> str:
    """Row numbers in words: "row 4", or "rows 2, 7 to 9 and 12"."""
    parts = np.split(numbers, np.flatnonzero(np.diff(numbers) > 1) + 1)
    named = [f"{part[0]}" if len(part) == 1 else f"{part[0]} to {part[-1]}" for part in parts[:8]]
    if len(parts) > 8:
        named.append(f"{sum(map(len, parts[8:])):,} more")
    listed = f"{', '.join(named[:-1])} and {named[-1]}" if len(named) > 1 else named[0]
    return f"row{'s' if len(numbers) > 1 else ''} {listed}"
