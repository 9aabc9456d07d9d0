"""Buttons whose files are made only on a click, and which say why if that fails."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import streamlit as st

from vopbrief import limits
from vopbrief.dashboard import show
from vopbrief.dashboard.server import faults, files
from vopbrief.dashboard.state.visit import visit
from vopbrief.errors import InputError, Unavailable

# The first request waits until the file is made, so a failure starts no download. A script that is drawn again runs
# again, and so each remembers that it has run.
_FETCH = """<script>
if (!window.fetchedTOKEN) {
    window.fetchedTOKEN = true;
    const link = document.createElement("a");
    link.href = location.origin + location.pathname.replace(/[/]$/, "") + "/download/TOKEN";
    link.download = "";
    fetch(link.href, {method: "HEAD"}).then(reply => reply.status == 404 || link.click());
}
</script>"""


@dataclass(frozen=True)
class Download:
    """A button's text, and how to make its file."""

    text: str
    make: Callable[[], bytes | str]
    file_name: str
    kind: Literal["primary", "secondary", "tertiary"] = "secondary"


@st.fragment
def offer(*downloads: Download) -> None:
    """Draw a row of buttons. A click runs only this again, and not the page."""
    state, row = visit(), st.container(horizontal=True, vertical_alignment="center")
    for clicked in [each for each in downloads if row.button(each.text, type=each.kind)]:
        with files.new_token() as token:
            # The browser asks first, so it gets the file even if the reader moves on while that is being made.
            row.html(_FETCH.replace("TOKEN", token), width="content", unsafe_allow_javascript=True)
            with st.spinner("Making it"):
                state.download_failure = _make(clicked, token)
    if state.download_failure:
        show.problem(f"The download failed.\n{state.download_failure}")
        state.download_failure = ""


def _make(download: Download, token: str) -> str:
    """Why it failed, if it did."""
    try:
        with limits.dashboard_limits():
            made = download.make()
        files.keep(token, download.file_name, made.encode() if isinstance(made, str) else made)
    except (InputError, Unavailable) as error:
        return str(error)
    except Exception as error:
        return faults.logged(error)
    return ""
