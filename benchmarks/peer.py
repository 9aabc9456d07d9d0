"""The Sick-Sicker model written for heormodel, through its public API."""

import numpy as np
import pandas as pd
from heormodel.models import CohortSpec, MarkovModel, Outcomes
from heormodel.params import Beta, Gamma, LogNormal, ParameterSet
from heormodel.run import run_psa

import vopbrief


def _spec(row: pd.Series, strategy: str) -> CohortSpec:
    # One conversion, so that the peer is not charged for many lookups in a pandas row.
    p = row.to_dict()
    on_a, on_b = strategy in ("A", "A and B"), strategy in ("B", "A and B")
    rates = [
        p["r_death"],
        p["r_death"] * p["hr_sick"],
        p["r_death"] * p["hr_sicker"],
        p["r_onset"],
        p["r_recover"],
        p["r_worsen"] * (p["hr_b"] if on_b else 1),
    ]
    die, die_sick, die_sicker, onset, recover, worsen = (-np.expm1(-np.array(rates))).tolist()
    matrix = [
        [(1 - die) * (1 - onset), (1 - die) * onset, 0, die],
        [(1 - die_sick) * recover, (1 - die_sick) * (1 - recover - worsen), (1 - die_sick) * worsen, die_sick],
        [0, 0, 1 - die_sicker, die_sicker],
        [0, 0, 0, 1],
    ]
    drugs = on_a * p["c_a"] + on_b * p["c_b"]
    costs = [p["c_healthy"], p["c_sick"] + drugs, p["c_sicker"] + drugs, 0]
    utilities = [p["u_healthy"], p["u_on_a"] if on_a else p["u_sick"], p["u_sicker"], 0]
    return CohortSpec(np.array(matrix), np.array(costs), np.array(utilities))


def sample(case: vopbrief.Case, draws: int) -> pd.DataFrame:
    families = {
        "gamma": lambda each: Gamma(each.shape, each.scale),
        "beta": lambda each: Beta(each.alpha, each.beta),
        "lognormal": lambda each: LogNormal(each.log_mean, each.log_sd),
    }
    distributions = {
        name: families[each.distribution](each) for name, each in case.parameters.items() if each.distribution
    }
    return ParameterSet(distributions).sample(draws, seed=1)


def simulate(case: vopbrief.Case, parameters: pd.DataFrame) -> Outcomes:
    model = MarkovModel(
        states=case.states,
        interventions=case.strategies,
        transitions_and_rewards=_spec,
        n_cycles=75,
        cycle_correction="half_cycle",
    )
    return run_psa(model, parameters, sequential=True, progress=False).outcomes
