"""Who gains and who loses: the ledger, as sentences and as a table."""

import math

from vopbrief.analysis.ledger import BEARERS, Entry, displaced_care_shares, displacement_rate
from vopbrief.case.study import PRODUCTIVITY
from vopbrief.errors import Unavailable
from vopbrief.words.crux import crux
from vopbrief.words.line import Line, Need
from vopbrief.words.numbers import in_words, number
from vopbrief.words.table import NONE, Table
from vopbrief.words.wording import Wording, capitalised, cost_in_prose, listed, quoted

# A wider cost below this share of the largest sum in the ledger is a trifle on page one.
_TRIFLE = 0.02
# What a gain, and a loss, are to each.
_BEARING = {
    BEARERS[PRODUCTIVITY]: ("gain {} from less lost work", "lose {} in lost work"),
    BEARERS["out_of_pocket"]: ("save {}", "pay {} more"),
    BEARERS["informal_care"]: ("be spared care worth {}", "take on extra care worth {}"),
}


def _of_kind(say: Wording, kind: str) -> list[Entry]:
    return [entry for entry in say.ledger if entry.kind == kind]


def _crowd(say: Wording) -> int:
    """With no population, how many recipients make the ledger's health a figure that can be read."""
    if say.people:
        return 1
    largest = max(abs(entry.health or 0.0) for entry in say.ledger)
    return 1_000 if largest == 0 or largest >= 0.001 else 1_000_000


def health_by_group(say: Wording) -> dict[str, float]:
    """Rounded to one place, and no coarser than keeps their sum near the truth, so that the page adds up."""
    exact = {entry.who: entry.health or 0.0 for entry in _of_kind(say, "group")}
    largest, total = max(map(abs, exact.values()), default=0.0), sum(exact.values())
    for digits in range(2, 7) if largest else ():
        shown = {name: round(each, digits - 1 - math.floor(math.log10(largest))) for name, each in exact.items()}
        pairs = [(sum(shown.values()), total), *((shown[name], exact[name]) for name in exact)]
        if all(math.isclose(near, true, rel_tol=0.02) for near, true in pairs):
            return shown
    return exact


def gains_and_losses(say: Wording) -> list[Line]:
    groups = _by_group(say)
    # Where priority decides, the groups are the finding, and a second pair of totals would only blur it.
    if groups and crux(say).kind == "priority":
        return [*groups, *_wider(say)]
    return [*_recipients_and_others(say), *_wider(say), *groups, *_priority_left_unused(say)]


def _priority_left_unused(say: Wording) -> list[Line]:
    asked_for = "epsilon" in say.study.judgments.model_fields_set or "epsilon" not in say.findings.defaulted
    if say.judgments.epsilon and asked_for and len(say.study.groups) > 1:
        try:
            say.findings.equity()
        except Unavailable as unavailable:
            return [Line(f"The priority asked for the worst-off could not be applied. {unavailable.reason}")]
    return []


def worst_off(say: Wording) -> str:
    groups = say.study.groups
    return min(groups, key=lambda name: groups[name].baseline_health or 0.0)


def _recipients_and_others(say: Wording) -> list[Line]:
    crowd = _crowd(say)
    (recipients,), (others,) = _of_kind(say, "recipients"), _of_kind(say, "other_patients")
    gain, displaced = (crowd * (entry.health or 0.0) for entry in (recipients, others))
    if not say.people:
        who = f"Every {number(crowd)} people given it"
    elif crux(say).groups:
        who = f"If everyone had it, the {say.everyone}"
    else:
        who = f"The {say.everyone}"
    lines = [Line(f"{who} would {say.changes_health(gain)}." if gain else f"{who} would see no change in health.")]
    return lines + other_patients(say, displaced)


def other_patients(say: Wording, health: float) -> list[Line]:
    if not health:
        return []
    rate, size = say.money(displacement_rate(say.outcomes, say.judgments), 6), say.health(abs(health), 3)
    cause = " from the money freed" if health > 0 else " that the same money could have bought them"
    if say.harm:  # Displaced care is care of every kind, so it causes no actual falls or stillbirths.
        size, cause = f"care worth as much as preventing {number(abs(health))} {say.harm}", ""
    elif not say.time_of:
        size, cause = f"care worth as much as {size}", ""
    change = f"Other patients would {'gain' if health > 0 else 'lose'} {size}"
    return [Line(f"{change}{cause} (assuming one for every {rate}).", Need.VITAL, f"{change} (assumed).")]


def _wider(say: Wording) -> list[Line]:
    crowd, entries = _crowd(say), _of_kind(say, "wider_cost")
    largest = max(abs(entry.money) for entry in say.ledger)
    notable = sorted(
        (each for each in entries if abs(each.money) > _TRIFLE * largest), key=lambda each: -abs(each.money)
    )
    parts = []
    need = Need.ESSENTIAL if crux(say).kind in ("method", "perspective") else Need.VITAL
    for entry in notable[:3]:
        amount = say.money(abs(entry.money) * crowd)
        if entry.who in BEARERS.values():
            gain, loss = _BEARING[entry.who]
            phrase = loss if entry.money < 0 else gain
            parts.append(f"{entry.who.lower()} would {phrase.format(amount)}")
        else:
            parts.append(f"{_spending_on(entry.who)} would {'fall' if entry.money > 0 else 'rise'} by {amount}")
    return [Line(f"{capitalised('; '.join(parts))}.", need)] if parts else []


def _spending_on(category: str) -> str:
    name = cost_in_prose(category)
    return name if name.endswith(("costs", "spending")) else f"the cost of {name}"


def _by_group(say: Wording) -> list[Line]:
    entries = _of_kind(say, "group")
    if not entries or displaced_care_shares(say.outcomes) is None:
        return []
    gainers = [entry for entry in entries if (entry.health or 0.0) > 0]
    losers = [entry for entry in entries if (entry.health or 0.0) < 0]
    if not (gainers or losers):
        return []
    if crux(say).kind != "priority":
        return [Line(f"On balance, {_sides(gainers, losers, len(entries))}{_gap(say, entries)}.", Need.IMPORTANT)]

    shown = health_by_group(say)
    gained, lost = (sum(shown[entry.who] for entry in side) for side in (gainers, losers))
    rate = say.money(displacement_rate(say.outcomes, say.judgments), 6)
    parts = [
        f"{_named(side, len(entries))} would {say.changes_health(size, 6)}"
        for side, size in ((gainers, gained), (losers, lost))
        if side
    ]
    return [
        Line(f"Allowing for the effect on other patients' care, {'; '.join(parts)}."),
        Line(f"That assumes {rate} buys a {say.unit} elsewhere.", Need.IMPORTANT),
        Line(_price_of_priority(say, gained + lost)),
    ]


def _price_of_priority(say: Wording, net: float) -> str:
    """The total health given up, against the choice that would be made with no priority."""
    welfare, names = say.advice.rule.welfare, say.outcomes.strategies
    assert welfare is not None
    if len(names) == 2 and say.funded and net < 0:
        return f"Total health falls by {say.health(-net, 6)}: that is the price of a narrower health gap."
    if len(names) == 2 and not say.funded and net > 0:
        return f"Saying no gives up {say.health(net, 6)} in total: that is the price of not widening the health gap."
    scale = (say.people or 0.0) / welfare.recipients.sum()
    chosen, otherwise = names.index(say.advice.recommended), names.index(say.advice.choice_without_priority)
    rival = quoted(say.advice.choice_without_priority)
    health = (welfare.gain / say.health_weight - welfare.displaced(say.judgments.wtp)).sum(axis=(1, 2)) * scale
    if (lost := float(health[otherwise] - health[chosen])) > 0:
        return f"Favouring the worst-off has a price: {rival} would give {say.health(lost, 3)} more in total."
    worth = welfare.net(say.judgments.wtp).sum(axis=(1, 2)) * scale * say.judgments.wtp
    return (
        f"Favouring the worst-off costs no health, but {say.money(float(worth[otherwise] - worth[chosen]))} against "
        f"{rival}."
    )


def _named(side: list[Entry], of: int) -> str:
    if len(side) == of:
        return "all the groups"
    return listed([quoted(entry.who) for entry in side]) if len(side) <= 2 else f"{in_words(len(side))} groups"


def _sides(gainers: list[Entry], losers: list[Entry], of: int) -> str:
    parts = [
        f"{_named(side, of)} {verb}{'s' if len(side) == 1 else ''} health"
        for side, verb in ((gainers, "gain"), (losers, "lose"))
        if side
    ]
    return " while ".join(parts)


def _gap(say: Wording, entries: list[Entry]) -> str:
    """On health alone, as the rest of the answer is."""
    welfare = say.advice.rule.welfare
    if welfare is None or not (before := welfare.health.max() - welfare.health.min()):
        return ""
    after = welfare.health + [entry.health or 0.0 for entry in entries] / welfare.sizes
    change = after.max() - after.min() - before
    return f", and the health gap {'widens' if change > 0 else 'narrows'}" if abs(change) > 1e-12 else ""


def ledger_table(say: Wording) -> Table | None:
    if not say.ledger:
        return None
    crowd = _crowd(say)
    rows = [
        [
            f"By group: {entry.who}" if entry.kind == "group" else entry.who,
            number(entry.health * crowd, signed=True) if entry.health else NONE,
            say.money(entry.money * crowd, signed=True) if entry.money else NONE,
        ]
        for entry in say.ledger
    ]
    note = f"For {say.everyone}" if say.people else f"For every {number(crowd)} recipients"
    note += f", compared with {quoted(say.comparator)}. A plus is a gain."
    if rate := displacement_rate(say.outcomes, say.judgments):
        note += f" Other patients' health is the budget's money again, assuming {say.money(rate, 6)} buys a {say.unit}."
    if _of_kind(say, "group"):
        shared = displaced_care_shares(say.outcomes) is not None
        note += f" The groups share out {'the same totals' if shared else 'the gains of those who receive it'}."
    return Table(
        f"Who gains and who loses from {quoted(say.option)}", ["Who", capitalised(say.units), "Money"], rows, note
    )
