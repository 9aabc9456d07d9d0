"""A `Paper` in words, with the author's own, cut to fit the page."""

import datetime
from collections.abc import Collection, Iterable
from contextlib import suppress
from dataclasses import dataclass

from vopbrief.analysis.decision.authors_action import is_the_authors
from vopbrief.case.schema.context import DecisionContext
from vopbrief.words.paper.catalogue import Writer, as_sentence, joined
from vopbrief.words.paper.composing import compose
from vopbrief.words.paper.facts import Need, Paper, Point, tell
from vopbrief.words.style.wording import Wording


@dataclass(frozen=True)
class Passage:
    lead: str
    sentences: list[str]

    @property
    def text(self) -> str:
        return joined(self.sentences)


@dataclass(frozen=True)
class WrittenPaper:
    """`notes` has whichever of sureness, budget, equity, change, risks and next_step has anything to say."""

    to: str
    decide_by: str
    problem: str
    recommendation: str
    condition: str
    reasons: list[Passage]
    notes: dict[str, Passage]
    whose_costs: Passage
    judgments: str
    # How many of its words are ours.
    words: int

    @property
    def headline(self) -> str:
        return joined(filter(None, [self.recommendation, self.condition]))


def written(say: Wording, paper: Paper, most_words: float = float("inf")) -> WrittenPaper:
    """The essentials, and then each other sentence, most needed first, that fits within `most_words` of our own."""
    write, voice = Writer(say), say.context.brief
    points = [*paper.reasons, *paper.notes.values()]
    always = [*paper.recommendation, *paper.judgments, *(point.lead for point in points)]
    texts = {sentence: write(sentence) for sentence in (*always, *paper.details)}
    used = count_words(texts[sentence] for sentence in always) - count_words([voice.evidence.basis])
    kept = set()
    for sentence in sorted(paper.details, key=lambda sentence: sentence.need):
        if used + (words := count_words([texts[sentence]])) <= most_words or sentence.need == Need.ESSENTIAL:
            used += words
            kept.add(sentence)

    def passage(point: Point) -> Passage:
        return Passage(texts[point.lead], [texts[sentence] for sentence in point.detail if sentence in kept])

    notes = {key: passage(point) for key, point in paper.notes.items()}
    notes["risks"] = Passage(write(tell("heading.risks")), [as_sentence(risk) for risk in voice.risks if risk])
    if voice.next_step and is_the_authors(say.advice):
        notes["next_step"] = Passage(write(tell("heading.next_step")), [as_sentence(voice.next_step)])
    action, *conditions = (texts[sentence] for sentence in paper.recommendation)
    return WrittenPaper(
        to=voice.to,
        decide_by=_date(voice.decide_by),
        problem=voice.problem,
        recommendation=action,
        condition=joined(conditions),
        reasons=[passage(point) for point in paper.reasons],
        notes={key: note for key, note in notes.items() if note.sentences},
        whose_costs=Passage(write(tell("heading.perspective")), write.each(paper.whose_costs)),
        judgments=joined(texts[sentence] for sentence in paper.judgments),
        words=used,
    )


def in_full(say: Wording) -> WrittenPaper:
    """With every sentence, for a page that shows only a part."""
    return written(say, compose(say))


def left_out_of_the_paper(say: Wording) -> list[str]:
    """What the author wrote that the paper leaves out."""
    stale = say.context.brief.next_step and not is_the_authors(say.advice)
    return [Writer(say)(tell("author.next_step_left_out"))] if stale else []


def improvements(context: DecisionContext, counts: Collection[str]) -> dict[str, str]:
    """What the author has not yet given, by its key. This is for the author, and is not part of the paper."""
    voice = context.brief
    wanted = {
        "problem": (voice.problem, "why this is being decided"),
        "evidence": (voice.evidence.basis and voice.evidence.certainty, "what the evidence is, and how certain"),
        "next_step": (voice.next_step, "what happens next"),
        "risks": (voice.risks, "the main risks"),
        "names": (set(context.strategies) <= set(voice.names), "how each option reads inside a sentence"),
        "people": (voice.people and voice.person, "what to call the people reached, and one of them"),
        "limit_source": (voice.limit_source, "whose limit the worth of health is"),
        "lead_with": (voice.lead_with or len(counts) < 2, "the count that matters most"),
        "to": (voice.to, "whom it is for"),
    }
    return {key: what for key, (given, what) in wanted.items() if not given}


def count_words(passages: Iterable[str]) -> int:
    """As a word processor would."""
    return sum(len(passage.split()) for passage in passages)


def _date(text: str) -> str:
    with suppress(ValueError):
        if "-" in text:
            day = datetime.date.fromisoformat(text)
            return f"{day.day} {day:%B %Y}"
    return text
