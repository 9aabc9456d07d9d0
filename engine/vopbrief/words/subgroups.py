"""Groups for which the best option is not the one advised for everyone."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from vopbrief.analysis.account import account
from vopbrief.analysis.levers import Lever
from vopbrief.analysis.money import group_budget
from vopbrief.analysis.people import head_count
from vopbrief.case.graph import Array
from vopbrief.words.extras import Extras
from vopbrief.words.numbers import in_words, number
from vopbrief.words.wording import Wording, capitalised, listed, quoted


@dataclass(frozen=True)
class Offer:
    """A strategy given to some groups alone, against the comparator."""

    people: float
    health: float
    cost: float
    period: str
    each: Extras
    # The health system's spending on them over the whole model, which is what displaces other care.
    whole_cost: float

    def spending(self, say: Wording) -> str:
        return f"{'save' if self.cost < 0 else 'cost'} {say.money(abs(self.cost), 2)} {self.period}"


def offer_to(say: Wording, strategy: str, names: Sequence[str]) -> Offer | None:
    outcomes, everyone, reach = say.outcomes, head_count(say.study), np.array(say.study.reach)
    if not everyone or not names:
        return None
    option, groups = outcomes.strategies.index(strategy), [outcomes.subgroups.index(name) for name in names]
    shares, means = reach[groups] / reach.sum(), outcomes.group_means

    def extra(per_person: Array) -> float:
        return float((per_person[option, groups, 0] - per_person[0, groups, 0]) @ shares / shares.sum())

    each = Extras(extra(means.effect), extra(means.health_cost), extra(means.cost[say.judgments.reference]), {})
    people, affected = (count * float(shares.sum()) for count in (everyone, say.people or 0.0))
    budgets = [group_budget(outcomes, group, option) for group in groups]
    cost, period = sum(budget or 0.0 for budget in budgets), "over five years"
    if None in budgets:
        cost, period = each.health_system * people, "in total"
    whole = account(outcomes, strategy, names)
    return Offer(
        people, each.health * affected, cost, period, each, (whole and whole.cash.whole) or each.health_system * people
    )


def groups_to_target(say: Wording) -> list[str]:
    """The only groups for which the option is good value, unless limiting it to them would pass over the worse-off."""
    if say.funded and say.several:
        return []
    groups = _good_value_for(say, say.option)
    return [] if groups == _reached(say) or _passes_over_worse_off(say, say.option, groups) else groups


def named(groups: Sequence[str]) -> str:
    if len(groups) > 3:
        return f"{in_words(len(groups))} of the groups"
    return f"the group{'s' if len(groups) > 1 else ''} {listed([quoted(name) for name in groups])}"


def basis(say: Wording, strategy: str, groups: Sequence[str]) -> str:
    """What singles these groups out, if value for money alone would not."""
    if [name for name in _reached(say) if say.advice.plain_choice_for(name) == strategy] == list(groups):
        return ""
    return "with priority for the worst-off" if say.judgments.epsilon else "allowing for displaced care"


def finding(say: Wording, levers: Sequence[Lever]) -> str:
    """For groups that share one best option. It is a finding, and never advice to leave out the worse-off."""
    offered = levers[0].becomes if say.several else say.option
    groups = _good_value_for(say, offered)
    given = basis(say, offered, groups)
    it = f"{capitalised(given)}, it" if given else "It"
    if not groups:
        return f"{it} is poor value for each group taken alone."
    found = f"{it} is good value only for {named(groups)}."
    if say.funded and not say.several and not say.toss_up and not _passes_over_worse_off(say, offered, groups):
        found = f"{it} would be better value still if limited to {named(groups)}."
    if say.several:
        found = f"For {named(groups)}, {quoted(offered)} is the best value{f' {given}' if given else ''}."
    if _passes_over_worse_off(say, offered, groups):
        return f"{found} We do not advise targeting it, as that would leave out people in worse health."
    if offered == say.comparator or not (offer := offer_to(say, offered, groups)):
        return found
    return f"{found} For those {number(offer.people)} people alone, it would {offer.spending(say)}."


def _reached(say: Wording) -> list[str]:
    return [name for name, reach in zip(say.outcomes.subgroups, say.study.reach, strict=True) if reach]


def _good_value_for(say: Wording, strategy: str) -> list[str]:
    own = {lever.name: lever.becomes for lever in say.advice.levers if lever.kind == "subgroup"}
    return [name for name in _reached(say) if own.get(name, say.advice.recommended) == strategy]


def _passes_over_worse_off(say: Wording, strategy: str, groups: Sequence[str]) -> bool:
    """Whether giving the strategy to these groups alone would give less health to a group that has less of it."""
    health = {name: say.study.groups[name].baseline_health for name in _reached(say)}
    given = [each or 0.0 for name, each in health.items() if name in groups]
    others = [each or 0.0 for name, each in health.items() if name not in groups]
    if not given or not others or None in health.values():
        return False
    effects = dict(zip(say.outcomes.strategies, say.outcomes.mean.effect, strict=True))
    otherwise = say.comparator if strategy == say.advice.recommended else say.advice.recommended
    favoured, passed_over = (given, others) if effects[strategy] >= effects[otherwise] else (others, given)
    return min(passed_over) < max(favoured)
