"""The three or four large figures on page one. They are all about one option, which is named above them."""

from dataclasses import dataclass

from vopbrief.analysis.people import head_count
from vopbrief.words import ledger, money, subgroups
from vopbrief.words.consequences import cost_for_each_unit
from vopbrief.words.crux import crux, own_price
from vopbrief.words.extras import extras, health_given_up, horizon, verb, worth_it
from vopbrief.words.inputs import input_value, safe_price
from vopbrief.words.numbers import chance, duration, number
from vopbrief.words.sureness import assumption
from vopbrief.words.wording import Wording, capitalised, quoted


@dataclass(frozen=True)
class KeyFigure:
    label: str
    value: str
    note: str


def key_figures(say: Wording, for_funder: bool, per_million: bool = False) -> tuple[str, list[KeyFigure]]:
    """The heading, and the figures."""
    found, option = crux(say), quoted(say.option)
    if not for_funder and (offer := subgroups.offer_to(say, say.option, found.groups)):
        return f"With {option} for {subgroups.named(found.groups)} alone", _for_groups(say, offer, found.groups)
    figures = [_health(say), _value(say), _budget(say), _chance(say)]
    if for_funder:
        figures = [_price(say) or _cost_each(say), _budget(say), _value(say), _chance(say), _health(say)]
    elif found.kind == "priority":
        figures[:2] = _by_group(say)
    if per_million and (each := say.findings.effect_per_million()[say.option]):
        figures = [
            KeyFigure(f"For each {say.money(1e6)}", number(each), say.units),
            *(one for one in figures if one != _value(say)),
        ]
    shown = list(dict.fromkeys(figure for figure in figures if figure))[:4]
    if len(shown) < 3 and _cost_each(say) not in shown:
        shown.insert(1, _cost_each(say))
    return f"With {option}" if say.funded and not say.toss_up else f"If {option} were {verb(say)}ed", shown


def _for_groups(say: Wording, offer: subgroups.Offer, groups: tuple[str, ...]) -> list[KeyFigure]:
    figures = [
        KeyFigure("People reached", number(offer.people), ""),
        KeyFigure(f"They {'lose' if offer.health < 0 else 'gain'}", number(abs(offer.health)), say.units),
        _spending(say, offer.cost, offer.period, digits=2),
    ]
    if (share := say.advice.chance_for_groups(groups)) is not None:
        figures.append(KeyFigure(f"Chance it is {worth_it(say, offer.each)}", capitalised(chance(share)), "for them"))
    return figures


def _by_group(say: Wording) -> list[KeyFigure]:
    """The same rounded figures as the picture and the ledger's sentences, so that the page has one set."""
    health = ledger.health_by_group(say)
    worst = health.pop(ledger.worst_off(say))
    return [
        KeyFigure(f"{who} {'lose' if amount < 0 else 'gain'}", number(abs(amount), 6), say.units)
        for who, amount in (
            ("The worst-off", worst),
            ("The others together" if len(health) > 1 else "The others", sum(health.values())),
        )
    ]


def _health(say: Wording) -> KeyFigure:
    """The total where the population is known: the paragraph above has one person's."""
    health, people = extras(say).health, say.people
    label = "Health lost" if health < 0 else "Health gained"
    if people and say.funded and not say.toss_up and (lost := health_given_up(say)):
        return KeyFigure("Health lost overall", number(lost, 2), f"{say.units}, with other patients")
    if people and say.harm:
        label = capitalised(say.units) if health > 0 else f"Extra {say.harm}"
        return KeyFigure(label, number(abs(health) * people), f"among {number(head_count(say.study) or 0)} people")
    if people:
        return KeyFigure(
            f"{number(head_count(say.study) or 0)} people {'lose' if health < 0 else 'gain'}",
            number(abs(health) * people),
            say.units,
        )
    if say.time_of and health:
        return KeyFigure(label, duration(abs(health)), f"of {say.time_of} a person")
    if 0 < abs(health) < 0.1:
        size, _, rest = say.health_each(abs(health)).partition(" ")
        return KeyFigure(label, size, rest)
    return KeyFigure(label, number(abs(health), 2), f"{say.units} a person")


def _cost_each(say: Wording) -> KeyFigure:
    cost = extras(say).health_system
    label = f"Health-system {'saving' if cost < 0 else 'cost'} a person"
    return KeyFigure(label, say.money(abs(cost)), horizon(say))


def _price(say: Wording) -> KeyFigure | None:
    if not (price := own_price(say)) or not isinstance(price.now, float):
        return None
    now = input_value(say, price.name, price.now)
    return KeyFigure("Highest price worth paying", safe_price(say, price, period=False), f"now {now}")


def _value(say: Wording) -> KeyFigure:
    extra, people = extras(say), say.people
    if extra.health > 0 and extra.counted > 0:
        return KeyFigure(f"Cost for each {say.unit}", cost_for_each_unit(say, extra), f"limit: {say.limit}")
    if extra.health < 0 and extra.counted < 0:
        each = cost_for_each_unit(say, extra)
        return KeyFigure(f"Saved for each {say.unit} given up", each, f"must exceed {say.limit}")
    if (wider := sum(extra.wider.values())) * extra.health_system < 0:
        label = f"{'Gain' if wider < 0 else 'Cost'} to others"
        if len(extra.wider) == 1:
            label = f"{'Saved in' if wider < 0 else 'Extra'} {say.costs_named(extra.wider)}"
        return KeyFigure(
            label, say.money(abs(wider) * (people or 1)), "outside the health budget" if people else "a person"
        )
    return _cost_each(say)


def _budget(say: Wording) -> KeyFigure:
    if impact := money.impact_of_option(say):
        whole = money.whole_cost(say)
        later = f"; {say.money(whole)}{money.eventually(say)}" if 0 < 1.5 * impact.total < whole else ""
        return _spending(say, impact.total, f"over five years{later}")
    if say.people:
        return _spending(say, money.spending_on_everyone(say), "in total")
    return _cost_each(say)


def _spending(say: Wording, amount: float, period: str, digits: int = 3) -> KeyFigure:
    return KeyFigure(f"Health budget {'saving' if amount < 0 else 'cost'}", say.money(abs(amount), digits), period)


def _chance(say: Wording) -> KeyFigure | None:
    if (shares := say.advice.probability_best) is None:
        return None
    label = f"Chance it is {'the best value' if say.several else worth_it(say)}"
    return KeyFigure(label, capitalised(chance(shares[say.option])), assumption(say))
