"""`dense` for a space with a screen. `_kernels/screened_edges.pyx` gives the idea."""

import numpy as np

from staircode._base.progress import Progress
from staircode._core.ages import ages_of
from staircode._core.arrays import Floats, Indices
from staircode._kernels.edges import Edges
from staircode._kernels.forest import Forest
from staircode._kernels.screened_edges import Stage, TooManyEdges
from staircode._kernels.screened_neighbours import NearestScan
from staircode._neighbours.screening import Lists, Workers, list_neighbours, screened
from staircode._spaces import Space

_FIRST_STAGE = 256
_GROWTH = 1.6


def screened_edges(space: Space, order: Indices, threads: int, progress: Progress) -> list[tuple[Edges, int]]:
    """For each stage, its candidate edges and the age at which it ends. It may raise `ScreenIsUseless`."""
    n, listing = space.n, 0.0 if "lists" in space.kept else 0.8
    lists = (
        space.kept.pop("lists", None)
        or list_neighbours(space, threads, lambda done: progress.reach(listing * done))[0]
    )
    # A row of the screen stands for the oldest of its copies.
    ages = np.full(n, n, np.int32)
    np.minimum.at(ages, lists.first_copies, ages_of(order))
    stages, forest, stop = [], Forest(n), min(_FIRST_STAGE, n)
    with screened(space, lists.tiles.sorted_by(ages), threads) as (workers, _):
        nearest = _nearest_older(space, workers, lists, ages, order)
        while (known := forest.size) < n:
            stage = Stage(workers.screen, lists, ages, *nearest, forest, stop, space.key_limit)
            workers.each(stage.anchor, stop)
            try:
                edges = stage.add(Edges.merged(workers.each(stage.edges, stop)))
            except TooManyEdges:
                stop = known + (stop - known + 3) // 4
                continue
            edges.keys_to_lengths(space.form, space.unit)
            stages.append((edges, stop))
            progress.reach(listing + (1 - listing) * stop / n)
            stop = min(n, int(_GROWTH * stop), stop + 4 * (stop - known))
    return stages


def _nearest_older(
    space: Space, workers: Workers, lists: Lists, ages: Indices, order: Indices
) -> tuple[Indices, Floats]:
    """By age: that of the nearest older point, or -1, and the key to it."""
    rows, keys, _ = found = (
        np.full(space.n, -1, np.int32),
        np.full(space.n, np.inf),
        np.zeros(space.n, np.uint8),
    )
    rule = ages, ages, ages, space.form, space.unit, space.key_limit, found
    workers.each(
        lambda tiles: NearestScan(workers.screen, lists.minima, *rule).complete(tiles, lists), space.n
    )
    firsts = lists.first_copies[order]
    nearest, keys = np.append(ages, np.int32(-1))[rows[firsts]], keys[firsts]
    # A copy is nearest to the oldest copy, unless the distance from that to a yet older point rounds to 0.
    copies = np.flatnonzero(ages[firsts] < np.arange(space.n))
    copies = copies[space.lengths(keys[copies]) > 0]
    nearest[copies], keys[copies] = ages[firsts[copies]], 0
    return nearest, keys
