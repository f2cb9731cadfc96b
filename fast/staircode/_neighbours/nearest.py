"""The searches of the clusterer: for new points, and for the ties of its results along a given line."""

from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from staircode._base.lazy import pickled_as
from staircode._base.threads import spans, thread_map
from staircode._core.arrays import Floats, Indices, Steps
from staircode._core.numbers import exact_floats, first_index, real_array
from staircode._errors import InputError, Place
from staircode._kernels import wide
from staircode._kernels.edges import Form
from staircode._kernels.screen import ScreenIsUseless
from staircode._kernels.screened_neighbours import NearestScan
from staircode._neighbours.costs import tree_is_faster
from staircode._neighbours.kdtree import built_tree, leaf_spans, tree_threads
from staircode._neighbours.screening import screened, screening_of
from staircode._spaces import Space, SparseSpace
from staircode._spaces.points import NormSpace
from staircode._spaces.validation import as_array, is_sparse
from staircode._tables import frames

_WORTH_A_TREE = 64
_ROWS_PER_SCAN = 256


@pickled_as("staircode._Nearest")
class Nearest(NamedTuple):
    """Each point's neighbour and the distance to it; -1 and inf where it has no edge to one."""

    rows: Indices
    distances: Floats
    tied: NDArray[np.uint8]
    """1 where a search among points met another one as near."""


def nearest_older(space: Space, steps: Steps, threads: int) -> Nearest:
    """Unlike in `steps`, ties go to the lower row, and a duplicate gets its conqueror."""
    firsts = steps.offsets[:-1]
    if isinstance(space, SparseSpace):
        births, tails = steps.times[firsts], np.repeat(np.arange(space.n), np.diff(space.offsets))
        heads, own = births[space.neighbours], births[tails]
        older = (heads < own) | ((heads == own) & (space.neighbours < tails))
        found = _least_stored(space.offsets, space.neighbours, np.where(older, space.weights, np.inf))
    else:
        order, found = _candidates(space, steps), _none(space.n)
        found.rows[order], found.distances[order], found.tied[order] = _search(
            space, order, 0, len(order), threads
        )
    duplicates = np.flatnonzero(steps.heights[firsts] == 0)
    found.rows[duplicates], found.distances[duplicates] = steps.conquerors[firsts[duplicates]], 0
    return found


def nearest_known(space: Space, steps: Steps, threads: int) -> Nearest:
    """For the points that follow those of `steps` in `space`, the nearest of those."""
    known = _candidates(space, steps)
    order = np.concatenate([known, np.arange(len(steps.order), space.n, dtype=np.int32)])
    return _search(space, order, len(known), len(known), threads)


def nearest_column(matrix: Any, n: int) -> Nearest:
    """The same from (m, n) distances, dense or sparse."""
    if frames.is_frame(matrix):
        matrix = frames.unpack(matrix, None, list(matrix.columns), None, "precomputed").data
    matrix = as_array(matrix, "precomputed")
    if matrix.ndim != 2 or matrix.shape[1] != n:
        raise InputError(Place("X"), f" needs a column for each of the {n} fitted points, not {matrix.shape}")
    stored = matrix.tocsr().sorted_indices() if is_sparse(matrix) else None
    values = exact_floats(real_array(matrix if stored is None else stored.data, "X"), "X")
    if not (values >= 0).all():
        index = first_index(~(values >= 0))
        raise InputError(
            Place("X" if stored is None else "X.data", index), f" is {values[index]}, not a distance"
        )
    if stored is not None:
        return _least_stored(stored.indptr, stored.indices, values)
    least = values.min(axis=1)
    rows = np.where(least < np.inf, values.argmin(axis=1), -1).astype(np.int32)
    return _none(len(rows))._replace(rows=rows, distances=least)


def _none(size: int) -> Nearest:
    return Nearest(np.full(size, -1, np.int32), np.full(size, np.inf), np.zeros(size, np.uint8))


def _candidates(space: Space, steps: Steps) -> Indices:
    """The rows from old to young. Under a norm, duplicates would add nothing but ties."""
    return steps.order[steps.heights[steps.offsets[steps.order]] > 0] if space.has_norm else steps.order


def _least_stored(offsets: Any, columns: Any, values: Floats) -> Nearest:
    """The least entry of each row of a CSR matrix, the first among equals."""
    found, sizes = _none(len(offsets) - 1), np.diff(offsets)
    found.distances[sizes > 0] = np.minimum.reduceat(values, offsets[:-1][sizes > 0])
    entries = np.flatnonzero((values == np.repeat(found.distances, sizes)) & (values < np.inf))
    rows, firsts = np.unique(np.searchsorted(offsets, entries, "right") - 1, return_index=True)
    found.rows[rows] = columns[entries[firsts]]
    return found


def _search(space: Space, order: Indices, first: int, known: int, threads: int) -> Nearest:
    """For each of `order[first:]`, the nearest of those before it and among the first `known`."""
    found, asked = _none(len(order)), len(order) - first
    if isinstance(space, NormSpace) and asked > _WORTH_A_TREE and tree_is_faster(space):
        with tree_threads(space, threads) as run, built_tree(space, order, run) as tree:
            search = partial(wide.neighbourhoods.nearest_rows, tree, space.p)
            list(
                run(
                    lambda leaves: search(leaves[0], leaves[1], first, known, order, *found), leaf_spans(tree)
                )
            )
    elif asked > _WORTH_A_TREE and (scanned := _by_screen(space, order, first, known, threads)):
        found = scanned
    else:
        read = space.reader(order[:known] if first else order)

        def in_block(span: tuple[int, int]) -> None:
            block = read(order[span[0] : span[1]], min(span[1], known))
            wide.rows.nearest_rows(block, span[0], known, order, *found)

        with thread_map(space.threads_for(asked * known, threads)) as run:
            list(run(in_block, spans(first, len(order), space.rows_per_task())))
    return Nearest(found.rows[first:], space.lengths(found.distances[first:]), found.tied[first:])


def _by_screen(space: Space, order: Indices, first: int, known: int, threads: int) -> Nearest | None:
    if not (screening := screening_of(space)):
        return None
    found, places = _none(space.n), np.zeros(space.n, np.int32)
    places[order] = np.arange(len(order))
    rule = (
        places,
        np.minimum(places, known),
        np.arange(space.n, dtype=np.int32),
        Form.PLAIN,
        1.0,
        np.inf,
        found,
    )
    tiles = screening.tiles(order[:known], map).sorted_by(places)
    with suppress(ScreenIsUseless), screened(space, tiles, threads) as (workers, _):
        blocks = [order[start:stop] for start, stop in spans(first, len(order), _ROWS_PER_SCAN)]
        list(workers.run(lambda rows: NearestScan(workers.screen, None, *rule).find(rows), blocks))
        return Nearest(found.rows[order], found.distances[order], found.tied[order])
    return None
