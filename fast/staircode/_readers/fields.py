"""The columns of an array: its second axis, or its fields."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from staircode._errors import FilePlace, quoted, warn
from staircode._readers.columns import Columns
from staircode._readers.options import Options
from staircode._readers.wording import listed
from staircode._tables.column_names import folded, index_columns

Array = NDArray[Any]
REAL = "biuf"


class Fields:
    """An array as a table. A field of vectors is spread over columns if it is chosen, or is all there is."""

    def __init__(self, where: FilePlace, array: Array, options: Options) -> None:
        fields = array.dtype.names or ()
        self.array = array if fields else array.reshape(len(array), -1)
        self.chosen = options.columns
        """The user's `columns`, with each field of vectors spelled out."""
        self._parts: list[tuple[str, Array]] = []
        if not fields:
            self.columns = Columns(where, [""] * self.array.shape[1], range(self.array.shape[1]))
            return
        others = {folded(name or "") for name in (options.function, options.label)}
        others |= {folded(fields[k]) for k in index_columns(fields)}
        has_scalars = any(array.dtype[name].kind in REAL and folded(name) not in others for name in fields)
        for name in fields:
            is_chosen = folded(name) in map(folded, self.chosen) if self.chosen else not has_scalars
            if array[name].ndim > 1 and array[name].dtype.kind in REAL and is_chosen:
                own = [(f"{name}[{k}]", part) for k, part in enumerate(array[name].reshape(len(array), -1).T)]
                self.chosen = self.chosen and tuple(
                    new
                    for key in self.chosen
                    for new in ([n for n, _ in own] if folded(key) == folded(name) else [key])
                )
                self._parts += own
            else:
                self._parts.append((name, array[name]))
        numeric = [k for k, (_, part) in enumerate(self._parts) if part.dtype.kind in REAL and part.ndim == 1]
        self.columns = Columns(where, [name for name, _ in self._parts], numeric)

    def column(self, k: int) -> Array:
        """One entry for each row."""
        return self._parts[k][1] if self._parts else self.array[:, k]

    def warn_of_unused(self, used: set[int | None], coordinates: list[int]) -> None:
        """Parquet's text, which alone comes as objects, is left out with a remark as in any table."""
        known = {*used, *index_columns(self.columns.names)}
        left = [k for k, (_, part) in enumerate(self._parts) if k not in known and part.dtype.kind != "O"]
        if left := [k for k in left if k not in self.columns.numeric]:
            vectors = [k for k in left if self.column(k).dtype.kind in REAL]
            more = (
                (", and ", self.columns.choice(coordinates + vectors), " adds the vectors") if vectors else ()
            )
            titles = listed([quoted(self.columns.names[k]) for k in left])
            warn(
                self.columns.where,
                f": left out, for not holding one real number to a row: {titles}; ",
                self.columns.choice(coordinates),
                " confirms it",
                *more,
            )


def square_of(array: Array, is_sure: bool) -> tuple[Array, tuple[str, ...] | None] | None:
    """The square matrix in the numeric fields of `array` and its points' names, if a field names those."""
    fields = array.dtype.names or ()
    indices = [fields[k] for k in index_columns(fields)]
    numeric = [name for name in fields if array.dtype[name].kind in REAL and name not in indices]
    if len(numeric) != len(array) or len(array) < 2:
        return None
    labels = (as_labels(array[name]) for name in fields if name not in numeric)
    names = next((own for own in labels if sorted(own) == sorted(numeric)), None)
    if names is None and not is_sure:
        return None
    return np.column_stack([array[name] for name in names or numeric]), names


def as_labels(array: Array) -> tuple[str, ...]:
    return tuple(x.decode(errors="replace") if isinstance(x, bytes) else str(x) for x in array.tolist())
