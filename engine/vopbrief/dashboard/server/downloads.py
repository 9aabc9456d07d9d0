"""Buttons whose files are made only on a click, and which say why if that fails."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import streamlit as st

from vopbrief import limits
from vopbrief.dashboard import show
from vopbrief.dashboard.server import faults, hardening
from vopbrief.dashboard.state.visit import Making, visit
from vopbrief.errors import InputError, Unavailable

_SECONDS_TO_START = 3


@dataclass(frozen=True)
class Download:
    """`make` runs on another thread, so it must not touch the session."""

    text: str
    make: Callable[[], bytes | str]
    file_name: str
    kind: Literal["primary", "secondary", "tertiary"] = "secondary"


class DownloadFailed(Exception):
    """It has no message, because Streamlit logs it, and the real one may quote a visitor's data."""


@st.fragment
def offer(*downloads: Download) -> None:
    making = visit().making
    with st.container(horizontal=True, vertical_alignment="center"):
        clicks = [
            st.download_button(each.text, _watched(each.make, making), each.file_name, type=each.kind)
            for each in downloads
        ]
    if any(clicks) and making.started.wait(_SECONDS_TO_START):
        with st.spinner("Making it"):
            making.finished.wait()
        making.started.clear()
    if making.failure:
        show.problem(f"The download failed.\n{making.failure}")
        making.failure = ""


def _watched(make: Callable[[], bytes | str], making: Making) -> Callable[[], bytes | str]:
    def watched() -> bytes | str:
        making.finished.clear()
        making.started.set()
        try:
            with limits.dashboard_limits():
                return make()
        except (InputError, Unavailable) as error:
            making.failure = str(error)
        except Exception as error:
            making.failure = faults.logged(error)
        finally:
            making.finished.set()
            hardening.remove_downloads_later()
        raise DownloadFailed

    return watched
