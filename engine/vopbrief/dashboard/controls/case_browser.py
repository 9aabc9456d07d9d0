"""The cases as cards, each with its answer at a glance."""

from contextlib import AbstractContextManager, suppress

import streamlit as st

from vopbrief.case.schema.case import Case
from vopbrief.dashboard import show
from vopbrief.dashboard.navigation import go_to
from vopbrief.dashboard.state.library import FIRST_DEMONSTRATION, Offered
from vopbrief.dashboard.state.visit import visit
from vopbrief.errors import InputError
from vopbrief.model.outcomes import Outcomes

_HOSTED = "hosted"
_SHELVES = {
    _HOSTED: ("Our cases", ""),
    "synthetic": (
        "Demonstrations",
        "Their numbers are invented, and no basis for policy. The New Zealand ones use no Māori data, had no Māori "
        "governance review, and cannot show effects on Māori.",
    ),
    "published": (
        "Published models",
        "These reproduce published models, some old or made for teaching. They are no advice on any treatment.",
    ),
}
_ACROSS = 3
_EVIDENCE = {"synthetic": "Invented numbers", "published": "Published model", "own": "Author's own evidence"}


def draw() -> None:
    """Every card is on the page before any answer that a new server has yet to work out."""
    cases, slots = visit().offered, dict[str, AbstractContextManager[object]]()
    if not cases:
        show.notice("This server has no case to show just now.")
    for shelf, (heading, caution) in _SHELVES.items():
        names = [
            name for name, each in cases.items() if shelf == (_HOSTED if each.is_hosted else each.context.evidence)
        ]
        names.sort(key=lambda name: name != FIRST_DEMONSTRATION)
        if names:
            show.section(heading)
            show.small(caution, "Each answer is at the case's own judgments.")
        for first in range(0, len(names), _ACROSS):
            for column, name in zip(st.columns(_ACROSS), names[first : first + _ACROSS], strict=False):
                with column.container(border=True, height="stretch", key=f"card_{name}"):
                    slot = st.empty()
                    slots |= {} if cases[name].glance else {name: slot}
                    _card(slot, cases[name])
                    text = show.plain(f"Explore: {visit().titles[name]}")
                    if st.button(text, key=f"open_{name}", width="stretch"):
                        visit().waiting["case"], visit().afresh = name, True
                        go_to("summary")
    for name in slots:
        with suppress(InputError):  # Its own page says why.
            cases[name].answer()
        _card(slots[name], cases[name])


def _card(slot: AbstractContextManager[object], case: Offered) -> None:
    with slot:
        show.html(show.markup("card", case.context, _kind_of_evidence(case), case.glance, template="dashboard.html"))


def _kind_of_evidence(offered: Offered) -> str:
    case = offered.content
    if isinstance(case, Case):
        kind = "People followed over time" if case.states else "Totals for one person"
        kind = "Survival curves" if case.partition else "Decision tree" if case.tree else kind
    else:
        kind = "A model's saved results" if isinstance(case, Outcomes) else "Excel model"
    return f"{_EVIDENCE[offered.context.evidence]} · {kind}"
