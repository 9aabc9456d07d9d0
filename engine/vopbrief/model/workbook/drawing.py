"""Running a workbook's PSA, and saying where a draw went wrong."""

from collections.abc import Hashable, Mapping

import numpy as np

from vopbrief.case.formulas.graph import Array
from vopbrief.errors import Problem, refusal
from vopbrief.model.interface import Progress
from vopbrief.model.sampling import keyed_stream
from vopbrief.model.workbook.cells.addresses import Cell
from vopbrief.model.workbook.cells.calculation import Calculation, Stream
from vopbrief.model.workbook.cells.graph import Number
from vopbrief.model.workbook.cells.program import Source
from vopbrief.model.workbook.compiling import Compiled
from vopbrief.model.workbook.proof import fault_in

Inputs = Mapping[Hashable, Array | float]


def sources_of(inputs: Inputs) -> dict[Hashable, Source]:
    def source(values: Array | float) -> Source:
        if isinstance(values, np.ndarray):
            return lambda block: np.array(values[block], dtype=float)
        return lambda block: float(values)

    return {key: source(values) for key, values in inputs.items()}


def random_numbers(compiled: Compiled, entropy: int, stream: Stream) -> np.random.Generator:
    """Keyed by its cell, so that a change elsewhere in the workbook leaves them as they were."""
    return keyed_stream(entropy, compiled.book.address(stream.cell), str(stream.position), str(stream.item))


def run_draws(compiled: Compiled, entropy: int, draws: int, inputs: Inputs, progress: Progress | None = None) -> Array:
    """Shape (outputs, draws). A longer run begins with the shorter one."""

    def source(stream: Stream) -> Source:
        generator = random_numbers(compiled, entropy, stream)
        return lambda block: generator.random(block.stop - block.start)

    return compiled.draws.run(sources_of(inputs) | {each: source(each) for each in compiled.streams}, draws, progress)


class OneDraw(Calculation):
    """A plain recalculation, with one draw's random numbers."""

    def __init__(self, compiled: Compiled, entropy: int, draw: int, inputs: Inputs) -> None:
        typed = {**compiled.wiring.base_case, **compiled.wiring.probabilistic}
        for cell, slot in compiled.slots.items():
            value = inputs.get(slot.key, slot.value)
            if isinstance(value, np.ndarray) or cell not in compiled.drawn_slots:
                typed[cell] = float(value[draw] if isinstance(value, np.ndarray) else value)
        super().__init__(compiled.formulas, typed)
        self._compiled, self._entropy, self._draw = compiled, entropy, draw

    def random(self, stream: Stream) -> Number:
        return float(random_numbers(self._compiled, self._entropy, stream).random(self._draw + 1)[-1])


def failed_draws(compiled: Compiled, entropy: int, inputs: Inputs, results: Array) -> Problem:
    """`results` has an error in some draw."""
    failed, wiring = ~np.isfinite(results), compiled.wiring
    draw, count = int(failed.any(axis=0).argmax()), int(failed.any(axis=0).sum())
    cell: Cell = wiring.sources[int(failed[:, draw].argmax())]  # type: ignore[assignment]
    plain, when = OneDraw(compiled, entropy, draw, inputs), f" in {count:,} of {results.shape[1]:,} draws"
    if isinstance(value := plain.result(cell), float) and value == value:
        return Problem(compiled.book.address(cell), f"It gives an error{when}.", "Check the new values of its inputs.")
    problem = fault_in(plain, cell, when if results.shape[1] > 1 else "")
    return Problem(problem.place, problem.cause, "Draws that fail are never left out. Correct it, or its inputs.")


def require_plain_draw(compiled: Compiled) -> None:
    """A right base case does not prove a PSA in which draws take different paths, so one is recalculated plainly."""
    if not (compiled.streams and compiled.picks) or any(
        compiled.slots[cell].own != compiled.slots[cell].value for cell in compiled.slots
    ):
        return
    plain, ours = OneDraw(compiled, 0, 0, {}), run_draws(compiled, 0, 1, {})[: compiled.results, 0]
    size = np.abs(np.nan_to_num(ours)).max()
    for cell, value in zip(compiled.wiring.sources, ours.tolist(), strict=True):
        if not (isinstance(cell, int) and isinstance(expected := plain.result(cell), float)):
            continue
        # The two may round differently, and a long trace multiplies that.
        if not np.isclose(value, expected, rtol=1e-6, atol=1e-12 * size, equal_nan=True):
            cause = "Calculating all the draws at once does not give what a plain recalculation gives."
            raise refusal(compiled.book.address(cell), cause, "Import its saved draws, and report this to us.")
