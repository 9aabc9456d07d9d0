"""What the reader must be told beside any result."""

from collections.abc import Sequence

from vopbrief.analysis.findings import if_available
from vopbrief.analysis.precision import PreciseRun
from vopbrief.case.study import NO_CURRENCY, Description
from vopbrief.model.outcomes import Outcomes
from vopbrief.words.equity import meaning_of_epsilon
from vopbrief.words.numbers import number
from vopbrief.words.verdict import horizon
from vopbrief.words.wording import Units, Wording, capitalised, label, listed

_EVIDENCE = {
    "synthetic": "This is a demonstration with invented numbers, and no basis for policy.",
    "published": "This reproduces a published model. Check that its setting and prices fit your decision.",
    "own": "This rests on evidence supplied by its author, which vopbrief has not verified.",
}
DECLARED = "These are choices, not facts. The reference perspective is declared, not proven right."
CREDIT = (
    "Framework: Mordaunt, vop_poc_nz: A Python Framework for Distributional Cost-Effectiveness and Value of "
    "Perspective Analysis (2026)."
)


def caution(study: Description) -> str:
    """For every page, on screen and on paper."""
    edited = "Edited case: some inputs differ from the original." if study.edits else ""
    return " ".join(part for part in (edited, _EVIDENCE[study.evidence], study.caution) if part)


def shared_caution(studies: Sequence[Description]) -> str:
    """For the foot of a page that may show any of these cases."""
    if len(cautions := {caution(study) for study in studies}) == 1:
        return cautions.pop()
    mixed = "Each case has its own caution, given with it."
    if not (synthetic := [study for study in studies if study.evidence == "synthetic"]):
        return mixed
    added = next((study.caution for study in synthetic if study.caution), "")
    return f"This brief includes a demonstration with invented numbers, which is no basis for policy. {added} {mixed}".replace(
        "  ", " "
    )


def simulation_caveats(outcomes: Outcomes) -> list[str]:
    lines = []
    if outcomes.model and outcomes.model.settings.uncertainty == "multipliers":
        lines.append(
            "The simulations vary each option's totals independently, by assumed amounts. The chances shown rest on that assumption."
        )
    if outcomes.model and outcomes.model.settings.productivity == "friction_cost":
        lines.append("Lost work is counted only until the worker is replaced (the friction-cost method).")
    return lines


def precision_report(run: PreciseRun) -> str:
    units = Units(run.outcomes.study)
    error, target = units.money(run.convergence.largest_error), units.money(run.target, 6)
    return (
        f"The target of {target} was {'reached' if run.reached else 'not reached'}: after {run.outcomes.draws:,} draws the largest "
        f"Monte Carlo error is {error} a person. The choice is {'stable' if run.convergence.stable else 'not stable'}."
    )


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
    return [*lines, *outcomes.notices]


def judgments(say: Wording) -> list[tuple[str, str, str, str]]:
    """Each judgment's key, plain name, value and meaning."""

    def counts(perspective: str) -> str:
        return f"Counts: {listed([label(name).lower() for name in say.outcomes.counted[perspective]])}."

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


def methods(say: Wording) -> list[str]:
    """How this case's figures were made, for the analyst's report."""
    outcomes, model = say.outcomes, say.outcomes.model
    if model is None:
        source = f"Costs and effects are {outcomes.draws:,} draws from another tool, used as supplied, with no further discounting."
    elif (time := model.case.time) is None:
        source = (
            "The case gives each person's total costs and effects directly, with no model of time and no discounting."
        )
    else:
        counting = {
            "start": "at the start of each cycle",
            "end": "at the end of each cycle",
            "half_cycle": "half at the start and half at the end of each cycle",
            "simpson": "by Simpson's rule",
        }
        source = (
            f"A Markov cohort model follows people through {len(model.case.states)} states for {time.cycles:,} cycles "
            f"({number(time.cycles_per_year)} a year). Time in each state is counted "
            f"{counting[time.counting] if isinstance(time.counting, str) else 'with the weights given in the case'}."
        )
    if model and outcomes.uncertain:
        varied = (
            "each arm's totals by lognormal multipliers with mean one"
            if model.settings.uncertainty == "multipliers"
            else f"{len(outcomes.parameters)} parameters by their distributions"
        )
        source += f" The probabilistic sensitivity analysis varies {varied}, over {outcomes.draws:,} draws."
    lines = [
        source,
        "Each perspective chooses the highest expected net monetary benefit, λ × effect − cost, where λ is the willingness to pay. A tie goes to the earlier option. No choice rests on an ICER.",
        "The Value of Perspective is the reference perspective's mean loss when both perspectives choose afresh in each draw. The loss from deciding today compares their single choices on expected net benefit. Switching points are solved for, not read off a grid.",
    ]
    if if_available(say.findings.equity):
        lines.append(
            "The distributional analysis takes each group's health gain, less its share of displaced care, less its own wider costs turned into health at λ. The result is spread over the whole group and valued by the Atkinson equally distributed equivalent."
        )
    if outcomes.parameters:
        lines.append(
            "The value of learning an input (EVPPI) is estimated by regressing incremental net benefit on it with penalised splines (Strong, Oakley and Brennan 2014)."
        )
    if model:
        lines.append(
            "The tornado, the two-way map and the break-even values hold every other input at base case, so they can differ a little from averages over the draws."
        )
    return lines
