"""Reading the coordinates of a point as doubles, whether they are stored as float32 or as float64."""

from cpython.buffer cimport PyBUF_C_CONTIGUOUS, PyBuffer_Release, PyObject_GetBuffer

from staircode._kernels.shared cimport index_t

cdef enum:
    SUMS = 8  # partial sums of a product. Their number is fixed, so that no count depends on the vector width


cdef struct Coordinates:
    const char* data
    bint single
    Py_ssize_t dimension
    Py_ssize_t padded  # to a multiple of SUMS
    double scale


cdef inline Coordinates coordinates_of(object points, double scale) except *:
    """Of contiguous `points` (n, d) times `scale`. The caller keeps the array alive."""
    cdef Py_buffer view
    PyObject_GetBuffer(points, &view, PyBUF_C_CONTIGUOUS)
    cdef Coordinates found = Coordinates(<const char*>view.buf, view.itemsize == 4, view.shape[1],
                                         (view.shape[1] + SUMS - 1) // SUMS * SUMS, scale)
    PyBuffer_Release(&view)
    return found


cdef inline const char* address_of(const Coordinates* points, index_t row) noexcept nogil:
    return points.data + row * points.dimension * (4 if points.single else 8)


cdef inline void read_point(const Coordinates* points, index_t row, double* out,
                            Py_ssize_t stride) noexcept nogil:
    cdef const char* data = address_of(points, row)
    cdef Py_ssize_t axis, d = points.dimension
    cdef double scale = points.scale
    if points.single:
        for axis in range(d):
            out[axis * stride] = (<const float*>data)[axis] * scale
    else:
        for axis in range(d):
            out[axis * stride] = (<const double*>data)[axis] * scale


cdef inline void read_gap(const Coordinates* points, index_t row, const double* origin,
                          double* out) noexcept nogil:
    """The point less `origin`."""
    cdef const char* data = address_of(points, row)
    cdef Py_ssize_t axis, d = points.dimension
    cdef double scale = points.scale
    if points.single:
        for axis in range(d):
            out[axis] = (<const float*>data)[axis] * scale - origin[axis]
    else:
        for axis in range(d):
            out[axis] = (<const double*>data)[axis] * scale - origin[axis]


cdef inline double dot(const double* a, const double* b, Py_ssize_t padded) noexcept nogil:
    """It rounds otherwise than a key does, so it serves only for bounds and for choices."""
    cdef double sums[SUMS]
    cdef Py_ssize_t start, i
    for i in range(SUMS):
        sums[i] = 0
    for start from 0 <= start < padded by SUMS:
        for i in range(SUMS):
            sums[i] += a[start + i] * b[start + i]
    return ((sums[0] + sums[4]) + (sums[2] + sums[6])) + ((sums[1] + sums[5]) + (sums[3] + sums[7]))


cdef inline double squared_gap(const double* a, const double* b, Py_ssize_t padded) noexcept nogil:
    """As `dot`, of the difference with itself."""
    cdef double sums[SUMS]
    cdef Py_ssize_t start, i
    for i in range(SUMS):
        sums[i] = 0
    for start from 0 <= start < padded by SUMS:
        for i in range(SUMS):
            sums[i] += (a[start + i] - b[start + i]) * (a[start + i] - b[start + i])
    return ((sums[0] + sums[4]) + (sums[2] + sums[6])) + ((sums[1] + sums[5]) + (sums[3] + sums[7]))
