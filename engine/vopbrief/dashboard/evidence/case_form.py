"""Uploading a case file, and editing a case's inputs."""

from pathlib import PurePath

import pandas as pd
import streamlit as st

from vopbrief import resources
from vopbrief.case.edits import edited_case
from vopbrief.case.formulas.scope import base_inputs
from vopbrief.case.schema.case import Case
from vopbrief.dashboard import show
from vopbrief.dashboard.evidence import common
from vopbrief.dashboard.navigation import link_to
from vopbrief.dashboard.server import downloads
from vopbrief.dashboard.server.downloads import Download
from vopbrief.dashboard.state.view import evidence_of
from vopbrief.dashboard.state.visit import visit
from vopbrief.errors import refusal
from vopbrief.evidence.case_folder import OWN, as_zip
from vopbrief.evidence.choices import Choices
from vopbrief.evidence.sources import CASE_SUFFIXES, Evidence
from vopbrief.export.spreadsheets import file_stem

_EDITED = "the edited case"
_STARTERS = {
    "markov": "Download a starter case",
    "survival": "One with survival curves",
    "tree": "One with a decision tree",
}


def upload() -> None:
    """The tab that takes a case file."""
    show.body("A case file describes a whole model, so every analysis can run on it.")
    file = common.upload("Case file", "upload_case", CASE_SUFFIXES)
    starters = {text: resources.STARTERS / f"{kind}.yaml" for kind, text in _STARTERS.items()}
    downloads.offer(*(Download(text, path.read_bytes, "case.yaml", "tertiary") for text, path in starters.items()))
    if file and st.button("Use this case", type="primary"):
        with common.reporting():
            common.use(Evidence({"case": file}))


def edit() -> None:
    """The tab in which a case's inputs are changed."""
    show.body(
        "Change an input to ask what would follow. Its distribution moves with it, and every page and brief says "
        "that the case was edited."
    )
    offered, own, titles = visit().offered, visit().own, visit().titles
    cases = {
        name: each.content for name, each in offered.items() if isinstance(each.content, Case) and not each.is_withheld
    }
    if own and isinstance(own.content, Case) and not own.is_withheld and own.evidence.files["case"].name != _EDITED:
        st.session_state["editable"] = own.content
    if "editable" in st.session_state:
        cases[OWN] = st.session_state["editable"]
    if not cases:
        show.notice("No case here can be edited. Upload a case file first.")
        return
    if st.session_state.get("to_edit") not in cases:
        st.session_state["to_edit"] = (
            st.session_state["case"] if st.session_state["case"] in cases else next(iter(cases))
        )
    name = st.selectbox(
        "Case to edit",
        list(cases),
        format_func=lambda name: f"Yours: {cases[name].title}" if name == OWN else titles[name],
        key="to_edit",
        persist_state="session",
    )
    original = cases[name]
    inputs = base_inputs(original)
    rows = [(original.parameters[key].label or key, f"{value:.10g}", "") for key, value in inputs.items()]
    starting = pd.DataFrame(rows, columns=["Input", "Original", "Your value"], dtype="str")
    edited = common.editor(f"edit_{original.digest}", starting, disabled=["Input", "Original"])
    if st.button("Use the edited case", type="primary"):
        with common.reporting():
            typed = {
                key: text for key, text in zip(inputs, edited["Your value"].fillna(""), strict=True) if text.strip()
            }
            if (case := edited_case(original, typed)) is original:
                raise refusal("Your value", "No input has been changed yet.")
            common.use(Evidence.from_case(case, _EDITED))


def offer_the_file(evidence: Evidence, title: str) -> None:
    if "case" in evidence.files:
        data = evidence.files["case"].data
        downloads.offer(Download("Download your case file", lambda: data, f"{file_stem(title)}.yaml"))
    else:
        downloads.offer(Download("Download your import choices", evidence.choices.text, "choices.yaml"))


def loaded() -> None:
    """What is in use, with a way to keep it."""
    if (own := visit().own) is None:
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        link_to("summary", "Read the summary")
        if not own.is_withheld:
            evidence, stem = evidence_of(OWN), file_stem(own.context.title)
            offer_the_file(evidence, own.context.title)
            if own.context.title == Choices().title and "draws" in evidence.files:
                stem = file_stem(PurePath(evidence.files["draws"].name).stem)
            name = stem if stem != OWN else "own-case"
            downloads.offer(Download("Download a zip for hosting", lambda: as_zip(evidence, name), f"{name}.zip"))
    if not own.is_withheld:
        show.small(
            "A host unpacks the zip into their folder of cases, and it then has a link that a committee can open.",
            "It opens at the evidence's own judgments. Those that you move in the sidebar travel in the link.",
        )
    if own.context.edits:
        show.bullets(own.context.edits)
