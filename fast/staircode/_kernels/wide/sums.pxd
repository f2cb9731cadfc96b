"""Sums whose value does not depend on the order of the terms, nor on the width of the vectors.

Each term is rounded to a fixed point and cut in two parts, and both kinds of part add up exactly.
"""

from libc.math cimport INFINITY, frexp, ldexp

from staircode._kernels.edges cimport PLAIN, ROOT, Form, length_of
from staircode._kernels.simd cimport LANES, load, power_of_two, splat, store, vec, vmin, vsqrt


cdef struct Sum:
    vec coarse  # adding this and taking it away rounds a term to its first part
    vec fine
    vec first
    vec second


cdef inline int carry_bits(Py_ssize_t terms) noexcept nogil:
    cdef int bits = 0
    frexp(terms, &bits)
    return bits + 1


cdef inline Sum empty_sum(Py_ssize_t terms) noexcept nogil:
    """For up to that many terms from 0 to 1. One below 2 ** (2 * carry_bits(terms) - 106) counts as 0."""
    cdef int bits = carry_bits(terms)
    return Sum(splat(ldexp(1.5, bits)), splat(ldexp(1.5, 2 * bits - 53)), splat(0), splat(0))


cdef inline void add(Sum* total, vec terms) noexcept nogil:
    cdef vec first = (terms + total.coarse) - total.coarse
    total.first = total.first + first
    total.second = total.second + ((terms - first + total.fine) - total.fine)


cdef inline double value_of(const Sum* total) noexcept nogil:
    cdef double lanes[2 * LANES]
    cdef double first = 0, second = 0
    cdef int lane
    store(lanes, total.first)
    store(lanes + LANES, total.second)
    for lane in range(LANES):
        first, second = first + lanes[lane], second + lanes[LANES + lane]
    return first + second


cdef inline vec lengths_at(const double* keys, Py_ssize_t left, Form form, double unit) noexcept nogil:
    """The lengths of the next LANES keys, or inf past the `left` that there are."""
    cdef double lanes[LANES]
    cdef int lane
    if left >= LANES and form == PLAIN:
        return load(keys)
    if left >= LANES and form == ROOT:
        return vsqrt(load(keys)) * splat(unit)
    for lane in range(LANES):
        lanes[lane] = length_of(keys[lane], form, unit) if lane < left else INFINITY
    return load(lanes)


cdef inline vec gaussian(vec ratios) noexcept nogil:
    """exp(-r * r / 2) to about an ulp, from plain arithmetic, and so the same on every machine."""
    cdef vec x = splat(-0.5) * vmin(ratios * ratios, splat(400))
    cdef vec shifted = x * splat(1.4426950408889634) + splat(6755399441055744.0)
    cdef vec k = shifted - splat(6755399441055744.0)
    x = x - k * splat(0.6931471803691238) - k * splat(1.9082149292705877e-10)  # log 2, in two parts
    cdef vec square = x * x
    cdef vec even = splat(1.0 / 479001600) * square + splat(1.0 / 3628800)
    cdef vec odd = splat(1.0 / 6227020800.0) * square + splat(1.0 / 39916800)
    even, odd = even * square + splat(1.0 / 40320), odd * square + splat(1.0 / 362880)
    even, odd = even * square + splat(1.0 / 720), odd * square + splat(1.0 / 5040)
    even, odd = even * square + splat(1.0 / 24), odd * square + splat(1.0 / 120)
    even, odd = even * square + splat(1.0 / 2), odd * square + splat(1.0 / 6)
    return (splat(1) + (x + square * (even + x * odd))) * power_of_two(shifted)


cdef inline void add_gaussians(Sum* total, const double* keys, Py_ssize_t count, Form form, double unit,
                               double bandwidth) noexcept nogil:
    cdef Sum own = total[0]
    cdef Py_ssize_t start
    for start from 0 <= start < count by LANES:
        add(&own, gaussian(lengths_at(keys + start, count - start, form, unit) / splat(bandwidth)))
    total[0] = own
