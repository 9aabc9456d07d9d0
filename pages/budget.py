import streamlit as st

import engine_path  # noqa: F401
from vopbrief.analysis.requirements import require_rivals
from vopbrief.charts import money
from vopbrief.dashboard import assumption_forms, budget_form, show
from vopbrief.dashboard.shell import open_page
from vopbrief.words import tables
from vopbrief.words.line import texts
from vopbrief.words.money import budget, budget_lines

view = open_page("What does it cost the budget?")
say = view.say


def cost_of_illness() -> None:
    view.figure(money.cost_of_illness)


with view.explaining():
    require_rivals(say.outcomes)
    if say.outcomes.yearly is None:
        show.lead(*texts(budget(say, named=True)))
    assumption_forms.offer(view, "eligible")
    if say.outcomes.yearly is None:
        say.findings.budget_impact()
    answer = st.container()
    strategy = view.strategy()
    impact = say.findings.budget_impact(*budget_form.population(view))[strategy]
    show.small("These two numbers change this page only. The brief uses the case's own.")
    with answer:
        show.lead(*budget_lines(say, strategy, impact))
    view.figure(money.budget, strategy, impact)
    with st.expander("Year by year"):
        show.table(tables.budget(say, impact))

view.fold("What the illness costs as things are", cost_of_illness)
show.terms("Budget impact", "Discounting")
