"""Where named positions agree and part."""

from vopbrief.analysis.perspective.positions import Comparison, Parting
from vopbrief.case.schema.context import HIGHEST_WTP, Judgments
from vopbrief.words.style.table import TextTable
from vopbrief.words.style.wording import Wording, in_prose, label, listed, quoted


def example_positions(say: Wording) -> dict[str, Judgments]:
    """They differ on whose costs count if that can matter, and else on what health is worth."""
    wtp, epsilon = say.judgments.wtp or say.context.judgments.wtp, say.judgments.epsilon
    views = [view.perspective for view in say.side_by_side]
    if len(views) > 1:
        return {f"Example: {in_prose(name)}": Judgments(wtp=wtp, epsilon=epsilon, reference=name) for name in views[:2]}
    worths = {"Example: a tight budget": wtp / 2, "Example: a generous one": min(2 * wtp, HIGHEST_WTP)}
    return {name: Judgments(wtp=worth, epsilon=epsilon, reference=views[0]) for name, worth in worths.items()}


def partings(say: Wording, comparison: Comparison) -> list[str]:
    """The judgment on which each pair of positions parts."""
    if not comparison.partings:
        return [f"Every position chooses {quoted(next(iter(comparison.positions.values())).choice)}."]
    return [_parting(say, parting) for parting in comparison.partings]


def _parting(say: Wording, parting: Parting) -> str:
    names = {
        "reference": f"whose {say.at_issue} count",
        "wtp": f"what a {say.unit} is worth",
        "epsilon": "priority for the worst-off",
        "severity": "extra weight for severe illness",
        "displaced_by_population": "who bears displaced care",
    }
    pair = f"{quoted(parting.first)} and {quoted(parting.second)}"
    decisive = [names[key] for key in parting.decisive]
    if len(decisive) == 1:
        return f"{pair} part on one judgment: {decisive[0]}. If they shared it, they would agree."
    if decisive:
        return f"{pair} would agree if they shared any one of these: {listed(decisive, 'or')}."
    return (
        f"{pair} differ on {listed([names[key] for key in parting.differences])}, and no one of these explains their "
        "split by itself."
    )


def positions_table(say: Wording, comparison: Comparison) -> TextTable:
    """Each position's judgments, choice and losses."""
    positions = list(comparison.positions.values())
    rows = [
        [f"Whose {say.at_issue} count", *(label(each.judgments.reference) for each in positions)],
        [f"Worth of a {say.unit}", *(say.money(each.judgments.wtp, 12) for each in positions)],
    ]
    if any(each.equity_weighted for each in positions):
        rows.append(["Weight on the worst-off", *(f"{say.weight(each.judgments.epsilon)} times" for each in positions)])
    if any(each.judgments.severity for each in positions):
        rows.append(
            ["Weight for severe illness", *("Used" if each.judgments.severity else "Not used" for each in positions)]
        )
    rows.append(["Would choose", *(each.choice for each in positions)])
    for name in comparison.positions:
        losses = (say.money(each.losses[name]) if each.losses[name] else "Nothing" for each in positions)
        rows.append([f"Loses if {quoted(name)} prevails", *losses])
    note = "Each loss is for one person, by the loser's own standard."
    unweighted = [quoted(name) for name, each in comparison.positions.items() if not each.equity_weighted]
    if unweighted and len(say.context.groups) > 1:
        note += f" Priority for the worst-off could not be applied to {listed(unweighted)}."
    if len(unweighted) < len(positions):
        note += " Choices allow for displaced care and priority for the worst-off, as on the decision map."
    return TextTable(
        "What each position would choose and lose", ["Position", *comparison.positions], rows, note, len(positions) + 1
    )
