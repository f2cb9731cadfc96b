"""Screens: cheap lower bounds of the keys, which spare computing all but a few. No result depends on them.

The points of a screen stand in a row of *positions*, which is cut into *tiles* of a few hundred.
"""

from staircode._base.work cimport tally
from staircode._kernels.shared cimport poll_now

import numpy as np


class ScreenIsUseless(Exception):
    """The bounds have ruled out so few pairs that computing every key is quicker."""


cdef class Screen:
    """The points `rows` (m,), in tiles that begin at `starts` (tiles + 1,).

    One key by itself takes `exact_cost` times as long as one among a whole block.
    """

    def __init__(self, rows, starts, double exact_cost):
        self.rows, self.starts, self.tile_count = rows, starts, len(starts) - 1
        self.allowance = len(rows) * (300 + <int64_t>(len(rows) / 3.0 / exact_cost))

    def pack(self, tiles):
        """Get some tiles ready. Calls on different tiles may run on threads."""

    def relate(self, tiles):
        """The same, once all are packed."""

    def bounds(self):
        """The bounds and the keys (m, m) between all positions. Slow; for checks."""
        cdef const index_t[::1] rows = self.rows
        cdef Py_ssize_t[::1] homes = np.repeat(np.arange(self.tile_count), np.diff(self.starts))
        cdef double[:, :, ::1] out = np.empty((2, rows.shape[0], self.rows.shape[0]))
        cdef vector[Edge] found
        cdef double limit = np.inf
        cdef size_t j
        cdef index_t i, tile
        for i in range(rows.shape[0]):
            for tile in range(self.tile_count):
                found.clear()
                least = self.scan(
                    Block(&rows[i], &limit, 1, homes[i], tile, self.starts[tile], self.starts[tile + 1],
                          NULL), found
                )
                for j in range(found.size()):
                    out[0, i, self.starts[tile] + j] = max(found[j].length, least, self.gap(homes[i], tile))
                    found[j].older = self.rows[found[j].older]
                self.measure(&rows[i], found.data(), found.size())
                for j in range(found.size()):
                    out[1, i, self.starts[tile] + j] = found[j].length
        return np.asarray(out)

    cdef index_t first_of_age(self, index_t tile, const index_t* ages, index_t age) noexcept nogil:
        """In a tile that is sorted by `ages`, which go by row: the first position of at least that age."""
        cdef index_t low = self.starts[tile], high = self.starts[tile + 1], middle
        while low < high:
            middle = (low + high) // 2
            if ages[self.rows[middle]] < age:
                low = middle + 1
            else:
                high = middle
        return low

    cdef double gap(self, index_t a, index_t b) noexcept nogil:
        """A bound of all the keys between two tiles, at next to no cost."""
        return 0

    cdef double scan(self, Block block, vector[Edge]& found) except -1 nogil:
        """Add the wanted pairs, as (bound, place among the block's rows, position). Returns a bound of all.
        """
        with gil:
            raise NotImplementedError

    cdef int measure(self, const index_t* rows, Edge* pairs, Py_ssize_t count) except -1 nogil:
        """Give each pair the key from the point ``rows[pair.younger]`` to the point ``pair.older``."""
        with gil:
            raise NotImplementedError

    cdef int report(self, Counts* counts, bint at_once) except -1 nogil:
        """Hand in a thread's counts now and then, and stop it if the work should not go on."""
        if not at_once and counts.bounded + 128 * counts.measured < 1 << 23:
            return 0
        with gil:
            tally("distances bounded", counts.bounded)
            self.allowance -= counts.measured
            counts[0] = Counts(0, 0)
            if self.allowance < 0 or self.cancelled:
                raise ScreenIsUseless
        return poll_now()


cdef class Scan:
    """One thread's search from some `rows` through all the tiles, for keys below their `limits`.

    `minima` (tiles, tiles) bound the keys between tiles, or are None.
    """

    def __init__(self, Screen screen, minima):
        self.screen, self.minima = screen, minima

    cdef double prepare(self, Block* block) except -1 nogil:
        """Set the limits for the block's tile, and narrow its columns. Returns their greatest limit, or 0."""
        return 0

    cdef int take(self) except -1 nogil:
        """Use the pairs in `found`, which are (bound, place among `rows`, other point)."""
        return 0

    cdef int run(self, index_t own) except -1 nogil:
        """For rows of the tile `own`, or -1. The tiles next to it tend to lie near it, and go first."""
        cdef index_t members[BLOCK_ROWS]
        cdef index_t places[BLOCK_ROWS]
        cdef double limits[BLOCK_ROWS]
        cdef index_t step, tile, place, tiles = self.screen.tile_count
        cdef double least, ceiling
        cdef Block block
        for step in range(0 if self.rows.empty() else 2 * tiles):
            tile = max(own, 0) + (step // 2 if step % 2 else -(step // 2))
            if not 0 <= tile < tiles or step == 1:
                continue
            block = Block(&members[0], &limits[0], 0, own, tile, self.screen.starts[tile],
                          self.screen.starts[tile + 1], NULL)
            least, ceiling = 0 if self.minima is None else self.minima[own, tile], self.prepare(&block)
            for place in range(<index_t>self.rows.size() if block.first < block.stop else 0):
                if max(self.limits[place], ceiling) > least:
                    members[block.count], limits[block.count] = self.rows[place], self.limits[place]
                    places[block.count] = place
                    block.count += 1
                    if block.count == BLOCK_ROWS:
                        block.count = self.run_block(block, places)
            if block.count:
                self.run_block(block, places)
        return 0

    cdef int run_block(self, Block block, const index_t* places) except -1 nogil:
        cdef size_t i
        self.found.clear()
        self.screen.scan(block, self.found)
        self.counts.bounded += block.count * (block.stop - block.first)
        for i in range(self.found.size()):
            self.found[i].younger = places[self.found[i].younger]
            self.found[i].older = self.screen.rows[self.found[i].older]
        if not self.found.empty():
            self.take()
        return self.screen.report(&self.counts, False)

    cdef int measure(self, vector[Edge]& pairs) except -1 nogil:
        self.counts.measured += pairs.size()
        return 0 if pairs.empty() else self.screen.measure(self.rows.data(), pairs.data(), pairs.size())
