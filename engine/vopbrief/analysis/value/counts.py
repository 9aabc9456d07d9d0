"""Things that a model counts but does not value, such as fractures or admissions."""

import numpy as np
import pandas as pd

from vopbrief.analysis.decision.choosing import difference
from vopbrief.analysis.statistics import interval
from vopbrief.errors import Unavailable
from vopbrief.model.outcomes import Outcomes


def counts(outcomes: Outcomes) -> pd.DataFrame:
    """For one recipient. `low` and `high` bound the change from the comparator."""
    if not outcomes.counts:
        raise Unavailable("The evidence counts no events. Add counts to a case file.")
    reach = np.array(outcomes.study.reach)
    rows = []
    for name, by_group in outcomes.counts.items():
        each = np.einsum("g,sgn->sn", reach / reach.sum(), by_group)
        for strategy, own in zip(outcomes.strategies, each, strict=True):
            change = difference(own, each[0])
            rows.append((name, strategy, own.mean(), change.mean(), *interval(change)))
    return pd.DataFrame(rows, columns=["count", "strategy", "mean", "change", "low", "high"])
