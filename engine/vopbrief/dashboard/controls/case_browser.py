"""The bundled cases as cards, each with its question, its kind of evidence and its answer."""

from contextlib import AbstractContextManager

import streamlit as st

from vopbrief import limits
from vopbrief.analysis.findings import analyse
from vopbrief.case.schema.case import Case
from vopbrief.dashboard import show
from vopbrief.dashboard.navigation import go_to
from vopbrief.dashboard.state.cache import bundled_cases, simulated
from vopbrief.dashboard.state.view import host_templates
from vopbrief.dashboard.state.visit import FIRST_CASE, visit
from vopbrief.model.settings import DEFAULT_DRAWS, Settings
from vopbrief.words.paper.recommendation import headline
from vopbrief.words.style.numbers import in_words
from vopbrief.words.style.wording import Wording, quoted

_SHELVES = {
    "synthetic": (
        "Demonstrations",
        "Their numbers are invented, and no basis for policy. The New Zealand ones use no Māori data, had no Māori "
        "governance review, and cannot show effects on Māori.",
    ),
    "published": ("Published models", "These reproduce published models, some of them old or made for teaching."),
}
_ACROSS = 3
_answers: dict[str, str] = {}
_EVIDENCE = {"synthetic": "Invented numbers", "published": "Published model", "own": "Your evidence"}


def draw() -> None:
    """Every card is on the page before any answer is worked out, which only a server's first visitor waits for."""
    cases, slots = bundled_cases(), dict[str, AbstractContextManager[object]]()
    for evidence, (heading, caution) in _SHELVES.items():
        names = sorted(
            (name for name in cases if cases[name].evidence == evidence), key=lambda name: name != FIRST_CASE
        )
        show.section(heading)
        show.small(caution, "Each answer is at the case's own judgments.")
        for first in range(0, len(names), _ACROSS):
            for column, name in zip(st.columns(_ACROSS), names[first : first + _ACROSS], strict=False):
                with column.container(border=True, height="stretch", key=f"card_{name}"):
                    slots[name] = st.empty()
                    _card(slots[name], cases[name], _answers.get(name, "Working it out…"))
                    if st.button(show.plain(f"Explore: {cases[name].title}"), key=f"open_{name}", width="stretch"):
                        visit().waiting["case"], visit().afresh = name, True
                        go_to("summary")
    for name in (name for name in slots if name not in _answers):
        _answers[name] = _answer(cases[name])
        _card(slots[name], cases[name], _answers[name])


def _answer(case: Case) -> str:
    """At the case's own judgments, and from the simulation that its summary will use."""
    outcomes = simulated(case, Settings(draws=min(DEFAULT_DRAWS, int(limits.ceiling("draws")))))
    return headline(Wording(analyse(outcomes), host_templates()))


def _card(slot: AbstractContextManager[object], case: Case, answer: str) -> None:
    with slot:
        show.html(show.markup("card", case, kind_of_evidence(case), question(case), answer, template="dashboard.html"))


def question(case: Case) -> str:
    comparator, *rivals = case.strategies
    if len(rivals) == 1:
        return f"Is {quoted(rivals[0])} better value than {quoted(comparator)}?"
    return f"Which of {in_words(len(case.strategies))} options is the best value?"


def kind_of_evidence(case: Case) -> str:
    structure = "Survival curves" if case.partition else "Decision tree" if case.tree else "People followed over time"
    return f"{_EVIDENCE[case.evidence]} · {structure}"
