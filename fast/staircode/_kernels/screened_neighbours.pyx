"""Exact neighbours, from the lists of `least_bounds` where those settle them, and else by a scan.

`lists` has `others`, `keys`, `floors` and `minima`, as `LeastBounds` writes them. Arrays are indexed by row.
"""

from libc.math cimport INFINITY
from libc.stdint cimport uint8_t
from libcpp.vector cimport vector

from staircode._kernels.edges cimport Form, is_nearer, key_beyond
from staircode._kernels.links cimport Edge, make_edge
from staircode._kernels.screen cimport Block, Scan, Screen
from staircode._kernels.shared cimport index_t, keep_least


cdef class KthScan(Scan):
    """The k-th least key to another point, where each point of the screen stands for `copies` equal ones."""

    cdef const index_t[::1] copies
    cdef vector[double] heaps
    cdef Py_ssize_t k

    def __init__(self, Screen screen, lists, copies, Py_ssize_t k):
        super().__init__(screen, lists.minima)
        self.copies, self.k = copies, k

    def find(self, tiles, lists, double[::1] out):
        cdef const index_t[:, ::1] others = lists.others
        cdef const double[:, ::1] keys = lists.keys
        cdef const double[::1] floors = lists.floors
        cdef index_t tile, position, row
        cdef Py_ssize_t i, place
        for tile in tiles:
            with nogil:
                self.rows.clear()
                self.limits.clear()
                for position in range(self.screen.starts[tile], self.screen.starts[tile + 1]):
                    row, place = self.screen.rows[position], self.rows.size()
                    self.begin(place, row, INFINITY)
                    for i in range(others.shape[1]):
                        if others[row, i] >= 0:
                            self.offer(place, keys[row, i], self.copies[others[row, i]])
                    out[row] = self.heaps[place * self.k]
                    if out[row] > floors[row]:
                        self.begin(place, row, out[row])
                        self.rows.push_back(row)
                        self.limits.push_back(out[row])
                self.run(tile)
                for place in range(<Py_ssize_t>self.rows.size()):
                    out[self.rows[place]] = self.limits[place]
        self.screen.report(&self.counts, True)

    cdef int begin(self, Py_ssize_t place, index_t row, double most) except -1 nogil:
        self.heaps.resize(place * self.k)
        self.heaps.resize((place + 1) * self.k, most)
        self.offer(place, 0, self.copies[row] - 1)
        return 0

    cdef inline void offer(self, Py_ssize_t place, double key, Py_ssize_t times) noexcept nogil:
        for _ in range(min(times, self.k)):
            keep_least(&self.heaps[place * self.k], self.k, key)

    cdef int take(self) except -1 nogil:
        cdef Edge pair
        self.measure(self.found)
        for pair in self.found:
            if pair.older != self.rows[pair.younger]:
                self.offer(pair.younger, pair.length, self.copies[pair.older])
                self.limits[pair.younger] = self.heaps[pair.younger * self.k]
        return 0


cdef class NearestScan(Scan):
    """Each point's nearest among those whose `ages` are below its entry of `stops`, at a key below `limit`.

    The positions of each tile must be in the order of the ages. Of those at one length, as `form` and `unit`
    give it, the least of `ranks` wins, and `tied` is set. `nearest` and `keys` start as -1 and inf.
    """

    cdef const index_t[::1] ages, stops, ranks
    cdef index_t[::1] nearest
    cdef double[::1] keys
    cdef uint8_t[::1] tied
    cdef Form form
    cdef double unit, limit
    cdef index_t stop  # the greatest among the rows
    cdef vector[Edge] chosen

    def __init__(self, Screen screen, minima, ages, stops, ranks, Form form, double unit, double limit,
                 found):
        super().__init__(screen, minima)
        self.ages, self.stops, self.ranks = ages, stops, ranks
        self.form, self.unit, self.limit = form, unit, limit
        self.nearest, self.keys, self.tied = found

    def find(self, const index_t[::1] rows):
        """For any points."""
        cdef Py_ssize_t i
        with nogil:
            for i in range(rows.shape[0]):
                self.add_row(rows[i], self.limit)
            self.run(-1)
        self.screen.report(&self.counts, True)

    def complete(self, tiles, lists):
        """For the points of some tiles."""
        cdef const index_t[:, ::1] others = lists.others
        cdef const double[:, ::1] keys = lists.keys
        cdef const double[::1] floors = lists.floors
        cdef index_t tile, position, row
        cdef double limit
        cdef Py_ssize_t i
        for tile in tiles:
            with nogil:
                self.rows.clear()
                self.limits.clear()
                self.stop = 0
                for position in range(self.screen.starts[tile], self.screen.starts[tile + 1]):
                    row, limit = self.screen.rows[position], self.limit
                    for i in range(others.shape[1]):
                        if keys[row, i] < limit and self.ages[others[row, i]] < self.stops[row]:
                            limit = self.offer(row, others[row, i], keys[row, i])
                    if limit > floors[row]:
                        self.add_row(row, limit)
                self.run(tile)
        self.screen.report(&self.counts, True)

    cdef int add_row(self, index_t row, double limit) except -1 nogil:
        self.rows.push_back(row)
        self.limits.push_back(limit)
        self.stop = max(self.stop, self.stops[row])
        return 0

    cdef double offer(self, index_t row, index_t other, double key) noexcept nogil:
        """Returns the row's limit."""
        cdef index_t best = self.nearest[row]
        if best != other:
            self.tied[row] = key == self.keys[row] or (self.tied[row] and key > self.keys[row])
            if best < 0 or is_nearer(make_edge(key, 0, self.ranks[other]),
                                     make_edge(self.keys[row], 0, self.ranks[best]), self.form, self.unit):
                self.nearest[row], self.keys[row] = other, key
        return min(key_beyond(self.keys[row], self.form, self.unit), self.limit)

    cdef double prepare(self, Block* block) except -1 nogil:
        block.stop = self.screen.first_of_age(block.tile, &self.ages[0], self.stop)
        return 0

    cdef int take(self) except -1 nogil:
        """First each row's least bound is measured, which rules out most of its others."""
        cdef Edge pair
        cdef Edge* least
        self.chosen.assign(self.rows.size(), make_edge(INFINITY, -1, -1))
        for pair in self.found:
            least = &self.chosen[pair.younger]
            if self.may_win(pair) and pair.length < least.length:
                least[0] = pair
        self.try_pairs(self.chosen)
        return self.try_pairs(self.found)

    cdef inline bint may_win(self, Edge pair) noexcept nogil:
        if pair.younger < 0 or pair.length >= self.limits[pair.younger]:
            return False
        cdef index_t row = self.rows[pair.younger]
        return self.ages[pair.older] < self.stops[row] and pair.older != self.nearest[row] and (
            pair.length < self.keys[row] or self.ranks[pair.older] < self.ranks[self.nearest[row]]
        )

    cdef int try_pairs(self, vector[Edge]& pairs) except -1 nogil:
        cdef size_t kept = 0
        cdef Edge pair
        for pair in pairs:
            pairs[kept] = pair
            kept += self.may_win(pair)
        pairs.resize(kept)
        self.measure(pairs)
        for pair in pairs:
            if pair.length < self.limits[pair.younger]:
                self.limits[pair.younger] = self.offer(self.rows[pair.younger], pair.older, pair.length)
        return 0
