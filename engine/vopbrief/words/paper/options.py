"""The small table of the options."""

from vopbrief.model.cohort.timing import BUDGET_YEARS
from vopbrief.words.offer import Offer, advised_offer
from vopbrief.words.paper.benefit import told_counts
from vopbrief.words.paper.catalogue import Writer
from vopbrief.words.paper.facts import tell
from vopbrief.words.paper.notes import period
from vopbrief.words.style.numbers import chance, number
from vopbrief.words.style.table import NONE, TextTable
from vopbrief.words.style.wording import Wording, capitalised


def options_table(say: Wording, most: int | None = None) -> TextTable:
    """For the people whom the action is about. With more than `most` options, it has the best of them."""
    advice, write, advised = say.advice, Writer(say), advised_offer(say)
    totals = advised.account.counts
    told = told_counts(say, totals)
    counts = [name for name in told if name == told[0] or totals[name] * totals[told[0]] < 0]
    scores = dict(zip(say.outcomes.strategies, advice.rule.at_means.tolist(), strict=True))
    shown = sorted(scores, key=lambda name: (name not in (say.comparator, say.option), -scores[name]))[:most]
    shares = None if advised.groups else advice.probability_best

    cash, others = advised.account.cash, say.others_in_advice
    # Where people join later, five years' cost would be set against all of their health.
    with_whole = say.outcomes.knows_health_costs and cash.whole is not None and advised.account.years > BUDGET_YEARS

    def row(name: str) -> list[str]:
        offer, called = Offer(say, name, advised.groups), capitalised(say.context.brief.names.get(name) or name)
        changes = [number(offer.account.counts[count], 2, signed=True) for count in counts]
        money = offer.budget if say.outcomes.knows_health_costs else offer.cost * offer.account.people
        changes.append(number(offer.account.health, signed=True))
        changes += [number(offer.total_health - offer.account.health, signed=True)] if others else []
        changes.append(say.money(money, signed=True))
        changes += [say.money(offer.account.cash.whole or 0.0, signed=True)] if with_whole else []
        if name == say.comparator:
            changes = [NONE] * len(changes)
        elif name == say.option and advice.action.kind in ("fund", "fund_for"):
            called = write(tell("table.advised", called=called))
        return [called, *changes, *([chance(shares[name])] if shares else [])]

    of_money = "table.five_years" if period(say, advised).key.startswith("period.five_years") else "table.in_all"
    columns = [
        write(tell("table.option")),
        *counts,
        capitalised(say.units),
        *([write(tell("table.others")) if others[1:] else capitalised(say.costs_named(others))] if others else []),
        write(tell(of_money if say.outcomes.knows_health_costs else "table.total_cost")),
        *([write(tell("table.in_all"))] if with_whole else []),
        *([write(tell("table.chance"))] if shares else []),
    ]
    note = write(tell("table.note" if say.people else "table.note_unknown", count=advised.account.people))
    rows = [row(name) for name in say.outcomes.strategies if name in shown]
    return TextTable(write(tell("table.title")), columns, rows, note)
