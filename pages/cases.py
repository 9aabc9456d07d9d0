import streamlit as st

from vopbrief.analysis.demonstrations import PAPER_DRAWS
from vopbrief.analysis.findings import analyse
from vopbrief.case.schema.context import Judgments
from vopbrief.charts.catalogue import FIGURES
from vopbrief.dashboard import show
from vopbrief.dashboard.shell import charts_are_in, open_page
from vopbrief.dashboard.state import cache
from vopbrief.words.paper.recommendation import headline
from vopbrief.words.style.numbers import in_words
from vopbrief.words.style.wording import Wording
from vopbrief.words.tables import across_cases
from vopbrief.words.topics import caveats

CHARTS = {
    "planes": "Cost-effectiveness planes",
    "acceptability": "Acceptability curves",
    "violin": "Difference between perspectives",
}

demonstrations = cache.demonstrations()
study = next(iter(demonstrations.values())).context
view = open_page("The five New Zealand demonstrations", about_the_case=False, own_caution=caveats.caution(study))

charts_are_in(study)
# A value in another currency, or for another unit of health, would mean something else here.
same_units = (view.say.context.currency, view.say.context.effect_unit) == (study.currency, study.effect_unit)
judgments = Judgments(wtp=view.say.judgments.wtp if same_units else study.judgments.wtp, epsilon=0)
cases = {name: Wording(analyse(outcomes, judgments)) for name, outcomes in demonstrations.items()}
divided = [say for say in cases.values() if say.findings.decision.choice != say.findings.reference.choice]

show.lead(
    f"At {next(iter(cases.values())).wtp} for a healthy year, the choice depends on whose costs count in "
    f"{in_words(len(divided)) if divided else 'none'} of the five."
)
show.body(
    (
        f"These are computed here with the paper's own random numbers ({PAPER_DRAWS:,} runs of each model) and no "
        "equity weights."
    ),
    "At NZ$20,000 they are its published results.",
)
show.table(across_cases.published_losses(cases))
if divided:
    show.section(f"For example: {divided[0].context.title}")
    show.figure(FIGURES["planes"](divided[0]))
with st.expander("The cost for each healthy year"):
    show.table(across_cases.published_icers(cases))


def case_by_case() -> None:
    chart = FIGURES[view.choose("Chart", "chart", list(CHARTS), "planes", CHARTS.__getitem__)]
    for say in cases.values():
        show.section(say.context.title)
        show.body(headline(say), say.context.notes[0])
        show.figure(chart(say))


view.fold("Case by case, in charts", case_by_case, "chart")
show.terms("Value of Perspective", "Cost of the narrower view", "Cost for each healthy year")
show.small(caveats.CREDIT)
