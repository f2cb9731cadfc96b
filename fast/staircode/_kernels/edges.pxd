from libc.math cimport INFINITY, asin, nextafter, sqrt
from libcpp.vector cimport vector

from staircode._kernels.links cimport Edge


cpdef enum Form:
    PLAIN  # the key is the length
    ROOT  # the key is a squared Euclidean distance
    COSINE  # the key is a squared chord of the unit sphere
    ARC  # the same, and the length is the great-circle distance


cdef class Edges:
    cdef vector[Edge] items


cdef void sort_by_length(Edge* edges, Py_ssize_t count) noexcept nogil


cdef inline double length_of(double key, Form form, double unit) noexcept nogil:
    """Never falls as the key rises, so an edge that is useless by key is useless by length."""
    if form == ROOT:
        return sqrt(key) * unit
    if form == COSINE:
        return min(key * unit * unit / 2, 2.0)
    if form == ARC:
        return 2 * 6371.0088 * asin(min(sqrt(key) * unit / 2, 1.0))  # the IUGG mean radius, in km
    return key


cdef inline double key_beyond(double key, Form form, double unit) noexcept nogil:
    """A key just above `key`, from which on the lengths are greater. Close keys can share a length."""
    if form == ROOT and key * unit * unit > 1e-300:
        return key * (1 + 2.0 ** -50)
    cdef double length = length_of(key, form, unit), step = nextafter(key, INFINITY) - key
    while key + step < INFINITY and length_of(key + step, form, unit) == length:
        step *= 16
    return key + step if key < INFINITY else key


cdef inline bint is_nearer(Edge a, Edge b, Form form, double unit) noexcept nogil:
    """For two edges that carry keys: whether `a` is the shorter, or as long and to an older point."""
    cdef double first = length_of(a.length, form, unit), second = length_of(b.length, form, unit)
    return first < second or (first == second and a.older < b.older)
