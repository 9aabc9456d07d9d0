"""The Value of Perspective, and what the narrower view costs."""

from vopbrief.analysis.findings import if_available
from vopbrief.words.paper.story import KeyFigure
from vopbrief.words.style.numbers import chance
from vopbrief.words.style.wording import Wording, capitalised, quoted

MEANING = (
    "The Value of Perspective is what is lost on average, by one perspective's standard, when the choice is made "
    "under another. Each chooses afresh in every simulated outcome, so it differs from the cost of today's one "
    "choice, and can be above 0 where the two agree today."
)


def cost_of_the_narrower_view(say: Wording) -> list[str]:
    """What the decision perspective's choice gives up, by the reference's standard. Nothing is said if it is nil."""
    advice, decision, reference = say.advice, say.judgments.decision, say.judgments.reference
    worth = advice.rule.shown()
    lost = float(worth[advice.rule.chosen] - worth[advice.rules[decision].chosen])
    if lost <= 0 or say.toss_up:
        return []
    total = f", or {say.money(lost * say.people)} for the {say.everyone}" if say.people else ""
    return [
        f"Deciding {say.lens(decision)} means choosing {say.name(advice.choice[decision])}.",
        f"That choice is worse by {say.money(lost)} per {say.person_noun} {say.lens(reference)}{total}.",
    ]


def value_of_perspective(say: Wording) -> list[str]:
    """The paper's measure, explained once. There is nothing to say where the two never differ."""
    judgments = say.judgments
    loss = say.findings.vop[judgments.decision][judgments.reference]
    if len(say.views) == 1 or not say.outcomes.uncertain or not loss.discordance:
        return []
    deciding, judging = say.lens(judgments.decision), say.lens(judgments.reference)
    return [
        f"Allowing for uncertainty, the chance that the best choice {deciding} is not the best {judging} is "
        f"{chance(loss.discordance)}.",
        f"The Value of Perspective is what that disagreement costs on average {judging}: "
        f"{say.money(loss.per_draw)} per {say.person_noun}.",
    ]


def leading_figures(say: Wording) -> list[KeyFigure]:
    """With one way of counting there is nothing to disagree about, but a Value of Perspective of 0 is a finding."""
    decision, reference = say.judgments.decision, say.judgments.reference
    if say.outcomes.what_counts(decision) == say.outcomes.what_counts(reference):
        return []
    loss, judging = say.findings.vop[decision][reference], say.lens(reference)
    figures = [KeyFigure("Value of Perspective", say.money(loss.per_draw), f"per {say.person_noun}, {judging}")]
    if say.people and loss.per_draw:
        figures.append(KeyFigure("In all", say.money(loss.per_draw * say.people), f"for the {say.everyone}"))
    if say.outcomes.uncertain:
        disagreeing = f"that the best choice {say.lens(decision)} is not the best {judging}"
        figures.append(
            KeyFigure("Chance that the perspectives disagree", capitalised(chance(loss.discordance)), disagreeing)
        )
    return figures


def disputed_scenarios(say: Wording) -> dict[str, str]:
    """Where the perspectives agree, each scenario in which they would not, and what each would choose."""
    decision, reference = say.judgments.decision, say.judgments.reference
    if say.advice.choice[decision] != say.advice.recommended:
        return {}
    return {
        name: f"On another assumption ({quoted(name)}), the perspectives would disagree: the choice would be "
        f"{say.name(each.choice[reference])} {say.lens(reference)}, but {say.name(each.choice[decision])} "
        f"{say.lens(decision)}."
        for name, each in (if_available(say.findings.scenarios) or {}).items()
        if each.choice[decision] != each.choice[reference]
    }
