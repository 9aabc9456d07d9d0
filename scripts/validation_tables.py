"""Print the tables of docs/validation.md: python -m scripts.validation_tables"""

import json

import numpy as np

import vopbrief
from tests.helpers import REFERENCE, SHARED_DRAWS, reference
from vopbrief.analysis.demonstrations import simulate_as_published


def table(title: str, columns: str, rows: list[list[object]]) -> None:
    print(f"## {title}\n\n| {columns} |\n|{'---|' * len(rows[0])}")
    print(*(f"| {' | '.join(map(str, row))} |" for row in rows), "", sep="\n")


def models() -> None:
    rows = []
    for name, file in (
        ("sick_sicker", "sick_sicker_intro"),
        ("sick_sicker_age", "sick_sicker_age"),
        ("hiv_therapy", "hiv_briggs"),
    ):
        outcomes = vopbrief.simulate(vopbrief.load_case(name), 1)
        ours = zip(
            outcomes.strategies, outcomes.base_case.cost["health_system"], outcomes.base_case.effect, strict=True
        )
        pairs = list(zip(ours, reference(file)["expected"]["totals"].values(), strict=True))
        for (strategy, cost, effect), theirs in pairs[-1:]:
            rows.append(
                [
                    f"`{name}`",
                    strategy,
                    f"{theirs['cost']:,.2f}",
                    f"{cost:,.2f}",
                    f"{theirs['effect']:.6f}",
                    f"{effect:.6f}",
                ]
            )
    table("Cohort models", "Case | Strategy | Published cost | Ours | Published effect | Ours", rows)


def paper() -> None:
    def shown(vop: list[float], discordance: float) -> str:
        return f"{vop[0]:,.0f} [{vop[1]:,.0f}, {vop[2]:,.0f}], {discordance:.1%}"

    rows = []
    for name, outcomes in simulate_as_published().items():
        theirs, loss = (
            reference("nz_cases")["cases"][name]["published"],
            vopbrief.analyse(outcomes).vop["health_system"]["societal"],
        )
        icer = np.median(np.diff(outcomes.cost["health_system"], axis=0) / np.diff(outcomes.effect, axis=0))
        rows.append(
            [
                f"`{name}`",
                f"{theirs['median_icer_health_system_with_95'][0]:,}",
                f"{icer:,.0f}",
                shown(theirs["vop_per_draw_with_95"], theirs["discordance_with_wilson_95"][0]),
                shown([loss.per_draw, *loss.per_draw_interval], loss.discordance),
            ]
        )
    table(
        "The paper", "Case | Published median health-system ICER | Ours | Published VoP [95%], discordance | Ours", rows
    )


def equity() -> None:
    ours = vopbrief.analyse(vopbrief.simulate(vopbrief.load_case(REFERENCE / "screening_totals.yaml"), 1)).equity()
    rows = [
        [
            each["epsilon"],
            f"{each['population_ede_change_qalys']:,.3f}",
            f"{ours.by_epsilon([each['epsilon']])['weighted_net_health_benefit'].item():,.3f}",
        ]
        for each in reference("england_fifths")["expected"]["atkinson"]
        if each["epsilon"] in (0, 1, 10.95, 20)
    ]
    table("Equity", "ε | York calculator's weighted net health benefit | Ours", rows)


def draws() -> None:
    rows = []
    for path in sorted(SHARED_DRAWS.glob("*/expected*.json")):
        expected = json.loads(path.read_text(encoding="utf-8"))
        files, stored = {role: path.parent / file for role, file in expected["files"].items()}, expected["evppi"]
        outcomes = vopbrief.load_draws(
            files.get("draws"), costs=files.get("costs"), effects=files.get("effects"), inputs=files.get("parameters")
        )
        findings = vopbrief.analyse(outcomes, vopbrief.Judgments(wtp=stored["threshold"]))
        theirs = [row for row in stored["single"] + stored["groups"] if row["voi"] is not None]
        ours = findings.evppi(groups={str(index): row["parameters"] for index, row in enumerate(theirs)}).values()
        gap = max(abs(one.value - other["voi"]) for one, other in zip(ours, theirs, strict=True)) / stored["evpi"]
        name = path.parent.name + path.stem.removeprefix("expected")
        rows.append(
            [name, f"{outcomes.draws:,}", f"{stored['evpi']:,.4f}", f"{findings.reference.evpi:,.4f}", f"{gap:.1%}"]
        )
    if rows:
        table(
            "Other tools' draws",
            "Set | Draws | EVPI from R's voi | Ours | Largest EVPPI gap, as a share of the EVPI",
            rows,
        )


if __name__ == "__main__":
    models()
    paper()
    equity()
    draws()
