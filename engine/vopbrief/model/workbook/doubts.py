"""What the analyst should know about how their workbook was run."""

from collections.abc import Iterator

from vopbrief.errors import excerpt, warning
from vopbrief.model.workbook.compiling import Compiled

_MOST_NAMED = 5


def doubts(compiled: Compiled) -> Iterator[str]:
    book, wiring = compiled.book, compiled.wiring
    if compiled.halved:
        yield (
            f"The workbook has no fixed base case: it still draws at {book.address(compiled.halved[0])}. For best "
            "estimates, each random number was taken as 0.5, which gives medians and not means."
        )
    if wiring.probabilistic and not compiled.streams:
        yield warning("with the cells under probabilistic set, no RAND() feeds the results. Check the switch.")
    elif not compiled.streams and not any(each.described.distribution for each in wiring.named.values()):
        yield "No RAND() feeds the results, so they show no uncertainty. Give some parameters a distribution."
    for name, each in wiring.named.items():
        yield from _about_a_parameter(compiled, name) if each.cells else ()
    for name, changes in wiring.scenarios.items():
        if not changes.values and compiled.read_by_draws.isdisjoint(changes.typed):
            yield warning(f"the simulations read none of the cells that the scenario {excerpt(name)} sets.")
    for stream, cell in wiring.discount.items():
        if cell not in compiled.draws.inputs or cell in compiled.held:
            yield warning(
                f"{book.address(cell)} does not act as a rate on the results, so it cannot discount {stream}."
            )
    held = {cell for cell in compiled.held if isinstance(cell, int)}
    if named := sorted(held.difference(compiled.slots, wiring.probabilistic, wiring.base_case)):
        listed = ", ".join(excerpt(compiled.labels.label(cell)) for cell in named[:_MOST_NAMED])
        more = f" and {len(named) - _MOST_NAMED} more" if len(named) > _MOST_NAMED else ""
        yield f"Numbers that pick a row or a branch were not varied: {listed}{more}. A scenario can test them."
    for problem in compiled.lost_labels[:1]:
        yield f"Only named and drawn inputs were varied, since others could lead to {problem.place}. {problem.cause}"


def _about_a_parameter(compiled: Compiled, name: str) -> Iterator[str]:
    cells = compiled.wiring.named[name].cells
    place = f"{excerpt(name)} ({compiled.book.address(cells[0])})"
    if name in compiled.held:
        yield f"{place} picks a row or a branch, so it can be set but has no break-even."
    elif name not in compiled.base.inputs and name not in compiled.draws.inputs:
        yield warning(f"{place} does not feed the results. Check its cell.")
    elif name not in compiled.draws.inputs:
        yield warning(f"{place} does not move the draws, so it was left out. Name the cell that the PSA reads too.")
    elif any(cell in compiled.rescaled and cell in compiled.wiring.probabilistic for cell in cells):
        yield warning(
            f"{place} does not move the draws, since the PSA overwrites it, so they were scaled with it instead. "
            "Name the cell that holds its mean too."
        )
