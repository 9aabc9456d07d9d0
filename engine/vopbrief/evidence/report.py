"""What an import understood, to hold against the user's own workbook."""

from dataclasses import dataclass

from vopbrief.case.schema.context import HEALTH_SYSTEM, NO_CURRENCY
from vopbrief.errors import excerpt
from vopbrief.evidence.blocks.numbers import spans
from vopbrief.evidence.detectors.draft import some_of
from vopbrief.evidence.detectors.unused import unused_columns
from vopbrief.evidence.proposal import Proposal
from vopbrief.model.outcomes import Outcomes


@dataclass(frozen=True)
class ImportReport:
    sentences: list[str]
    columns: list[str]
    rows: list[list[str]]

    def __str__(self) -> str:
        lines = [self.columns, *self.rows]
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        table = [
            "  ".join([name.ljust(widths[0]), *map(str.rjust, cells, widths[1:])]).rstrip() for name, *cells in lines
        ]
        return "\n".join([*self.sentences, *table])


def account(proposal: Proposal, outcomes: Outcomes) -> ImportReport:
    """How the file was read, in sentences, with the means that follow."""
    context, fields, sentences = outcomes.context, proposal.fields(), []
    for reader in (each for each in fields.readers.values() if each.table.sources is None):
        block = reader.table.block
        heading_rows = [row + 1 for row in block.heading_rows]
        headed = f", under the headings in {spans(heading_rows)}" if heading_rows else ""
        sentences.append(f"Read {block.cells} of {reader.table.source}{headed}.")
    sentences.append(
        f"Costs are from {some_of(fields.having('cost'))}, and effects from {some_of(fields.having('effect'))}."
    )
    if others := fields.having("other_effect"):
        sentences.append(f"Other people's health is from {some_of(others)}, and is not in the ICER below.")
    if fields.choices.per != 1:
        sentences.append(f"Both are divided by {fields.choices.per:,.10g}, to give one person's.")
    if fields.choices.cost_scale != 1:
        sentences.append(f"Costs are multiplied by {fields.choices.cost_scale:,.10g}.")
    sentences.append(f"{'Less' if context.less_is_better else 'More'} of the effect ({context.effect_unit}) is better.")
    inputs = fields.having("parameter")
    sentences.append(f"The inputs are {some_of(inputs, len(inputs))}." if inputs else "There are no inputs.")
    # The notices name only the first few.
    if proposal.draft and (unused := unused_columns(proposal.draft)) and unused[0] not in proposal.notices:
        sentences += unused

    currency = "" if context.currency == NO_CURRENCY else f" ({context.currency})"
    first = next(iter(outcomes.costs))
    costs, effects = outcomes.mean.cost[first], outcomes.mean.effect
    wider = {name: each for name, each in outcomes.mean.cost.items() if (each != costs).any()}
    whose = "" if first == HEALTH_SYSTEM else f"{first.replace('_', ' ')} "
    columns = [
        "Strategy",
        f"Mean {whose}cost{currency}",
        "Mean effect",
        f"ICER against {excerpt(context.strategies[0])}",
    ]
    columns += [f"Mean {name.replace('_', ' ')} cost" for name in wider]
    columns += [f"Mean effect on {name}" for name in outcomes.other_effects]
    # Adding 0.0 turns a negative zero into zero.
    shown_effects, *shown_others = (
        (-each if context.less_is_better else each) + 0.0 for each in (effects, *outcomes.mean.other_effects.values())
    )
    rows = [
        [
            name,
            f"{costs[index]:,.2f}",
            f"{shown_effects[index]:,.6g}",
            _icer(costs[index] - costs[0], effects[index] - effects[0]) if index else "–",
            *(f"{each[index]:,.2f}" for each in wider.values()),
            *(f"{each[index]:,.6g}" for each in shown_others),
        ]
        for index, name in enumerate(context.strategies)
    ]
    return ImportReport(sentences, columns, rows)


def _icer(cost: float, effect: float) -> str:
    if cost * effect > 0:
        return f"{cost / effect:,.0f}" if cost > 0 else f"{cost / effect:,.0f} saved for each unit lost"
    if not (cost or effect):
        return "the same"
    return "dominant" if cost < 0 or effect > 0 else "dominated"
