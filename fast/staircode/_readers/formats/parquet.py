"""Parquet files, through PyArrow. The columns become the fields of an array."""

from dataclasses import replace
from typing import Any

import numpy as np

from staircode._base.extras import require
from staircode._base.limits import check_points
from staircode._errors import InputError
from staircode._readers.archives import damage_reported
from staircode._readers.arrays import from_array
from staircode._readers.dataset import Dataset
from staircode._readers.edges import are_ends
from staircode._readers.fields import Array
from staircode._readers.options import Options
from staircode._readers.source import Source, check_unpacked_size

_ROWS_PER_BATCH = 1024


def read_parquet(source: Source, options: Options) -> Dataset:
    """The table. An index that pandas stored names the points."""
    arrow = require("pyarrow", "pyarrow", "Reading a Parquet file")
    parquet = require("pyarrow.parquet", "pyarrow", "Reading a Parquet file")
    with damage_reported(source.where, "Parquet file"):
        file = parquet.ParquetFile(arrow.BufferReader(source.content()))
        check_points(file.metadata.num_rows)
        # A run of equal values takes next to nothing even before compression, so the cells count too.
        # The columns' own sizes are not asked for: on a damaged file that aborts the process.
        stated = sum(file.metadata.row_group(k).total_byte_size for k in range(file.num_row_groups))
        check_unpacked_size(source.where, max(stated, file.metadata.num_rows * file.metadata.num_columns))
        batches, size = [], 0
        for batch in file.iter_batches(_ROWS_PER_BATCH, use_threads=False):
            check_unpacked_size(source.where, size := size + batch.nbytes)
            batches.append(batch)
        if not batches:
            raise InputError(source.where, " has no rows of data")
        table = arrow.Table.from_batches(batches)
        table.validate(full=True)
        indices = [
            k for k in (table.schema.pandas_metadata or {}).get("index_columns", ()) if isinstance(k, str)
        ]
        names = [
            name.strip("_").removeprefix("index_") if name.startswith("__index_") else name
            for name in table.column_names
        ]
        columns = [_as_array(arrow, column.combine_chunks()) for column in table.columns]
        array = np.empty(
            len(table), [(name, c.dtype, c.shape[1:]) for name, c in zip(names, columns, strict=True)]
        )
        for name, column in zip(array.dtype.names or (), columns, strict=True):
            array[name] = column
    if options.label is None and len(indices) == 1 and indices[0] in names and not are_ends(names, options):
        options = replace(options, label=indices[0])
    return from_array(source.where, array, options)


def _as_array(arrow: Any, column: Any) -> Array:
    """Numbers, with NaN for a gap; rows of numbers; or text. Anything else is void, and so left out."""
    kind, types = column.type, arrow.types
    if types.is_decimal(kind) or (types.is_integer(kind) and column.null_count):
        column = column.cast(arrow.float64())
    if types.is_integer(column.type) or types.is_floating(column.type):
        return np.asarray(column.to_numpy(zero_copy_only=False))
    if types.is_list(kind) or types.is_large_list(kind) or types.is_fixed_size_list(kind):
        values = _as_array(arrow, column.flatten())
        if values.dtype.kind in "iuf" and len(values) and len(column.value_lengths().unique()) == 1:
            return values.reshape(len(column), -1)
    if types.is_nested(kind):
        return np.zeros(len(column), "V1")
    return np.array(["" if cell is None else str(cell) for cell in column.to_pylist()], object)
