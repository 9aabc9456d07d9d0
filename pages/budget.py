import streamlit as st

from vopbrief.analysis.requirements import require_rivals
from vopbrief.charts.topics import budget
from vopbrief.dashboard import show
from vopbrief.dashboard.forms import assumption_forms, budget_form
from vopbrief.dashboard.shell import open_page
from vopbrief.words.offer import advised_offer
from vopbrief.words.paper.writing import in_full
from vopbrief.words.style.numbers import number
from vopbrief.words.tables import analyses
from vopbrief.words.topics.budget import budget_lines

view = open_page("What does it cost the budget?")
say = view.say


def cost_of_illness() -> None:
    view.figure(budget.cost_of_illness)


def year_by_year() -> None:
    answer = st.container()
    strategy = view.strategy()
    impact = say.findings.budget_impact(*budget_form.population(view))[strategy]
    show.small("These two numbers change this page only. The brief uses the case's own.")
    with answer:
        show.lead(*budget_lines(say, strategy, impact))
    view.figure(budget.budget, strategy, impact)
    with st.expander("Year by year"):
        show.table(analyses.budget(say, impact))


with view.explaining():
    require_rivals(say.outcomes)
    if say.outcomes.yearly and budget_form.has_a_population(view):
        year_by_year()
        assumption_forms.offer(view, "eligible")
    else:
        view.prepare_levers()
        whom = f"{number(advised_offer(say).account.people)} {say.people_noun}"
        show.lead(f"With {say.name(say.option)}, for {whom}:", *in_full(say).notes["budget"].sentences)
        assumption_forms.offer(view, "eligible")
        say.findings.budget_impact()  # It says what the evidence lacks.

view.fold("What the illness costs as things are", cost_of_illness)
show.terms("Budget impact", "Discounting")
