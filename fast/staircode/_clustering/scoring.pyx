"""One sweep along a line that scores every cluster. `line_search.py` says what for.

Points are numbered by age. An array has the shape (n,) unless another is given.

The result is a branch decomposition of the merge tree, as under the elder rule, but by score. Each point
starts a branch, which has that point's number. When two clusters merge, the branch with the higher score
goes on and becomes the parent of the other, which ends there. A cluster is always one unfinished branch.
"""

import numpy as np

from libc.math cimport INFINITY, sqrt
from libc.stdint cimport int32_t

from staircode._base.work cimport tally
from staircode._kernels.shared cimport Member, find, poll, prefetch, singleton, unite
from staircode._queries.staircases cimport Death, Line, Staircases, death_on, view

# The most that one point can score: next to nothing, yet enough to be a cluster when more are asked for.
cdef double SINGLETON = 2.0 ** -10
SINGLETON_SCORE = SINGLETON


cdef struct Sweep:
    Member* clusters  # a union-find of the points, in which each set's label is its branch
    double* scores  # by branch, like the next two
    double* times  # up to which the score is known; at last, where the branch ended
    int32_t* parents
    int32_t* top_down  # filled from the back as branches end, so each comes after its parent
    Py_ssize_t unfilled
    Py_ssize_t min_size
    double origin


def first_steps(steps, const int32_t[::1] ages):
    """Each point's birth, first height and first conqueror, and the youngest of all its conquerors.

    `ages` gives the age of each row. No conqueror is -1.
    """
    cdef Staircases code = view(steps)
    arrays = np.empty(code.n), np.empty(code.n), np.empty(code.n, np.int32), np.empty(code.n, np.int32)
    cdef double[::1] births = arrays[0], heights = arrays[1]
    cdef int32_t[::1] conquerors = arrays[2], youngest = arrays[3]
    cdef Py_ssize_t row, step, first
    cdef int32_t age, latest
    with nogil:
        for row in range(code.n):
            poll(row)
            age, first = ages[row], code.offsets[row]
            births[age], heights[age] = code.times[first], code.heights[first]
            conquerors[age] = latest = ages[code.conquerors[first]] if code.conquerors[first] >= 0 else -1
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


cdef inline bint has_bar(const Line* line, double birth, double first_height) noexcept nogil:
    return first_height == INFINITY or first_height > line.slope * birth + line.intercept


def score_branches(const double[::1] births, const double[::1] heights, const int32_t[::1] conquerors,
                   const double[::1] deaths, const int32_t[:, ::1] pairs, Line line, double origin,
                   Py_ssize_t min_size):
    """Merge the clusters along the line, taking births and deaths in order of time.

    The arrays come from `first_steps` and, by rising death, from `ends_of_bars`. A branch's score at a
    time is the mean of sqrt(size) - 1 from `origin`, which no birth precedes, until then. Sizes below
    `min_size` count as 0.

    Returns
    -------
    scores, ends : float64
        Each branch's score at its end, and the time of that; inf if it never ends.
    parents : int32
        The branch that absorbed it, whose score is no lower; or -1.
    top_down : int32
        All the branches, each after its parent.
    """
    cdef Py_ssize_t n = births.shape[0], point, bar = 0, roots = 0
    arrays = np.zeros(n), np.empty(n), np.full(n, -1, np.int32), np.empty(n, np.int32)
    if n == 0:
        return arrays
    cdef double[::1] scores = arrays[0], times = arrays[1]
    cdef int32_t[::1] parents = arrays[2], top_down = arrays[3]
    cdef unsigned char[::1] memory = np.empty(n * sizeof(Member), np.uint8)
    cdef Sweep sweep = Sweep(
        <Member*> &memory[0], &scores[0], &times[0], &parents[0], &top_down[0], n, min_size, origin
    )
    with nogil:
        for point in range(n + 1):
            poll(point)
            while bar < deaths.shape[0] and (point == n or deaths[bar] < births[point]):
                poll(bar)
                if bar + 8 < deaths.shape[0]:
                    prefetch(sweep.clusters + pairs[bar + 8, 0])
                    prefetch(sweep.clusters + pairs[bar + 8, 1])
                merge(&sweep, pairs[bar, 0], pairs[bar, 1], deaths[bar])
                bar += 1
            if point == n:
                break
            if point + 8 < n:
                prefetch(sweep.clusters + max(conquerors[point + 8], 0))
            sweep.clusters[point], times[point] = singleton(point), births[point]
            if not has_bar(&line, births[point], heights[point]):
                add_point(&sweep, point, find(sweep.clusters, conquerors[point]))
        for point in range(n):
            if parents[point] < 0:
                update_score(&sweep, find(sweep.clusters, point), INFINITY)
                top_down[roots] = point
                roots += 1
    tally("clusters merged", n - roots)
    return arrays


cdef inline int32_t update_score(Sweep* sweep, int32_t leader, double time) noexcept nogil:
    """Bring a cluster's score up to `time`, and return its branch. Not even rounding lowers a score."""
    cdef Member cluster = sweep.clusters[leader]
    cdef double known = sweep.times[cluster.label], share
    cdef double* score = sweep.scores + cluster.label
    if time > known:
        sweep.times[cluster.label] = time
        if cluster.size >= sweep.min_size:
            share = (time - known) / (time - sweep.origin) if time - sweep.origin < INFINITY else 1
            score[0] += max(sqrt(cluster.size) - 1 + SINGLETON - score[0], 0.0) * share
    return cluster.label


cdef inline void end_branch(Sweep* sweep, int32_t branch, int32_t parent) noexcept nogil:
    sweep.unfilled -= 1
    sweep.top_down[sweep.unfilled], sweep.parents[branch] = branch, parent


cdef inline void add_point(Sweep* sweep, int32_t point, int32_t leader) noexcept nogil:
    """`merge` for a point that is born into a cluster."""
    end_branch(sweep, point, update_score(sweep, leader, sweep.times[point]))
    sweep.clusters[point].leader = leader
    sweep.clusters[leader].size += 1


cdef inline void merge(Sweep* sweep, int32_t a, int32_t b, double time) noexcept nogil:
    """Every point joins one older point, once, so the two are apart. Ties go to the older branch."""
    a, b = find(sweep.clusters, a), find(sweep.clusters, b)
    cdef int32_t branch_a = update_score(sweep, a, time), branch_b = update_score(sweep, b, time)
    cdef int32_t parent = min(branch_a, branch_b), child = max(branch_a, branch_b)
    if sweep.scores[child] > sweep.scores[parent]:
        parent, child = child, parent
    end_branch(sweep, child, parent)
    unite(sweep.clusters, a, b, parent)


def find_members(const double[::1] ends, const int32_t[::1] parents, const int32_t[::1] top_down,
                 const int32_t[::1] chosen, const double[::1] births):
    """How the points join the clusters of the branches `chosen` (k,), given what `score_branches` returns.

    Returns
    -------
    clusters, join_times : int32, float64
        The first chosen cluster that each point is in, from 0 to k - 1, or -1; and from what time.
    merge_times : (k,) float64
        The time at which each chosen cluster first merges with another.
    is_member : bool
        Whether the point joins before that.
    """
    cdef Py_ssize_t n = ends.shape[0], i
    arrays = np.full(n, -1, np.int32), np.empty(n), np.asarray(ends)[chosen], np.zeros(n, np.uint8)
    cdef int32_t[::1] clusters = arrays[0]
    cdef double[::1] join_times = arrays[1], merge_times = arrays[2]
    cdef unsigned char[::1] is_member = arrays[3]
    cdef int32_t point, parent
    with nogil:
        for i in range(chosen.shape[0]):
            clusters[chosen[i]], join_times[chosen[i]], is_member[chosen[i]] = i, births[chosen[i]], True
        for i in range(chosen.shape[0]):
            parent = parents[chosen[i]]
            if parent >= 0 and clusters[parent] >= 0:
                merge_times[clusters[parent]] = min(merge_times[clusters[parent]], ends[chosen[i]])
        for i in range(n):
            poll(i)
            point = top_down[i]
            parent = parents[point]
            if is_member[point]:
                continue
            if parent < 0 or clusters[parent] < 0:
                join_times[point] = INFINITY
                continue
            clusters[point] = clusters[parent]
            join_times[point] = ends[point] if chosen[clusters[parent]] == parent else join_times[parent]
            is_member[point] = join_times[point] < merge_times[clusters[point]]
    tally("links climbed", n)
    return *arrays[:3], arrays[3].view(bool)


def first_merges(const double[::1] heights, const int32_t[::1] conquerors, const int32_t[::1] leaders):
    """The least height at which each point conquers a cluster with one of the `leaders` (k,), or inf."""
    result = np.full(heights.shape[0], INFINITY)
    cdef double[::1] least = result
    cdef Py_ssize_t i
    cdef int32_t point, parent
    cdef bint known
    with nogil:
        for i in range(leaders.shape[0]):
            point, known = leaders[i], False
            while conquerors[point] >= 0 and not known:
                parent = conquerors[point]
                known = least[parent] < INFINITY  # then a climb has gone on from there already
                least[parent] = min(least[parent], heights[point])
                point = parent
    return result
