"""The columns of an Arrow table, from a Parquet file or from memory."""

from functools import partial
from typing import Any

import numpy as np

from staircode._core.numbers import objects
from staircode._tables.arrays import Array, Field


def arrow_fields(table: Any) -> tuple[list[Field], list[int]]:
    """The fields, and which of them are the levels of an index that pandas stored."""
    stored = table.column_names
    names = [
        name.strip("_").removeprefix("index_") if name.startswith("__index_") else name for name in stored
    ]
    fields = [Field(name, partial(_loaded, own)) for name, own in zip(names, table.columns, strict=True)]
    levels = (table.schema.pandas_metadata or {}).get("index_columns", ())
    index = [stored.index(name) for name in levels if name in stored]
    if len(index) > 1:
        columns = [table.column(k) for k in index]
        title = ", ".join(names[k] for k in index)
        fields.append(
            Field(title, lambda rows: objects(map(str, zip(*(cells(c[rows]) for c in columns), strict=True))))
        )
        return fields, [*index, len(stored)]
    # An index without a name is told by the name that it is given here, as in text.
    return fields, [k for k in index if names[k] == stored[k]]


def cells(column: Any) -> list[Any]:
    """Python's values; or text, for the times that Python cannot hold."""
    try:
        return list(column.to_pylist())
    except (ValueError, OverflowError, KeyError):
        counts = column.cast(f"int{column.type.bit_width}").to_pylist()
        return [None if count is None else f"{column.type} {count}" for count in counts]


def _loaded(column: Any, rows: slice) -> Array:
    return _as_array(column[rows].combine_chunks() if hasattr(column, "chunks") else column[rows])


def _as_array(column: Any) -> Array:
    """Numbers, rows of numbers, or text. Anything else is void, and so left out."""
    from pyarrow import types  # type: ignore[import-untyped, unused-ignore]

    kind = column.type
    if types.is_decimal(kind) or types.is_floating(kind):
        return np.asarray((column.cast("float64") if types.is_decimal(kind) else column).to_numpy(False))
    if types.is_integer(kind) or types.is_boolean(kind):
        return objects(column.to_pylist()) if column.null_count else np.asarray(column.to_numpy(False))
    if types.is_list(kind) or types.is_large_list(kind) or types.is_fixed_size_list(kind):
        values = _as_array(column.flatten())
        if values.dtype.kind in "biuf" and len(values) and len(column.value_lengths().unique()) == 1:
            return values.reshape(len(column), -1)
        if values.dtype.kind in "biuf":
            return objects(column.to_pylist())
    if types.is_nested(kind):
        return np.zeros(len(column), "V1")
    return objects(None if cell is None else str(cell) for cell in cells(column))
