"""A workbook with its choices: proved, described, and ready to simulate."""

import threading
from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, ClassVar

import numpy as np
from cachetools import LRUCache
from pydantic import Field, PrivateAttr

from vopbrief.case.checks.validation import validate
from vopbrief.case.edits import edit_note, recentred
from vopbrief.case.formulas.graph import Array
from vopbrief.case.schema import distributions
from vopbrief.case.schema.case import Parameter, ScenarioDiscount
from vopbrief.case.schema.context import DecisionContext
from vopbrief.case.schema.fields import read_field_number
from vopbrief.errors import InputError, Problem, excerpt, no_such, refusal
from vopbrief.model.interface import Compared
from vopbrief.model.workbook.cells.addresses import Cell
from vopbrief.model.workbook.cells.calculation import Calculation
from vopbrief.model.workbook.cells.graph import Node
from vopbrief.model.workbook.cells.values import at_base
from vopbrief.model.workbook.compiling import Compiled, Shift
from vopbrief.model.workbook.drawing import run_draws
from vopbrief.model.workbook.proof import Proof
from vopbrief.model.workbook.saved_draws import compared
from vopbrief.model.workbook.wiring import Changes, Named, Wiring, cell_called

_TRIAL_DRAWS = 4_000


@dataclass(frozen=True)
class CellInput:
    """`key` moves it in the base case, if anything does; and `drawn` is its place among the PSA's outputs."""

    cells: tuple[Cell, ...]
    described: Parameter
    base: float
    key: Hashable | None
    drawn: int | None = None


@dataclass(frozen=True)
class Source:
    """What stays the same when a workbook's inputs are changed."""

    digest: str
    proof: Proof
    compiled: Compiled
    # What each of the results is multiplied by, for the effect, each cost category and each other effect.
    effect_weights: Array
    cost_weights: Mapping[str, Array]
    other_weights: Mapping[str, Array]
    parameter_groups: Mapping[str, tuple[str, ...]]
    notices: tuple[str, ...]
    _variants: LRUCache[str, Compiled] = field(default_factory=lambda: LRUCache(6), compare=False)
    _lock: ClassVar[threading.Lock] = threading.Lock()

    def compiled_for(self, wiring: Wiring) -> Compiled:
        """The workbook in another state. It is already proved."""
        key = repr(wiring)
        with self._lock:
            compiled = self._variants.get(key)
        if compiled is None:
            compiled = Compiled(self.compiled.formulas, wiring)
            if compiled.problems:
                raise InputError(*compiled.problems)
            with self._lock:
                self._variants[key] = compiled
        return compiled

    @cached_property
    def saved_draws(self) -> list[Compared]:
        """Worked out only when asked for, since their sheet is often most of the file."""
        wiring = self.compiled.wiring
        if not self.compiled.streams:
            return []
        results = run_draws(self.compiled, 0, _TRIAL_DRAWS, {})[: self.compiled.results]
        sound = np.isfinite(results).all(axis=0)
        ours = {
            cell: draws[sound] for cell, draws in zip(wiring.sources, results, strict=True) if isinstance(cell, int)
        }
        return compared(self.compiled.book, wiring, ours) if sound.any() else []


class WorkbookCase(DecisionContext):
    """An Excel model, from `load_workbook`. `parameters` are the inputs that can be set, by name."""

    parameters: dict[str, Parameter] = Field(default={})
    discount: ScenarioDiscount = ScenarioDiscount()
    # A case file's choices that a workbook makes for itself.
    friction_days: ClassVar[None] = None
    counts: ClassVar[tuple[str, ...]] = ()
    multipliers: ClassVar[None] = None
    uncertainty: ClassVar[None] = None
    _source: Source = PrivateAttr()
    _compiled: Compiled = PrivateAttr()
    _inputs: dict[str, CellInput] = PrivateAttr()

    @classmethod
    def of(cls, context: DecisionContext, source: Source, compiled: Compiled) -> "WorkbookCase":
        inputs = _inputs_of(compiled)
        own = {key: getattr(context, key) for key in context.model_fields_set & DecisionContext.model_fields.keys()}
        rates = {stream: compiled.slots[cell].value for stream, cell in compiled.wiring.discount.items()}
        parameters = {name: each.described for name, each in inputs.items()}
        case = cls.model_construct(**own, parameters=parameters, discount=ScenarioDiscount.model_validate(rates))
        case._source, case._compiled, case._inputs = source, compiled, inputs
        return case

    def __repr__(self) -> str:
        return f"<Workbook {self.title!r}: {len(self.strategies)} strategies, {len(self.parameters)} inputs>"

    __str__ = __repr__

    @property
    def source(self) -> Source:
        return self._source

    @property
    def compiled(self) -> Compiled:
        return self._compiled

    @property
    def inputs(self) -> dict[str, CellInput]:
        return self._inputs

    @property
    def digest(self) -> str:
        """SHA-256 of the file and its choices, less `brief`."""
        return self._source.digest

    @property
    def scenarios(self) -> Mapping[str, Changes]:
        return self._compiled.wiring.scenarios

    @property
    def discount_rates(self) -> list[tuple[str, ...]]:
        compiled = self._compiled
        cells = compiled.wiring.discount
        if not cells or any(cell in compiled.held or cell not in compiled.draws.inputs for cell in cells.values()):
            return []
        return [("costs", "effects")] if cells["costs"] == cells["effects"] else [("costs",), ("effects",)]

    def edited(self, typed: Mapping[str, str | float]) -> "WorkbookCase":
        """`typed` is an input's name, or a cell → its new value. Its draws move with it."""
        named, edits = dict(self.compiled.wiring.named), list(self.edits)
        problems: list[Problem] = []
        for given, text in typed.items():
            try:
                name, found = self._input_called(given)
                value = read_field_number(text)
            except InputError as error:
                problems += error.problems
            except ValueError as error:
                problems.append(Problem(given, str(error)))
            else:
                if value != found.base:
                    moved = validate(Parameter, recentred(found.described, found.base, value))
                    named[name] = Named(found.cells, moved, value)
                    edits.append(edit_note(found.described.label or name, found.base, value))
        if problems:
            raise InputError(*problems)
        if len(edits) == len(self.edits):
            return self
        wiring, behind = self.compiled.wiring, self._behind_parameters()
        typed_in = [
            named.pop(name) for name in named.keys() - wiring.named.keys() if behind.issuperset(named[name].cells)
        ]
        base_case = {**wiring.base_case, **{cell: each.value for each in typed_in for cell in each.cells}}
        compiled = self._source.compiled_for(replace(wiring, named=named, base_case=base_case))
        for name in (name for name in named if named[name] is not wiring.named.get(name)):
            if compiled.streams and name not in compiled.draws.inputs and name not in compiled.held:
                cause = f"The workbook's PSA takes no notice of {excerpt(name)}, so a new value would change no result."
                raise refusal("set", cause, "Set the drawn input that it stands for, by its name.")
        return WorkbookCase.of(self.model_copy(update={"edits": tuple(edits)}), self._source, compiled)

    def _behind_parameters(self) -> set[Cell]:
        """What a fixed parameter's formula reads, as a net price reads its discount. A new value is typed there."""
        calculation = Calculation(self.compiled.formulas, self.compiled.wiring.base_case)
        for each in self.compiled.wiring.named.values():
            if each.value is None and self.compiled.drawn_slots.isdisjoint(each.cells):
                for cell in each.cells:
                    calculation.result(cell)
        return set(calculation.values)

    def _input_called(self, given: str) -> tuple[str, CellInput]:
        if given in self.inputs and self.inputs[given].cells:
            return given, self.inputs[given]
        if given in self.compiled.wiring.named:
            return given, self.inputs[given]
        book = self.compiled.book
        if "!" not in given and not any(key == given.casefold() for _, key in book.names):
            raise InputError(no_such("set", "input", given, self.inputs))
        cell = cell_called(book, given, "set")
        if known := [(name, each) for name, each in self.inputs.items() if cell in each.cells]:
            return known[0]
        if cell in self.compiled.wiring.discount.values():
            raise refusal("set", f"{excerpt(given)} is a discount rate.", "Use the settings for discounting.")
        if not isinstance(value := book.stored(cell), float) or value != value:
            raise refusal(
                "set", f"{excerpt(given)} does not hold a number.", "To type text into a cell, add a scenario."
            )
        described = _described(value, self.compiled.labels.label(cell), book.address(cell))
        return book.address(cell), CellInput((cell,), described, value, None)


def _described(value: float, label: str, source: str, **more: Any) -> Parameter:
    """A workbook's words are shown as text, whatever is in them."""
    words = "".join(each if each.isprintable() else " " for each in label)
    return Parameter.model_construct(value=value, label=words, source=source, **more)


def _inputs_of(compiled: Compiled) -> dict[str, CellInput]:
    """The named parameters, then the drawn inputs, then the labelled numbers."""
    book, labels, named = compiled.book, compiled.labels, compiled.wiring.named
    places = {cell: compiled.results + place for place, cell in enumerate(compiled.drawn_cells)}
    # A live cell that only passes a parameter on gives that parameter's draws.
    keys = {node: key for key, node in compiled.base.inputs.items() if key in named}
    drawn_as = {keys[node]: cell for cell, node in compiled.live.items() if isinstance(node, Node) and node in keys}
    others = [cell for cell in (*compiled.drawn_cells, *compiled.labelled) if cell not in drawn_as.values()]
    shown = labels.told_apart([*(each.cells[0] for each in named.values() if each.cells), *others])
    inputs: dict[str, CellInput] = {}
    for name, each in named.items():
        given: dict[str, Any] = each.described.model_dump(exclude_defaults=True) | {"value": compiled.values[name]}
        label, source = shown[each.cells[0]] if each.cells else name, ", ".join(map(book.address, each.cells))
        is_movable = name in compiled.base.inputs and name not in compiled.held
        is_movable &= not compiled.streams or name in compiled.draws.inputs
        described = _described(**dict[str, Any](label=label, source=source) | given)
        place = places.get(drawn_as.get(name, -1))
        inputs[name] = CellInput(each.cells, described, compiled.values[name], name if is_movable else None, place)
    for cell in others:
        key: Hashable | None = Shift(cell) if cell in compiled.live else None if cell in places else cell
        node = (
            compiled.draws.outputs[places[cell]]
            if key is None
            else compiled.live.get(cell, compiled.base.inputs.get(cell))
        )
        base = float(at_base(node) or 0.0)
        key = key if key in compiled.base.inputs and key not in compiled.held else None
        described = _described(base, shown[cell], book.address(cell))
        inputs[labels.name(cell, shown[cell], inputs)] = CellInput((cell,), described, base, key, places.get(cell))
    return inputs


def impossible_distributions(case: WorkbookCase) -> Iterator[Problem]:
    for name in case.compiled.wiring.named:
        try:
            distributions.fit(case.parameters[name], case.inputs[name].base)
        except InputError as error:
            yield from (Problem(("model", "parameters", name), each.cause, each.fix) for each in error.problems)
