"""Keep drawing until the Monte Carlo error is as small as the user asks."""

import math
from dataclasses import dataclass
from typing import Any

from vopbrief.analysis.findings import analyse
from vopbrief.analysis.value.convergence import Convergence
from vopbrief.case.schema.context import Judgments
from vopbrief.errors import refusal
from vopbrief.model.outcomes import Outcomes
from vopbrief.model.runnable import Runnable
from vopbrief.model.simulation import simulate

FIRST_DRAWS = 1_000
MOST_DRAWS = 1_000_000


@dataclass(frozen=True)
class PreciseRun:
    """`reached` is false if the most draws allowed came before the `target` error."""

    outcomes: Outcomes
    convergence: Convergence
    target: float
    reached: bool


def simulate_to_precision(
    case: Runnable,
    target: float,
    judgments: Judgments | None = None,
    *,
    draws: int = FIRST_DRAWS,
    max_draws: int = MOST_DRAWS,
    **settings: Any,
) -> PreciseRun:
    """Simulate until the standard errors of the VoP and the decision margins are below `target`, in money a person.

    It begins with `draws` and stops at `max_draws`; `settings` go to `simulate`. Each round starts again from the
    seed, so the result equals a plain run with the final number of draws.

    >>> import vopbrief
    >>> run = simulate_to_precision(vopbrief.load_case("housing_insulation"), target=250)
    >>> run.reached, run.convergence.stable
    (True, True)
    """
    if not 0 < target < math.inf or max_draws < 2:
        raise refusal("precision", "The target must be above 0, and the most draws at least 2.")
    draws = min(max(draws, 2), max_draws)
    while True:
        outcomes = simulate(case, draws, **settings)
        convergence = analyse(outcomes, judgments).convergence()
        reached = convergence.largest_error < target
        if reached or draws == max_draws:
            return PreciseRun(outcomes, convergence, target, reached)
        # The error falls with the root of the draws; a tenth more usually saves another round.
        draws = min(math.ceil(1.1 * draws * min(convergence.largest_error / target, 1e6) ** 2), max_draws)
