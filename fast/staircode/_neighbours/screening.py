"""Neighbours through a screen: one pass lists each point's least bounds, and scans settle the rest."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import NamedTuple, TypeVar

import numpy as np

from staircode._base.limits import check_all_pairs
from staircode._base.threads import Mapper, thread_map
from staircode._core.arrays import Floats, Indices
from staircode._kernels import wide
from staircode._kernels.screen import Screen
from staircode._kernels.screened_neighbours import KthScan
from staircode._spaces import Space
from staircode._spaces.screens import Screening, Tiles

Result = TypeVar("Result")

_WORTH_A_SCREEN = 400
_SPARE_ENTRIES = 6
_USUAL_ENTRIES, _MOST_ENTRIES = 16, 40
_WORTH_THREADS = 2000
_PAIRS_PER_TASK = 2**28


class Lists(NamedTuple):
    """What one pass over all pairs has learnt. Arrays go by row, and hold nothing for a repeated row."""

    tiles: Tiles
    first_copies: Indices
    others: Indices
    keys: Floats
    floors: Floats
    """No point that is not among a row's others has a key below this."""
    minima: Floats
    """Lower bounds of the keys between two tiles."""


class Workers(NamedTuple):
    """A packed screen, and threads to work on it."""

    screen: Screen
    run: Mapper
    threads: int

    def each(
        self, work: Callable[[range], Result], points: int, reach: Callable[[float], None] | None = None
    ) -> list[Result]:
        """`work` on all the tiles, in tasks that suit that many points. `reach` hears the share done."""
        tiles, results = self.screen.tile_count, []
        count = (
            1
            if points < _WORTH_THREADS
            else min(tiles, max(4 * self.threads, points * points // _PAIRS_PER_TASK))
        )
        for result in (self.run if count > 1 else map)(
            work, [range(tiles - 1 - i, -1, -count) for i in range(count)]
        ):
            results.append(result)
            if reach:
                reach(len(results) / count)
        return results


def screening_of(space: Space) -> Screening | None:
    return space.screening if space.n > _WORTH_A_SCREEN else None


@contextmanager
def screened(space: Space, tiles: Tiles | Indices, threads: int) -> Iterator[tuple[Workers, Tiles]]:
    """The screen of some tiles, or of some rows that it cuts into tiles. Leaving the block ends the work."""
    assert space.screening
    threads = space.threads_for(space.n * space.n, threads)
    with thread_map(threads) as run:
        tiles = tiles if isinstance(tiles, Tiles) else space.screening.tiles(tiles, run)
        workers = Workers(space.screening.screen(tiles), run, threads)
        try:
            workers.each(workers.screen.pack, space.n)
            workers.each(workers.screen.relate, space.n)
            yield workers, tiles
        finally:
            workers.screen.cancelled = True


def list_neighbours(
    space: Space, threads: int, reach: Callable[[float], None], k: int = 0
) -> tuple[Lists, Floats]:
    """The lists, and for k > 0 each point's k-th least key to another."""
    assert space.screening
    check_all_pairs(space.n, "a search of all pairs")
    n, firsts = space.n, space.screening.first_copies()
    size = min(max(_USUAL_ENTRIES, -(-(k + _SPARE_ENTRIES) // 8) * 8), _MOST_ENTRIES)
    with screened(space, np.flatnonzero(firsts == np.arange(n)).astype(np.int32), threads) as (
        workers,
        tiles,
    ):
        minima = np.zeros((workers.screen.tile_count,) * 2)
        lists = Lists(tiles, firsts, np.empty((n, size), np.int32), np.empty((n, size)), np.empty(n), minima)
        least = wide.least_bounds.LeastBounds(workers.screen, size, minima)
        workers.each(least.within, n)
        workers.each(least.across, n, reach)
        workers.each(partial(least.measure, others=lists.others, keys=lists.keys, floors=lists.floors), n)
        del least
        keys, copies = np.zeros(n), np.bincount(firsts, minlength=n).astype(np.int32)
        if k:
            workers.each(lambda own: KthScan(workers.screen, lists, copies, k).find(own, lists, keys), n)
    return lists, keys[firsts]
