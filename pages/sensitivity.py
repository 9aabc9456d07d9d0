import streamlit as st

import engine_path  # noqa: F401
from vopbrief.analysis.findings import if_available
from vopbrief.analysis.requirements import require_rivals
from vopbrief.charts import sensitivity
from vopbrief.charts.decision_map import decision_map
from vopbrief.dashboard import show
from vopbrief.dashboard.shell import open_page
from vopbrief.words import levers, switching, tables
from vopbrief.words.research import BREAK_EVEN_WITHOUT_VALUE
from vopbrief.words.scenarios import scenarios_table
from vopbrief.words.verdict import headline

view = open_page("What would change the answer?")
say = view.say

with view.explaining():
    require_rivals(say.outcomes)
    view.prepare_levers()
    show.lead(headline(say))
    if table := levers.levers_table(say, most=25):
        show.table(table)
    if scenarios := if_available(lambda: scenarios_table(say)):
        show.table(scenarios)

    show.section("A different judgment")
    show.bullets(switching.along_judgments(say))
    view.figure(decision_map, 230)

    show.section("A different input")
    inputs = sensitivity.inputs_by_influence(say)
    view.figure(sensitivity.tornado)
    if inputs:
        show.section("Break-even values")
        chosen = view.choose("Input, such as a price", "parameter", inputs, inputs[0], say.parameter)
        for appraisal in say.views[::-1]:
            found = say.findings.break_even(perspective=appraisal.perspective)[chosen]
            show.lead(switching.break_even(say, appraisal.perspective, found))
        for appraisal in say.views[::-1]:
            show.table(tables.break_evens(say, appraisal.perspective))
        show.small(BREAK_EVEN_WITHOUT_VALUE)
    if len(inputs) > 1:
        show.section("Two inputs at once")
        first, second = st.columns(2)
        with first:
            across = view.choose("Across", "across", inputs, inputs[0], say.parameter)
        with second:
            others = [name for name in inputs if name != across]
            up = view.choose("Up", "up", others, others[0], say.parameter)
        view.figure(sensitivity.two_way, across, up)
show.terms("Net benefit", "Break-even value")
