"""The one decision: whether a table holds points, pairs, edges or a square matrix, and in which columns."""

from dataclasses import replace

import numpy as np

from staircode._errors import InputError, warn
from staircode._tables import doubts
from staircode._tables.arrays import ArrayColumns
from staircode._tables.columns import Columns
from staircode._tables.edges import are_ends, read_edges
from staircode._tables.matrices import function_beside, naming_column, read_labelled, read_square
from staircode._tables.pairs import Certainty, find_pairs, read_pairs
from staircode._tables.points import assign_roles, extra_columns, function_and_label, read_columns
from staircode._tables.request import Contents, Request
from staircode._tables.squares import is_adjacency, is_distance_matrix
from staircode._tables.wording import AS_DISTANCES, AS_EDGES, AS_POINTS


class NoDistancesError(InputError):
    """A table that is said to hold distances is neither a square nor a list of pairs."""


def interpret(table: Columns, request: Request) -> Contents:
    """What `table` holds. Whatever else it might be gives a warning. A graph may come back as its matrix."""
    kind, is_open = request.kind, request.columns is None and not table.holds_points
    is_doubted = is_open and (kind is None or request.is_kind_implied)
    label = naming_column(table) if is_open and (kind != "points" or is_doubted) else None
    if is_open and kind != "points" and (matrix := _matrix(table, label, request)) is not None:
        return matrix
    if kind == "edges" or (kind is None and are_ends(table.names, request)):
        return read_edges(table, request)
    pairs = find_pairs(table, kind == "distances") if is_open and (kind != "points" or is_doubted) else None
    if kind == "distances":
        chosen = pairs.columns if pairs else table.find_all(request.columns or ())
        if len(chosen) != 3:
            raise NoDistancesError(
                table.where,
                " is neither a square nor a list of pairs; for pairs, name the columns i, j and distance",
            )
        if pairs and pairs.certainty != Certainty.SURE and {*table.measured} - {*chosen}:
            title = table.titles(chosen[2:])
            warn(table.where, f": {title} is taken for the distances; ", table.choice(chosen), " confirms it")
        return read_pairs(table, chosen, request.skip_missing)
    if pairs and pairs.certainty != Certainty.POSSIBLE and kind is None and not request.describes_rows:
        if pairs.certainty == Certainty.LIKELY:
            warn(
                table.where,
                f" is read as pairs of points with their distance in {table.titles(pairs.columns[2:])}; ",
                *(
                    AS_DISTANCES,
                    " confirms it, ",
                    AS_EDGES,
                    " reads a graph, and ",
                    AS_POINTS,
                    " overrules it",
                ),
            )
        return read_pairs(table, pairs.columns, request.skip_missing)
    roles = assign_roles(table, request)
    contents, used = read_columns(table, "points", roles.coordinates, roles.function, roles.label, request)
    contents.notes += roles.notes
    with np.errstate(all="ignore"):
        doubts.check_total(table, contents)
        if request.columns is None:
            doubts.doubt_unused(table, roles.coordinates, used, request)
        if is_open and not (is_doubted and doubts.doubt_kind(table, contents, pairs, label, request)):
            doubts.doubt_coordinates(table, contents, request)
    return contents


def _matrix(table: Columns, label: int | None, request: Request) -> Contents | None:
    """A matrix by the names of its rows, or else by its shape."""
    if not isinstance(table, ArrayColumns):  # Text has more shapes, and its reader has tried them.
        is_read = label is not None and request.kind == "distances"
        return read_labelled(table, label or 0, request) if is_read else None
    own_label = function_and_label(table, replace(request, function=None))[1]
    taken = {function_beside(table, request), *extra_columns(table, request), *table.index, own_label}
    square = [k for k in table.numeric if k not in taken]
    square = (
        square if len(square) == table.rows else [k for k in square if k in table.measured]
    )  # A point "id".
    is_square = len(square) == table.rows
    # An index of numbers may be a frame's old row numbers, and say nothing about the columns.
    if label is not None and not (is_square and label in table.numeric and table.is_hollow(square)):
        is_read = request.kind is not None or label in (*table.words, *table.identifiers)
        return read_labelled(table, label, request) if is_read else None
    if not is_square or (request.kind is None and label is None and any(table.names)):
        return None
    if (
        request.kind == "distances"
        and not table.is_hollow(square)
        and table.rows == 3
        and find_pairs(table, True)
    ):
        return None
    if request.kind != "distances" and label is None:
        judge = is_adjacency if request.kind else is_distance_matrix
        if table.rows < 2 or not judge(table.where, table.records(square, [], None, as_matrix=True).numbers):
            return None
    return read_square(table, square, own_label if label is None else label, request)
