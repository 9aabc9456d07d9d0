"""Write data/workbooks/example.xlsx. Its stored values are LibreOffice's, so that they test our own calculation.

Run it with `python -m scripts.example_workbook`.
"""

import datetime
import io
from typing import Any

import xlsxwriter
from python_calamine import CalamineWorkbook
from xlsxwriter.utility import xl_cell_to_rowcol

from scripts.libreoffice import recalculated
from vopbrief.resources import EXAMPLE_WORKBOOK

CYCLES, FIRST_ROW = 120, 5
LAST_ROW = FIRST_ROW + CYCLES
# Name, label, mean, standard error and distribution.
INPUTS = [
    ("p_worsen", "Chance each quarter that the illness worsens", 0.04, 0.004, "Beta"),
    ("rr_drug", "Relative risk of worsening with the drug", 0.65, 0.07, "Lognormal"),
    ("p_die_stable", "Chance each quarter of dying while stable", 0.008, 0.001, "Beta"),
    ("p_die_severe", "Chance each quarter of dying once severe", 0.045, 0.005, "Beta"),
    ("u_stable", "Quality of life while stable", 0.78, 0.03, "Beta"),
    ("u_severe", "Quality of life once severe", 0.5, 0.05, "Beta"),
    ("c_stable", "Yearly cost of care while stable", 900, 100, "Gamma"),
    ("c_severe", "Yearly cost of care once severe", 7_000, 900, "Gamma"),
    ("c_work", "Yearly cost of lost work once severe", 5_000, 1_200, "Gamma"),
    ("price", "Yearly price of the drug", 6_500, None, "Fixed"),
]
DRAWS = {
    "Beta": "=BETA.INV(RAND(),G{row},H{row})",
    "Gamma": "=GAMMA.INV(RAND(),G{row},H{row})",
    "Lognormal": "=EXP(NORM.INV(RAND(),G{row},H{row}))",
}
SHAPES = {
    "Beta": ("=C{row}*(C{row}*(1-C{row})/D{row}^2-1)", "=G{row}*(1-C{row})/C{row}"),
    "Gamma": ("=(C{row}/D{row})^2", "=D{row}^2/C{row}"),
    "Lognormal": ("=LN(C{row})-H{row}^2/2", "=SQRT(LN(1+(D{row}/C{row})^2))"),
}
NAMES = {"psa": "Inputs!$B$3", "dr_costs": "Inputs!$B$4", "dr_health": "Inputs!$B$5", "cycle_years": "Inputs!$B$6"}
NAMES |= {name: f"Inputs!$B${row}" for row, (name, *_) in enumerate(INPUTS, 9)}
Cells = dict[str, Any]


def row_of(row: int, *values: Any) -> Cells:
    return {f"{chr(65 + column)}{row}": value for column, value in enumerate(values) if value is not None}


def inputs() -> Cells:
    cells = {"A1": "Inputs. Every number is illustrative."}
    cells |= row_of(3, "Run probabilistically? (1 = yes)", 0) | row_of(4, "Discount rate for costs", 0.035)
    cells |= row_of(5, "Discount rate for health", 0.035) | row_of(6, "Cycle length in years", 0.25)
    cells |= row_of(8, "Input", "In use", "Mean", "Standard error", "Distribution", "Random draw", "Alpha", "Beta")
    for row, (_, label, mean, error, family) in enumerate(INPUTS, 9):
        if family == "Fixed":
            cells |= row_of(row, label, mean, None, None, family)
        else:
            formulas = (each.format(row=row) for each in (DRAWS[family], *SHAPES[family]))
            cells |= row_of(row, label, f"=IF(psa=1,F{row},C{row})", mean, error, family, *formulas)
    return cells


def trace(title: str, worsening: str, yearly: str) -> Cells:
    cells = {"A1": f"{title}: one person, with a half-cycle correction"}
    cells |= row_of(4, "Cycle", "Years", "Stable", "Severe", "Dead", "Weight", "QALYs", "Health care", "Lost work")
    for row in range(FIRST_ROW, LAST_ROW + 1):
        states: tuple[Any, ...] = (0, "=A5*cycle_years", 1, 0, 0)
        if row > FIRST_ROW:
            stable, severe = f"C{row - 1}", f"D{row - 1}"
            states = (
                f"=A{row - 1}+1",
                f"=A{row}*cycle_years",
                f"={stable}*(1-{worsening}-p_die_stable)",
                f"={stable}*{worsening}+{severe}*(1-p_die_severe)",
                f"=1-C{row}-D{row}",
            )
        cells |= row_of(
            row,
            *states,
            "=cycle_years/2" if row in (FIRST_ROW, LAST_ROW) else "=cycle_years",
            f"=F{row}*(C{row}*u_stable+D{row}*u_severe)/(1+dr_health)^B{row}",
            f"=F{row}*(C{row}*{yearly}+D{row}*c_severe)/(1+dr_costs)^B{row}",
            f"=F{row}*D{row}*c_work/(1+dr_costs)^B{row}",
        )
    return cells | row_of(2, "Total", *[None] * 5, *(f"=SUM({each}{FIRST_ROW}:{each}{LAST_ROW})" for each in "GHI"))


def results() -> Cells:
    cells = {"A1": "Results for one person, discounted"}
    cells |= row_of(3, "Strategy", "QALYs", "Health system costs (£)", "Productivity costs (£)")
    for row, name in enumerate(("Usual care", "New drug"), 4):
        cells |= row_of(row, name, *(f"='{name}'!{each}2" for each in "GHI"))
    return cells | row_of(6, "Difference", *(f"={each}5-{each}4" for each in "BCD")) | row_of(8, "ICER", "=C6/B6")


def written(sheets: dict[str, Cells], stored: dict[str, list[list[Any]]] | None) -> bytes:
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True, "use_future_functions": True}) as book:
        book.set_properties({"created": datetime.datetime(2026, 1, 1)})
        bold, typed = book.add_format({"bold": True}), book.add_format({"font_color": "#1F4E99"})
        small, large = book.add_format({"num_format": "0.0000"}), book.add_format({"num_format": "#,##0"})
        for name, cells in sheets.items():
            sheet = book.add_worksheet(name)
            sheet.set_column(0, 0, 44 if name == "Inputs" else 12)
            sheet.set_column(1, 8, 22 if name == "Results" else 14)
            for address, value in cells.items():
                row, column = xl_cell_to_rowcol(address)
                if str(value).startswith("="):
                    result = stored[name][row][column] if stored else ""
                    sheet.write_formula(
                        address, value, large if abs(result or 0) > 200 or not column else small, result
                    )
                else:
                    sheet.write(address, value, (bold if row < 8 else None) if isinstance(value, str) else typed)
        for name, cell in NAMES.items():
            book.define_name(name, f"={cell}")
    return file.getvalue()


def main() -> None:
    sheets = {
        "Results": results(),
        "Inputs": inputs(),
        "Usual care": trace("Usual care", "p_worsen", "c_stable"),
        "New drug": trace("New drug", "p_worsen*rr_drug", "(c_stable+price)"),
    }
    calculated = CalamineWorkbook.from_filelike(io.BytesIO(recalculated([written(sheets, None)])[0]))
    stored = {name: calculated.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in sheets}
    EXAMPLE_WORKBOOK.write_bytes(written(sheets, stored))


if __name__ == "__main__":
    main()
