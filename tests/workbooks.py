"""Small workbooks for tests, written as sheet → address → value or formula."""

import io

import pytest
import xlsxwriter
from xlsxwriter.utility import xl_cell_to_rowcol

from scripts import libreoffice
from tests.helpers import ROOT
from vopbrief.case.checks.validation import validate
from vopbrief.errors import InputError
from vopbrief.evidence.choices import Choices
from vopbrief.evidence.sources import Evidence, File
from vopbrief.model.workbook.cells.addresses import cell_at
from vopbrief.model.workbook.cells.book import Book
from vopbrief.model.workbook.cells.calculation import Calculation
from vopbrief.model.workbook.cells.formulas import Formulas
from vopbrief.model.workbook.wiring import cell_called

SHARED_WORKBOOKS = ROOT.parent / "shared" / "reference" / "workbooks"
needs_libreoffice = pytest.mark.skipif(not libreoffice.PROGRAM, reason="needs LibreOffice Calc")
needs_shared = pytest.mark.skipif(not SHARED_WORKBOOKS.is_dir(), reason="needs ../shared")


def rows(first, *lines):
    """Cells from lines of values, starting at an address. None is left blank."""
    top, left = xl_cell_to_rowcol(first)
    return {
        xlsxwriter.utility.xl_rowcol_to_cell(top + down, left + across): value
        for down, line in enumerate(lines)
        for across, value in enumerate(line)
        if value is not None
    }


def uncalculated(sheets, names=None, tables=None, stored=lambda sheet, row, column: ""):
    """A range takes an array formula, or with # after it a spill."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True, "use_future_functions": True}) as book:
        for number, (title, cells) in enumerate(sheets.items()):
            sheet = book.add_worksheet(title)
            for area, options in (tables or {}).get(title, {}).items():
                sheet.add_table(area, options)
            for address, value in cells.items():
                (top, left), *rest = (xl_cell_to_rowcol(each) for each in address.rstrip("#").split(":"))
                if rest:
                    write = sheet.write_dynamic_array_formula if address.endswith("#") else sheet.write_array_formula
                    write(top, left, *rest[0], value, None, stored(number, top, left))
                    for row in range(top, rest[0][0] + 1):
                        for column in range(left + (row == top), rest[0][1] + 1):
                            sheet.write(row, column, stored(number, row, column) or 0)
                elif isinstance(value, str) and value.startswith("="):
                    # Some functions would be written as spills, which is not how older workbooks have them.
                    sheet.write_formula(top, left, "=0", None, stored(number, top, left))
                    written = sheet.table[top][left]
                    sheet.table[top][left] = written._replace(formula=sheet._prepare_formula(value))
                elif isinstance(value, str):
                    sheet.write_string(top, left, value)
                else:
                    sheet.write(top, left, value)
        for name, formula in (names or {}).items():
            book.define_name(name, formula)
    return file.getvalue()


def calculation_of(data, typed=None):
    return Calculation(Formulas(Book(data, "model.xlsx")), typed)


def value_at(calculation, address):
    return calculation.result(cell_called(calculation.book, address, "test"))


def saved(sheets, names=None, tables=None, changed=None):
    """With our own values stored, for tests that are not about the proof. `changed` spoils some."""
    plain = calculation_of(uncalculated(sheets, names, tables))
    spoilt = {cell_called(plain.book, address, "test"): value for address, value in (changed or {}).items()}

    def stored(*place):
        value = spoilt.get(cell_at(*place), plain.result(cell_at(*place)))
        return 0 if value is None else "#VALUE!" if value != value else value

    return uncalculated(sheets, names, tables, stored)


def evidence_of(data, model=None, **choices):
    return Evidence({"draws": File("model.xlsx", data)}, validate(Choices, {"model": model or {}, **choices}))


def loaded(data, model=None, **choices):
    return evidence_of(data, model, **choices).open([])


def refusal_of(data, model=None, **choices):
    with pytest.raises(InputError) as caught:
        loaded(data, model, **choices)
    return str(caught.value)


def two_arms(inputs, cost="=B2", effect="=B3", **more):
    """Old costs 100 for an effect of 1, and New adds these formulas, which are in Model!E1 and E2."""
    results = rows("A1", ["", "Cost", "QALYs"], ["Old", "=50*2", "=2/2"], ["New", "=B2+Model!E1", "=C2+Model!E2"])
    return {"Results": results, "Model": inputs | {"E1": cost, "E2": effect}, **more}
