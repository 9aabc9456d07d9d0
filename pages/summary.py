from functools import partial

import streamlit as st

from vopbrief.analysis.thresholds.reruns import already_run
from vopbrief.brief.first_page import first_page
from vopbrief.dashboard import show
from vopbrief.dashboard.controls import clickable_map, price_control
from vopbrief.dashboard.forms import assumption_forms
from vopbrief.dashboard.shell import open_page
from vopbrief.errors import WarningNotice
from vopbrief.words.paper.recommendation import provisional_headline
from vopbrief.words.paper.writing import left_out_of_the_paper
from vopbrief.words.topics import caveats

view = open_page(None)
say = view.say

top = st.empty()
if not already_run(say.outcomes):
    # Which option is ahead needs no further run of the model, so it does not wait for the levers.
    with top.container():
        show.lead(provisional_headline(say))
        view.prepare_levers()

page = first_page(say, caveats.caution(say.context), view.controls.presets)
with top:
    show.html(show.markup("opening", page.paper, template="paper.html"))
if len(say.outcomes.strategies) > 1:
    answers, picture = st.columns([9, 7], gap="large")
    with answers:
        show.html(show.markup("notes", page.paper, template="paper.html"))
    with picture:
        price_control.draw(say)
        if page.picture:
            show.figure(page.picture)
        if page.table:
            show.table(page.table)
        show.small(page.paper.judgments)
    view.fold("Try other judgments on a map", partial(clickable_map.draw, view))

if topics := assumption_forms.open_topics(view):
    view.fold("Add what the evidence leaves out", partial(assumption_forms.offer, view, *topics, folded=True))

notes = [*say.context.edits, *say.context.notes, *left_out_of_the_paper(say), *caveats.caveats(say)]
warned = any(isinstance(note, WarningNotice) for note in notes)
if notes:
    with st.expander("What to keep in mind", expanded=warned):
        show.bullets(notes)
show.terms("Healthy year", "Perspective", "Displaced care", "Priority for the worst-off", "Discounting")
