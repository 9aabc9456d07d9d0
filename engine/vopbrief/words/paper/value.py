"""The second reason: the cost against the health, and the limit."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from vopbrief.analysis.decision.advice import CLEAR, LIKELY
from vopbrief.analysis.decision.ledger import displacement_rate
from vopbrief.analysis.decision.rule import Rule
from vopbrief.case.schema.context import HEALTH_SYSTEM, whose_health
from vopbrief.model.outcomes import Outcomes
from vopbrief.model.severity import CUT_SHORT, nice_weight
from vopbrief.words.offer import Offer
from vopbrief.words.paper.facts import Need, Point, Sentence, tell
from vopbrief.words.paper.perspectives import dissent, then
from vopbrief.words.style.wording import Wording

# Patients' own QALYs are seldom known to within this share.
_DOUBT = 0.05


def value(say: Wording, offer: Offer, limit_source: str, per_million: bool) -> Point:
    saving = float(np.mean(offer.cost_by_draw < 0))
    detail = [*_per_million(say)] if per_million and say.outcomes.knows_health_costs else []
    detail += _ratio(say, offer, limit_source, saving)
    if offer.cost < 0 and saving < CLEAR and states_the_limit(offer):
        detail.append(tell("ratio.may_cost", share=1 - saving))
    detail += _severity(say)
    if say.advice.crux and say.advice.crux.kind in ("displacement", "limit"):
        detail.append(tell("ratio.displaced", rate=displacement_rate(say.outcomes, say.judgments)))
    return Point(tell(_lead(say, offer, saving), times=_times(say, offer)), detail + dissent(say, offer))


def states_the_limit(offer: Offer) -> bool:
    return offer.health * offer.cost > 0


def across_a_cut_off(say: Wording) -> Iterator[Outcomes]:
    """The outcomes with the weight of any other band of severity that a small change would reach."""
    if not say.judgments.severity:
        return
    found = say.findings.severity()
    for nudge in (1 - _DOUBT, 1 + _DOUBT):
        lost = found.general_population - nudge * found.qalys
        if (weight := nice_weight(lost, lost / found.general_population)) != found.weight:
            # With `severity` off, the weight is taken as given and is not worked out again.
            yield say.outcomes.read_as(replace(say.outcomes.reading, severity=False, health_weight=weight))


def _times(say: Wording, offer: Offer) -> float:
    """The money, as a multiple of what the health is worth. It is 0 where the health is worth nothing."""
    return offer.cost / (offer.health * say.worth) if offer.health * say.worth else 0.0


def _lead(say: Wording, offer: Offer, saving: float) -> str:
    advice, passes = say.advice, offer.health * say.worth > offer.cost
    crux = advice.crux.kind if advice.crux and not offer.groups else None
    if advice.level_with_comparator and not offer.groups and crux not in ("priority", "displacement"):
        return "value.balanced"
    if crux in ("perspective", "method") and advice.choice[say.judgments.decision] != advice.recommended:
        return "value.whose_costs"
    if offer.cost < 0:
        return _lead_for_a_saving(say, offer, saving, passes, _times(say, offer))
    if not offer.cost:
        return "value.costs_the_same"
    if offer.health <= 0:
        return "value.costs_more"
    if passes != (say.funded or bool(offer.groups)) or (advice.level_with_comparator and not offer.groups):
        return "value.good_alone" if passes else "value.poor_alone"
    if offer.groups:
        return "value.good_for_them"
    narrow = abs(_times(say, offer) - 1) < 0.1
    if passes:
        return "value.narrow" if narrow else "value.good"
    return "value.narrowly_poor" if narrow else "value.poor"


def _lead_for_a_saving(say: Wording, offer: Offer, saving: float, passes: bool, times: float) -> str:
    if offer.health < 0:
        if not passes:
            return "value.saving_too_small"
        return "value.saving_is_worth_it" if times >= 1.5 else "value.saving_just_worth_it"
    if offer.spending > 0:
        return "value.saves_others" if saving >= LIKELY else "value.others_break_even"
    if saving < LIKELY:
        return "value.breaks_even"
    # "Saves money" will be read as the health budget's, so that must hold too.
    if not say.outcomes.knows_health_costs:
        return "value.saves_in_all"
    saving = min(saving, float(np.mean(offer.spending_by_draw <= 0)))
    if saving < CLEAR:
        return "value.probably_saves" if saving >= LIKELY else "value.saves_others"
    return "value.saves_in_time" if offer.budget > 0 else "value.saves"


def _ratio(say: Wording, offer: Offer, limit_source: str, saving: float) -> list[Sentence]:
    if not offer.cost:
        return []
    counted = say.counted(say.judgments.reference)
    others = [each for each in counted if offer.account.other_effects.get(whose_health(each) or "")]
    categories = [name for name in counted if name == HEALTH_SYSTEM or name in offer.wider] or counted
    # Others' health is in the ratio, but not in a sum of money.
    categories += [each for each in others if each not in categories] if states_the_limit(offer) else []
    counting = "" if categories == [HEALTH_SYSTEM] else "_counting"
    is_everything = (
        len(categories) > 2
        and not others
        and set(counted) >= {name for name, total in offer.account.cost.items() if total}
    )
    named = tell("ratio.all_costs" if is_everything else "ratio.these_costs", categories=categories)
    if not states_the_limit(offer):
        key = "ratio.saves" if saving >= CLEAR else "ratio.probably_saves" if saving >= LIKELY else "ratio.cancels"
        key = "ratio.costs" if offer.cost > 0 else key
        # With no other costs to name, a sure saving needs only its lead.
        is_said = key == "ratio.saves" and not counting
        return [] if is_said else [tell(key + counting, each=abs(offer.cost), counted=named)]
    limit = tell("ratio.limit_and_source", source=limit_source) if limit_source else tell("ratio.limit")
    key = "ratio.cost" if offer.health > 0 else "ratio.saving"
    return [tell(key + counting, each=offer.cost / offer.health, counted=named, the_limit=limit)]


def _severity(say: Wording) -> Iterator[Sentence]:
    judgments = say.judgments
    if say.health_weight > 1:
        yield tell("ratio.severity", weight=say.health_weight, wtp=judgments.wtp)
        if say.others_in_advice:
            yield tell("ratio.severity_not_others", categories=say.others_in_advice)
        if CUT_SHORT in say.outcomes.notices:
            yield tell("ratio.severity_overstated")
    for outcomes in across_a_cut_off(say):
        choice = Rule(outcomes, judgments.reference, judgments.wtp, judgments.epsilon).choice
        if choice != say.advice.recommended:
            yield tell("ratio.severity_borderline", then=then(say, choice))


def _per_million(say: Wording) -> Iterator[Sentence]:
    each = say.findings.effect_per_million()[say.option]
    if each is None:
        yield tell("ratio.no_per_million", Need.IMPORTANT)
    else:
        yield tell("ratio.per_million" if each >= 0 else "ratio.per_million_lost", each=abs(each))
