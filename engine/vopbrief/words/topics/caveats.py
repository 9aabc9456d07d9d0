"""What the reader must be told beside any result."""

from collections.abc import Iterator, Sequence

from vopbrief.analysis.findings import if_available
from vopbrief.analysis.value.convergence import is_stable
from vopbrief.case.checks.doubts import may_reward_a_harm
from vopbrief.case.schema.context import NO_CURRENCY, WIDER_COSTS, Description, whose_health
from vopbrief.case.schema.populations import CREDITS, QUALITY_OF_LIFE
from vopbrief.errors import warning
from vopbrief.model.cohort.model import case_of
from vopbrief.model.cohort.outline import outline
from vopbrief.model.cohort.rewards import friction_obstacle
from vopbrief.model.cohort.timing import BUDGET_YEARS
from vopbrief.model.outcomes import Outcomes
from vopbrief.model.severity import shortfall
from vopbrief.words.style.numbers import number, percent
from vopbrief.words.style.wording import Wording, listed, quoted
from vopbrief.words.topics.workbook import checks

_EVIDENCE = {
    "synthetic": "This is a demonstration with invented numbers, and no basis for policy.",
    "published": "This reproduces a published model. Check that its setting and prices fit your decision.",
    "own": "These estimates rest on evidence supplied by their author, which has not been verified here.",
}
_NAMED = "These estimates rest on evidence supplied by {supplier}."
_ASSUMED = {
    "eligible": "the number eligible",
    "spread": "the spread over groups",
    "subgroups": "the groups' size and health",
    "wider_costs": "costs outside the health system",
    "studies": "the design and cost of a study",
    "severity": "the patients' age and sex",
}
_LONGEST_EDITS = 160
_HEALTHIER = 0.25
NOT_CHECKED = "The software does not check the evidence."
COSTS_AT_ONCE = "The model has no time in it, so the budget counts all of a person's costs in the year that they start."
CREDIT = (
    "Framework: Mordaunt, vop_poc_nz: A Python Framework for Distributional Cost-Effectiveness and Value of "
    "Perspective Analysis (2026)."
)


def caution(context: Description, supplier: str = "") -> str:
    """For every page, on screen and on paper."""
    edits = " ".join(context.edits)
    edited = f"Edited case: {edits if len(edits) <= _LONGEST_EDITS else 'some inputs differ from the original.'}"
    named = supplier and context.evidence == "own"
    evidence = _NAMED.format(supplier=supplier.removesuffix(".")) if named else _EVIDENCE[context.evidence]
    topics = [_ASSUMED[topic] for topic in dict.fromkeys([*context.assumed, *(["spread"] if context.spread else [])])]
    assumed = f"Assumed by the author, not measured: {listed(topics)}." if topics else ""
    parts = [edited if edits else "", evidence, context.caution, assumed]
    if may_reward_a_harm(context):
        parts.append(f"More of the effect is taken to be better, so “{context.effect_unit}” must mean those averted.")
    return " ".join(part for part in parts if part)


def is_routine(studies: Sequence[Description]) -> bool:
    """Whether the caution only says whose evidence this is, and so needs no banner."""
    return all(caution(study) == _EVIDENCE["own"] for study in studies)


def shared_caution(studies: Sequence[Description], supplier: str = "") -> str:
    """For the foot of a page that may show any of these cases."""
    if len(cautions := {caution(study, supplier) for study in studies}) == 1:
        return cautions.pop()
    mixed = "Each case has its own caution, given with it."
    if not (synthetic := [study for study in studies if study.evidence == "synthetic"]):
        return mixed
    added = next((study.caution for study in synthetic if study.caution), "")
    invented = "This brief includes a demonstration with invented numbers, which is no basis for policy."
    return f"{invented} {added} {mixed}" if added else f"{invented} {mixed}"


def simulation_caveats(outcomes: Outcomes) -> list[str]:
    """Those that follow from how the model was run."""
    lines = checks(outcomes)
    if outcomes.model and outcomes.model.settings.uncertainty == "multipliers":
        lines.append(
            "The uncertainty is assumed: each option's totals vary independently, by set amounts. The chances shown "
            "rest on that assumption."
        )
        if outcomes.context.studies:
            lines.append("Its studies cannot be valued on that basis. Set the uncertainty to parameters.")
    if outcomes.context.severity and shortfall(outcomes).proportional_shortfall < -_HEALTHIER:
        lines.append(
            warning(
                "these patients are given far more QALYs than people of their age can expect. Check the age, "
                "and that the QALYs are discounted."
            )
        )
    if outcomes.model and outcomes.model.settings.productivity == "friction_cost":
        lines.append("Lost work is counted only until the worker is replaced (the friction-cost method).")
    if outcomes.capped:
        extent = f"In {percent(outcomes.capped)} of simulations" if outcomes.parameters else "At best estimates"
        lines.append(f"{extent}, two survival curves crossed, and the one that should be lower was held to the other.")
    if (case := case_of(outcomes)) and friction_obstacle(case):
        lines.append(
            "Lost work is counted in full. This model cannot test counting it only until workers are replaced."
        )
    return lines


def sources(outcomes: Outcomes) -> tuple[str, ...]:
    """The case's own, and the credits of any bundled figures that it uses."""
    context = outcomes.context
    bundled = list(outline(case).life_tables) if (case := case_of(outcomes)) else []
    if context.spread and isinstance(context.spread.groups, str):
        bundled.append(context.spread.groups)
    if context.severity:
        bundled += ["england_2017_2019", QUALITY_OF_LIFE]
    return *context.sources, *dict.fromkeys(CREDITS[name] for name in bundled)


def _assumptions(say: Wording) -> Iterator[str]:
    context = say.context
    if "eligible" in context.assumed and context.population.eligible:
        yield f"The author assumed that {number(context.population.eligible, 12)} people are eligible."
    if context.spread:
        groups = "England's fifths by deprivation" if isinstance(context.spread.groups, str) else "their own groups"
        shares = listed([percent(share) for share in context.shares])
        gains = (
            "gains that differ as the author set them"
            if len(set(context.spread.relative_effect or ())) > 1
            else "the same gain in each"
        )
        yield (
            f"The evidence has no groups. The author spread it over {groups}, with {shares} of those "
            f"eligible and {gains}."
        )
    if WIDER_COSTS in context.assumed and WIDER_COSTS in say.outcomes.category_means:
        means = zip(say.outcomes.strategies, say.outcomes.category_means[WIDER_COSTS].tolist(), strict=True)
        each = [f"{say.money(mean)} with {quoted(name)}" for name, mean in means if mean]
        amounts = listed(each) or "nothing"
        yield f"The author assumed costs outside the health system, for one person, of about {amounts}."


def caveats(say: Wording) -> list[str]:
    """The limits of the analysis itself. The case's own notes and edits are listed apart."""
    outcomes, lines = say.outcomes, []
    if say.context.currency == NO_CURRENCY:
        lines.append("The currency was not stated, so amounts are in the file's own units.")
    lines += [*_assumptions(say), *simulation_caveats(outcomes)]
    if say.health_weight > 1 and say.advice.rule.welfare:
        lines.append(
            "In the equity analysis, recipients' gains carry the weight for severity. Displaced care does not."
        )
    if say.advice.rule.welfare and (
        others := [each for each in say.counted(say.judgments.reference) if whose_health(each)]
    ):
        lines.append(
            f"In the equity analysis, {say.costs_named(others)} is assumed to fall in the recipient's own group."
        )
    stable = if_available(lambda: is_stable(outcomes, say.findings.decision, say.findings.reference))
    if stable is False and not any(view.tied for view in say.views):
        lines.append("The lead is so small that running the model more times could reverse it.")
    if say.has_joiners and say.advice.rule.welfare and say.judgments.epsilon:
        lines.append("Priority for the worst-off is worked out for those eligible today, not for later joiners.")
    if say.findings.people_affected and say.context.population.rollout[:BUDGET_YEARS][-1] < 1:
        lines.append(
            "Only the budget follows the rollout. Other totals assume that everyone who would take part does so."
        )
    return [*lines, *outcomes.notices]
