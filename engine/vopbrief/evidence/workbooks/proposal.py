"""From a workbook and whatever the user has said to a full set of choices, or to the questions in its way."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice
from pathlib import PurePath
from typing import Any

import numpy as np

from vopbrief.case.checks.validation import validate
from vopbrief.case.document import dump_document
from vopbrief.collecting import without_collecting
from vopbrief.errors import InputError, Problem, excerpt, refusal, warning
from vopbrief.evidence.choices import Choices
from vopbrief.evidence.headings import is_lost, scale_in
from vopbrief.evidence.questions import Answer, Question, asking, merged
from vopbrief.evidence.workbooks.loading import in_order, keys_for_draws, workbook_case
from vopbrief.evidence.workbooks.own_ratios import mismatch
from vopbrief.evidence.workbooks.prices import Price, PricesAndRates
from vopbrief.evidence.workbooks.result_tables import HEALTH, ResultFinder, ResultTable
from vopbrief.evidence.workbooks.switches import Switches, as_ranges, has_random_cells, multiplying_switch, pasted_over
from vopbrief.model.workbook.case import WorkbookCase
from vopbrief.model.workbook.cells.addresses import Cell, in_sheet
from vopbrief.model.workbook.cells.calculation import Calculation
from vopbrief.model.workbook.cells.formulas import Formulas
from vopbrief.model.workbook.cells.values import Constant
from vopbrief.model.workbook.labels import Labels
from vopbrief.model.workbook.saved_draws import pasted_columns
from vopbrief.model.workbook.wiring import EFFECT, Wiring, wired

_HOW_TO_GIVE_RESULTS = (
    "Give them in the choices, as in model: {results: {Usual care: {effect: Results!C4, costs: {health_system: "
    "Results!B4}}, …}}."
)
# No one lives for more years than this.
_MOST_FOR_ONE = 120
_MOST_OFFERED, _MOST_COHORTS = 5, 2
_FOUND_WITH_RESULTS = ("costs", "effect_unit", "less_is_better", "currency")
_A_GOOD = re.compile(r"qal[ye]|life.?(?:years?|expect)|\blyg?s?\b|utilit", re.IGNORECASE)
_COHORT = re.compile(r"cohort|patients|people|population", re.IGNORECASE)
_SOCIETY = re.compile(r"\s*societ(?:al|y)(?: perspective)?\s*", re.IGNORECASE)


@dataclass
class ModelProposal:
    """With no `problems`, `content` is a full set of choices, in which nothing is left to be proposed."""

    formulas: Formulas
    content: dict[str, Any]
    problems: list[Problem] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    offered: list[Price] = field(default_factory=list)
    # The tables of results that were found, if any were looked for.
    tables: list[ResultTable] = field(default_factory=list)

    @property
    def choices(self) -> Choices:
        return validate(Choices, self.content)

    @cached_property
    def case(self) -> WorkbookCase:
        if self.problems:
            raise InputError(*self.problems, source=self.formulas.book.source)
        try:
            return workbook_case(self.formulas, self.choices, self.notices)
        except InputError as error:
            raise InputError(*error.problems, source=self.formulas.book.source) from None

    def text(self, problems: list[Problem]) -> str:
        """A file of choices to edit, headed by what is still to be settled."""
        comments = [f"# {line}\n" for problem in problems for line in str(problem).splitlines()]
        return "".join(comments) + dump_document({"format": 1} | self.content)


@without_collecting()
def propose_model(formulas: Formulas, given: Choices) -> ModelProposal:
    title = " ".join(re.sub(r"[\W_]+", " ", PurePath(formulas.book.source).stem[:80]).split()) or "Excel model"
    content = {"title": title[0].upper() + title[1:]} | given.given()
    proposal = ModelProposal(formulas, content | {"model": content.get("model") or {}})
    try:
        if problems := list(keys_for_draws(given)):
            raise InputError(*problems)
        _Proposer(proposal).complete()
    except InputError as error:
        proposal.problems = [*error.problems]
    return proposal


def propose_if_it_has_no_draws(formulas: Formulas, given: Choices, as_draws: list[Problem]) -> ModelProposal | None:
    """`as_draws` is what the importer found wrong. None if it may hold draws after all, or has no results either."""
    has_pasted = any(pasted_columns(formulas.book))
    if any(keys_for_draws(given)) or (has_pasted and any(isinstance(each, Question) for each in as_draws)):
        return None
    proposal = propose_model(formulas, given)
    # What was pasted may be only the inputs.
    return proposal if proposal.tables and not (has_pasted and proposal.case.source.saved_draws) else None


class _Proposer:
    def __init__(self, proposal: ModelProposal) -> None:
        self._proposal, self._formulas, self._book = proposal, proposal.formulas, proposal.formulas.book
        self._saved: Calculation | None = None

    @property
    def _model(self) -> dict[str, Any]:
        return self._proposal.content["model"]

    def complete(self) -> None:
        is_found = not self._model.get("results")
        if is_found:
            self._results()
        self._check_own_ratio(is_found)
        self._check_per(is_found)
        self._check_scale()
        if "base_case" not in self._model:
            self._check_perspective(is_found)
        if "probabilistic" not in self._model or "base_case" not in self._model:
            self._switch()
        if "parameters" not in self._model or "discount" not in self._model:
            self._prices_and_rates()

    def _wiring(self) -> Wiring:
        return wired(self._book, in_order(self._proposal.choices))

    def _base_case(self) -> Calculation:
        wiring = self._wiring()
        if self._saved is None or self._saved.typed != wiring.base_case:
            self._saved = Calculation(self._formulas, wiring.base_case)
            for cell in wiring.result_cells:
                self._saved.result(cell)
        return self._saved

    def _results(self) -> None:
        finder = ResultFinder(self._formulas)
        self._proposal.tables = finder.tables
        if not finder.tables:
            cause = "No table of calculated costs and effects, with a name for each strategy, was found."
            raise refusal(("model", "results"), cause, _HOW_TO_GIVE_RESULTS)
        table, parts = finder.tables[0], finder.parts(finder.tables[0])
        in_parts = {line.first for line in parts}
        if others := [
            each for each in finder.tables[1:] if each.effect != table.effect or each.cost.first not in in_parts
        ]:
            answers = [
                Answer(self._described(each, finder.title(each)), finder.choices(each, finder.parts(each)))
                for each in (table, *others)[:_MOST_OFFERED]
            ]
            raise asking("the results", "More than one table could hold them. Which is meant?", *answers)
        if parts:
            named = ", ".join(excerpt(line.label) for line in parts)
            raise asking(
                "the results",
                f"{excerpt(table.cost.label)} may be only part of the cost. Which costs count?",
                Answer(f"All of {named}", finder.choices(table, parts)),
                Answer(f"Only {excerpt(table.cost.label)}", finder.choices(table)),
            )
        self._proposal.content = merged(
            finder.choices(table),
            self._proposal.content | {"model": {key: each for key, each in self._model.items() if key != "results"}},
        )

    def _described(self, table: ResultTable, title: Cell | None) -> str:
        calculation = Calculation(self._formulas)
        for cell in table.cells:
            calculation.result(cell)
        cost, effect = table.values[:, -1]
        drawn = ", drawn at random" if calculation.drawing else ""
        place = f"{self._book.address(min(table.cells))}:{in_sheet(max(table.cells))}"
        place += "" if title is None else f", under {excerpt(str(self._book.stored(title)))}"
        health = f"{effect:,.6g} in {excerpt(table.effect.label or 'effect')}"
        return f"{place}{drawn}, where {excerpt(table.strategies[-1])} costs {cost:,.6g} for {health}"

    def _check_own_ratio(self, is_found: bool) -> None:
        """Cells that the user gave get a warning, which reaches the paper."""
        choices, wiring, labels = self._proposal.choices, self._wiring(), Labels(self._book)
        if (found := mismatch(self._formulas, wiring)) is None:
            return
        cause = (
            f"The workbook's own ICER in {self._book.address(found.cell)} is {found.theirs:,.6g}, but the cells taken "
            f"as its results give {found.ours:,.6g}."
        )
        results = {"model": {"results": self._model["results"]}}
        results |= {key: self._proposal.content[key] for key in _FOUND_WITH_RESULTS if key in self._proposal.content}
        if found.is_reversed:  # It may only have taken a difference the other way round.
            cell = next(iter(wiring.results.values()))[EFFECT]
            words = f"{labels.label(cell)} {labels.of_column(cell)}" if isinstance(cell, int) else ""
            if "less_is_better" in choices.model_fields_set or (_A_GOOD.search(words) and not is_lost(words)):
                return
            cause += " Its effect may be a harm."
            answers = [Answer("Less is better", {"less_is_better": True}), Answer("More is", {"less_is_better": False})]
        else:
            cause += " It may count other costs, or weight the health, as for severity."
            answers = [Answer("These cells are right", results)]
        if is_found:
            raise asking("the results", cause, *answers, advice="To change the cells, edit model > results.")
        self._proposal.notices.append(warning(cause[0].lower() + cause[1:]))

    def _check_per(self, is_found: bool) -> None:
        """Many workbooks follow a cohort of 1,000."""
        choices, cells = self._proposal.choices, [each[EFFECT] for each in self._wiring().results.values()]
        effects = [
            abs(value)
            for cell in cells
            if isinstance(cell, int) and isinstance(value := self._book.stored(cell), float)
        ]
        if "per" in choices.model_fields_set or ("effect_unit" in choices.model_fields_set and not is_found):
            return
        if not (largest := float(np.nanmax([0.0, *effects]))) > _MOST_FOR_ONE:
            if is_found and isinstance(cells[0], int):
                self._check_small_cohort(cells[0])
            return
        cause = f"An effect of {largest:,.0f} is more than one person can have."
        least = 10 ** math.ceil(math.log10(largest / _MOST_FOR_ONE))
        if not is_found:
            self._proposal.notices.append(
                warning(f"{cause[0].lower()}{cause[1:]} If the cells are for a cohort, give its size as per.")
            )
            return
        answers = [
            Answer(f"For {size:,} people", {"per": size})
            for size in dict.fromkeys([*dict(self._cohort_sizes(largest)).values(), least, 10 * least])
        ]
        raise asking("the results", f"{cause} How many people are they for?", *answers, Answer("For one", {"per": 1}))

    def _check_small_cohort(self, effect: Cell) -> None:
        """Its results may look like one person's, but they double when it does."""
        saved = self._base_case()
        for cell, size in islice(((cell, size) for cell, size in self._cohort_sizes(0) if size > 1), _MOST_COHORTS):
            once, twice = (
                saved.result(effect),
                Calculation(self._formulas, {**saved.typed, cell: 2.0 * size}).result(effect),
            )
            if isinstance(once, float) and isinstance(twice, float) and once and math.isclose(twice, 2 * once):
                cause = f"They grow with the {size:,} in {self._book.address(cell)}. How many people are they for?"
                raise asking(
                    "the results", cause, Answer(f"For {size:,} people", {"per": size}), Answer("For one", {"per": 1})
                )

    def _cohort_sizes(self, effect: float) -> Iterator[tuple[Cell, int]]:
        saved, labels = self._base_case(), Labels(self._book)
        for cell, value in saved.values.items():
            is_a_size = type(value) is float and value.is_integer() and effect / _MOST_FOR_ONE <= value < 1e9
            if is_a_size and not saved.written(cell) and _COHORT.search(labels.label(cell)):
                yield cell, int(value)  # type: ignore[arg-type]

    def _check_scale(self) -> None:
        """Such as "Total costs (£'000)"."""
        wiring, labels = self._wiring(), Labels(self._book)
        cell = next(iter(wiring.results.values()))[wiring.cost_measures[0]]
        if "cost_scale" in self._proposal.content or not isinstance(cell, int):
            return
        # A heading may be merged over this column and the one before it.
        columns = (cell, *islice(labels.to_the_left(cell), 1))
        above = (text for each in columns for text in islice(filter(None, map(labels.text_at, labels.above(each))), 2))
        for heading in (*above, *map(labels.text_at, labels.to_the_left(cell))):
            if "cost" in heading.lower() and (scale := scale_in(heading)) > 1:
                self._proposal.content["cost_scale"] = scale
                return

    def _check_perspective(self, is_found: bool) -> None:
        """A drop-down may have put society's costs into the one total."""
        if len(self._wiring().cost_measures) > 1:
            return
        saved = self._base_case()
        texts = (
            (cell, value) for cell, value in saved.values.items() if isinstance(value, str) and not saved.written(cell)
        )
        cell, word = next((pair for pair in texts if _SOCIETY.fullmatch(pair[1])), (None, ""))
        if cell is None:
            return
        place = self._book.address(cell)
        cause = (
            f"{place} is set to {excerpt(word)}, so the costs that are called the health system's may include others."
        )
        if not is_found:
            self._proposal.notices.append(warning(cause))
            return
        written = filter(None, map(saved.written, saved.calculated))
        own = min(
            (text for each in written for text in self._formulas.of(each).texts if HEALTH.search(text)), default="NHS"
        )
        raise asking(
            "the perspective",
            cause,
            Answer(f"Set it to {excerpt(own)}", {"model": {"base_case": {place: own}}}),
            Answer("They do not", {"model": {"base_case": {}}}),
            advice="To count both, give each cost's own cell under model > results.",
        )

    def _switch(self) -> None:
        saved, model = self._base_case(), self._model
        if saved.drawing and (found := multiplying_switch(saved, self._wiring().result_cells)):
            model.setdefault("base_case", self._entries({found[0]: 1 - found[1]}))
            model.setdefault("probabilistic", self._entries({found[0]: found[1]}))
            return
        if saved.drawing:
            off = {} if "base_case" in model else Switches(saved).turning(on=False)
            model.setdefault("base_case", self._entries(off))
            if self._base_case().drawing and off:  # It only left some inputs out of the PSA.
                model["base_case"], off = {}, {}
            model.setdefault("probabilistic", self._entries({cell: self._book.stored(cell) for cell in off}))
            return
        model.setdefault("base_case", {})
        if "probabilistic" in model:
            return
        model["probabilistic"] = self._entries(Switches(saved).turning(on=True))
        if not model["probabilistic"] and has_random_cells(self._formulas):
            model["probabilistic"] = as_ranges(saved, pasted_over(saved))
            self._proposal.notices += self._about_pasting()

    def _about_pasting(self) -> Iterator[str]:
        if not (pasted := self._model["probabilistic"]):
            yield warning(
                "the workbook has random cells, but no switch for them was found. Give it as model > probabilistic."
            )
            return
        copies = ", ".join(f"{source.rpartition('!')[2]} over {target}" for target, source in pasted.items())
        yield f"The workbook has no switch, so its macro was taken to paste {copies} for each draw."

    def _entries(self, typed: dict[Cell, Constant]) -> dict[str, Any]:
        return {
            self._book.address(cell): int(each) if isinstance(each, float) else each for cell, each in typed.items()
        }

    def _prices_and_rates(self) -> None:
        wiring, model = self._wiring(), self._model
        found, taken = (
            PricesAndRates(self._base_case(), wiring),
            {cell for each in wiring.named.values() for cell in each.cells},
        )
        if "discount" not in model:
            rates = found.discount()
            is_free = rates and taken.isdisjoint(rates.values())
            model["discount"] = (
                {stream: self._book.address(cell) for stream, cell in rates.items()} if rates and is_free else None
            )
        if "parameters" in model:
            return
        plain = list(found.plain_prices())
        model["parameters"] = {}
        for price in plain:
            name = "price" if len(plain) == 1 else f"price_{list(wiring.results).index(price.strategy) + 1}"
            cells = found.cells_of(price, wiring.probabilistic)
            label = {} if price.label == Labels(self._book).label(price.cell) else {"label": price.label}
            # What is negotiated is what is paid, and not the list price.
            rebate, net = found.net_of_a_rebate(price) or (None, None)
            if net is not None:
                cells = [net]
            elif rebate is not None:
                label = {"label": f"{price.label}, before its discount"}
                share = self._book.stored(rebate)
                self._proposal.notices.append(
                    warning(
                        f"prices here are before the discount of {share:.0%} in {self._book.address(rebate)}. "
                        "What is paid is lower."
                    )
                )
            addresses = [self._book.address(cell) for cell in cells]
            model["parameters"][name] = {"cell": addresses if len(cells) > 1 else addresses[0], "role": "price"} | label
        self._proposal.offered = found.prices
