"""Square and condensed distance matrices, read in place."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from staircode._base.limits import check_all_pairs
from staircode._base.threads import spans, thread_map
from staircode._core.arrays import Floats, Indices
from staircode._core.numbers import exact_floats, first_index, inexact, relocated
from staircode._errors import InputError, Option, Place
from staircode._kernels.matrix import check_square, condensed_rows, square_rows
from staircode._spaces.base import Filler, Space
from staircode._spaces.rounding import Rounding, check_distance, refuse_pair

_ENTRIES_PER_TASK = 2**22


class SquareSpace(Space):
    """`spelled` is the caller's expression for the matrix, to give advice with."""

    def __init__(self, matrix: NDArray[Any], max_scale: float, threads: int, spelled: str = "data") -> None:
        if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
            raise InputError(
                "with ",
                Option("metric", "precomputed"),
                f", data must be square or condensed, not of shape {matrix.shape}",
            )
        self.n, self.max_scale = len(matrix), max_scale
        check_all_pairs(self.n, "a distance matrix")
        rounding = Rounding.of(matrix, matrix.dtype)
        threads = threads if matrix.size > _ENTRIES_PER_TASK else 1
        if matrix.dtype.kind != "f":
            _check_entries(matrix, rounding, threads)
        matrix = _for_kernels(matrix)

        def refusal(i: int, j: int) -> InputError:
            return refuse_pair(i, j, float(matrix[i, j]), float(matrix[j, i]), lambda: _mend(matrix, spelled))

        for i in np.flatnonzero(matrix.diagonal()).tolist():
            if not (rounding.agree(abs(float(matrix[i, i])), 0.0) or rounding.is_zero(matrix[i, i])):
                raise refusal(i, i)
        self._exact, has_negatives = not matrix.diagonal().any(), False
        with thread_map(threads) as run:
            tasks = spans(0, self.n, 128)
            for equal, pair, negative in run(lambda span: check_square(matrix, *span, *rounding), tasks):
                if pair is not None:
                    raise refusal(*pair)
                self._exact, has_negatives = self._exact and equal, has_negatives or negative
        if has_negatives:
            _check_entries(matrix, rounding, threads)
        self._matrix = matrix.T if abs(matrix.strides[0]) < abs(matrix.strides[1]) else matrix

    def filler(self, columns: Indices) -> Filler:
        return lambda rows, block: square_rows(self._matrix, rows, columns, self._exact, block)


class CondensedSpace(Space):
    pair_cost = 2.0

    def __init__(self, condensed: NDArray[Any], max_scale: float, threads: int) -> None:
        self.n, self.max_scale = points_in_condensed(len(condensed)), max_scale
        if self.n * (self.n - 1) // 2 != len(condensed):
            raise InputError(
                f"a condensed matrix has n(n - 1)/2 entries for n points, but data has {len(condensed)}"
            )
        check_all_pairs(self.n, "a distance matrix")
        threads = threads if condensed.size > _ENTRIES_PER_TASK else 1
        self._has_negatives = _check_entries(condensed, None, threads)
        self._condensed = _for_kernels(condensed)

    def filler(self, columns: Indices) -> Filler:
        def fill(rows: Indices, block: Floats) -> None:
            condensed_rows(self._condensed, self.n, rows, columns, block)
            if self._has_negatives:
                np.maximum(block, 0, out=block)

        return fill


def points_in_condensed(entries: int) -> int:
    return (1 + math.isqrt(1 + 8 * entries)) // 2


def condensed_batch(batch: NDArray[Any], n: int) -> Floats:
    """The distances of m square or condensed matrices of n points, one condensed row to a space.

    A matrix that is not plainly right is judged, and read, as it would be alone.
    """
    floats, (first, second) = exact_floats(batch, "distances"), np.triu_indices(n, 1)
    suspect, condensed = ~(floats >= 0), floats
    if batch.ndim == 3:
        suspect |= (floats != floats.mT) | (np.eye(n, dtype=bool) & (floats != 0))
        condensed = np.take(floats.reshape(-1, n * n), first * n + second, axis=1)
    if not suspect.any():
        return condensed
    condensed = condensed.copy()
    for s in np.flatnonzero(suspect.reshape(len(batch), -1).any(axis=1)).tolist():
        with relocated(lambda place, s=s: Place("distances", (s, *place.index))):  # type: ignore[misc]
            if batch.ndim == 3:
                alone: Space = SquareSpace(batch[s], math.inf, 1, f"distances[{s}]")
            else:
                alone = CondensedSpace(batch[s], math.inf, 1)
        condensed[s] = alone.distances_from(np.arange(n))[first, second]
    return condensed


def _for_kernels(matrix: NDArray[Any]) -> NDArray[Any]:
    """A view with a type that the kernels read. Only rare types, such as float16, are copied."""
    if not (matrix.dtype.isnative and matrix.flags.aligned):
        matrix = matrix.astype(matrix.dtype.newbyteorder("="))
    if matrix.dtype.kind == "f":
        return matrix if matrix.dtype in (np.float32, np.float64) else matrix.astype(np.float64)
    return matrix.view(f"u{matrix.itemsize}")


def _bands(matrix: NDArray[Any]) -> list[tuple[int, int]]:
    return spans(0, len(matrix), max(1, _ENTRIES_PER_TASK * len(matrix) // max(matrix.size, 1)))


def _check_entries(matrix: NDArray[Any], rounding: Rounding | None, threads: int) -> bool:
    """Refuse NaN, negative distances and integers that float64 would round.

    Returns whether rounding has left some entry below 0.
    """
    wide_integers = matrix.dtype.kind in "iu" and matrix.itemsize == 8

    def check(span: tuple[int, int]) -> bool:
        part = matrix[span[0] : span[1]]
        if part.min() >= 0 and not (wide_integers and part.max() > 2**53):
            return False
        bad = ~(part >= 0)
        if matrix.ndim == 2:  # the diagonal has its own rule
            np.fill_diagonal(bad[:, span[0] :], False)
        bad[bad] = ~(rounding or Rounding.of(matrix, matrix.dtype)).is_zero(part[bad])
        if wide_integers:
            with np.errstate(invalid="ignore"):
                bad |= part.astype(float).astype(part.dtype) != part
        if bad.any():
            first, *rest = first_index(bad)
            index = (span[0] + first, *rest)
            check_distance(matrix[index].item(), Place("data", index))
            raise inexact(Place("data", index), matrix[index])
        return bool(part.min() < 0)

    with thread_map(threads) as run:
        return any(list(run(check, _bands(matrix))))


def _mend(matrix: NDArray[Any], name: str) -> str:
    """How to make `matrix` symmetric. Zeros may stand for an unfilled triangle, or for missing edges."""
    above = below = False
    both = -len(matrix)
    for start, stop in _bands(matrix):
        own, mirror = matrix[start:stop] == 0, matrix[:, start:stop].T == 0
        both += int((own & mirror).sum() + (~own.diagonal(start)).sum())
        above = above or bool(np.triu(own & ~mirror, start).any())
        below = below or bool(np.tril(own & ~mirror, start).any())
    if not (above or below):
        return f"choose one, for example with numpy.minimum({name}, {name}.T)"
    filled = f"numpy.maximum({name}, {name}.T)"
    if not both:
        return f"fill in the zeros with {filled}"
    if name != "data":
        return f"put inf where 0 means no edge, and then take numpy.minimum({name}, {name}.T)"
    graph = f"if 0 means no edge, as in a neighbour graph, pass scipy.sparse.csr_array({filled})"
    return graph if above and below else f"{graph}; if 0 is a distance, pass {filled}"
