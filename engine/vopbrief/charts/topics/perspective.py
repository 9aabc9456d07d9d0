"""What the choice of perspective costs, and which costs drive it."""

import math
from itertools import accumulate

import numpy as np
import pandas as pd

from vopbrief.analysis.perspective.vop import benefit_gap
from vopbrief.analysis.requirements import require_rivals, require_uncertainty
from vopbrief.analysis.statistics import estimate
from vopbrief.analysis.thresholds.reruns import reruns
from vopbrief.charts.figure import Figure, Panel, perspective_colour, strategy_colour
from vopbrief.charts.pieces.bars import Bar, bars
from vopbrief.charts.pieces.marks import Axis, Canvas, padded
from vopbrief.charts.pieces.series import Series, lines
from vopbrief.charts.pieces.theme import INK, MUTED, tint
from vopbrief.errors import Unavailable
from vopbrief.export.published_keys import published
from vopbrief.words.style.wording import Wording, capitalised, health_in_prose, label, quoted
from vopbrief.words.topics.break_evens import disagreement


def require_wider_costs(say: Wording) -> None:
    """Raises `Unavailable` unless some perspective counts costs outside the health system."""
    require_rivals(say.outcomes)
    if not (say.wider_costs_supplied or say.others_supplied):
        raise Unavailable(
            "No costs outside the health system were supplied. Add a cost category, such as productivity."
        )
    if len(say.outcomes.counted) == 1:
        raise Unavailable("The case declares only one perspective. Add another under perspectives.")


def require_two_views(say: Wording) -> None:
    """Raises `Unavailable` unless deciding and judging count different costs."""
    require_wider_costs(say)
    if len(say.views) == 1:
        raise Unavailable("The same costs count for deciding and for judging. Choose two perspectives that differ.")


def waterfall(say: Wording) -> Figure:
    """From one perspective's net benefit to the other's, a category of cost at a time."""
    require_two_views(say)
    focus = say.option
    against = say.findings.decision.best_other_than(focus) or say.comparator
    steps = say.findings.waterfall(focus, against)
    items = []
    for step, end in zip(steps.itertuples(), accumulate(steps["amount"]), strict=True):
        if step.kind == "total":
            items.append(
                Bar(
                    f"Net benefit {say.lens(step.step)}",
                    step.amount,
                    say.money(step.amount),
                    colour=perspective_colour(say, step.step),
                )
            )
        else:
            endings = {"added": ", now counted", "removed": ", no longer counted"}
            name = "Chance variation" if step.kind == "noise" else _step(say, step.step) + endings[step.kind]
            items.append(
                Bar(
                    name,
                    end,
                    say.money(step.amount, signed=True),
                    end - step.amount,
                    MUTED if step.kind == "noise" else None,
                )
            )
    moves = steps[steps["kind"].isin(["added", "removed"])]
    title = "The two perspectives count the same costs"
    if not moves.empty:
        largest = moves.loc[moves["amount"].abs().idxmax()]
        title = (
            f"The largest difference between the perspectives is {quoted(_step(say, largest['step']))}: "
            f"{say.money(abs(largest['amount']))} a person"
        )
    note = f"{quoted(focus)} against {quoted(against)}. It is the better of the two when its net benefit is above 0."
    return Figure(
        "waterfall",
        title,
        note,
        [Panel(bars(items, f"Net benefit for each person ({say.currency})"))],
        steps,
        blank=not moves["amount"].any(),
    )


def _step(say: Wording, name: str) -> str:
    return capitalised(health_in_prose(name)) if name in say.context.other_effects else label(name)


def loss_matrix(say: Wording) -> Figure:
    """What is lost by choosing from each perspective, as judged from each other."""
    require_wider_costs(say)
    pairs = [
        (decision, reference, loss)
        for decision, row in say.findings.vop.items()
        for reference, loss in row.items()
        if decision != reference
    ]
    domain = padded([0.0, *(amount for *_, loss in pairs for amount in (loss.expected_value, loss.per_draw))])
    panels = []
    for heading, form in (("Loss from making one choice", "expected_value"), ("Value of Perspective", "per_draw")):
        items = [
            Bar(
                f"Chosen {say.lens(decision)}, judged {say.lens(reference)}",
                getattr(loss, form),
                say.money(getattr(loss, form)),
                colour=perspective_colour(say, reference),
            )
            for decision, reference, loss in pairs
        ]
        panels.append(Panel(bars(items, f"Loss for each person ({say.currency})", domain), heading))
    decision, reference, largest = max(pairs, key=lambda pair: pair[2].expected_value)
    title = f"The choice is the same whoever's {say.at_issue} count"
    if len({each.choice for each in say.findings.perspectives.values()}) > 1:
        title = (
            f"Choosing {say.lens(decision)} loses {say.money(largest.expected_value)} a person, as judged "
            f"{say.lens(reference)}"
        )
    note = (
        "The first panel makes one choice on the evidence as it stands. The second averages over everything that "
        "might be true."
    )
    table = pd.DataFrame(
        [{"decision": decision, "reference": reference} | published(loss) for decision, reference, loss in pairs]
    )
    blank = not any(loss.expected_value or loss.per_draw for *_, loss in pairs)
    return Figure("vop_matrix", title, note, panels, table, blank=blank)


def loss_by_wtp(say: Wording) -> Figure:
    """The Value of Perspective as the WTP changes."""
    require_two_views(say)
    table, judge = say.findings.vop_by_wtp(), say.judgments.reference
    series = [
        Series("One choice", table["wtp"].tolist(), table["expected_value"].tolist(), perspective_colour(say, judge)),
        Series("Value of Perspective", table["wtp"].tolist(), table["per_draw"].tolist(), INK),
    ]
    canvas = lines(series, say.wtp_label, f"Loss for each person ({say.currency})", say.money)
    canvas.vertical(say.judgments.wtp, "Value used")
    note = f"What is lost by choosing {say.lens(say.judgments.decision)}, as judged {say.lens(judge)}."
    blank = not table[["per_draw", "expected_value"]].any(axis=None)
    return Figure("vop_by_wtp", disagreement(say), note, [Panel(canvas)], table, blank=blank)


def _smoothed(counts: np.ndarray) -> np.ndarray:
    """A Gaussian blur, 1.5 bins wide. Loading scipy's would take longer than drawing the figure."""
    reach = 6
    weights = np.exp(-0.5 * (np.arange(-reach, reach + 1) / 1.5) ** 2)
    return np.convolve(np.pad(counts, reach, mode="symmetric"), weights / weights.sum(), mode="valid")


def violin(say: Wording) -> Figure:
    """The spread of the gap between the two perspectives' net benefits."""
    require_two_views(say)
    require_uncertainty(say.outcomes)
    gaps = {name: benefit_gap(say.outcomes, say.judgments, name) for name in say.outcomes.strategies[1:]}
    summaries = {name: estimate(gap) for name, gap in gaps.items()}
    domain = padded([0.0, *(end for gap in gaps.values() for end in np.percentile(gap, [0.1, 99.9]))])
    canvas = Canvas(
        Axis(f"Difference in net benefit for each person ({say.currency})", domain),
        Axis(None, (-len(gaps), 0)),
        50 + 70 * len(gaps),
    )
    canvas.vertical(0.0, dashed=False)
    for row, (name, gap) in enumerate(gaps.items()):
        counts, edges = np.histogram(gap, bins=100, range=domain)
        density, middle, found = _smoothed(counts), -row - 0.6, summaries[name]
        tip = (
            f"{name}: {say.money(found.mean)} on average (95% range {say.money(found.low)} to {say.money(found.high)})"
        )
        outline = zip(
            ((edges[1:] + edges[:-1]) / 2).tolist(), (0.34 * density / (density.max() or 1)).tolist(), strict=True
        )
        canvas.add(
            "area",
            [{"x": x, "y": middle - half, "y2": middle + half, "tip": tip} for x, half in outline],
            color=tint(strategy_colour(say, name), 0.5),
        )
        canvas.add("rule", [{"x": found.low, "x2": found.high, "y": middle, "tip": tip}], color=INK, strokeWidth=1.5)
        canvas.add("circle", [{"x": found.mean, "y": middle, "tip": tip}], color=INK, size=60, opacity=1)
        canvas.label(found.mean, -row - 0.13, name, letters=30)
    focus, mean = say.option, summaries[say.option].mean
    title = (
        f"{capitalised(say.lens(say.judgments.reference))}, {quoted(focus)} is worth {say.money(abs(mean))} a person "
        f"{'less' if mean < 0 else 'more'} than {say.lens(say.judgments.decision)}"
    )
    note = (
        f"Against {quoted(say.comparator)}. The shape is widest at the likeliest values; the dot is the average "
        "and the line the 95% range."
    )
    return Figure(
        "violin",
        title,
        note,
        [Panel(canvas)],
        pd.DataFrame([{"strategy": name} | published(each) for name, each in summaries.items()]),
        blank=all(math.isclose(each.low, each.high, rel_tol=1e-9, abs_tol=1e-9) for each in summaries.values()),
    )


def _over_the_draws(say: Wording, at_base: pd.DataFrame) -> pd.DataFrame:
    """By the advice's own rule and runs, so that the summary's figures are these."""
    assert say.outcomes.model is not None
    means = {say.outcomes.model.settings.productivity: say.outcomes.group_means, **reruns(say.outcomes).methods}
    if len(means) == 1:
        raise Unavailable("The other way of counting lost work is too much work to run here. Use fewer draws.")
    rule, methods = say.advice.rules[at_base["perspective"].iloc[0]], at_base["method"].unique()
    winners = {method: say.outcomes.strategies[rule.winners(rule.value(means[method]))[0]] for method in methods}
    return at_base.assign(
        net_benefit=np.concatenate([rule.shown(means[method]) for method in methods]),
        chosen=at_base["strategy"] == at_base["method"].map(winners),
    )


def productivity(say: Wording) -> Figure:
    """Net benefit under each way of counting lost work."""
    require_rivals(say.outcomes)
    table = _over_the_draws(say, say.findings.productivity_methods())
    names = {"human_capital": "All lost work (human capital)", "friction_cost": "Until replaced (friction cost)"}
    items = [
        Bar(
            names[row.method],
            row.net_benefit,
            say.money(row.net_benefit),
            tip=f"(extra cost of lost work, at best estimates: {say.money(row.extra_productivity_cost)})",
        )
        for row in table[table["strategy"] == say.option].itertuples()
    ]
    first, second = table[table["chosen"]]["strategy"]
    title = f"Either way of counting lost work leads to {quoted(first)}"
    if first != second:
        title = (
            f"Counting lost work only until the worker is replaced changes the choice from {quoted(first)} to "
            f"{quoted(second)}"
        )
    note = f"{quoted(say.option)} against {quoted(say.comparator)}, {say.lens(table['perspective'].iloc[0])}."
    return Figure(
        "productivity", title, note, [Panel(bars(items, f"Net benefit for each person ({say.currency})"))], table
    )
