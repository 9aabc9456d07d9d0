from vopbrief.charts.topics import value
from vopbrief.dashboard import show
from vopbrief.dashboard.shell import open_page
from vopbrief.words.paper.writing import in_full
from vopbrief.words.tables import analyses
from vopbrief.words.tables.counts import counts_table

view = open_page("Is it value for money?")
say = view.say


def tables_of_options() -> None:
    for appraisal in say.side_by_side:
        show.table(analyses.options(say, appraisal.perspective))
    if say.outcomes.counts:
        show.table(counts_table(say))


def more_charts() -> None:
    view.figure(value.frontier)
    view.figure(value.expected_loss)


view.prepare_levers()
paper = in_full(say)
show.lead(paper.headline)
show.body(*(sentence for reason in paper.reasons[:2] for sentence in (reason.lead, *reason.sentences)))
view.figure(value.planes)
view.figure(value.acceptability)
view.fold("Each option's costs and health", tables_of_options)
view.fold("Which options could ever be best, and what each risks", more_charts)
show.terms("Healthy year", "Net benefit", "Cost for each healthy year", "Frontier")
