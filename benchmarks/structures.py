"""The model structures against bare numpy calculations of the same models: python -m benchmarks.structures"""

from collections.abc import Callable, Mapping

import numpy as np
from scipy import linalg, special

import vopbrief
from benchmarks.models import uncertain_partition, uncertain_rates
from benchmarks.timing import duration, in_new_process, median_seconds, report
from vopbrief.resources import ROOT

DRAWS = 10_000
Draws = Mapping[str, np.ndarray]
# Effects and costs, each of shape (strategies, draws).
Totals = tuple[np.ndarray, np.ndarray]


def bare_partition(drawn: Draws) -> Totals:
    weeks = np.arange(1_045.0)[:, None]
    discount = 1.03 ** -(weeks[:-1, 0] * 7 / 365.25)
    with np.errstate(divide="ignore"):
        log_alive = special.log_ndtr((drawn["meanlog"] - np.log(weeks)) / drawn["sdlog"])
    log_stable = -drawn["rate"] * weeks
    discounted, plain = (np.convolve(each, [0.5, 0.5]) for each in (discount, np.ones(1_044)))
    effects, costs = [], []
    for hr_pfs, hr_os, drug, events, later in (
        (1, 1, 530, 160, 1_220),
        (drawn["hr_pfs"], drawn["hr_os"], 1_655, 200, 320),
    ):
        alive = np.exp(log_alive * hr_os)
        stable = np.minimum(np.exp(log_stable * hr_pfs), alive)
        weeks_stable = discounted @ stable
        weeks_progressed = discounted @ alive - weeks_stable
        effects.append((0.8 * weeks_stable + 0.6 * weeks_progressed) * 7 / 365.25)
        costs.append(drug * weeks_stable + events * (plain @ stable) + later * weeks_progressed)
    return np.array(effects), np.array(costs)


def bare_rates(drawn: Draws) -> Totals:
    weights = np.exp(-0.03 * np.arange(501)) * np.r_[0.5, np.ones(499), 0.5]
    years_in = []
    for hr in (1, drawn["hr_b"]):
        rates = np.zeros((DRAWS, 4, 4))
        rates[:, 0, 1], rates[:, 1, 0], rates[:, 1, 2] = drawn["onset"], drawn["recovery"], drawn["progression"] * hr
        rates[:, :3, 3] = drawn["death"][:, None] * [1, 3, 10]
        rates[:, range(4), range(4)] = -rates.sum(axis=2)
        matrix = np.ascontiguousarray(linalg.expm(rates)[:, :3, :3].transpose(1, 2, 0))
        occupancy = np.zeros((3, DRAWS))
        occupancy[0] = 1
        total = weights[0] * occupancy
        for weight in weights[1:]:
            occupancy = np.einsum("in,ijn->jn", occupancy, matrix)
            total += weight * occupancy
        years_in.append(total)
    arms = ((0, 0.75, 0), (0, 0.95, 12_000), (1, 0.75, 13_000), (1, 0.95, 25_000))
    effects = [np.array([1, utility, 0.5]) @ years_in[course] for course, utility, _ in arms]
    costs = [np.array([2_000, 4_000 + drug, 15_000 + drug]) @ years_in[course] for course, _, drug in arms]
    return np.array(effects), np.array(costs)


def against_bare_numpy(what: str, case: vopbrief.Case, bare: Callable[[Draws], Totals]) -> None:
    outcomes = vopbrief.simulate(case, DRAWS)
    # A race means nothing unless both sides give the same answer.
    np.testing.assert_allclose(bare(outcomes.parameters), (outcomes.effect, outcomes.cost["health_system"]), rtol=1e-9)
    ours = median_seconds(lambda: vopbrief.simulate(case, DRAWS), 7)
    theirs = median_seconds(lambda: bare(outcomes.parameters), 7)
    report(what, f"{duration(ours)} against {duration(theirs)}: {ours / theirs:.2f} times as long")


if __name__ == "__main__":
    against_bare_numpy("Partitioned survival, 1,044 cycles, 10,000 draws", uncertain_partition(), bare_partition)
    against_bare_numpy("Sick-Sicker from rates, 500 cycles, 10,000 draws", uncertain_rates(), bare_rates)
    fifty = vopbrief.load_case(ROOT / "tests" / "reference" / "timing" / "fifty_states.yaml")
    report(
        "Fifty states with rates that change, 1,000 draws",
        duration(median_seconds(lambda: vopbrief.simulate(fifty, 1_000), 3)),
    )
    for what, first_year_only in (("a hazard that rises with time in state", False), ("a first-year cost", True)):
        setup = f"from benchmarks.models import clock_case\ncase = clock_case({first_year_only})"
        report(f"State clock, 480 cycles, {what}", in_new_process(setup, f"vopbrief.simulate(case, {DRAWS})"))
