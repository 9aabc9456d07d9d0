"""The reader's five questions, answered in order."""

from dataclasses import dataclass

from vopbrief.analysis.findings import if_available
from vopbrief.words import equity, money, perspective, switching, verdict
from vopbrief.words.consequences import consequences, extras, horizon
from vopbrief.words.numbers import chance, number
from vopbrief.words.wording import Wording, capitalised, quoted


@dataclass(frozen=True)
class Answer:
    question: str
    sentences: list[str]
    as_list: bool = False


@dataclass(frozen=True)
class KeyFigure:
    label: str
    value: str
    note: str


@dataclass(frozen=True)
class Story:
    """`answers` has the keys perspective, equity, budget and change; it is empty with only one strategy."""

    headline: str
    summary: list[str]
    key_figures: list[KeyFigure]
    answers: dict[str, Answer]


def tell(say: Wording) -> Story:
    summary = consequences(say) + verdict.sureness(say)
    if len(say.outcomes.strategies) == 1:
        return Story(verdict.headline(say), summary, [], {})
    answers = {
        "perspective": Answer("Does it depend on whose costs count?", perspective.dependence(say)),
        "equity": Answer("Who gains and who loses?", equity.gains_and_losses(say)),
        "budget": Answer("What does it cost the budget?", money.budget(say)),
        "change": Answer("What would change the answer?", switching.what_would_change(say), as_list=True),
    }
    return Story(verdict.headline(say), summary, _key_figures(say), answers)


def _key_figures(say: Wording) -> list[KeyFigure]:
    findings, judgments, extra = say.findings, say.judgments, extras(say)
    # With more than two options, each figure must say which one it describes.
    option = f"with {quoted(findings.focus)}, " * (len(say.outcomes.strategies) > 2)
    each = f"{option}for each person {horizon(say)}".strip()
    figures = [
        KeyFigure(
            capitalised(f"{say.units} {'lost' if extra.health < 0 else 'gained'}"), number(abs(extra.health), 2), each
        ),
        KeyFigure(
            f"Health-system {'saving' if extra.health_system < 0 else 'extra cost'}",
            say.money(abs(extra.health_system)),
            each,
        ),
    ]
    if findings.decision.choice != findings.reference.choice:
        loss = findings.vop[judgments.decision][judgments.reference].expected_value
        figures.append(
            KeyFigure(
                "Loss from deciding today",
                say.money(loss),
                f"for each person, if {say.who(judgments.decision)} decides",
            )
        )
    elif say.outcomes.uncertain:
        view = say.views[0]
        share, note = view.probability_best[view.choice], f"for {say.who(view.perspective)}, on health and cost alone"
        figures.append(KeyFigure(f"Chance that {quoted(view.choice)} is best", chance(share), note))
    if impacts := if_available(findings.budget_impact):
        total = impacts[findings.focus].total
        figures.append(
            KeyFigure(
                f"Five-year budget {'saving' if total < 0 else 'cost'}",
                say.money(abs(total)),
                f"{option}for the health system, in all",
            )
        )
    return figures
