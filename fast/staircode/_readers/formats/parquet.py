"""Parquet files, through PyArrow."""

from dataclasses import replace

from staircode._base.extras import require
from staircode._base.limits import check_points
from staircode._errors import InputError
from staircode._readers.archives import damage_reported
from staircode._readers.dataset import Dataset, as_dataset
from staircode._readers.options import Options
from staircode._readers.source import Source, check_unpacked_size
from staircode._tables.arrays import ArrayColumns
from staircode._tables.arrow import arrow_fields
from staircode._tables.meaning import interpret

_ROWS_PER_BATCH = 1024


class _ParquetColumns(ArrayColumns):
    counts_booleans = False  # as in text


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
        fields, index = arrow_fields(table)
        columns = _ParquetColumns(replace(source.where, unit="point"), fields, len(table), options, index)
    return as_dataset(columns, interpret(columns, options), options)
