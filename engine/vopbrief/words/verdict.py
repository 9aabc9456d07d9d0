"""What should we do, and how sure is that?"""

from dataclasses import dataclass
from functools import partial

import numpy as np

from vopbrief.analysis.choosing import difference
from vopbrief.analysis.efficiency import Appraisal
from vopbrief.analysis.equity import Equity
from vopbrief.analysis.findings import if_available
from vopbrief.case.distributions import Z_95
from vopbrief.case.graph import Array
from vopbrief.case.study import HEALTH_SYSTEM
from vopbrief.model.outcomes import per_recipient
from vopbrief.words.numbers import number
from vopbrief.words.wording import Wording, in_prose, listed, quoted

NOTHING_TO_COMPARE = "There is only one option, so there is nothing to compare."


@dataclass(frozen=True)
class Extras:
    """The focus strategy less the comparator, for one recipient. `elsewhere` is outside the health system."""

    health: float
    health_system: float
    elsewhere: float
    mostly: str | None
    # The categories behind `elsewhere`, if the case supplies others that it leaves out.
    only: list[str]


def extras(say: Wording) -> Extras:
    outcomes = say.outcomes
    index = outcomes.strategies.index(say.findings.focus)

    def extra(means: Array) -> float:
        return float(difference(means[index], means[0]))

    health_costs = per_recipient(say.study, outcomes.health_costs).mean(axis=-1)
    wider = {view.perspective: set(outcomes.counted[view.perspective]) - {HEALTH_SYSTEM} for view in say.views}
    widest = max(wider, key=lambda name: len(wider[name]))
    by_category = {name: extra(means) for name, means in outcomes.category_means.items() if name in wider[widest]}
    elsewhere = 0.0
    if any(by_category.values()):
        elsewhere = extra(outcomes.mean.cost[widest] - health_costs * (HEALTH_SYSTEM in outcomes.counted[widest]))
    largest = max(by_category, key=lambda name: by_category[name] * elsewhere, default=None)
    mostly = (
        largest if largest and len(by_category) > 1 and elsewhere and by_category[largest] / elsewhere > 0.5 else None
    )
    left_out = any(
        extra(means) for name, means in outcomes.category_means.items() if name not in (HEALTH_SYSTEM, *by_category)
    )
    return Extras(extra(outcomes.mean.effect), extra(health_costs), elsewhere, mostly, list(by_category) * left_out)


def weighted_views(say: Wording) -> list[tuple[Appraisal, Equity]]:
    pairs = [(view, if_available(partial(say.findings.equity, view.perspective))) for view in say.views]
    return [(view, equity) for view, equity in pairs if equity]


def headline(say: Wording) -> str:
    strategies, views = say.outcomes.strategies, say.views
    if len(strategies) == 1:
        return NOTHING_TO_COMPARE
    weighted = weighted_views(say)
    overturned = [(view, equity) for view, equity in weighted if equity.choice != view.choice]
    agreed = len({view.choice for view in views}) == 1
    if (
        len(strategies) == 2
        and agreed
        and len(overturned) == len(views)
        and len({_cause(*pair) for pair in overturned}) == 1
    ):
        yes, cause = views[0].choice != say.comparator, _cause(*overturned[0])
        sentence = f"{_worth(say, yes)} on health and cost alone, but {'not ' * yes}worth it once {cause}."
        return sentence + " It is a close call." * any(equity.close for _, equity in overturned)

    parts = [_unweighted(say)]
    close = [view for view in views if view.close]
    if agreed and close and not all(view.tied for view in views):
        parts.append(f"It is a close call{say.for_view(close[0].perspective) if len(close) == 1 else ''}.")
    if not agreed and any(view.within_error for view in views):
        parts.append("That split is too close to be sure of.")
    for view, equity in overturned:
        parts.append(
            f"Once {_cause(view, equity)}, the choice{say.for_view(view.perspective)} becomes {quoted(equity.choice)}."
        )
    if agreed and not close and not overturned and any(equity.close for _, equity in weighted):
        parts.append(f"It is a close call once {_cause(*weighted[0]) if say.judgments.epsilon else _DISPLACED}.")
    return " ".join(parts)


_DISPLACED = "the care it displaces is counted"


def _cause(view: Appraisal, equity: Equity) -> str:
    if equity.unweighted_choice == view.choice:
        return "the worst-off get priority"
    return _DISPLACED if equity.unweighted_choice == equity.choice else f"{_DISPLACED} and the worst-off get priority"


def _worth(say: Wording, yes: bool) -> str:
    # An option that saves money by giving up health is adopted, not funded.
    extra = extras(say)
    return (
        f"{'Worth' if yes else 'Not worth'} {'adopting' if extra.health < 0 and extra.health_system < 0 else 'funding'}"
    )


def _unweighted(say: Wording) -> str:
    views, two_options = say.views, len(say.outcomes.strategies) == 2
    if two_options and len(views) == 2 and views[0].choice == say.comparator != views[1].choice:
        views = views[::-1]
    first, second = say.counting(views[0].perspective), say.counting(views[-1].perspective)
    if first.endswith("costs count") and second.endswith("budget counts"):
        second = "only the health budget does"
    choice = views[0].choice
    if choice != views[-1].choice:
        if two_options:
            return f"{_worth(say, True)} if {first}; not if {second}."
        return f"Choose {quoted(choice)} if {first}; {quoted(views[1].choice)} if {second}."
    condition = f"when {first}" if len(views) == 1 else f"whether {first} or {second}"
    if all(view.tied and view.tied == views[0].tied for view in views):
        return f"It is a tie: {listed([quoted(name) for name in views[0].tied])} are worth the same {condition}."
    if two_options:
        return f"{_worth(say, choice != say.comparator)} {condition}."
    return f"{quoted(choice)} is the best of the {len(say.outcomes.strategies)} options {condition}."


def consequences(say: Wording) -> list[str]:
    """What the focus strategy does to health and to costs."""
    outcomes, focus = say.outcomes, say.findings.focus
    if len(outcomes.strategies) == 1:
        health, cost = outcomes.mean.effect[0], outcomes.mean.cost[say.judgments.reference][0]
        return [
            (
                f"{quoted(focus)} gives about {say.health(health)} for each person, at a cost of {say.money(cost)} to "
                f"{say.who(say.judgments.reference)}."
            )
        ]
    extra = extras(say)
    size = f"about {say.health(abs(extra.health))} for each person"
    health = f"adds {size}" if extra.health > 0 else f"gives up {size}" if extra.health else "gives the same health"
    amount = say.money(abs(extra.health_system))
    cost = (
        f"costs the health system {amount} more" if extra.health_system > 0
        else f"saves the health system {amount}" if extra.health_system
        else "costs the health system the same"
    )  # fmt: skip
    aside = (
        ", the best of the alternatives,"
        if len(outcomes.strategies) > 2 and all(view.choice != focus for view in say.views)
        else ""
    )
    lines = [f"Compared with {quoted(say.comparator)}, {quoted(focus)}{aside} {health} and {cost}."]
    if extra.elsewhere:
        mostly = f", mostly in {in_prose(extra.mostly)}" if extra.mostly else ""
        subject = f"Counting only {listed([in_prose(name) for name in extra.only])}, it" if extra.only else "It"
        amount = say.money(abs(extra.elsewhere))
        lines.append(
            f"{subject} {f'saves {amount}' if extra.elsewhere < 0 else f'costs {amount} more'} elsewhere{mostly}."
        )
    return lines + _dominance(say, extra.health)


def _dominance(say: Wording, health: float) -> list[str]:
    costs = {view.perspective: view.increment(say.findings.focus).cost for view in say.views}
    # A difference within simulation error has no sign to speak of.
    signs = {
        name: np.sign(cost.mean) for name, cost in costs.items() if not abs(cost.mean) <= Z_95 * cost.standard_error
    }
    for sign, phrase in ((-1, "costs less and gives more health"), (1, "costs more and gives less health")):
        if holds := [say.who(name) for name in signs if signs[name] == sign and health * sign < 0]:
            return [f"For {listed(holds)}, it {phrase}."]
    if health < 0 and (holds := [say.who(name) for name in signs if signs[name] < 0]):
        return [f"For {listed(holds)}, it offers less health for less money."]
    return []


def sureness(say: Wording) -> list[str]:
    outcomes, views = say.outcomes, say.views
    if len(outcomes.strategies) == 1:
        return []
    if outcomes.draws == 1:
        lines = ["One simulation cannot show how sure this is."]
    elif not outcomes.uncertain:
        lines = ["No uncertainty was supplied, so this cannot show how sure the answer is."]
    elif len(outcomes.strategies) == 2:
        name = outcomes.strategies[1]
        shares = [f"{say.simulations(view.probability_best[name])}{say.for_view(view.perspective)}" for view in views]
        lines = [f"{quoted(name)} was the better choice in {', and in '.join(shares)}."]
    else:
        lines = [
            (
                f"{quoted(view.choice)} was best{say.for_view(view.perspective)} in "
                f"{say.simulations(view.probability_best[view.choice])}."
            )
            for view in views
        ]
    for view in views:
        if view.tied and not all(each.tied == view.tied for each in views):
            lines.append(
                f"It is a tie{say.for_view(view.perspective)}: {listed([quoted(name) for name in view.tied])} are "
                "worth the same."
            )
        if view.close and view.margin and not view.tied:
            lead = say.money(view.margin.net_benefit.mean, 2)
            lines.append(
                f"The result is close{say.for_view(view.perspective)}: {quoted(view.choice)} leads "
                f"{quoted(view.runner_up or '')} by {lead} a person on average."
            )
    return lines


def horizon(say: Wording) -> str:
    """The period that per-person figures cover, if a model ran."""
    time = say.outcomes.model.case.time if say.outcomes.model else None
    if time is None:
        return ""
    years = number(time.cycles / time.cycles_per_year)
    return f"over {years} year{'s' * (years != '1')}"
