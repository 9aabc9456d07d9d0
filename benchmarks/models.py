"""The models that are timed."""

from pathlib import Path

import numpy as np

import vopbrief
from vopbrief.case.loading import case_content

REFERENCE = Path(__file__).parents[1] / "tests" / "reference"
SICK_SICKER = REFERENCE / "sick_sicker.yaml"


def uncertain(value: float, family: str = "gamma") -> dict[str, object]:
    return {"value": value, "distribution": family, "se": value / 10}


def uncertain_partition() -> vopbrief.Case:
    """psm_lognormal, with every coefficient and hazard ratio drawn."""
    content = case_content(vopbrief.load_case(REFERENCE / "structures" / "psm_lognormal.yaml"))
    drawn = {"rate": 0.02, "sdlog": 1, "hr_pfs": 0.5, "hr_os": 0.6}
    content["parameters"] |= {name: uncertain(value, "lognormal") for name, value in drawn.items()}
    content["parameters"]["meanlog"] = {"value": 4, "distribution": "normal", "se": 0.06}
    content["curves"]["pfs_soc"]["rate"] = "rate"
    content["curves"]["os_soc"] |= {"meanlog": "meanlog", "sdlog": "sdlog"}
    for curve in ("pfs", "os"):
        content["curves"][curve]["hazard"] = {"SoC": f"hazard({curve}_soc)", "New": f"hazard({curve}_soc) * hr_{curve}"}
    return vopbrief.Case.model_validate(content | {"crossing": "cap"})


def uncertain_rates() -> vopbrief.Case:
    """rates_sick_sicker, with every rate drawn."""
    content = case_content(vopbrief.load_case(REFERENCE / "structures" / "rates_sick_sicker.yaml"))
    drawn = {"onset": 0.15, "recovery": 0.5, "progression": 0.105, "death": 0.002, "hr_b": 0.6}
    content["parameters"] |= {name: uncertain(value) for name, value in drawn.items()}
    content["parameters"]["hr"] = {"SoC": 1, "A": 1, "B": "hr_b", "AB": "hr_b"}
    content["rates"] = {
        "H": {"S1": "onset", "D": "death"},
        "S1": {"H": "recovery", "S2": "progression * hr", "D": "death * 3"},
        "S2": {"D": "death * 10"},
    }
    return vopbrief.Case.model_validate(content)


def clock_case(first_year_only: bool) -> vopbrief.Case:
    """Two strategies over 480 monthly cycles, with a clock on the state of being ill."""
    worsening = "0.08" if first_year_only else "hazard(worsen, state_years)"
    return vopbrief.Case.model_validate(
        {
            "format": 1,
            "title": "Time in state",
            "strategies": ["Usual care", "Drug"],
            "parameters": {
                "shape": uncertain(1.1),
                "scale": uncertain(12),
                "effect": uncertain(0.6),
                "care": uncertain(4e3),
            }
            | {"hr": {"Usual care": 1, "Drug": "effect"}, "death": "lookup(life, 50 + years)"},
            "tables": {"life": {"life_table": "nz_2017_2019"}},
            "curves": {"worsen": {"family": "weibull", "shape": "shape", "scale": "scale"}},
            "states": ["Well", "Ill", "Worse", "Dead"],
            "start": {"Well": 1},
            "time": {"cycles": 480, "cycles_per_year": 12},
            "transitions": {
                "Well": {"Ill": "rate_to_prob(0.15)", "Dead": "rate_to_prob(death)", "Well": "rest"},
                "Ill": {"Worse": f"rate_to_prob(hr * {worsening})", "Dead": "rate_to_prob(3 * death)", "Ill": "rest"},
                "Worse": {"Dead": "rate_to_prob(10 * death)", "Worse": "rest"},
            },
            "effects": {"states": {"Well": 1, "Ill": 0.75, "Worse": 0.5}},
            "costs": {"health_system": {"states": {"Ill": "care * where(state_years < 1, 3, 1)", "Worse": 15_000}}},
        }
    )


def large_case(ageing: bool = True) -> vopbrief.Case:
    """20 states, 600 monthly cycles, 5 subgroups and 3 strategies. Each stage can improve, worsen or die."""
    stages, strategies = [f"Stage {number}" for number in range(19)], ["Usual care", "Drug", "Surgery"]
    parameters: dict[str, object] = {
        "worsen": uncertain(0.2),
        "improve": uncertain(0.05),
        "die": uncertain(0.005),
        "effect": uncertain(0.7, "lognormal"),
        "price": uncertain(2_000),
        "slowing": {"value": dict(zip(strategies, [1, "effect", "effect ** 2"], strict=True))},
        "death_rate": "die * exp(0.06 * years)" if ageing else "die * 4",
    }
    transitions = {}
    for number, stage in enumerate(stages):
        parameters |= {f"u{number}": uncertain(0.9 - number / 30, "beta"), f"c{number}": uncertain(500 * (number + 1))}
        row = {"Dead": f"rate_to_prob(death_rate * {1 + number / 5})", stage: "rest"}
        row |= dict.fromkeys(stages[number + 1 : number + 2], "rate_to_prob(worsen * slowing)")
        transitions[stage] = row | dict.fromkeys(stages[number - 1 : number], "rate_to_prob(improve)")
    return vopbrief.Case.model_validate(
        {
            "format": 1,
            "title": "A large model",
            "strategies": strategies,
            "parameters": parameters,
            "states": [*stages, "Dead"],
            "start": {stages[0]: 1},
            "time": {"cycles": 600, "cycles_per_year": 12},
            "transitions": transitions,
            "effects": {"states": {stage: f"u{number}" for number, stage in enumerate(stages)}},
            "costs": {
                "health_system": {
                    "states": {stage: f"c{number}" for number, stage in enumerate(stages)},
                    "once": dict(zip(strategies, [0, "10 * price", "30 * price"], strict=True)),
                }
            },
            "subgroups": {
                f"Fifth {number}": {
                    "share": 0.2,
                    "set": {"worsen": f"worsen * {1.2 - number / 10}", "die": f"die * {1.2 - number / 10}"},
                }
                for number in range(5)
            },
        }
    )


def programme(seed: int) -> vopbrief.Case:
    """A small model with two rival options, whose sizes and values for money differ from seed to seed."""
    generator, strategies = np.random.default_rng(seed), ["Usual care", "Basic", "Intensive"]
    price = generator.uniform(500, 6_000)
    return vopbrief.Case.model_validate(
        {
            "format": 1,
            "title": f"Programme {seed}",
            "strategies": strategies,
            "parameters": {"risk": uncertain(generator.uniform(0.03, 0.1), "beta")}
            | {"ratio": dict(zip(strategies, [1, 0.7, 0.5], strict=True))},
            "states": ["Well", "Ill"],
            "start": {"Well": 1},
            "time": {"cycles": 20},
            "transitions": {"Well": {"Ill": "risk * ratio", "Well": "rest"}},
            "effects": {"states": {"Well": 0.9, "Ill": 0.7}},
            "costs": {
                "health_system": {"once": dict(zip(strategies, [0, price, 2.2 * price], strict=True))},
                "productivity": {"states": {"Ill": generator.uniform(0, 3_000)}},
            },
            "population": {"eligible": 10 ** generator.uniform(3, 5)},
        }
    )
