"""Does the answer depend on whose costs count, and what is lost by the narrower view?"""

from vopbrief.words.wording import Wording, capitalised, quoted


def dependence(say: Wording) -> list[str]:
    findings, judgments = say.findings, say.judgments
    if len(say.views) == 1:
        if len(findings.perspectives) == 1 and say.wider_costs_supplied:
            return ["The case declares only one perspective, so it cannot show what another would choose."]
        if not say.wider_costs_supplied:
            return ["No costs outside the health system were supplied, so this case cannot say."]
        return ["The same costs count for deciding and for judging, so nothing is lost by definition.", *_others(say)]

    loss = findings.vop[judgments.decision][judgments.reference]
    decider, judge = say.who(judgments.decision), say.who(judgments.reference)
    if findings.decision.choice == findings.reference.choice:
        lines = [
            (
                f"Not between these two: {judge} and {decider} both choose {quoted(findings.reference.choice)}, so "
                "nothing is lost by deciding today."
            )
        ]
    else:
        total = ""
        if findings.people_affected and loss.population_expected_value:
            total = f", or {say.money(loss.population_expected_value)} across {say.everyone}"
        lines = [
            (
                f"Yes. If {decider} decides today, {judge} loses {say.money(loss.expected_value)} of value for each "
                f"person{total}."
            )
        ]
    if say.outcomes.uncertain and loss.discordance:
        lines.append(
            f"Deciding afresh each time, the two disagree in {say.simulations(loss.discordance)}, "
            f"and {judge} loses {say.money(loss.per_draw)} a person averaged over them all: the Value of Perspective."
        )
    if findings.decision.choice != findings.reference.choice and any(view.within_error for view in say.views):
        lines[0] = lines[0].replace("Yes.", "Perhaps, but it is too close to be sure.", 1)
    if not say.wider_costs_supplied:
        lines.append("No costs outside the health system were supplied, so the difference is only simulation noise.")
    return lines + _others(say)


def _others(say: Wording) -> list[str]:
    return [
        f"{capitalised(say.who(other.perspective))} would choose {quoted(other.choice)}."
        for other in say.distinct_perspectives[len(say.views) :]
    ]
