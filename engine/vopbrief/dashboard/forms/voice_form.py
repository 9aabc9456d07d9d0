"""The author's own words for the paper, typed beside its preview."""

from typing import Any

import streamlit as st

from vopbrief.case.checks.validation import validate
from vopbrief.case.schema import voice
from vopbrief.case.schema.context import HEALTH_SYSTEM
from vopbrief.case.schema.voice import Voice
from vopbrief.dashboard import show
from vopbrief.dashboard.evidence.case_form import offer_the_file
from vopbrief.dashboard.state.view import View
from vopbrief.dashboard.state.visit import visit
from vopbrief.errors import InputError
from vopbrief.words.paper.writing import improvements, left_out_of_the_paper
from vopbrief.words.style.wording import label

_CERTAINTIES = {None: "Not rated", "high": "High", "moderate": "Moderate", "low": "Low", "very_low": "Very low"}


class _Fields:
    """Each widget starts from what the evidence says, and puts a change into the visit before the page is redrawn."""

    def __init__(self, view: View) -> None:
        self._case, self._given = view.controls.case, view.say.context.brief

    def bound(self, *path: str, lines: bool = False) -> dict[str, Any]:
        key = f"voice_{self._case}_{visit().loads}_{'>'.join(path)}"

        def keep() -> None:
            typed = st.session_state[key]
            content = part = visit().voices.get(self._case, self._given).model_dump()
            for step in path[:-1]:
                part = part[step]
            part[path[-1]] = [line for line in typed.splitlines() if line.strip()] if lines else typed
            for section in ("names", "bearers"):
                content[section] = {name: text for name, text in content[section].items() if text.strip()}
            try:
                visit().voices[self._case] = validate(Voice, content)
            except InputError as error:
                visit().notices.append(f"That change is not in the paper yet. {error}")

        return {"key": key, "on_change": keep}

    def text(self, question: str, value: str, most: int, *path: str, example: str = "") -> None:
        widget = st.text_area if most > voice.LONGEST_PHRASE else st.text_input
        widget(show.plain(question), value, max_chars=most, placeholder=example, **self.bound(*path))


def draw(view: View) -> None:
    """A field for each key of `brief`."""
    say, given, fields = view.say, view.say.context.brief, _Fields(view)
    show.control_heading("Your own words")
    show.small("All are optional, and none changes a figure. The preview follows when you leave a box.")
    first, second = st.columns(2)
    with first:
        fields.text("To", given.to, voice.LONGEST_PHRASE, "to", example="Minister of Health")
    with second:
        fields.text("Decide by", given.decide_by, voice.LONGEST_NOUN, "decide_by", example="1 March 2027")
    fields.text("Why is this being decided?", given.problem, voice.LONGEST_PASSAGE, "problem")
    fields.text("What is the evidence?", given.evidence.basis, voice.LONGEST_SENTENCE, "evidence", "basis")
    choices = list(_CERTAINTIES)
    st.selectbox(
        "How certain is it, in your judgment?",
        choices,
        choices.index(given.evidence.certainty),
        format_func=_CERTAINTIES.__getitem__,
        **fields.bound("evidence", "certainty"),
    )
    st.text_area(
        f"Risks: up to {voice.MOST_RISKS}, one on a line", "\n".join(given.risks), **fields.bound("risks", lines=True)
    )
    fields.text("What happens next?", given.next_step, voice.LONGEST_PASSAGE, "next_step")
    if left_out := left_out_of_the_paper(say):
        show.notice(*left_out, "It returns at the case's own judgments and price.")
    with st.expander("What to call things"):
        _names(view, fields)
    if missing := improvements(say.context, say.outcomes.counts):
        show.small("The paper would be better with:")
        show.bullets(list(missing.values()))
    if not view.is_withheld:
        offer_the_file(view.evidence, say.context.title)


def _names(view: View, fields: _Fields) -> None:
    say, given = view.say, view.say.context.brief
    fields.text("The people reached", given.people, voice.LONGEST_NOUN, "people", example="children")
    fields.text("One of them", given.person, voice.LONGEST_NOUN, "person", example="child")
    for name in say.outcomes.strategies:
        fields.text(f"{name}, inside a sentence", given.names.get(name, ""), voice.LONGEST_PHRASE, "names", name)
    for name in (name for name in say.outcomes.category_means if name != HEALTH_SYSTEM):
        fields.text(f"Who bears this: {label(name)}", given.bearers.get(name, ""), voice.LONGEST_NOUN, "bearers", name)
    fields.text(
        f"Whose limit is {say.money(say.context.judgments.wtp, 12)}?",
        given.limit_source,
        voice.LONGEST_PHRASE,
        "limit_source",
        example="the ministry's working limit",
    )
    if len(counts := list(say.outcomes.counts)) > 1:
        leading = counts.index(given.lead_with or counts[0])
        st.selectbox("The count that matters most", counts, leading, **fields.bound("lead_with"))
