"""The account as tables: each total beside the figure for one person, and each group's part of it."""

from vopbrief.analysis.decision.ledger import BEARERS, displaced_care_shares, displacement_rate
from vopbrief.case.schema.context import HEALTH_SYSTEM
from vopbrief.words.offer import Offer, advised_offer
from vopbrief.words.style.numbers import duration, number
from vopbrief.words.style.table import NONE, TextTable
from vopbrief.words.style.wording import Wording, capitalised, health_in_prose, label, listed


def ledger_tables(say: Wording) -> list[TextTable]:
    """The totals and, if there are groups, each one's part."""
    if len(say.outcomes.strategies) == 1:
        return []
    offer = advised_offer(say)
    return [_totals(say, offer), *([_by_group(say, offer)] if len(say.context.groups) > 1 else [])]


def _totals(say: Wording, offer: Offer) -> TextTable:
    account, bearers = offer.account, say.context.brief.bearers
    people = account.people

    def figures(name: str, total: float, digits: int = 3) -> list[str]:
        return [name, number(total / people, signed=True), number(total, digits, signed=True)]

    def amounts(name: str, total: float) -> list[str]:
        each = total / people
        return [name, number(each, prefix=say.symbol, signed=True), say.money(total, signed=True)]

    rows = [figures(name, total, 2) for name, total in account.counts.items() if say.is_noticeable(name, total)]
    rows.append(figures(capitalised(say.units), account.health))
    for name, total in account.other_effects.items():
        left_out = "" if name in say.context.others_counted(say.judgments.reference) else " (not counted)"
        rows.append(figures(f"{capitalised(say.units)}: {health_in_prose(name)}{left_out}", total))
    if offer.displaced:
        rows.append(figures(f"{capitalised(say.units)} for other patients (estimate)", -offer.displaced))
    for name, total in account.cost.items():
        if total or (name == HEALTH_SYSTEM and say.outcomes.knows_health_costs):
            what = "Health spending" if name == HEALTH_SYSTEM else label(name)
            rows.append(amounts(f"{what} ({bearers[name]})" if bearers.get(name) else what, total))
    note = f"Compared with {say.name(say.comparator)}. A minus sign means fewer, or a saving."
    whole, spending = account.cash.whole, account.cost[HEALTH_SYSTEM]
    if say.years and whole is not None and say.money(whole) != say.money(spending):
        rows.append(amounts("Health spending in cash, with every year in full", whole))
        note += f" Over {duration(say.years, 3)}, with later years counting for less in health and money."
    if offer.displaced:
        rate = say.money(displacement_rate(say.outcomes, say.judgments), 6)
        note += f" The estimate for other patients takes {rate} of health spending to buy a {say.unit}."
    whom = f"For {'all' if say.people else 'every'} {number(people)} {say.people_noun}"
    return TextTable(
        f"The totals for {say.name(say.option)}", ["What changes", f"For one {say.person_noun}", whom], rows, note
    )


def _by_group(say: Wording, offer: Offer) -> TextTable:
    """Only costs that people bear themselves are a group's: what the Treasury gains is no group's gain."""
    own = [name for name in BEARERS if offer.account.cost.get(name)]
    rows = [
        [
            name,
            number(each.people) if each else NONE,
            number(offer.shown_by_group[name], 6, signed=True),
            *(say.money(each.cost[category], signed=True) if each else NONE for category in own),
        ]
        for name, each in offer.by_group.items()
    ]
    net = displaced_care_shares(say.outcomes) is not None and offer.displaced
    note = "Health includes each group's share of the effect on other patients." if net else ""
    if own:
        note += f" A minus sign on {listed([label(name).lower() for name in own], 'or')} is a saving."
    columns = ["Group", "Reached", capitalised(say.units), *map(label, own)]
    return TextTable("Each group's part", columns, rows, note.strip())
