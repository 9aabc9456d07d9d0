"""Where people are over time: the cohort's trace, and its survival curves."""

import numpy as np
import pandas as pd

from vopbrief.analysis.requirements import require_model
from vopbrief.errors import Unavailable
from vopbrief.model.cohort.outline import outline, survival
from vopbrief.model.outcomes import Outcomes


def cohort_trace(outcomes: Outcomes) -> pd.DataFrame:
    """The share of recipients in each state at each point, at base case."""
    model = require_model(outcomes)
    case = model.case
    if model.years is None:
        raise Unavailable("This case has no time in it, so it has no cohort to follow. Add states and transitions.")
    trace = np.average(model.trace, axis=1, weights=case.reach)
    index = pd.MultiIndex.from_product(
        [case.strategies, model.points, model.states], names=["strategy", "years", "state"]
    )
    return pd.DataFrame({"share": trace.ravel()}, index=index).reset_index()


def survival_curves(outcomes: Outcomes) -> pd.DataFrame:
    model = require_model(outcomes)
    if outline(model.case).movement != "partition":
        raise Unavailable("The model is not made of survival curves. Add a partition.")
    return outcomes.remembered("survival", lambda: survival(outcomes, model))
