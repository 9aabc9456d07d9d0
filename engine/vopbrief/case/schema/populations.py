"""The bundled population figures, with their credits. A name's figures never change."""

import csv
import math
from collections import defaultdict
from functools import cache, lru_cache
from typing import Literal

from vopbrief import resources

LifeTable = Literal["nz_2017_2019", "england_2017_2019", "australia_2021_2023"]
Sex = Literal["all", "female", "male"]
ENGLAND_FIFTHS, QUALITY_OF_LIFE = "england_fifths", "quality_of_life_england"
OLDEST_AGE = 100
CREDITS = {
    "nz_2017_2019": "Death rates: Stats NZ, period life tables 2017–19, total population (CC BY 4.0).",
    "england_2017_2019": (
        "Death rates: Office for National Statistics, national life tables for England 2017–19 "
        "(Open Government Licence 3.0, Crown copyright 2021)."
    ),
    "australia_2021_2023": "Death rates: Australian Bureau of Statistics, Life expectancy 2021–2023, table 9 (CC BY).",
    ENGLAND_FIFTHS: (
        "England's fifths by deprivation: the University of York's health equity impact calculator (2022, MIT), after "
        "Love-Koh et al. 2015 and 2020."
    ),
    QUALITY_OF_LIFE: (
        "Quality of life by age: Hernández Alava, Pudney and Wailoo 2022 (NICE Decision Support Unit), from the Health "
        "Survey for England 2014."
    ),
}


@cache
def rows_of(name: str) -> tuple[dict[str, str], ...]:
    with (resources.DATA / "populations" / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return tuple(csv.DictReader(file))


@cache
def death_rates(name: LifeTable, sex: Sex) -> tuple[float, ...]:
    """The yearly rate at each age from 0: −log(1 − qx), and 1 / ex from the last age on."""
    by_age: dict[int, list[dict[str, str]]] = defaultdict(list)
    for row in rows_of(f"life_{name}"):
        if sex in ("all", row["sex"]):
            by_age[int(row["age"])].append(row)

    def among_the_living(age: int, column: str) -> float:
        rows = by_age[age]
        return sum(float(row[column]) * float(row["lx"]) for row in rows) / sum(float(row["lx"]) for row in rows)

    last = max(by_age)
    return (*(-math.log1p(-among_the_living(age, "qx")) for age in range(last)), 1 / among_the_living(last, "ex"))


@cache
def _healthy_years(sex: str) -> tuple[list[float], list[float]]:
    """At each age in England: how many are alive, and the QALYs that they have in that year."""
    utility = {row["age"]: float(row["utility"]) for row in rows_of(QUALITY_OF_LIFE) if row["sex"] == sex}
    rows = [row for row in rows_of("life_england_2017_2019") if row["sex"] == sex]
    alive = [float(row["lx"]) for row in rows]
    return alive, [float(row["lx"]) * (1 - float(row["qx"]) / 2) * utility[row["age"]] for row in rows]


@lru_cache(maxsize=1_024)
def expected_qalys(age: int, female: float, discount: float) -> float:
    """For England's general population, from this age to the oldest, with the first year undiscounted."""

    def for_one(sex: str) -> float:
        alive, qalys = _healthy_years(sex)
        return sum(each / (1 + discount) ** year for year, each in enumerate(qalys[age:])) / alive[age]

    return female * for_one("female") + (1 - female) * for_one("male")
