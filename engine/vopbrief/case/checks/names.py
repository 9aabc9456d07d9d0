"""Names that are repeated, or that refer to nothing."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator

from vopbrief.errors import KeyPath, Problem, excerpt, no_such


def repeated(names: Iterable[str], place: KeyPath) -> Iterator[Problem]:
    for name, count in Counter(names).items():
        if count > 1:
            yield Problem(place, f"{excerpt(name)} is repeated.", "Give each a name of its own.")


def unknown(kind: str, names: Iterable[str], known: Collection[str], place: KeyPath) -> Iterator[Problem]:
    for name in names:
        if name not in known:
            yield no_such((*place, name), kind, name, known)
