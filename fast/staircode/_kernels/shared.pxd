"""What kernels of every folder share: prefetching, polling for Ctrl-C, union-find and a heap."""

from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int32_t, int64_t

ctypedef int32_t index_t  # a point, by age or by row


cdef extern from *:
    """
    #ifdef STAIRCODE_STANDARD_CPP
    #define STAIRCODE_PREFETCH(address) ((void)(address))
    #else
    /* Without the empty asm, GCC drops the calls of a function that only prefetches. */
    #define STAIRCODE_PREFETCH(address) do { __builtin_prefetch(address); __asm__(""); } while (0)
    #endif
    """
    void prefetch "STAIRCODE_PREFETCH"(const void* address) noexcept nogil


cdef inline int poll_now() except -1 nogil:
    """Let Ctrl-C in. Do it seldom, because taking the GIL can mean waiting for it."""
    with gil:
        return PyErr_CheckSignals()


cdef inline int poll(int64_t turn) except -1 nogil:
    """For a loop that counts its turns one by one."""
    return poll_now() if turn & 0x3FFFF == 0x3FFFF else 0


cdef inline int poll_every(int64_t period, int64_t work, int64_t* polled) except -1 nogil:
    """For a count of `work` that rises unevenly. `polled` is the count at the last poll."""
    if work - polled[0] <= period:
        return 0
    polled[0] = work
    return poll_now()


cdef struct Member:
    # A point in a union-find. A set's leader leads itself, and only its size and label count.
    index_t leader
    index_t size
    index_t label  # what the caller calls the set


cdef inline Member singleton(index_t point) noexcept nogil:
    return Member(point, 1, point)


cdef inline index_t find(Member* members, index_t point) noexcept nogil:
    """The leader of the point's set."""
    while members[point].leader != point:
        members[point].leader = members[members[point].leader].leader
        point = members[point].leader
    return point


cdef inline void unite(Member* members, index_t a, index_t b, index_t label) noexcept nogil:
    """Join the sets of two different leaders."""
    if members[a].size < members[b].size:
        a, b = b, a
    members[b].leader = a
    members[a].size += members[b].size
    members[a].label = label


cdef inline void keep_least(double* heap, Py_ssize_t size, double key) noexcept nogil:
    """Let `key` replace the greatest key in a max-heap, if it is less."""
    cdef Py_ssize_t place = 0, child = 1
    if key >= heap[0]:
        return
    while child < size:
        child += heap[min(child + 1, size - 1)] > heap[child]
        if heap[child] <= key:
            break
        heap[place], place, child = heap[child], child, 2 * child + 1
    heap[place] = key
