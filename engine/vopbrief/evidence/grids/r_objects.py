"""R's .rds and .rda: data frames, and lists of matrices, vectors or draws. No R code is run."""

import bz2
import gzip
import io
import lzma
import re
import statistics
import warnings
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from vopbrief import limits
from vopbrief.errors import excerpt, refusal
from vopbrief.evidence import headings
from vopbrief.evidence.choices import Meaning
from vopbrief.evidence.grids.columnar import grid_of_frame
from vopbrief.evidence.grids.grid import Grid, Sheet, enforce_shape
from vopbrief.evidence.grids.r_values import Named, Values, is_list, is_numeric, is_table, members, names_along, shape

_UNCOMPRESSED = rb"RD[XAB][23]\r?\n|[XB]\n\0{0,3}[\x02\x03]|A\r?\n[23]\r?\n\d{6}\r?\n"
_OPENERS: dict[bytes, Any] = {
    b"\x1f\x8b": gzip.open,
    b"BZ": bz2.open,
    b"\xfd7": lzma.open,
    b"\x28\xb5": partial(pa.input_stream, compression="zstd"),
}
MARK = re.compile(_UNCOMPRESSED + rb"|\x1f\x8b|BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd")
_COSTS, _STRATEGIES = ("costs", "cost", "c"), ("strategies", "interventions", "treats", "treatments")
_EFFECTS = ("qalys", "qaly", "effectiveness", "effects", "effect", "eff", "e", "dalys", "daly")
_INPUTS = ("parameters", "params", "inputs")
_HESIM_KEYS = ["sample", "strategy_id", "grp_id"]
_DEEPEST, _FEWEST_DRAWS = 2, 10
_THE_LIST = "the vectors"
# How R's usual format begins a string that is ASCII, and one that is UTF-8.
_TEXT_HEADERS = (b"\0\x04\0\x09\0\0", b"\0\0\x80\x09\0\0")


def r_sheets(data: bytes, source: str) -> list[Sheet]:
    """Each table is offered as a sheet, named as R would reach it."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        parsed = _parsed(_unpacked(data, source), source)
        sheets = list(_tables(parsed.object, "", source, parsed.extra.encoding, depth=0))
    if not sheets:
        cause = "The R object holds no data frame, and no costs and effects as matrices, vectors or a list of draws."
        raise refusal(source, cause, 'Save one with saveRDS(list(cost = costs, effect = effects), "psa.rds").')
    return sheets


def _unpacked(data: bytes, source: str) -> bytes:
    if opener := _OPENERS.get(data[:2]):
        chunks, size = [], 0
        try:
            with opener(io.BytesIO(data)) as file:
                while chunk := file.read(10_000_000):
                    size += len(chunk)
                    limits.enforce("unpacked_mb", size / 1e6, source)
                    chunks.append(chunk)
        except lzma.LZMAError as error:
            raise ValueError(error) from error
        data = b"".join(chunks)
    if not re.match(_UNCOMPRESSED, data):
        raise refusal(source, "This is a compressed file, and not one of R's.", "Unpack it first.")
    return data


def _parsed(data: bytes, source: str) -> Any:
    from rdata import parser  # It brings in xarray, for which only R's users need wait.

    # Each piece of text becomes an object, at a hundred times the cost of a number.
    if (texts := sum(map(data.count, _TEXT_HEADERS))) > 2 * limits.ceiling("rows"):
        raise refusal(source, f"Too large: it holds about {texts:,} pieces of text.", "Save only the draws.")
    expanded = 0

    def measured(expand: Any, state: Any) -> Any:
        """R stores 1:n in a few bytes, whatever n is."""
        nonlocal expanded
        expanded += abs(int(state.value[0]))
        limits.enforce("cells", expanded, source)
        return expand(state)

    expanders = {
        name: partial(measured, expand) if name.startswith(b"compact") else expand
        for name, expand in parser.DEFAULT_ALTREP_MAP.items()
    }
    return parser.parse_data(data, altrep_constructor_dict=expanders)


def _tables(item: Any, path: str, source: str, encoding: str | None, depth: int) -> Iterator[Sheet]:
    place = f"{source}, {path}" if path else source
    values, listed = Values(encoding, place), members(item)
    if is_table(item):
        yield Sheet(path or None, lambda: grid_of_frame(values.frame(item), place))
    elif pair := _pair(listed):
        yield Sheet(path or None, partial(_paired, place, values, listed, *pair))
    elif is_list(item) and _are_draws(listed):
        yield Sheet(path or None, lambda: grid_of_frame(values.one_under_another(item.value), place))
    else:
        if columns := _columns_of_draws(listed):
            yield Sheet(path or _THE_LIST, partial(_side_by_side, place, values, columns, listed))
        for number, (name, each) in enumerate(listed if depth < _DEEPEST else (), 1):
            inner = (f"{path}${name}" if path else name) if name else f"{path}[[{number}]]"
            is_a_part = any(each is column for _, column in columns)
            sheets = _tables(each, inner, source, encoding, depth + 1)
            yield from (replace(sheet, hidden=True) if is_a_part else sheet for sheet in sheets)


def _member(listed: list[Named], names: tuple[str, ...]) -> Named | None:
    found = {name.lower(): each for name, each in listed}
    return next(((name, found[name]) for name in names if name in found), None)


def _pair(listed: list[Named]) -> tuple[Named, Named] | None:
    """A table of costs and one of effects, unless there are further costs to be read with them."""
    costs, effects = _member(listed, _COSTS), _member(listed, _EFFECTS)
    if not (costs and effects and is_table(costs[1]) and is_table(effects[1])):
        return None
    alike = (name for name, each in listed if each is not costs[1] and shape(each) == shape(costs[1]))
    return None if any(headings.cost_heading(name) for name in alike) else (costs, effects)


def _are_draws(listed: list[Named]) -> bool:
    """Many small things, unnamed or numbered."""
    if len(listed) < _FEWEST_DRAWS or len({re.sub(r"\d+", "", name) for name, _ in listed}) > 1:
        return False
    first = listed[0][1]
    return (is_list(first) or is_numeric(first)) and shape(first)[:1] <= (limits.ceiling("strategies"),)


def _columns_of_draws(listed: list[Named]) -> list[Named]:
    """The vectors and tables that have the commonest length. A table with its own cost and effect stands alone."""
    parts = [
        (name, each)
        for name, each in listed
        if name
        and len(shape(each)) in (1, 2)
        and shape(each)[0] >= _FEWEST_DRAWS
        and (name.lower() in _INPUTS or not headings.has_cost_and_effect(names_along(each, 1)))
    ]
    length = statistics.mode([shape(each)[0] for _, each in parts] or [0])
    parts = [(name, each) for name, each in parts if shape(each)[0] == length]
    vectors = sum(is_numeric(each) and not is_table(each) for _, each in parts)
    return parts if vectors > 1 or headings.has_cost_and_effect([name for name, _ in parts]) else []


def _side_by_side(place: str, values: Values, columns: list[Named], listed: list[Named]) -> Grid:
    inputs = [("", each) for name, each in columns if name.lower() in _INPUTS and is_table(each)]
    results = values.side_by_side([(name, each) for name, each in columns if not any(each is own for _, own in inputs)])
    grid = grid_of_frame(_labelled(pd.concat([results, values.side_by_side(inputs)], axis=1), values, listed), place)
    grid.declared = _declared_inputs(grid, results.shape[1])
    return grid


def _labelled(frame: pd.DataFrame, values: Values, listed: list[Named]) -> pd.DataFrame:
    """A list may say once whose costs they are."""
    whose = _member(listed, ("perspective",))
    return frame.assign(perspective=values.vector(whose[1])[0]) if whose and shape(whose[1]) == (1,) else frame


def _declared_inputs(grid: Grid, first: int) -> dict[int, Meaning]:
    return {
        place: Meaning(role="ignore" if grid.body[place].numbers is None else "parameter")
        for place in range(first, grid.width)
    }


def _paired(place: str, values: Values, listed: list[Named], of_costs: Named, of_effects: Named) -> Grid:
    costs, effects, effect_word = values.frame(of_costs[1]), values.frame(of_effects[1]), of_effects[0]
    named, inputs = _member(listed, _STRATEGIES), _member(listed, _INPUTS)
    strategies = values.vector(named[1]) if named and len(shape(named[1])) == 1 else None
    if set(_HESIM_KEYS) <= set(costs) & set(effects):
        enforce_shape(len(costs) * max(effects.groupby(_HESIM_KEYS).size()), costs.shape[1], place)
        return grid_of_frame(costs.merge(effects, "outer", _HESIM_KEYS, suffixes=("_costs", "_qalys")), place)
    if costs.shape != effects.shape:
        sizes = [f"{rows:,} by {columns}" for rows, columns in (costs.shape, effects.shape)]
        raise refusal(place, f"The costs are {sizes[0]}, but the effects are {sizes[1]}.")
    if set(costs) == set(effects) and costs.columns.is_unique:
        effects = effects[costs.columns]
    names = _strategy_names(list(costs), list(effects), strategies, place)
    word = "effect" if effect_word.startswith("e") else effect_word
    parts = [costs.set_axis([f"cost_{name}" for name in names], axis=1)]
    parts.append(effects.set_axis([f"{word}_{name}" for name in names], axis=1))
    if inputs and is_table(inputs[1]) and shape(inputs[1])[0]:
        parts.append(values.frame(inputs[1]))
    frame = pd.concat([part.reset_index(drop=True) for part in parts], axis=1)
    grid = grid_of_frame(_labelled(frame, values, listed), place)
    meanings = [Meaning(role=role, strategy=name) for role in ("cost", "effect") for name in names]
    grid.declared = dict(enumerate(meanings)) | _declared_inputs(grid, len(meanings))
    return grid


def _strategy_names(costs: list[str], effects: list[str], listed: Any, place: str) -> list[str]:
    names = [re.sub(r"(?i)[._ ]costs?$|^costs?[._ ]", "", name) for name in costs]
    for index, name in enumerate(names):
        if name not in effects[index] and any(effect.startswith(name) or effect.endswith(name) for effect in effects):
            raise refusal(place, f"The costs and the effects have {excerpt(name)} in different columns.")
    if np.shape(listed) == (len(names),):
        given = [str(name) for name in listed]
        return names if set(given) == set(names) else given
    return [re.sub(r"^[VX]?(\d+)$", r"Option \1", name) for name in names]
