"""The value judgments as sliders and questions, each with the points at which the choice switches."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from vopbrief.analysis.equity.welfare import epsilon_for, priority_weight
from vopbrief.analysis.findings import if_available
from vopbrief.analysis.thresholds.along_judgments import (
    EPSILON_SEARCHED,
    along_epsilon,
    along_wtp,
    highest_wtp,
)
from vopbrief.analysis.thresholds.reruns import already_run
from vopbrief.analysis.thresholds.search import Stretch
from vopbrief.case.schema.context import HIGHEST_EPSILON, HIGHEST_WTP, DecisionContext
from vopbrief.charts.figure import strategy_colour
from vopbrief.charts.pieces.theme import tint
from vopbrief.dashboard import navigation, show
from vopbrief.dashboard.state.visit import visit
from vopbrief.words.paper.recommendation import headline, provisional_headline
from vopbrief.words.style.numbers import round_step
from vopbrief.words.style.wording import Units, Wording
from vopbrief.words.topics import controls as words
from vopbrief.words.topics.equity import meaning_of_epsilon

_PRIORITY = "Priority for the worst-off"
Convert = Callable[[Any], Any]


def draw(say: Wording, place: str = "") -> None:
    """They can be drawn in a second `place`, which mirrors the first."""
    _worth(say, place)
    _perspectives(say, place)
    _priority(say, place)


def draw_on_a_phone(say: Wording) -> None:
    """The controls fill the screen, so the advice is pinned to its foot."""
    draw(say, "phone_")
    show.html(
        show.markup("text", "pinned", [headline(say) if already_run(say.outcomes) else provisional_headline(say)])
    )


def draw_without_findings(context: DecisionContext) -> None:
    """When the case cannot run, a judgment may still be what needs to be put right."""
    st.number_input(show.plain(Units(context).wtp_label), 0.0, HIGHEST_WTP, key="wtp", persist_state="session")


def _bound(key: str, own: str, to_shown: Convert | None = None, to_kept: Convert | None = None) -> dict[str, Any]:
    """The arguments for a widget, under its `own` key, that shows and sets the judgment `key`."""
    if own == key:
        return {"key": key, "persist_state": "session"}
    state = st.session_state
    shown = to_shown(state[key]) if to_shown else state[key]
    # Setting it on every run would snatch a slider from a hand that is still moving it.
    if state.get(own) != shown:
        state[own] = shown

    def keep() -> None:
        state[key] = to_kept(state[own]) if to_kept else state[own]

    return {"key": own, "on_change": keep}


def _worth(say: Wording, place: str) -> None:
    end, reason = _end_of_slider(say), words.why_wtp_is_idle(say)
    step = round_step(end / 200)
    digits = "%g" if step < 1 else "%.0f"
    with st.container(key=f"{place}typed_wtp", horizontal=True, vertical_alignment="center", wrap=False):
        show.control_heading(f"What is a {say.unit} worth?")
        st.number_input(
            show.plain(say.wtp_label),
            0.0,
            HIGHEST_WTP,
            step=step,
            format=digits,
            label_visibility="collapsed",
            width=104,
            disabled=bool(reason),
            **_bound("wtp", f"{place}wtp"),
        )
    st.slider(
        show.plain(f"The most to pay for a {say.unit}"),
        0.0,
        end,
        step=step,
        format=say.symbol + digits.replace("%.", "%,."),
        label_visibility="collapsed",
        disabled=bool(reason),
        **_bound("wtp", f"{place}wtp_slider"),
    )
    if reason:
        show.small(reason)
        return
    found = {view.perspective: along_wtp(say.outcomes, say.judgments, view.perspective) for view in say.views}
    _tracks(say, found, lambda wtp: min(wtp / end, 1.0), say.threshold)
    if explanation := words.about_the_switches(say, found[say.views[0].perspective]):
        show.small(explanation)


def _end_of_slider(say: Wording) -> float:
    """It grows when the reader passes its end, and shrinks only once they are back well within the usual range."""
    outcomes, wtp, state = say.outcomes, say.judgments.wtp, visit()
    usual, needed = (highest_wtp(outcomes, each) for each in (0.0, wtp))
    if wtp < usual:
        state.end_of_slider = usual
    elif not state.end_of_slider / 10 < wtp < state.end_of_slider:
        state.end_of_slider = min(needed, HIGHEST_WTP)
    return float(state.end_of_slider)


def _perspectives(say: Wording, place: str) -> None:
    names, reason = list(say.outcomes.counted), words.why_perspective_is_idle(say)
    for key, question in words.questions(say).items():
        st.radio(
            question,
            names,
            format_func=lambda name: show.plain(words.whose(name)),
            horizontal=True,
            disabled=bool(reason),
            **_bound(key, f"{place}{key}"),
        )
    navigation.small_with_links(reason or "The advice follows the first, and says if the second leads elsewhere.")


def _priority(say: Wording, place: str) -> None:
    if reason := words.why_priority_is_idle(say):
        st.select_slider(_PRIORITY, list(words.NAMED_WEIGHTS.values()), key=f"{place}idle_priority", disabled=True)
        navigation.small_with_links(reason)
        if say.judgments.epsilon != say.context.judgments.epsilon:
            show.small(f"So the inequality aversion (ε) of {say.judgments.epsilon:g} plays no part.")
        return
    weight_of, epsilon_of = partial(priority_weight, say.context), partial(epsilon_for, say.context)
    show.control_heading("How much do the worst-off count?")
    with st.container(key=f"{place}typed_priority", horizontal=True, vertical_alignment="bottom", wrap=False):
        st.number_input(
            "Weight (times)",
            1.0,
            weight_of(HIGHEST_EPSILON),
            step=0.1,
            format="%.4g",
            width=104,
            **_bound("epsilon", f"{place}weight", weight_of, epsilon_of),
        )
        st.number_input(
            "Or inequality aversion (ε)",
            0.0,
            HIGHEST_EPSILON,
            step=0.5,
            format="%.4g",
            **_bound("epsilon", f"{place}epsilon"),
        )
    named = [epsilon_of(weight) for weight in words.NAMED_WEIGHTS if weight <= weight_of(EPSILON_SEARCHED)]
    others = [] if len(named) > 2 else [EPSILON_SEARCHED / 2, EPSILON_SEARCHED]

    def name_of(epsilon: float) -> str:
        return words.weight_in_words(weight_of(epsilon))

    # A value that was typed, or the case's own, takes the place of any stop that would read the same.
    stops = {name_of(each): each for each in (*named, *others, say.context.judgments.epsilon, say.judgments.epsilon)}
    stops = dict(sorted(stops.items(), key=lambda stop: stop[1]))
    binding = _bound("epsilon", f"{place}priority", name_of, lambda name: stops.get(name, say.judgments.epsilon))
    st.select_slider(_PRIORITY, list(stops), label_visibility="collapsed", **binding)
    _priority_tracks(say, list(stops.values()))


def _priority_tracks(say: Wording, stops: list[float]) -> None:
    wtp, epsilon = say.judgments.wtp, say.judgments.epsilon
    found = {
        view.perspective: if_available(partial(along_epsilon, say.outcomes, view.perspective, wtp, epsilon)) or []
        for view in say.views
    }
    changing = {name: stretches for name, stretches in found.items() if len(stretches) > 1}
    if changing:
        places = np.linspace(0, 1, len(stops))
        _tracks(
            say, changing, lambda each: float(np.interp(each, stops, places)), lambda each: f"{say.weight(each)} times"
        )
    show.small(
        meaning_of_epsilon(say),
        "No weight changes the choice for all groups together." if all(found.values()) and not changing else "",
    )


def _tracks(
    say: Wording, by_view: dict[str, list[Stretch]], place_of: Callable[[float], float], name: Callable[[float], str]
) -> None:
    """Under a slider, a strip in the colours of the choice along it, for each way of counting costs."""

    def colour(strategy: str) -> str:
        return tint(strategy_colour(say, strategy), 0.65)

    tracks = [
        {
            "heading": say.view(perspective) if len(say.views) > 1 else "",
            "parts": [(colour(each.strategy), place_of(each.high) - place_of(each.low)) for each in stretches],
            "legend": [(colour(strategy), text) for strategy, text in words.switches(stretches, name)],
        }
        for perspective, stretches in by_view.items()
    ]
    show.html(show.markup("tracks", tracks, template="dashboard.html"))
