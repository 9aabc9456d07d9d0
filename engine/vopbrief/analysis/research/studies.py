"""What a real study would be worth: the expected value of sample information (EVSI), by regression.

One summary of the study is simulated for each draw, and net benefit is smoothed on it (Strong et al. 2015).
"""

import hashlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
import scipy

from vopbrief.analysis.decision.choosing import best
from vopbrief.analysis.people import people_affected
from vopbrief.analysis.research import information, smoothing
from vopbrief.analysis.value.efficiency import Appraisal
from vopbrief.case.formulas.graph import Array
from vopbrief.case.schema.planned_study import LARGEST_SIZE, PlannedStudy, require_fitting_studies
from vopbrief.model.outcomes import Outcomes

_USUAL_SIZES, _SEARCHED_SIZES = 12, 14
# Net benefit is flat near its peak. A size is good if it gives this share of the best.
GOOD_SHARE = 0.95


@dataclass(frozen=True)
class BestSize:
    """For everyone affected. `good_sizes` are the least and the greatest that give nearly as much."""

    n: int
    net_benefit: float
    cost: float
    good_sizes: tuple[int, int]
    to_reference: float

    @property
    def shown_size(self) -> int:
        """To two figures, which does nearly as well. Its cost is the one that a reader is given."""
        return round(float(f"{self.n:.2g}"))


@dataclass(frozen=True)
class StudyValue:
    """When one perspective decides. `best` is None if no size pays, or the costs or the population are not known.

    `by_size` has `n`, and for one person the `evsi`, its `standard_error`, and the study's worth `to_reference`: by the
    reference's standard, which can be negative. Its `net_benefit` is for everyone, less the study's cost.
    """

    by_size: pd.DataFrame
    best: BestSize | None


def value_study(
    outcomes: Outcomes, appraisals: Mapping[str, Appraisal], reference: str, study: PlannedStudy, name: str
) -> dict[str, StudyValue]:
    information.require_sampled_parameters(outcomes)
    require_fitting_studies({name: study}, outcomes.parameters)
    truths = np.array([outcomes.parameters[each][: information.MOST_DRAWS] for each in study.parameters])
    people = people_affected(outcomes)
    usual = _usual_sizes(study, truths)
    listed, searched = sorted(set(study.sizes or usual)), []
    if people and study.is_costed:
        searched = _searched_sizes(study, usual, people * max(each.evpi for each in appraisals.values()))
        searched = [size for size in searched if all(not 0.75 < size / other < 1.33 for other in listed)]
    summaries = _summaries(study, truths, sorted({*listed, *searched}))
    table = pd.DataFrame(
        [row for size, summary in summaries for row in _worth(size, summary, appraisals, reference)],
        columns=["perspective", "n", "evsi", "standard_error", "to_reference"],
    )
    table["net_benefit"] = people * table["evsi"] - study.cost(table["n"]) if people and study.is_costed else np.nan
    return {
        perspective: StudyValue(
            rows[rows["n"].isin(listed)].drop(columns="perspective").reset_index(drop=True),
            _best_size(study, rows, people) if people and study.is_costed else None,
        )
        for perspective, rows in table.groupby("perspective", sort=False)
    }


def _usual_sizes(study: PlannedStudy, truths: Array) -> list[int]:
    """Round sizes, from well below to well above the one that would halve the input's variance."""
    if study.design.startswith("normal"):
        noise = study.arms * (study.sd or 0.0) ** 2
    else:
        noise = float(np.mean(truths if study.design == "poisson" else truths * (1 - truths)))
    halving = float(np.clip(noise / (truths.var(axis=1).mean() or 1e-300), 0.5, LARGEST_SIZE / 100))
    sizes = np.geomspace(max(halving / 10, 1), 50 * halving, _USUAL_SIZES)
    return sorted({round(float(f"{size:.1e}")) for size in sizes})


def _searched_sizes(study: PlannedStudy, usual: list[int], most_worth: float) -> list[int]:
    """Up to the size whose cost alone would exceed the worth of certainty."""
    if not study.cost_per_participant:
        return usual
    largest = float(np.clip(most_worth / (study.cost_per_participant * study.arms), 2, LARGEST_SIZE))
    smallest = max(min(usual[0], largest / 10), 1)
    sizes = np.geomspace(smallest, largest, _SEARCHED_SIZES).round()
    return np.unique(sizes).astype(int).tolist()


def _summaries(study: PlannedStudy, truths: Array, sizes: list[int]) -> Iterator[tuple[int, Array]]:
    """Each size is the one before with more people added, so that the curve across sizes is smooth."""
    # A stream of its own, keyed by the draws, so that a model and its exported draws give the same answer.
    key = hashlib.sha256(np.ascontiguousarray(truths[:, :2], dtype="<f4").tobytes()).digest()
    generator = np.random.default_rng(int.from_bytes(key[:16], "little"))
    total = np.zeros_like(truths)
    for size, added in zip(sizes, np.diff(sizes, prepend=0).tolist(), strict=True):
        if study.design == "poisson":
            total += generator.poisson(np.minimum(added * truths, 1e18))
        elif study.design.startswith("normal"):
            total += generator.normal(added * truths, (study.sd or 0.0) * np.sqrt(study.arms * added))
        else:
            total += generator.binomial(added, truths)
        yield size, total / size


def _worth(
    size: int, summary: Array, appraisals: Mapping[str, Appraisal], reference: str
) -> Iterator[tuple[str, int, float, float, float]]:
    increments = {name: information.increments(each) for name, each in appraisals.items()}
    bases = [basis for column in summary if (basis := smoothing.spline_basis(column))]
    if not bases:
        yield from ((name, size, 0.0, 0.0, 0.0) for name in appraisals)
        return
    basis = smoothing.joint_basis(bases, increments[reference][0])
    learnt = {name: information.learn(basis, *each) for name, each in increments.items()}
    judged = learnt[reference].expected
    for name, each in learnt.items():
        after = np.take_along_axis(judged, best(each.expected, 0.0)[None], axis=0)[0]
        change = float(np.mean(after - judged[each.today]))
        yield name, size, min(each.gain, appraisals[name].evpi), each.standard_error, change


def _best_size(study: PlannedStudy, rows: pd.DataFrame, people: float) -> BestSize | None:
    sizes = np.unique(np.geomspace(rows["n"].min(), rows["n"].max(), 2_000).round())
    at_log_size = scipy.interpolate.PchipInterpolator(np.log(rows["n"]), rows[["evsi", "to_reference"]])
    evsi, to_reference = at_log_size(np.log(sizes)).T
    net = people * evsi - study.cost(sizes)
    peak = int(net.argmax())
    # Within simulation error of nothing, a study that costs next to nothing would seem to pay.
    if net[peak] <= 0 or evsi[peak] <= 2 * np.interp(sizes[peak], rows["n"], rows["standard_error"]):
        return None
    good = sizes[net >= GOOD_SHARE * net[peak]]
    return BestSize(
        n=int(sizes[peak]),
        net_benefit=float(net[peak]),
        cost=float(study.cost(sizes[peak])),
        good_sizes=(int(good[0]), int(good[-1])),
        to_reference=people * float(to_reference[peak]),
    )
