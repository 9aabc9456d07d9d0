"""What the analyst should know about how their workbook was run."""

from collections.abc import Iterator

from vopbrief.errors import excerpt, nearest, warning
from vopbrief.model.workbook.cells.calculation import AtAnotherChance, Calculation
from vopbrief.model.workbook.compiling import Compiled

_MOST_NAMED = 5


def doubts(compiled: Compiled) -> Iterator[str]:
    book, wiring = compiled.book, compiled.wiring
    if compiled.halved and _still_draws(compiled):
        yield (
            f"The workbook has no fixed base case: it still draws at {book.address(compiled.halved[0])}. For best "
            "estimates, each random number was taken as 0.5, which gives medians and not means."
        )
    if wiring.probabilistic and not compiled.streams:
        yield warning("with the cells under probabilistic set, no RAND() feeds the results. Check the switch.")
    elif not compiled.streams and not any(each.described.distribution for each in wiring.named.values()):
        yield "No RAND() feeds the results, so they show no uncertainty. Give some parameters a distribution."
    yield from about_parameters(compiled)
    for name, changes in wiring.scenarios.items():
        if not changes.values and compiled.read_by_draws.isdisjoint(changes.typed):
            yield warning(f"the simulations read none of the cells that the scenario {excerpt(name)} sets.")
        yield from _misspelt(compiled, name)
    for stream, cell in wiring.discount.items():
        if cell not in compiled.draws.inputs or cell in compiled.held:
            yield warning(
                f"{book.address(cell)} does not act as a rate on the results, so it cannot discount {stream}."
            )
    held = {cell for cell in compiled.held if isinstance(cell, int) and book.stored(cell) != 1}  # 1 is only a tick.
    if named := sorted(held.difference(compiled.slots, wiring.probabilistic, wiring.base_case)):
        listed = ", ".join(excerpt(compiled.labels.label(cell)) for cell in named[:_MOST_NAMED])
        more = f" and {len(named) - _MOST_NAMED} more" if len(named) > _MOST_NAMED else ""
        yield f"Numbers that pick a row or a branch were not varied: {listed}{more}. A scenario can test them."
    for problem in compiled.lost_labels[:1]:
        yield f"Only named and drawn inputs were varied, since others could lead to {problem.place}. {problem.cause}"


def _still_draws(compiled: Compiled) -> bool:
    one, other = (kind(compiled.formulas, compiled.wiring.base_case) for kind in (Calculation, AtAnotherChance))
    return any(one.result(cell) != other.result(cell) for cell in compiled.wiring.result_cells)


def _misspelt(compiled: Compiled, scenario: str) -> Iterator[str]:
    """Text that nothing matches takes the last branch, without a word."""
    book, typed = compiled.book, compiled.wiring.scenarios[scenario].typed
    if not (entries := [each for each in typed.values() if isinstance(each, str)]):
        return
    written = filter(None, map(book.written, compiled.calculated))
    known = {text for each in written for text in compiled.formulas.of(each).texts}
    known |= {text for cell in compiled.read_by_draws if isinstance(text := book.stored(cell), str)}
    for entry in entries:
        if (meant := nearest(entry, sorted(known))) and meant.lower() != entry.lower():
            yield warning(
                f"the scenario {excerpt(scenario)} types {excerpt(entry)}, which no formula looks for. "
                f"Did you mean {excerpt(meant)}?"
            )


def about_parameters(compiled: Compiled) -> Iterator[str]:
    for name, each in compiled.wiring.named.items():
        yield from _about_a_parameter(compiled, name) if each.cells else ()


def _about_a_parameter(compiled: Compiled, name: str) -> Iterator[str]:
    cells = compiled.wiring.named[name].cells
    place = f"{excerpt(name)} ({compiled.book.address(cells[0])})"
    if name in compiled.held:
        yield f"{place} picks a row or a branch, so it can be set but has no break-even."
    elif name not in compiled.base.inputs and name not in compiled.draws.inputs:
        yield warning(f"{place} does not feed the results. Check its cell.")
    elif name not in compiled.draws.inputs:
        yield warning(f"{place} does not move the draws, so it was left out. Name the cell that the PSA reads too.")
    elif name not in compiled.base.inputs:
        yield warning(f"{place} moves the draws but not the base case. Give the cell that the base case reads too.")
    elif any(cell in compiled.rescaled and cell in compiled.wiring.probabilistic for cell in cells):
        yield warning(
            f"{place} does not move the draws, since the PSA overwrites it, so they were scaled with it instead. "
            "Name the cell that holds its mean too."
        )
