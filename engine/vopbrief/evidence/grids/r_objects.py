"""R's .rds and .rda: data frames, and lists of cost and effect matrices. No R code is run."""

import bz2
import gzip
import io
import lzma
import re
import warnings
from collections.abc import Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from vopbrief import limits
from vopbrief.errors import excerpt, refusal
from vopbrief.evidence.choices import Meaning
from vopbrief.evidence.grids.columnar import grid_of_frame
from vopbrief.evidence.grids.grid import Grid, Sheet, enforce_shape

_UNCOMPRESSED = rb"RD[XAB][23]\r?\n|[XB]\n\0{0,3}[\x02\x03]|A\r?\n[23]\r?\n\d{6}\r?\n"
_OPENERS: dict[bytes, Any] = {b"\x1f\x8b": gzip.open, b"BZ": bz2.open, b"\xfd7": lzma.open}
MARK = re.compile(_UNCOMPRESSED + rb"|\x1f\x8b|BZh\d1AY|\xfd7zXZ")
_COSTS, _STRATEGIES = ("costs", "cost", "c"), ("strategies", "interventions", "treats", "treatments")
_EFFECTS = ("qalys", "qaly", "effectiveness", "effects", "effect", "eff", "e", "dalys", "daly")
_INPUTS = ("parameters", "params", "inputs")
_HESIM_KEYS = ["sample", "strategy_id", "grp_id"]
_DEEPEST = 2
# How R's usual format begins a string that is ASCII, and one that is UTF-8.
_TEXT_HEADERS = (b"\0\x04\0\x09\0\0", b"\0\0\x80\x09\0\0")

Members = dict[str, Any]


class _Member(NamedTuple):
    name: str
    item: Any


def r_sheets(data: bytes, source: str) -> list[Sheet]:
    """Each table is offered as a sheet, named as R would reach it."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        parsed = _parsed(_unpacked(data, source), source)
        sheets = list(_tables(parsed.object, "", source, parsed.extra.encoding, depth=0))
    if not sheets:
        cause = "The R object holds no data frame, and no pair of cost and effect matrices."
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
    """Only what is wanted is converted, since a model's other members may be functions or environments."""
    place, members = f"{source}, {path}" if path else source, _members(item)
    convert = partial(_converted, encoding=encoding)

    def member(names: tuple[str, ...]) -> _Member | None:
        found = {name.lower(): each for name, each in members.items()}
        return next((_Member(name, found[name]) for name in names if name in found), None)

    costs, effects = member(_COSTS), member(_EFFECTS)
    if _is_table(item):
        yield Sheet(path or None, lambda: grid_of_frame(_frame(convert(item), place), place))
    elif costs and effects and _is_table(costs.item) and _is_table(effects.item):
        parts = (costs, effects, member(_STRATEGIES), member(_INPUTS))

        def read() -> Grid:
            converted = [convert(each.item) if each else None for each in parts]
            return _paired(place, effects.name, *converted)

        yield Sheet(path or None, read)
    elif depth < _DEEPEST:
        for name, each in members.items():
            yield from _tables(each, f"{path}${name}" if path else name, source, encoding, depth + 1)


def _members(item: Any) -> Members:
    """The named elements of a list, of an .rda file, or of an object's attributes."""
    members: Members = {}
    if item.info.type.name == "VEC" and (names := _attributes(item).get("names")) is not None:
        return {_word(name): each for name, each in zip(names.value, item.value, strict=True)}
    while item.info.type.name == "LIST" and item.tag is not None:
        # R's pairlists are linked: each node holds one value and the rest of the list.
        value, rest = item.value
        members[_word((item.tag.referenced_object or item.tag).value)] = value
        item = rest
    return members


def _attributes(item: Any) -> Members:
    return {} if item.attributes is None else _members(item.attributes)


def _word(item: Any) -> str:
    return item if isinstance(item, str) else (item.value or b"").decode(errors="replace")


def _is_table(item: Any) -> bool:
    attributes = _attributes(item)
    is_matrix = item.info.type.name in ("REAL", "INT") and "dim" in attributes and len(attributes["dim"].value) == 2
    return is_matrix or (item.info.type.name == "VEC" and "row.names" in attributes)


def _converted(item: Any, encoding: str | None) -> Any:
    from rdata import conversion

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        if item.info.type.name == "VEC" and _is_table(item):
            # Column by column, since a data.table or a tibble has attributes that cannot be converted.
            columns = {name: _converted(each, encoding) for name, each in _members(item).items()}
            return pd.DataFrame({name: each for name, each in columns.items() if np.ndim(each) == 1})
        _measure_text(item)
        return conversion.convert(item, default_encoding=encoding or "utf-8")


def _measure_text(item: Any) -> None:
    """Text, and a factor's levels, are written out for every row at the width of the longest."""
    texts = item if item.info.type.name == "STR" else _attributes(item).get("levels")
    if texts is not None and texts.info.type.name == "STR":
        longest = max((len(each.value or b"") for each in texts.value), default=0)
        limits.enforce("unpacked_mb", len(item.value) * longest / 1e6)


def _frame(table: Any, place: str) -> pd.DataFrame:
    if isinstance(table, pd.DataFrame):
        return table
    rows, columns = np.shape(table)
    enforce_shape(rows, columns, place)
    # xarray holds a matrix that has names, and numpy one that has none.
    names = table.coords.get(table.dims[1]) if hasattr(table, "coords") else None
    headings = [f"V{number + 1}" for number in range(columns)] if names is None else list(map(str, names.values))
    values: Any = np.ma.filled(np.ma.asarray(getattr(table, "values", table), dtype=float), np.nan)
    return pd.DataFrame(values, columns=headings)


def _paired(place: str, effect_word: str, costs: Any, effects: Any, strategies: Any, inputs: Any) -> Grid:
    costs, effects = _frame(costs, place), _frame(effects, place)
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
    if np.ndim(inputs) == 2 and len(inputs):
        parts.append(_frame(inputs, place))
    grid = grid_of_frame(pd.concat([part.reset_index(drop=True) for part in parts], axis=1), place)
    meanings = [Meaning(role=role, strategy=name) for role in ("cost", "effect") for name in names]
    meanings += [Meaning(role="ignore" if each.numbers is None else "parameter") for each in grid.body[len(meanings) :]]
    grid.declared = dict(enumerate(meanings))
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
