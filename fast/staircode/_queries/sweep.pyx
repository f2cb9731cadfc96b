"""A minimal presentation and its syzygies, by sweeping the steps through time.

At one time t, each step *gains* a link at its height and *loses* its point's previous link. Fix a
height w. The links of height w just before t are a basis of the merges at w, and the second Betti
number at (t, w) counts their dependencies among the clusters of time t just below w. The gained
links that are independent of them are the relations at (t, w). So clusters need looking up only
where one height is both lost and gained.
"""

import numpy as np

cimport cython
from libc.math cimport INFINITY, isfinite
from libc.stdint cimport int32_t, int64_t, uint16_t, uint32_t
from libcpp.algorithm cimport sort
from libcpp.vector cimport vector

from staircode._base.work cimport tally
from staircode._kernels.shared cimport Member, find, poll, prefetch, singleton, unite
from staircode._queries.staircases cimport Staircases, count_below, view

cdef enum:
    UNBORN = -2
    AHEAD = 12


cdef struct Step:
    double time
    double height
    int32_t point
    int32_t conqueror


cdef struct DatedLink:
    double height
    int32_t parent
    # The round in which the link was gained. A round is all the steps of one time.
    uint32_t round


cdef inline bint by_time_height_point(const Step& a, const Step& b) noexcept nogil:
    if a.time != b.time:
        return a.time < b.time
    return a.height < b.height or (a.height == b.height and a.point < b.point)


cdef inline void sort_steps(Step* steps, Py_ssize_t size) noexcept nogil:
    cdef Py_ssize_t i, j
    cdef Step step
    if size > 24:
        sort(steps, steps + size, by_time_height_point)
        return
    for i in range(1, size):
        step, j = steps[i], i
        while j and by_time_height_point(step, steps[j - 1]):
            steps[j] = steps[j - 1]
            j -= 1
        steps[j] = step


@cython.final
cdef class BettiSweep:
    """The sweep over the times in (cuts[0], cuts[-1]]. Separate spans can run on separate threads.

    The cuts, sorted and at most 65,536, deal the steps into buckets that sort within the cache.
    Without `cancel`, nothing cancels: the results are the corners of the staircases.
    """

    cdef object steps
    cdef Staircases code
    cdef const double[::1] cuts
    cdef bint cancel
    cdef bint halted
    cdef DatedLink* links
    cdef Step* dealt
    cdef uint32_t round
    cdef int64_t climbed
    cdef vector[int64_t] bucket_ends, slot_ends
    cdef vector[Step] bucket, lost
    cdef vector[Member] members  # all single, except inside `settle_height`
    cdef vector[int32_t] joined
    cdef double[:, ::1] relation_grades, syzygy_grades
    cdef int32_t[:, ::1] relation_ends
    cdef Py_ssize_t relations, syzygies

    def __cinit__(self, steps, const double[::1] cuts, bint cancel):
        self.steps, self.code, self.cuts, self.cancel = steps, view(steps), cuts, cancel

    def halt(self):
        """Make a `run` on another thread return soon, with unfinished results."""
        self.halted = True

    def run(self):
        """Once: the relations' grades (r, 2) and points (r, 2), and the syzygies' grades (s, 2), sorted."""
        cdef unsigned char[::1] links = np.empty((self.code.n + 1) * sizeof(DatedLink), np.uint8)
        cdef uint16_t[::1] buckets = np.empty(self.code.offsets[self.code.n] + 1, np.uint16)
        self.links = <DatedLink*> &links[0]
        with nogil:
            self.survey(&buckets[0])

        cdef int64_t size = self.bucket_ends.back(), first = 0
        cdef unsigned char[::1] dealt = np.empty((size + 1) * sizeof(Step), np.uint8)
        self.dealt = <Step*> &dealt[0]
        results = np.empty((size, 2)), np.empty((size, 2), np.int32), np.empty((size, 2))
        self.relation_grades, self.relation_ends, self.syzygy_grades = results
        cdef Py_ssize_t number
        with nogil:
            self.deal(&buckets[0])
            for number in range(self.cuts.shape[0] - 1):
                self.sort_bucket(self.dealt + first, self.bucket_ends[number] - first)
                self.play_bucket(first)
                first = self.bucket_ends[number]
            tally("steps played", size)
            tally("links climbed", self.climbed)
        return results[0][:self.relations], results[1][:self.relations], results[2][:self.syzygies]

    cdef int survey(self, uint16_t* buckets) except -1 nogil:
        """Link the points as they are at the first cut. Note the bucket of each step in the span."""
        cdef Py_ssize_t size = self.cuts.shape[0] - 1, point, number, count = 0
        cdef double after = self.cuts[0], until = self.cuts[size], time
        cdef int64_t step
        self.bucket_ends.resize(size + 1)
        for point in range(self.code.n):
            poll(point)
            self.links[point] = DatedLink(INFINITY, UNBORN, 0)
            for step in range(self.code.offsets[point], self.code.offsets[point + 1]):
                time = self.code.times[step]
                if time <= after:
                    self.links[point] = DatedLink(self.code.heights[step], self.code.conquerors[step], 0)
                elif time <= until and not self.halted:
                    number = count_below(&self.cuts[1], size, time)
                    buckets[count] = number
                    count += 1
                    self.bucket_ends[number + 1] += 1
        for number in range(size):
            self.bucket_ends[number + 1] += self.bucket_ends[number]
        return 0

    cdef int deal(self, const uint16_t* buckets) except -1 nogil:
        cdef double after = self.cuts[0], until = self.cuts[self.cuts.shape[0] - 1], time
        cdef int64_t step
        cdef const double* heights = self.code.heights
        cdef int64_t* end
        cdef Py_ssize_t point
        for point in range(self.code.n):
            poll(point)
            if self.halted:
                break
            for step in range(self.code.offsets[point], self.code.offsets[point + 1]):
                time = self.code.times[step]
                if after < time <= until:
                    end = &self.bucket_ends[buckets[0]]
                    self.dealt[end[0]] = Step(time, heights[step], point, self.code.conquerors[step])
                    end[0] += 1
                    buckets += 1
        return 0

    cdef int sort_bucket(self, const Step* steps, Py_ssize_t size) except -1 nogil:
        """Sort into `self.bucket`. Interpolating in time leaves only a few steps in each slot."""
        cdef double earliest = INFINITY, latest = -INFINITY, scale
        cdef Py_ssize_t i, slot, first = 0
        if self.halted:
            size = 0
        self.bucket.resize(size)
        for i in range(size):
            earliest, latest = min(earliest, steps[i].time), max(latest, steps[i].time)
        scale = (size - 1) / (latest - earliest)
        if not (isfinite(scale) and scale > 0):
            earliest = scale = 0
        self.slot_ends.clear()
        self.slot_ends.resize(size + 1)
        for i in range(size):
            self.slot_ends[<Py_ssize_t> ((steps[i].time - earliest) * scale) + 1] += 1
        for slot in range(size):
            self.slot_ends[slot + 1] += self.slot_ends[slot]
        for i in range(size):
            slot = <Py_ssize_t> ((steps[i].time - earliest) * scale)
            self.bucket[self.slot_ends[slot]] = steps[i]
            self.slot_ends[slot] += 1
        for slot in range(size):
            sort_steps(self.bucket.data() + first, self.slot_ends[slot] - first)
            first = self.slot_ends[slot]
        return 0

    cdef int play_bucket(self, int64_t played) except -1 nogil:
        cdef Step* steps = self.bucket.data()
        cdef Py_ssize_t size = self.bucket.size(), first = 0, stop, gained
        cdef Step step
        cdef DatedLink before
        while first < size and not self.halted:
            self.round += 1
            self.lost.clear()
            stop = gained = first
            step = steps[first]
            while stop < size and steps[stop].time == step.time:
                poll(played + stop)
                if stop + 2 * AHEAD < size:
                    prefetch(self.links + steps[stop + 2 * AHEAD].point)
                    prefetch(self.links + max(steps[stop + 2 * AHEAD].conqueror, 0))
                    prefetch(self.links + max(self.links[steps[stop + AHEAD].point].parent, 0))
                step = steps[stop]
                stop += 1
                before = self.links[step.point]
                self.links[step.point] = DatedLink(step.height, step.conqueror, self.round)
                if before.parent >= 0:
                    self.lost.push_back(Step(step.time, before.height, step.point, before.parent))
                # A point born at height zero is no generator, and so needs no relation.
                if step.conqueror >= 0 and (step.height > 0 or before.parent != UNBORN):
                    steps[gained] = step
                    gained += 1
            sort_steps(self.lost.data(), self.lost.size())
            self.settle_round(steps + first, steps + gained)
            first = stop
        return 0

    cdef int settle_round(self, const Step* gained, const Step* gained_end) except -1 nogil:
        cdef const Step* lost = self.lost.data()
        cdef const Step* lost_end = lost + self.lost.size()
        cdef Py_ssize_t gains, losses
        while gained != gained_end or lost != lost_end:
            if gained != gained_end and (lost == lost_end or gained.height < lost.height or not self.cancel):
                self.add_relation(gained)
                gained += 1
            elif gained == gained_end or lost.height < gained.height:
                self.add_syzygy(lost)
                lost += 1
            else:
                gains, losses = run_length(gained, gained_end), run_length(lost, lost_end)
                if gains > 1 or losses > 1:
                    self.settle_height(gained, gains, lost, losses)
                elif self.cluster(lost.point, lost.height) == self.cluster(lost.conqueror, lost.height):
                    self.add_relation(gained)
                    self.add_syzygy(lost)
                gained += gains
                lost += losses
        return 0

    cdef int settle_height(
        self, const Step* gained, Py_ssize_t gains, const Step* lost, Py_ssize_t losses
    ) except -1 nogil:
        cdef Py_ssize_t i
        if self.members.empty():
            self.members.resize(self.code.n)
            for i in range(self.code.n):
                self.members[i] = singleton(i)
        for i in range(losses):
            if not self.join(lost + i):
                self.add_syzygy(lost + i)
        for i in range(gains):
            if self.join(gained + i):
                self.add_relation(gained + i)
        for i in self.joined:
            self.members[i] = singleton(i)
        self.joined.clear()
        return 0

    cdef int join(self, const Step* link) except -1 nogil:
        """Join the clusters at the link's ends. False if earlier links of its height already had."""
        cdef int32_t a = find(self.members.data(), self.cluster(link.point, link.height))
        cdef int32_t b = find(self.members.data(), self.cluster(link.conqueror, link.height))
        if a != b:
            unite(self.members.data(), a, b, a)
            self.joined.push_back(a)
            self.joined.push_back(b)
        return a != b

    cdef inline int32_t cluster(self, int32_t point, double height) except -1 nogil:
        """The oldest point reached by links below `height`, or at it if they predate this round."""
        cdef DatedLink* link = self.links + point
        while self.holds(link, height) and not self.halted:
            self.climbed += 1
            poll(self.climbed)
            if self.holds(self.links + link.parent, link.height):
                link.parent = self.links[link.parent].parent
            link = self.links + link.parent
        return link - self.links

    cdef inline bint holds(self, const DatedLink* link, double height) noexcept nogil:
        return link.height < height or (link.height == height and link.round != self.round)

    cdef inline void add_relation(self, const Step* link) noexcept nogil:
        self.relation_grades[self.relations, 0] = link.time
        self.relation_grades[self.relations, 1] = link.height
        self.relation_ends[self.relations, 0] = link.conqueror
        self.relation_ends[self.relations, 1] = link.point
        self.relations += 1

    cdef inline void add_syzygy(self, const Step* link) noexcept nogil:
        self.syzygy_grades[self.syzygies, 0] = link.time
        self.syzygy_grades[self.syzygies, 1] = link.height
        self.syzygies += 1


cdef inline Py_ssize_t run_length(const Step* first, const Step* end) noexcept nogil:
    """How many steps from `first` on have its height."""
    cdef Py_ssize_t length = 1
    while first + length != end and first[length].height == first.height:
        length += 1
    return length
