"""R's parsed values as columns. Only what is wanted is converted, since a model also holds functions."""

import warnings
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from vopbrief import limits
from vopbrief.errors import excerpt, refusal
from vopbrief.evidence.grids.grid import enforce_shape

Named = tuple[str, Any]
_NUMBERS = ("REAL", "INT", "LGL")
# A matrix with so many columns, and far fewer rows, has a column for each draw.
_FEWEST_ACROSS = 21


def members(item: Any) -> list[Named]:
    """The elements of a list, of an .rda file, or of an object's attributes. Names may be missing or repeated."""
    if is_list(item):
        return list(zip(_words(attribute(item, "names")) or [""] * len(item.value), item.value, strict=True))
    found = []
    while item.info.type.name == "LIST" and item.tag is not None:
        # R's pairlists are linked: each node holds one value and the rest of the list.
        value, rest = item.value
        found.append((_word((item.tag.referenced_object or item.tag).value), value))
        item = rest
    return found


def attribute(item: Any, name: str) -> Any:
    return None if item.attributes is None else dict(members(item.attributes)).get(name)


def _word(item: Any) -> str:
    return item if isinstance(item, str) else (item.value or b"").decode(errors="replace")


def _words(item: Any) -> list[str]:
    return list(map(_word, item.value)) if item is not None and item.info.type.name == "STR" else []


def is_list(item: Any) -> bool:
    return bool(item.info.type.name == "VEC")


def is_frame(item: Any) -> bool:
    return is_list(item) and attribute(item, "row.names") is not None


def shape(item: Any) -> tuple[int, ...]:
    """Of a vector, a matrix or a data frame. Anything else has none."""
    if is_frame(item):
        first = shape(item.value[0]) if item.value else (0,)
        return first[0] if first else len(item.value[0].value or ()), len(item.value)
    if item.info.type.name not in (*_NUMBERS, "STR"):
        return ()
    dimensions = attribute(item, "dim")
    return (len(item.value),) if dimensions is None else tuple(map(int, dimensions.value))


def is_table(item: Any) -> bool:
    return is_frame(item) or (is_numeric(item) and len(shape(item)) == 2)


def is_numeric(item: Any) -> bool:
    return item.info.type.name in _NUMBERS and attribute(item, "levels") is None


def names_along(item: Any, axis: int) -> list[str]:
    """Of a table's rows or columns. Empty if they have none."""
    if is_frame(item):
        return _words(attribute(item, "names" if axis else "row.names"))
    names = attribute(item, "dimnames")
    return _words(names.value[axis]) if names is not None else []


class Values:
    def __init__(self, encoding: str | None, place: str) -> None:
        self._encoding, self._place = encoding or "utf-8", place

    def frame(self, item: Any) -> pd.DataFrame:
        if is_frame(item):
            return self.side_by_side(members(item))
        values, names = self._matrix(item)
        return pd.DataFrame(values, columns=names or [f"V{number + 1}" for number in range(values.shape[1])])

    def side_by_side(self, items: list[Named]) -> pd.DataFrame:
        columns = [column for name, item in items for column in self._columns(name, item)]
        frame = pd.DataFrame({place: values for place, (_, values) in enumerate(columns)})
        return frame.set_axis([name for name, _ in columns], axis=1)

    def one_under_another(self, draws: list[Any]) -> pd.DataFrame:
        """A data frame gives its rows, and anything else one row."""
        if is_frame(draws[0]):
            frames = [self._with_row_names(each) for each in draws]
            self._require_alike([list(each) for each in frames])
            numbers = np.repeat(np.arange(1, len(frames) + 1), [len(each) for each in frames])
            enforce_shape(len(numbers), frames[0].shape[1], self._place)
            table = pd.concat(frames, ignore_index=True)
            return table if "draw" in table else pd.concat([pd.DataFrame({"draw": numbers}), table], axis=1)
        rows = [list(self._cells("", each)) for each in draws]
        self._require_alike([[name for name, _ in row] for row in rows])
        return pd.DataFrame([[value for _, value in row] for row in rows], columns=[name for name, _ in rows[0]])

    def vector(self, item: Any) -> Any:
        if is_numeric(item):
            return np.ma.filled(np.ma.asarray(item.value, dtype=float), np.nan)
        from rdata import conversion

        _measure_text(item)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            converted = conversion.convert(item, default_encoding=self._encoding)
        return np.asarray(getattr(converted, "values", converted), dtype=object).ravel(order="F")

    def _matrix(self, item: Any) -> tuple[Any, list[str]]:
        rows, columns = shape(item)
        runs_across = columns >= max(2 * rows, _FEWEST_ACROSS) and (names_along(item, 0) or not names_along(item, 1))
        values = self.vector(item).reshape(columns, rows)
        values = values if runs_across else values.T
        enforce_shape(len(values), values.shape[1], self._place)
        return values, names_along(item, 0 if runs_across else 1)

    def _columns(self, name: str, item: Any) -> Iterator[Named]:
        """Named as write.csv names them."""
        if is_frame(item):
            for inner, each in members(item):
                yield from self._columns(_joined(name, inner), each)
        elif len(shape(item)) == 1:
            yield name, self.vector(item)
        elif len(shape(item)) == 2:
            values, names = self._matrix(item)
            for place, column in enumerate(values.T):
                inner = names[place] if names else str(place + 1)
                yield name if name and values.shape[1] == 1 else _joined(name, inner), column
        elif is_list(item) and all(shape(each) == (1,) for each in item.value):
            yield name, pd.Series([self.vector(each)[0] for each in item.value])
        elif is_list(item):
            yield name, np.full(len(item.value), "a list")
        else:
            raise refusal(self._place, f"The column {excerpt(name)} is not a table's.", "Give each cell one number.")

    def _cells(self, name: str, item: Any) -> Iterator[Named]:
        if is_list(item) and not is_frame(item):
            for place, (inner, each) in enumerate(members(item), 1):
                yield from self._cells(_joined(name, inner or str(place)), each)
            return
        if len(shape(item)) == 2:
            rows, columns = (
                names_along(item, axis) or list(map(str, range(1, shape(item)[axis] + 1))) for axis in (0, 1)
            )
            names = [_joined(column, row) for column in columns for row in rows]
            values = self.frame(item).to_numpy().ravel(order="F") if is_frame(item) else self.vector(item)
        else:
            values = self.vector(item) if shape(item) else ["not a number"]
            numbers = [str(place + 1) if len(values) > 1 else "" for place in range(len(values))]
            names = _words(attribute(item, "names")) or numbers
        yield from zip((_joined(name, each) for each in names), values, strict=True)

    def _with_row_names(self, item: Any) -> pd.DataFrame:
        frame, names = self.frame(item), names_along(item, 0)
        return frame.assign(strategy=names) if names and frame.select_dtypes(exclude="number").empty else frame

    def _require_alike(self, names: list[list[str]]) -> None:
        for number, own in enumerate(names, 1):
            if own != names[0]:
                cause = f"Draw {number} of the list does not hold the same things as the first."
                raise refusal(self._place, cause, "Run the PSA again, since the draws that fail are seldom typical.")


def _joined(outer: str, inner: str) -> str:
    return ".".join(filter(None, (outer, inner)))


def _measure_text(item: Any) -> None:
    """Text, and a factor's levels, are written out for every row at the width of the longest."""
    texts = item if item.info.type.name == "STR" else attribute(item, "levels")
    if texts is not None and texts.info.type.name == "STR":
        longest = max((len(each.value or b"") for each in texts.value), default=0)
        limits.enforce("unpacked_mb", len(item.value) * longest / 1e6)
