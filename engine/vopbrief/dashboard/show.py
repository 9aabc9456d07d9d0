"""Text, tables and figures on a page. All text goes through an escaping template, and none through Markdown."""

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from typing import Any

import streamlit as st

from vopbrief.brief import templating
from vopbrief.charts.building import spec
from vopbrief.charts.figure import Figure
from vopbrief.dashboard.state.visit import visit
from vopbrief.errors import InputError
from vopbrief.model.interface import Progress
from vopbrief.words.style.table import TextTable
from vopbrief.words.tables.glossary import GLOSSARY
from vopbrief.words.topics.methods import SIMULATING

_QUIET_SECONDS = 0.4


@cache
def stylesheet() -> str:
    return f"<style>{templating.render('dashboard.css', {})}</style>"


def markup(macro: str, *arguments: object, template: str = "parts.html") -> str:
    """One macro of a template, with its arguments escaped."""
    parts = templating.environment().get_template(template).module
    return str(getattr(parts, macro)(*arguments))


def html(*pieces: str) -> None:
    """Pieces that `markup` has made."""
    st.html(f'<div class="vb">{"".join(pieces)}</div>')


def plain(text: str) -> str:
    """For a widget's label, which Streamlit reads as Markdown."""
    escaped = templating.markdown_text(text)
    # One dollar sign cannot start mathematics, and a screen reader would read out its backslash.
    return escaped.replace("\\$", "$") if text.count("$") == 1 else escaped


def section(title: str) -> None:
    """A heading within a page."""
    html(markup("text", "section", [title]))


def control_heading(text: str) -> None:
    html(markup("text", "control", [text]))


def lead(*sentences: str) -> None:
    """A page's main finding, in large type."""
    html(markup("text", "lead", sentences))


def body(*sentences: str) -> None:
    """Ordinary text."""
    html(markup("text", "body", sentences))


def small(*sentences: str) -> None:
    """A note, in small type."""
    html(markup("text", "small", sentences))


def notice(*lines: str) -> None:
    """Something that the reader should not miss, in a box."""
    html(markup("text", "notice", lines))


def problem(error: InputError | str) -> None:
    html(markup("text", "problem", str(error).splitlines()))


def bullets(lines: Sequence[str]) -> None:
    """A list."""
    html(markup("bullets", lines))


def terms(*names: str) -> None:
    """The glossary's entries for these terms, folded away."""
    with st.expander("What the terms mean"):
        html(markup("terms", {name: GLOSSARY[name] for name in names}))


def table(shown: TextTable) -> None:
    """A table, with its title and note."""
    html(markup("table", shown))


def figure(shown: Figure, options: Callable[[int], dict[str, Any]] | None = None) -> None:
    """`options` gives further arguments for each panel's chart."""
    if shown.blank:
        body(f"{shown.title}.")
        return
    visit().figures.append(shown)
    html(markup("figure_heading", shown))
    for index, panel in enumerate(shown.panels):
        if index % 2 == 0:
            slots = st.columns(2, gap="medium") if len(shown.panels) > 1 else [st.container()]
        with slots[index % 2]:
            if panel.heading:
                html(markup("panel_heading", panel))
            alt = f"{panel.heading or 'Chart'}: {shown.title}"
            extra = options(index) if options else {}
            st.vega_lite_chart(spec=spec(panel.canvas), width="stretch", theme=None, alt=alt, **extra)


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
