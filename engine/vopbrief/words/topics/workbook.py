"""How a workbook was checked before it was trusted."""

from vopbrief.errors import warning
from vopbrief.model.outcomes import Outcomes
from vopbrief.words.style.numbers import number

READING = "Calculated {done:,} of the workbook's formulas"


def checks(outcomes: Outcomes) -> list[str]:
    """Against the values that Excel stored, and against any draws that its macro saved."""
    if outcomes.model is None or (done := outcomes.model.checks) is None:
        return []
    random = f" The {done.random:,} that draw a random number cannot be compared." if done.random > 1 else ""
    lines = [
        f"The Excel model was recalculated, and all {done.formulas:,} formulas behind these results gave the values "
        f"that Excel had stored.{random}"
    ]
    if unlike := done.unlike:
        (their_mean, their_spread), (mean, spread) = unlike[0].theirs, unlike[0].ours
        lines.append(
            warning(
                f"the simulations differ from the draws saved in the workbook. Those in {unlike[0].cells} average "
                f"{number(their_mean, 4)} with a spread of {number(their_spread)}, against {number(mean, 4)} and "
                f"{number(spread)} here. Either they are out of date, or the macro does more than was done here."
            )
        )
    elif done.saved_draws:
        saved = max(each.draws for each in done.saved_draws)
        lines.append(f"The simulations also agree, within chance, with the {saved:,} draws saved in the workbook.")
    elif outcomes.uncertain:
        lines.append("No saved draws were found in it to check the simulations against.")
    return lines
