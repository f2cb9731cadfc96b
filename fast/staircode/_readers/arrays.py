"""What an array holds: points, distances, edges, or a value for each point."""

from dataclasses import replace
from functools import reduce
from math import prod
from typing import Any

import numpy as np

from staircode._base.limits import check_points
from staircode._core.arrays import Floats, Offsets
from staircode._core.choices import SPACE_FUNCTIONS
from staircode._core.numbers import exact_floats
from staircode._errors import FilePlace, InputError, LimitError
from staircode._readers import limits
from staircode._readers.adjacency import is_adjacency
from staircode._readers.archives import damage_reported
from staircode._readers.dataset import Dataset
from staircode._readers.edges import are_ends, edge_columns, graph_of
from staircode._readers.fields import REAL, Array, Fields, as_labels, square_of
from staircode._readers.options import Options
from staircode._readers.origin import Origin
from staircode._readers.pairs import between_names, pair_columns
from staircode._readers.points import assign_roles
from staircode._readers.source import check_unpacked_size
from staircode._readers.squares import completed, is_distance_matrix
from staircode._readers.suspicions import warn_of_points
from staircode._readers.wording import AS_DISTANCES, AS_EDGES, SKIP_MISSING, Note, counted, listed
from staircode._spaces.features import FEATURE_METRICS


def from_array(where: FilePlace, array: Array, options: Options, f: Array | None = None) -> Dataset:
    """The data in `array`. `skip_missing` also leaves out the points that `f` lacks."""
    fields = array.dtype.names or ()
    if array.ndim not in ((1,) if fields else (1, 2)) or not (fields or array.dtype.kind in REAL):
        raise InputError(where, f" holds {array.dtype} of shape {array.shape}, not a table of real numbers")
    if (matrix := _matrix(where, array, options)) is not None:
        return matrix
    if array.size == 0 or array.itemsize == 0:
        raise InputError(where, f" has no data: its shape is {array.shape}")
    check_points(len(array))
    shapes = [array.dtype[field].shape for field in fields] or [array.shape[1:]]
    if sum(map(prod, shapes)) > limits.MAX_COLUMNS:
        raise LimitError(
            where, f" has more than the limit of {limits.MAX_COLUMNS:,} columns; is it transposed?"
        )
    table = Fields(replace(where, unit="point"), array, options)
    if options.kind == "edges" or (options.kind is None and are_ends(fields, options)):
        chosen = edge_columns(table.columns, options)
        return graph_of(table.columns, chosen, *_listed(table, chosen, options), options)
    pair = pair_columns(fields, options) if options.kind != "points" and options.columns is None else None
    if pair and all(table.column(k).dtype.kind != "f" for k in pair[:2]):
        ends, distances, rows = _listed(table, pair, options)
        return between_names(table.columns, ends, distances[:, 0], rows)
    if options.kind == "distances":
        raise InputError(where, f" has shape {array.shape}, but distances are square or condensed")
    is_usable: Array | bool = True
    if f is not None and options.skip_missing and f.dtype.kind == "f" and f.size == len(array):
        is_usable = np.isfinite(f).ravel()
    dataset = _points(table, replace(options, columns=table.chosen), is_usable)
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
    roles = (
        options.columns
        or options.label
        or options.skip_missing
        or options.function not in (None, *SPACE_FUNCTIONS)
    )
    if not roles and n != width and (options.metric or "euclidean") in FEATURE_METRICS:
        dataset = Dataset("points", matrix, options.function, options.metric or "euclidean")
    else:
        check_unpacked_size(where, 8 * n * width)
        dataset = from_array(where, matrix.toarray(), replace(options, kind="points"))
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


def _matrix(where: FilePlace, array: Array, options: Options) -> Dataset | None:
    """The distances or the adjacency matrix in `array`, if that is what it holds."""
    names = None
    if options.kind == "points" or (options.columns and options.kind != "distances"):
        return None
    if array.dtype.names:
        if (found := square_of(array, options.kind is not None)) is None:
            return None
        array, names = found
    is_square = array.ndim == 2 and array.shape[0] == array.shape[1]
    if options.kind == "distances":
        is_matrix = is_square or array.ndim == 1
    elif names is None:
        judge = is_adjacency if options.kind else is_distance_matrix
        is_matrix = is_square and len(array) > 1 and judge(where, array)
    if not (names or is_matrix):
        return None
    return Dataset(
        "distances", completed(where, array) if is_square else array, metric="precomputed", names=names
    )


def _listed(table: Fields, chosen: list[int], options: Options) -> tuple[list[list[str]], Floats, Offsets]:
    """The two ends in each row as text, the (k, 0) or (k, 1) values beside them, and the rows."""
    columns = table.columns
    if chosen[2:] and chosen[2] not in columns.numeric:
        raise InputError(columns.place(chosen[2]), " does not hold numbers")
    for k in (k for k in chosen if table.column(k).ndim > 1):
        raise InputError(columns.place(k), " holds vectors, which cannot name nodes")
    rows = np.flatnonzero(_complete_rows(table, chosen, True, options))
    ends = [table.column(k)[rows] for k in chosen[:2]]
    for k, end in zip(chosen, ends, strict=False):
        if end.dtype.kind == "f" and (bad := np.flatnonzero((end % 1 != 0) | (abs(end) > 2**53))).size:
            raise InputError(columns.place(k, int(rows[bad[0]])), f": {end[bad[0]]} cannot name a node")
    texts = [[*as_labels(end.astype(np.int64) if end.dtype.kind == "f" else end)] for end in ends]
    values = [table.column(k)[rows] for k in chosen[2:]]
    return texts, np.array(values, np.float64).reshape(len(values), len(rows)).T, rows


def _complete_rows(table: Fields, used: list[int], is_usable: Array | bool, options: Options) -> Array:
    """Which rows have a value in each `used` column. Any other is an error, unless it is to be skipped."""

    def has_value(k: int) -> Array:
        values = table.column(k)
        return (
            values != ""
            if values.dtype.kind in "OU"
            else np.isfinite(values)
            if values.dtype.kind == "f"
            else np.ones(len(values), bool)
        )

    is_whole_array = table.array.ndim == 2 and len(set(used)) == len(table.columns)
    complete = (
        np.isfinite(table.array).all(axis=1)
        if is_whole_array
        else reduce(np.logical_and, map(has_value, used))
    )
    complete &= is_usable
    if not options.skip_missing and not complete.all():
        row = int(complete.argmin())
        k = next(k for k in used if not has_value(k)[row])
        value = table.column(k)[row]
        problem = ": the cell is empty" if value == "" else f": {value} is not a finite number"
        is_gap = value == "" or np.isnan(value)
        raise InputError(
            table.columns.place(k, row),
            problem,
            *("; pass ", SKIP_MISSING, " to leave such rows out") * int(is_gap),
        )
    if not complete.any():
        raise InputError(table.columns.where, ": every row has a missing value")
    return np.asarray(complete)


def _points(table: Fields, options: Options, is_usable: Array | bool) -> Dataset:
    columns, column = table.columns, table.column
    roles = assign_roles(columns, options)
    used = roles.coordinates + ([] if roles.function is None else [roles.function])
    if wrong := sorted(set(used) - set(columns.numeric)):
        raise InputError(columns.place(wrong[0]), " does not hold numbers")
    if table.array.ndim == 2 and roles.coordinates == list(range(len(columns))):
        points = table.array
    else:
        parts = {k: column(k) for k in roles.coordinates}
        if len({part.dtype for part in parts.values()}) > 1:  # NumPy would round large integers in silence.
            parts = {k: exact_floats(part, str(columns.place(k))) for k, part in parts.items()}
        points = np.column_stack([*parts.values()])
    f: Floats | None = None if roles.function is None else column(roles.function)
    finite = _complete_rows(table, used, is_usable, options)
    rows = None if finite.all() else np.flatnonzero(finite)
    notes = []
    if rows is not None:
        bad = np.flatnonzero(~finite)
        where = f"point{'s' * (len(bad) > 1)} {listed(bad.tolist())}"
        notes.append(f"skipped {counted(len(bad), 'row')} with a missing value ({where})")
    kept = slice(None) if rows is None else rows
    points = points[kept]
    if options.columns is None:
        table.warn_of_unused({*used, roles.label}, roles.coordinates)
        warn_of_points(columns, roles.coordinates, points, options, is_text=False)
    return Dataset(
        "points",
        points,
        f=options.function if f is None else f[kept],
        metric=options.metric or "euclidean",
        names=None if roles.label is None else as_labels(column(roles.label)[kept]),
        rows=rows,
        skipped=len(finite) - int(finite.sum()),
        columns=tuple(map(columns.title, roles.coordinates)),
        function_name=None if roles.function is None else columns.title(roles.function),
        notes=notes + roles.notes,
        _origin=Origin.of(
            columns.where, range(len(finite)) if rows is None else rows, roles.coordinates, columns.names
        ),
    )
