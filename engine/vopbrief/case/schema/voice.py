"""The author's own words for the decision paper: the `brief` key. They are only ever text, and change no figure."""

import datetime
from collections.abc import Collection, Iterator
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from vopbrief.case.schema.fields import Frozen, Name, Text, listed
from vopbrief.errors import Problem, no_such

Certainty = Literal["high", "moderate", "low", "very_low"]
# In characters. With every part at its longest, page one is still one page.
LONGEST_NOUN, LONGEST_PHRASE, LONGEST_SENTENCE, LONGEST_PASSAGE = 60, 120, 240, 400
MOST_RISKS = 4


def _date_as_text(given: object) -> object:
    return given.isoformat() if isinstance(given, datetime.date) else given


def _or_nothing(given: object) -> object:
    """A key that is written and left empty is a part not given."""
    return {key: each for key, each in given.items() if each is not None} if isinstance(given, dict) else given or {}


Noun = Annotated[Text, Field(max_length=LONGEST_NOUN)]
Phrase = Annotated[Text, Field(max_length=LONGEST_PHRASE)]
Sentence = Annotated[Text, Field(max_length=LONGEST_SENTENCE)]
Passage = Annotated[Text, Field(max_length=LONGEST_PASSAGE)]


class EvidenceBase(Frozen):
    """What the estimates rest on, and the author's judgment of how certain that is."""

    basis: Sentence = ""
    certainty: Certainty | None = None


class Voice(Frozen):
    """The author's words for the decision paper."""

    people: Noun = ""
    person: Noun = ""
    names: dict[Name, Phrase] = Field(default={})
    bearers: dict[Name, Noun] = Field(default={})
    lead_with: Name | None = None
    to: Phrase = ""
    decide_by: Annotated[Noun, BeforeValidator(_date_as_text)] = ""
    problem: Passage = ""
    evidence: Annotated[EvidenceBase, BeforeValidator(_or_nothing)] = EvidenceBase()
    limit_source: Phrase = ""
    risks: Annotated[tuple[Sentence, ...], BeforeValidator(listed), Field(max_length=MOST_RISKS)] = ()
    next_step: Passage = ""

    def problems(
        self, named: Collection[str], categories: Collection[str], counts: Collection[str]
    ) -> Iterator[Problem]:
        for name in self.names.keys() - set(named):
            yield no_such(("brief", "names", name), "strategy or group", name, named)
        for name in self.bearers.keys() - set(categories):
            yield no_such(("brief", "bearers", name), "cost category", name, categories)
        if self.lead_with is not None and self.lead_with not in counts:
            yield no_such(("brief", "lead_with"), "count", self.lead_with, counts)


VoiceEntry = Annotated[Voice, BeforeValidator(_or_nothing)]
