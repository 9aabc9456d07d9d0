"""The engine against heormodel, each in this one process, and how it scales: python -m benchmarks.engine"""

import itertools
import json

import numpy as np
import pandas as pd
from heormodel.voi import evppi_ranking

import vopbrief
from benchmarks import peer
from benchmarks.models import REFERENCE, SICK_SICKER, programme
from benchmarks.timing import duration, in_new_process, median_seconds, report
from vopbrief.brief.first_page import first_page
from vopbrief.words.style.wording import Wording

DRAWS, WTP = 10_000, 100_000


def side_by_side(what: str, ours: float, theirs: float) -> None:
    report(what, f"{duration(ours)} against {duration(theirs)}: {theirs / ours:.0f} times faster")


def against_the_peer() -> None:
    case = vopbrief.load_case(SICK_SICKER)
    outcomes = vopbrief.simulate(case, DRAWS)
    parameters = pd.DataFrame(dict(outcomes.parameters)).rename_axis("iteration")
    theirs = peer.simulate(case, parameters)
    # A race means nothing unless both sides give the same answer.
    np.testing.assert_allclose(theirs.costs_wide().to_numpy().T, outcomes.cost["health_system"], rtol=1e-9)
    side_by_side(
        "Sick-Sicker, 10,000 draws",
        median_seconds(lambda: vopbrief.simulate(case, DRAWS), 30),
        median_seconds(lambda: peer.simulate(case, peer.sample(case, DRAWS)), 3),
    )
    side_by_side(
        "EVPPI of its 16 parameters",
        median_seconds(lambda: vopbrief.analyse(outcomes, vopbrief.Judgments(wtp=WTP)).evppi(), 30),
        median_seconds(lambda: evppi_ranking(theirs, parameters, WTP), 7),
    )


def after_a_judgment_changes() -> None:
    for name in ("housing_insulation", "england_screening", "sick_sicker"):
        outcomes, wtps = vopbrief.simulate(vopbrief.load_case(name), DRAWS), itertools.count(20_000, 500)

        def summarise(outcomes: vopbrief.Outcomes = outcomes, wtps: itertools.count = wtps) -> None:
            first_page(Wording(vopbrief.analyse(outcomes, vopbrief.Judgments(wtp=next(wtps)))))

        report(f"Advice, levers and sentences for the summary: {name}", duration(median_seconds(summarise, 30)))


def studies_and_portfolios() -> None:
    problem = next(
        each
        for each in json.loads((REFERENCE / "trials.json").read_text())["problems"]
        if each["name"] == "binary_two_arm"
    )
    outcomes = vopbrief.simulate(vopbrief.Case.model_validate(problem["case"]), DRAWS)
    plan = problem["study"] | {"fixed_cost": 5e5, "cost_per_participant": 3e3}
    seconds = median_seconds(lambda: vopbrief.analyse(outcomes).study(plan), 15)
    report("A two-arm trial at 12 sizes, with the search for the best, 10,000 draws", duration(seconds))
    cases = [vopbrief.simulate(programme(seed), DRAWS) for seed in range(50)]
    budget = vopbrief.portfolio(cases, 1e15).by_perspective["societal"].spend / 3
    report("A portfolio of 50 simulated cases", duration(median_seconds(lambda: vopbrief.portfolio(cases, budget), 15)))


def scaling() -> None:
    age = vopbrief.load_case("sick_sicker_age")
    report(
        "Age-dependent Sick-Sicker, 10,000 draws", duration(median_seconds(lambda: vopbrief.simulate(age, DRAWS), 15))
    )
    setup = "from benchmarks.models import *"
    for draws in (10_000, 100_000, 1_000_000):
        report(
            f"Sick-Sicker, {draws:,} draws, new process",
            in_new_process(f"{setup}\ncase = vopbrief.load_case(SICK_SICKER)", f"vopbrief.simulate(case, {draws})"),
        )
    for draws, ageing in ((1_000, True), (10_000, True), (10_000, False)):
        what = f"Large model, {'rising' if ageing else 'constant'} mortality, {draws:,} draws, new process"
        report(what, in_new_process(f"{setup}\ncase = large_case({ageing})", f"vopbrief.simulate(case, {draws})"))
    simulated = f"{setup}\nfindings = vopbrief.analyse(vopbrief.simulate(large_case(), 1_000))"
    report("Levers of the large model, 1,000 draws, new process", in_new_process(simulated, "findings.advice.levers"))
    for draws in (10_000, 100_000):
        work = (
            f"vopbrief.results(vopbrief.analyse(vopbrief.simulate(vopbrief.load_case('housing_insulation'), {draws}, "
            "uncertainty='parameters')))"
        )
        report(f"Every analysis of housing insulation, {draws:,} draws, new process", in_new_process("", work))


if __name__ == "__main__":
    against_the_peer()
    after_a_judgment_changes()
    studies_and_portfolios()
    scaling()
