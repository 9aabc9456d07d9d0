"""The pages and their addresses."""

from typing import NoReturn

import streamlit as st

from vopbrief import resources
from vopbrief.dashboard.state.visit import visit

# Section → each page's file and address, and its title. Addresses are public: never change one.
PAGES = {
    "": {"start": "Cases", "summary": "Summary", "brief": "Brief", "evidence": "Your evidence"},
    "Is it worth it?": {
        "value": "Value for money",
        "budget": "Budget",
        "portfolio": "One budget, many programmes",
        "cases": "The five demonstrations",
    },
    "Who pays, who gains?": {"perspective": "Perspective", "equity": "Equity", "positions": "Compare positions"},
    "What could change it?": {"sensitivity": "Sensitivity", "research": "Research"},
    "Technical": {"model": "Model and simulation"},
}


def _home() -> str:
    """The page at the bare address. A link that says what to show opens the summary there."""
    return "summary" if visit().came_by_link else "start"


def _page(name: str, title: str) -> st.Page:
    if name == _home():
        return st.Page(resources.PAGES / f"{name}.py", title=title, url_path="home", default=True)
    return st.Page(resources.PAGES / f"{name}.py", title=title, url_path=name)


def open_now() -> tuple[str, st.Page]:
    """Declare the pages, and give the name of the one that was asked for."""
    sections = {section: [_page(*each) for each in pages.items()] for section, pages in PAGES.items()}
    # The default page's address is /, and Streamlit would answer its own name with "not found".
    script = resources.PAGES / f"{_home()}.py"
    sections[""].append(st.Page(script, title=PAGES[""][_home()], url_path=_home(), visibility="hidden"))
    page = st.navigation(sections, position="top", expanded=True)
    return page.url_path or _home(), page


def go_to(name: str) -> NoReturn:
    """Open a page, and keep the view that the link carries."""
    st.switch_page(
        _page(name, PAGES[""][name]), query_params={key: st.query_params.get_all(key) for key in st.query_params}
    )


def link_to(name: str, text: str) -> None:
    st.page_link(_page(name, PAGES[""][name]), label=text)


def section_of(name: str) -> tuple[int, str]:
    """The place of a page's menu, counting from 1, and the page's title. The place is 0 if it is in none."""
    return next((place, pages[name]) for place, pages in enumerate(PAGES.values()) if name in pages)
