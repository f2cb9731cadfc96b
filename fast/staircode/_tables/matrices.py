"""A square matrix among the columns of a table."""

from collections.abc import Sequence

import numpy as np

from staircode._errors import InputError, Option, quoted, warn
from staircode._tables.cells import counts_from
from staircode._tables.column_names import columns_of_rows, folded
from staircode._tables.columns import Columns
from staircode._tables.points import read_columns
from staircode._tables.request import Contents, Request
from staircode._tables.squares import completed
from staircode._tables.wording import AS_POINTS

_MOST_LABELS_TRIED = 20


def naming_column(table: Columns) -> int | None:
    """The column whose cells name the other columns, as in a matrix with labelled rows."""
    candidates = [*table.index[-1:], *table.identifiers, *table.words[:_MOST_LABELS_TRIED], 0]
    for k in dict.fromkeys(candidates):
        if 2 <= len(cells := table.sample(k)) <= len(table.numeric):
            across = [table.names[own] for own in table.numeric if own != k]
            if None not in columns_of_rows(cells, across) and (
                k in table.words or len(across) <= 2 * len(cells)
            ):
                return k
    return None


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
    return read_square(table, [k for k in found if k is not None], label, request)


def function_beside(table: Columns, request: Request) -> int | None:
    """The column of the function, if it is no function of a graph or of a space that is asked for."""
    if request.function and (table.is_frame or table.named(folded(request.function))):
        return table.find(request.function, Option("function"))
    return None


def read_square(table: Columns, chosen: Sequence[int], label: int | None, request: Request) -> Contents:
    """The matrix in the columns `chosen`, as distances."""
    contents, used = read_columns(table, "distances", chosen, function_beside(table, request), label, request)
    if others := [k for k in table.measured if k not in used]:
        warn(table.where, f": no row is named {table.titles(others)}; such columns are left out")
    if not any(table.names):
        contents.lines = None  # A place in a bare array is told by its indices.
    if isinstance(contents.data, np.ndarray):
        contents.data = completed(table.where, contents.data)
    if contents.names and counts_from(contents.names, 0) and not table.is_typed:
        contents.names = None
    return contents
