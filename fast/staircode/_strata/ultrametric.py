"""Deciding Ult.

Let p be the nearest older point of x, at distance h. In an ultrametric, x and p are equally far from
every point, once distances below h count as h. Conversely, if that holds for every x, then adding
the points by age keeps the space ultrametric. So each point costs two rows of distances, and a
point that fails gives a violating triple.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from staircode._core.arrays import Indices
from staircode._spaces import Space, SparseSpace
from staircode._spaces.points import NormSpace
from staircode._strata.aged import AgedSteps
from staircode._strata.basis import OutOfWork
from staircode._strata.verdicts import Triple

FIRST_TRIES = 8


def candidate_rows(steps: AgedSteps, space: Space | None) -> Indices:
    """The rows that could fail, the likeliest first.

    A point with no edge to an older one cannot fail, nor can a point in a component of two, nor a
    copy of an older point. When a staircase first takes a second step, some point born then does fail.
    """
    firsts = steps.offsets[:-1]
    n = len(firsts)
    edges = steps.conquerors >= 0
    degrees = np.bincount(np.concatenate([steps.owners[edges], steps.conquerors[edges]]), minlength=n)
    parents = steps.conquerors[firsts]
    points = np.flatnonzero((parents >= 0) & (degrees + degrees[parents] > 2))
    if isinstance(space, NormSpace):
        copies = points[steps.heights[firsts[points]] == 0]
        same = space.points[steps.rows[copies]] == space.points[steps.rows[parents[copies]]]
        points = points[~np.isin(points, copies[same.all(axis=1)])]
    first_drop = np.delete(steps.times, firsts).min(initial=np.inf)
    likeliest = steps.times[firsts[points]] == first_drop
    return np.concatenate([steps.rows[points[likeliest]], steps.rows[points[~likeliest]]])


def violating_triple(space: Space, ages: Indices, rows: Indices, distance_limit: float) -> Triple | None:
    """A triple found at one of `rows`, or None if they all pass. Raises OutOfWork at the limit."""
    for block in _blocks(space, ages, rows):
        distance_limit -= 2 * len(block) * space.n
        if distance_limit < 0:
            raise OutOfWork
        if triple := _triple_in(space, ages, block):
            return triple
    return None


def _blocks(space: Space, ages: Indices, rows: Indices) -> Iterator[Indices]:
    """Nearly every space fails at once, so the blocks start small."""
    start, size = 0, 1
    while start < len(rows):
        if isinstance(space, SparseSpace) and start >= FIRST_TRIES:
            yield from _sparse_failures(space, ages)[:1, None]
            return
        yield rows[start : start + size]
        start, size = start + size, min(2 * size, space.rows_per_task())


def _triple_in(space: Space, ages: Indices, rows: Indices) -> Triple | None:
    own = space.distances_from(rows)
    to_older = np.where(ages < ages[rows, None], own, np.inf)
    nearest, gaps = to_older.argmin(axis=1).astype(np.int32), to_older.min(axis=1, keepdims=True)
    theirs = space.distances_from(nearest)
    differs = np.maximum(own, gaps) != np.maximum(theirs, gaps)
    if not differs.any():
        return None
    i, z = np.argwhere(differs)[0].tolist()
    (near, y), (far, x) = sorted([(own[i, z], rows[i]), (theirs[i, z], nearest[i])])
    return Triple(int(x), int(y), z, float(gaps[i, 0]), float(near), float(far))


def _sparse_failures(space: SparseSpace, ages: Indices) -> Indices:
    """The rows that fail, from the stored entries alone."""
    n = len(ages)
    entries = space.matrix().tocoo()
    kept = np.isfinite(entries.data) & (entries.data <= space.max_scale)
    row, column = (np.concatenate([ends[kept], np.arange(n)]) for ends in (entries.row, entries.col))
    table = csr_array((np.concatenate([entries.data[kept], np.zeros(n)]), (row, column)), shape=(n, n))
    table.sort_indices()
    starts, sizes = table.indptr[:-1], np.diff(table.indptr)
    owners = np.repeat(np.arange(n), sizes)

    to_older = np.where(ages[table.indices] < ages[owners], table.data, np.inf)
    gaps = np.minimum.reduceat(to_older, starts)
    nearest = np.minimum.reduceat(np.where(to_older == gaps[owners], table.indices, n), starts)
    nearest = np.where(np.isfinite(gaps), nearest, np.arange(n))

    fails: NDArray[np.bool_] = sizes != sizes[nearest]
    mirror = np.arange(len(owners)) + np.where(fails, 0, starts[nearest] - starts)[owners]
    capped = np.maximum(table.data, gaps[owners]) != np.maximum(table.data[mirror], gaps[owners])
    fails[owners[capped | (table.indices != table.indices[mirror])]] = True
    return np.flatnonzero(fails).astype(np.int32)
