"""Named sets of judgments side by side: what each would choose, what it loses to another, and where they part."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

from vopbrief.analysis.decision.rule import read_under
from vopbrief.analysis.equity.dcea import Equity
from vopbrief.analysis.people import eligible
from vopbrief.analysis.value.efficiency import Appraisal
from vopbrief.case.schema.context import Judgments
from vopbrief.errors import Unavailable
from vopbrief.model.outcomes import Outcomes

# A position chooses, and measures its loss, by its own reference perspective.
JUDGMENTS = ("reference", "wtp", "epsilon", "severity", "displaced_by_population")


@dataclass(frozen=True)
class Position:
    """`losses` is by this position's own standard, in money for each recipient, if the named position prevails."""

    judgments: Judgments
    choice: str
    equity_weighted: bool
    losses: dict[str, float]


@dataclass(frozen=True)
class Parting:
    """Two positions that choose differently. They would agree if they shared any one of the `decisive` judgments."""

    first: str
    second: str
    differences: tuple[str, ...]
    decisive: tuple[str, ...]


@dataclass(frozen=True)
class Comparison:
    """What each position chooses, and where those that differ part."""

    positions: dict[str, Position]
    partings: list[Parting]


class _Valuation(NamedTuple):
    choice: str
    worth: dict[str, float]
    equity_weighted: bool


def compare_positions(outcomes: Outcomes, positions: Mapping[str, Judgments]) -> Comparison:
    valued = {name: _valuation(outcomes, judgments) for name, judgments in positions.items()}
    choices = {name: valuation.choice for name, valuation in valued.items()}
    compared = {}
    for name, (choice, worth, weighted) in valued.items():
        losses = {other: max(worth[choice] - worth[theirs], 0.0) for other, theirs in choices.items()}
        compared[name] = Position(positions[name], choice, weighted, losses)

    def persuaded(name: str, by: str, judgment: str) -> bool:
        adopted = positions[name].model_copy(update={judgment: getattr(positions[by], judgment)})
        return _valuation(outcomes, adopted).choice == choices[by]

    partings = []
    for first, second in combinations(positions, 2):
        if choices[first] != choices[second]:
            differences = [
                key for key in JUDGMENTS if getattr(positions[first], key) != getattr(positions[second], key)
            ]
            decisive = [key for key in differences if persuaded(first, second, key) and persuaded(second, first, key)]
            partings.append(Parting(first, second, tuple(differences), tuple(decisive)))
    return Comparison(compared, partings)


def _valuation(outcomes: Outcomes, judgments: Judgments) -> _Valuation:
    """The choice and each strategy's worth: equity-weighted where the case allows, as on the decision map."""
    outcomes = read_under(outcomes, judgments)
    with suppress(Unavailable):
        equity = Equity(outcomes, judgments.reference, judgments.wtp, judgments.epsilon)
        money_each = judgments.wtp / (eligible(outcomes.context) * sum(outcomes.context.reach))
        worth = {name: result.weighted_net_health_benefit * money_each for name, result in equity.strategies.items()}
        return _Valuation(equity.choice, {outcomes.strategies[0]: 0.0} | worth, equity_weighted=True)
    appraisal = Appraisal(outcomes, judgments.reference, judgments.wtp)
    return _Valuation(appraisal.choice, appraisal.net_benefit, equity_weighted=False)
