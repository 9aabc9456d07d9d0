"""Every check that relates one part of a case to another. Each yields problems and none stops the rest."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from itertools import pairwise

from vopbrief import limits
from vopbrief.case import distributions
from vopbrief.case.base_case_checks import base_case_problems
from vopbrief.case.formula import NAME, REST, TIME_NAMES, parse
from vopbrief.case.schema import Case, placed_values
from vopbrief.case.scope import base_inputs
from vopbrief.case.study import HEALTH_SYSTEM, Description
from vopbrief.errors import InputError, KeyPath, Problem, excerpt, suggest

_SHARE_TOLERANCE = 1e-6


def find_problems(case: Case) -> list[Problem]:
    _enforce_sizes(case)
    problems = [
        *_repeated(case.strategies, ("strategies",)),
        *_cohort(case),
        *_streams(case),
        *_perspectives(case),
        *description_problems(case, case.counted),
        *_parameters(case),
        *_joints(case),
        *_tables(case),
        *_formulas(case),
    ]
    return problems + base_case_problems(case)


def require_sound(case: Case) -> None:
    if problems := find_problems(case):
        raise InputError(*problems)


def description_problems(study: Description, perspectives: Collection[str]) -> Iterator[Problem]:
    for role in sorted(study.judgments.model_fields_set & {"reference", "decision"}):
        if (name := getattr(study.judgments, role)) not in perspectives:
            yield Problem(("judgments", role), f"There is no perspective {excerpt(name)}.", suggest(name, perspectives))
    if any(later < earlier for earlier, later in pairwise(study.population.rollout)):
        yield Problem(("population", "rollout"), "The rollout is cumulative, so it cannot fall.")
    for key in ("share", "baseline_health", "population", "opportunity_cost_share"):
        given = {name: getattr(group, key) for name, group in study.subgroups.items()}
        lacking = [name for name, value in given.items() if value is None]
        if lacking and (len(lacking) < len(given) or (key == "share" and len(given) > 1)):
            yield from (
                Problem(("subgroups", name), f"{key} is missing.", "Give it for every group.") for name in lacking
            )
        elif given and not lacking and key.endswith("share") and abs(sum(given.values()) - 1) > _SHARE_TOLERANCE:
            yield Problem(("subgroups",), f"The groups' {key} values sum to {sum(given.values()):.7g}, not 1.")
    if not any(study.reach):
        yield Problem(("subgroups",), "Nobody receives the programme: share × uptake is 0 in every group.")
    for (name, group), share in zip(study.groups.items(), study.shares, strict=True):
        if group.population and (eligible := (study.population.eligible or 0) * share) > group.population * (1 + 1e-9):
            cause = f"The group has {eligible:,.0f} eligible people but a population of {group.population:,.0f}."
            yield Problem(("subgroups", name, "population"), cause, "Count everyone in the group, eligible or not.")


def _enforce_sizes(case: Case) -> None:
    for key in ("strategies", "states", "subgroups", "perspectives", "parameters"):
        limits.enforce(key, len(getattr(case, key)), (key,))
    limits.enforce("categories", len(case.costs), ("costs",))
    limits.enforce("cycles", case.time.cycles if case.time else 0, ("time", "cycles"))
    # About one term for every two characters; counting exactly would mean parsing first.
    terms = sum(
        len(formula) // 2 + 1 if isinstance(formula, str) else 1
        for _, value in placed_values(case)
        for formula in [
            max(value.values(), key=lambda each: len(str(each)), default=0) if isinstance(value, dict) else value
        ]
    )
    limits.enforce("terms", terms * len(case.strategies) * len(case.groups), ("parameters",))


def _repeated(names: Iterable[str], place: KeyPath) -> Iterator[Problem]:
    for name, count in Counter(names).items():
        if count > 1:
            yield Problem(place, f"{excerpt(name)} is repeated.", "Give each a name of its own.")


def _unknown(kind: str, names: Iterable[str], known: Collection[str], place: KeyPath) -> Iterator[Problem]:
    for name in names:
        if name not in known:
            yield Problem((*place, name), f"There is no {kind} {excerpt(name)}.", suggest(name, known))


def _cohort(case: Case) -> Iterator[Problem]:
    if not case.states:
        for key in ("start", "time", "transitions"):
            if getattr(case, key):
                yield Problem((key,), f"{key} is given, but there are no states.", "List them under states.")
        return
    yield from _repeated(case.states, ("states",))
    if not case.start and not all(group.start for group in case.groups.values()):
        yield Problem(("start",), "A case with states needs a start.", f"Write start: {{{case.states[0]}: 1}}.")
    yield from _unknown("state", case.start, case.states, ("start",))
    yield from _unknown("state", case.transitions, case.states, ("transitions",))
    for origin, cells in case.transitions.items():
        yield from _unknown("state", cells, case.states, ("transitions", origin))
        for strategy in case.strategies:
            if [cell.get(strategy) if isinstance(cell, dict) else cell for cell in cells.values()].count(REST) > 1:
                yield Problem(("transitions", origin), "Only one cell of a row may be `rest`.")
                break
    if case.time is None:
        yield Problem(("time",), "A case with states needs a number of cycles.", "Write time: {cycles: 50}.")
    elif case.time.counting == "simpson" and case.time.cycles % 2:
        yield Problem(
            ("time", "counting"), "simpson needs an even number of cycles.", "Use half_cycle, or add a cycle."
        )
    elif isinstance(case.time.counting, tuple) and len(case.time.counting) != case.time.cycles + 1:
        cause = f"There are {len(case.time.counting)} weights for {case.time.cycles} cycles."
        yield Problem(("time", "counting"), cause, f"Give {case.time.cycles + 1}: one for the start and one a cycle.")


def _streams(case: Case) -> Iterator[Problem]:
    if HEALTH_SYSTEM not in case.costs:
        yield Problem(("costs",), "The health_system category is required.", "Add it, or rename a category.")
    for place, stream in case.streams.items():
        yield from _unknown("state", stream.states, case.states, (*place, "states"))
        for index, event in enumerate(stream.events):
            ends = [state for state in (event.origin, event.to) if state is not None]
            unknown = list(_unknown("state", ends, case.states, (*place, "events", index)))
            yield from unknown
            origins = [event.origin] if event.origin else [state for state in case.states if state != event.to]
            if not unknown and not any(event.to in (case.transitions.get(state) or [state]) for state in origins):
                cause = "This event can never happen: transitions has no such move."
                yield Problem((*place, "events", index), cause, "Check from and to.")
    for name, group in case.subgroups.items():
        yield from _unknown("state", group.start or (), case.states, ("subgroups", name, "start"))
        yield from _unknown("parameter", group.set, case.parameters, ("subgroups", name, "set"))


def _perspectives(case: Case) -> Iterator[Problem]:
    for name, categories in case.perspectives.items():
        yield from _unknown("cost category", categories, case.costs, ("perspectives", name))
        yield from _repeated(categories, ("perspectives", name))
        if not categories:
            yield Problem(("perspectives", name), "A perspective must count at least one cost category.")
    if case.multipliers:
        yield from _unknown("perspective", case.multipliers.costs, case.counted, ("multipliers", "costs"))
    elif case.uncertainty == "multipliers":
        yield Problem(("uncertainty",), "No multipliers are declared.", "Add multipliers, or write parameters.")


def _parameters(case: Case) -> Iterator[Problem]:
    inputs = base_inputs(case)
    for name, parameter in case.parameters.items():
        place = ("parameters", name)
        if not NAME.fullmatch(name):
            yield Problem(
                place, "A formula cannot use this name.", "Use letters, digits and _, and put words in label."
            )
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
    yield from _repeated((name for joint in case.joint for name in joint.parameters), ("joint",))
    for index, joint in enumerate(case.joint):
        place = ("joint", index)
        yield from _unknown("parameter", joint.parameters, case.parameters, (*place, "parameters"))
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
                yield Problem(
                    place, f"A dirichlet's values must be shares that sum to 1; these sum to {sum(values):g}."
                )


def _tables(case: Case) -> Iterator[Problem]:
    for name, table in case.tables.items():
        if len(table.starts) != len(table.values):
            yield Problem(("tables", name), f"from has {len(table.starts)} items but values has {len(table.values)}.")
        if any(later <= earlier for earlier, later in pairwise(table.starts)):
            yield Problem(("tables", name, "from"), "from must be in ascending order, with no repeats.")


def _formulas(case: Case) -> Iterator[Problem]:
    names = dict.fromkeys([*case.parameters, *TIME_NAMES])
    for place, value in placed_values(case):
        formulas = {place: value}
        if isinstance(value, dict):
            formulas = {(*place, strategy): formula for strategy, formula in value.items()}
            unknown = list(_unknown("strategy", value, case.strategies, place))
            lacking = [strategy for strategy in case.strategies if strategy not in value]
            yield from unknown
            if len(lacking) > len(unknown):
                yield Problem(place, f"There is no value for {', '.join(lacking)}.", "Give one for every strategy.")
        for inner_place, formula in formulas.items():
            if not isinstance(formula, str) or (formula == REST and place[0] == "transitions"):
                continue
            try:
                expression = parse(formula)
            except InputError as error:
                yield replace(error.problems[0], place=inner_place)
                continue
            yield from _unknown("parameter", expression.leaves("name"), names, inner_place)
            yield from _unknown("table", expression.leaves("lookup"), case.tables, inner_place)
