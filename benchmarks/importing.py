"""Importing draws, against pandas reading the same file: python -m benchmarks.importing"""

import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

import vopbrief
from benchmarks.timing import duration, in_new_process, median_seconds, report
from vopbrief.export.spreadsheets import as_workbook


def table(draws: int) -> pd.DataFrame:
    """50 columns: 42 parameters, and a cost and an effect for four strategies."""
    values = np.random.default_rng(1).gamma(20, 5, (draws, 42))
    columns = {f"p{index}": values[:, index] for index in range(42)}
    for index, strategy in enumerate("ABCD"):
        columns |= {f"cost_{strategy}": 100 * values[:, index], f"effect_{strategy}": values[:, index + 4] / 10}
    return pd.DataFrame(columns)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "psa.csv")
        for what, style in (("semicolons and decimal commas", {"sep": ";", "decimal": ","}), ("commas", {})):
            table(100_000).to_csv(path, index=False, float_format="%.10g", **style)
            ours = median_seconds(partial(vopbrief.load_draws, path), 5)
            theirs = median_seconds(partial(pd.read_csv, path, **style), 5)
            report(
                f"100,000 draws, 50 columns, {what}",
                f"{duration(ours)} against {duration(theirs)}: {ours / theirs:.1f} times as long",
            )
        report("The same, new process", in_new_process("", f"vopbrief.load_draws({str(path)!r})"))
        path = Path(folder, "psa.xlsx")
        path.write_bytes(as_workbook({"Draws": table(10_000)}))
        report(
            "A workbook of 10,000 draws and 50 columns, new process",
            in_new_process("", f"vopbrief.load_draws({str(path)!r})"),
        )


if __name__ == "__main__":
    main()
