"""A slider for the option's price, so that a reader can try an offer."""

from typing import Any

import streamlit as st

from vopbrief.charts.pieces.theme import GAIN, LOSS, tint
from vopbrief.dashboard import show
from vopbrief.dashboard.state.visit import visit
from vopbrief.model.runnable import base_values
from vopbrief.words.style.inputs import input_value
from vopbrief.words.style.numbers import round_step
from vopbrief.words.style.wording import Wording

# The slider reaches a little past the price and its limit, but not so far that the price is lost at one end.
_ROOM, _FURTHEST = 1.25, 4


def draw(say: Wording) -> None:
    """The slider, if the option has a price of its own."""
    model = say.outcomes.model
    if model is None:
        return
    # With several options, moving one's price may bring another under discussion. The slider must not vanish then.
    moved = [name for name in visit().changes if model.given.parameters[name].role == "price"]
    if (name := next(iter(moved), say.advice.price_name)) is None:
        return
    own, now = base_values(model.given)[name], base_values(model.case)[name]
    limit = say.advice.highest_price if name == say.advice.price_name else None
    if min(own, now) < 0 or not (reach := min(max(own, limit or 0.0), _FURTHEST * own) or limit):
        return
    step = round_step(reach / 150)
    end = max(step * round(_ROOM * reach / step), now)
    digits = "%,.0f" if step >= 1 and now.is_integer() else "%,.2f"

    def bound(key: str) -> dict[str, Any]:
        def keep() -> None:
            visit().changes.pop(name, None)
            if st.session_state[key] != own:
                visit().changes[name] = float(st.session_state[key])

        if st.session_state.get(key) != now:
            st.session_state[key] = now
        return {"key": key, "on_change": keep, "step": step, "label_visibility": "collapsed"}

    with st.container(key="typed_price", horizontal=True, vertical_alignment="center", wrap=False):
        show.control_heading(f"Try an offer: {say.parameter(name)}")
        st.number_input("Price to try", 0.0, 1e15, format=digits.replace(",", ""), width=130, **bound("price_typed"))
    st.slider("Price", 0.0, end, format=say.symbol + digits, **bound("price_slider"))
    if limit is not None:
        share = min(limit / end, 1.0)
        marked = f"Highest price worth paying: {input_value(say, name, say.shown_price(limit))}"
        parts = [(tint(GAIN, 0.65), share), (tint(LOSS, 0.65), 1 - share)]
        track = {"heading": "", "parts": parts, "legend": [(parts[0][0], marked)]}
        show.html(show.markup("tracks", [track], template="dashboard.html"))
    elif name == say.advice.price_name and not say.funded:
        show.small("No price is low enough.")
