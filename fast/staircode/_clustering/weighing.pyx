"""One sweep along a line that weighs every cluster. `survey.py` says what for.

Points are numbered by age. An array has the shape (n,) unless another is given.
"""

import numpy as np

from libc.math cimport INFINITY, sqrt
from libc.stdint cimport int32_t

from staircode._base.work cimport tally
from staircode._kernels.shared cimport Member, find, poll, prefetch, singleton, unite
from staircode._queries.staircases cimport Death, Line, Staircases, death_on, view

# What a lone point can weigh: next to nothing, yet enough to be a cluster when more are asked for.
cdef double LONE = 2.0 ** -10
LONE_WEIGHT = LONE


cdef struct Weighing:
    # A cluster is labelled with its *head*, under which its weight is kept.
    Member* clusters
    double* weights
    double* times  # up to which each head's weight is known
    int32_t* parents
    int32_t* heads
    Py_ssize_t standing  # heads[standing:] have fallen, the latest first
    Py_ssize_t least
    double origin


def arrivals(steps, const int32_t[::1] ages):
    """Each point's birth, first height and first conqueror, and the youngest of all its conquerors.

    `ages` gives the age of each row. No conqueror is -1.
    """
    cdef Staircases code = view(steps)
    arrays = np.empty(code.n), np.empty(code.n), np.empty(code.n, np.int32), np.empty(code.n, np.int32)
    cdef double[::1] births = arrays[0]
    cdef double[::1] tops = arrays[1]
    cdef int32_t[::1] firsts = arrays[2]
    cdef int32_t[::1] youngest = arrays[3]
    cdef Py_ssize_t row, step, first
    cdef int32_t age, latest
    with nogil:
        for row in range(code.n):
            poll(row)
            age, first = ages[row], code.offsets[row]
            births[age], tops[age] = code.times[first], code.heights[first]
            firsts[age] = latest = ages[code.conquerors[first]] if code.conquerors[first] >= 0 else -1
            for step in range(first + 1, code.offsets[row + 1]):
                latest = max(latest, ages[code.conquerors[step]])
            youngest[age] = latest
    tally("staircases read", code.n)
    return arrays


def ends_of_bars(steps, const int32_t[::1] ages, Line line):
    """The deaths (m,) of the bars that end on a line that is not vertical, with (point, conqueror) (m, 2)."""
    cdef Staircases code = view(steps)
    arrays = np.empty(code.n), np.empty((code.n, 2), np.int32)
    cdef double[::1] deaths = arrays[0]
    cdef int32_t[:, ::1] pairs = arrays[1]
    cdef Py_ssize_t row, first, count = 0
    cdef Death death
    with nogil:
        for row in range(code.n):
            poll(row)
            first = code.offsets[row]
            if has_bar(&line, code.times[first], code.heights[first]):
                death = death_on(&code, &line, row)
                if death.position < INFINITY:
                    deaths[count] = max(death.position, code.times[first])
                    pairs[count, 0], pairs[count, 1] = ages[row], ages[code.conquerors[death.step]]
                    count += 1
    tally("staircases read", code.n)
    return arrays[0][:count], arrays[1][:count]


cdef inline bint has_bar(const Line* line, double birth, double top) noexcept nogil:
    return top == INFINITY or top > line.slope * birth + line.intercept


def weigh(const double[::1] births, const double[::1] tops, const int32_t[::1] firsts,
          const double[::1] deaths, const int32_t[:, ::1] pairs, Line line, double origin, Py_ssize_t least):
    """Merge the clusters along the line. Of two that meet, the heavier keeps its head.

    The arrays come from `arrivals` and, by rising death, from `ends_of_bars`. A *scale* is a time less
    `origin`, which precedes every birth. A cluster's weight at a scale is the mean, from 0 to that
    scale, of the square root of its size less 1. Sizes below `least` count as 0.

    Returns
    -------
    weights, ends : float64
        The weight of each point's cluster and the time when it ceased to be the head; inf if it never did.
    parents : int32
        The head that it then yielded to, which ends no lighter; or -1.
    heads : int32
        All the points, each after its parent.
    """
    cdef Py_ssize_t n = births.shape[0], point, bar = 0, roots = 0
    arrays = np.zeros(n), np.empty(n), np.full(n, -1, np.int32), np.empty(n, np.int32)
    if n == 0:
        return arrays
    cdef double[::1] weights = arrays[0]
    cdef double[::1] times = arrays[1]
    cdef int32_t[::1] parents = arrays[2]
    cdef int32_t[::1] heads = arrays[3]
    cdef unsigned char[::1] memory = np.empty(n * sizeof(Member), np.uint8)
    cdef Weighing state = Weighing(
        <Member*> &memory[0], &weights[0], &times[0], &parents[0], &heads[0], n, least, origin
    )
    with nogil:
        for point in range(n + 1):
            poll(point)
            while bar < deaths.shape[0] and (point == n or deaths[bar] < births[point]):
                poll(bar)
                if bar + 8 < deaths.shape[0]:
                    prefetch(state.clusters + pairs[bar + 8, 0])
                    prefetch(state.clusters + pairs[bar + 8, 1])
                merge(&state, pairs[bar, 0], pairs[bar, 1], deaths[bar])
                bar += 1
            if point == n:
                break
            if point + 8 < n:
                prefetch(state.clusters + max(firsts[point + 8], 0))
            state.clusters[point], times[point] = singleton(point), births[point]
            if not has_bar(&line, births[point], tops[point]):
                admit(&state, point, find(state.clusters, firsts[point]))
        for point in range(n):
            if parents[point] < 0:
                advance(&state, find(state.clusters, point), INFINITY)
                heads[roots] = point
                roots += 1
    tally("clusters merged", n - roots)
    return arrays


cdef inline int32_t advance(Weighing* state, int32_t leader, double time) noexcept nogil:
    """Bring a cluster's weight up to `time`, and return its head. Not even rounding lowers a weight."""
    cdef Member cluster = state.clusters[leader]
    cdef double known = state.times[cluster.label], share
    cdef double* weight = state.weights + cluster.label
    if time > known:
        state.times[cluster.label] = time
        if cluster.size >= state.least:
            share = (time - known) / (time - state.origin) if time - state.origin < INFINITY else 1
            weight[0] += max(sqrt(cluster.size) - 1 + LONE - weight[0], 0.0) * share
    return cluster.label


cdef inline void fall(Weighing* state, int32_t head, int32_t parent) noexcept nogil:
    state.standing -= 1
    state.heads[state.standing], state.parents[head] = head, parent


cdef inline void admit(Weighing* state, int32_t point, int32_t leader) noexcept nogil:
    """`merge` for a point that is born into a cluster."""
    fall(state, point, advance(state, leader, state.times[point]))
    state.clusters[point].leader = leader
    state.clusters[leader].size += 1


cdef inline void merge(Weighing* state, int32_t a, int32_t b, double time) noexcept nogil:
    """Every point joins one older point, once, so the two are apart. Ties go to the older head."""
    a, b = find(state.clusters, a), find(state.clusters, b)
    cdef int32_t head_a = advance(state, a, time), head_b = advance(state, b, time)
    cdef int32_t head = min(head_a, head_b), other = max(head_a, head_b)
    if state.weights[other] > state.weights[head]:
        head, other = other, head
    fall(state, other, head)
    unite(state.clusters, a, b, head)


def enter(const double[::1] ends, const int32_t[::1] parents, const int32_t[::1] heads,
          const int32_t[::1] kept, const double[::1] births):
    """How the points enter the clusters of the heads `kept` (k,), given what `weigh` returns.

    Returns
    -------
    entered : int32
        The first kept cluster that each point is in, from 0 to k - 1; or -1.
    entries : float64
        The time at which it enters.
    meetings : (k,) float64
        The time at which each kept cluster first meets another.
    inside : bool
        Whether the point enters before that.
    """
    cdef Py_ssize_t n = ends.shape[0], i
    arrays = np.full(n, -1, np.int32), np.empty(n), np.asarray(ends)[kept], np.zeros(n, np.uint8)
    cdef int32_t[::1] entered = arrays[0]
    cdef double[::1] entries = arrays[1]
    cdef double[::1] meetings = arrays[2]
    cdef unsigned char[::1] inside = arrays[3]
    cdef int32_t point, parent
    with nogil:
        for i in range(kept.shape[0]):
            entered[kept[i]], entries[kept[i]], inside[kept[i]] = i, births[kept[i]], True
        for i in range(kept.shape[0]):
            parent = parents[kept[i]]
            if parent >= 0 and entered[parent] >= 0:
                meetings[entered[parent]] = min(meetings[entered[parent]], ends[kept[i]])
        for i in range(n):
            poll(i)
            point = heads[i]
            parent = parents[point]
            if inside[point]:
                continue
            if parent < 0 or entered[parent] < 0:
                entries[point] = INFINITY
                continue
            entered[point] = entered[parent]
            entries[point] = ends[point] if kept[entered[parent]] == parent else entries[parent]
            inside[point] = entries[point] < meetings[entered[point]]
    tally("links climbed", n)
    return *arrays[:3], arrays[3].view(bool)


def first_meetings(const double[::1] heights, const int32_t[::1] conquerors, const int32_t[::1] leaders):
    """The least height at which each point conquers a cluster with one of the `leaders` (k,), or inf."""
    result = np.full(heights.shape[0], INFINITY)
    cdef double[::1] meetings = result
    cdef Py_ssize_t i
    cdef int32_t point, parent
    cdef bint known
    with nogil:
        for i in range(leaders.shape[0]):
            point, known = leaders[i], False
            while conquerors[point] >= 0 and not known:
                parent = conquerors[point]
                known = meetings[parent] < INFINITY  # then a climb has gone on from there already
                meetings[parent] = min(meetings[parent], heights[point])
                point = parent
    return result
