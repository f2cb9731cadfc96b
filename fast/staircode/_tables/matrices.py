"""A square matrix among the columns of a table."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from staircode._errors import InputError, Option, quoted, warn
from staircode._tables.arrays import ArrayColumns
from staircode._tables.column_names import columns_of_rows, folded
from staircode._tables.columns import Columns
from staircode._tables.pairs import pairs_by_name
from staircode._tables.points import extra_columns, function_and_label, read_columns
from staircode._tables.request import Contents, Request
from staircode._tables.squares import completed, is_adjacency, is_distance_matrix
from staircode._tables.wording import AS_POINTS

_MOST_LABELS_TRIED = 20


def naming_column(table: Columns) -> int | None:
    """The column whose cells name the other columns, as in a matrix with labelled rows."""
    candidates = [
        *table.index[-1:],
        *table.identifiers,
        *table.words[:_MOST_LABELS_TRIED],
        *table.numeric[:1],
    ]
    for k in dict.fromkeys(candidates):
        if 2 <= len(cells := table.sample(k)) <= len(table.numeric):
            across = [table.names[own] for own in table.numeric if own != k]
            if None not in columns_of_rows(cells, across) and (
                k in table.words or len(across) <= 2 * len(cells)
            ):
                return k
    return None


def find_matrix(table: Columns, label: int | None, request: Request) -> Contents | None:
    """The matrix whose rows are named in `label`, or else one that is known by its shape."""
    kind = request.kind
    if not isinstance(table, ArrayColumns):  # Text has more shapes, and its reader has tried them.
        return read_labelled(table, label, request) if label is not None and kind == "distances" else None
    names = function_and_label(table, replace(request, function=None))[1] if label is None else label
    taken = {_function(table, request), *extra_columns(table, request), *table.index, names}
    square = [k for k in table.numeric if k not in taken]
    if len(square) != table.rows:  # Otherwise "id" is the name of a point.
        square = [k for k in table.measured if k not in taken]
    is_square = len(square) == table.rows > 0
    if label is not None:
        if kind is None and {request.function, None if is_square else request.label} & {*table.sample(label)}:
            return None  # The user takes that column for no distances.
        # The old row numbers of a frame say nothing about its columns.
        if is_square and label in table.identifiers and label in table.numeric and table.is_hollow(square):
            return _read(table, square, label, request)
        return read_labelled(table, label, request) if kind or label not in table.measured else None
    if kind == "distances":
        is_matrix = is_square and (table.is_hollow(square) or not pairs_by_name(table, True))
    else:
        judge = is_adjacency if kind else is_distance_matrix
        is_matrix = is_square and table.rows > 1 and bool(kind or not any(table.names))
        is_matrix = is_matrix and judge(table.where, table.records(square, [], None, as_matrix=True).numbers)
    return _read(table, square, names, request) if is_matrix else None


def read_labelled(table: Columns, label: int, request: Request) -> Contents:
    """The matrix whose rows are named in `label`. Its columns may be in another order, or among others."""
    rows = table.records([], [label], None)
    found = columns_of_rows(rows.texts[0], [name * (k != label) for k, name in enumerate(table.names)])
    if None in found:
        odd = found.index(None)
        raise InputError(
            table.where.at(int(rows.lines[odd])),
            f": the row {quoted(rows.texts[0][odd])} has no column of its own, as the rows of a distance "
            "matrix do; correct it, or pass ",
            AS_POINTS,
        )
    return _read(table, [k for k in found if k is not None], label, request)


def _function(table: Columns, request: Request) -> int | None:
    """The column of the function, if it is no function of a graph or of a space that is asked for."""
    if request.function and (table.is_frame or table.named(folded(request.function))):
        return table.find(request.function, Option("function"))
    return None


def _read(table: Columns, chosen: Sequence[int], label: int | None, request: Request) -> Contents:
    """The matrix in the columns `chosen`, as distances."""
    contents, used = read_columns(table, "distances", chosen, _function(table, request), label, request)
    if others := [k for k in table.measured if k not in used]:
        warn(table.where, f": no row is named {table.titles(others)}; such columns are left out")
    if not any(table.names):
        contents.lines = None  # A place in a bare array is told by its indices.
    if isinstance(contents.data, np.ndarray):
        contents.data = completed(table.where, contents.data)
    return contents
