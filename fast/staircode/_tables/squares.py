"""A square table of numbers can be points or distances. Neither is assumed in silence."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from staircode._errors import FilePlace, InputError, Option, warn
from staircode._tables.wording import AS_DISTANCES, AS_EDGES, AS_POINTS, confirmed_by

_CORNER = 200
_ROUNDING = 1e-6


def _likeness(table: NDArray[Any]) -> tuple[bool, str]:
    """Whether the square `table` is symmetric, and what else keeps it from holding distances.

    The top left corner decides.
    """
    corner = np.asarray(table[:_CORNER, :_CORNER], dtype=np.float64)
    rounding = _ROUNDING * np.abs(corner[np.isfinite(corner)]).max(initial=0)
    flaw = "no zero diagonal" * (not (np.abs(corner.diagonal()) <= rounding).all())
    flaw = "negative entries" if (corner < -rounding).any() else flaw
    flaw += ", like similarities" * are_similarities(corner.diagonal(), corner)
    return bool(np.isclose(corner, corner.T, rtol=0, atol=rounding, equal_nan=True).all()), flaw


def is_sound(table: NDArray[Any]) -> bool:
    """Whether `table`, as it stands, could be a matrix of distances."""
    return len(table) == table.shape[1] and _likeness(table) == (True, "")


def warn_of_symmetric_points(where: FilePlace, points: NDArray[Any]) -> None:
    """`compute` itself warns of points that would be sound distances."""
    if len(points) == points.shape[1] > 1 and all(likeness := _likeness(points)):
        warn(
            where,
            f" is {len(points):,} x {len(points):,} and symmetric but has {likeness[1]}, so its rows are "
            "read as points, not as distances",
            *confirmed_by(AS_POINTS),
        )


def is_distance_matrix(where: FilePlace, table: NDArray[Any]) -> bool:
    """Whether the square `table`, whose rows have no names, is taken for distances."""
    (symmetric, flaw), shape = _likeness(table), f"{len(table):,} x {len(table):,}"
    if flaw:
        return False
    if not symmetric:
        raise InputError(
            where,
            f" is {shape} with a zero diagonal, like a distance matrix, but is not symmetric; say what it "
            "holds with ",
            AS_POINTS,
            " or ",
            AS_DISTANCES,
        )
    warn(
        where,
        f" is {shape} and symmetric with a zero diagonal, so it is read as distances, not as points",
        *confirmed_by(AS_DISTANCES, AS_POINTS),
        *("; ", AS_EDGES, " reads it as a graph")
        * (len(table) > 2 and bool(np.isin(table[:_CORNER], (0, 1)).all())),
    )
    return True


def is_adjacency(where: FilePlace, square: Any, can_be_named: bool = False) -> bool:
    """Whether a square of numbers is a matrix. Three rows of three can well be three weighted edges."""
    is_symmetric, is_hollow = np.array_equal(square, square.T), not square.diagonal().any()
    is_binary = bool(((square == 0) | (square == 1)).all())
    if len(square) > 3:
        return is_symmetric or is_hollow or is_binary
    if len(square) < 3 or not (is_binary or (is_symmetric and is_hollow)):
        return False
    if can_be_named:
        warn(
            where,
            " is read as an adjacency matrix, not as three edges",
            *confirmed_by(Option("format", "adjacency"), Option("format", "edges")),
        )
    return True


def are_similarities(diagonal: NDArray[Any], entries: NDArray[Any]) -> bool:
    """Whether the `diagonal` is all 1, or 100 per cent, and the other `entries` lie below it."""
    top = diagonal[0] if len(diagonal) else 0
    if top not in (1, 100):
        return False
    return bool(np.allclose(diagonal, top) and entries.min() < entries.max() <= top * (1 + _ROUNDING))


def refuse_similarities(where: FilePlace, matrix: Any) -> None:
    """`compute` would only name the first entry of the diagonal."""
    if isinstance(matrix, np.ndarray) and matrix.ndim == 2:
        corner = np.asarray(matrix[:_CORNER, :_CORNER], dtype=np.float64)
        if are_similarities(corner.diagonal(), corner):
            raise InputError(where, similarities(corner[0, 0], len(matrix)))


def similarities(top: float, n: int) -> str:
    """What to say of them."""
    return (
        f" has {top:g} all along its diagonal, like similarities or correlations between {n:,} points; for "
        f"distances, subtract each entry from {top:g}"
    )


def completed(where: FilePlace, matrix: NDArray[Any]) -> NDArray[Any]:
    """`matrix`, or its mirrored copy if one triangle holds the distances and the other only zeros."""
    if len(matrix) < 2 or (matrix[0, 1:].any() and matrix[1:, 0].any()):
        return matrix
    below = any(row[:k].any() for k, row in enumerate(matrix))
    above = any(row[k + 1 :].any() for k, row in enumerate(matrix))
    if below == above:
        return matrix
    warn(
        where, f" has only zeros {'above' if below else 'below'} its diagonal; the other triangle is mirrored"
    )
    half = matrix if below else matrix.T
    return np.where(np.tri(len(matrix), dtype=bool), half, half.T)
