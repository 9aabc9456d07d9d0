"""Files as people save them give the same numbers as a clean one, or a message with the row and column."""

import csv
import io

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
import xlsxwriter

from tests.helpers import import_error, imported

HEADINGS = ["cost_Usual care", "cost_Café", "QALYs Usual care", "QALYs Café"]
ROWS = [[1200.5, -2300.25, 1.25, 1.5], [1100.0, 1234567.0, 1.125, 1.75], [980.75, 2500.5, 0.875, 2.0]]
FRAME = pd.DataFrame(ROWS, columns=HEADINGS)
CLEAN = FRAME.to_csv(index=False, lineterminator="\n")


def written(delimiter, money, health=str):
    return "\n".join(
        delimiter.join(row) for row in [HEADINGS, *([*map(money, row[:2]), *map(health, row[2:])] for row in ROWS)]
    )


def continental(number, thousands="."):
    return f"{number:,}".translate(str.maketrans({",": thousands, ".": ","}))


def workbook(**sheets):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                for column, cell in enumerate(row):
                    sheet.write(number, column, cell, None, cell[1:]) if cell == "=#DIV/0!" else sheet.write(
                        number, column, cell
                    )
    return file.getvalue()


def arrow(opener):
    table, sink = pa.Table.from_pandas(FRAME), pa.BufferOutputStream()
    with opener(sink, table.schema) as writer:
        writer.write_table(table)
    return sink.getvalue().to_pybytes()


SAVED = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16 with tabs": CLEAN.replace(",", "\t").encode("utf-16"),
    "code page": CLEAN.replace("\n", "\r\n").encode("cp1252"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "semicolons and decimal commas": written(";", continental, continental),
    "declared separator": "sep=;\n" + written(";", continental, continental),
    "spaces for thousands": written(";", lambda x: continental(x, "\u202f") + "\xa0€", continental),
    "quoted decimal commas": written(",", lambda x: f'"{continental(x)}"', lambda x: f'"{continental(x)}"'),
    "accounting": written(",", lambda x: f'" $({-x:,.2f})"' if x < 0 else f'" ${x:,.2f} "'),
    "brackets outside the sign": written("\t", lambda x: f"(NZ${-x:,})" if x < 0 else f"NZ$ {x:,}"),
    "Swiss, with a real minus": written(";", lambda x: f"{x:,}".replace(",", "'").replace("-", "−")),
    "scientific and percent": written(",", lambda x: f"{x:.10E}", lambda x: f"{100 * x}%"),
    "stray spaces": CLEAN.replace(",", " , "),
    "a space before each quote": written(", ", lambda x: f'"{x:,}"'),
    "title rows": "PSA results, run 3\nDraws,3\n\n" + CLEAN,
    "padded title row": "My model,,,\n,,,\n" + CLEAN + ",,,\n,,,\n",
    "empty rows": CLEAN.replace("\n", "\n\n"),
    "trailing delimiter": CLEAN.replace("\n", ",\n"),
    "R row names": FRAME.set_axis([1, 2, 3]).to_csv(),
    "R row names with no heading": FRAME.set_axis([7, 3, 9])
    .rename(index=str)
    .to_csv(quoting=csv.QUOTE_NONNUMERIC)
    .removeprefix('"",'),
    "a note under the draws": CLEAN + "Source: our model\n",
    "a labelled summary": pd.concat([FRAME.set_axis([1, 2, 3]), FRAME.agg(["mean", "std"])]).to_csv(),
    "a row of units": CLEAN.replace("\n", "\n$,$,years,years\n", 1),
    "dashes among the units": CLEAN.replace("\n", "\n$,$,-,-\n", 1),
    "draw ids": FRAME.assign(Iteration=[4, 8, 6]).to_csv(index=False),
    "workbook": workbook(PSA=[HEADINGS, *ROWS]),
    "later sheet, with a title": workbook(
        Notes=[["Read me"]], PSA=[["Title"], [], *([None, *row] for row in [HEADINGS, *ROWS])]
    ),
    "numbers stored as text": workbook(PSA=[HEADINGS, [continental(each) for each in ROWS[0]], *ROWS[1:]]),
    "Parquet": FRAME.to_parquet(),
    "Arrow file": arrow(pa.ipc.new_file),
    "Arrow stream": arrow(pa.ipc.new_stream),
}


@pytest.mark.parametrize("way", SAVED)
def test_every_way_of_saving_reads_the_same(way):
    outcomes = imported(SAVED[way])
    assert (outcomes.strategies, dict(outcomes.parameters)) == (("Usual care", "Café"), {})
    assert np.array_equal(np.r_[outcomes.cost["health_system"], outcomes.effect].T, ROWS)
    assert outcomes.digest == imported(CLEAN).digest


def test_letter_case_does_not_matter():
    assert np.array_equal(
        imported(CLEAN.replace("cost_Usual care", "COST_USUAL CARE")).cost["societal"], imported(CLEAN).cost["societal"]
    )


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (CLEAN.replace("1.125", ""), ["row 3", 'column C ("QALYs Usual care")', "empty"]),
        (CLEAN.replace("1.125", "#DIV/0!"), ["row 3", "column C", "#DIV/0!"]),
        (CLEAN.replace("1.125", "NaN"), ["row 3", "column C"]),
        (CLEAN.replace("1200.5,-2300.25,1.25,1.5", ",".join(["#N/A"] * 4)), ["row 2", "column A"]),
        ("Title\n\n" + CLEAN.replace("2500.5", "n/a"), ["row 6", "column B"]),
        (CLEAN.replace(",1.75", ""), ["row 3", "column D"]),
        (CLEAN.replace("1234567.0", "1,234,567.0"), ["row 3", "6 cells"]),
        (CLEAN + CLEAN, ["row 5", "column A"]),
        (FRAME.set_axis([1, "Mean", 2]).to_csv(), ["row 3", "column A", '"Mean" marks a summary', "--range"]),
        (CLEAN.replace("1100.0,1234567.0,1.125,1.75", "oops,oops,oops,oops"), ['"oops" is not a usable number']),
        (FRAME.set_axis([1, 2, 2]).rename_axis("draw").to_csv(), ["row 4", "repeated"]),
        (CLEAN.replace(",", ";").replace("1.125", "1,12"), ["row 3", "column C", "one mark throughout"]),
        (written("\t", lambda x: f"{'£' if x < 1e3 else '$'}{x}"), ["mix currencies"]),
        (workbook(PSA=[HEADINGS, ROWS[0], [1, "=#DIV/0!", 1, 1]]), ['sheet "PSA"', "row 3", "column B", "#DIV/0!"]),
        (workbook(A=[HEADINGS, *ROWS], B=[HEADINGS, *ROWS]), ['"A", "B"', "--sheet"]),
        (CLEAN.partition("\n")[2], ["No row of headings"]),
        (FRAME.assign(note=["ok", "open", "ok"]).to_csv(index=False).replace("open", '"open'), ["row 3", "runs on"]),
        (b"", ["No row of headings"]),
        (b"PK\x03\x04 broken", ["damaged"]),
    ],
    ids=range(19),
)
def test_faults_are_placed_and_never_passed_over(data, words):
    message = import_error(data)
    assert all(each in message for each in words), message


def test_an_unlabelled_mean_row_is_left_out_unless_the_range_says_otherwise():
    draws = pd.DataFrame(np.random.default_rng(1).random((30, 4)), columns=HEADINGS)
    data = pd.concat([draws, draws.mean().to_frame().T]).to_csv(index=False)
    assert imported(data).draws == 30
    assert "the summaries in row 32" in imported(data).notices[0]
    outcomes = imported(data, last_row=21)
    assert outcomes.draws == 20
    assert "after row 21 were left out" in outcomes.notices[0]
    assert imported(data, range="A2:D").draws == 31


@pytest.mark.parametrize(("decimal", "cost"), [(",", 1.234), (".", 1234)])
def test_a_number_that_could_be_read_two_ways_is_asked_about(decimal, cost):
    data = "cost_A;effect_A\n1,234;2\n"
    assert "row 2, column A" in import_error(data)
    assert "--decimal" in import_error(data)
    assert imported(data, decimal=decimal).cost["health_system"].item() == cost


def test_a_sheet_can_be_named():
    assert imported(workbook(A=[HEADINGS, *ROWS], B=[HEADINGS, *ROWS[:2]]), sheet="B").draws == 2


@pytest.mark.parametrize("summaries", [["sum"], ["mean", "std"], [None, "median", "std"]])
def test_unlabelled_and_rounded_summaries_are_caught(summaries):
    draws = pd.DataFrame(np.random.default_rng(1).random((200, 4)) * [1e4, 1e4, 9, 9], columns=HEADINGS).round(2)
    under = pd.DataFrame([draws.agg(name).round(2) if name else draws.mean() * np.nan for name in summaries])
    data = pd.concat([draws, under]).to_csv(index=False)
    if summaries[0]:
        assert imported(data).draws == 200
    else:
        assert "rows 203 to 204: This stands apart" in import_error(data)
        assert "A2:D201" in import_error(data)


def test_a_summary_above_the_headings_is_a_title():
    assert imported("Mean,1,2,3,4\n" + FRAME.rename_axis("Run").to_csv()).digest == imported(CLEAN).digest
