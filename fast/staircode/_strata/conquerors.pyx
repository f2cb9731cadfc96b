"""Finding constant conquerors. Points are numbered by age.

The conquerors of x at a step are the older points of its cluster at the step's corner, and until
the next step they only grow in number. So a constant conqueror is an older point in the clusters
of all the corners. Those clusters are listed in turn, ever further, and each point met is tested
against the others: the smallest cluster bounds the cost.
"""

from libc.math cimport INFINITY
from libc.stdint cimport int32_t, int64_t, uint64_t
from libcpp.algorithm cimport upper_bound
from libcpp.vector cimport vector

from staircode._kernels.shared cimport poll_every

import numpy as np

cpdef enum Outcome:
    NONE = -1
    UNDECIDED = -2

cdef enum:
    RANKS = 32
    WORK_PER_POLL = 1 << 18


cdef struct Shortcut:
    # `source` and `target` share a cluster at every grade from (time, height) on.
    int32_t source
    int32_t target
    double time
    double height


cdef struct Child:
    # A step seen from its conqueror. It is the point's current step in [time, until).
    int32_t point
    double time
    double until
    double height


cdef inline int rank(int32_t point) noexcept nogil:
    """A fixed pseudo-random number below RANKS, at least r for one point in 2**r."""
    cdef uint64_t bits = <uint64_t>point * 0x9E3779B97F4A7C15ULL
    cdef int zeros = 0
    bits = ((bits ^ bits >> 29) * 0xBF58476D1CE4E5B9ULL) >> 32
    while zeros < RANKS - 1 and not bits >> zeros & 1:
        zeros += 1
    return zeros


cdef class Clusters:
    """The clusters at the corners of the steps: who is in one, and whom one holds."""

    cdef const int64_t[::1] offsets
    cdef const double[::1] times
    cdef const double[::1] heights
    cdef const int32_t[::1] conquerors
    cdef vector[int64_t] first_child
    cdef vector[Child] children
    cdef vector[Shortcut] shortcuts
    cdef vector[int64_t] cursors
    cdef vector[int32_t] ancestors
    cdef int64_t work, polled, last_refusal

    def __init__(self, offsets, times, heights, conquerors):
        self.offsets, self.times, self.heights, self.conquerors = offsets, times, heights, conquerors
        self.shortcuts.resize(len(offsets) - 1, Shortcut(0, 0, INFINITY, INFINITY))
        self.first_child.resize(len(offsets) + 1, 0)
        self.children.resize(len(times))
        with nogil:
            self.list_children()

    cdef void list_children(self) noexcept nogil:
        """Sort the finite steps by conqueror, and then by age, by counting."""
        cdef int64_t step, place
        cdef double until
        cdef int32_t point, n = self.offsets.shape[0] - 1
        for step in range(self.offsets[n]):
            if self.conquerors[step] >= 0:
                self.first_child[self.conquerors[step] + 2] += 1
        for point in range(n):
            self.first_child[point + 2] += self.first_child[point + 1]
        for point in range(n):
            for step in range(self.offsets[point], self.offsets[point + 1]):
                if self.conquerors[step] >= 0:
                    place = self.first_child[self.conquerors[step] + 1]
                    self.first_child[self.conquerors[step] + 1] += 1
                    until = self.times[step + 1] if step + 1 < self.offsets[point + 1] else INFINITY
                    self.children[place] = Child(point, self.times[step], until, self.heights[step])

    cdef inline int64_t step_at(self, int32_t point, double time) noexcept nogil:
        cdef const double* times = &self.times[0]
        return upper_bound(times + self.offsets[point] + 1, times + self.offsets[point + 1], time) - times - 1

    cdef bint in_cluster(self, int32_t point, int64_t corner) noexcept nogil:
        """Whether `point` climbs to the conqueror of the step `corner`, at that step's grade.

        Each point passed keeps a shortcut to the next one of at least its rank, as in a skip list,
        so a long chain is walked once. The ones still open have falling ranks, so RANKS hold them.
        """
        cdef double time = self.times[corner], height = self.heights[corner]
        cdef int32_t elder = self.conquerors[corner]
        cdef Shortcut opened[RANKS]
        cdef Shortcut hop
        cdef int64_t step
        cdef int depth = 0
        self.work += 1
        while point > elder:
            self.work += 1
            hop = self.shortcuts[point]
            if hop.time > time or hop.height > height:
                step = self.step_at(point, time)
                if self.heights[step] > height:
                    return False
                hop = Shortcut(point, self.conquerors[step], self.times[step], self.heights[step])
            point = hop.target
            opened[depth] = hop
            depth += 1
            while depth and rank(opened[depth - 1].source) <= rank(point):
                depth -= 1
                opened[depth].target = point
                self.shortcuts[opened[depth].source] = opened[depth]
                if depth:
                    opened[depth - 1].time = max(opened[depth - 1].time, opened[depth].time)
                    opened[depth - 1].height = max(opened[depth - 1].height, opened[depth].height)
        return point == elder

    cdef bint conquers(self, int32_t point, int64_t first, int64_t stop) noexcept nogil:
        """Whether `point` is in the cluster of every corner. The last to refuse a point goes first."""
        cdef int64_t corner
        if not self.in_cluster(point, self.last_refusal):
            return False
        for corner in range(first, stop):
            if corner != self.last_refusal and not self.in_cluster(point, corner):
                self.last_refusal = corner
                return False
        return True

    cdef int32_t scan(self, int32_t x, int64_t first, int64_t corner, int64_t visits) except? -3 nogil:
        """Test the points older than x in the cluster of one corner, for at most `visits` visits."""
        cdef double time = self.times[corner], height = self.heights[corner]
        cdef int64_t stop = self.offsets[x + 1], place
        cdef int32_t point = self.conquerors[corner]
        cdef const Child* child
        self.ancestors.clear()
        self.cursors.clear()
        while visits > 0:
            visits -= 1
            self.work += 1
            poll_every(WORK_PER_POLL, self.work, &self.polled)
            if point >= 0:
                if self.conquers(point, first, stop):
                    return point
                self.ancestors.push_back(point)
                self.cursors.push_back(self.first_child[point])
                point = -1
            place = self.cursors.back()
            child = self.children.data() + place
            if place == self.first_child[self.ancestors.back() + 1] or child.point >= x:
                self.ancestors.pop_back()
                self.cursors.pop_back()
                if self.ancestors.empty():
                    return NONE
            else:
                self.cursors[self.cursors.size() - 1] += 1
                if child.time <= time < child.until and child.height <= height:
                    point = child.point
        return UNDECIDED

    cdef int32_t constant_conqueror(self, int32_t x, double allowance) except? -3 nogil:
        cdef int64_t first = self.offsets[x], stop = self.offsets[x + 1], corner, visits = 8
        cdef int64_t start = self.work, turn
        cdef int32_t found
        if self.conquerors[first] < 0:  # At height inf every older point is a conqueror.
            first += 1
        if first == stop:
            return 0
        corner = first
        while corner < stop and self.conquerors[corner] == self.conquerors[first]:
            corner += 1
        if corner == stop:
            return self.conquerors[first]
        self.last_refusal = stop - 1
        while True:
            for corner in range(stop - 1, first - 1, -1):
                if self.work - start >= allowance:
                    return UNDECIDED
                # When all the clusters are large any one will do, so the others share one turn.
                turn = visits if corner == stop - 1 else visits // (stop - first)
                found = self.scan(x, first, corner, turn)
                if found != UNDECIDED:
                    return found
            visits *= 4


def constant_conquerors(offsets, times, heights, conquerors, double work_per_step, double spare_work):
    """A constant conqueror of each point, or an `Outcome`. The oldest point conquers itself.

    Parameters
    ----------
    offsets : (n + 1,) int64
    times, heights : (steps,) float64
    conquerors : (steps,) int32
    work_per_step, spare_work
        A point is UNDECIDED after `work_per_step` visits for each of its steps, and after what is
        left of `spare_work`, which all the points share.

    Returns
    -------
    (n,) int32
    """
    cdef Clusters clusters = Clusters(offsets, times, heights, conquerors)
    result = np.empty(len(offsets) - 1, np.int32)
    cdef int32_t[::1] found = result
    cdef int32_t x
    cdef int64_t before
    cdef double own
    with nogil:
        for x in range(found.shape[0]):
            before = clusters.work
            own = work_per_step * (clusters.offsets[x + 1] - clusters.offsets[x])
            found[x] = clusters.constant_conqueror(x, own + spare_work)
            spare_work = max(0.0, spare_work - max(0.0, clusters.work - before - own))
    return result
