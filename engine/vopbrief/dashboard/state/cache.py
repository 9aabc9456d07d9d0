"""Simulations shared between visitors, within a budget of bytes.

An entry is found only by its case's digest and settings, so it is of use only to someone who already has that case.
"""

import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar
from weakref import WeakValueDictionary

from cachetools import TTLCache

from vopbrief import limits
from vopbrief.analysis.demonstrations import simulate_as_published
from vopbrief.case.schema.voice import Voice
from vopbrief.model.interface import Progress
from vopbrief.model.outcomes import Outcomes
from vopbrief.model.runnable import Runnable
from vopbrief.model.settings import DEFAULT_DRAWS, Settings
from vopbrief.model.simulation import run_simulation

Kept = TypeVar("Kept")
_KEPT_SECONDS = 3_600
# For the case itself and the compiled model, so that many tiny runs cannot outgrow the budget.
_OVERHEAD_BYTES = 500_000


def _size(entry: Outcomes | dict[str, Outcomes]) -> float:
    return sum(each.nbytes + _OVERHEAD_BYTES for each in (entry.values() if isinstance(entry, dict) else [entry]))


_entries: TTLCache[object, Any] = TTLCache(
    limits.host_setting("VOPBRIEF_CACHE_MB", 300) * 1e6, _KEPT_SECONDS, getsizeof=_size
)
# A server's own cases hold theirs for as long as it runs.
_still_held: WeakValueDictionary[object, Outcomes] = WeakValueDictionary()
_lock = threading.Lock()


def _remembered(key: object, make: Callable[[], Kept]) -> Kept:
    with _lock:
        if (entry := _entries.get(key, _still_held.get(key))) is not None:
            return entry
    entry = make()
    with _lock, suppress(ValueError):  # Larger than the whole budget: the visitor's own findings still hold it.
        if isinstance(entry, Outcomes):
            _still_held[key] = entry
        _entries[key] = entry
    return entry


def usual_settings() -> Settings:
    return Settings(draws=min(DEFAULT_DRAWS, int(limits.ceiling("draws"))))


def simulated(case: Runnable, settings: Settings, progress: Progress | None = None) -> Outcomes:
    # The digest leaves out the author's words, so no entry may hold any.
    unvoiced = case.model_copy(update={"brief": Voice()})
    key = case.digest, settings.completed(case).model_dump_json()
    return _remembered(key, lambda: run_simulation(unvoiced, settings, progress)).voiced(case.brief)


def demonstrations() -> dict[str, Outcomes]:
    """The paper's five cases, simulated as it simulated them."""
    return _remembered("as published", simulate_as_published)
