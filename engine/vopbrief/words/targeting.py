"""Page one for an option that is good value only for some groups. It describes them first, and everyone after."""

from vopbrief.analysis.ledger import displacement_rate
from vopbrief.analysis.people import head_count
from vopbrief.words import money
from vopbrief.words.consequences import cost_for_each_unit, own_cost
from vopbrief.words.counts import counted_events
from vopbrief.words.extras import extras, horizon, worth_it
from vopbrief.words.ledger import other_patients
from vopbrief.words.line import Line, Need
from vopbrief.words.numbers import chance, number, rounded_away
from vopbrief.words.severity import raised_limit
from vopbrief.words.subgroups import Offer
from vopbrief.words.sureness import sureness
from vopbrief.words.wording import Wording, quoted


def paragraph(say: Wording, offer: Offer, groups: tuple[str, ...]) -> list[Line]:
    each, everyone = offer.each, extras(say)
    period = f" and {horizon(say)}" if horizon(say) else ""
    change = say.changes_health_each(each.health)
    lines = [
        Line(f"For them, compared with {quoted(say.comparator)}{period}, it {change}."),
        *counted_events(say, groups, offer.people),
        Line(f"{own_cost(say, each)}."),
    ]
    limit = f", against a limit of {say.limit}"
    if each.health > 0 and each.counted > 0:
        opening = "With wider costs, that is" if everyone.wider else "That is"
        lines.append(Line(f"{opening} {cost_for_each_unit(say, each)} for each {say.unit}{limit}."))
        lines += raised_limit(say)
        limit = ""
        if each.counted > each.health * say.worth:
            lines.append(Line(_why_it_passes(say)))
    elif each.counted < 0 < each.health_system:
        lines.append(Line("Savings to others outweigh that."))
    if (share := say.advice.chance_for_groups(groups)) is None:
        lines += sureness(say)
    else:
        lines.append(Line(f"The chance that it is {worth_it(say, each)} for them is {chance(share)}."))
    if everyone.health > 0 and everyone.counted > 0:
        lines.append(
            Line(f"Offered to everyone, each {say.unit} would cost {cost_for_each_unit(say, everyone)}{limit}.")
        )
    return lines


def _why_it_passes(say: Wording) -> str:
    if say.judgments.epsilon:
        weight = say.weight(say.judgments.epsilon)
        return f"But it passes if the health of the worst-off counts {weight} times as much as that of the best-off."
    rate = say.money(displacement_rate(say.outcomes, say.judgments), 6)
    return f"But the advice allows for displaced care, where {rate} buys a {say.unit}."


def gains_and_losses(say: Wording, offer: Offer) -> list[Line]:
    rate = displacement_rate(say.outcomes, say.judgments)
    lines = [Line(f"Those {number(offer.people)} people would {say.changes_health(offer.health)}.")]
    if rate:
        lines += other_patients(say, -offer.whole_cost / rate)
    return [*lines, Line("The other groups would go without it.", Need.VITAL)]


def budget(say: Wording, offer: Offer) -> list[Line]:
    impact = money.impact_of_option(say)
    lines = [Line(f"For them alone, it would {offer.spending(say)}.")]
    if impact and abs(offer.whole_cost - offer.cost) > 0.1 * abs(offer.cost):
        total = f"{'a saving' if offer.whole_cost < 0 else 'a cost'} of {say.money(abs(offer.whole_cost), 2)}"
        lines.append(Line(f"Their later care makes that {total}{money.eventually(say)}.", Need.VITAL))
    for_all = impact.total if impact else money.spending_on_everyone(say)
    everyone = f"{money.spending(say, for_all, payer='', more='')} {offer.period}"
    return [*lines, Line(f"For all {number(head_count(say.study) or 0)} people, it would instead {everyone}.")]


def what_would_end_it(say: Wording, offer: Offer) -> list[Line]:
    if say.advice.rule.welfare:  # With weights, a cost is not worth its face value.
        return []
    room = say.money(rounded_away(offer.each.health * say.worth - offer.each.counted, 0.0), 6)
    return [Line(f"If it cost a further {room} a person, it would be poor value even for them.", Need.VITAL)]
