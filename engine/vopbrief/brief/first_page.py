"""Page one of a brief, which is also the dashboard's summary: the paper, with one picture or the table of options."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial

from vopbrief.charts.figure import Figure
from vopbrief.charts.topics.advice import deciding_picture, has_a_deciding_picture
from vopbrief.presets import house_rules
from vopbrief.words.paper.composing import compose
from vopbrief.words.paper.options import options_table
from vopbrief.words.paper.writing import WrittenPaper, count_words, written
from vopbrief.words.style.table import TextTable
from vopbrief.words.style.wording import Wording

MOST_WORDS = 330
# The kind of brief, the date, the labels in the header, the boxes to tick and the page number.
_FURNITURE_WORDS = 22
_MOST_OPTIONS, _LETTERS_A_ROW = 6, 160


@dataclass(frozen=True)
class FirstPage:
    paper: WrittenPaper
    picture: Figure | None = None
    table: TextTable | None = None

    @property
    def length(self) -> int:
        """In letters, with each row of its table or picture counted as a line and a half."""
        paper = self.paper
        passages = [*paper.reasons, *paper.notes.values()]
        texts = [paper.problem, paper.headline * 2, paper.judgments, *(f"{each.lead} {each.text}" for each in passages)]
        rows = len(self.table.rows) if self.table else len(self.picture.table) if self.picture else 0
        return sum(map(len, texts)) + _LETTERS_A_ROW * rows


def first_page(
    say: Wording, caution: str = "", presets: Mapping[str, str] | None = None, letters: int = 58
) -> FirstPage:
    """`letters` is about how many fit across the picture."""
    paper = compose(say, house_rules(presets or {}, say))
    room = MOST_WORDS - _FURNITURE_WORDS - count_words([caution]) + count_words([say.context.caution])
    if len(say.outcomes.strategies) == 1:
        return FirstPage(written(say, paper))
    if has_a_deciding_picture(say) and not (picture := deciding_picture(say, letters)).blank:
        page, shown = partial(FirstPage, picture=picture), picture.text
    else:
        table = options_table(say, _MOST_OPTIONS)
        page = partial(FirstPage, table=table)
        shown = [table.title, table.note, *table.columns, *(cell for row in table.rows for cell in row)]
    left = room - count_words(shown)
    if (fitted := written(say, paper, left)).words <= left:
        return page(fitted)
    # So much must be said that there is no room for a picture or a table.
    return FirstPage(written(say, paper, room))
