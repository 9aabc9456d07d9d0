"""The models that are timed."""

from pathlib import Path

import vopbrief

SICK_SICKER = Path(__file__).parents[1] / "tests" / "reference" / "sick_sicker.yaml"


def large_case(ageing: bool = True) -> vopbrief.Case:
    """20 states, 600 monthly cycles, 5 subgroups and 3 strategies. Each stage can improve, worsen or die."""
    stages, strategies = [f"Stage {number}" for number in range(19)], ["Usual care", "Drug", "Surgery"]

    def uncertain(value: float, family: str = "gamma") -> dict[str, object]:
        return {"value": value, "distribution": family, "se": value / 10}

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
