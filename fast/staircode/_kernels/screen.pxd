from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from staircode._kernels.links cimport Edge
from staircode._kernels.shared cimport index_t

cdef enum:
    BLOCK_ROWS = 64


cdef struct Block:
    # Some points, against the positions first to stop - 1 of one tile. A pair is wanted if its key may be
    # below the limit of its row or that of its column.
    const index_t* rows
    const double* limits
    int count  # at most BLOCK_ROWS
    index_t home  # the tile of the rows, or -1
    index_t tile, first, stop
    const double* column_limits  # from `first` on, or NULL


cdef struct Counts:
    int64_t bounded, measured


cdef class Screen:
    cdef const index_t[::1] rows  # by position
    cdef const index_t[::1] starts  # the first position of each tile, and the end of the last
    cdef readonly index_t tile_count
    cdef public bint cancelled
    cdef int64_t allowance

    cdef index_t first_of_age(self, index_t tile, const index_t* ages, index_t age) noexcept nogil
    cdef double gap(self, index_t a, index_t b) noexcept nogil
    cdef double scan(self, Block block, vector[Edge]& found) except -1 nogil
    cdef int measure(self, const index_t* rows, Edge* pairs, Py_ssize_t count) except -1 nogil
    cdef int report(self, Counts* counts, bint at_once) except -1 nogil


cdef class Scan:
    cdef Screen screen
    cdef const double[:, ::1] minima
    cdef vector[index_t] rows
    cdef vector[double] limits
    cdef vector[Edge] found
    cdef Counts counts

    cdef double prepare(self, Block* block) except -1 nogil
    cdef int take(self) except -1 nogil
    cdef int run(self, index_t own) except -1 nogil
    cdef int run_block(self, Block block, const index_t* places) except -1 nogil
    cdef int measure(self, vector[Edge]& pairs) except -1 nogil
