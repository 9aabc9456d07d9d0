"""Workbooks with illustrative numbers, for a visitor to try the importer on or to fill in."""

import datetime
import io
from functools import cache

import numpy as np
import pandas as pd
import xlsxwriter

from vopbrief.export.spreadsheets import as_workbook

_DRAWS = 500
_INSTRUCTIONS = [
    "Replace the illustrative rows on the Draws sheet with your own: one row for each PSA draw, values for one person.",
    "Rename the strategies in the headings. The first is the comparator. Add columns for more strategies.",
    "Each strategy needs a QALYs column and a health_system cost column.",
    "Productivity columns are optional. They are added to the health system's costs for the societal perspective.",
    "Any other column of numbers is an input, and is ranked for research value.",
    "Leave out rows of means or totals.",
]


@cache
def sample_workbook() -> bytes:
    """An illustrative PSA sheet to try the importer on, laid out as Excel models usually are."""
    generator = np.random.default_rng(1)
    response, price = generator.beta(40, 60, _DRAWS), generator.gamma(100, 60, _DRAWS)
    health, cost = generator.normal(6.2, 0.1, _DRAWS), generator.gamma(200, 40, _DRAWS)
    draws = np.c_[response, price, health, cost, health + response, cost + price - 1_500 * response].round(3)
    rows = [
        ["Illustrative PSA: every number is invented"],
        [],
        ["", "Inputs", "", "Usual care", "", "New programme"],
        ["Trial", "Chance of response", "Price of the programme", "QALYs", "Cost", "QALYs", "Cost"],
        ["Mean", *draws.mean(axis=0).round(3)],
        *([number, *draw] for number, draw in enumerate(draws, 1)),
    ]
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        book.set_properties({"created": datetime.datetime(2026, 1, 1)})
        sheet = book.add_worksheet("PSA")
        sheet.set_column(1, 6, 20)
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
    return file.getvalue()


def template_workbook() -> bytes:
    """The workbook that an Excel user fills with their own draws."""
    generator, draws = np.random.default_rng(1), 200
    gain, price = generator.normal(0.4, 0.15, draws).round(3), generator.gamma(50, 200, draws).round()
    table = {
        "draw": np.arange(1, draws + 1),
        "QALYs Usual care": 10.0,
        "QALYs New programme": 10 + gain,
        "cost health_system Usual care": 20_000.0,
        "cost health_system New programme": 20_000 + price,
        "cost productivity Usual care": 30_000.0,
        "cost productivity New programme": 30_000 - 12_000 * gain,
        "Health gain": gain,
        "Programme price": price,
    }
    return as_workbook(
        {"Read me": pd.DataFrame({"How to use this workbook": _INSTRUCTIONS}), "Draws": pd.DataFrame(table)}
    )
