"""What the built-in functions ask of each row in a block of `keys` (m, width)."""

from libc.math cimport INFINITY, frexp, ldexp
from libc.stdint cimport uint8_t

from staircode._kernels.edges cimport Form, length_of
from staircode._kernels.shared cimport index_t, keep_least
from staircode._kernels.simd cimport (
    LANES, below, count_bits, load, splat, store, vec, vmax, zero_unless_finite,
)
from staircode._kernels.wide.sums cimport Sum, add, add_gaussians, empty_sum, lengths_at, value_of

import numpy as np


def kth_least(const double[:, ::1] keys, Py_ssize_t k):
    """The k-th least key, from k = 1."""
    heaps = np.full((keys.shape[0], k), INFINITY)
    cdef double[:, ::1] heap = heaps
    cdef Py_ssize_t row, start, i, width = keys.shape[1]
    with nogil:
        for row in range(keys.shape[0]):
            for start from 0 <= start < width by LANES:
                if start + LANES > width or below(load(&keys[row, start]), splat(heap[row, 0])):
                    for i in range(start, min(start + LANES, width)):
                        keep_least(&heap[row, 0], k, keys[row, i])
    return heaps[:, 0].copy()


def keep_least_of_both(const double[:, ::1] keys, Py_ssize_t first, double[:, ::1] heaps, double[::1] tops):
    """Offer each key from a point, `first` or later, to an earlier one to the max-heaps (n, k) of both.

    `tops` (n,) repeats the first column of `heaps`.
    """
    cdef Py_ssize_t point, start, i, k = heaps.shape[1]
    cdef const double* row
    with nogil:
        for point in range(first, first + keys.shape[0]):
            row = &keys[point - first, 0]
            for start from 0 <= start < point by LANES:
                if start + LANES > point or below(load(row + start),
                                                  vmax(load(&tops[start]), splat(tops[point]))):
                    for i in range(start, min(start + LANES, point)):
                        keep_least(&heaps[point, 0], k, row[i])
                        keep_least(&heaps[i, 0], k, row[i])
                        tops[point], tops[i] = heaps[point, 0], heaps[i, 0]


def nearest_rows(const double[:, ::1] keys, Py_ssize_t start, Py_ssize_t known, const index_t[::1] order,
                 index_t[::1] rows, double[::1] least, uint8_t[::1] tied):
    """As `neighbourhoods.nearest_rows`, given the keys of the ages from `start` on. `least` starts at inf."""
    cdef Py_ssize_t age, older
    cdef double key
    with nogil:
        for age in range(start, start + keys.shape[0]):
            for older in range(min(age, known)):
                key = keys[age - start, older]
                if key < least[age]:
                    rows[age], least[age], tied[age] = order[older], key, False
                elif key == least[age]:
                    rows[age], tied[age] = min(rows[age], order[older]), True


def mean_gaussians(const double[:, ::1] keys, Form form, double unit, double bandwidth):
    """The mean of exp(-d² / (2 bandwidth²))."""
    cdef double[::1] means = np.empty(keys.shape[0])
    cdef Py_ssize_t row, width = keys.shape[1]
    cdef Sum total
    with nogil:
        for row in range(keys.shape[0]):
            total = empty_sum(width)
            add_gaussians(&total, &keys[row, 0], width, form, unit, bandwidth)
            means[row] = value_of(&total) / width
    return np.asarray(means)


def mean_lengths(const double[:, ::1] keys, Form form, double unit):
    """The mean of the finite lengths."""
    cdef double[::1] means = np.empty(keys.shape[0])
    cdef Py_ssize_t row, start, count, width = keys.shape[1]
    cdef int exponent = 0
    cdef vec lengths, shrink
    cdef Sum total
    with nogil:
        for row in range(keys.shape[0]):
            frexp(length_of(greatest_finite(&keys[row, 0], width), form, unit), &exponent)
            exponent = max(exponent, -1000)
            total, count, shrink = empty_sum(width), 0, splat(ldexp(1, -exponent))
            for start from 0 <= start < width by LANES:
                lengths = lengths_at(&keys[row, start], width - start, form, unit)
                count += count_bits(below(lengths, splat(INFINITY)))
                add(&total, zero_unless_finite(lengths) * shrink)
            means[row] = ldexp(value_of(&total) / count, exponent)
    return np.asarray(means)


cdef inline double greatest_finite(const double* keys, Py_ssize_t count) noexcept nogil:
    cdef double lanes[LANES]
    cdef double greatest = 0
    cdef vec left = splat(0), right = splat(0)
    cdef Py_ssize_t i, whole = count - count % (2 * LANES)
    for i from 0 <= i < whole by 2 * LANES:
        left = vmax(left, zero_unless_finite(load(keys + i)))
        right = vmax(right, zero_unless_finite(load(keys + i + LANES)))
    store(lanes, vmax(left, right))
    for i in range(LANES):
        greatest = max(greatest, lanes[i])
    for i in range(whole, count):
        greatest = max(greatest, keys[i] if keys[i] < INFINITY else 0)
    return greatest
