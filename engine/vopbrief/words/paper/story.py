"""The paper in the shape that templates have always received as `case.story`."""

from dataclasses import dataclass

from vopbrief.words.offer import advised_offer
from vopbrief.words.paper.catalogue import Writer
from vopbrief.words.paper.facts import tell
from vopbrief.words.paper.notes import period
from vopbrief.words.paper.writing import Passage, WrittenPaper
from vopbrief.words.style.numbers import chance, number
from vopbrief.words.style.wording import Wording, capitalised


@dataclass(frozen=True)
class KeyFigure:
    """A tile, for templates that show them."""

    label: str
    value: str
    note: str


@dataclass(frozen=True)
class StoryAnswer:
    """A question and its answer."""

    question: str
    sentences: list[str]
    as_list: bool = False


@dataclass(frozen=True)
class Story:
    """`answers` has the keys perspective, equity, budget and change; it is empty with only one strategy."""

    headline: str
    summary: list[str]
    key_figures: list[KeyFigure]
    answers: dict[str, StoryAnswer]
    figures_heading: str
    introduction: str
    counts_left_out: bool = False


def story(say: Wording, paper: WrittenPaper, introduction: str) -> Story:
    """Filled from the written paper."""
    write = Writer(say)
    summary = [sentence for reason in paper.reasons for sentence in (reason.lead, *reason.sentences)]
    if len(say.outcomes.strategies) == 1:
        return Story(paper.headline, summary, [], {}, "", introduction)
    passages = {"perspective": paper.whose_costs}
    for key in ("equity", "budget", "change"):
        passages[key] = paper.notes.get(key) or Passage(write(tell(f"heading.{key}")), [write(tell("story.nothing"))])
    answers = {key: StoryAnswer(each.lead, each.sentences, key == "change") for key, each in passages.items()}
    summary += paper.notes["sureness"].sentences
    return Story(paper.headline, summary, _key_figures(say, write), answers, write(tell("tile.heading")), introduction)


def _key_figures(say: Wording, write: Writer) -> list[KeyFigure]:
    offer = advised_offer(say)
    account = offer.account
    whom = write(tell("tile.people", count=account.people))
    figures = [
        KeyFigure(
            write(tell("tile.health_lost" if account.health < 0 else "tile.health_gained")),
            number(abs(account.health)),
            f"{say.units}, {whom}",
        ),
    ]
    if say.outcomes.knows_health_costs:
        heading = write(tell("tile.saving" if offer.budget < 0 else "tile.cost"))
        covering = f"{write(period(say, offer))}{f', {whom}' if say.people else ''}"
        figures.append(KeyFigure(heading, say.money(abs(offer.budget)), covering))
    if offer.health > 0 and offer.cost > 0:
        ratio = say.threshold(offer.cost / offer.health)
        figures.insert(1, KeyFigure(write(tell("tile.ratio")), ratio, write(tell("tile.limit"))))
    if shares := say.advice.probability_best:
        share = say.advice.chance_for_groups(offer.groups) if offer.groups else shares[say.option]
        figures.append(KeyFigure(write(tell("table.chance")), capitalised(chance(share or 0.0)), ""))
    return figures
