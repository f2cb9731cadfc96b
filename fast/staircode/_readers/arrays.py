"""What an array holds: points, distances, edges, or a value for each point."""

from dataclasses import replace
from math import prod
from typing import Any

import numpy as np

from staircode._base.limits import check_points
from staircode._errors import FilePlace, InputError, LimitError
from staircode._readers import limits
from staircode._readers.archives import damage_reported
from staircode._readers.dataset import Dataset, as_dataset
from staircode._readers.options import Options
from staircode._readers.source import check_unpacked_size
from staircode._spaces.features import FEATURE_METRICS
from staircode._tables.arrays import REAL, Array, ArrayColumns, fields_of
from staircode._tables.meaning import interpret
from staircode._tables.wording import AS_DISTANCES, AS_EDGES, Note, counted


def from_array(where: FilePlace, array: Array, options: Options, f: Array | None = None) -> Dataset:
    """The data in `array`. `skip_missing` also leaves out the points that `f` lacks."""
    fields = array.dtype.names or ()
    if array.ndim not in ((1,) if fields else (1, 2)) or not (fields or array.dtype.kind in REAL):
        raise InputError(where, f" holds {array.dtype} of shape {array.shape}, not a table of real numbers")
    if array.ndim == 1 and not fields and options.kind == "distances":
        return Dataset("distances", array, metric="precomputed")
    if array.size == 0 or array.itemsize == 0:
        raise InputError(where, f" has no data: its shape is {array.shape}")
    check_points(len(array))
    shapes = [array.dtype[field].shape for field in fields] or [array.shape[1:]]
    if sum(map(prod, shapes)) > limits.MAX_COLUMNS:
        raise LimitError(
            where, f" has more than the limit of {limits.MAX_COLUMNS:,} columns; is it transposed?"
        )
    table = ArrayColumns(replace(where, unit="point"), fields_of(array), len(array), options)
    if f is not None and options.skip_missing and f.dtype.kind == "f" and f.size == len(array):
        table.usable = np.isfinite(f).ravel()
    dataset = as_dataset(table, interpret(table, options), options)
    if array.ndim == 1 and not fields and options.kind is None and options.columns is None:
        remark = "a vector, read as points on a line; "
        dataset.notes.insert(0, Note(remark, AS_DISTANCES, " reads it as a condensed matrix"))
    return dataset


def from_sparse(where: FilePlace, matrix: Any, options: Options) -> Dataset:
    """The distances in a square sparse `matrix`, or the points in the rows of another."""
    with damage_reported(where, "sparse matrix"):  # Before any compiled code follows an index.
        if matrix.format != "coo":
            if (np.diff(matrix.indptr) < 0).any():
                raise ValueError("its row pointers fall")
            matrix.check_format(full_check=True)
    if matrix.ndim != 2 or matrix.dtype.kind not in REAL:
        raise InputError(where, f" holds {matrix.dtype} of shape {matrix.shape}, not a table of real numbers")
    n, width = matrix.shape
    check_points(n)
    if n == width and options.kind != "points" and options.columns is None:
        absent = "a sparse matrix: an absent entry is no edge, and a stored zero is a distance; "
        notes: list[str] = [] if options.kind else [Note(absent, AS_EDGES, " reads it as a graph")]
        return Dataset("distances", matrix, metric="precomputed", notes=notes)
    if options.kind not in (None, "points"):
        raise InputError(where, f" is a sparse {n:,} x {width:,} matrix, but one of {options.kind} is square")
    roles = options.columns or options.skip_missing or options.describes_rows
    if not roles and n != width and (options.metric or "euclidean") in FEATURE_METRICS:
        dataset = Dataset("points", matrix, options.function, options.metric or "euclidean")
    else:
        check_unpacked_size(where, 8 * n * width)
        dataset = from_array(where, matrix.toarray(), replace(options, kind="points", is_kind_implied=False))
    dataset.notes.insert(0, "a sparse matrix of points: an absent entry is 0")
    return dataset


def function_values(where: FilePlace, array: Array, dataset: Dataset) -> Array:
    """`array` as one real number for each point of `dataset`."""
    if array.dtype.kind not in REAL:
        raise InputError(where, f" holds {array.dtype}, but a function needs real numbers")
    values = per_point(where, array, dataset)
    if len(bad := np.flatnonzero(~np.isfinite(values))):
        point = bad[0] if dataset.rows is None else dataset.rows[bad[0]]
        raise InputError(
            replace(where, unit="point").at(int(point)), f": {values[bad[0]]} is not a finite number"
        )
    return values


def per_point(where: FilePlace, array: Array, dataset: Dataset) -> Array:
    """`array`, which has one entry for each row of the data, without those of the skipped rows."""
    rows = len(dataset) + dataset.skipped
    if array.size != rows or array.size != max(array.shape, default=1):
        raise InputError(
            where, f" has {counted(array.size, 'value')}, but the data has {counted(rows, 'point')}"
        )
    return array.reshape(-1) if dataset.rows is None else array.reshape(-1)[dataset.rows]
