"""Navigation and the sidebar, round every page."""

from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import partial

import pandas as pd
import streamlit as st

from vopbrief import limits
from vopbrief.analysis.findings import Findings, analyse
from vopbrief.brief import templating
from vopbrief.case.schema.context import DecisionContext, Judgments
from vopbrief.charts.figure import Figure
from vopbrief.dashboard import navigation, show
from vopbrief.dashboard.controls import judgment_controls, sidebar
from vopbrief.dashboard.server import downloads, faults
from vopbrief.dashboard.server.downloads import Download
from vopbrief.dashboard.server.hosting import tune
from vopbrief.dashboard.state import cache, library, link
from vopbrief.dashboard.state.view import View, pending_notices
from vopbrief.dashboard.state.visit import visit
from vopbrief.drawing import pool
from vopbrief.errors import InputError
from vopbrief.export.column_names import readable
from vopbrief.export.spreadsheets import as_csv, as_workbook, file_stem
from vopbrief.model.outcomes import Outcomes
from vopbrief.words.style.wording import Units, Wording, label
from vopbrief.words.topics.caveats import caution

# Briefs are drawn at a low priority, so that a reader who moves a judgment is served first.
_WORKERS, _WORKERS_NICENESS = 2, 10


@dataclass
class _Run:
    view: View | None = None
    units: Units | None = None
    notices: AbstractContextManager[object] | None = None


_current: ContextVar[_Run] = ContextVar("current")


def run() -> None:
    """Draw the page that was asked for."""
    tune()
    st.set_page_config(page_title="vopbrief", layout="wide", initial_sidebar_state=340)
    with limits.dashboard_limits():
        visit().offered = library.cases(_cases_in_use())
    name, page = navigation.open_now()
    st.html(show.stylesheet())
    st.html(templating.render("history.html", {}), unsafe_allow_javascript=True)
    current = _Run()
    token = _current.set(current)
    try:
        with limits.dashboard_limits():
            pool.start(_WORKERS, _WORKERS_NICENESS)
            if name == "start":
                page.run()
            else:
                _run_page(name, page, current)
    except InputError as error:
        show.problem(error)
    except Exception as error:
        show.problem(faults.logged(error))
    finally:
        _current.reset(token)


def _cases_in_use() -> list[str]:
    state = st.session_state
    linked = (
        name for key in ("case", "compare", "cases") for text in visit().link.get(key, ()) for name in text.split(",")
    )
    return [*linked, state.get("case", ""), visit().reading[0], *state.get("compare", ()), *state.get("programmes", ())]


def _run_page(name: str, page: st.Page, current: _Run) -> None:
    menu, title = navigation.section_of(name)
    if menu:
        st.html(show.markup("open_menu", menu + len(navigation.PAGES[""]), title, template="dashboard.html"))
    visit().figures = []
    controls = sidebar.draw(about_the_case=name != "portfolio")
    try:
        current.view = View(controls, Wording(_findings(controls), library.host_templates()))
    except InputError as error:
        show.problem(error)
    with controls.place_for_judgments:
        if not current.view:
            judgment_controls.draw_without_findings(controls.context)
        elif controls.about_the_case:  # The portfolio draws those that apply to it.
            judgment_controls.draw(current.view.say)
    if current.view or name == "evidence":
        page.run()
    if current.view:
        _offer_the_numbers(current.units or current.view.say, name)
    with current.notices or st.container():
        pending_notices()
    link.write(controls.case, controls.values, current.view.linked if current.view else {})


def _offer_the_numbers(say: Units, page: str) -> None:
    figures, stem = visit().figures, file_stem(say.context.title if isinstance(say, Wording) else "several cases")
    if len(figures) == 1:
        text, make, ending = "this chart (CSV)", lambda: as_csv(readable(say, figures[0].key, figures[0].table)), "csv"
    elif figures:
        text, make, ending = "these charts (Excel)", partial(figures_as_workbook, say, figures), "xlsx"
    else:
        return
    downloads.offer(Download(f"Download the numbers behind {text}", make, f"{stem}-{page}.{ending}", "tertiary"))


def _findings(controls: sidebar.Controls) -> Findings:
    """The last findings are kept, so that a change of page recomputes nothing."""
    state, content = visit(), controls.content
    last = state.findings.outcomes if state.findings else None
    with show.progress_bar() as progress:
        if isinstance(content, Outcomes):
            outcomes = content
        elif last and last.model and (last.digest, last.model.settings) == (content.digest, controls.settings):
            outcomes = last.voiced(content.brief)
        else:
            outcomes = cache.simulated(content, controls.settings, progress)
    judgments = {key: controls.values[key] for key in Judgments.model_fields}
    if (
        not state.findings
        or not last
        or outcomes.original is not last.original
        or outcomes.context.brief != last.context.brief
        or state.findings.judgments.model_dump() != judgments
    ):
        state.findings = analyse(outcomes, controls.judgments)
    return state.findings


def begin_page(title: str | None, about_the_case: bool = True, own_caution: str | None = None) -> View | None:
    """Draw the page's heading. With no title, the case's own is used."""
    current = _current.get()
    study = current.view.say.context if current.view else visit().context
    assert study is not None
    eyebrow = study.title if title and about_the_case else ""
    shown_caution = caution(study) if own_caution is None else own_caution
    if title:
        show.html(show.markup("heading", eyebrow, title, shown_caution))
    else:
        _summary_heading(study)
    current.notices = st.empty()
    if (view := current.view) and view.controls.about_the_case:
        # On a phone the sidebar is hidden, and would cover the answer. Wider screens do not show this.
        with st.container(key="on_a_phone"):
            view.fold("Change the judgments", partial(judgment_controls.draw_on_a_phone, view.say))
    return current.view


def _summary_heading(context: DecisionContext) -> None:
    show.html(show.markup("text", "caution", [caution(context)]))
    name, button = st.columns([5, 1], vertical_alignment="center")
    with name:
        show.html(show.markup("heading", "", context.title, ""), show.markup("text", "small", [context.summary]))
    if button.button("Get the brief", type="primary", icon=":material/description:", width="stretch"):
        navigation.go_to("brief")


def open_page(
    title: str | Callable[[Wording], str] | None, about_the_case: bool = True, own_caution: str | None = None
) -> View:
    """For every page but the one that loads evidence, which must open even when the case cannot run."""
    view = _current.get().view
    assert view is not None
    begin_page(title(view.say) if callable(title) else title, about_the_case, own_caution)
    return view


def charts_are_in(context: DecisionContext) -> None:
    """For a page whose charts are not about the case in the sidebar."""
    _current.get().units = Units(context)


def figures_as_workbook(say: Units, figures: Sequence[Figure]) -> bytes:
    """A sheet for each, after one that gives their titles."""
    sheets = {f"{number} {label(figure.key)}": figure for number, figure in enumerate(figures, 1)}
    contents = pd.DataFrame({"Sheet": list(sheets), "Chart": [figure.title for figure in figures]})
    return as_workbook(
        {"Charts": contents} | {name: readable(say, figure.key, figure.table) for name, figure in sheets.items()}
    )
