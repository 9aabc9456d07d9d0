"""Where people are over time: the cohort's trace, and its survival curves."""

import numpy as np
import pandas as pd

from vopbrief.errors import Unavailable
from vopbrief.model.cohort.model import require_cohort_model
from vopbrief.model.cohort.outline import outline, survival
from vopbrief.model.outcomes import Outcomes, once_a_simulation


def cohort_trace(outcomes: Outcomes) -> pd.DataFrame:
    """The share of recipients in each state at each point, at base case."""
    model = require_cohort_model(outcomes)
    case = model.case
    if case.time is None:
        raise Unavailable("This case has no time in it, so it has no cohort to follow. Add states and transitions.")
    trace = np.average(model.trace, axis=1, weights=case.reach)
    years = np.arange(case.time.cycles + 1) / case.time.cycles_per_year
    index = pd.MultiIndex.from_product([case.strategies, years, case.states], names=["strategy", "years", "state"])
    return pd.DataFrame({"share": trace.ravel()}, index=index).reset_index()


@once_a_simulation
def survival_curves(outcomes: Outcomes) -> pd.DataFrame:
    """A partitioned-survival model's curves, with their 95% bands."""
    model = require_cohort_model(outcomes)
    if outline(model.case).movement != "partition":
        raise Unavailable("The model is not made of survival curves. Add a partition.")
    return survival(outcomes, model)
