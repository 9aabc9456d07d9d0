"""Tables as CSV and Excel files in which no text can act as a formula."""

import io
import re
import unicodedata
from collections.abc import Mapping

import numpy as np
import pandas as pd
import xlsxwriter

_FORMULA_START = re.compile(r"\s*[=+\-@]|[\t\r]")
_EXCEL_ROWS = 1_048_575


def _defused(cell: object) -> object:
    return f"'{cell}" if isinstance(cell, str) and _FORMULA_START.match(cell) else cell


def flat(table: pd.DataFrame) -> pd.DataFrame:
    """With each interval split into two columns."""
    columns: dict[str, pd.Series] = {}
    for name, cells in table.items():
        if len(cells) and isinstance(cells.iloc[0], tuple):
            columns |= {f"{name}_{end}": cells.str[index] for index, end in enumerate(("low", "high"))}
        else:
            columns[name] = cells
    return pd.DataFrame(columns)


def as_csv(table: pd.DataFrame) -> bytes:
    """UTF-8 with a byte-order mark, which Excel needs for macrons."""
    table = flat(table).rename(columns=_defused)
    text = table.select_dtypes(exclude=["number", "bool"]).columns
    table[text] = table[text].map(_defused)
    return table.to_csv(index=False, lineterminator="\n").encode("utf-8-sig")


def as_workbook(sheets: Mapping[str, pd.DataFrame]) -> bytes:
    """An .xlsx file with a sheet for each table."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as workbook:
        bold = workbook.add_format({"bold": True, "bottom": 1})
        for name, whole in sheets.items():
            table = flat(whole)
            sheet = workbook.add_worksheet(name[:31])
            sheet.freeze_panes(1, 0)
            if len(table) > _EXCEL_ROWS:
                sheet.write_string(0, 0, "This table is too long for Excel. See its CSV file.")
                continue
            for column, (heading, cells) in enumerate(table.items()):
                sheet.write_string(0, column, str(heading), bold)
                for row, cell in enumerate(cells.tolist(), 1):
                    if isinstance(cell, str):
                        sheet.write_string(row, column, cell)
                    elif isinstance(cell, bool):
                        sheet.write_boolean(row, column, cell)
                    elif cell is not None and np.isfinite(cell):
                        sheet.write_number(row, column, cell)
            sheet.autofit(420)
    return file.getvalue()


def file_stem(title: str) -> str:
    """A name that is safe on any system, whatever the title."""
    plain = unicodedata.normalize("NFKD", title).encode("ascii", "ignore").decode()
    return "-".join(re.findall(r"[a-z0-9]+", plain.lower()))[:60].strip("-") or "case"
