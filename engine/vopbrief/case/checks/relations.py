"""Every check that relates one part of a case to another. Each yields problems and none stops the rest."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from itertools import pairwise
from operator import mul

from vopbrief import limits
from vopbrief.case.checks.base_case import base_case_problems
from vopbrief.case.checks.curves import curve_problems, takes_a_time
from vopbrief.case.checks.names import repeated, unknown
from vopbrief.case.checks.structure import structure_problems
from vopbrief.case.formulas.parsing import CLOCK_NAMES, NAME, REST, TIME_NAMES, Expression, parse
from vopbrief.case.formulas.scope import base_inputs
from vopbrief.case.schema import distributions
from vopbrief.case.schema.case import Case, placed_values
from vopbrief.case.schema.context import HEALTH_SYSTEM, Description
from vopbrief.case.schema.fields import formulas_of
from vopbrief.case.schema.planned_study import study_problems
from vopbrief.case.schema.spread import SHARE_TOLERANCE
from vopbrief.errors import InputError, KeyPath, Problem, excerpt, no_such

_SWITCH_CURVES = "To change a curve, set a parameter that it uses, as in where(other_fit, hazard(b), hazard(a))."


def find_problems(case: Case) -> list[Problem]:
    _enforce_sizes(case)
    problems = [
        *repeated(case.strategies, ("strategies",)),
        *structure_problems(case),
        *curve_problems(case),
        *_replacements(case),
        *_perspectives(case),
        *description_problems(case, case.counted),
        *case.brief.problems([*case.strategies, *case.groups], case.costs, case.counts),
        *_parameters(case),
        *_joints(case),
        *_tables(case),
        *_studies(case),
        *_formulas(case),
    ]
    return problems + base_case_problems(case)


def require_sound(case: Case) -> None:
    """Refuse a case with every problem that it has."""
    if problems := find_problems(case):
        raise InputError(*problems)


def description_problems(context: Description, perspectives: Collection[str]) -> Iterator[Problem]:
    """The problems of the keys that a case file and import choices share."""
    for role in sorted(context.judgments.model_fields_set & {"reference", "decision"}):
        if (name := getattr(context.judgments, role)) not in perspectives:
            yield no_such(("judgments", role), "perspective", name, perspectives)
    limits.enforce("categories", len(context.other_effects), ("other_effects",))
    for name, each in context.other_effects.items():
        yield from unknown(
            "perspective", each.counted_by or (), dict.fromkeys(perspectives), ("other_effects", name, "counted_by")
        )
    if any(later < earlier for earlier, later in pairwise(context.population.rollout)):
        yield Problem(("population", "rollout"), "The rollout is cumulative, so it cannot fall.")
    for key in ("share", "baseline_health", "population", "opportunity_cost_share"):
        given = {name: getattr(group, key) for name, group in context.subgroups.items()}
        lacking = [name for name, value in given.items() if value is None]
        if lacking and (len(lacking) < len(given) or (key == "share" and len(given) > 1)):
            for name in lacking:
                yield Problem(("subgroups", name), f"{key} is missing.", "Give it for every group.")
        elif given and not lacking and key.endswith("share") and abs(sum(given.values()) - 1) > SHARE_TOLERANCE:
            yield Problem(("subgroups",), f"The groups' {key} values sum to {sum(given.values()):.7g}, not 1.")
    yield from _spread_and_severity(context)
    section = "subgroups" if context.subgroups else "spread"
    if not any(context.reach):
        yield Problem((section,), "Nobody receives the programme: share × uptake is 0 in every group.")
    for (name, group), share in zip(context.groups.items(), context.shares, strict=True):
        if group.population and (eligible := (context.population.eligible or 0) * share) > group.population * (
            1 + 1e-9
        ):
            cause = f"The group has {eligible:,.0f} eligible people but a population of {group.population:,.0f}."
            yield Problem((section, name, "population"), cause, "Count everyone in the group, eligible or not.")


def _spread_and_severity(context: Description) -> Iterator[Problem]:
    if context.spread and context.subgroups:
        yield Problem(("spread",), "A spread is for evidence with no groups, and this has subgroups.", "Keep one.")
    elif context.spread:
        limits.enforce("subgroups", len(context.groups), ("spread",))
        relative = context.spread.relative_effect
        if relative and any(context.reach) and not any(map(mul, relative, context.reach)):
            cause = "It is 0 for every group that receives it."
            yield Problem(("spread", "relative_effect"), cause, "1 is the average.")
    if context.severity and not context.measures_qalys:
        cause = f"Severity is measured in QALYs, and the unit here is {excerpt(context.effect_unit)}."
        yield Problem(("severity",), cause, "Remove it, or give the effects as QALYs.")
    if context.judgments.severity and not context.severity:
        cause = "Severity needs the patients' age and sex."
        yield Problem(("judgments", "severity"), cause, "Add severity: {age: 60, female: 0.5}.")


def _enforce_sizes(case: Case) -> None:
    for key in (
        "strategies",
        "states",
        "subgroups",
        "perspectives",
        "parameters",
        "curves",
        "cohorts",
        "counts",
        "scenarios",
    ):
        limits.enforce(key, len(getattr(case, key)), (key,))
    limits.enforce("categories", len(case.costs), ("costs",))
    limits.enforce("cycles", case.time.cycles if case.time else 0, ("time", "cycles"))
    limits.enforce("nodes", len({*case.tree, *(node for cells in case.tree.values() for node in cells)}), ("tree",))
    for name, scenario in case.scenarios.items():
        limits.enforce("cycles", scenario.cycles or 0, ("scenarios", name, "cycles"))
    # About one term for every two characters; counting exactly would mean parsing first.
    longest = (max(formulas_of(value), key=lambda each: len(str(each)), default=0) for _, value in placed_values(case))
    terms = sum(len(formula) // 2 + 1 if isinstance(formula, str) else 1 for formula in longest)
    scopes = len(case.strategies) * len(case.groups) * (1 + len(case.cohorts)) * (1 + len(case.scenarios))
    limits.enforce("terms", terms * scopes, ("parameters",))


def _replacements(case: Case) -> Iterator[Problem]:
    for section in ("subgroups", "cohorts", "scenarios"):
        for name, entry in getattr(case, section).items():
            for problem in unknown("parameter", entry.set, case.parameters, (section, name, "set")):
                yield replace(problem, fix=_SWITCH_CURVES) if problem.place[-1] in case.curves else problem


def _perspectives(case: Case) -> Iterator[Problem]:
    if HEALTH_SYSTEM not in case.costs:
        yield Problem(("costs",), "The health_system category is required.", "Add it, or rename a category.")
    for name, categories in case.perspectives.items():
        yield from unknown("cost category", categories, case.costs, ("perspectives", name))
        yield from repeated(categories, ("perspectives", name))
        if not categories:
            yield Problem(("perspectives", name), "A perspective must count at least one cost category.")
    if case.multipliers:
        yield from unknown("perspective", case.multipliers.costs, case.counted, ("multipliers", "costs"))
    elif case.uncertainty == "multipliers":
        yield Problem(("uncertainty",), "No multipliers are declared.", "Add multipliers, or write parameters.")


def _parameters(case: Case) -> Iterator[Problem]:
    inputs = base_inputs(case)
    for name, parameter in case.parameters.items():
        place = ("parameters", name)
        if not NAME.fullmatch(name):
            fix = "Use letters, digits and _, and put words in label."
            yield Problem(place, "A formula cannot use this name.", fix)
        if name in (*TIME_NAMES, REST):
            yield Problem(place, f'"{name}" has a meaning of its own in formulas.', "Choose another name.")
        if name in inputs:
            try:
                distributions.fit(parameter, inputs[name])
            except InputError as error:
                yield replace(error.problems[0], place=place)
        elif parameter.role == "price":
            cause = "Only a single number can be marked as a price."
            yield Problem(place, cause, "Give the price a parameter of its own, and use that here.")
        elif parameter.model_dump(exclude_none=True).keys() - {"value", "label", "source", "unit", "role", "group"}:
            cause = "Only a single number can have a distribution or a range."
            yield Problem(place, cause, "Give them to the parameters that this value uses.")


def _joints(case: Case) -> Iterator[Problem]:
    inputs = base_inputs(case)
    yield from repeated((name for joint in case.joint for name in joint.parameters), ("joint",))
    for index, joint in enumerate(case.joint):
        place = ("joint", index)
        yield from unknown("parameter", joint.parameters, case.parameters, (*place, "parameters"))
        for name in joint.parameters:
            if name in case.parameters and (name not in inputs or case.parameters[name].distribution):
                yield Problem(place, f'"{name}" must be a single number with no distribution of its own.')
        try:
            distributions.joint_factor(joint)
        except InputError as error:
            yield replace(error.problems[0], place=place)
        if joint.distribution == "dirichlet" and all(name in inputs for name in joint.parameters):
            values = [inputs[name] for name in joint.parameters]
            if min(values) < 0 or abs(sum(values) - 1) > 0.01:
                cause = f"A dirichlet's values must be shares that sum to 1; these sum to {sum(values):g}."
                yield Problem(place, cause)


def _studies(case: Case) -> Iterator[Problem]:
    jointly = {name for joint in case.joint for name in joint.parameters}
    sampled = {
        name: value
        for name, value in base_inputs(case).items()
        if case.parameters[name].distribution or name in jointly
    }
    for name, study in case.studies.items():
        yield from study_problems(study, ("studies", name), sampled)


def _tables(case: Case) -> Iterator[Problem]:
    for name, table in case.tables.items():
        if bool(table.life_table) == bool(table.starts or table.values):
            yield Problem(("tables", name), "A table needs either from and values, or a life_table.", "Give one.")
        elif "sex" in table.model_fields_set and not table.life_table:
            yield Problem(("tables", name, "sex"), "Only a life_table has a sex.", "Remove it.")
        if len(table.starts) != len(table.values):
            yield Problem(("tables", name), f"from has {len(table.starts)} items but values has {len(table.values)}.")
        if any(later <= earlier for earlier, later in pairwise(table.starts)):
            yield Problem(("tables", name, "from"), "from must be in ascending order, with no repeats.")


def _formulas(case: Case) -> Iterator[Problem]:
    names = dict.fromkeys([*case.parameters, *TIME_NAMES, *CLOCK_NAMES])
    for place, value in placed_values(case):
        if place[2:3] == ("set",) and place[-1] in case.curves.keys() - case.parameters.keys():
            continue
        formulas = {place: value}
        if isinstance(value, dict):
            formulas = {(*place, strategy): formula for strategy, formula in value.items()}
            misnamed = list(unknown("strategy", value, case.strategies, place))
            lacking = [strategy for strategy in case.strategies if strategy not in value]
            if place[0] == "tree" and len(misnamed) == len(value):
                fix = "For further branches, give the node a row of its own."
                yield Problem(place, "These are not strategies.", fix)
                continue
            yield from misnamed
            if len(lacking) > len(misnamed):
                yield Problem(place, f"There is no value for {', '.join(lacking)}.", "Give one for every strategy.")
        for inner_place, formula in formulas.items():
            if not isinstance(formula, str) or place[0] == "partition" or (formula == REST and _takes_rest(place)):
                continue
            try:
                expression = parse(formula)
            except InputError as error:
                yield replace(error.problems[0], place=inner_place)
                continue
            for problem in unknown("parameter", expression.leaves("name"), names, inner_place):
                if (name := problem.place[-1]) in case.curves:
                    yield replace(problem, fix=f"It is a curve: write hazard({name}).")
                else:
                    yield problem
            yield from unknown("table", expression.leaves("lookup"), case.tables, inner_place)
            yield from _hazards(case, expression, inner_place)


def _takes_rest(place: KeyPath) -> bool:
    """`rest` among rates has a message of its own."""
    is_a_start = place[0] in ("subgroups", "cohorts") and place[2] == "start"
    return is_a_start or place[0] in ("transitions", "tree", "start", "rates")


def _hazards(case: Case, expression: Expression, place: KeyPath) -> Iterator[Problem]:
    yield from unknown("curve", expression.leaves("hazard"), case.curves, place)
    for part in expression.walk():
        if part.operation == "hazard" and part.arguments and not takes_a_time(case, str(part.leaf)):
            cause = f"{excerpt(part.leaf)} is a hazard formula, so it cannot be read at another time."
            yield Problem(place, cause, "Give the time inside its formula, to the curve that has a family.")
