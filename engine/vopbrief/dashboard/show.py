"""Text, tables and figures on a page. All text goes through an escaping template, and none through Markdown."""

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from typing import Literal

import streamlit as st

from vopbrief import limits
from vopbrief.brief import templating
from vopbrief.charts.figure import Figure
from vopbrief.errors import InputError
from vopbrief.export.spreadsheets import as_csv
from vopbrief.model.kernel import Progress
from vopbrief.words.glossary import GLOSSARY
from vopbrief.words.methods import SIMULATING
from vopbrief.words.table import Table

_QUIET_SECONDS = 0.4


@cache
def stylesheet() -> str:
    return f"<style>{templating.render('dashboard.css', {})}</style>"


def markup(macro: str, *arguments: object, template: str = "parts.html") -> str:
    parts = templating.environment().get_template(template).module
    return str(getattr(parts, macro)(*arguments))


def html(*pieces: str) -> None:
    st.html(f'<div class="vb">{"".join(pieces)}</div>')


def plain(text: str) -> str:
    """For a widget's label, which Streamlit reads as Markdown."""
    escaped = templating.markdown_text(text)
    # One dollar sign cannot start mathematics, and a screen reader would read out its backslash.
    return escaped.replace("\\$", "$") if text.count("$") == 1 else escaped


def section(title: str) -> None:
    html(markup("text", "section", [title]))


def lead(*sentences: str) -> None:
    html(markup("text", "lead", sentences))


def body(*sentences: str) -> None:
    html(markup("text", "body", sentences))


def small(*sentences: str) -> None:
    html(markup("text", "small", sentences))


def notice(*lines: str) -> None:
    html(markup("text", "notice", lines))


def problem(error: InputError | str) -> None:
    html(markup("text", "problem", str(error).splitlines()))


def bullets(lines: Sequence[str]) -> None:
    html(markup("bullets", lines))


def terms(*names: str) -> None:
    html(markup("terms", {name: GLOSSARY[name] for name in names}))


def table(shown: Table) -> None:
    html(markup("table", shown))


def figure(shown: Figure, columns: int = 2, key: str = "") -> None:
    if shown.blank:
        body(f"{shown.title}.")
        return
    html(markup("figure_heading", shown))
    columns = min(columns, len(shown.panels))
    for first in range(0, len(shown.panels), columns):
        slots = st.columns(columns, gap="medium") if columns > 1 else [st.container()]
        for slot, panel in zip(slots, shown.panels[first : first + columns], strict=False):
            with slot:
                if panel.heading:
                    html(markup("panel_heading", panel))
                st.vega_lite_chart(
                    spec=panel.chart, width="stretch", theme=None, alt=f"{panel.heading or 'Chart'}: {shown.title}"
                )
    download(
        "Download these numbers (CSV)",
        lambda: as_csv(shown.table),
        f"{shown.key}.csv",
        key=f"numbers_{shown.key}{key}",
        kind="tertiary",
    )


def download(
    text: str,
    make: Callable[[], bytes | str],
    name: str,
    key: str | None = None,
    kind: Literal["primary", "secondary", "tertiary"] = "secondary",
    disabled: bool = False,
) -> None:
    """`make` runs only on a click, and on another thread, so it must not touch the session."""

    def within_limits() -> bytes | str:
        with limits.dashboard_limits():
            return make()

    st.download_button(text, within_limits, name, key=key, on_click="ignore", type=kind, disabled=disabled)


@contextmanager
def progress_bar(message: str = SIMULATING) -> Iterator[Progress]:
    """Appears only if the run is a long one."""
    slot, due = st.empty(), time.monotonic() + _QUIET_SECONDS

    def report(done: int, total: int) -> None:
        nonlocal due
        if time.monotonic() > due:
            slot.progress(done / total, message.format(done=done, total=total))
            due = time.monotonic() + _QUIET_SECONDS / 2

    try:
        yield report
    finally:
        slot.empty()
