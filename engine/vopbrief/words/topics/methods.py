"""How the figures were made, for the analyst."""

from collections.abc import Iterator

from vopbrief.analysis.findings import if_available
from vopbrief.analysis.value.precision import PreciseRun
from vopbrief.case.schema.case import Case
from vopbrief.model.cohort.outline import clocked_states, outline
from vopbrief.words.style.numbers import in_words, number
from vopbrief.words.style.wording import Units, Wording, listed, quoted

# Progress messages, which take `done` and `total`.
SIMULATING = "Simulated {done:,} of {total:,} draws"
TESTING_LEVERS = "Testing what would change the advice: {done}%"
_COUNTED = {
    "start": "at the start of each cycle",
    "end": "at the end of each cycle",
    "half_cycle": "half at the start and half at the end of each cycle",
    "simpson": "by Simpson's rule",
}


def precision_report(run: PreciseRun) -> str:
    """Whether the target error was reached, and with how many draws."""
    units = Units(run.outcomes.context)
    error, target = units.money(run.convergence.largest_error), units.money(run.target, 6)
    reached = "reached" if run.reached else "not reached"
    stable = "stable" if run.convergence.stable else "not stable"
    return (
        f"The target of {target} was {reached}: after {run.outcomes.draws:,} draws the largest Monte Carlo error is "
        f"{error} a person. The choice is {stable}."
    )


def methods(say: Wording) -> list[str]:
    """How this case's figures were made, for the analyst's report."""
    outcomes, model = say.outcomes, say.outcomes.model
    if model is None:
        source = (
            f"Costs and effects are {outcomes.draws:,} draws from another tool, used as supplied, with no further "
            "discounting."
        )
    elif isinstance(model.case, Case):
        source = " ".join(_structure(model.case))
    else:
        source = "Costs and effects come from the formulas of an Excel model, recalculated here. No macro was run."
    if model and outcomes.uncertain:
        varied = (
            "each arm's totals by lognormal multipliers with mean one"
            if model.settings.uncertainty == "multipliers"
            else f"{len(outcomes.parameters)} parameters by their distributions"
        )
        source += f" The probabilistic sensitivity analysis varies {varied}, over {outcomes.draws:,} draws."
    lines = [
        source,
        (
            "Each perspective chooses the highest expected net monetary benefit, λ × effect − cost, where λ is the "
            "willingness to pay. A tie goes to the earlier option. No choice rests on an ICER."
        ),
        (
            "The Value of Perspective is the reference perspective's mean loss when each perspective picks its best "
            "option within each draw. The cost of the narrower view compares their single choices on the means. "
            "Switching points are solved for, not read off a grid."
        ),
    ]
    if say.health_weight > 1:
        lines.append(
            f"For severe illness, the recipients' own health is multiplied by {number(say.health_weight)}, by NICE's "
            "QALY shortfall."
        )
    if if_available(say.findings.studies):
        lines.append(
            "A study's worth (EVSI) is estimated by regressing incremental net benefit on its simulated results "
            "(Strong et al. 2015)."
        )
    if if_available(say.findings.equity):
        lines.append(
            "The distributional analysis takes each group's health gain, less its share of displaced care, less "
            "its own wider costs turned into health at λ. The result is spread over the whole group and valued "
            "by the Atkinson equally distributed equivalent."
        )
    if outcomes.parameters:
        lines.append(
            "The value of learning an input (EVPPI) is estimated by regressing incremental net benefit on it "
            "with penalised splines (Strong, Oakley and Brennan 2014)."
        )
    if model:
        lines.append(
            "What would change the advice is found by running the model again: on the same draws for prices, "
            "scenarios, discount rates and the way that lost work is counted, and from the base case for other inputs."
        )
        lines.append(
            "The tornado, the two-way map and the break-even values hold every other input at base case, so they "
            "can differ a little from averages over the draws."
        )
    return lines


def _structure(case: Case) -> Iterator[str]:
    shape = outline(case)
    if shape.time is None and shape.has_tree:
        yield "A decision tree weighs each outcome by its chance. It has no model of time, and nothing is discounted."
    elif shape.time is None:
        yield "The case gives each person's total costs and effects directly, with no model of time and no discounting."
    if shape.time is None:
        return
    if shape.cohorts:
        yield f"A decision tree sorts people into {in_words(len(shape.cohorts))} cohorts, each with its own inputs."
    elif shape.has_tree:
        yield "A decision tree sets where people start."
    kind = "A partitioned survival model" if shape.movement == "partition" else "A Markov cohort model"
    yield (
        f"{kind} follows people through {len(shape.states)} states for {shape.time.cycles:,} cycles "
        f"({number(shape.time.cycles_per_year)} a year)."
    )
    if shape.movement == "partition":
        yield "The share in each state is read from survival curves, which are extended to the end of that time."
    elif shape.movement == "rates":
        yield "People move at yearly rates, and can move more than once in a cycle."
    elif clocked := clocked_states(case):
        yield f"It keeps track of how long they have been in {listed([*map(quoted, clocked)])}."
    counting = shape.time.counting
    how = _COUNTED[counting] if isinstance(counting, str) else "with the weights given in the case"
    discounting = ", and a whole cycle is discounted at its start" if shape.discounted_at_start else ""
    yield f"Time in each state is counted {how}{discounting}."
