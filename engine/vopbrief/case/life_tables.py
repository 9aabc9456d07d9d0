"""The bundled life tables. A name's figures never change."""

import csv
import math
from collections import defaultdict
from functools import cache
from typing import Literal

from vopbrief import resources

LifeTable = Literal["nz_2017_2019", "england_2017_2019", "australia_2021_2023"]
Sex = Literal["all", "female", "male"]
CREDITS: dict[LifeTable, str] = {
    "nz_2017_2019": "Death rates: Stats NZ, period life tables 2017–19, total population (CC BY 4.0).",
    "england_2017_2019": (
        "Death rates: Office for National Statistics, national life tables for England 2017–19 "
        "(Open Government Licence 3.0, Crown copyright 2021)."
    ),
    "australia_2021_2023": "Death rates: Australian Bureau of Statistics, Life expectancy 2021–2023, table 9 (CC BY).",
}


@cache
def death_rates(name: LifeTable, sex: Sex) -> tuple[float, ...]:
    """The yearly rate at each age from 0: −log(1 − qx), and 1 / ex from the last age on."""
    by_age: dict[int, list[dict[str, str]]] = defaultdict(list)
    with (resources.DATA / "populations" / f"life_{name}.csv").open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            if sex in ("all", row["sex"]):
                by_age[int(row["age"])].append(row)

    def among_the_living(age: int, column: str) -> float:
        rows = by_age[age]
        return sum(float(row[column]) * float(row["lx"]) for row in rows) / sum(float(row["lx"]) for row in rows)

    last = max(by_age)
    return (*(-math.log1p(-among_the_living(age, "qx")) for age in range(last)), 1 / among_the_living(last, "ex"))
