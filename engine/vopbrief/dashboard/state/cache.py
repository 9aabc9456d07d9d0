"""Simulations shared between visitors, within a budget of bytes.

An entry is found only by its case's digest and settings, so it is of use only to someone who already has that case.
"""

import threading
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import Any, TypeVar

from cachetools import TTLCache

from vopbrief import limits
from vopbrief.analysis.demonstrations import simulate_as_published
from vopbrief.case.loading import BUNDLED, load_case
from vopbrief.case.schema.case import Case
from vopbrief.case.schema.voice import Voice
from vopbrief.model.interface import Progress
from vopbrief.model.outcomes import Outcomes
from vopbrief.model.runnable import Runnable
from vopbrief.model.settings import Settings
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
_lock = threading.Lock()


def _remembered(key: object, make: Callable[[], Kept]) -> Kept:
    with _lock:
        if (entry := _entries.get(key)) is not None:
            return entry
    entry = make()
    with _lock, suppress(ValueError):  # Larger than the whole budget: the visitor's own findings still hold it.
        _entries[key] = entry
    return entry


@cache
def bundled_cases() -> dict[str, Case]:
    return {name: load_case(name) for name in BUNDLED}


def simulated(case: Runnable, settings: Settings, progress: Progress | None = None) -> Outcomes:
    # The digest leaves out the author's words, so no entry may hold any.
    unvoiced = case.model_copy(update={"brief": Voice()})
    key = case.digest, settings.completed(case).model_dump_json()
    return _remembered(key, lambda: run_simulation(unvoiced, settings, progress)).voiced(case.brief)


def demonstrations() -> dict[str, Outcomes]:
    """The paper's five cases, simulated as it simulated them."""
    return _remembered("as published", simulate_as_published)
