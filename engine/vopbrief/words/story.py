"""Page one and the summary: the advice, and the reader's questions answered in order. All of it reads `advice`."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from vopbrief.words import changes, ledger, money, perspective, targeting, verdict
from vopbrief.words.consequences import consequences, fall_in_total_health
from vopbrief.words.counts import counted_events
from vopbrief.words.crux import crux
from vopbrief.words.key_figures import KeyFigure, key_figures
from vopbrief.words.line import Line, Need, count_words, texts
from vopbrief.words.subgroups import offer_to
from vopbrief.words.sureness import sureness
from vopbrief.words.wording import Wording

_SHORT_INTRODUCTION = 32


@dataclass(frozen=True)
class Answer:
    question: str
    sentences: list[str]
    as_list: bool = False


@dataclass(frozen=True)
class Story:
    """`answers` has the keys perspective, equity, budget and change; it is empty with only one strategy."""

    headline: str
    summary: list[str]
    key_figures: list[KeyFigure]
    answers: dict[str, Answer]
    figures_heading: str = ""
    # The case's own summary, unless there is no room for it.
    introduction: str = ""
    # Whether the case has counted events that there was no room to tell.
    counts_left_out: bool = False

    @property
    def words(self) -> int:
        figures = [text for each in self.key_figures for text in (each.label, each.value, each.note)]
        answers = [text for each in self.answers.values() for text in (each.question, *each.sentences)]
        return count_words(self.introduction, self.headline, *self.summary, self.figures_heading, *figures, *answers)


class _Draft(NamedTuple):
    """An answer with all its lines, before any gives way for lack of room."""

    question: str
    lines: list[Line]


def tell(
    say: Wording,
    for_funder: bool = False,
    most_words: float = float("inf"),
    rest_on: str = "page 2",
    per_million: bool = False,
    warnings: Sequence[Line] = (),
) -> Story:
    """The essentials, and then each other sentence, most needed first, that fits within `most_words`.

    `per_million` leads with Pharmac's own measure, and `warnings` come before all else.
    """
    headline = verdict.headline(say)
    if len(say.outcomes.strategies) == 1:
        return Story(headline, texts(consequences(say)), [], {}, introduction=say.study.summary)
    # Where the headline names two options, "it" could be either.
    named = say.toss_up or say.several
    summary = consequences(say, named) + sureness(say) + fall_in_total_health(say)
    answers = _answers(say, named, for_funder)
    heading, figures = key_figures(say, for_funder, per_million)
    groups = crux(say).groups
    counted = counted_events(say)
    if not for_funder and (offer := offer_to(say, say.option, groups)):
        counted = counted_events(say, groups, offer.people)
        summary = targeting.paragraph(say, offer, groups)
        answers["equity"].lines[:] = targeting.gains_and_losses(say, offer)
        answers["budget"].lines[:] = targeting.budget(say, offer)
        answers["change"].lines[2:] = targeting.what_would_end_it(say, offer)
    elif per_million:
        summary.insert(1, money.for_each_million(say))
    summary = [*warnings, *summary]
    short = count_words(say.study.summary) <= _SHORT_INTRODUCTION
    introduction = [Line(say.study.summary, Need.VITAL if short else Need.SPARE)]

    def without(dropped: list[Line]) -> Story:
        def kept(lines: list[Line]) -> list[str]:
            return [text for line in lines if (text := line.shorter if line in dropped else line.text)]

        told = {key: Answer(question, kept(lines), key == "change") for key, (question, lines) in answers.items()}
        if rest := changes.count_of_the_rest(say, told["change"].sentences, rest_on):
            told["change"].sentences.append(rest)
        left_out = any(line in dropped and not line.shorter for line in counted)
        return Story(headline, kept(summary), figures, told, heading, "".join(kept(introduction)), left_out)

    every = [*introduction, *summary, *(line for draft in answers.values() for line in draft.lines)]
    dropped = sorted((line for line in every if line.need > Need.ESSENTIAL), key=lambda line: line.need)
    for line in list(dropped):
        if without(rest := [each for each in dropped if each is not line]).words <= most_words:
            dropped = rest
    return without(dropped)


def _answers(say: Wording, named: bool, for_funder: bool) -> dict[str, _Draft]:
    answers = {
        "perspective": _Draft("Whose costs count?", perspective.whose_costs(say)),
        "equity": _Draft("Who gains, who loses?", ledger.gains_and_losses(say)),
        "budget": _Draft("Cost to the budget?", money.budget(say, named, for_funder)),
        "change": _Draft("What would change it?", changes.what_would_change(say)),
    }
    if not for_funder:
        return answers
    total, *detail = answers["budget"].lines
    price = money.prices(say)
    question = "Budget, risk and price?" if price else "Budget, and the risk to it?"
    answers["budget"] = _Draft(question, [total, *money.budget_risk(say), *detail, *price])
    return {key: answers[key] for key in ("budget", "change", "perspective", "equity")}
