"""A stable radix sort of floats. NumPy's stable argsort takes several times as long."""

from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.string cimport memcpy, memset

from staircode._kernels.shared cimport poll_now

import numpy as np

cdef enum:
    BITS = 11
    FEW = 32
    LONG = 1 << 14


cdef struct Item:
    uint64_t key  # rises with the value
    int64_t place


def stable_order(const double[:] values):
    """`np.argsort(values, kind="stable")`, for `values` (n,) with n < 2^32 and no NaN."""
    cdef Py_ssize_t n = values.shape[0], i
    cdef int64_t[::1] memory = np.empty(4 * n + 1, np.int64)
    cdef Item* items = <Item*>&memory[0]
    result = np.empty(n, np.int64)
    cdef int64_t[::1] order = result
    cdef double value
    cdef uint64_t bits = 0
    with nogil:
        for i in range(n):
            value = values[i] + 0.0  # no negative zero
            memcpy(&bits, &value, 8)
            items[i] = Item(~bits if value < 0 else bits | 1ULL << 63, i)
        if n:
            sort(items, items + n, n, &order[0])
    return result


cdef int sort(Item* items, Item* spare, Py_ssize_t count, int64_t* order) except -1 nogil:
    """Deal by the leading bits in which the keys differ, then sort each pile. At most 16 levels deep."""
    cdef uint32_t ends[(1 << BITS) + 1]
    cdef uint64_t low = items[0].key, high = low
    cdef Py_ssize_t i, j, piles = 16, start = 0
    cdef int shift = 0
    cdef Item item
    for i in range(count):
        low, high = min(low, items[i].key), max(high, items[i].key)
    if count <= FEW or low == high:
        for i in range(1, count):
            item, j = items[i], i
            while j and item.key < items[j - 1].key:
                items[j] = items[j - 1]
                j -= 1
            items[j] = item
        for i in range(count):
            order[i] = items[i].place
        return 0
    if count > LONG:
        poll_now()
    while piles < min(count // 2, 1 << BITS):
        piles *= 2
    while (high - low) >> shift >= <uint64_t>piles:
        shift += 1
    memset(ends, 0, (piles + 1) * sizeof(uint32_t))
    for i in range(count):
        ends[((items[i].key - low) >> shift) + 1] += 1
    for j in range(piles):
        ends[j + 1] += ends[j]
    for i in range(count):
        j = (items[i].key - low) >> shift
        spare[ends[j]] = items[i]
        ends[j] += 1
    for j in range(piles):
        if ends[j] > start:
            sort(spare + start, items + start, ends[j] - start, order + start)
        start = ends[j]
    return 0
