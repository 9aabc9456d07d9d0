"""From a workbook and a full set of choices to a case that can be simulated."""

import hashlib
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from vopbrief.case.formulas.graph import Array
from vopbrief.case.schema.case import Parameter
from vopbrief.case.schema.context import HEALTH_SYSTEM, NO_CURRENCY, WIDER_COSTS, whose_health
from vopbrief.case.schema.workbook import ModelChoices
from vopbrief.collecting import without_collecting
from vopbrief.errors import InputError, Problem, no_such, refusal
from vopbrief.evidence import headings
from vopbrief.evidence.choices import Choices
from vopbrief.evidence.headline_numbers import Reported
from vopbrief.evidence.mapping.cost_structure import CostStructure, cost_structure
from vopbrief.evidence.mapping.outcomes import checked_context, comparator_first, with_other_effects
from vopbrief.model.workbook.case import Source, WorkbookCase, impossible_distributions
from vopbrief.model.workbook.cells.addresses import Cell
from vopbrief.model.workbook.cells.calculation import Calculation
from vopbrief.model.workbook.cells.formulas import Formulas
from vopbrief.model.workbook.compiling import Compiled
from vopbrief.model.workbook.doubts import doubts
from vopbrief.model.workbook.drawing import require_plain_draw
from vopbrief.model.workbook.labels import Labels
from vopbrief.model.workbook.proof import Proof, prove
from vopbrief.model.workbook.wiring import EFFECT, Named, Wiring, wired

_RANKING = {"SMALL", "LARGE", "RANK", "RANK.EQ", "SORT", "SORTBY", "MIN", "MAX", "COUNTIF"}
_ONLY_FOR_DRAWS = (
    *("sheet", "range", "heading_rows", "files", "last_row", "rows_where", "paired_in_order", "layout", "columns"),
    *("subgroups", "tables", "transposed", "measures_in"),
)


@without_collecting()
def workbook_case(formulas: Formulas, choices: Choices, notices: list[str]) -> WorkbookCase:
    """`notices` are those that the proposal gave."""
    if problems := list(keys_for_draws(choices)):
        raise InputError(*problems)
    wiring = _with_wider_costs(wired(formulas.book, in_order(choices)), choices)
    if ranked := [cell for cell in wiring.result_cells if is_ranked(formulas, cell)]:
        cause = "Its table is sorted by its results, so a row would hold different strategies in different draws."
        raise refusal(formulas.book.address(ranked[0]), cause, "Give the cells that the table is made from.")
    compiled, proof = _proved(formulas, wiring)
    structure = _cost_weights(wiring, choices)
    content = {"title": choices.title, "currency": NO_CURRENCY} | choices.described()
    others = {name: _unit(wiring, each) for each in wiring.measures if (name := whose_health(each))}
    content |= with_other_effects(choices, others)
    context = checked_context(content | {"strategies": list(wiring.results), "perspectives": structure.counted})
    described = choices.model_dump_json(exclude_defaults=True, exclude={"title", "brief"})
    source = Source(
        digest=hashlib.sha256(formulas.book.data + described.encode()).hexdigest(),
        proof=proof,
        compiled=compiled,
        effect_weights=_unit(wiring, EFFECT) / choices.effect_divisor,
        other_weights={name: each / choices.effect_divisor for name, each in others.items()},
        cost_weights=structure.by_category,
        parameter_groups=choices.parameter_groups,
        notices=(*notices, *doubts(compiled)),
    )
    case = WorkbookCase.of(context, source, compiled)
    problems = [
        *impossible_distributions(case),
        *context.brief.problems([*context.strategies, *context.groups], structure.by_category, ()),
    ]
    for group, names in choices.parameter_groups.items():
        unknown = (name for name in names if name not in case.parameters)
        problems += [no_such(("parameter_groups", group), "input", name, case.parameters) for name in unknown]
    if problems:
        raise InputError(*problems)
    return case


def is_ranked(formulas: Formulas, result: Cell) -> bool:
    """Whether the name beside or above a result comes from sorting, as in a fully incremental table."""
    labels = Labels(formulas.book)
    for cells in (labels.to_the_left(result), labels.above(result)):
        if (name := next(filter(labels.text_at, cells), None)) is not None and formulas.book.written(name):
            (calculation := Calculation(formulas)).result(name)
            written = filter(None, map(formulas.book.written, calculation.calculated))
            if any(_RANKING.intersection(formulas.of(each).functions) for each in written):
                return True
    return False


def _proved(formulas: Formulas, wiring: Wiring) -> tuple[Compiled, Proof]:
    """A new title or population needs neither again."""
    if (key := repr(wiring)) not in formulas.proved:
        formulas.proved = {}
        compiled = Compiled(formulas, wiring)
        proof = prove(compiled)
        require_plain_draw(compiled)
        formulas.proved = {key: (compiled, proof)}
    return formulas.proved[key]


def keys_for_draws(choices: Choices) -> Iterator[Problem]:
    for key in (key for key in _ONLY_FOR_DRAWS if getattr(choices, key)):
        fix = "Use spread to share the results over groups." if key == "subgroups" else "Leave it out."
        yield Problem((key,), "This is for a table of draws, and the workbook is being run.", fix)


def in_order(choices: Choices) -> ModelChoices:
    """With the comparator first."""
    model = choices.model or ModelChoices()
    names = list(model.results)
    ordered = {names[index]: model.results[names[index]] for index in comparator_first(names, choices.comparator)}
    return model.model_copy(update={"results": ordered})


def _unit(wiring: Wiring, measure: str) -> Array:
    return np.array([float(each == measure) for each in wiring.measures])


def _cost_weights(wiring: Wiring, choices: Choices) -> CostStructure:
    """Every category is a weighted sum of the cells, so the importer's own arithmetic is done once, on the weights."""
    scale, weights = choices.cost_scale / choices.per, {}
    for name in wiring.cost_measures:
        if (category := headings.category(name)) in weights:
            raise refusal(("model", "results"), f"Two costs both mean {category}.", "Give each its own name.")
        weights[category] = _unit(wiring, name) * (1.0 if choices.wider_costs and name == WIDER_COSTS else scale)
    # A cell that is listed beside the health system's adds to it, unless its name says that it may be a total.
    totals = {headings.PLAIN, headings.TOTAL, HEALTH_SYSTEM, "societal", *map(headings.category, choices.costs)}
    additions: dict[str, Any] = {name: "addition" for name in weights if name not in totals}
    return cost_structure(weights, choices.model_copy(update={"costs": additions | choices.costs}), [])


def _with_wider_costs(wiring: Wiring, choices: Choices) -> Wiring:
    """Each is a parameter that no cell holds."""
    if not choices.wider_costs:
        return wiring
    if len(wiring.cost_measures) > 1:
        raise refusal((WIDER_COSTS,), "The results already have costs outside the health system.", "Leave these out.")
    results, named = {name: dict(cells) for name, cells in wiring.results.items()}, dict(wiring.named)
    for name, cost in choices.wider_costs.items():
        if name not in results:
            raise InputError(no_such((WIDER_COSTS, name), "strategy", name, results))
        results[name][WIDER_COSTS] = key = f"{WIDER_COSTS}_{list(results).index(name) + 1}"
        described = Reported(f"Wider costs of {name}", cost.value, *(cost.range or ())).parameter()
        named[key] = Named((), Parameter.model_validate(described), cost.value)
    return replace(wiring, results=results, named=named)
