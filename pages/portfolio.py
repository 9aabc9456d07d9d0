import streamlit as st

from vopbrief.analysis.budget.portfolio import portfolio
from vopbrief.brief.portfolio_content import portfolio_content
from vopbrief.dashboard import show
from vopbrief.dashboard.evidence.common import reporting
from vopbrief.dashboard.forms import portfolio_form
from vopbrief.dashboard.shell import charts_are_in, open_page
from vopbrief.words.topics.caveats import caution, shared_caution

banner = st.empty()
view = open_page("Which programmes fit one budget?", about_the_case=False, own_caution="")

with reporting():
    cases = portfolio_form.programmes(view)
    studies = [each.outcomes.context for each in cases]
    if not cases:
        show.notice("Choose at least one programme.")
    else:
        with banner:
            show.html(show.markup("text", "caution", [shared_caution(studies)]))
        charts_are_in(studies[0])
        amount = portfolio_form.budget(view, cases)
        content = portfolio_content(portfolio(cases, amount))
        show.html(show.markup("verdict", content), show.markup("key_figures", content.key_figures))
        show.html(*(show.markup("answer", answer) for answer in content.answers))
        show.figure(content.picture)
        show.table(content.tables[0])
        own_cautions = [
            f"{each.title}: {caution(each)}" for each in studies if caution(each) != shared_caution(studies)
        ]
        with st.expander("As the budget grows, and what to keep in mind", expanded=bool(own_cautions)):
            for table in content.tables[1:]:
                show.table(table)
            show.bullets([*content.caveats, *own_cautions])
        portfolio_form.offer_the_brief(cases, amount)
