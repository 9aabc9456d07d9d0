"""Random workbooks, against LibreOffice and against a plain recalculation."""

import numpy as np
import pytest

from scripts.libreoffice import recalculated
from tests.model.workbook import random_workbooks
from tests.model.workbook.random_workbooks import COLUMNS, ROWS
from tests.workbooks import calculation_of, needs_libreoffice, uncalculated, value_at
from vopbrief.model.workbook.cells.book import Book
from vopbrief.model.workbook.cells.calculation import Calculation
from vopbrief.model.workbook.cells.graph import FREE
from vopbrief.model.workbook.cells.program import Program
from vopbrief.model.workbook.compiling import Compiled
from vopbrief.model.workbook.drawing import OneDraw, run_draws, sources_of
from vopbrief.model.workbook.wiring import EFFECT, Wiring, cell_called

ADDRESSES = [f"{column}{row}" for row in range(2, ROWS + 1) for column in COLUMNS]
CHANGES = 3


class FirstRowVaries(Calculation):
    def constant(self, cell, value):
        return self.graph.input(cell, value, FREE) if cell < len(COLUMNS) else value


@needs_libreoffice
@pytest.mark.slow
def test_every_cell_agrees_with_libreoffice_as_saved_and_at_changed_inputs():
    seeds = range(60)
    versions = {seed: [random_workbooks.inputs(f"{seed} {change}") for change in range(CHANGES)] for seed in seeds}
    sheets = {
        f"S{seed}_{n}": random_workbooks.formulas(seed) | versions[seed][n] for seed in seeds for n in range(CHANGES)
    }
    theirs, numbers = Book(recalculated([uncalculated(sheets)])[0], "theirs"), 0
    for seed in seeds:
        plain = calculation_of(uncalculated({"S": sheets[f"S{seed}_0"]}))
        expected = np.array(
            [
                [theirs.stored(cell_called(theirs, f"S{seed}_{n}!{each}", "")) for n in range(CHANGES)]
                for each in ADDRESSES
            ]
        )
        assert [value_at(plain, each) for each in ADDRESSES] == pytest.approx(expected[:, 0], rel=1e-7, nan_ok=True), (
            seed
        )
        varying = FirstRowVaries(plain.formulas)
        program = Program(varying.graph, [value_at(varying, each) for each in ADDRESSES])
        changed = {
            cell: np.array([each[f"{column}1"] for each in versions[seed]]) for cell, column in enumerate(COLUMNS)
        }
        assert program.run(sources_of(changed), CHANGES) == pytest.approx(expected, rel=1e-7, nan_ok=True), seed
        numbers += np.isfinite(expected).sum()
    assert numbers > 0.8 * len(seeds) * CHANGES * len(ADDRESSES)


@pytest.mark.parametrize("seed", range(25))
def test_one_draw_of_the_whole_run_equals_a_plain_recalculation_with_its_random_numbers(seed):
    sheet = random_workbooks.inputs(seed) | random_workbooks.formulas(seed, with_draws=True)
    plain = calculation_of(uncalculated({"S": sheet}))
    cells = [cell_called(plain.book, each, "") for each in ADDRESSES]
    compiled = Compiled(plain.formulas, Wiring({str(cell): {EFFECT: cell} for cell in cells}))
    assert compiled.streams
    assert not compiled.problems
    draws = run_draws(compiled, seed, 40, {})
    for draw in (0, 7, 39):
        one = OneDraw(compiled, seed, draw, {})
        assert draws[: len(cells), draw] == pytest.approx([one.result(cell) for cell in cells], rel=1e-7, nan_ok=True)
