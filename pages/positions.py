import streamlit as st

from vopbrief.analysis.requirements import require_rivals
from vopbrief.dashboard import show
from vopbrief.dashboard.forms import positions_form
from vopbrief.dashboard.shell import open_page
from vopbrief.dashboard.state.visit import visit
from vopbrief.words.topics.positions import example_positions, partings, positions_table

view = open_page("Where do the parties agree, and where do they part?")
say = view.say

with view.explaining():
    require_rivals(say.outcomes)
    answer = st.container()
    show.section("Add a position")
    show.small("Pin each party's value judgments under its name, such as Treasury, to see what each would choose.")
    positions_form.pin(view)
    pinned = visit().positions
    with answer:
        comparison = say.findings.compare_positions(pinned or example_positions(say))
        if len(pinned) != 1:
            show.lead(*partings(say, comparison))
        show.table(positions_table(say, comparison))
        if not pinned:
            show.small("These two are only examples. Pin your own to replace them.")
        else:
            show.small("This comparison goes into the brief." if len(pinned) > 1 else "Pin another to compare them.")
            positions_form.removal_buttons()
show.terms("Perspective", "Priority for the worst-off")
