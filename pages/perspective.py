from vopbrief.analysis.requirements import require_rivals
from vopbrief.case.schema.context import PRODUCTIVITY
from vopbrief.charts.topics import perspective
from vopbrief.dashboard import show
from vopbrief.dashboard.controls import scenario_buttons
from vopbrief.dashboard.forms import assumption_forms
from vopbrief.dashboard.shell import open_page
from vopbrief.model.cohort.model import case_of
from vopbrief.words.paper.writing import in_full
from vopbrief.words.tables import analyses
from vopbrief.words.topics.perspective import MEANING, cost_of_the_narrower_view, leading_figures

view = open_page(lambda say: f"Does it depend on whose {say.at_issue} count?")
say = view.say


def what_the_choice_costs() -> None:
    view.figure(perspective.loss_matrix)
    show.table(analyses.vop_matrix(say))
    view.figure(perspective.loss_by_wtp)
    view.figure(perspective.violin)


with view.explaining():
    require_rivals(say.outcomes)
    if figures := leading_figures(say):
        show.html(show.markup("key_figures", figures))
        show.small(MEANING)
    view.prepare_levers()
    show.lead(*in_full(say).whose_costs.sentences)
    show.body(*cost_of_the_narrower_view(say))
    scenario_buttons.offer(say)
    assumption_forms.offer(view, "wider_costs")
    if not say.outcomes.knows_health_costs:
        show.notice("The evidence gives only one total. To compare perspectives, add the health system's own costs.")
    if not say.wider_costs_supplied:
        show.small("If you have such costs, they are better than an assumption. Add a cost category to the evidence.")

if (say.wider_costs_supplied or say.others_supplied) and say.outcomes.knows_health_costs:
    with view.explaining():
        perspective.require_wider_costs(say)
        view.figure(perspective.waterfall)
        if PRODUCTIVITY in say.outcomes.category_means and case_of(say.outcomes):
            view.figure(perspective.productivity)
        view.fold("The Value of Perspective, in charts", what_the_choice_costs)
view.fold(f"Which {say.at_issue} each perspective counts", lambda: show.table(analyses.counted_costs(say)))
show.terms("Perspective", "Net benefit", "Cost of the narrower view", "Value of Perspective")
