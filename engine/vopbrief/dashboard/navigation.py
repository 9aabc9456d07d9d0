"""The pages and their addresses."""

import re
from typing import NoReturn

import streamlit as st

from vopbrief import resources
from vopbrief.dashboard import show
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
_TITLES = {name: title for pages in PAGES.values() for name, title in pages.items()}


def _home() -> str:
    """The page at the bare address. A link that says what to show opens the summary there."""
    return "summary" if visit().came_by_link else "start"


def _page(name: str, title: str) -> st.Page:
    if name == _home():
        return st.Page(resources.PAGES / f"{name}.py", title=title, url_path="home", default=True)
    return st.Page(resources.PAGES / f"{name}.py", title=title, url_path=name)


def offered_pages() -> dict[str, dict[str, str]]:
    shows_demonstrations = any(not each.is_hosted for each in visit().offered.values())
    return {
        section: {name: title for name, title in pages.items() if name != "cases" or shows_demonstrations}
        for section, pages in PAGES.items()
    }


def open_now() -> tuple[str, st.Page]:
    """Declare the pages, and give the name of the one that was asked for."""
    sections = {section: [_page(*each) for each in pages.items()] for section, pages in offered_pages().items()}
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
    st.page_link(_page(name, _TITLES[name]), label=text)


def _page_named_in(sentence: str) -> str | None:
    return next((name for name, title in _TITLES.items() if f"the {title} page" in sentence), None)


def small_with_links(text: str) -> None:
    """A sentence that names a page is a link to it. An ordinary link would start a new visit, and lose the evidence."""
    for sentence in re.split(r"(?<=\.) (?=[^.]* page\.$)", text):
        if name := _page_named_in(sentence):
            link_to(name, show.plain(sentence))
        else:
            show.small(sentence)


def links_in(*sentences: str) -> None:
    for name in dict.fromkeys(filter(None, map(_page_named_in, sentences))):
        link_to(name, f"Go to {_TITLES[name]}")


def section_of(name: str) -> tuple[int, str]:
    """The place of a page's menu, counting from 1, and the page's title. The place is 0 if it is in none."""
    return next((place, pages[name]) for place, pages in enumerate(PAGES.values()) if name in pages)
