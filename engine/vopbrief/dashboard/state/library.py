"""The cases that a server offers: its host's, then the bundled ones. Each is made ready before anyone asks."""

import logging
import os
import threading
import time
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from vopbrief import limits, resources
from vopbrief.analysis.findings import analyse
from vopbrief.case.loading import BUNDLED
from vopbrief.case.schema.context import DecisionContext
from vopbrief.dashboard.server import faults
from vopbrief.dashboard.state.cache import simulated, usual_settings
from vopbrief.errors import InputError, refusal
from vopbrief.evidence import case_folder
from vopbrief.evidence.sources import Evidence, File
from vopbrief.model.outcomes import Outcomes
from vopbrief.model.runnable import Content, context_of
from vopbrief.words.paper.recommendation import Glance, at_a_glance
from vopbrief.words.style.wording import Wording

FIRST_DEMONSTRATION = "housing_insulation"
# A page waits so long for a new file that it did not ask for. The folder is also looked at this often.
_SECONDS = 3
_log = logging.getLogger("vopbrief")


@dataclass(eq=False)
class Offered:
    evidence: Evidence
    content: Content
    is_hosted: bool = False
    glance: Glance | None = None
    # While this is held, the cache finds it.
    _outcomes: Outcomes | None = None
    _answering: threading.Lock = field(default_factory=threading.Lock)

    @property
    def context(self) -> DecisionContext:
        return context_of(self.content)

    @property
    def is_withheld(self) -> bool:
        """Whether its files, and anything made from them that would rebuild them, may not be downloaded."""
        return self.is_hosted and not _is_on("VOPBRIEF_SHARE_SOURCES")

    def simulate(self) -> Outcomes:
        if self._outcomes is None:
            content = self.content
            self._outcomes = content if isinstance(content, Outcomes) else simulated(content, usual_settings())
        return self._outcomes

    def answer(self) -> Glance:
        """At the case's own judgments, and from the simulation that its summary will use."""
        with self._answering:
            if self.glance is None:
                self.glance = at_a_glance(Wording(analyse(self.simulate()), host_templates()))
            return self.glance


@dataclass
class _Loading:
    entry: case_folder.Entry
    due: float = field(default_factory=lambda: time.monotonic() + _SECONDS)
    done: threading.Event = field(default_factory=threading.Event)
    offered: Offered | None = None

    def run(self) -> None:
        try:
            with _turns, limits.dashboard_limits():
                evidence = self.entry.evidence()
                with evidence.locating():
                    # A fresh one, so that the parsed sheets are not kept.
                    offered = Offered(Evidence(evidence.files, evidence.settled_choices), evidence.open([]), True)
                    offered.simulate()
                    self.offered = offered
                    self.done.set()
                    offered.answer()
        except InputError as error:
            self.offered = None
            _log.error("A case is not being shown.\n%s", InputError(*self.entry.fault(error)))
        except Exception as error:
            self.offered = None
            _log.error("A case is not being shown: %s", self.entry.source)
            faults.logged(error)
        finally:
            self.done.set()


_loading: dict[str, _Loading] = {}
_lock, _turns = threading.Lock(), threading.Semaphore(2)


def _is_on(variable: str) -> bool:
    return os.environ.get(variable, "").strip().lower() in ("1", "true", "yes", "on")


def host_templates() -> Path | None:
    return Path(folder) if (folder := os.environ.get("VOPBRIEF_TEMPLATES")) else None


@cache
def _bundled() -> dict[str, Offered]:
    every = {}
    for name in BUNDLED:
        path = resources.CASES / f"{name}.yaml"
        evidence = Evidence({"case": File(path.name, path.read_bytes())})
        every[name] = Offered(evidence, evidence.open([]))
    return every


@cache
def _report_once(fault: str) -> None:
    _log.error(fault)


def _look_again() -> dict[str, _Loading]:
    """Names come from the folder's own listing, so nothing in a link is ever used as a path."""
    global _loading
    with _lock:
        try:
            found = case_folder.entries(Path(folder)) if (folder := os.environ.get("VOPBRIEF_CASES")) else {}
        except InputError as error:
            _report_once(str(error))
            found = {}
        kept = {name: each for name, each in _loading.items() if each.entry == found.get(name)}
        _loading = {name: kept.get(name) or _Loading(entry) for name, entry in found.items()}
        for name in _loading.keys() - kept.keys():
            threading.Thread(target=_loading[name].run, daemon=True).start()
        return _loading


def cases(needed: Collection[str] = ()) -> dict[str, Offered]:
    """A host's case that is slow to load is left out for now, unless it is `needed` or there would be no other."""
    loading, hides = _look_again(), "VOPBRIEF_CASES" in os.environ and _is_on("VOPBRIEF_HIDE_DEMONSTRATIONS")
    for name, each in loading.items():
        is_vital = name in needed or (hides and not any(other.offered for other in loading.values()))
        each.done.wait(None if is_vital else max(each.due - time.monotonic(), 0))
    hosted = {name: each.offered for name, each in loading.items() if each.offered}
    # A demonstration never stands in for a host's case of its name.
    return hosted | {name: each for name, each in _bundled().items() if name not in loading and not hides}


def has_files_for(name: str) -> bool:
    return name in _loading


def first_of(offered: dict[str, Offered]) -> str:
    if not offered:
        raise refusal("", "This server has no case to show just now.", "Tell its host.")
    name, first = next(iter(offered.items()))
    return name if first.is_hosted or FIRST_DEMONSTRATION not in offered else FIRST_DEMONSTRATION


def keep_ready(stopping: threading.Event) -> None:
    """For a thread of its own, from when the server starts."""
    with limits.dashboard_limits():
        offered = cases()
        for name in sorted(offered, key=lambda name: name != FIRST_DEMONSTRATION):
            if not stopping.is_set() and not offered[name].is_hosted:
                with suppress(InputError):  # A limit was lowered, and the case's own page says so.
                    offered[name].answer()
    while not stopping.wait(_SECONDS):
        _look_again()
