"""Blocks of keys from a few points to many: from coordinates, and from bits."""

from libc.string cimport memcpy

from staircode._base.work cimport tally
from staircode._kernels.points cimport Coordinates, coordinates_of, read_point
from staircode._kernels.shared cimport index_t
from staircode._kernels.simd cimport (
    LANES, Chebyshev, Euclidean, Manhattan, Norm, accumulate, common_bits, load, splat, store, vec, vmax,
)

import numpy as np

cdef enum:
    PANEL = 16  # points stored together, axis by axis
    GROUP = 4  # points that share each load of a panel


cdef class Panels:
    """`points[columns] * scale` for `points` (n, d), laid out for vector loads. `p` is 1, 2 or inf."""

    cdef object storage
    cdef Coordinates points
    cdef double[:, :, ::1] panels
    cdef double p

    def __cinit__(self, points, const index_t[::1] columns, double scale, double p):
        cdef Py_ssize_t i
        self.storage, self.points, self.p = points, coordinates_of(points, scale), p
        self.panels = np.zeros((columns.shape[0] // PANEL + 1, self.points.dimension, PANEL))
        with nogil:
            for i in range(columns.shape[0]):
                read_point(&self.points, columns[i], &self.panels[i // PANEL, 0, i % PANEL], PANEL)

    def fill(self, const index_t[::1] rows, double[:, ::1] keys):
        """Set `keys` (m, width) to those from the points `rows` (m,) to the first `width` columns."""
        cdef int dimension = self.points.dimension
        cdef Py_ssize_t i
        cdef double[:, :, ::1] queries = np.zeros((rows.shape[0] // GROUP + 1, dimension, GROUP))
        with nogil:
            for i in range(rows.shape[0]):
                read_point(&self.points, rows[i], &queries[i // GROUP, 0, i % GROUP], GROUP)
            if self.p == 2:
                fill(Euclidean(dimension), &queries[0, 0, 0], &self.panels[0, 0, 0], keys)
            elif self.p == 1:
                fill(Manhattan(dimension), &queries[0, 0, 0], &self.panels[0, 0, 0], keys)
            else:
                fill(Chebyshev(dimension), &queries[0, 0, 0], &self.panels[0, 0, 0], keys)
            tally("distances computed", keys.shape[0] * keys.shape[1])


cdef void fill(Norm norm, const double* queries, const double* panels, double[:, ::1] keys) noexcept nogil:
    # A stretch of panels stays in the cache while every row meets it.
    cdef Py_ssize_t stretch = PANEL * max(1, 1024 // norm.dimension), width = keys.shape[1]
    cdef Py_ssize_t start = 0, row, column, i, lane
    cdef double block[GROUP][2 * LANES]
    while start < width:
        for row from 0 <= row < keys.shape[0] by GROUP:
            column = start
            while column < min(start + stretch, width):
                fill_block(norm, queries + row * norm.dimension,
                           panels + (column - column % PANEL) * norm.dimension + column % PANEL, block)
                for i in range(min(<Py_ssize_t>GROUP, keys.shape[0] - row)):
                    if column + 2 * LANES <= width:
                        store(&keys[row + i, column], load(&block[i][0]))
                        store(&keys[row + i, column + LANES], load(&block[i][LANES]))
                    else:
                        for lane in range(width - column):
                            keys[row + i, column + lane] = block[i][lane]
                column += 2 * LANES
        start += stretch


cdef inline void fill_block(Norm norm, const double* queries, const double* panel,
                            double block[GROUP][2 * LANES]) noexcept nogil:
    cdef vec left[GROUP]
    cdef vec right[GROUP]
    cdef Py_ssize_t i
    for i in range(GROUP):
        left[i] = right[i] = splat(0)
    for _ in range(norm.dimension):
        for i in range(GROUP):
            left[i] = accumulate(norm, left[i], load(panel) - splat(queries[i]))
            right[i] = accumulate(norm, right[i], load(panel + LANES) - splat(queries[i]))
        panel += PANEL
        queries += GROUP
    for i in range(GROUP):
        store(&block[i][0], left[i])
        store(&block[i][LANES], right[i])


cdef class BitPanels:
    """The weighted share of the `bits` in which two rows of `words` (n, 3 w) differ, or 0.

    `counts` (n,) say how many are set in each. `weights` are those of a bit that differs, of one that both
    have, and of one that neither has.
    """

    cdef const unsigned long long[:, ::1] words
    cdef const unsigned long long[:, :, ::1] panels
    cdef const double[::1] counts, column_counts
    cdef double bits, differs, both, neither

    def __cinit__(self, words, counts, double bits, weights, columns):
        padded = np.append(columns, np.zeros(LANES - len(columns) % LANES, np.int32))
        self.words, self.counts, self.bits, self.column_counts = words, counts, bits, counts[padded]
        self.panels = words[padded].reshape(-1, LANES, words.shape[1]).transpose(0, 2, 1).copy()
        self.differs, self.both, self.neither = weights

    def fill(self, const index_t[::1] rows, double[:, ::1] keys):
        """As `Panels.fill`."""
        cdef Py_ssize_t start, i, j, width = keys.shape[1], triples = self.words.shape[1] // 3
        cdef Py_ssize_t stretch = LANES * (512 // (LANES * triples) + 1)
        cdef double lanes[LANES]
        cdef vec shared, apart, whole
        with nogil:
            for start from 0 <= start < width by stretch:
                for i in range(keys.shape[0]):
                    for j from start <= j < min(start + stretch, width) by LANES:
                        shared = common_bits(&self.words[rows[i], 0], &self.panels[j // LANES, 0, 0], triples)
                        apart = splat(self.counts[rows[i]]) + load(&self.column_counts[j]) - shared - shared
                        whole = (splat(self.differs) * apart + splat(self.both) * shared
                                 + splat(self.neither) * (splat(self.bits) - apart - shared))
                        store(&keys[i, j] if j + LANES <= width else lanes,
                              splat(self.differs) * apart / vmax(whole, splat(1)))
                        if j + LANES > width:
                            memcpy(&keys[i, j], lanes, (width - j) * sizeof(double))
            tally("distances computed", keys.shape[0] * width)
