"""Another tool's PSA draws as outcomes."""

import hashlib
from typing import Any

import numpy as np

from vopbrief import limits
from vopbrief.case.checks import description_problems
from vopbrief.case.graph import Array
from vopbrief.case.study import HEALTH_SYSTEM, NO_CURRENCY, Study
from vopbrief.case.validation import validate
from vopbrief.errors import InputError, Problem, excerpt, refusal, suggest
from vopbrief.evidence.choices import Choices
from vopbrief.evidence.detectors.draft import Understanding
from vopbrief.evidence.mapping.arrays import EFFECT, Arranged, arrange
from vopbrief.evidence.mapping.cost_structure import cost_structure
from vopbrief.evidence.mapping.input_order import explain_nothing
from vopbrief.evidence.mapping.row_checks import row_problems
from vopbrief.model.outcomes import Outcomes, per_recipient

_MOST_PROBLEMS = 12
_CODES = {"£": "GBP", "€": "EUR", "₹": "INR", "NZ$": "NZD", "US$": "USD", "A$": "AUD", "AU$": "AUD", "C$": "CAD"}
_PESOS = ("ARS", "CLP", "COP", "MXN", "UYU")


def arranged_draws(found: Understanding) -> Arranged:
    if not found.having("effect") or not found.having("cost"):
        fix = (
            "Name them like cost_Usual care and effect_Usual care, or say what each holds in the import choices. "
            "For BCEAweb's alternating effect and cost columns, choose that layout (--layout bceaweb)."
        )
        raise refusal(found.columns[0].reader.table.source, "No pair of cost and effect columns was recognised.", fix)
    problems = row_problems(found)
    fix = (
        "If it is an effect or a cost, check that its partner is spelt alike. Otherwise give its role in the import "
        "choices."
    )
    problems += [Problem(each.place(), "It is not clear what this column holds.", fix) for each in found.having(None)]
    if problems:
        more = [Problem("", f"{len(problems) - _MOST_PROBLEMS} more columns have faults.")] * (
            len(problems) > _MOST_PROBLEMS
        )
        raise InputError(*problems[:_MOST_PROBLEMS], *more)
    return arrange(found)


def assemble(found: Understanding, arranged: Arranged, choices: Choices) -> Outcomes:
    order = _order(arranged.strategies, choices.comparator)
    measures = {name: values[order] for name, values in arranged.measures.items()}
    _require_one_currency(found, choices.currency)
    notices = [*dict.fromkeys(notice for each in found.columns for notice in each.reader.table.notices), *found.notices]
    effects = measures.pop(EFFECT)
    structure = cost_structure(measures, choices, notices)
    by_category, costs = structure.by_category, structure.by_perspective
    content: dict[str, Any] = {"title": choices.title, "currency": NO_CURRENCY} | (
        {"effect_unit": "life-year"} if found.life_years else {}
    )
    content |= choices.described() | {
        "strategies": [arranged.strategies[index] for index in order],
        "perspectives": structure.counted,
    }
    study = checked_study(content | {"subgroups": _subgroups(arranged, choices)})
    for group, names in choices.parameter_groups.items():
        for name in set(names) - arranged.parameters.keys():
            raise refusal(
                ("parameter_groups", group),
                f"There is no parameter {excerpt(name)}.",
                suggest(name, arranged.parameters),
            )

    if choices.comparator is None and len(order) > 1 and not found.increments_only:
        notices.append(
            f"The strategies read are {', '.join(map(excerpt, study.strategies))}. The first was taken as the "
            "comparator."
        )
    if study.population.new_per_year:
        notices.append("People who join in later years are not discounted, because the draws give no discount rate.")
    if found.increments_only:
        notices.append("The file gives increments only, so the comparator's own costs and effects are shown as 0.")
    if ignored := [excerpt(each.name) for each in found.having("ignore") if each.column.header]:
        notices.append(f"Columns not used: {', '.join(ignored[:8])}{', …' * (len(ignored) > 8)}.")
    if explain_nothing(
        arranged.parameters, np.concatenate([per_recipient(study, each) for each in (effects, *costs.values())])
    ):
        notices.append(
            "Warning: the parameters explain none of the outcomes. Their rows may be in a different order, so do "
            "not rely on the research priorities."
        )
    return Outcomes(
        study=study,
        digest=draws_digest(study, effects, costs, arranged.parameters),
        effects=effects,
        costs=costs,
        health_costs=by_category[HEALTH_SYSTEM],
        category_means={name: per_recipient(study, values).mean(axis=-1) for name, values in by_category.items()},
        parameters=arranged.parameters,
        parameter_groups=choices.parameter_groups,
        notices=tuple(notices),
    )


def checked_study(content: dict[str, Any]) -> Study:
    study = validate(Study, content)
    for name in ("strategies", "subgroups", "perspectives"):
        limits.enforce(name, len(getattr(study, name)), (name,))
    problems = list(description_problems(study, study.perspectives))
    if len(set(study.strategies)) < len(study.strategies):
        problems.append(Problem(("strategies",), "Two strategies have the same name."))
    if problems:
        raise InputError(*problems)
    return study


def draws_digest(study: Study, effects: Array, costs: dict[str, Array], parameters: dict[str, Array]) -> str:
    """SHA-256 of the numbers and their description. The way in which the file was saved does not affect it."""
    digest = hashlib.sha256(study.model_dump_json(exclude_defaults=True, exclude={"title"}).encode())
    for name, values in [("", effects), *costs.items(), *parameters.items()]:
        digest.update(name.encode())
        digest.update(np.ascontiguousarray(values + 0.0, dtype="<f8").data)
    return digest.hexdigest()


def _order(strategies: list[str], comparator: str | None) -> list[int]:
    if comparator is not None and comparator not in strategies:
        raise refusal("comparator", f"There is no strategy {excerpt(comparator)}.", suggest(comparator, strategies))
    return sorted(range(len(strategies)), key=lambda index: strategies[index] != comparator)


def _subgroups(arranged: Arranged, choices: Choices) -> dict[str, Any]:
    described = choices.given().get("subgroups", {})
    for name in described.keys() - set(arranged.subgroups):
        raise refusal(
            ("subgroups", name), f"The draws have no subgroup {excerpt(name)}.", suggest(name, arranged.subgroups)
        )
    groups = {name: dict(described.get(name, {})) for name in arranged.subgroups}
    for group, share in zip(groups.values(), arranged.shares, strict=False):
        group.setdefault("share", share)
    if any(group.get("share") is None for group in groups.values()):
        cause = (
            f"The draws have subgroups ({', '.join(map(excerpt, groups))}) but do not say what share of the people is "
            "in each."
        )
        raise refusal(("subgroups",), cause, "Add a share column, or give each share in the import choices.")
    return groups


def _require_one_currency(found: Understanding, chosen: str) -> None:
    written = {sign for each in found.having("cost") for sign in each.reader.currency_signs(each.column)}
    signs = {_CODES.get(sign, sign) for sign in written} | ({chosen} - {NO_CURRENCY} if written else set())
    codes = {sign for sign in signs if len(sign) == 3 and sign.isalpha()}
    clash = "$" in signs and any(not code.endswith("D") and code not in _PESOS for code in codes)
    if len(codes) > 1 or clash:
        raise refusal(
            "costs",
            f"The costs mix currencies: {' and '.join(sorted(written | {chosen} - {NO_CURRENCY}))}.",
            "Convert them to one.",
        )
