"""Choosing, confirming, previewing and downloading a brief."""

import functools
from dataclasses import replace

import streamlit as st

from vopbrief.analysis.findings import Findings, analyse
from vopbrief.brief.documents import brief_docx, brief_html, brief_pdf, pdf_obstacle
from vopbrief.brief.options import LONGEST_NOTE, LONGEST_TITLE, BriefOptions
from vopbrief.case.checks.validation import validate
from vopbrief.case.schema.context import Judgments
from vopbrief.dashboard import show
from vopbrief.dashboard.server import downloads
from vopbrief.dashboard.server.downloads import Download
from vopbrief.dashboard.state import link
from vopbrief.dashboard.state.view import View
from vopbrief.dashboard.state.visit import visit
from vopbrief.errors import Unavailable
from vopbrief.export import draws_file
from vopbrief.export.spreadsheets import file_stem
from vopbrief.model.runnable import context_of
from vopbrief.result_folder.contents import as_zip, result_files
from vopbrief.words.topics.controls import questions, whose
from vopbrief.words.topics.judgments import judgments

_AUDIENCES = {
    "minister": "Minister: two pages",
    "funder": "Funder: adds budget and research",
    "analyst": "Analyst: the full report",
}


def choose(view: View) -> tuple[list[Findings], BriefOptions]:
    """Ask which cases the brief covers, and for whom it is."""
    view.prepare_levers()
    first, second, third = st.columns([2, 1, 3])
    with first:
        audience = view.choose("Who is it for?", "audience", list(_AUDIENCES), "minister", _AUDIENCES.__getitem__)
    with second:
        paper = view.choose("Paper", "paper", ["A4", "Letter"], "A4")
    with third:
        others = _other_cases(view)
    with st.expander("Add a title, an author, an organisation or an analyst's note"):
        words = {
            "title": st.text_input("Title", max_chars=LONGEST_TITLE, key="brief_title", persist_state="session"),
            "author": st.text_input("Author", max_chars=LONGEST_TITLE, key="brief_author", persist_state="session"),
            "organisation": st.text_input(
                "Organisation", max_chars=LONGEST_TITLE, key="brief_organisation", persist_state="session"
            ),
            "note": st.text_area("Analyst's note", max_chars=LONGEST_NOTE, key="brief_note", persist_state="session"),
        }
    positions = visit().positions if len(visit().positions) > 1 and not others else {}
    if positions and not st.checkbox("Include the comparison of positions", value=True):
        positions = {}
    chosen = {
        "audience": audience,
        "paper": paper,
        "positions": positions,
        "presets": {} if others else view.controls.presets,
        "templates": view.say.templates,
    }
    return [view.say.findings, *others], validate(
        BriefOptions, words | chosen | {"confirmed": _confirmed(view, bool(others))}
    )


def _other_cases(view: View) -> list[Findings]:
    offered, context = visit().offered, view.say.context
    options = [name for name in offered if name != view.controls.case]
    linked = link.take("compare", lambda text: [link.one_of(options)(name) for name in text.split(",")])
    st.session_state["compare"] = [name for name in linked or st.session_state.get("compare", []) if name in options]
    names = st.multiselect(
        "Compare with other cases",
        options,
        format_func=visit().titles.__getitem__,
        key="compare",
        placeholder="None",
        persist_state="session",
    )
    if names:
        view.linked["compare"] = ",".join(names)
    others = []
    for content in (offered[name].content for name in names):
        case, yours = context_of(content), view.say.judgments.model_dump()
        if (case.currency, case.effect_unit) != (context.currency, context.effect_unit):
            del yours["wtp"]
        yours["severity"] = yours["severity"] and bool(case.severity)
        usable = {key: value for key, value in yours.items() if not isinstance(value, str) or value in case.counted}
        others.append(analyse(view.outcomes_of(content), Judgments(**usable)))
    return others


def _confirmed(view: View, several: bool) -> bool:
    listed = [
        f"{questions(view.say)[each.key]} {whose(getattr(view.say.judgments, each.key))}."
        if each.key in questions(view.say)
        else f"{each.name}: {each.value}. {each.meaning}"
        for each in judgments(view.say)
        if each.played_a_part
    ]
    if several:
        listed.append("A case in other units keeps its own worth of health, as the preview shows.")
    show.control_heading("The brief rests on these value judgments. They are choices, not facts.")
    show.bullets(listed)
    # The key changes with the judgments, so each new set must be confirmed afresh.
    return st.checkbox(
        "I confirm these value judgments", key=f"confirm_{hash((view.say.judgments, view.say.outcomes.digest))}"
    )


def formats(cases: list[Findings], options: BriefOptions, stem: str) -> list[Download]:
    """The first is the one that most people want."""
    downloads = [
        Download("Download for Word", lambda: brief_docx(cases, options), f"{stem}.docx"),
        Download("Download as printable HTML", lambda: brief_html(cases, options), f"{stem}.html"),
    ]
    if not _pdf_obstacle():
        downloads.insert(0, Download("Download the PDF", lambda: brief_pdf(cases, options), f"{stem}.pdf"))
    first, *rest = downloads
    return [replace(first, kind="primary"), *rest]


@functools.cache
def _pdf_obstacle() -> str | None:
    return pdf_obstacle()


def offer(view: View, cases: list[Findings], options: BriefOptions) -> None:
    """The downloads, once the judgments are confirmed."""
    if not options.confirmed:
        show.body("Tick the box above to download the brief, as a PDF or for Word.")
        return
    stem, evidence = file_stem(options.title or view.say.context.title), view.evidence
    offered, buttons = formats(cases, options, f"{stem}-brief"), st.container()
    with view.explaining():
        if view.is_withheld:
            raise Unavailable("The host has not made this case's own files and draws available.")
        draws_file.enforce_size(view.say.outcomes)
        offered.append(
            Download(
                "Download all results (zip)",
                lambda: as_zip(result_files(cases[0], evidence, options)),
                f"{stem}-results.zip",
            )
        )
        show.small("The zip holds this case's tables, figures, draws and input, for vopbrief verify to check.")
    with buttons:
        downloads.offer(*offered)
    if obstacle := _pdf_obstacle():
        show.notice(*obstacle.splitlines())


def preview(cases: list[Findings], options: BriefOptions) -> None:
    """The brief, as it will print."""
    with st.spinner("Drawing the preview"):
        page = brief_html(cases, options)
    with st.container(border=True):
        st.iframe(page, height=1_000, alt="Preview of the brief")
