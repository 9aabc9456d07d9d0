"""How sure is the advice?"""

from vopbrief.analysis.findings import if_available
from vopbrief.words.crux import crux
from vopbrief.words.extras import worth_it
from vopbrief.words.line import Line, Need
from vopbrief.words.numbers import chance
from vopbrief.words.research import worthwhile
from vopbrief.words.studies import would_it_pay
from vopbrief.words.wording import Wording, capitalised, quoted

_OPENINGS = {
    "clear": "The evidence is clear",
    "likely": "The evidence is fairly firm",
    "close": "The evidence is mixed",
}
_OPENINGS_AGAINST = _OPENINGS | {
    "clear": "The evidence against is clear",
    "likely": "The evidence against is fairly firm",
}


def sureness(say: Wording) -> list[Line]:
    advice = say.advice
    if advice.probability is None:
        if say.outcomes.draws == 1:
            return [Line("The model was run only once, so we cannot say how sure this is.")]
        return [Line("The analysis has no margins of error, so we cannot put a chance on this.")]
    if say.toss_up:
        return [Line(f"Allowing for uncertainty, {_chance_of_worth(say)}."), *_better_evidence(say)]
    # The chance says nothing about whether a judgment or a method is right, so beside one nothing is called "clear".
    if assumed := assumption(say):
        close = ": a close call" if advice.confidence == "close" else ""
        return [Line(f"{capitalised(assumed)}, {_chance_of_worth(say)}{close}.")]
    if any(lever.kind == "discount_rate" and lever.plausible for lever in advice.levers):
        return [Line(f"Allowing for uncertainty, {_chance_of_worth(say)}.")]
    openings = _OPENINGS if say.funded else _OPENINGS_AGAINST
    return [Line(f"{openings[advice.confidence]}: {_chance_of_worth(say)}.")]


def assumption(say: Wording) -> str:
    """What a chance takes for granted, if that is what decides the case."""
    found = crux(say)
    if found.kind == "method" and found.lever:
        return "counting all lost work" if found.lever.now == "human_capital" else "with lost work so counted"
    phrases = {
        "limit": "at that limit",
        "priority": "with that priority",
        "perspective": "with those costs counted",
        "subgroup": "for everyone",
    }
    return phrases.get(found.kind, "")


def _chance_of_worth(say: Wording) -> str:
    advice, shares = say.advice, say.advice.probability_best
    assert shares is not None
    if not say.several:
        subject = quoted(say.option) if say.toss_up else "it"
        return f"the chance that {subject} is {worth_it(say)} is {chance(shares[say.option])}"
    if not say.funded and not say.toss_up:
        return f"the chance that any alternative is worth its cost is {chance(1 - shares[advice.recommended])}"
    subject = quoted(advice.recommended) if say.toss_up else "this choice"
    clause = f"the chance that {subject} is the best value is {chance(shares[advice.recommended])}"
    if advice.confidence in ("close", "toss_up"):
        rival = max((name for name in shares if name != advice.recommended), key=shares.__getitem__)
        clause += f", against {chance(shares[rival])} for {quoted(rival)}"
    return clause


def _better_evidence(say: Wording) -> list[Line]:
    if not (each := say.advice.worth_of_certainty):
        return []
    people = say.findings.people_affected
    worth = say.money(each * people, 2) if people else f"{say.money(each, 2)} for each person affected"
    values = if_available(say.findings.evppi)
    top = worthwhile(values, say.findings.reference.evpi)[:1] if values else []
    topic = f", above all on {say.parameter_in_prose(top[0])}," if top else ""
    full = f"Better evidence{topic} would be worth up to {worth} in avoiding a wrong choice."
    lines = [Line(full, Need.VITAL, f"Better evidence would be worth up to {worth}.")]
    for name, by_view in (if_available(say.findings.studies) or {}).items():
        if by_view[say.views[0].perspective].best:
            return [*lines, Line(would_it_pay(say, say.study.studies[name], by_view), Need.VITAL)]
    return lines
