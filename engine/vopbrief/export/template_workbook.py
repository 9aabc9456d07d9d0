"""The workbook that an Excel user fills with their own draws."""

import numpy as np
import pandas as pd

from vopbrief.export.spreadsheets import as_workbook

_INSTRUCTIONS = [
    "Replace the illustrative rows on the Draws sheet with your own: one row for each PSA draw, values for one person.",
    "Rename the strategies in the headings. The first is the comparator. Add columns for more strategies.",
    "Each strategy needs a QALYs column and a health_system cost column.",
    "Productivity columns are optional. They are added to the health system's costs for the societal perspective.",
    "Any other column of numbers is an input, and is ranked for research value.",
    "Leave out rows of means or totals.",
]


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
