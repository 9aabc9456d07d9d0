"""Messages and progress, on standard error so that standard output holds only results."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

import rich.progress
from rich.console import Console

from vopbrief.model.kernel import Progress
from vopbrief.words.methods import SIMULATING
from vopbrief.words.table import Table

_QUIET_SECONDS, _LOG_EVERY_SECONDS = 1.0, 5.0


def tell_user(message: str) -> None:
    print(message, file=sys.stderr)


@contextmanager
def progress_display(message: str = SIMULATING) -> Iterator[Progress]:
    """Nothing for a quick run; for a long one, a bar on a terminal and an occasional line in a log."""
    console = Console(stderr=True)
    bar = rich.progress.Progress(*rich.progress.Progress.get_default_columns(), console=console, transient=True)
    task = bar.add_task("")
    due = time.monotonic() + _QUIET_SECONDS

    def report(done: int, total: int) -> None:
        nonlocal due
        bar.update(task, completed=done, total=total, description=message.format(done=done, total=total))
        if time.monotonic() < due:
            return
        if console.is_terminal:
            bar.start()
        else:
            tell_user(message.format(done=done, total=total))
            due = time.monotonic() + _LOG_EVERY_SECONDS

    try:
        yield report
    finally:
        if bar.live.is_started:
            bar.stop()


def print_table(table: Table) -> None:
    rows = [table.columns, *table.rows]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    print(f"\n{table.title}")
    for row in rows:
        cells = (
            cell.ljust(width) if index < table.text_columns else cell.rjust(width)
            for index, (cell, width) in enumerate(zip(row, widths, strict=True))
        )
        print("  ".join(cells))
    print(table.note)
