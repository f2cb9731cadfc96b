"""The one decision: whether a table holds points, pairs, edges or a square matrix, and in which columns."""

import numpy as np

from staircode._errors import InputError, warn
from staircode._tables import suspicions
from staircode._tables.column_names import latitude_and_longitude
from staircode._tables.columns import Columns
from staircode._tables.edges import are_ends, read_edges
from staircode._tables.matrices import find_matrix, naming_column
from staircode._tables.pairs import Certainty, Pairs, find_pairs, read_pairs
from staircode._tables.points import assign_roles, read_columns
from staircode._tables.request import Contents, Request
from staircode._tables.wording import AS_DISTANCES, AS_EDGES, AS_POINTS, confirmed_by


class NoDistancesError(InputError):
    """A table that is said to hold distances is neither a square nor a list of pairs."""


def interpret(table: Columns, request: Request) -> Contents:
    """What `table` holds. Whatever else it might be gives a warning. A graph may come back as its matrix."""
    kind, is_free = request.kind, request.columns is None and not table.holds_points
    is_open = is_free and (kind != "points" or request.is_kind_implied)
    label = naming_column(table) if is_open else None
    if is_open and kind != "points" and (matrix := find_matrix(table, label, request)) is not None:
        return matrix
    if kind == "edges" or (kind is None and are_ends(table.names, request)):
        return read_edges(table, request)
    pairs = find_pairs(table, kind == "distances") if is_open else None
    if kind == "distances":
        return _distances(table, pairs, request)
    if pairs and pairs.certainty != Certainty.POSSIBLE and kind is None and not request.describes_rows:
        if pairs.certainty == Certainty.LIKELY:
            reading = f" is read as pairs of points with their distance in {table.titles(pairs.columns[2:])}"
            warn(
                table.where, reading, *confirmed_by(AS_DISTANCES, AS_POINTS), "; ", AS_EDGES, " reads a graph"
            )
        return read_pairs(table, pairs.columns, request.skip_missing)
    roles = assign_roles(table, request)
    points, used = read_columns(table, "points", roles.coordinates, roles.function, roles.label, request)
    points.notes += roles.notes
    is_on_earth = request.metric == "haversine" and latitude_and_longitude(table.names, roles.coordinates)
    with np.errstate(all="ignore"):
        suspicions.check_total(table, points)
        if request.columns is None and not is_on_earth:
            suspicions.warn_of_unused(table, roles.coordinates, used, request)
            like_pairs = is_open and suspicions.warn_of_kind(table, points, pairs, label, request)
            suspicions.warn_of_coordinates(table, points, request, like_pairs)
    return points


def _distances(table: Columns, pairs: Pairs | None, request: Request) -> Contents:
    """A table that is said to hold distances, and is no matrix."""
    chosen = pairs.columns if pairs else table.find_all(request.columns or ())
    if len(chosen) != 3:
        problem = " is neither a square nor a list of pairs; for pairs, name the columns i, j and distance"
        raise NoDistancesError(table.where, problem)
    if pairs and pairs.certainty != Certainty.SURE and {*table.measured} - {*chosen}:
        reading = f": {table.titles(chosen[2:])} is taken for the distances"
        warn(table.where, reading, *confirmed_by(table.choice(chosen)))
    return read_pairs(table, chosen, request.skip_missing)
