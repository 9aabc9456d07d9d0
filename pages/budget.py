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

with view.explaining():
    require_rivals(say.outcomes)
    if say.outcomes.yearly is None:
        show.lead(*texts(budget(say, named=True)))
    assumption_forms.offer(view, "eligible")
    if say.outcomes.yearly is None:
        say.findings.budget_impact()
    strategy = view.strategy()
    impact = say.findings.budget_impact(*budget_form.population(view))[strategy]
    show.small("These two numbers change this page only. The brief uses the case's own.")
    show.lead(*budget_lines(say, strategy, impact))
    view.figure(money.budget, strategy, impact)
    show.table(tables.budget(say, impact))

show.section("What the illness costs as things are")
view.figure(money.cost_of_illness)
show.terms("Budget impact", "Discounting")
