"""Vectors of doubles, and the norms that the kernels compute with them."""

cdef extern from "simd.h" nogil:
    ctypedef double vec  # really LANES doubles, with the same arithmetic operators
    enum:
        LANES
    vec load(const double*) noexcept
    void store(double*, vec) noexcept
    vec splat(double) noexcept
    vec vabs(vec) noexcept
    vec vmin(vec, vec) noexcept
    vec vmax(vec, vec) noexcept
    vec vsqrt(vec) noexcept
    vec zero_unless_finite(vec) noexcept
    vec power_of_two(vec) noexcept
    vec common_bits(const unsigned long long*, const unsigned long long*, Py_ssize_t) noexcept
    unsigned below(vec, vec) noexcept
    int lowest_bit(unsigned) noexcept
    int count_bits(unsigned long long) noexcept

    ctypedef int ivec  # really 2 * LANES integers
    ivec load_pairs(const int*) noexcept
    ivec splat_pair(int) noexcept
    ivec add_dot_pairs(ivec, ivec, ivec) noexcept

    ctypedef float fvec  # really 2 * LANES floats
    fvec load_floats "load"(const float*) noexcept
    void store_floats "store"(float*, fvec) noexcept
    fvec splat_float(float) noexcept
    fvec to_floats(ivec) noexcept
    fvec least_floats "vmin"(fvec, fvec) noexcept
    fvec greatest_floats "vmax"(fvec, fvec) noexcept
    unsigned floats_below "below"(fvec, fvec) noexcept


# Tags that compile a function once for each norm, and with unrolled loops for the plane and for space.
cdef struct Euclidean2:
    int dimension

cdef struct Euclidean3:
    int dimension

cdef struct Euclidean:
    int dimension

cdef struct Manhattan:
    int dimension

cdef struct Chebyshev:
    int dimension

ctypedef fused Norm:
    Euclidean2
    Euclidean3
    Euclidean
    Manhattan
    Chebyshev


cdef inline int dimension_of(Norm norm) noexcept nogil:
    if Norm is Euclidean2:
        return 2
    elif Norm is Euclidean3:
        return 3
    else:
        return norm.dimension


cdef inline vec accumulate(Norm norm, vec key, vec difference) noexcept nogil:
    """Add one axis to a key: the distance, squared if Euclidean. Axes always come in rising order.

    Rounding is monotone, so smaller differences on every axis never give a larger key.
    """
    if Norm is Manhattan:
        return key + vabs(difference)
    elif Norm is Chebyshev:
        return vmax(key, vabs(difference))
    else:
        return key + difference * difference


cdef inline void insert_rising(double* least, Py_ssize_t size, double key) noexcept nogil:
    """Put a key among rising ones, with no branch on the data. They follow a -inf, and fill whole vectors."""
    cdef Py_ssize_t start = (size - 1) // LANES * LANES
    while start >= 0:
        store(least + start, vmax(load(least + start - 1), vmin(load(least + start), splat(key))))
        start -= LANES
