"""Page one of a brief, which is also the dashboard's summary: the story and its one picture, in few enough words."""

from collections.abc import Mapping
from dataclasses import dataclass

from vopbrief.analysis.findings import if_available
from vopbrief.charts.advice import budget_by_year, deciding_picture
from vopbrief.charts.figure import Figure
from vopbrief.presets import PER_MILLION, where_its_body_would_differ
from vopbrief.words import judgments
from vopbrief.words.line import count_words
from vopbrief.words.story import Story, tell
from vopbrief.words.wording import Wording

MOST_WORDS = 400
# The kind of brief, the date, the page number, and the marks of a list.
_FURNITURE_WORDS = 15


@dataclass(frozen=True)
class FirstPage:
    story: Story
    picture: Figure | None
    standing: str


def first_page(
    say: Wording,
    heading: str,
    for_funder: bool = False,
    presets: Mapping[str, str] | None = None,
    letters: int = 58,
    rest_on: str = "the Sensitivity page",
) -> FirstPage:
    """`heading` is all the other text above the story: the title, the author and the caution.

    `letters` is about how many fit across the picture, and `rest_on` where the levers that do not fit are listed.
    """
    picture = budget_by_year(say) if for_funder else None
    picture = picture or if_available(lambda: deciding_picture(say, letters))
    if picture and picture.blank:
        picture = None
    standing = f"{judgments.standing(say, presets)} {judgments.basis(say, price_year=False)}".strip()
    per_million, warnings = PER_MILLION in (presets or {}), where_its_body_would_differ(presets or {}, say)
    room = MOST_WORDS - _FURNITURE_WORDS - count_words(heading, standing)
    left = room - count_words(*picture.text) if picture else room
    if (story := tell(say, for_funder, left, rest_on, per_million, warnings)).words <= left:
        return FirstPage(story, picture, standing)
    # Very long names can crowd out even the essentials, and the picture repeats them most.
    return FirstPage(tell(say, for_funder, room, rest_on, per_million, warnings), None, standing)
