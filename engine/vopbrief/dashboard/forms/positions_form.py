"""Pinning and removing positions."""

import streamlit as st

from vopbrief.analysis.equity.welfare import epsilon_for, priority_weight
from vopbrief.brief.options import MOST_POSITIONS
from vopbrief.case.schema.context import HIGHEST_EPSILON, HIGHEST_WTP, Judgments
from vopbrief.dashboard import show
from vopbrief.dashboard.state.view import View
from vopbrief.dashboard.state.visit import visit
from vopbrief.words.style.wording import Wording
from vopbrief.words.topics.controls import whose, why_priority_is_idle

_LONGEST_NAME = 60


def pin(view: View) -> None:
    """A form that names a set of judgments and keeps it."""
    say, positions, perspectives = view.say, visit().positions, list(view.say.outcomes.counted)
    with st.form("position"):
        columns = st.columns(4)
        name = columns[0].text_input("Name", placeholder="Health ministry", max_chars=_LONGEST_NAME)
        counts = columns[1].selectbox(
            f"Whose {say.at_issue} count", perspectives, perspectives.index(say.judgments.decision), format_func=whose
        )
        wtp = columns[2].number_input(
            show.plain(f"Its worth of a {say.unit} ({say.currency})"),
            0.0,
            HIGHEST_WTP,
            say.judgments.wtp,
            1_000.0,
            "%.0f",
        )
        with columns[3]:
            epsilon = _priority(say)
        if not st.form_submit_button("Pin this position", type="primary"):
            return
    name = " ".join("".join(each for each in name if each.isprintable()).split())
    if not name:
        show.problem("Give the position a name, such as Treasury.")
    elif name in positions:
        show.problem("A position with that name is already pinned. Choose another name, or remove it first.")
    elif len(positions) >= MOST_POSITIONS:
        show.problem(f"At most {MOST_POSITIONS} positions can be compared. Remove one first.")
    else:
        positions[name] = Judgments(wtp=wtp, epsilon=epsilon, reference=counts)


def _priority(say: Wording) -> float:
    text, epsilon = "Its weight on the worst-off (times)", say.judgments.epsilon
    if why_priority_is_idle(say):
        st.number_input(text, value=1.0, format="%g", disabled=True, help="This evidence cannot weight the worst-off.")
        return epsilon
    now, most = (priority_weight(say.context, each) for each in (epsilon, HIGHEST_EPSILON))
    weight = st.number_input(text, 1.0, most, now, 0.5, "%.4g")
    return epsilon if weight == now else epsilon_for(say.context, weight)


def removal_buttons() -> None:
    """One for each pinned position."""
    positions = visit().positions
    with st.container(horizontal=True):
        for index, name in enumerate(positions):
            st.button(show.plain(f"Remove {name}"), key=f"remove_{index}", on_click=_remove, args=(name,))


def _remove(name: str) -> None:
    visit().positions.pop(name, None)
