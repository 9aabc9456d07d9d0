"""What the portfolio's template receives. The dashboard's page shows the same."""

from dataclasses import dataclass

from vopbrief.analysis.budget.portfolio import Portfolio
from vopbrief.charts.figure import Figure
from vopbrief.charts.topics.portfolio import budget_and_benefit
from vopbrief.errors import WarningNotice
from vopbrief.words.paper.story import KeyFigure, StoryAnswer
from vopbrief.words.style.table import TextTable
from vopbrief.words.topics.portfolio import METHOD, PortfolioWords


@dataclass(frozen=True)
class PortfolioContent:
    headline: str
    summary: list[str]
    key_figures: list[KeyFigure]
    answers: list[StoryAnswer]
    picture: Figure
    tables: list[TextTable]
    caveats: list[str]


def portfolio_content(portfolio: Portfolio) -> PortfolioContent:
    """The portfolio's advice, answers, tables and picture."""
    say = PortfolioWords(portfolio)
    answers = [
        StoryAnswer("What would enter next?", [say.what_enters_next()]),
        StoryAnswer(f"Whose {say.at_issue} count?", [say.what_the_other_view_leaves_out()]),
    ]
    if doubts := say.doubts():
        answers.append(StoryAnswer("What is in doubt?", doubts))
    warnings = [notice for notice in portfolio.notices if isinstance(notice, WarningNotice)]
    return PortfolioContent(
        say.headline,
        [say.basis, *say.reliance_on_savings(), *warnings],
        say.key_figures,
        answers,
        budget_and_benefit(say),
        [table for table in (say.league_table(), say.growth_table()) if table],
        [*(notice for notice in portfolio.notices if notice not in warnings), METHOD],
    )
