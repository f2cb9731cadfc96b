"""Blocks of keys from a few points to many: from coordinates, from bits, and bounds from integers."""

from libc.stdint cimport int32_t
from libc.string cimport memcpy

from staircode._base.work cimport tally
from staircode._kernels.shared cimport index_t
from staircode._kernels.simd cimport (
    LANES, Chebyshev, Euclidean, Manhattan, Norm, accumulate, common_bits, dot_pairs, ivec, load, load_pairs,
    splat, splat_pair, store, store_as_doubles, vec, vmax, vsqrt,
)

import numpy as np

cdef enum:
    PANEL = 16  # points stored together, axis by axis
    GROUP = 4  # points that share each load of a panel


cdef object aligned_zeros(shape, dtype):
    """An array that starts on a cache line, so that no vector load straddles two."""
    memory = np.zeros(np.prod(shape) * np.dtype(dtype).itemsize + 64, np.uint8)
    return memory[-memory.ctypes.data % 64:][:len(memory) - 64].view(dtype).reshape(shape)


cdef class Panels:
    """`points[columns] * scale` for `points` (n, d), laid out for vector loads. `p` is 1, 2 or inf."""

    cdef const double[:, ::1] points
    cdef double[:, :, ::1] panels
    cdef double scale, p

    def __cinit__(self, const double[:, ::1] points, const index_t[::1] columns, double scale, double p):
        cdef Py_ssize_t i, axis
        self.points, self.scale, self.p = points, scale, p
        self.panels = np.zeros((columns.shape[0] // PANEL + 1, points.shape[1], PANEL))
        with nogil:
            for i in range(columns.shape[0]):
                for axis in range(points.shape[1]):
                    self.panels[i // PANEL, axis, i % PANEL] = points[columns[i], axis] * scale

    def fill(self, const index_t[::1] rows, double[:, ::1] keys):
        """Set `keys` (m, width) to those from the points `rows` (m,) to the first `width` columns."""
        cdef int dimension = self.points.shape[1]
        cdef Py_ssize_t i, axis
        cdef double[:, :, ::1] queries = np.zeros((rows.shape[0] // GROUP + 1, dimension, GROUP))
        with nogil:
            for i in range(rows.shape[0]):
                for axis in range(dimension):
                    queries[i // GROUP, axis, i % GROUP] = self.points[rows[i], axis] * self.scale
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


cdef class IntegerPanels:
    """For the rows x and y of an int16 matrix, ``offsets[x] + offsets[y] - factor * (x . y)``, or its `root`.

    `pairs` (n, d / 2) is that matrix, seen as int32. No row is longer than 46,340, so the products are exact.
    """

    cdef const int32_t[:, ::1] pairs
    cdef const double[::1] offsets, column_offsets
    cdef int32_t[:, :, ::1] panels
    cdef double factor
    cdef bint root

    def __cinit__(self, const int32_t[:, ::1] pairs, const double[::1] offsets, double factor, bint root,
                  const index_t[::1] columns):
        cdef Py_ssize_t i, axis
        self.pairs, self.offsets, self.factor, self.root = pairs, offsets, factor, root
        self.column_offsets = np.append(np.asarray(offsets)[columns], np.zeros(4 * LANES))
        self.panels = aligned_zeros((len(columns) // (4 * LANES) + 1, pairs.shape[1], 4 * LANES), np.int32)
        with nogil:
            for i in range(columns.shape[0]):
                for axis in range(pairs.shape[1]):
                    self.panels[i // (4 * LANES), axis, i % (4 * LANES)] = pairs[columns[i], axis]

    def fill(self, const index_t[::1] rows, double[:, ::1] keys):
        """As `Panels.fill`."""
        cdef Py_ssize_t panel, row, i, lane, column, size = self.pairs.shape[1], m = keys.shape[0]
        cdef const int* queries[GROUP]
        cdef double dots[GROUP][4 * LANES]
        cdef vec bounds
        with nogil:
            for panel in range((keys.shape[1] + 4 * LANES - 1) // (4 * LANES)):
                column = panel * 4 * LANES
                for row from 0 <= row < m by GROUP:
                    for i in range(GROUP):
                        queries[i] = <const int*>&self.pairs[rows[min(row + i, m - 1)], 0]
                    dot_block(queries, <const int*>&self.panels[panel, 0, 0], size, dots)
                    for i in range(min(<Py_ssize_t>GROUP, m - row)):
                        for lane from 0 <= lane < 4 * LANES by LANES:
                            bounds = (splat(self.offsets[rows[row + i]])
                                      + load(&self.column_offsets[column + lane])
                                      - splat(self.factor) * load(&dots[i][lane]))
                            store(&dots[i][lane], vsqrt(vmax(bounds, splat(0))) if self.root else bounds)
                        if column + 4 * LANES <= keys.shape[1]:
                            memcpy(&keys[row + i, column], dots[i], sizeof(dots[i]))
                        else:
                            memcpy(&keys[row + i, column], dots[i], (keys.shape[1] - column) * sizeof(double))
            tally("distances bounded", m * keys.shape[1])


cdef inline void dot_block(const int** queries, const int* panel, Py_ssize_t size,
                           double dots[GROUP][4 * LANES]) noexcept nogil:
    cdef ivec left[GROUP]
    cdef ivec right[GROUP]
    cdef Py_ssize_t i, axis
    for i in range(GROUP):
        left[i] = right[i] = splat_pair(0)
    for axis in range(size):
        for i in range(GROUP):
            left[i] = left[i] + dot_pairs(load_pairs(panel), splat_pair(queries[i][axis]))
            right[i] = right[i] + dot_pairs(load_pairs(panel + 2 * LANES), splat_pair(queries[i][axis]))
        panel += 4 * LANES
    for i in range(GROUP):
        store_as_doubles(&dots[i][0], left[i])
        store_as_doubles(&dots[i][2 * LANES], right[i])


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
