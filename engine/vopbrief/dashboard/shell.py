"""Navigation and the sidebar, round every page."""

import logging
import traceback
from contextvars import ContextVar
from dataclasses import dataclass

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from vopbrief import limits, resources
from vopbrief.analysis.findings import Findings, analyse
from vopbrief.case.schema import Case
from vopbrief.case.study import Judgments
from vopbrief.dashboard import cache, link, show, sidebar
from vopbrief.dashboard.hardening import harden
from vopbrief.dashboard.view import View, pending_notices
from vopbrief.dashboard.visit import visit
from vopbrief.errors import InputError
from vopbrief.words.caveats import caution
from vopbrief.words.equity import meaning_of_epsilon
from vopbrief.words.wording import Wording

# Section → each page's file and address, and its title. Addresses are public: never change one.
PAGES = {
    "": {"summary": "Summary", "brief": "Brief", "evidence": "Your evidence"},
    "Is it worth it?": {
        "value": "Value for money",
        "budget": "Budget",
        "portfolio": "One budget, many programmes",
        "cases": "All cases together",
    },
    "Who pays, who gains?": {"perspective": "Perspective", "equity": "Equity", "positions": "Compare positions"},
    "What could change it?": {"sensitivity": "Sensitivity", "research": "Research"},
    "Technical": {"model": "Model and simulation"},
}
_APOLOGY = "Something went wrong on our side, and this part cannot be shown. Your settings are unchanged."
_log = logging.getLogger("vopbrief")


@dataclass
class _Run:
    view: View | None = None
    notices: DeltaGenerator | None = None


_current: ContextVar[_Run | None] = ContextVar("current", default=None)


def run() -> None:
    harden()
    st.set_page_config(page_title="vopbrief", layout="wide", initial_sidebar_state="auto")
    visit()
    page = st.navigation(_sections(), position="top")
    st.html(show.stylesheet())
    try:
        with limits.dashboard_limits():
            _run_page(page)
    except InputError as error:
        show.problem(error)
    except Exception as error:
        # The message may quote a visitor's data, so only the kind and the place are logged.
        _log.error("%s in\n%s", type(error).__name__, "".join(traceback.format_tb(error.__traceback__)))
        show.problem(_APOLOGY)


def _sections() -> dict[str, list[st.Page]]:
    sections = {
        section: [st.Page(resources.PAGES / f"{name}.py", title=title, url_path=name) for name, title in pages.items()]
        for section, pages in PAGES.items()
    }
    # The default page's address is /, and Streamlit would answer /summary with "not found".
    script, title = resources.PAGES / "summary.py", PAGES[""]["summary"]
    sections[""][0] = st.Page(script, title=title, url_path="home", default=True)
    sections[""].append(st.Page(script, title=title, url_path="summary", visibility="hidden"))
    return sections


def _run_page(page: st.Page) -> None:
    controls = sidebar.draw()
    current = _Run()
    try:
        current.view = View(controls, Wording(_findings(controls)))
    except InputError as error:
        show.problem(error)
    with controls.epsilon_note:
        show.small("Inequality aversion (ε): 0 is none.", meaning_of_epsilon(current.view.say) if current.view else "")
    token = _current.set(current)
    try:
        if current.view or page.url_path == "evidence":
            page.run()
    finally:
        _current.reset(token)
    with current.notices or st.container():
        pending_notices()
    link.write(controls.case, controls.values, current.view.linked if current.view else {})


def _findings(controls: sidebar.Controls) -> Findings:
    """The last findings are kept, so that a change of page recomputes nothing."""
    state, content = visit(), controls.content
    last = state.findings.outcomes if state.findings else None
    with show.progress_bar() as progress:
        if not isinstance(content, Case):
            outcomes = content
        elif last and last.model and (last.model.case, last.model.settings) == (content, controls.settings):
            outcomes = last
        else:
            outcomes = cache.simulated(content, controls.settings, progress)
    judgments = {key: controls.values[key] for key in Judgments.model_fields}
    if (
        not state.findings
        or not last
        or outcomes.memo is not last.memo
        or state.findings.judgments.model_dump() != judgments
    ):
        state.findings = analyse(outcomes, controls.judgments)
    return state.findings


def begin_page(title: str | None, about_the_case: bool = True, own_caution: str | None = None) -> View | None:
    """Draw the page's heading. With no title, the case's own is used."""
    current = _current.get()
    if current is None:
        # The first request to a new server runs a linked page alone, before any navigation has been declared.
        run()
        st.stop()
    study = visit().study
    assert study is not None
    eyebrow = study.title if title and about_the_case else ""
    show.html(
        show.markup("heading", eyebrow, title or study.title, caution(study) if own_caution is None else own_caution)
    )
    current.notices = st.empty()
    return current.view


def open_page(title: str | None, about_the_case: bool = True, own_caution: str | None = None) -> View:
    """For every page but the one that loads evidence, which must open even when the case cannot run."""
    view = begin_page(title, about_the_case, own_caution)
    assert view is not None
    return view
