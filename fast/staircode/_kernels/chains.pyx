"""Upper bounds of the chain distance, for the points and the boxes of a k-d tree.

A few points are *anchors*. A point that is in the forest gets the anchor that it joins first, and a
later point that of its nearest older point. Either way the chain runs through older points alone, and
chain distances only fall, so a bound stays valid however stale it is.
"""

from libc.math cimport INFINITY
from libcpp.vector cimport vector

from staircode._kernels.kdtree cimport FAN, LEAF, KDTree, ages_in, point_at
from staircode._kernels.links cimport Link
from staircode._kernels.recorder cimport Recorder
from staircode._kernels.shared cimport index_t, prefetch

import numpy as np

cdef enum:
    AHEAD = 24
    NOBODY = -1  # the reach of a slot or a box that holds no point in question
    UNANCHORED = -2


def anchored(Recorder recorder):
    """Give each of the m points of the recorder's forest an anchor.

    Returns
    -------
    anchors : (m,) uint8
    reaches : (m,) float64
        The scale at which each point joins its anchor.
    between : (ANCHORS, ANCHORS) float64
        The scale at which two anchors join.
    """
    cdef const Link* links = recorder.forest.links
    cdef index_t x, parent, size = recorder.forest.size
    cdef unsigned char[::1] anchors = np.zeros(size, np.uint8)
    cdef double[::1] reaches = np.full(size, INFINITY)
    cdef double[:, ::1] between = np.where(np.eye(ANCHORS), 0, INFINITY)
    cdef int a, b, via
    with nogil:
        for a in range(ANCHORS if size else 0):
            x = <long long>size * a // ANCHORS
            anchors[x], reaches[x] = a, 0
        for x in range(size - 1, -1, -1):
            parent = links[x].parent
            if parent >= 0 and max(reaches[x], links[x].height) < reaches[parent]:
                anchors[parent], reaches[parent] = anchors[x], max(reaches[x], links[x].height)
        for x in range(size):
            parent = links[x].parent
            if parent < 0:
                continue
            if max(reaches[parent], links[x].height) < reaches[x]:
                anchors[x], reaches[x] = anchors[parent], max(reaches[parent], links[x].height)
            a, b = anchors[x], anchors[parent]
            if a != b:
                between[a, b] = min(between[a, b], max(links[x].height, reaches[x], reaches[parent]))
                between[b, a] = between[a, b]
        for via in range(ANCHORS):
            for a in range(ANCHORS):
                relax(&between[a, 0], between[a, via], &between[via, 0])
    return np.asarray(anchors), np.asarray(reaches), np.asarray(between)


cdef inline void relax(double* row, double to_via, const double* from_via) noexcept nogil:
    cdef int b
    for b in range(ANCHORS):
        row[b] = min(row[b], max(to_via, from_via[b]))


cdef class Chains:
    """For the points of a tree that are older than `stop`.

    The first m > 0 are `anchored`, with scales turned into keys. The others have a `nearest` older point.
    """

    def __cinit__(self, KDTree tree, const unsigned char[::1] anchors, const double[::1] reaches,
                  const double[:, ::1] between, index_t stop, const index_t[::1] nearest,
                  const double[::1] keys):
        cdef Py_ssize_t i, level, count = tree.size, width = LEAF, children = 0
        cdef unsigned char[::1] level_anchors
        cdef double[::1] level_reaches
        self.storage, self.between = [], between
        for level in range(tree.levels + 1):
            level_anchors, level_reaches = np.zeros(count + LEAF, np.uint8), np.empty(count + LEAF)
            level_reaches[count:] = NOBODY
            self.storage += [level_anchors, level_reaches]
            self.anchors[level], self.reaches[level] = &level_anchors[0], &level_reaches[0]
            with nogil:
                if level == 0:
                    anchor_points(self, tree, anchors, reaches, stop, nearest, keys)
                else:
                    for i in range(count):
                        enclose(self, level, i, i * width, min((i + 1) * width, children))
                    width = FAN
            children, count = count, (count + width - 1) // width


cdef int anchor_points(Chains chains, KDTree tree, const unsigned char[::1] anchors,
                       const double[::1] reaches, index_t stop, const index_t[::1] nearest,
                       const double[::1] keys) except -1 nogil:
    cdef unsigned char* own_anchors = chains.anchors[0]
    cdef double* own_reaches = chains.reaches[0]
    cdef vector[index_t] waiting
    cdef index_t position, x, age, known = anchors.shape[0]
    for position in range(tree.size):
        age = min(age_at(tree, min(position + AHEAD, tree.size - 1)), known - 1)
        prefetch(&anchors[age])
        prefetch(&reaches[age])
        age = age_at(tree, position)
        own_anchors[position] = anchors[min(age, known - 1)]
        own_reaches[position] = reaches[age] if age < known else UNANCHORED if age < stop else NOBODY
    for position in range(tree.size):
        if own_reaches[position] == UNANCHORED:
            x = position
            while own_reaches[x] == UNANCHORED and nearest[x] >= 0:
                waiting.push_back(x)
                x = nearest[x]
            if own_reaches[x] == UNANCHORED:
                own_reaches[x] = INFINITY
            while not waiting.empty():
                own_anchors[waiting.back()] = own_anchors[x]
                own_reaches[waiting.back()] = max(own_reaches[x], keys[waiting.back()])
                x = waiting.back()
                waiting.pop_back()
    return 0


cdef inline index_t age_at(KDTree tree, index_t position) noexcept nogil:
    return <index_t>ages_in(point_at(tree, position), tree.dimension)[0]


cdef inline void enclose(Chains chains, int level, Py_ssize_t box, Py_ssize_t start,
                         Py_ssize_t stop) noexcept nogil:
    cdef const unsigned char* anchors = chains.anchors[level - 1]
    cdef const double* reaches = chains.reaches[level - 1]
    cdef double reach = NOBODY
    cdef Py_ssize_t i
    while start < stop - 1 and reaches[start] == NOBODY:
        start += 1
    cdef const double* between = &chains.between[anchors[start], 0]
    for i in range(start, stop):
        reach = max(reach, reaches[i], between[anchors[i]] if reaches[i] >= 0 else reaches[i])
    chains.anchors[level][box], chains.reaches[level][box] = anchors[start], reach
