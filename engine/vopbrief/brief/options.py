"""What the author of a brief chooses."""

from pathlib import Path
from typing import Annotated, Literal

from pydantic import Field

from vopbrief.case.schema.context import Judgments
from vopbrief.case.schema.fields import Frozen, Name, NonNegative, Text

Audience = Literal["minister", "funder", "analyst"]
PaperSize = Literal["A4", "Letter"]
LONGEST_TITLE, LONGEST_NOTE, MOST_POSITIONS = 200, 1_200, 5


class BriefOptions(Frozen):
    """Who the brief is for, how it is headed, and whose templates it uses."""

    audience: Audience = "minister"
    paper: PaperSize = "A4"
    title: Annotated[Text, Field(max_length=LONGEST_TITLE)] = ""
    organisation: Annotated[Text, Field(max_length=LONGEST_TITLE)] = ""
    author: Annotated[Text, Field(max_length=LONGEST_TITLE)] = ""
    note: Annotated[Text, Field(max_length=LONGEST_NOTE)] = ""
    positions: Annotated[dict[Name, Judgments], Field(max_length=MOST_POSITIONS)] = Field(default={})
    # With a budget, the brief is about which of the cases to fund within it.
    budget: NonNegative | None = None
    templates: Path | None = None
    # True once a reader has confirmed the judgments; otherwise the brief marks those left at their defaults.
    confirmed: bool = False
    # Judgment → the preset that set it.
    presets: dict[str, str] = Field(default={})

    @property
    def byline(self) -> str:
        return ", ".join(part for part in (self.author, self.organisation) if part)
