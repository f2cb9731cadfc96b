"""The elder forest: one vertical slice of the decorated staircode, kept up as points arrive."""

cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport uint32_t

from staircode._base.work cimport tally
from staircode._kernels.edges cimport sort_by_length
from staircode._kernels.links cimport make_edge
from staircode._kernels.shared cimport Member, find, poll_every, singleton, unite

import numpy as np

cdef enum:
    SHORT_CLIMB = 48  # links climbed one by one before the jumps are used
    MAX_WAITING = 64
    WORK_PER_POINT = 8  # past this much climbing for one arrival, Kruskal's algorithm is cheaper
    WORK_PER_POLL = 1 << 20


@cython.final
cdef class Forest:
    """Every point has an older parent and the scale at which it joins the parent's cluster.

    That scale is the point's height in the staircode. `changed` lists the points whose height fell.
    """

    def __cinit__(self, index_t capacity):
        # NumPy asks for huge pages, which the climbs gain from.
        self.storage = np.empty((capacity + 1) * sizeof(Link), np.uint8)
        cdef unsigned char[::1] raw = self.storage
        self.links = <Link*>&raw[0]
        self.capacity = capacity

    cdef int add_point(self) except -1 nogil:
        self.links[self.size] = Link(INFINITY, -1, False)
        self.size += 1
        self.work += 1
        poll_every(WORK_PER_POLL, self.work, &self.polled)
        return mark(self, self.size - 1)

    cdef int add_edges(self, Edge* edges, Py_ssize_t count, vector[Edge]* useful) except -1 nogil:
        """Insert finite edges of the newest point, in O(n log n) at worst. Reorders them.

        The edges that may have changed the forest go to `useful`, unless that is NULL.
        """
        cdef long long budget = self.work + WORK_PER_POINT * (self.size + count)
        cdef vector[Edge] rest
        cdef Py_ssize_t i, shortest = 0
        if count == 0:
            return 0
        # With the shortest edge in place, most others find their ends already joined.
        for i in range(1, count):
            if edges[i].length < edges[shortest].length:
                shortest = i
        edges[0], edges[shortest] = edges[shortest], edges[0]
        for i in range(count):
            if self.work > budget:
                rest.assign(edges + i, edges + count)
                if useful:
                    useful.insert(useful.end(), rest.begin(), rest.end())
                return rebuild(self, rest)
            if insert(self, edges[i].younger, edges[i].older, edges[i].length) and useful:
                useful.push_back(edges[i])
        return 0

    cdef int relink(self, vector[Edge]& edges) except -1 nogil:
        """Replace the forest by that of `edges`, which are sorted by length: merge clusters by union-find.

        The edges must join all that the forest joins. Afterwards every parent is the conqueror.
        """
        cdef vector[Member] clusters  # each is labelled with its oldest point
        cdef index_t point, elder, a, b
        cdef Link* links = self.links
        cdef size_t i
        clusters.resize(self.size)
        for point in range(self.size):
            clusters[point] = singleton(point)
        for i in range(edges.size()):
            a, b = find(clusters.data(), edges[i].younger), find(clusters.data(), edges[i].older)
            if a == b:
                continue
            elder = min(clusters[a].label, clusters[b].label)
            point = max(clusters[a].label, clusters[b].label)
            if edges[i].length < links[point].height:
                mark(self, point)
            links[point].height, links[point].parent = edges[i].length, elder
            unite(clusters.data(), a, b, elder)
        for point in range(self.size):
            a = links[point].parent
            if a >= 0 and links[a].height == links[point].height:
                links[point].parent = links[a].parent
        self.work += 16 * edges.size()
        return 0

    cdef int point_at_conquerors(self) except -1 nogil:
        """Make each changed point's parent the oldest point of the cluster that it joins."""
        cdef long long budget = self.work + WORK_PER_POINT * <long long>self.size
        cdef vector[Edge] none
        cdef Link* link
        cdef size_t i
        for i in range(self.changed.size()):
            if self.work > budget:
                return rebuild(self, none)
            link = &self.links[self.changed[i]]
            if link.parent >= 0:
                link.parent = elder_at(self, link.parent, link.height)
        return 0

    cdef void forget_changes(self) noexcept nogil:
        cdef size_t i
        for i in range(self.changed.size()):
            self.links[self.changed[i]].changed = False
        self.changed.clear()

    cdef void report(self) noexcept nogil:
        tally("links climbed", self.work - self.reported)
        self.reported = self.work


cdef inline int mark(Forest forest, index_t point) except -1 nogil:
    if not forest.links[point].changed:
        forest.links[point].changed = True
        forest.changed.push_back(point)
    return 0


cdef int rebuild(Forest forest, vector[Edge]& edges) except -1 nogil:
    """Insert `edges` all at once. The links, read as edges, join exactly what the forest joins."""
    cdef index_t point
    for point in range(forest.size):
        if forest.links[point].parent >= 0:
            edges.push_back(make_edge(forest.links[point].height, point, forest.links[point].parent))
    sort_by_length(edges.data(), edges.size())
    return forest.relink(edges)


cdef inline int insert(Forest forest, index_t a, index_t b, double scale) except -1 nogil:
    """Join a and b at `scale`. Returns whether they were apart."""
    cdef Link* link
    cdef bint apart = False
    while scale < INFINITY:
        a, b = elder_at(forest, a, scale), elder_at(forest, b, scale)
        if a == b:
            break
        apart = True
        a, b = min(a, b), max(a, b)
        mark(forest, b)
        # Hang the younger on the older, and go on with the link that this displaces.
        link = &forest.links[b]
        link.parent, link.height, b, scale = a, scale, link.parent, link.height
    return apart


cdef inline index_t elder_at(Forest forest, index_t point, double scale) except -1 nogil:
    """The oldest point in `point`'s cluster at `scale`. Parents are older, so the climb ends."""
    cdef Link* links = forest.links
    cdef index_t parent
    cdef int climbed = 0
    while links[point].height <= scale:
        parent = links[point].parent
        if links[parent].height <= links[point].height:
            parent = links[point].parent = links[parent].parent
        point = parent
        climbed += 1
        if climbed == SHORT_CLIMB:
            point = jump_to_elder(forest, point, scale)
    forest.work += climbed + 1
    return point


cdef inline uint32_t priority(index_t point) noexcept nogil:
    cdef uint32_t mixed = <uint32_t>point * 0x9E3779B1U
    return (mixed ^ (mixed >> 15)) * 0x85EBCA6BU


cdef index_t jump_to_elder(Forest forest, index_t point, double scale) except -1 nogil:
    """Finish a long climb, leaving jumps that make the next one short, as in a skip list.

    A jump says that two points are joined at some scale. Edges are only added, so it stays true.
    Each point passed gets a jump to the next one of higher priority. While `insert` holds a displaced
    link, the jumps that rest on that link start at younger points than any that it climbs from.
    """
    cdef index_t waiting[MAX_WAITING]
    cdef int count = 0
    cdef double highest = 0
    cdef Link step
    if forest.jumps.empty():
        forest.jumps.resize(forest.capacity, Link(INFINITY, -1, False))
    while forest.links[point].height <= scale:
        if count < MAX_WAITING:
            waiting[count] = point
            count += 1
        step = forest.jumps[point] if forest.jumps[point].height <= scale else forest.links[point]
        point, highest = step.parent, max(highest, step.height)
        while count and priority(waiting[count - 1]) < priority(point):
            count -= 1
            forest.jumps[waiting[count]] = Link(highest, point, False)
        forest.work += 1
    return point
