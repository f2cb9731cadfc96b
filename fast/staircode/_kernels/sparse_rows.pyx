"""The rows of a sparse matrix as points: their keys, bit for bit those of `wide.keys`, and their screen."""

from libc.math cimport INFINITY, fabs
from libc.stdint cimport int64_t
from libcpp.algorithm cimport lower_bound
from libcpp.vector cimport vector

from staircode._base.work cimport tally
from staircode._kernels.links cimport Edge, make_edge
from staircode._kernels.screen cimport Block, Screen
from staircode._kernels.shared cimport index_t

import numpy as np


cdef class SparseRows:
    """A canonical CSR matrix, or the columns of a CSC one, under the norm `p`: 1, 2 or inf."""

    cdef const int64_t[::1] starts
    cdef const index_t[::1] axes
    cdef const double[::1] values
    cdef double p

    def __cinit__(self, matrix, double p):
        self.starts, self.axes = matrix.indptr.astype(np.int64), np.asarray(matrix.indices, np.int32)
        self.values, self.p = matrix.data, p

    def fill(self, const index_t[::1] columns, const index_t[::1] rows, double[:, ::1] keys):
        """Set `keys` (m, width) to those from the points `rows` (m,) to the first `width` of `columns`."""
        cdef Py_ssize_t i, j
        with nogil:
            for i in range(keys.shape[0]):
                for j in range(keys.shape[1]):
                    keys[i, j] = self.key(rows[i], columns[j])
            tally("distances computed", keys.shape[0] * keys.shape[1])

    cdef inline double key(self, index_t a, index_t b) noexcept nogil:
        """An axis that neither has would add exactly 0."""
        cdef int64_t i = self.starts[a], i_end = self.starts[a + 1]
        cdef int64_t j = self.starts[b], j_end = self.starts[b + 1]
        cdef bint left, right
        cdef double key = 0, gap
        while i < i_end and j < j_end:
            left, right = self.axes[i] <= self.axes[j], self.axes[j] <= self.axes[i]
            gap = self.values[i] * left - self.values[j] * right
            key, i, j = accumulate(self.p, key, gap), i + left, j + right
        for i in range(i, i_end):
            key = accumulate(self.p, key, self.values[i])
        for j in range(j, j_end):
            key = accumulate(self.p, key, self.values[j])
        return key


cdef class SparseScreen(Screen):
    """Two points' `sizes`, less what their common axes save. That cancels, so the sizes come rounded down.

    A few axes with far larger values, such as times, would swamp the rest. They are the columns of `large`
    (n, h), rounded down by `slack`, and `small` holds the rest. `by_axis` is `small` by position, in CSC.
    Under the maximum norm a size is the largest entry, and `largest` (n,) gives its axis.
    """

    cdef SparseRows exact, small, by_axis
    cdef const double[::1] sizes, column_sizes
    cdef const double[:, ::1] large, column_large
    cdef const index_t[::1] largest
    cdef double slack

    def __init__(self, rows, starts, exact, small, by_axis, sizes, largest, large, double slack):
        super().__init__(rows, starts, 1)
        self.exact, self.small, self.by_axis, self.largest, self.slack = exact, small, by_axis, largest, slack
        self.sizes, self.column_sizes = sizes, sizes[rows]
        self.large, self.column_large = large, large[rows].T.copy()

    cdef double scan(self, Block block, vector[Edge]& found) except -1 nogil:
        cdef Py_ssize_t width = block.stop - block.first, i, j, axis
        cdef vector[double] memory = vector[double](3 * width)
        cdef double* bounds = memory.data()
        cdef double least = INFINITY, value
        cdef int64_t work = 0
        for i in range(block.count):
            if self.exact.p == INFINITY:
                work += self.bound_maxima(block.rows[i], block.first, width, bounds)
            else:
                work += self.bound_sums(block.rows[i], block.first, width, bounds)
            for axis in range(self.large.shape[1]):
                value = self.large[block.rows[i], axis]
                for j in range(width):
                    bounds[j] += self.slack * accumulate(self.exact.p, 0,
                                                         value - self.column_large[axis, block.first + j])
            for j in range(width):
                value = max(bounds[j], 0.0)
                least = min(least, value)
                if value < max(block.limits[i], block.column_limits[j] if block.column_limits else 0):
                    found.push_back(make_edge(value, i, block.first + j))
        tally("common axes", work)
        return least

    cdef inline int64_t holders(self, index_t axis, index_t first, index_t stop,
                                int64_t* start) noexcept nogil:
        """How many of those positions have the axis, and where they start in `by_axis`."""
        cdef const index_t* places = &self.by_axis.axes[0]
        cdef const index_t* end = places + self.by_axis.starts[axis + 1]
        start[0] = lower_bound(places + self.by_axis.starts[axis], end, first) - places
        if places + start[0] == end or places[start[0]] >= stop:
            return 0
        end = places + min(self.by_axis.starts[axis + 1], start[0] + stop - first)
        return lower_bound(places + start[0], end, stop) - places - start[0]

    cdef int64_t bound_sums(self, index_t row, index_t first, Py_ssize_t width,
                            double* bounds) noexcept nogil:
        cdef int64_t j, own, start = 0, count, work = 0
        cdef const index_t* places
        cdef const double* theirs = &self.column_sizes[first]
        cdef double value = self.sizes[row]
        for j in range(width):
            bounds[j] = value + theirs[j]
        for own in range(self.small.starts[row], self.small.starts[row + 1]):
            count, value = self.holders(self.small.axes[own], first, first + width,
                                        &start), self.small.values[own]
            places, theirs = &self.by_axis.axes[0] + start, &self.by_axis.values[0] + start
            if self.exact.p == 1:
                for j in range(count):
                    bounds[places[j] - first] -= fabs(value) + fabs(theirs[j]) - fabs(value - theirs[j])
            elif count == width:  # an axis that all points have, such as a common word
                for j in range(count):
                    bounds[j] -= 2 * value * theirs[j]
            else:
                for j in range(count):
                    bounds[places[j] - first] -= 2 * value * theirs[j]
            work += count
        return work

    cdef int64_t bound_maxima(self, index_t row, index_t first, Py_ssize_t width,
                              double* bounds) noexcept nogil:
        """The gaps on the common axes, and on the largest axis of each point."""
        cdef int64_t j, own, start = 0, count, work = 0
        cdef double* mine = bounds + width
        cdef double* theirs = mine + width
        cdef index_t axis, place
        for j in range(width):
            bounds[j], mine[j], theirs[j] = 0, self.sizes[row], self.column_sizes[first + j]
        for own in range(self.small.starts[row], self.small.starts[row + 1]):
            axis = self.small.axes[own]
            count = self.holders(axis, first, first + width, &start)
            for j in range(start, start + count):
                place = self.by_axis.axes[j] - first
                bounds[place] = max(bounds[place], fabs(self.small.values[own] - self.by_axis.values[j]))
                mine[place] *= axis != self.largest[row]
                theirs[place] *= axis != self.largest[self.rows[first + place]]
            work += count
        for j in range(width):
            bounds[j] = max(bounds[j], mine[j], theirs[j])
        return work

    cdef int measure(self, const index_t* rows, Edge* pairs, Py_ssize_t count) except -1 nogil:
        cdef Py_ssize_t i
        for i in range(count):
            pairs[i].length = self.exact.key(rows[pairs[i].younger], pairs[i].older)
        tally("distances computed", count)
        return 0


cdef inline double accumulate(double p, double key, double gap) noexcept nogil:
    return key + gap * gap if p == 2 else key + fabs(gap) if p == 1 else max(key, fabs(gap))
