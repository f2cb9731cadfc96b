"""How a space whose distances are expensive makes its screens: cheap lower bounds of the keys."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple, Protocol

import numpy as np

from staircode._base.threads import Mapper
from staircode._core.arrays import Floats, Indices, Points
from staircode._kernels import wide
from staircode._kernels.points import first_copies
from staircode._kernels.screen import Screen
from staircode._kernels.sparse_rows import SparseRows, SparseScreen
from staircode._kernels.tiles import cut

_LEAST_TILE = 96
_SPARSE_TILE = 1024
_MOST_LARGE_AXES = 8


class Tiles(NamedTuple):
    rows: Indices
    starts: Indices
    """Where each tile begins among the rows, and where the last ends."""

    def sorted_by(self, ages: Indices) -> "Tiles":
        numbers = np.repeat(np.arange(len(self.starts) - 1), np.diff(self.starts))
        return Tiles(self.rows[np.argsort(numbers << 31 | ages[self.rows])], self.starts)


def equal_rows(points: Points) -> Indices:
    """For each row, the first with the same bytes."""
    return first_copies(points.reshape(-1).view(np.uint8), np.arange(len(points) + 1) * points[0].nbytes)


class Screening(Protocol):
    def first_copies(self) -> Indices:
        """For each row, the first that equals it."""

    def tiles(self, rows: Indices, run: Mapper) -> Tiles: ...

    def screen(self, tiles: Tiles) -> Screen:
        """A screen whose tiles are still to be packed."""


class RoundedScreening(NamedTuple):
    """For the Euclidean distances of `points`. See `RoundedScreen`."""

    given: Points
    points: Points
    scale: float
    exact_cost: float
    distances: Callable[[Indices, Indices], Floats] | None = None
    blur: float = 0.0

    def first_copies(self) -> Indices:
        return equal_rows(self.given)

    def tiles(self, rows: Indices, run: Mapper) -> Tiles:
        rows, most = rows.copy(), wide.rounded.MOST_IN_A_TILE
        least = min(max(_LEAST_TILE, len(rows) // 1024), most)
        part = max(len(rows) // 4, most)
        parts = [*cut(self.points, self.scale, rows, 0, len(rows), part, part), len(rows)]
        starts = run(
            lambda i: cut(self.points, self.scale, rows, parts[i], parts[i + 1], most, least),
            range(len(parts) - 1),
        )
        return Tiles(rows, np.array([*(start for some in starts for start in some), len(rows)], np.int32))

    def screen(self, tiles: Tiles) -> Screen:
        return wide.rounded.RoundedScreen(
            *tiles, self.exact_cost, self.points, self.scale, self.distances, self.blur
        )


class SparseScreening:
    """For the rows of a canonical CSR matrix, which times `unit` are the given ones. See `SparseScreen`."""

    def __init__(self, matrix: Any, exact: SparseRows, p: float, unit: float) -> None:
        self._matrix, self._exact, self._p = matrix, exact, p
        large = _large_axes(matrix, p)
        self._small, self._large = matrix, matrix[:, large].toarray()
        if len(large):
            self._small = matrix.copy()
            self._small.data[np.isin(matrix.indices, large)] = 0
            self._small.eliminate_zeros()
        sizes, self._largest, self._slack = abs(self._small), np.empty(0, np.int32), 1.0
        if p == math.inf:
            self._sizes, self._largest = (
                sizes.max(axis=1).toarray().ravel(),
                sizes.argmax(axis=1).astype(np.int32).ravel(),
            )
            return
        self._sizes = sizes.power(p).sum(axis=1)
        # Sums of small whole numbers are exact, and then so is the bound, which rules out the many ties.
        if len(large) or (matrix.data * unit % 1).any() or self._sizes.max() * unit * unit ** (p - 1) > 2**50:
            self._slack = 1 - (np.diff(matrix.indptr).max() + 4) * 2.0**-48
            self._sizes *= self._slack

    def first_copies(self) -> Indices:
        entries = np.column_stack([self._matrix.indices, self._matrix.data])
        return first_copies(entries.reshape(-1).view(np.uint8), 16 * self._matrix.indptr.astype(np.int64))

    def tiles(self, rows: Indices, run: Mapper) -> Tiles:
        if self._large.shape[1]:
            rows = rows[np.argsort(self._large[rows, 0], kind="stable")]
        return Tiles(rows, np.linspace(0, len(rows), len(rows) // _SPARSE_TILE + 2).astype(np.int32))

    def screen(self, tiles: Tiles) -> Screen:
        small, by_axis = (SparseRows(one, self._p) for one in (self._small, self._small[tiles.rows].tocsc()))
        return SparseScreen(
            *tiles, self._exact, small, by_axis, self._sizes, self._largest, self._large, self._slack
        )


def _large_axes(matrix: Any, p: float) -> Indices:
    """The few axes whose values dwarf the typical entry, the largest first."""
    if p == math.inf or not matrix.nnz:
        return np.empty(0, np.int32)
    sizes = np.abs(matrix.data)
    totals = np.bincount(
        matrix.indices, sizes > 2.0**10 * np.quantile(sizes[:: len(sizes) // 4096 + 1], 0.25)
    )
    axes = np.argsort(-totals, kind="stable")[:_MOST_LARGE_AXES].astype(np.int32)
    return axes[: np.count_nonzero(totals > matrix.shape[0] / 64)]
