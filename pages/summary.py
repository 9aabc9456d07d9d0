import streamlit as st

import engine_path  # noqa: F401
from vopbrief.charts.decision_map import decision_map
from vopbrief.dashboard import show
from vopbrief.dashboard.shell import open_page
from vopbrief.words import caveats
from vopbrief.words.story import tell

view = open_page(None)
say = view.say
story = tell(say)

show.html(show.markup("verdict", story), show.markup("key_figures", story.key_figures))
if story.answers:
    answers, picture = st.columns([9, 8], gap="large")
    with answers:
        show.html(*(show.markup("answer", answer) for answer in story.answers.values()))
    with picture:
        view.figure(decision_map, 130, columns=1)

show.section("What to keep in mind")
show.bullets(
    [
        line
        for line in (say.study.summary, *say.study.edits, *say.study.notes, *caveats.caveats(say), caveats.basis(say))
        if line
    ]
)
show.terms(
    "Healthy year",
    "Perspective",
    "Simulation",
    "Loss from deciding today",
    "Value of Perspective",
    "Displaced care",
    "Priority for the worst-off",
)
