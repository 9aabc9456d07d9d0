"""What decides the advice: a judgment on which it turns, or groups for which it differs."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from vopbrief.analysis.thresholds.levers import Lever
from vopbrief.analysis.value.efficiency import Appraisal

if TYPE_CHECKING:
    from vopbrief.analysis.decision.advice import Advice


@dataclass(frozen=True)
class Crux:
    """`limit` is an option that passes only because the WTP is above the cost of the care that it displaces."""

    kind: Literal["priority", "displacement", "severity", "method", "perspective", "limit"]
    lever: Lever | None = None


def crux(advice: "Advice") -> Crux | None:
    """The first judgment without which the advice would be another."""

    def lever(kind: str, becomes: str | None = None) -> Lever | None:
        return next((each for each in advice.levers if each.kind == kind and becomes in (None, each.becomes)), None)

    if advice.choice_without_priority != advice.recommended:
        return Crux("priority", lever("priority", advice.choice_without_priority))
    if advice.plain_choice_for() != advice.recommended:
        return Crux("displacement")
    if advice.level_with_comparator and advice.rule.welfare and (cause := _what_levelled_it(advice)):
        return cause
    if advice.judgments.severity and (severity := lever("severity")):
        return Crux("severity", severity)
    if method := lever("productivity_method"):
        return Crux("method", method)
    if advice.choice[advice.judgments.decision] != advice.recommended:
        return Crux("perspective", lever("wider_costs"))
    if advice.funded and _limit_is_too_high(advice):
        return Crux("limit", lever("wtp"))
    return None


def groups_to_fund(advice: "Advice") -> tuple[str, ...]:
    """The only groups that should be offered the option. None, unless that is better advice than a yes or a no."""
    several = len(advice.outcomes.strategies) > 2
    groups = good_value_for(advice, advice.option)
    if (advice.funded and several) or groups in ((), _reached(advice)):
        return ()
    if passes_over_worse_off(advice, advice.option, groups):
        return ()
    if advice.toss_up:
        stands = not several and on_value_alone(advice, advice.option, groups)
    elif advice.crux:
        # An offer that stands whichever way the judgment goes is the safer advice.
        can_be_spared = advice.crux.kind in ("priority", "method", "perspective")
        stands = advice.funded and can_be_spared and advice.holds_anyway_for(groups)
    else:
        stands = not (advice.funded and advice.confidence == "clear")
    return groups if stands else ()


def good_value_for(advice: "Advice", strategy: str) -> tuple[str, ...]:
    """The groups for which, each taken alone, this strategy is the best."""
    own = {lever.name: lever.becomes for lever in advice.levers if lever.kind == "subgroup"}
    return tuple(name for name in _reached(advice) if own.get(name, advice.recommended) == strategy)


def on_value_alone(advice: "Advice", strategy: str, groups: Sequence[str]) -> bool:
    """Whether these groups would be singled out with no priority and no displaced care."""
    return [name for name in _reached(advice) if advice.plain_choice_for(name) == strategy] == list(groups)


def passes_over_worse_off(advice: "Advice", strategy: str, groups: Sequence[str]) -> bool:
    """Whether giving the strategy to these groups alone would give less health to a group that has less of it."""
    outcomes = advice.outcomes
    health = {name: outcomes.context.groups[name].baseline_health for name in _reached(advice)}
    given = [each or 0.0 for name, each in health.items() if name in groups]
    others = [each or 0.0 for name, each in health.items() if name not in groups]
    if not given or not others or None in health.values():
        return False
    effects = dict(zip(outcomes.strategies, outcomes.health(outcomes.mean, advice.judgments.reference), strict=True))
    otherwise = outcomes.strategies[0] if strategy == advice.recommended else advice.recommended
    favoured, passed_over = (given, others) if effects[strategy] >= effects[otherwise] else (others, given)
    return min(passed_over) < max(favoured)


def _what_levelled_it(advice: "Advice") -> Crux | None:
    """Weights or displaced care can make a toss-up of what is plainly a yes or a no in money."""
    if advice.judgments.epsilon and not advice.under(epsilon=0.0).level_with_comparator:
        return Crux("priority")
    plain = Appraisal(advice.outcomes, advice.judgments.reference, advice.judgments.wtp)
    return None if plain.close else Crux("displacement")


def _reached(advice: "Advice") -> tuple[str, ...]:
    outcomes = advice.outcomes
    return tuple(name for name, reach in zip(outcomes.subgroups, outcomes.context.reach, strict=True) if reach)


def _limit_is_too_high(advice: "Advice") -> bool:
    recipients, others, budget = advice.ledger[:3]
    counted = advice.outcomes.context.others_counted(advice.judgments.reference)
    also = [row for row in advice.ledger if row.kind == "other_effect" and row.who in counted]
    gain, displaced = sum(row.health or 0.0 for row in (recipients, *also)), -(others.health or 0.0)
    return 0 < gain < displaced * (1 - 1e-9) and -budget.money < gain * advice.judgments.wtp
