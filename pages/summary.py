from functools import partial

import streamlit as st

import engine_path  # noqa: F401
from vopbrief.analysis.reruns import already_run
from vopbrief.brief.first_page import first_page
from vopbrief.dashboard import assumption_forms, clickable_map, show
from vopbrief.dashboard.shell import open_page
from vopbrief.errors import WarningNotice
from vopbrief.words import caveats
from vopbrief.words.verdict import recommendation

view = open_page(None)
say = view.say

top = st.empty()
if not already_run(say.outcomes):
    # The bare advice needs no further run of the model, so it does not wait for the levers.
    with top.container():
        show.html(show.markup("headline", recommendation(say), template="first_page.html"))
        view.prepare_levers()

page = first_page(say, f"{say.study.title} {caveats.caution(say.study)}", presets=view.controls.presets)
with top:
    show.html(show.markup("opening", page.story, template="first_page.html"))
if page.story.answers:
    answers, picture = st.columns([9, 7], gap="large")
    with answers:
        show.html(*(show.markup("answer", answer) for answer in page.story.answers.values()))
    with picture:
        if page.picture:
            show.figure(page.picture)
        show.small(page.standing)
    view.fold("Try other judgments on a map", partial(clickable_map.draw, view))

if topics := assumption_forms.open_topics(view):
    view.fold("Add what the evidence leaves out", partial(assumption_forms.offer, view, *topics, folded=True))

notes = [*say.study.edits, *say.study.notes, *caveats.caveats(say)]
warned = any(isinstance(note, WarningNotice) for note in notes)
if notes:
    with st.expander("What to keep in mind", expanded=warned):
        show.bullets(notes)
show.terms("Healthy year", "Perspective", "Displaced care", "Priority for the worst-off", "Discounting")
