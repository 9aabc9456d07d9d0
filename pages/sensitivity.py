from functools import partial

import streamlit as st

from vopbrief.analysis.findings import if_available
from vopbrief.analysis.requirements import require_rivals
from vopbrief.charts.topics import sensitivity
from vopbrief.dashboard import show
from vopbrief.dashboard.controls import clickable_map
from vopbrief.dashboard.shell import open_page
from vopbrief.words.paper.recommendation import headline
from vopbrief.words.tables import analyses, levers
from vopbrief.words.tables.scenarios import scenarios_table
from vopbrief.words.topics import break_evens
from vopbrief.words.topics.research import BREAK_EVEN_WITHOUT_VALUE

view = open_page("What would change the answer?")
say = view.say


def break_even_values() -> None:
    inputs = sensitivity.inputs_by_influence(say)
    chosen = view.choose("Input, such as a price", "parameter", inputs, inputs[0], say.parameter)
    for appraisal in say.views[::-1]:
        found = say.findings.break_even(perspective=appraisal.perspective)[chosen]
        show.body(break_evens.break_even(say, appraisal.perspective, found))
    for appraisal in say.views[::-1]:
        show.table(analyses.break_evens(say, appraisal.perspective))
    show.small(BREAK_EVEN_WITHOUT_VALUE)


def two_inputs() -> None:
    inputs, (first, second) = sensitivity.inputs_by_influence(say), st.columns(2)
    with first:
        across = view.choose("Across", "across", inputs, inputs[0], say.parameter)
    with second:
        others = [name for name in inputs if name != across]
        up = view.choose("Up", "up", others, others[0], say.parameter)
    view.figure(sensitivity.two_way, across, up)


with view.explaining():
    require_rivals(say.outcomes)
    view.prepare_levers()
    show.lead(headline(say))
    if table := levers.levers_table(say, most=25):
        show.table(table)
    if table := levers.prices_table(say):
        show.table(table)
    clickable_map.draw(view)
    view.figure(sensitivity.tornado)

    view.fold("Where each judgment switches the choice", lambda: show.bullets(break_evens.along_judgments(say)))
    if scenarios := if_available(lambda: scenarios_table(say)):
        view.fold("Other assumptions that were tried", partial(show.table, scenarios))
    movable = len(if_available(partial(sensitivity.inputs_by_influence, say)) or ())
    if movable:
        view.fold("The break-even value of any input", break_even_values, "parameter")
    if movable > 1:
        view.fold("Two inputs at once", two_inputs, "across", "up")
show.terms("Net benefit", "Break-even value")
