"""Whose costs count, whether that matters, and what the narrower view costs."""

from vopbrief.case.study import HEALTH_SYSTEM
from vopbrief.words.crux import crux
from vopbrief.words.line import Line, Need
from vopbrief.words.numbers import chance
from vopbrief.words.wording import Wording, capitalised, quoted


def whose_costs(say: Wording) -> list[Line]:
    advice, reference = say.advice, say.judgments.reference
    if not say.wider_costs_supplied:
        return [
            Line("Health spending only: the analysis includes no costs outside the health system."),
            *_needed_to_matter(say),
        ]
    counted = say.counted(reference)
    if counted == [HEALTH_SYSTEM]:
        lines = [Line("Only health spending.")]
    else:
        lines = [Line(f"{capitalised(say.costs_named(counted))}.")]
    others = [
        view.perspective for view in say.distinct_perspectives if set(say.counted(view.perspective)) != set(counted)
    ]
    differing = [name for name in others if advice.choice[name] != advice.recommended]
    if say.toss_up:
        return [*lines, *(_in_a_toss_up(say, name) for name in others)]
    if others and not differing:
        same = _view(say, others[0]) if len(others) == 1 else "from every other perspective in the case"
        lines.append(Line(f"The advice is the same {same}.", Need.VITAL))
    whom = " for everyone" if crux(say).groups else ""
    # Perspectives that agree with one already named add little, and the headline may have named the first.
    for choice in dict.fromkeys(advice.choice[name] for name in differing):
        name = next(name for name in differing if advice.choice[name] == choice)
        need = (
            Need.SPARE if name == say.judgments.decision and crux(say).kind in ("method", "perspective") else Need.VITAL
        )
        found = "it is a tie" if advice.from_perspective(name).tied else f"the choice{whom} would be {quoted(choice)}"
        lines.append(Line(f"{capitalised(_view(say, name))}, {found}.", need))
    if differing and not whom:
        lines.append(
            Line("Which to count decides the advice, and is a policy choice.", Need.VITAL, "That decides the advice.")
        )
    everywhere = {category for name in say.outcomes.counted for category in say.counted(name)}
    if uncounted := [
        name for name, means in say.outcomes.category_means.items() if name not in everywhere and means.any()
    ]:
        lines.append(Line(f"The advice leaves out {say.costs_named(uncounted)}."))
    return lines


def _in_a_toss_up(say: Wording, perspective: str) -> Line:
    other = say.advice.from_perspective(perspective)
    found = "it is as close" if other.confidence == "toss_up" or other.tied else f"{quoted(other.recommended)} is ahead"
    whom = " for everyone together" if crux(say).groups else ""
    return Line(f"{capitalised(_view(say, perspective))}, {found}{whom}.", Need.VITAL)


def _view(say: Wording, perspective: str) -> str:
    """Names the costs by which a perspective differs from the reference."""
    own, reference = say.counted(perspective), say.counted(say.judgments.reference)
    if own == [HEALTH_SYSTEM]:
        return "on the health budget alone"
    if set(reference) < set(own):
        return f"counting {say.costs_named(name for name in own if name not in reference)} too"
    return f"counting only {say.costs_named(own)}"


def cost_of_the_narrower_view(say: Wording) -> list[str]:
    """What the decision perspective's choice gives up, by the reference's standard. Nothing is said if it is nil."""
    advice, decision, reference = say.advice, say.judgments.decision, say.judgments.reference
    worth = advice.rule.shown()
    lost = float(worth[advice.rule.chosen] - worth[advice.rules[decision].chosen])
    if lost <= 0 or say.toss_up:
        return []
    people = say.people
    total = f", or {say.money(lost * people)} for the {say.everyone}" if people else ""
    narrower = set(say.counted(decision)) < set(say.counted(reference))
    return [
        f"Choosing {say.lens(decision)} means {quoted(advice.choice[decision])}, which is worse by {say.money(lost)} "
        f"a person {say.lens(reference)}{total}.",
        f"That is the cost of the {'narrower' if narrower else 'other'} view.",
    ]


def _needed_to_matter(say: Wording) -> list[Line]:
    if say.toss_up:
        return [Line("Even small costs or savings to others could tip it.", Need.IMPORTANT)]
    if (needed := say.advice.wider_cost_needed()) is None:
        return []
    what = "Costs" if needed > 0 else "Savings"
    size = say.money(abs(needed), 2)
    return [
        Line(f"{what} to families, employers or others would have to pass {size} a person to matter.", Need.IMPORTANT)
    ]


def value_of_perspective(say: Wording) -> list[str]:
    """The paper's measure, explained once. There is nothing to say where the two never differ."""
    judgments = say.judgments
    loss = say.findings.vop[judgments.decision][judgments.reference]
    if len(say.views) == 1 or not say.outcomes.uncertain or not loss.discordance:
        return []
    return [
        f"The evidence is uncertain, and there is a chance of {chance(loss.discordance)} that the truth would lead to "
        f"one choice {say.lens(judgments.decision)} and another {say.lens(judgments.reference)}.",
        f"Averaged over every possibility, following the first loses {say.money(loss.per_draw)} a person by the "
        "standard of the second.",
        "That average is the Value of Perspective.",
    ]
