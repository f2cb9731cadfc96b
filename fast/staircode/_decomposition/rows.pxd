"""Sparse vectors over GF(p), and matrices whose rows they are. Values lie in [0, p), and p < 2**31."""

from cpython.bytearray cimport PyByteArray_FromStringAndSize
from libc.stdint cimport int64_t, uint64_t
from libcpp.algorithm cimport pop_heap, push_heap
from libcpp.vector cimport vector


cdef extern from *:
    """
    struct Term {
        int64_t key, value;
        bool operator<(const Term& other) const { return key < other.key; }
    };
    """
    ctypedef struct Term:
        int64_t key
        int64_t value


ctypedef vector[Term] Vector  # always with falling keys, so that the first term leads
ctypedef vector[Term] Sum  # a heap, in which a key may come many times


cdef class Rows:
    cdef vector[int64_t] starts
    cdef vector[Term] terms  # one Vector after another


cdef inline int64_t plus(int64_t a, int64_t b, int64_t p) noexcept nogil:
    return a + b - p if a + b >= p else a + b


cdef inline int64_t product(int64_t a, int64_t b, int64_t p) noexcept nogil:
    return a * b if a * b < p else <int64_t>(<uint64_t>(a * b) % <uint64_t>p)


cdef inline int64_t inverse(int64_t a, int64_t p) noexcept nogil:
    cdef int64_t result = 1
    while a > 1:  # p = (p // a) a + p % a, so 1 / a = -(p // a) / (p % a)
        result, a = product(result, p - p // a, p), p % a
    return result


cdef inline int add(Sum& total, int64_t key, int64_t value) except -1 nogil:
    total.push_back(Term(key, value))
    push_heap(total.begin(), total.end())
    return 0


cdef inline int add_tail(Sum& total, Rows rows, int64_t row, int64_t factor, int64_t p) except -1 nogil:
    """Add `factor` times a row without its leading term."""
    cdef int64_t k
    for k in range(rows.starts[row] + 1, rows.starts[row + 1]):
        add(total, rows.terms[k].key, product(rows.terms[k].value, factor, p))
    return 0


cdef inline bint take(Sum& total, Term* lead, int64_t p) noexcept nogil:
    """Move the leading term of the sum to `lead`, unless the sum is zero."""
    while not total.empty():
        lead[0] = Term(total[0].key, 0)
        while not total.empty() and total[0].key == lead.key:
            lead.value = plus(lead.value, total[0].value, p)
            pop_heap(total.begin(), total.end())
            total.pop_back()
        if lead.value:
            return True
    return False


cdef inline int end_row(Rows rows) except -1 nogil:
    rows.starts.push_back(rows.terms.size())
    return 0


cdef inline object copied(const void* data, size_t size, object dtype):
    """An array with a copy of `size` bytes."""
    import numpy as np
    return np.frombuffer(PyByteArray_FromStringAndSize(<const char*>data, size), dtype)
