"""What happens to people: the cohort's trace, its survival curves, and counted events such as admissions."""

import numpy as np
import pandas as pd

from vopbrief.analysis.decision.choosing import difference
from vopbrief.analysis.statistics import interval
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


def counts(outcomes: Outcomes) -> pd.DataFrame:
    """For one recipient. `low` and `high` bound the change from the comparator."""
    if not outcomes.counts:
        raise Unavailable("The evidence counts no events. Add counts to a case file.")
    reach = np.array(outcomes.context.reach)
    rows = []
    for name, by_group in outcomes.counts.items():
        each = np.einsum("g,sgn->sn", reach / reach.sum(), by_group)
        for strategy, own in zip(outcomes.strategies, each, strict=True):
            change = difference(own, each[0])
            rows.append((name, strategy, own.mean(), change.mean(), *interval(change)))
    return pd.DataFrame(rows, columns=["count", "strategy", "mean", "change", "low", "high"])
