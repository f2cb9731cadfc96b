from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from staircode._kernels.forest cimport Forest
from staircode._kernels.links cimport Edge
from staircode._kernels.shared cimport index_t


cdef struct LoggedStep:
    double height
    index_t point
    index_t conqueror


cdef class StepLog:
    cdef list pages
    cdef LoggedStep* last_page
    cdef Py_ssize_t page_size, used
    cdef vector[index_t] steps_at  # by age: how many steps were logged when that point had arrived

    cdef int append(self, LoggedStep step) except -1 nogil
    cdef int turn_page(self) except -1
    cdef int count_by_row(self, const index_t[::1] order, int64_t[::1] counts) except -1
    cdef int deal(self, const double[::1] births, int64_t[::1] places,
                  double[::1] times, double[::1] heights, index_t[::1] conquerors) except -1


cdef class Recorder:
    cdef Forest forest
    cdef StepLog log
    cdef const double[::1] times
    cdef index_t[::1] nearest  # by age, as are the distances to them
    cdef double[::1] distances
    cdef double max_scale
    cdef long long max_steps
    cdef readonly long long step_count, edge_count

    cdef void note(self, Edge edge) noexcept nogil
    cdef int end_arrival(self) except -1 nogil
