"""An illustrative PSA sheet to try the importer on, laid out as Excel models usually are."""

import datetime
import io
from functools import cache

import numpy as np
import xlsxwriter

_DRAWS = 500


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
