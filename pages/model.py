from vopbrief.charts.catalogue import available_figures
from vopbrief.charts.topics.cohort import cohort_trace
from vopbrief.charts.topics.value import convergence
from vopbrief.dashboard import show
from vopbrief.dashboard.forms.precision_form import ask_for_precision
from vopbrief.dashboard.shell import open_page
from vopbrief.model.cohort.model import case_of
from vopbrief.words.tables import analyses
from vopbrief.words.topics import caveats
from vopbrief.words.topics.judgments import basis
from vopbrief.words.topics.methods import methods
from vopbrief.words.topics.workbook import checks

view = open_page("How were the numbers made?")
say = view.say


def enough_simulations() -> None:
    show.figure(convergence(say))
    show.table(analyses.simulation_errors(say))
    ask_for_precision(view)


def methods_and_sources() -> None:
    sources = [f"Source: {source}" for source in caveats.sources(say.outcomes)]
    show.bullets([*methods(say)[1:], *sources, caveats.CREDIT])


show.lead(methods(say)[0], basis(say))
for figure in (structure := available_figures(say, ("model_tree", "model_states", "model_survival"))).values():
    show.figure(figure)
if case_of(say.outcomes) is None:
    show.bullets(checks(say.outcomes))
    with view.explaining():
        enough_simulations()
else:
    if structure.keys() != {"model_tree"}:
        view.figure(cohort_trace)
    view.fold("Were enough simulations run?", enough_simulations)
view.fold("The inputs", lambda: show.table(analyses.inputs(say)))
view.fold("Methods and sources", methods_and_sources)
show.terms("Base case", "Simulation", "Simulation error", "Discounting")
