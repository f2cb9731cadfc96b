"""One pass over the coordinates."""

cimport cython
from libc.math cimport INFINITY, fabs
from libc.stdint cimport int64_t
from libcpp.string_view cimport string_view
from libcpp.unordered_map cimport unordered_map

from staircode._kernels.shared cimport index_t, poll

import numpy as np


def magnitudes(const cython.floating[::1] values):
    """The least non-zero and the greatest size in `values` (m,). The greatest is inf if one is not finite."""
    cdef cython.floating least[SUMS]
    cdef cython.floating greatest[SUMS]
    cdef cython.floating size, infinity = INFINITY
    cdef Py_ssize_t start, i, m = values.shape[0]
    with nogil:
        for i in range(SUMS):
            least[i], greatest[i] = infinity, 0
        for start from 0 <= start < m by SUMS:
            for i in range(SUMS):
                size = fabs(values[min(start + i, m - 1)])
                size = size if size < infinity else infinity
                greatest[i] = max(greatest[i], size)
                least[i] = min(least[i], size if size > 0 else infinity)
        for i in range(1, SUMS):
            least[0], greatest[0] = min(least[0], least[i]), max(greatest[0], greatest[i])
    return least[0], greatest[0]


def first_copies(const unsigned char[::1] data, const int64_t[::1] offsets):
    """(n,) for each row of bytes ``data[offsets[i]:offsets[i + 1]]``, the first row that equals it."""
    cdef index_t row, n = offsets.shape[0] - 1
    cdef index_t[::1] firsts = np.empty(n, np.int32)
    cdef unordered_map[string_view, index_t] seen  # a row plus 1
    cdef const char* start = <const char*>&data[0] if data.shape[0] else NULL
    cdef index_t* first
    with nogil:
        seen.reserve(n)
        for row in range(n):
            poll(row)
            first = &seen[string_view(start + offsets[row], offsets[row + 1] - offsets[row])]
            first[0] = first[0] or row + 1
            firsts[row] = first[0] - 1
    return np.asarray(firsts)
