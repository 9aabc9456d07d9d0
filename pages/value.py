import engine_path  # noqa: F401
from vopbrief.charts import value
from vopbrief.dashboard import show
from vopbrief.dashboard.shell import open_page
from vopbrief.words import tables, verdict
from vopbrief.words.consequences import consequences
from vopbrief.words.counts import counts_table
from vopbrief.words.line import texts

view = open_page("Is it value for money?")
say = view.say

view.prepare_levers()
show.lead(verdict.headline(say), *texts(consequences(say, named=True)))
for appraisal in say.side_by_side:
    show.table(tables.options(say, appraisal.perspective))
if say.outcomes.counts:
    show.table(counts_table(say))
view.figure(value.frontier)

show.section("How sure is that?")
view.figure(value.planes)
view.figure(value.acceptability)
view.figure(value.expected_loss)
show.terms("Healthy year", "Net benefit", "Cost for each healthy year", "Frontier")
