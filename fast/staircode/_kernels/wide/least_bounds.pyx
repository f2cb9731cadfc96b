"""One pass of a screen over all pairs, which lists for each point the others with the least bounds."""

from libc.math cimport INFINITY
from libc.stdint cimport INT64_MAX, int64_t
from libc.string cimport memcpy
from libcpp.mutex cimport mutex
from libcpp.vector cimport vector

from staircode._kernels.links cimport Edge, make_edge
from staircode._kernels.screen cimport BLOCK_ROWS, Block, Counts, Screen
from staircode._kernels.shared cimport index_t
from staircode._kernels.simd cimport insert_rising

import numpy as np

cdef enum:
    POSITION_BITS = 21  # enough for MAX_ALL_PAIRS_POINTS
    LOCKS = 64


cdef class LeastBounds:
    """Lists of `size` entries, a multiple of 8. Call `within` for every tile, then `across`, then `measure`.

    An *entry* is a bound whose low bits have given way to the other point's position, so that one sorted
    run of doubles holds both. Calls of one method may run on threads, and a lock guards each tile's lists.
    """

    cdef Screen screen
    cdef double[:, ::1] entries  # by position, rising after a -inf
    cdef double[::1] limits  # the bound in the last entry
    cdef double[::1] highest  # the greatest limit of each tile, after `within`
    cdef double[:, ::1] minima
    cdef vector[mutex] locks

    def __cinit__(self, Screen screen, Py_ssize_t size, double[:, ::1] minima):
        """`minima` (tiles, tiles) start at 0, and become bounds of the keys between two tiles."""
        self.screen, self.minima, self.highest = screen, minima, np.zeros(screen.tile_count)
        self.entries = np.full((screen.rows.shape[0], size + 1), INFINITY)
        self.entries[:, 0] = -INFINITY
        self.limits = np.full(screen.rows.shape[0], INFINITY)
        vector[mutex](LOCKS).swap(self.locks)

    def within(self, tiles):
        """The pairs inside some tiles. The columns come in growing runs, since the limits start loose."""
        cdef vector[Edge] found
        cdef Counts counts = Counts(0, 0)
        cdef index_t tile, start, stop, row, first, last
        for tile in tiles:
            start, stop = self.screen.starts[tile], self.screen.starts[tile + 1]
            with nogil:
                for row from start <= row < stop by BLOCK_ROWS // 2:
                    first, last = start, min(row + BLOCK_ROWS // 2, stop)
                    while first < last:
                        self.offer(tile, row, last, tile, first, min(3 * first - 2 * start + 32, last), found,
                                   &counts)
                        first = 3 * first - 2 * start + 32
                for row in range(start, stop):
                    self.highest[tile] = max(self.highest[tile], self.limits[row])
        self.screen.report(&counts, True)

    def across(self, tiles):
        """The pairs between each of some tiles and all those before it."""
        cdef vector[Edge] found
        cdef Counts counts = Counts(0, 0)
        cdef const index_t[::1] starts = self.screen.starts
        cdef index_t tile, other, row, last
        cdef double least
        for tile in tiles:
            with nogil:
                for other in range(tile - 1, -1, -1):
                    least = self.screen.gap(tile, other)
                    if least < max(self.highest[tile], self.highest[other]):
                        least = INFINITY
                        for row from starts[tile] <= row < starts[tile + 1] by BLOCK_ROWS:
                            last = min(row + BLOCK_ROWS, starts[tile + 1])
                            least = min(least, self.offer(tile, row, last, other, starts[other],
                                                          starts[other + 1], found, &counts))
                    self.minima[tile, other] = self.minima[other, tile] = least
        self.screen.report(&counts, True)

    cdef double offer(self, index_t tile, index_t row, index_t row_stop, index_t other, index_t first,
                      index_t stop, vector[Edge]& found, Counts* counts) except -1 nogil:
        """Offer the pairs between two runs of positions to the lists of both ends. Returns a bound of all."""
        cdef vector[double] limits = vector[double](row_stop - row + stop - first)
        cdef Edge pair
        self.copy_limits(tile, row, row_stop, limits.data())
        self.copy_limits(other, first, stop, &limits[row_stop - row])
        found.clear()
        cdef double least = self.screen.scan(
            Block(&self.screen.rows[row], limits.data(), row_stop - row, tile, other, first, stop,
                  &limits[row_stop - row]),
            found,
        )
        counts.bounded += (row_stop - row) * (stop - first)
        self.locks[tile % LOCKS].lock()
        for pair in found:
            if pair.older < row + pair.younger:
                self.insert(row + pair.younger, pair.length, pair.older)
        self.locks[tile % LOCKS].unlock()
        self.locks[other % LOCKS].lock()
        for pair in found:
            if pair.older < row + pair.younger:
                self.insert(pair.older, pair.length, row + pair.younger)
        self.locks[other % LOCKS].unlock()
        self.screen.report(counts, False)
        return least

    cdef inline int copy_limits(self, index_t tile, index_t first, index_t stop, double* out) except -1 nogil:
        self.locks[tile % LOCKS].lock()
        memcpy(out, &self.limits[first], (stop - first) * sizeof(double))
        self.locks[tile % LOCKS].unlock()
        return 0

    cdef inline void insert(self, index_t position, double bound, index_t other) noexcept nogil:
        cdef Py_ssize_t size = self.entries.shape[1] - 1
        if bound < self.limits[position]:
            insert_rising(&self.entries[position, 1], size, with_position(bound, other))
            self.limits[position] = with_position(self.entries[position, size], 0)

    def measure(self, tiles, index_t[:, ::1] others, double[:, ::1] keys, double[::1] floors):
        """Write the lists of some tiles by row: the `others`, or -1, and the `keys` to them, or inf.

        No point that is not listed has a key below the row's entry of `floors`.
        """
        cdef vector[Edge] pairs
        cdef Counts counts = Counts(0, 0)
        cdef index_t tile, position, row
        cdef Py_ssize_t i, done, size = others.shape[1]
        for tile in tiles:
            with nogil:
                pairs.clear()
                for position in range(self.screen.starts[tile], self.screen.starts[tile + 1]):
                    for i in range(1, size + 1):
                        if self.entries[position, i] < INFINITY:
                            row = self.screen.rows[position_in(self.entries[position, i])]
                            pairs.push_back(make_edge(0, position, row))
                if not pairs.empty():
                    self.screen.measure(&self.screen.rows[0], pairs.data(), pairs.size())
                done = 0
                for position in range(self.screen.starts[tile], self.screen.starts[tile + 1]):
                    row = self.screen.rows[position]
                    floors[row] = self.limits[position]
                    for i in range(size):
                        others[row, i], keys[row, i] = -1, INFINITY
                        if self.entries[position, i + 1] < INFINITY:
                            others[row, i], keys[row, i] = pairs[done].older, pairs[done].length
                            done += 1
                self.screen.report(&counts, True)


cdef inline double with_position(double bound, int64_t position) noexcept nogil:
    cdef int64_t bits
    memcpy(&bits, &bound, 8)
    bits = (bits & INT64_MAX) >> POSITION_BITS << POSITION_BITS | position
    memcpy(&bound, &bits, 8)
    return bound


cdef inline index_t position_in(double entry) noexcept nogil:
    cdef int64_t bits
    memcpy(&bits, &entry, 8)
    return bits & ((1 << POSITION_BITS) - 1)
