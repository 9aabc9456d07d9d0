from functools import partial

from vopbrief.analysis.findings import if_available
from vopbrief.analysis.requirements import require_rivals
from vopbrief.charts.topics import equity as charts
from vopbrief.dashboard import show
from vopbrief.dashboard.forms import assumption_forms
from vopbrief.dashboard.shell import open_page
from vopbrief.words.paper.writing import in_full
from vopbrief.words.tables import analyses, ledger
from vopbrief.words.topics import equity as words
from vopbrief.words.topics.severity import shortfall_in_words

view = open_page("Who gains and who loses?")
say = view.say


def who_gains() -> None:
    for table in ledger.ledger_tables(say):
        show.table(table)


def group_by_group(strategy: str) -> None:
    view.figure(charts.gain_and_displacement, strategy)
    show.table(analyses.groups(say, say.findings.equity(), strategy))
    view.figure(charts.change_in_health, strategy)


def with_priority(strategy: str) -> None:
    equity = say.findings.equity()
    show.body(words.meaning_of_epsilon(say), words.weighted_result(say, equity.strategies[strategy]))
    view.figure(charts.equity_plane, strategy)
    view.figure(charts.burden_scenarios, strategy)
    show.table(analyses.inequality_indices(say, equity))
    show.body(words.approximation(say, strategy))


with view.explaining():
    require_rivals(say.outcomes)
    view.prepare_levers()
    if note := in_full(say).notes.get("equity"):
        show.lead(f"With {say.name(say.option)}:", *note.sentences)
    if if_available(say.findings.equity):
        strategy = view.strategy()
        show.body(*words.by_group(say, strategy))
        view.figure(charts.net_by_group, strategy)
        view.figure(charts.across_epsilon, strategy)
        view.fold("Who gains and who loses, in a table", who_gains)
        view.fold("Group by group", partial(group_by_group, strategy))
        view.fold("What priority for the worst-off does", partial(with_priority, strategy))
    else:
        who_gains()
        if if_available(say.findings.weighted_nmb) is not None:
            show.body(words.approximation(say, view.strategy()))
            with view.explaining():
                say.findings.equity()
    assumption_forms.offer(view, "eligible", "spread", "subgroups")
    if len(say.context.groups) == 1:
        show.small(
            "If you have results for each group, they are better than an assumption. Add subgroups to the evidence."
        )
    if say.context.severity:
        use = "in use" if say.judgments.severity else "not in use"
        show.section("How severe is the illness?")
        show.body(shortfall_in_words(say), f"That weight is {use}: see the judgments.")
    assumption_forms.offer(view, "severity", folded=True)
show.terms("Displaced care", "Priority for the worst-off", "Equally shared health", "Net benefit")
