"""Running workbooks: beside LibreOffice recalculating draw by draw, and at the size of a large submission."""

import io
import subprocess
import tempfile
from functools import partial
from pathlib import Path
from xml.sax.saxutils import escape

import xlsxwriter
from xlsxwriter.utility import xl_col_to_name

import vopbrief
from benchmarks.timing import duration, in_new_process, median_seconds, report
from scripts.libreoffice import PROGRAM, recalculated
from vopbrief.model.workbook.cells.addresses import place_of
from vopbrief.model.workbook.functions import quantiles
from vopbrief.resources import EXAMPLE_WORKBOOK, ROOT

DRAWS = 10_000
HIP = ROOT.parent / "shared" / "reference" / "workbooks" / "hip_replacement.xlsx"
# As a PSA's macro does. Typing into a cell makes every RAND() draw again, and only what rests on one is recalculated.
MACRO = """Sub Main
    Dim hidden(0) As New com.sun.star.beans.PropertyValue
    hidden(0).Name = "Hidden" : hidden(0).Value = True
    started = GetSystemTicks()
    book = StarDesktop.loadComponentFromURL("{workbook}", "_blank", 0, hidden())
    switchCell = {switch}
    results = Array({results})
    changed = 0
    For draw = 1 To {draws}
        switchCell.Value = 1
        total = 0
        For Each result In results
            total = total + result.Value
        Next
        If total <> last Then changed = changed + 1
        last = total
    Next
    Open "{output}" For Output As #1
    Print #1, CStr(GetSystemTicks() - started) & " " & CStr(changed)
    Close #1
    book.close(True)
End Sub"""
MODULE = """<script:module xmlns:script="http://openoffice.org/2000/script"
    script:name="Module1" script:language="StarBasic">{}</script:module>"""


def libreoffice_seconds(path: Path) -> float:
    """Without the time that the program takes to start."""
    wiring = vopbrief.load_workbook(path).compiled.wiring

    def cell(number: int) -> str:
        sheet, row, column = place_of(number)
        return f"book.Sheets.getByIndex({sheet}).getCellByPosition({column}, {row})"

    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        command = [str(PROGRAM), f"-env:UserInstallation={folder.as_uri()}", "--headless"]
        subprocess.run([*command, "--terminate_after_init"], check=True, capture_output=True)
        (folder / path.name).write_bytes(path.read_bytes())
        macro = MACRO.format(
            workbook=(folder / path.name).as_uri(),
            switch=cell(next(iter(wiring.probabilistic))),
            results=", ".join(map(cell, wiring.result_cells)),
            draws=DRAWS,
            output=folder / "timing.txt",
        )
        (folder / "user" / "basic" / "Standard" / "Module1.xba").write_text(MODULE.format(escape(macro)))
        subprocess.run([*command, "macro:///Standard.Module1.Main"], check=True, capture_output=True, timeout=3_600)
        milliseconds, changed = (folder / "timing.txt").read_text().split()
    assert int(changed) == DRAWS, "LibreOffice did not draw again each time."
    return float(milliseconds) / 1_000


def generated_model(cycles: int, states: int = 48) -> bytes:
    """Two traces of people who pass along a chain of states. Each cycle has 100 formulas, each written out in full."""
    file, letters = io.BytesIO(), [xl_col_to_name(state) for state in range(states)]
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        results, inputs = book.add_worksheet("Results"), book.add_worksheet("Inputs")
        inputs.write_row(0, 0, [0, 0.8, 500, 0.035])
        for state, letter in enumerate(letters):
            for row, mean, draw in ((1, 0.01, "BETAINV(RAND(),10,990)"), (2, 900, "GAMMAINV(RAND(),9,100)")):
                inputs.write_formula(row, state, f"=IF($A$1=1,{draw},{mean})", None, "")
            inputs.write(f"{letter}4", 1 - state / states)
        results.write_row(0, 1, ["Cost", "QALYs"])
        for place, (name, effect, price) in enumerate((("Old", "", ""), ("New", "*Inputs!$B$1", "+Inputs!$C$1")), 1):
            sheet, last = book.add_worksheet(name), letters[-1]
            sheet.write_row(0, 0, [1] + [0] * (states - 1))
            for row in range(1, cycles + 1):
                leaving = [f"{letter}{row}*Inputs!{letter}$2{effect}" for letter in letters]
                for state, letter in enumerate(letters):
                    arriving = f"+{leaving[state - 1]}" if state else ""
                    sheet.write_formula(row, state, f"={letter}{row}-{leaving[state]}{arriving}", None, "")
                people, discount = f"A{row + 1}:{last}{row + 1}", "/52/(1+Inputs!$D$1)^(ROW()/52)"
                sheet.write_formula(
                    row, states, f"=(SUMPRODUCT({people},Inputs!$A$3:${last}$3){price}){discount}", None, ""
                )
                sheet.write_formula(row, states + 1, f"=SUMPRODUCT({people},Inputs!$A$4:${last}$4){discount}", None, "")
            results.write(place, 0, name)
            for column in (1, 2):
                letter = xl_col_to_name(states + column - 1)
                results.write_formula(place, column, f"=SUM({name}!{letter}:{letter})", None, "")
    return recalculated([file.getvalue()])[0]


def run_afresh(path: Path, choices: Path | None) -> None:
    quantiles._fitted.cache_clear()
    vopbrief.simulate(vopbrief.load_workbook(path, choices), DRAWS)


def main() -> None:
    for path in (each for each in (EXAMPLE_WORKBOOK, HIP) if each.exists()):
        theirs = libreoffice_seconds(path)
        report(f"{path.stem}: LibreOffice, {DRAWS:,} draws one by one", duration(theirs))
        choices = path.with_suffix(".choices.yaml")
        for how, given in (("with its choices", choices), ("with no choices", None)):
            ours = median_seconds(partial(run_afresh, path, given), 7)
            report(
                f"{path.stem}: reading, proving and drawing, {how}",
                f"{duration(ours)}, {theirs / ours:.0f} times faster",
            )
    for cycles in (200, 2_000):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "model.xlsx")
            path.write_bytes(generated_model(cycles))
            work = f"vopbrief.simulate(vopbrief.load_workbook({str(path)!r}), {DRAWS})"
            report(
                f"{100 * cycles:,} formulas, with no choices",
                in_new_process("import scipy.special, vopbrief.evidence.workbooks.proposal", work),
            )


if __name__ == "__main__":
    main()
