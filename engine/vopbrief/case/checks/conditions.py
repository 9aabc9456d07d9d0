"""Which of a scope's values must pass which test. The base-case check and the kernel both work from these."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field

from vopbrief.case.checks import breaches
from vopbrief.case.checks.breaches import Breach, Cells
from vopbrief.case.formulas.curves import FAMILIES, POINTS, SPLINE
from vopbrief.case.formulas.graph import NodeValues
from vopbrief.case.formulas.parsing import REST
from vopbrief.case.formulas.scope import Scope, Unresolved, for_strategy
from vopbrief.errors import KeyPath, excerpt

_BY_SIGN = {"positive": breaches.of_positive_coefficients, "non-negative": breaches.of_rate_coefficients}


@dataclass(frozen=True)
class Condition:
    """One that is `at_entry` applies before the first cycle, and the rest apply in every cycle.

    If `only_signs`, it holds whenever no cell is negative, which is much quicker to test.
    """

    place: KeyPath
    cells: tuple[tuple[str, int], ...]
    test: Callable[[Cells], Breach | None]
    described: str = field(compare=False)
    at_entry: bool = False
    only_signs: bool = False

    @property
    def nodes(self) -> list[int]:
        return [node for _, node in self.cells]

    def breach(self, values: NodeValues) -> Breach | None:
        return self.test({name: values[node] for name, node in self.cells})

    def where(self, cycle: int) -> str:
        return self.described if self.at_entry else f"{self.described}, cycle {cycle}"


def conditions(arm: Scope) -> list[Condition]:
    """Those that rest on something faulty are left out: that fault is reported in its own place."""
    found = [*_rows(arm, "tree")]
    for scope in arm.cohorts:
        found += [*_coefficients(scope), *_rows(scope, "transitions"), *_rows(scope, "rates"), *_hazards(scope)]
        with suppress(Unresolved):
            if start := scope.start():
                place, cells = scope.start_place, tuple(start.items())
                found.append(Condition(place, cells, breaches.of_start, scope.described, at_entry=True))
    return found


def _rows(scope: Scope, section: str) -> Iterator[Condition]:
    test = {"tree": breaches.of_branches, "transitions": breaches.of_transitions, "rates": breaches.of_rates}[section]
    for origin, given in getattr(scope.case, section).items():
        with suppress(Unresolved):
            has_rest = any(for_strategy(cell, scope.strategy) == REST for cell in given.values())
            if given and not (has_rest and section == "rates"):
                cells = tuple(scope.row(given).items())
                at_entry = section == "tree"
                only_signs = has_rest or section == "rates"
                yield Condition((section, origin), cells, test, scope.described, at_entry, only_signs)


def _hazards(scope: Scope) -> Iterator[Condition]:
    for state in scope.case.partition:
        with suppress(Unresolved):
            if (hazard := scope.partition_hazard(state)) is not None:
                curve = for_strategy(scope.case.partition[state], scope.strategy)
                cells = ((f"The hazard of {excerpt(curve)}", hazard),)
                yield Condition(("partition", state), cells, breaches.of_hazards, scope.described, only_signs=True)


def _spline_hazard(scope: Scope, name: str) -> Iterator[Condition]:
    """Tested by itself, since a formula such as max(…) could hide the fault."""
    with suppress(Unresolved):
        cells = (("Its hazard", scope.node(f"hazard({name})")),)
        if not scope.graph.clocked[cells[0][1]]:
            yield Condition(("curves", name), cells, breaches.of_spline_hazard, scope.described, only_signs=True)


def _coefficients(scope: Scope) -> Iterator[Condition]:
    for name, curve in scope.case.curves.items():
        signs = FAMILIES[curve.family].signs if curve.family in FAMILIES else {}
        tests = {key: _BY_SIGN[sign] for key, sign in signs.items() if sign in _BY_SIGN} | {"cure": breaches.of_shares}
        cells: dict[str, dict[str, KeyPath]] = {key: {key.capitalize(): ("curves", name, key)} for key in tests}
        if curve.family == POINTS and curve.survival:
            tests["survival"] = breaches.of_survival
            cells["survival"] = {
                f"Point {row + 1}": ("curves", name, "survival", row) for row in range(len(curve.survival))
            }
        if untils := [place for place in curve.values if place[-1] == "until"]:
            tests["pieces"] = breaches.of_pieces
            cells["pieces"] = {f"Piece {row + 1}": ("curves", name, *place) for row, place in enumerate(untils)}
        if curve.family == SPLINE and len(curve.gammas or ()) > 1:
            tests["gammas"] = breaches.of_spline_slope
            cells["gammas"] = {"The second gamma": ("curves", name, "gammas", 1)}
            yield from _spline_hazard(scope, name)
        for key, places in cells.items():
            if all(place in scope.defined for place in places.values()):
                nodes = {subject: scope.defined[place] for subject, place in places.items()}
                steady = not any(scope.graph.timed[node] or scope.graph.clocked[node] for node in nodes.values())
                yield Condition(("curves", name, key), tuple(nodes.items()), tests[key], scope.described, steady)
