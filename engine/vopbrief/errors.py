"""The two ways in which vopbrief says no: bad input, and an analysis that the evidence cannot support."""

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches

KeyPath = tuple[str | int, ...]
_WARNING = "Warning: "


@dataclass(frozen=True)
class Problem:
    """One fault in the input: where it is, what is wrong, and a likely fix."""

    place: KeyPath | str
    cause: str
    fix: str = ""
    line: int | None = None

    def __str__(self) -> str:
        place = self.place
        if not isinstance(place, str):
            place = " > ".join(f"item {part + 1}" if isinstance(part, int) else part for part in place)
        where = ", ".join(part for part in (f"line {self.line}" if self.line else "", place) if part)
        return f"{where}{': ' if where else ''}{self.cause} {self.fix}".strip()


class UnknownName(Problem):
    """A name that nothing declares, which may only echo a fault in the part that declares it."""


class MisspeltKey(Problem):
    """A key whose content is checked under the name that was probably meant, and so is not set aside."""


class NeedsStates(Problem):
    """A part that needs states, which may only echo a fault in the list of them."""


class WarningNotice(str):
    """A notice that casts doubt on the result. Programs see notices as text, so this is text too."""


def warning(text: str) -> WarningNotice:
    """A notice that is shown as a warning."""
    return WarningNotice(_WARNING + text)


def stored_notice(text: str) -> str:
    """A notice read back from a file, which kept only its words."""
    return WarningNotice(text) if text.startswith(_WARNING) else text


class InputError(ValueError):
    """The input cannot be used. `problems` holds every fault found, each with its place and cause.

    >>> import vopbrief
    >>> try:
    ...     vopbrief.load_case("housing_insulaton")
    ... except vopbrief.InputError as error:
    ...     print(error.problems[0].fix)
    Did you mean "housing_insulation"?
    """

    def __init__(self, *problems: Problem, source: str = "") -> None:
        super().__init__(*problems)
        self.problems = problems
        self.source = source

    def __str__(self) -> str:
        return "\n".join(f"{self.source}: {problem}" if self.source else str(problem) for problem in self.problems)


class Unavailable(Exception):
    """An analysis cannot be done on this evidence or these judgments. The message says what to add or change.

    >>> import vopbrief
    >>> findings = vopbrief.analyse(vopbrief.simulate(vopbrief.load_case("sick_sicker"), draws=10))
    >>> try:
    ...     findings.budget_impact()
    ... except vopbrief.Unavailable as reason:
    ...     print(reason)
    The case does not say how many people are eligible. Add population > eligible.
    """

    @property
    def reason(self) -> str:
        """The message without its last sentence, which is always the remedy and is meant for the analyst."""
        return str(self).rpartition(". ")[0] + "."


def refusal(place: KeyPath | str, cause: str, fix: str = "", line: int | None = None) -> InputError:
    """An `InputError` with one problem."""
    return InputError(Problem(place, cause, fix, line))


def nearest(name: str, known: Iterable[str]) -> str | None:
    """The known name that this one may be a slip for."""
    by_lower_case = {candidate.lower(): candidate for candidate in known}
    matches = get_close_matches(name.lower()[:100], by_lower_case, n=1)
    return by_lower_case[matches[0]] if matches else None


def suggest(name: str, known: Iterable[str]) -> str:
    """A likely fix for an unknown name: the nearest known one, else the choices."""
    choices = list(known)
    if match := nearest(name, choices):
        return f'Did you mean "{match}"?'
    if not choices:
        return "None has been declared."
    return f"Choose from: {', '.join(choices[:12])}{', …' if len(choices) > 12 else '.'}"


def no_such(place: KeyPath | str, kind: str, name: str, known: Iterable[str]) -> Problem:
    """The problem of an unknown name, with a suggestion."""
    return UnknownName(place, f"There is no {kind} {excerpt(name)}.", suggest(name, known))


def excerpt(text: object) -> str:
    """A user's text, quoted and short enough for a message."""
    shown = "".join(character if character.isprintable() else " " for character in str(text)[:61])
    return f'"{shown[:60]}…"' if len(shown) > 60 else f'"{shown}"'
