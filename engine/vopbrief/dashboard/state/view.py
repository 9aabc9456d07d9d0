"""What a page works with: the findings in view, and controls of its own that the link carries."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from vopbrief.analysis.thresholds.reruns import reruns
from vopbrief.case.checks.validation import validate
from vopbrief.charts.figure import Figure
from vopbrief.dashboard import navigation, show
from vopbrief.dashboard.controls.sidebar import Controls
from vopbrief.dashboard.state import cache, link
from vopbrief.dashboard.state.visit import visit
from vopbrief.errors import InputError, Unavailable
from vopbrief.evidence.sources import Evidence
from vopbrief.model.outcomes import Outcomes
from vopbrief.model.runnable import Content
from vopbrief.model.settings import Settings
from vopbrief.words.style.wording import Wording
from vopbrief.words.topics.methods import TESTING_LEVERS


@dataclass
class View:
    controls: Controls
    say: Wording
    linked: dict[str, Any] = field(default_factory=dict)
    _explained: set[str] = field(default_factory=set)

    @contextmanager
    def explaining(self) -> Iterator[None]:
        """In place of what the evidence cannot support, say once what to add."""
        try:
            yield
        except (Unavailable, InputError) as reason:
            if str(reason) not in self._explained:
                self._explained.add(str(reason))
                show.notice(str(reason))

    @property
    def evidence(self) -> Evidence:
        return evidence_of(self.controls.case)

    @property
    def is_withheld(self) -> bool:
        return visit().case(self.controls.case).is_withheld

    @property
    def moved_settings(self) -> dict[str, Any]:
        """Those that would mean the same for another case."""
        shared = Settings.model_fields.keys() - {"uncertainty"}
        return {
            key: each for key, each in self.controls.values.items() if key in shared and each != visit().starting[key]
        }

    def outcomes_of(self, other: Content) -> Outcomes:
        if isinstance(other, Outcomes):
            return other
        settings = validate(Settings, {"draws": cache.usual_settings().draws} | self.moved_settings)
        with show.progress_bar() as progress:
            return cache.simulated(other, settings, progress)

    def prepare_levers(self) -> None:
        """The first time for a simulation, this runs the model again; a long wait shows its progress."""
        with show.progress_bar(TESTING_LEVERS) as progress:
            reruns(self.say.outcomes, progress=progress)

    def figure(self, make: Callable[..., Figure], *arguments: object) -> None:
        with self.explaining():
            show.figure(make(self.say, *arguments))

    def fold(self, title: str, draw: Callable[[], None], *link_keys: str) -> None:
        """`draw` runs only while the fold is open, so nobody waits for what they do not see. A link's key opens it."""
        key = f"fold_{title}"
        if any(each in visit().link for each in link_keys):
            st.session_state[key] = True
        folder = st.expander(title, key=key, on_change="rerun")
        if folder.open:
            with folder, self.explaining():
                draw()

    def choose(
        self, text: str, key: str, options: Sequence[str], default: str, name_of: Callable[[str], str] = str
    ) -> str:
        """A choice that follows `default` until the reader makes one."""
        chosen = link.take(key, link.one_of(options)) or st.session_state.get(f"chosen_{key}")
        st.session_state[f"chosen_{key}"] = chosen if chosen in options else None
        st.session_state[f"choice_{key}"] = chosen if chosen in options else default

        def remember() -> None:
            st.session_state[f"chosen_{key}"] = st.session_state[f"choice_{key}"]

        value = st.selectbox(text, options, format_func=name_of, key=f"choice_{key}", on_change=remember)
        if chosen in options:
            self.linked[key] = value
        return value

    def strategy(self) -> str:
        """The strategy to set against the comparator. With only one, there is nothing to ask."""
        rivals, focus = self.say.outcomes.strategies[1:], self.say.option
        return self.choose("Option to show", "strategy", rivals, focus) if len(rivals) > 1 else focus


def evidence_of(case: str) -> Evidence:
    """With any words that were typed for its paper."""
    evidence = visit().case(case).evidence
    return evidence.voiced(visit().voices[case]) if case in visit().voices else evidence


def pending_notices() -> None:
    if notices := visit().notices:
        with st.container():
            show.notice(*notices)
            navigation.links_in(*notices)
        notices.clear()
