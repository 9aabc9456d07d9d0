"""The opening paragraph: what the option does to health and to costs, and the one against the other."""

from itertools import pairwise

from vopbrief.analysis.ledger import displacement_rate
from vopbrief.analysis.people import head_count
from vopbrief.case.study import HEALTH_SYSTEM
from vopbrief.words.counts import counted_events
from vopbrief.words.crux import crux, tilt
from vopbrief.words.extras import Extras, extras, gain_is_in_doubt, health_given_up, horizon
from vopbrief.words.line import Line, Need
from vopbrief.words.numbers import number
from vopbrief.words.severity import raised_limit
from vopbrief.words.wording import Wording, listed, quoted

# A gain of a few hours each sounds absurd, where the total for everyone does not.
_HALF_A_DAY = 0.5 / 365.25
# One kind of cost is named alone if it is more than this share of them all.
_MOSTLY = 0.7


def consequences(say: Wording, named: bool = False) -> list[Line]:
    """The option is "it" unless `named`."""
    outcomes = say.outcomes
    if len(outcomes.strategies) == 1:
        health, cost = outcomes.mean.effect[0], outcomes.mean.cost[say.judgments.reference][0]
        gives = f"{quoted(say.option)} gives about {say.health(health)} for each person"
        if say.study.less_is_better:
            gives = (
                f"With {quoted(say.option)}, the harm to each person is about {number(-health)} "
                f"({say.study.effect_unit})"
            )
        return [Line(f"{gives}, at a cost of {say.money(cost)} {say.lens(say.judgments.reference)}.")]
    extra, subject = extras(say), quoted(say.option) if named else "it"
    opening = "Offered to everyone, compared" if crux(say).groups else "Compared"
    period = f" and {horizon(say)}" if horizon(say) else ""
    health = f"{opening} with {quoted(say.comparator)}{period}, {subject} {_health(say, extra.health)}."
    return [
        Line(health),
        *counted_events(say),
        Line(_costs(say, extra)),
        *_value(say, extra),
        *raised_limit(say),
        *_beyond_the_limit(say),
    ]


def _health(say: Wording, health: float) -> str:
    if not health:
        return "gives the same health"
    change = say.changes_health_each(health)
    if say.time_of and abs(health) < _HALF_A_DAY and (people := say.people):
        total = f"{say.health(abs(health) * people, 3)} across {number(head_count(say.study) or 0)} people"
        change = f"{'adds' if health > 0 else 'costs patients'} about {total}"
    if gain_is_in_doubt(say):
        return f"{change}, though there may be no {'gain' if health > 0 else 'loss'} at all"
    return change


def own_cost(say: Wording, extra: Extras) -> str:
    if extra.health_system > 0:
        return f"It costs the health system {say.money(extra.health_system)} more a person"
    if extra.health_system:
        return f"It saves the health system {say.money(-extra.health_system)} a person"
    return "It costs the health system the same"


def _costs(say: Wording, extra: Extras) -> str:
    own = own_cost(say, extra)
    if not extra.wider:
        return f"{own}."
    parts = []
    for sign, change in ((1, "costs a further" if extra.health_system > 0 else "costs"), (-1, "saves")):
        if amounts := {name: sign * amount for name, amount in extra.wider.items() if sign * amount > 0}:
            total, largest = sum(amounts.values()), max(amounts, key=amounts.__getitem__)
            named = say.costs_named(amounts)
            if len(amounts) > 1 and amounts[largest] > _MOSTLY * total:
                parts.append(f"{change} {say.money(total)} elsewhere (mostly {say.costs_named([largest])})")
            elif sign > 0 and named.endswith(" costs"):
                parts.append(f"adds {say.money(total)} to {named}")
            else:
                parts.append(f"{change} {say.money(total)} in {named}")
    opposed = len(parts) == 1 and sum(extra.wider.values()) * extra.health_system < 0
    return f"{own}, {'but' if opposed else 'and'} {listed(parts)}."


def cost_for_each_unit(say: Wording, extra: Extras) -> str:
    """With enough figures to show on which side of the limit it falls."""
    return say.threshold(extra.counted / extra.health)


def _value(say: Wording, extra: Extras) -> list[Line]:
    if extra.health * extra.counted <= 0:
        return []
    opening, each = "Overall, that is" if extra.wider else "That is", cost_for_each_unit(say, extra)
    if HEALTH_SYSTEM not in say.outcomes.counted[say.judgments.reference]:
        opening = "Leaving out the health budget, that is"
    if extra.health > 0:
        return [Line(f"{opening} {each} for each {say.unit}, against a limit of {say.limit}.")]
    side = "more than" if extra.counted / extra.health > say.worth else "short of"
    return [Line(f"{opening} {each} saved for each {say.unit} given up, {side} the {say.limit} needed to justify it.")]


def _beyond_the_limit(say: Wording) -> list[Line]:
    """Why the advice is not just what the comparison with the limit suggests."""
    cause = tilt(say)
    if cause == "priority":
        return [Line(_part_played_by_priority(say))]
    if cause == "displacement":
        rate = say.money(displacement_rate(say.outcomes, say.judgments), 6)
        return [Line(f"But the advice allows for displaced care, where {rate} buys a {say.unit}.")]
    return _step_along_the_frontier(say) if say.several else []


def _step_along_the_frontier(say: Wording) -> list[Line]:
    """What the extra health costs between the option and the runner-up, if they are neighbours on the frontier."""
    runner_up = say.advice.runner_up
    frontier = [row for row in say.findings.reference.frontier if row.status == "frontier"]
    for cheaper, dearer in pairwise(frontier):
        pair = (cheaper.strategy, dearer.strategy)
        if pair == (say.option, runner_up) and dearer.icer is not None:
            more = f"{quoted(dearer.strategy)} adds more health"
            price = f"{say.threshold(dearer.icer)} for each further {say.unit}"
            return [Line(f"{more}, but at {price}, which is over the limit.", Need.USEFUL)]
        if pair == (runner_up, say.option) and runner_up != say.comparator:
            step = f"Each {say.unit} that it adds to those from {quoted(cheaper.strategy)}"
            return [Line(f"{step} costs {say.threshold(dearer.icer or 0.0)}.", Need.VITAL)]
    return []


def _part_played_by_priority(say: Wording) -> str:
    found, used = crux(say), say.weight(say.judgments.epsilon)
    counting = f"counting the health of the worst-off {used} times as much as that of the best-off"
    if found.kind != "priority" and say.advice.choice_without_priority != say.advice.recommended:
        return f"But {counting} just puts {quoted(say.advice.recommended)} ahead."
    if found.kind != "priority":
        return f"But {counting} {'takes away' if say.toss_up else 'narrows'} the margin."
    if say.several:
        return f"The choice comes from {counting}."
    if say.funded and found.lever and found.lever.at is not None:
        needed = (
            f"the health of the worst-off counts at least {say.weight(found.lever.at)} times as much as that of the "
            "best-off"
        )
        return f"But it passes if {needed}; this brief uses {used} times."
    return f"But {counting} tips the balance {'in its favour' if say.funded else 'against it'}."


def fall_in_total_health(say: Wording) -> list[Line]:
    """A warning that advice to go ahead must carry. Where priority is the reason, its price is told by group."""
    if not say.funded or say.toss_up or tilt(say) or not (lost := health_given_up(say)):
        return []
    net = f", by {say.health(lost, 2)}" if say.people else ""
    warning = f"other patients would lose more health than recipients gain{net}"
    if crux(say).kind in ("method", "perspective"):
        return [Line(f"The case rests on those savings: {warning}.")]
    return [Line(f"But {warning}.")]
