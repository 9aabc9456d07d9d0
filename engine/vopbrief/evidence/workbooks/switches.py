"""Finding what a workbook's macro does for a draw: set a switch, or paste random values over the inputs."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby, islice
from typing import Any

from vopbrief.model.workbook.cells.addresses import COLUMN_MASK, DOWN, SHEET_SHIFT, Cell, in_sheet
from vopbrief.model.workbook.cells.calculation import AtAnotherChance, Calculation, Typed
from vopbrief.model.workbook.cells.formulas import Formula, Formulas
from vopbrief.model.workbook.cells.references import moved
from vopbrief.model.workbook.cells.values import Constant
from vopbrief.model.workbook.labels import Labels
from vopbrief.model.workbook.wiring import copy_of

_CHOOSERS = {"IF", "IFS", "CHOOSE", "SWITCH", "INDEX", "OFFSET", "HLOOKUP"}
# Some programs save TRUE as a formula.
_TRUTHS = {"TRUE", "FALSE"}
_RANDOM = re.compile(r"RAND(?:BETWEEN|ARRAY)?\(", re.IGNORECASE)
_FIXED_WORDS = re.compile(r"det|dsa|base|mean|point|fixed|^no?$|off", re.IGNORECASE)
_RANDOM_WORDS = re.compile(r"prob|psa|stoch|random|^y(?:es)?$|^on$", re.IGNORECASE)
_MOST_HOPS, _MOST_COPIES, _MOST_TRIED, _MOST_CHOOSERS, _MOST_READ = 3, 300, 400, 3_000, 40
_WIDEST_ROW = 25
# A skewed distribution's median may lie this far from its mean.
_NEAR = 0.35


def has_random_cells(formulas: Formulas) -> bool:
    texts = (each.text for sheet in formulas.book.every_sheet() for each in sheet.formulas.values())
    return any(map(_RANDOM.search, [*texts, *(text for _, text in formulas.book.names.values())]))


class Switches:
    """`saved` has calculated the results. Each number or word that a choice rests on is tried at its other values."""

    def __init__(self, saved: Calculation) -> None:
        self._saved, self._formulas, self._book = saved, saved.formulas, saved.book
        self._choosers: defaultdict[Cell, list[Cell]] = defaultdict(list)
        self._words: defaultdict[Cell, dict[str, None]] = defaultdict(dict)
        # The earliest are the inputs, and a formula that is copied very often is in a trace.
        copies: Counter[int] = Counter()
        choosers = []
        for cell in saved.calculated:
            formula = self._formula(cell)
            if formula and not _CHOOSERS.isdisjoint(formula.functions):
                copies[id(formula)] += 1
                choosers += [cell] if copies[id(formula)] <= _MOST_COPIES else []
        for cell in choosers[:_MOST_CHOOSERS]:
            self._note_what_it_reads(cell)

    def turning(self, on: bool) -> dict[Cell, Constant]:
        """What to type so that the draws come on, or go off. A switch for all comes before one for each input."""
        trials = sorted(self._trials(on), key=lambda trial: -len(trial[2]))
        chosen: dict[Cell, Constant] = {}
        turned: set[Cell] = set()
        for cell, value, drawing in trials:
            if not drawing <= turned:
                chosen[cell] = value
                turned |= drawing
        return chosen

    def _trials(self, on: bool) -> Iterator[tuple[Cell, Constant, set[Cell]]]:
        most_read = sorted(self._choosers, key=lambda cell: -len(self._choosers[cell]))
        for cell in most_read[:_MOST_TRIED]:
            choosers = self._choosers[cell]
            before = self._tried(choosers, {})
            if before is None or not (on or before[0]):
                continue
            found: list[tuple[int, float, int, Constant, set[Cell]]] = []
            for value in self._other_values(cell, on):
                if (after := self._tried(choosers, {cell: value})) and (
                    changed := after[0] - before[0] if on else before[0] - after[0]
                ):
                    found.append((-len(changed), round(after[1], 6), len(found), value, changed))
            # Of a low value, a high one and a mean, the mean is nearest to the middle of the draws.
            yield from ((cell, *each[3:]) for each in sorted(found)[:1])

    def _tried(self, choosers: list[Cell], typed: Typed) -> tuple[set[Cell], float] | None:
        """The cells that draw, and how far the values move from those saved. None if this makes an error."""
        calculation, change = _Near(self._saved, typed, choosers), 0.0
        for cell in choosers:
            now, before = calculation.result(cell), self._saved.values[cell]
            if type(before) is float and before == before:
                if type(now) is not float or now != now:
                    return None
                change += abs(now - before) / (abs(now) + abs(before) or 1.0)
        return set(calculation.drawing), change

    def _other_values(self, cell: Cell, on: bool) -> Sequence[Constant]:
        now = self._saved.values[cell]
        if isinstance(now, bool):
            return [not now]
        if isinstance(now, float):
            return [each for each in (1.0, 0.0, 2.0, 3.0, 4.0, 5.0, 6.0) if each != now]
        assert isinstance(now, str)
        if now.upper() in ("TRUE", "FALSE"):
            return ["FALSE" if now.upper() == "TRUE" else "TRUE"]
        # A formula may name only one of the two words.
        words = [*self._words[cell], "Probabilistic" if on else "Deterministic"]
        likely = _RANDOM_WORDS if on else _FIXED_WORDS
        return [
            *sorted(
                (each for each in words if each and each.lower() != now.lower()),
                key=lambda each: not likely.search(each),
            )
        ][:6]

    def _note_what_it_reads(self, chooser: Cell) -> None:
        cells, words, constants = [chooser], set(), set()
        for _ in range(_MOST_HOPS):
            formulas = [cell for cell in cells if self._formula(cell)]
            words |= {text for cell in formulas if (formula := self._formula(cell)) for text in formula.texts}
            read = [each for cell in formulas for each in islice(self._saved.precedents(cell), _MOST_READ)]
            cells = [cell for cell in dict.fromkeys(read) if _may_be_a_switch(self._saved.values[cell])][:_MOST_READ]
            constants |= {
                cell
                for cell in cells
                if not (formula := self._formula(cell)) or (formula.functions & _TRUTHS and formula.size == 1)
            }
        words |= {value for cell in constants if isinstance(value := self._saved.values[cell], str)}
        for cell in sorted(constants):
            self._choosers[cell].append(chooser)
            self._words[cell] |= dict.fromkeys(sorted(words))

    def _formula(self, cell: Cell) -> Formula | None:
        written = self._saved.written(cell)
        return self._formulas.of(written) if written else None


class _Near(Calculation):
    """A few cells again. Those that were late to be calculated lie deep in the model, and keep their saved values."""

    def __init__(self, saved: Calculation, typed: Typed, cells: list[Cell]) -> None:
        super().__init__(saved.formulas, {**saved.typed, **typed})
        self._saved, self._room = saved, 50 * len(cells) + 1_000

    def written(self, cell: Cell) -> Any:
        is_spent = len(self._started) + len(self.calculated) > self._room and cell not in self._started
        if is_spent and cell in self._saved.values:
            self.typed[cell] = self._saved.values[cell]  # type: ignore[assignment]
        return super().written(cell)


def _may_be_a_switch(value: object) -> bool:
    return isinstance(value, bool) or value in range(7) or (isinstance(value, str) and len(value) < 40)


def multiplying_switch(saved: Calculation, results: list[Cell]) -> tuple[Cell, float] | None:
    """A 0 or a 1, as in switch × draw + (1 − switch) × mean; and its value when the draws are on."""

    def varies(typed: Typed) -> bool:
        one, other = (kind(saved.formulas, {**saved.typed, **typed}) for kind in (Calculation, AtAnotherChance))
        return any(one.result(cell) != other.result(cell) for cell in results)

    readers: Counter[Cell] = Counter()
    for cell in saved.calculated[:_MOST_CHOOSERS]:
        if (written := saved.written(cell)) and not written.area:
            readers.update(
                read for each in saved.formulas.of(written).reads if not saved.written(read := moved(each, cell))
            )
    # It is read twice in each formula.
    flags = [cell for cell, count in readers.most_common() if count > 1 and saved.values.get(cell) in (0, 1)]
    flags = [
        cell
        for cell in flags
        if _RANDOM_WORDS.search(label := Labels(saved.book).label(cell))
        or _FIXED_WORDS.search(label)
        or "switch" in label.lower()
    ]
    for cell in flags[:_MOST_HOPS]:
        if (at_one := varies({cell: 1.0})) != varies({cell: 0.0}):
            return cell, float(at_one)
    return None


def pasted_over(saved: Calculation) -> dict[Cell, Cell]:
    """Each input that has a random value of about its own size in its row → that value's cell."""
    book, halved = saved.book, Calculation(saved.formulas, saved.typed)
    pairs = []
    for target, value in list(saved.values.items()):
        if type(value) is not float or not value or saved.written(target):
            continue
        sheet, start = book.sheet(target >> SHEET_SHIFT), max(target - _WIDEST_ROW, target & ~COLUMN_MASK)
        for source in range(start, target + _WIDEST_ROW):
            if source in sheet.formulas and source not in saved.values:
                drawn = halved.result(source)
                if (
                    type(drawn) is float
                    and abs(drawn - value) <= _NEAR * abs(value)
                    and _is_random(saved, source, target)
                ):
                    pairs.append((target, source))
    # A macro copies whole columns, so stray likenesses are outvoted.
    columns = Counter((target >> SHEET_SHIFT, target & COLUMN_MASK, source & COLUMN_MASK) for target, source in pairs)
    if not columns or (best := columns.most_common(1)[0])[1] < 2:
        return {}
    (sheet_number, to, origin), _ = best
    in_column = (cell for cell in saved.values if (cell >> SHEET_SHIFT, cell & COLUMN_MASK) == (sheet_number, to))
    inputs = sorted(cell for cell in in_column if type(saved.values[cell]) is float and not saved.written(cell))
    return {cell: cell - to + origin for cell in inputs if _is_random(saved, cell - to + origin, cell)}


def _is_random(saved: Calculation, cell: Cell, target: Cell) -> bool:
    """And is not drawn round the target itself, which no macro could then paste it over."""
    alone = _Near(saved, {}, [cell])
    alone.result(cell)
    return bool(alone.drawing) and target not in alone.values


def as_ranges(saved: Calculation, copies: dict[Cell, Cell]) -> dict[str, str]:
    """As `probabilistic` has them."""
    entries = {}
    for _, group in groupby(enumerate(copies), lambda pair: pair[1] - pair[0] * DOWN):
        first, *rest = (cell for _, cell in group)
        ends = [f":{in_sheet(each)}" for each in (rest[-1], copies[rest[-1]])] if rest else ["", ""]
        entries[saved.book.address(first) + ends[0]] = f"={copy_of(saved.book, copies[first], first).text}{ends[1]}"
    return entries
