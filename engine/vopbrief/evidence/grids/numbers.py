"""Cells as numbers: decimal commas, thousands separators, currency signs, brackets and percentages."""

import re
from contextlib import suppress
from functools import cached_property
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from vopbrief.case.graph import Array
from vopbrief.errors import Problem, excerpt, refusal
from vopbrief.evidence.grids.table import CURRENCY, Column, Mark, RawTable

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

    def __init__(self, table: RawTable, decimal: Mark | None) -> None:
        self.table, self._chosen = table, decimal or table.known_decimal
        self._read: dict[int, Array] = {}

    def values(self, column: Column) -> Array:
        """NaN where a cell is not a finite number."""
        if id(column) not in self._read:
            values = column.numbers
            if column.text is not None:
                parsed = _plain(column.text, self.decimal)
                parsed = _dressed(column.text, self.decimal) if parsed is None else parsed
                values = parsed if values is None else np.where(np.isnan(values), parsed, values)
            assert values is not None
            usable = values.min() > -_LARGEST and values.max() < _LARGEST
            self._read[id(column)] = values if usable else np.where(np.abs(values) < _LARGEST, values, np.nan)
        return self._read[id(column)]

    def is_numeric(self, column: Column) -> bool:
        return bool(np.isfinite(self.values(column)).any())

    def problems(self, column: Column) -> list[Problem]:
        faulty = np.flatnonzero(np.isnan(self.values(column)))
        if not len(faulty):
            return []
        cell = column.labels()[int(faulty[0])].as_py()
        cause = (
            f"{excerpt(cell)} is not a usable number."
            if cell
            else "The cell is empty, or holds a spreadsheet error such as #DIV/0!."
        )
        cause += f" {len(faulty) - 1:,} more in this column are unusable too." * (len(faulty) > 1)
        fix = "Mend it, or remove the whole row."
        if np.isfinite(_dressed(pa.array([cell]), "," if self.decimal == "." else ".")[0]) and (
            "," in cell or "." in cell
        ):
            fix = f'The rest of the file uses "{self.decimal}" as its decimal mark. Use one mark throughout.'
        return [Problem(self.table.place(column, int(faulty[0])), cause, fix)]

    def currency_signs(self, column: Column) -> set[str]:
        """In its cells, or in brackets in its heading."""
        signs = set(re.findall(rf"[(\[] ?({CURRENCY}) ?[)\]]", column.header))
        if column.text is not None and _plain(column.text, self.decimal) is None:
            signs |= set(
                pc.unique(pc.struct_field(pc.extract_regex(column.text, f"(?P<sign>{CURRENCY})"), "sign")).to_pylist()
            )
        return {sign for sign in signs if sign}

    @cached_property
    def decimal(self) -> Mark:
        if self._chosen:
            return self._chosen
        columns = [column for column in self.table.columns if column.text is not None]
        unclear: tuple[Column, int] | None = None
        for size in (20, _SAMPLE, len(self.table.rows)):
            votes: dict[Mark, int] = {".": 0, ",": 0}
            for column in columns:
                text = column.text.slice(0, size)
                if not pc.any(pc.match_substring_regex(text, "[.,]")).as_py():
                    continue
                text = _undressed(text)
                fits = {mark: np.asarray(pc.match_substring_regex(text, _pattern(mark))) for mark in votes}
                votes["."] += int(np.sum(fits["."] & ~fits[","]))
                votes[","] += int(np.sum(fits[","] & ~fits["."]))
                doubtful = "," if self.table.usual_decimal else "[.,]"
                either = fits["."] & fits[","] & np.asarray(pc.match_substring_regex(text, doubtful))
                if either.any() and unclear is None:
                    unclear = column, int(either.argmax())
            if votes["."] != votes[","]:
                return max(votes, key=lambda mark: votes[mark])
        if unclear:
            column, index = unclear
            cause = (
                f"{excerpt(column.text[index].as_py())} could be a decimal or a number in the thousands, and nothing "
                "else in the file says which."
            )
            raise refusal(
                self.table.place(column, index),
                cause,
                "Choose the decimal mark (--decimal, or decimal in the import choices).",
            )
        return "."
