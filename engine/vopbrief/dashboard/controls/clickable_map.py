"""The decision map, on which a click moves the judgments."""

from dataclasses import replace
from functools import partial

import streamlit as st

from vopbrief.charts.pieces.marks import SPOT
from vopbrief.charts.topics.decision_map import decision_map, with_spots
from vopbrief.dashboard import show
from vopbrief.dashboard.state.view import View
from vopbrief.dashboard.state.visit import visit
from vopbrief.words.style.wording import quoted


def draw(view: View) -> None:
    """The map, with the reader's place on it."""
    with view.explaining():
        figure = decision_map(view.say, 230)
        both = "both judgments" if view.say.findings.decision_map.bands else "it"
        note = f"{figure.note} Click the map to move {both} there."
        if len(figure.panels) > 1:
            note += f" The advice follows {quoted(view.say.view(view.say.judgments.reference))}."
        panels = [replace(panel, canvas=with_spots(view.say, panel.canvas)) for panel in figure.panels]

        def selectable(index: int) -> dict[str, object]:
            # The key changes with each click, so that the same spot can be chosen twice.
            key = f"map_{visit().map_clicks}_{index}"
            return {"key": key, "on_select": partial(_move, key), "selection_mode": SPOT}

        show.figure(replace(figure, note=note, panels=panels), selectable)


def _move(key: str) -> None:
    for spot in st.session_state[key]["selection"].get(SPOT) or ():
        visit().waiting |= {name: float(spot[name]) for name in ("wtp", "epsilon") if name in spot}
        visit().map_clicks += 1
