"""Tables for people to read. Tables for machines are the analyses' own data frames."""

import pandas as pd

from vopbrief.analysis.budget.impact import BudgetImpact
from vopbrief.analysis.equity.dcea import Equity
from vopbrief.analysis.requirements import NO_INPUTS
from vopbrief.analysis.statistics import wilson
from vopbrief.errors import Unavailable
from vopbrief.model.outcomes import require_model
from vopbrief.words.style.inputs import input_value
from vopbrief.words.style.numbers import chance, digits_apart, number
from vopbrief.words.style.table import NONE, TextTable
from vopbrief.words.style.wording import Wording, capitalised, health_in_prose, label, quoted
from vopbrief.words.topics.break_evens import base_case_differs, break_even_value, with_advised_price
from vopbrief.words.topics.severity import once_weighted

_STATUS = {
    "frontier": "On the frontier",
    "dominated": "Beaten by another option",
    "extendedly_dominated": "Beaten by a mix of two",
}


def options(say: Wording, perspective: str) -> TextTable:
    """Each strategy's cost, effect, ratio and chance of being best."""
    appraisal, rows = say.findings.perspectives[perspective], []
    by_name = {row.strategy: row for row in appraisal.frontier}
    means = say.outcomes.mean
    effect_digits, cost_digits = (
        max(digits_apart(each, values, 4) for each in values)
        for values in (
            (say.outcomes.health(means, perspective) - say.health_origin).tolist(),
            means.cost[perspective].tolist(),
        )
    )
    for name in say.outcomes.strategies:
        row, share = by_name[name], appraisal.probability_best[name]
        rows.append([
            f"{name} (best value)" if name == appraisal.choice and len(by_name) > 1 else name,
            _STATUS[row.status],
            number(row.effect - say.health_origin, effect_digits),
            say.money(row.cost, cost_digits),
            NONE if row.icer is None else say.threshold(row.icer),
            say.money(appraisal.increment(name).net_benefit.mean),
            chance_with_interval(share, say.outcomes.draws) if say.outcomes.uncertain and len(by_name) > 1 else NONE,
        ])  # fmt: skip
    columns = [
        "Option",
        "Standing",
        say.units.capitalize(),
        "Cost",
        f"Cost for each extra {say.unit}",
        "Net benefit",
        "Chance of being the best value",
    ]
    note = (
        f"Averages for one person. The cost for each extra {say.unit} (ICER) is against the next cheapest option on "
        f"the frontier, and net benefit against {quoted(say.comparator)}. The chances sum to 100%; the brackets give "
        "their margin of error."
    )
    if others := say.others_in(perspective):
        note += f" {say.units.capitalize()} include {say.costs_named(others)}"
        note += ", which gets no weight for severity in the net benefit." if say.health_weight > 1 else "."
    if say.advice.choice[perspective] != appraisal.choice:
        note += " This is on health and cost alone, without the priority and displaced care that the advice allows for."
    return TextTable(f"The options {say.lens(perspective)}", columns, rows, note, 2)


def chance_with_interval(share: float, draws: int) -> str:
    low, high = wilson(share, draws)
    return f"{share:.1%} ({low:.1%}\xa0to\xa0{high:.1%})" if low > 0.001 and high < 0.999 else chance(share)


def vop_matrix(say: Wording) -> TextTable:
    """The loss from each perspective to each other."""
    rows, population = [], say.findings.people_affected is not None
    for decision, by_reference in say.findings.vop.items():
        for reference, loss in by_reference.items():
            if decision != reference:
                low, high = (say.money(end) for end in loss.per_draw_interval)
                totals = [say.money(each * (say.people or 0.0)) for each in (loss.expected_value, loss.per_draw)]
                rows.append([
                    label(decision),
                    label(reference),
                    say.money(loss.expected_value),
                    f"{say.money(loss.per_draw)} ({low} to {high})",
                    NONE if loss.base_case is None else say.money(loss.base_case),
                    chance_with_interval(loss.discordance, say.outcomes.draws) if say.outcomes.uncertain else NONE,
                    *(totals if population else []),
                ])  # fmt: skip
    columns = [
        "Decides",
        "Judges",
        "Loss from its one choice",
        "Value of Perspective (95% range)",
        "Loss at best estimates",
        "Chance that they disagree",
    ]
    if population:
        columns += ["One choice, everyone", "Value of Perspective, everyone"]
    note = (
        "For one person unless said. A perspective loses nothing to itself, and the two directions are never averaged."
    )
    return TextTable("The loss in each direction", columns, rows, note, 2)


def counted_costs(say: Wording) -> TextTable:
    """Which costs each perspective counts."""
    counted = say.outcomes.counted
    rows = [
        [label(name), *("Counted" if name in each else NONE for each in counted.values())]
        for name in say.outcomes.category_means
    ]
    for name in say.context.other_effects:
        marks = ("Counted" if name in say.context.others_counted(each) else NONE for each in counted)
        rows.append([capitalised(health_in_prose(name)), *marks])
    what, first = ("costs and health", "What") if say.context.other_effects else ("costs", "Cost")
    title, columns = f"The {what} that each perspective counts", [first, *map(label, counted)]
    return TextTable(title, columns, rows, text_columns=1 + len(counted))


def groups(say: Wording, equity: Equity, strategy: str) -> TextTable:
    """Each group's gain, displaced care and net health."""
    result = equity.strategies[strategy]
    counting = f", counting {say.costs_named(say.others_in_advice)}" if say.others_in_advice else ""
    parts = {
        "Health gained": result.health_gain,
        "Displaced care": {name: -value for name, value in result.opportunity_cost.items()},
        "Wider costs and savings, as health": {name: -value for name, value in result.other_costs_as_health.items()},
        "Net": result.net_health_benefit,
        "Net, health only": result.health_only_net_health_benefit,
    }
    if not any(result.other_costs_as_health.values()):
        parts = {key: parts[key] for key in ("Health gained", "Displaced care", "Net")}
    rows = [
        [name, number(people), *(number(part[name], signed=True) for part in parts.values())]
        for name, people in result.recipients.items()
    ]
    rows.append(
        [
            "All groups",
            number(sum(result.recipients.values())),
            *(number(sum(part.values()), signed=True) for part in parts.values()),
        ]
    )
    return TextTable(
        once_weighted(say, f"Results by group for {quoted(strategy)}, with no equity weights"),
        ["Group", "Recipients", *parts],
        rows,
        f"In {say.units}, for each group as a whole{counting}.",
    )


def inequality_indices(say: Wording, equity: Equity) -> TextTable:
    """Measures of inequality under each strategy."""
    names = {
        "mean_health": "Average health",
        "atkinson_ede": f"Equally shared health (Atkinson, ε = {say.epsilon})",
        "atkinson_index": "Atkinson index",
        "gini": "Gini index",
        "slope_index": "Slope index of inequality",
        "relative_index": "Relative index of inequality",
    }
    rows = []
    for key, (today, *after) in equity.indices().drop(columns="strategy").items():
        name = names.get(key) or f"Equally shared health (Kolm, α = {key.removeprefix('kolm_ede_')})"
        rows.append(
            [name, number(round(today, 12), 4), *(number(round(value - today, 13), 2, signed=True) for value in after)]
        )
    columns = ["Measure", "Today", *(f"Change with {quoted(name)}" for name in equity.strategies)]
    return TextTable("Other measures of inequality", columns, rows, "A fall in an index means less inequality.")


def budget(say: Wording, impact: BudgetImpact) -> TextTable:
    """People and spending in each of five years."""
    rows = [["People starting", *map(number, impact.starters), number(sum(impact.starters))]]
    in_millions = max(abs(amount) for years in impact.by_category.values() for amount in years) >= 1e7
    unit = 1e6 if in_millions else 1
    rows += [
        [label(name), *(number(amount / unit) for amount in (*years, sum(years)))]
        for name, years in impact.by_category.items()
    ]
    columns = [
        f"Extra spending ({say.currency}, millions)" if in_millions else f"Extra spending ({say.currency})",
        *(f"Year {year + 1}" for year in range(len(impact.by_year))),
        "Five years",
    ]
    return TextTable(
        "Budget impact by year and category", columns, rows, "Each year is counted in full. A minus sign is a saving."
    )


def break_evens(say: Wording, perspective: str, most: int = 8) -> TextTable:
    """The inputs' break-evens."""
    every = say.findings.break_even(perspective=perspective)
    if not every:
        raise Unavailable(NO_INPUTS)
    found = {name: with_advised_price(say, perspective, each) for name, each in every.items()}
    changing = [each for each in found.values() if each.value is not None]
    changing.sort(key=lambda each: (not each.plausible, abs((each.value or 0.0) - each.base) / (abs(each.base) or 1.0)))
    rows = [
        [
            say.parameter(each.parameter),
            each.new_choice or "",
            input_value(say, each.parameter, each.base),
            f"{'above' if (each.value or 0.0) > each.base else 'below'} {break_even_value(say, each)}",
            _tested_range(say, each.parameter),
            "Yes" if each.plausible else "No",
        ]
        for each in changing[:most]
    ]
    base_choice = next(iter(every.values())).choice
    cut_short = f"; the nearest {most} are shown" if len(changing) > most else ""
    note = (
        f"With every input at its best estimate the choice is {quoted(base_choice)}. "
        f"{len(changing)} of {len(found)} inputs were found to change that alone, on health and cost{cut_short}."
    )
    note += base_case_differs(say, perspective, base_choice)
    columns = ["Input", "Choice becomes", "Best estimate", "Break-even", "Range tested", "Within it?"]
    return TextTable(f"Break-even values {say.lens(perspective)}", columns, rows, note, 2)


def _tested_range(say: Wording, name: str) -> str:
    low, high, _ = require_model(say.outcomes).inputs[name].tested
    return " to ".join(input_value(say, name, end, 3, period=False) for end in (low, high))


def inputs(say: Wording) -> TextTable:
    """Each input's value, uncertainty and source."""
    table = say.findings.inputs()
    if table.empty:
        raise Unavailable(
            "The evidence lists no inputs. Add parameters to the case, or parameter columns to the draws."
        )
    constants = require_model(say.outcomes).with_role("constant") if say.outcomes.model else []
    rows = [
        [
            say.parameter(row.parameter),
            row.formula or input_value(say, row.parameter, row.value),
            label(row.distribution) or NONE,
            NONE
            if pd.isna(row.low) or row.parameter in constants
            else f"{number(row.low)} to {number(row.high)} ({row.basis})",
            row.source or NONE,
        ]
        for row in table.itertuples()
    ]
    return TextTable(
        "Inputs and their sources",
        ["Input", "Value", "Distribution", "Range tested", "Source"],
        rows,
        "Where an input has no source of its own, see the case's notes and sources.",
        5,
    )


def simulation_errors(say: Wording) -> TextTable:
    """The Monte Carlo error of each main figure."""
    convergence, judgments = say.findings.convergence(), say.judgments
    loss = say.findings.vop[judgments.decision][judgments.reference]
    rows = [["Value of Perspective", say.money(loss.per_draw), say.money(convergence.vop_error, 2)]]
    for name, error in convergence.margin_errors.items():
        margin = say.findings.perspectives[name].margin
        rows.append(
            [
                f"Lead of the best option: {label(name)}",
                say.money(margin.net_benefit.mean if margin else 0.0),
                say.money(error, 2),
            ]
        )
    note = f"For one person, from {say.outcomes.draws:,} simulations: runs with the uncertain inputs drawn at random."
    return TextTable("Simulation error", ["Quantity", "Average", "Monte Carlo standard error"], rows, note)
