"""How a workbook was understood, with our results beside those that Excel stored."""

from collections.abc import Iterator, Mapping

from vopbrief.case.schema.context import whose_health
from vopbrief.errors import excerpt
from vopbrief.evidence.report import ImportReport
from vopbrief.evidence.workbooks.proposal import ModelProposal
from vopbrief.model.workbook.wiring import EFFECT

_MOST_NAMED = 6


def model_account(proposal: ModelProposal) -> ImportReport:
    """Both columns are for the workbook as it was saved."""
    case, book = proposal.case, proposal.formulas.book
    rows = [
        [
            f"{strategy}: {_named(measure)}",
            book.address(cell),
            *(f"{value:,.10g}" for value in (case.source.proof.results[cell], book.stored(cell))),
        ]
        for strategy, cells in case.compiled.wiring.results.items()
        for measure, cell in cells.items()
        if isinstance(cell, int)
    ]
    return ImportReport(list(_sentences(proposal)), ["Result", "Cell", "Our calculation", "Stored by Excel"], rows)


def _named(measure: str) -> str:
    if name := whose_health(measure):
        return f"effect on {name}"
    return "effect" if measure == EFFECT else f"{measure.replace('_', ' ')} cost"


def _sentences(proposal: ModelProposal) -> Iterator[str]:
    case, book, choices = proposal.case, proposal.formulas.book, proposal.choices
    assert choices.model is not None
    yield f"The comparator is {excerpt(case.strategies[0])}."
    if choices.per != 1:
        yield f"The results are divided by {choices.per:,.10g}, to give one person's."
    if choices.cost_scale != 1:
        yield f"Costs are multiplied by {choices.cost_scale:,.10g}."
    if choices.less_is_better:
        yield f"Less of the effect ({choices.effect_unit}) is better."
    for purpose, entries in (("the base case", choices.model.base_case), ("each draw", choices.model.probabilistic)):
        if entries:
            yield f"For {purpose}, {_settings(entries)}."
    if streams := len(case.compiled.streams):
        yield f"Each draw takes {streams:,} random {'number' if streams == 1 else 'numbers'}."
    prices = {name: case.inputs[name] for name, each in case.parameters.items() if each.role == "price"}
    for name, each in prices.items():
        yield f"{excerpt(each.described.label)} ({each.described.source}, {each.base:,.10g}) is a price, called {name}."
    if not prices:
        offered = [f"{excerpt(each.label)} ({book.address(each.cell)})" for each in proposal.offered[:_MOST_NAMED]]
        yield "No price is named, so none can be negotiated." + (
            f" It may be {' or '.join(offered)}." if offered else ""
        )
    if rates := choices.model.discount:
        yield f"The discount rates are in {' and '.join(dict.fromkeys((rates.costs, rates.effects)))}."


def _settings(entries: Mapping[str, str]) -> str:
    shown = [f"{cell} is set to {entry.removeprefix('=')}" for cell, entry in entries.items()]
    more = f", and {len(shown) - _MOST_NAMED} more cells are set" if len(shown) > _MOST_NAMED else ""
    return ", ".join(shown[:_MOST_NAMED]) + more
