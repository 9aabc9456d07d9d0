"""The test that every row of transition probabilities must pass, at base case and in every draw."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

TOLERANCE = 1e-9


@dataclass(frozen=True)
class RowFault:
    """`draws` marks the draws at fault; the rest describes the first fault."""

    draws: NDArray[np.bool_]
    cycle_offset: int
    cause: str
    fix: str


def row_fault(cells: dict[str, Any]) -> RowFault | None:
    """Check one row, given as target → probability."""
    row = np.array(np.broadcast_arrays(*(np.atleast_2d(cell) for cell in cells.values())))
    with np.errstate(all="ignore"):
        total = row.sum(axis=0)
    outside = ~((row >= -TOLERANCE) & (row <= 1 + TOLERANCE))
    faulty = outside.any(axis=0) | (np.abs(total - 1) > TOLERANCE)
    if not faulty.any():
        return None
    cycle, draw = np.argwhere(faulty)[0]
    targets = [(target, row[index, cycle, draw]) for index, target in enumerate(cells) if outside[index, cycle, draw]]
    if not targets:
        cause = f"The row sums to {total[cycle, draw]:.10g}, not 1"
        fix = "Write `rest` in one cell. To sample a whole row, use a dirichlet under joint."
    elif not all(np.isfinite(probability) for _, probability in targets):
        cause, fix = "A probability is not a finite number", "Look for a division by 0 or a lookup below its table."
    else:
        cause = " and ".join(f'the probability of "{target}" is {value:.6g}' for target, value in targets)
        cause = f"T{cause[1:]}, outside 0 to 1"
        fix = "Each probability must lie between 0 and 1, and a state's exits must add up to 1 or less."
    return RowFault(faulty.any(axis=0), int(cycle), cause, fix)
