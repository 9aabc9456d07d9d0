import engine_path  # noqa: F401
from vopbrief.analysis.requirements import require_rivals
from vopbrief.charts import perspective
from vopbrief.dashboard import show
from vopbrief.dashboard.shell import open_page
from vopbrief.words import tables
from vopbrief.words.perspective import dependence

view = open_page("Does it depend on whose costs count?")
say = view.say

with view.explaining():
    require_rivals(say.outcomes)
    show.lead(*dependence(say))
    perspective.require_wider_costs(say)
    view.figure(perspective.waterfall)
    view.figure(perspective.violin)

    show.section("What the choice of perspective costs")
    view.figure(perspective.loss_matrix)
    show.table(tables.vop_matrix(say))
    view.figure(perspective.loss_by_wtp)

    show.section("How lost work is counted")
    view.figure(perspective.productivity)
show.table(tables.counted_costs(say))
show.terms("Perspective", "Net benefit", "Loss from deciding today", "Value of Perspective", "Base case")
