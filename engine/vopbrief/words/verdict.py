"""What should we do, and how sure is that?"""

from functools import partial

from vopbrief.analysis.efficiency import Appraisal
from vopbrief.analysis.equity import Equity
from vopbrief.analysis.findings import if_available
from vopbrief.words.consequences import extras
from vopbrief.words.wording import Wording, listed, quoted

NOTHING_TO_COMPARE = "There is only one option, so there is nothing to compare."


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
