"""What the reader must be told beside any result."""

import re
from collections.abc import Sequence

from vopbrief.analysis.findings import if_available
from vopbrief.case.study import NO_CURRENCY, Description
from vopbrief.model.outcomes import Outcomes
from vopbrief.model.timing import BUDGET_YEARS
from vopbrief.words.consequences import horizon
from vopbrief.words.equity import meaning_of_epsilon
from vopbrief.words.numbers import number
from vopbrief.words.wording import Wording, capitalised, in_prose, label, listed

_EVIDENCE = {
    "synthetic": "This is a demonstration with invented numbers, and no basis for policy.",
    "published": "This reproduces a published model. Check that its setting and prices fit your decision.",
    "own": "This rests on evidence supplied by its author, which vopbrief has not verified.",
}
_HARM = re.compile(r"\b(dalys?|ylls?|ylds?|deaths?|cases?|infections?|admissions?|lost)\b", re.IGNORECASE)
_AVERTED = re.compile("avert|avoid|prevent|saved|gained|detected|cured|free", re.IGNORECASE)
DECLARED = "These are choices, not facts. The reference perspective is declared, not proven right."
CREDIT = (
    "Framework: Mordaunt, vop_poc_nz: A Python Framework for Distributional Cost-Effectiveness and Value of "
    "Perspective Analysis (2026)."
)


def caution(study: Description) -> str:
    """For every page, on screen and on paper."""
    edited = "Edited case: some inputs differ from the original." if study.edits else ""
    harm = _HARM.search(study.effect_unit) and not _AVERTED.search(study.effect_unit)
    direction = f"More of the effect is taken to be better, so “{study.effect_unit}” must mean those averted." * bool(
        harm
    )
    return " ".join(part for part in (edited, _EVIDENCE[study.evidence], study.caution, direction) if part)


def shared_caution(studies: Sequence[Description]) -> str:
    """For the foot of a page that may show any of these cases."""
    if len(cautions := {caution(study) for study in studies}) == 1:
        return cautions.pop()
    mixed = "Each case has its own caution, given with it."
    if not (synthetic := [study for study in studies if study.evidence == "synthetic"]):
        return mixed
    added = next((study.caution for study in synthetic if study.caution), "")
    return (
        f"This brief includes a demonstration with invented numbers, which is no basis for policy. {added} {mixed}"
    ).replace("  ", " ")


def simulation_caveats(outcomes: Outcomes) -> list[str]:
    lines = []
    if outcomes.model and outcomes.model.settings.uncertainty == "multipliers":
        lines.append(
            "The simulations vary each option's totals independently, by assumed amounts. The chances shown rest "
            "on that assumption."
        )
    if outcomes.model and outcomes.model.settings.productivity == "friction_cost":
        lines.append("Lost work is counted only until the worker is replaced (the friction-cost method).")
    return lines


def caveats(say: Wording) -> list[str]:
    """The limits of the analysis itself. The case's own notes and edits are listed apart."""
    outcomes, lines = say.outcomes, []
    if say.study.currency == NO_CURRENCY:
        lines.append("The currency was not stated, so amounts are in the file's own units.")
    lines += simulation_caveats(outcomes)
    convergence = if_available(say.findings.convergence)
    if convergence and not convergence.stable and not any(view.tied for view in say.views):
        lines.append("The choice is not stable: more simulations could change it.")
    if if_available(say.findings.equity):
        rate = say.money(say.study.opportunity_cost_per_effect or say.judgments.wtp, 6)
        lines.append(
            f"The results by group assume that each {rate} of health spending displaces a {say.unit} of other care."
        )
        if say.study.population.new_per_year:
            lines.append("The results by group cover those eligible today, and not those who join later.")
    if say.findings.people_affected and say.study.population.rollout[:BUDGET_YEARS][-1] < 1:
        lines.append(
            "Only the budget follows the rollout. Other totals assume that everyone who would take part does so."
        )
    return [*lines, *outcomes.notices]


def judgments(say: Wording) -> list[tuple[str, str, str, str]]:
    """Each judgment's key, plain name, value and meaning."""

    def counts(perspective: str) -> str:
        return f"Counts: {listed([in_prose(name) for name in say.outcomes.counted[perspective]])}."

    chosen = say.judgments
    return [
        ("wtp", f"Worth of a {say.unit}", say.wtp, "The most we would pay for one (willingness to pay)."),
        ("decision", "Decision perspective", label(chosen.decision), f"Makes the choice. {counts(chosen.decision)}"),
        (
            "reference",
            "Reference perspective",
            label(chosen.reference),
            f"Judges the choice. {counts(chosen.reference)}",
        ),
        ("epsilon", "Priority for the worst-off", say.epsilon, meaning_of_epsilon(say)),
    ]


def basis(say: Wording) -> str:
    """What the per-person figures are."""
    parts = [f"figures for each person are averages {horizon(say)}".strip()]
    if say.study.price_year:
        parts.append(f"at {say.study.price_year} prices")
    if (model := say.outcomes.model) and model.case.states:
        rates = model.settings.discount_costs, model.settings.discount_effects
        costs, effects = (f"{number(100 * (rate or 0.0))}%" for rate in rates)
        parts.append(
            f"discounted at {costs} a year"
            if costs == effects
            else f"with costs discounted at {costs} a year and health at {effects}"
        )
    return capitalised(", ".join(parts) + ".")
