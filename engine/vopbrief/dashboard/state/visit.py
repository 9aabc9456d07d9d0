"""What one browser tab holds. All of it lives in Streamlit's session state, in memory, and ends with the tab."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from vopbrief.analysis.findings import Findings
from vopbrief.case.schema.context import DecisionContext, Judgments
from vopbrief.case.schema.voice import Voice
from vopbrief.charts.figure import Figure
from vopbrief.dashboard.state.library import Offered
from vopbrief.evidence.case_folder import OWN
from vopbrief.evidence.sources import Evidence
from vopbrief.model.runnable import Content, context_of
from vopbrief.presets import Preset


@dataclass(frozen=True, eq=False)
class Loaded:
    evidence: Evidence
    content: Content
    # It was made from a host's case whose files may not be downloaded.
    is_withheld: bool = False

    @property
    def context(self) -> DecisionContext:
        return context_of(self.content)


@dataclass
class Visit:
    came_by_link: bool = False
    own: Loaded | None = None
    # The server's cases, as they stood when this run of the page began.
    offered: dict[str, Offered] = field(default_factory=dict)
    # The case that the last run showed.
    reading: tuple[str, Loaded | Offered | None] = ("", None)
    positions: dict[str, Judgments] = field(default_factory=dict)
    findings: Findings | None = None
    # Parameter → the value that the reader is trying.
    changes: dict[str, float] = field(default_factory=dict)
    # Case → the words that were typed for its paper; and how many times evidence has been loaded, which clears them.
    voices: dict[str, Voice] = field(default_factory=dict)
    loads: int = 0
    # The preset last applied, and the controls that it set.
    preset: tuple[Preset, dict[str, Any]] | None = None
    # The study that the sidebar last showed, and its starting values.
    context: DecisionContext | None = None
    starting: dict[str, Any] = field(default_factory=dict)
    # A widget's value cannot be set once it is drawn, so changes wait here for the next run.
    waiting: dict[str, Any] = field(default_factory=dict)
    # The parts of the opening link that no control has taken yet.
    link: dict[str, list[str]] = field(default_factory=dict)
    notices: list[str] = field(default_factory=list)
    # Whether the next case opens at its own judgments, whatever the reader had moved.
    afresh: bool = False
    end_of_slider: float = 0.0
    map_clicks: int = 0
    # The figures drawn so far in this run of the page.
    figures: list[Figure] = field(default_factory=list)
    # Why the last download failed. It waits here in case the reader has moved on.
    download_failure: str = ""

    @property
    def titles(self) -> dict[str, str]:
        """Streamlit knows an option by its label, so two cases must never share one."""
        titles = {name: each.context.title for name, each in self.offered.items()}
        titles |= {OWN: f"Yours: {self.own.context.title}"} if self.own else {}
        counts = Counter(titles.values())
        return {name: title if counts[title] == 1 else f"{title} ({name})" for name, title in titles.items()}

    def case(self, name: str) -> Loaded | Offered:
        return self.own if name == OWN and self.own else self.offered[name]


def visit() -> Visit:
    """This tab's state, which starts from its link."""
    if "visit" not in st.session_state:
        link = {key: st.query_params.get_all(key) for key in st.query_params}
        st.session_state["visit"] = Visit(came_by_link=bool(link), link=link)
    return st.session_state["visit"]
