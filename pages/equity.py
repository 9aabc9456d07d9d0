import engine_path  # noqa: F401
from vopbrief.analysis.findings import if_available
from vopbrief.analysis.requirements import require_rivals
from vopbrief.charts import equity as charts
from vopbrief.dashboard import assumption_forms, show
from vopbrief.dashboard.shell import open_page
from vopbrief.words import equity as words
from vopbrief.words import ledger, tables
from vopbrief.words.line import texts
from vopbrief.words.severity import shortfall_in_words
from vopbrief.words.wording import quoted

view = open_page("Who gains and who loses?")
say = view.say

with view.explaining():
    require_rivals(say.outcomes)
    show.lead(f"With {quoted(say.option)}:", *texts(ledger.gains_and_losses(say)))
    if table := ledger.ledger_table(say):
        show.table(table)
    assumption_forms.offer(view, "eligible", "spread", "subgroups")
    if len(say.study.groups) == 1:
        show.small(
            "If you have results for each group, they are better than an assumption. Add subgroups to the evidence."
        )
    if say.study.severity:
        show.section("How severe is the illness?")
        show.body(
            shortfall_in_words(say),
            f"That weight is {'' if say.judgments.severity else 'not '}in use: see the sidebar.",
        )
    assumption_forms.offer(view, "severity", folded=True)

if len(say.outcomes.strategies) > 1 and if_available(say.findings.weighted_nmb) is not None:
    strategy = view.strategy()

    with view.explaining():
        equity = say.findings.equity()
        show.section("Group by group")
        show.lead(*words.by_group(say, strategy))
        view.figure(charts.net_by_group, strategy)
        view.figure(charts.gain_and_displacement, strategy)
        show.table(tables.groups(say, equity, strategy))
        view.figure(charts.before_and_after, strategy)

        show.section("With priority for the worst-off")
        show.lead(
            words.meaning_of_epsilon(say),
            words.weighted_result(say, equity.strategies[strategy]),
            *words.effect_on_choice(say),
        )
        view.figure(charts.across_epsilon, strategy)
        view.figure(charts.equity_plane, strategy)
        view.figure(charts.burden_scenarios, strategy)
        show.table(tables.inequality_indices(say, equity))
    show.body(words.approximation(say, strategy))
show.terms("Displaced care", "Priority for the worst-off", "Equally shared health", "Net benefit")
