"""Messages and progress, on standard error so that standard output holds only results."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from vopbrief.model.interface import Progress
from vopbrief.words.style.table import TextTable
from vopbrief.words.topics.methods import SIMULATING

if TYPE_CHECKING:
    import rich.progress

_QUIET_SECONDS, _LOG_EVERY_SECONDS = 1.0, 5.0


def tell_user(message: str) -> None:
    print(message, file=sys.stderr)


@contextmanager
def progress_display(message: str = SIMULATING) -> Iterator[Progress]:
    """Nothing for a quick run; for a long one, a bar on a terminal and an occasional line in a log."""
    due, bar = time.monotonic() + _QUIET_SECONDS, None

    def report(done: int, total: int) -> None:
        nonlocal due, bar
        if time.monotonic() < due:
            return
        if not sys.stderr.isatty():
            tell_user(message.format(done=done, total=total))
            due = time.monotonic() + _LOG_EVERY_SECONDS
            return
        bar = bar or _started_bar()
        bar.update(bar.task_ids[0], completed=done, total=total, description=message.format(done=done, total=total))

    try:
        yield report
    finally:
        if bar:
            bar.stop()


def _started_bar() -> "rich.progress.Progress":
    import rich.console
    import rich.progress

    bar = rich.progress.Progress(console=rich.console.Console(stderr=True), transient=True)
    bar.add_task("")
    bar.start()
    return bar


def print_table(table: TextTable) -> None:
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
