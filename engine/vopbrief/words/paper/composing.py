"""From the advice to a `Paper`."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from vopbrief.case.schema.context import HEALTH_SYSTEM
from vopbrief.model.cohort.model import case_of
from vopbrief.words.offer import Offer, advised_offer
from vopbrief.words.paper import notes
from vopbrief.words.paper.benefit import benefit, only_option
from vopbrief.words.paper.changes import what_would_change
from vopbrief.words.paper.facts import Paper, Point, Sentence, tell
from vopbrief.words.paper.perspectives import dissenters, is_pictured, whose_costs
from vopbrief.words.paper.reasons import further_reasons
from vopbrief.words.paper.recommendation import recommendation
from vopbrief.words.paper.value import states_the_limit, value
from vopbrief.words.style.wording import Wording
from vopbrief.words.topics.judgments import AUTHOR, DEFAULT, READER, judgments


@dataclass(frozen=True)
class HouseRules:
    """What a public body's preset brings to a paper. `credited` names the preset that set each judgment."""

    credited: Mapping[str, str] = field(default_factory=dict)
    limit_source: str = ""
    per_million: bool = False
    warnings: Sequence[Sentence] = ()


def compose(say: Wording, rules: HouseRules | None = None) -> Paper:
    """Choose page one's sentences, and their facts."""
    rules = rules or HouseRules()
    if len(say.outcomes.strategies) == 1:
        return Paper(recommendation(say), [only_option(say)])
    offer, own_limit = advised_offer(say), say.judgments.wtp == say.context.judgments.wtp
    source = rules.limit_source or (say.context.brief.limit_source if own_limit else "")
    worth = value(say, offer, source if say.health_weight == 1 else "", rules.per_million)
    reasons = [benefit(say, offer), Point(worth.lead, [*worth.detail, *rules.warnings])]
    if worth.lead.key == "value.poor" and say.advice.action.kind == "decline":
        reasons.reverse()  # A refusal opens with its reason, and not with the good that is given up.
    return Paper(
        recommendation(say),
        [*reasons, *further_reasons(say, offer)],
        {
            "sureness": notes.sureness(say, offer),
            "budget": notes.budget(say, offer),
            "equity": notes.who_pays(say, offer),
            "change": what_would_change(say, offer),
        },
        whose_costs(say, offer),
        list(_judgments(say, offer, rules.credited)),
    )


def _judgments(say: Wording, offer: Offer, credited: Mapping[str, str]) -> Iterator[Sentence]:
    """One that nobody moved, and on which the advice does not turn, is left to the table on page two."""
    sources = {each.key: each.set_by for each in judgments(say, credited) if each.played_a_part}
    moved = {key for key, source in sources.items() if source not in (AUTHOR, DEFAULT)}
    yield tell("judged.heading")
    keys = ("judged.healthy_year", "judged.healthy_year_above")
    if say.unit != "healthy year":
        keys = ("judged.limit", "judged.limit_above")
    yield tell(keys[states_the_limit(offer) and say.health_weight == 1], wtp=say.judgments.wtp)
    if "reference" in moved or (dissenters(say) and not is_pictured(say)):
        only_health = say.outcomes.supplied_categories(say.judgments.reference) == {HEALTH_SYSTEM}
        if say.others_in_advice:
            yield tell("views.counted", categories=say.counted(say.judgments.reference))
        else:
            yield tell("judged.budget_only" if only_health else "judged.wider_costs")
    if "epsilon" in sources and ("epsilon" in moved or notes.gives_priority(say) or notes.priority_decides(say)):
        yield tell("judged.priority", now=say.judgments.epsilon)
    if say.judgments.severity:
        yield tell("judged.severity", times=say.health_weight) if say.health_weight > 1 else tell("judged.not_severe")
    if (model := say.outcomes.model) and model.discount_rates:
        costs, health = model.settings.discount_costs, model.settings.discount_effects
        same, different = "judged.discount", "judged.discounts"
        if say.outcomes.yearly is None:
            same, different = "judged.discount_in_all", "judged.discounts_in_all"
        elif (case := case_of(say.outcomes)) and any(each.discounted for each in case.counts.values()):
            same, different = "judged.discount_but_budgets", "judged.discounts_but_budgets"
        if costs != health:
            yield tell(different, for_costs=costs, for_health=health)
        elif costs:
            yield tell(same, both=costs)
    if READER in sources.values():
        yield tell("judged.by_reader")
    yield from (tell("judged.by_preset", source=source) for source in dict.fromkeys(credited.values()))
