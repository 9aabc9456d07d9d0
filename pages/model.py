import engine_path  # noqa: F401
from vopbrief.charts import workings
from vopbrief.charts.catalogue import available_figures
from vopbrief.dashboard import show
from vopbrief.dashboard.precision_form import ask_for_precision
from vopbrief.dashboard.shell import open_page
from vopbrief.words import caveats, tables
from vopbrief.words.judgments import basis
from vopbrief.words.methods import methods

view = open_page("How were the numbers made?")
say = view.say

show.lead(methods(say)[0], basis(say))
for figure in (structure := available_figures(say, ("model_tree", "model_states", "model_survival"))).values():
    show.figure(figure)
if structure.keys() != {"model_tree"}:
    view.figure(workings.cohort_trace)

show.section("Were enough simulations run?")
with view.explaining():
    show.figure(workings.convergence(say))
    show.table(tables.simulation_errors(say))
    ask_for_precision(view)

show.section("Inputs and methods")
with view.explaining():
    show.table(tables.inputs(say))
show.bullets([*methods(say)[1:], *(f"Source: {source}" for source in caveats.sources(say.outcomes)), caveats.CREDIT])
show.terms("Base case", "Simulation", "Simulation error", "Discounting")
