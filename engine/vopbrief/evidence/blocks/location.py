"""Where one file's draws are."""

from dataclasses import dataclass, field
from typing import Any

from vopbrief.evidence.blocks.block import Block
from vopbrief.evidence.blocks.runs import NumberRuns
from vopbrief.evidence.choices import Choices, Place
from vopbrief.evidence.grids.grid import Sheet
from vopbrief.evidence.questions import Answer


@dataclass
class Location:
    """Filled in as far as it can be, so that a refused file can still be shown. `file` is its role, such as draws."""

    file: str
    source: str
    sheets: list[Sheet]
    choices: Choices
    sheet: Sheet | None = None
    block: Block | None = None
    settled: bool = False
    # Choices that say how the table was laid out again.
    layout: dict[str, Any] = field(default_factory=dict)
    notices: list[str] = field(default_factory=list)

    @property
    def said(self) -> Place:
        return self.choices.place(self.file)

    def runs(self, sheet: Sheet) -> NumberRuns:
        is_whole = self.file == "draws"
        return NumberRuns(sheet.grid, self.choices.last_row, self.choices.columns if is_whole else (), not is_whole)

    def as_choices(self, sheet: Sheet, block: Block | None = None) -> dict[str, Any]:
        place = ({"sheet": sheet.name} if sheet.name is not None else {}) | (block.as_choices() if block else {})
        return place if self.file == "draws" else {"files": {self.file: place}}

    def answer(self, words: str, sheet: Sheet, block: Block | None = None) -> Answer:
        return Answer(words, self.layout | self.as_choices(sheet, block))
