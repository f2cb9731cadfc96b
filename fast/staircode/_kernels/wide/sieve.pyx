"""Candidate edges from whole rows of distances, in O(n) a point."""

cimport cython
from libc.math cimport INFINITY
from libcpp.vector cimport vector

from staircode._base.work cimport tally
from staircode._kernels.edges cimport Edges, Form, is_nearer, key_beyond
from staircode._kernels.forest cimport Forest
from staircode._kernels.links cimport Edge, Link, hand_up, make_edge
from staircode._kernels.shared cimport index_t
from staircode._kernels.simd cimport LANES, below, load, lowest_bit, splat, store, vec, vmax, vmin

import numpy as np

cdef enum:
    ANCHORS = 16


@cython.final
cdef class Sieve:
    """Drops each edge that is no shorter than a chain already known between its ends.

    It keeps an elder forest of its own, on keys, and for a few *anchor* points an upper bound of the
    chain distance to every point. Chain distances only fall, so a stale bound stays valid.
    `sift` only reads that state, and may run on many threads between two calls of `add`.
    Keys from `limit` on are no edges. The edge to the nearest older point is never dropped.
    """

    cdef Forest forest
    cdef double limit, unit
    cdef Form form
    cdef double[:, ::1] reach
    cdef index_t anchors[ANCHORS]
    cdef double use[ANCHORS]
    cdef int turn
    cdef index_t[::1] nearest, survivors  # what `sift` found for each point; they steer the anchors

    def __cinit__(self, index_t n, double limit, Form form, double unit):
        self.forest, self.limit, self.form, self.unit = Forest(n), limit, form, unit
        self.reach = np.full((ANCHORS, n), INFINITY)
        self.nearest = np.zeros(n, np.int32)
        self.survivors = np.zeros(n, np.int32)

    def sift(self, const double[:, ::1] keys, index_t first):
        """The edges that may matter for the m points from `first` on, given their `keys` (m, first + m)."""
        cdef Edges edges = Edges()
        cdef index_t i, known = self.forest.size
        with nogil:
            edges.items.reserve(keys.shape[0] * (keys.shape[1] - known + 16))
            for i in range(keys.shape[0]):
                if known:
                    self.sift_point(first + i, &keys[i, 0], edges.items)
                self.add_recent(first + i, &keys[i, known], edges.items)
        return edges

    cdef int add_recent(self, index_t point, const double* keys, vector[Edge]& edges) except -1 nogil:
        """All the edges to the points that have not arrived yet."""
        cdef index_t older, known = self.forest.size
        cdef size_t end = edges.size()
        edges.resize(end + point - known)
        for older in range(known, point):
            edges[end] = make_edge(keys[older - known], point, older)
            end += keys[older - known] < self.limit
        edges.resize(end)
        return 0

    cdef int sift_point(self, index_t point, const double* keys, vector[Edge]& edges) except -1 nogil:
        cdef index_t known = self.forest.size, nearest = position_of_least(keys, known)
        cdef size_t start = edges.size()
        if not keys[nearest] < self.limit:
            return 0
        self.add_passing(point, nearest, keys[nearest], keys, edges, known // 8)
        self.nearest[point], self.survivors[point] = nearest, edges.size() - start
        if self.survivors[point] > known // 8:
            edges.resize(start)
            self.negative_edges(point, keys, edges)
            self.add_tied(point, nearest, keys, edges)
        return 0

    cdef int add_tied(self, index_t point, index_t near, const double* keys,
                      vector[Edge]& edges) except -1 nogil:
        """The edges to `near` and to older points that may be as near."""
        cdef double beyond = min(key_beyond(keys[near], self.form, self.unit), self.limit)
        cdef index_t older
        for older in range(near + 1):
            if keys[older] < beyond:
                edges.push_back(make_edge(keys[older], point, older))
        return 0

    cdef int add_passing(self, index_t point, index_t near, double to_near, const double* keys,
                         vector[Edge]& edges, index_t most) except -1 nogil:
        """The edge to `near`, and up to `most` that beat the chain point - near - anchor - older."""
        cdef const double* reach = &self.reach[self.best_anchor(near), 0]
        cdef double to_anchor = max(to_near, reach[near])
        cdef double or_tied = max(key_beyond(to_near, self.form, self.unit), reach[near]), least
        cdef index_t start, older, known = self.forest.size
        cdef size_t too_many = edges.size() + most
        cdef unsigned passing
        edges.push_back(make_edge(to_near, point, near))
        for start from 0 <= start < known by LANES:
            least = or_tied if start < near else to_anchor
            if start + LANES <= known:
                passing = below(load(keys + start),
                                vmin(vmax(load(reach + start), splat(least)), splat(self.limit)))
            else:
                passing = 0
                for older in range(start, known):
                    if keys[older] < min(max(reach[older], least), self.limit):
                        passing |= 1 << (older - start)
            while passing:
                older, passing = start + lowest_bit(passing), passing & (passing - 1)
                if edges.size() > too_many:
                    return 0
                if older != near:
                    edges.push_back(make_edge(keys[older], point, older))
        return 0

    cdef int negative_edges(self, index_t point, const double* keys, vector[Edge]& edges) except -1 nogil:
        """Exactly the edges that enter the spanning tree, by one pass from young to old."""
        cdef vector[Edge] bottleneck
        cdef index_t x
        cdef Link link
        cdef Edge stays
        bottleneck.resize(self.forest.size)
        for x in range(self.forest.size):
            bottleneck[x] = make_edge(keys[x], point, x)
        for x in range(self.forest.size - 1, -1, -1):
            link = self.forest.links[x]
            if link.parent < 0:
                stays = bottleneck[x]
            else:
                stays = hand_up(bottleneck.data(), x, link.parent, make_edge(link.height, x, link.parent))
            if stays.younger == point and stays.length < self.limit:
                edges.push_back(stays)
        return 0

    cdef int best_anchor(self, index_t point) noexcept nogil:
        cdef int anchor, best = 0
        for anchor in range(1, ANCHORS):
            if self.reach[anchor, point] < self.reach[best, point]:
                best = anchor
        return best

    def add(self, list parts, index_t stop):
        """Let the points before `stop` arrive with their sifted edges; return the edges that mattered."""
        cdef Edges part, useful = Edges()
        cdef index_t point, known = self.forest.size
        cdef size_t i, first
        for part in parts:
            with nogil:
                tally("candidate edges", part.items.size())
                i = 0
                while i < part.items.size():
                    first, point = i, part.items[i].younger
                    while i < part.items.size() and part.items[i].younger == point:
                        i += 1
                    while self.forest.size <= point:
                        self.forest.add_point()
                    useful.items.push_back(self.nearest_of(&part.items[first], i - first))
                    self.forest.add_edges(&part.items[first], self.sift_again(&part.items[first], i - first),
                                          &useful.items)
        with nogil:
            while self.forest.size < stop:
                self.forest.add_point()
            self.forest.forget_changes()
            self.update_anchors(known)
            self.forest.report()
        return useful

    cdef Edge nearest_of(self, const Edge* edges, Py_ssize_t count) noexcept nogil:
        cdef Edge nearest = edges[0]
        cdef double beyond = INFINITY
        cdef Py_ssize_t i
        for i in range(1, count):
            if edges[i].length < beyond:
                if is_nearer(edges[i], nearest, self.form, self.unit):
                    nearest = edges[i]
                beyond = key_beyond(nearest.length, self.form, self.unit)
        return nearest

    cdef Py_ssize_t sift_again(self, Edge* edges, Py_ssize_t count) noexcept nogil:
        """Give the newest point its bounds through its shortest edge; keep the edges that beat them."""
        cdef Edge shortest = edges[0], edge
        cdef Py_ssize_t i, kept = 0
        cdef int anchor
        for i in range(1, count):
            if edges[i].length < shortest.length:
                shortest = edges[i]
        for anchor in range(ANCHORS):
            self.reach[anchor, shortest.younger] = max(shortest.length, self.reach[anchor, shortest.older])
        cdef const double* reach = &self.reach[self.best_anchor(shortest.younger), 0]
        for i in range(count):
            edge = edges[kept] = edges[i]
            kept += ((edge.length < max(reach[edge.younger], reach[edge.older]))
                     | (edge.older == shortest.older))
        return kept

    cdef void update_anchors(self, index_t known) noexcept nogil:
        """Renew one anchor, and move the idlest to where most edges survived."""
        cdef int anchor, idlest = 0
        cdef index_t point
        cdef long long survivors = 0
        for anchor in range(ANCHORS):
            self.use[anchor] /= 2
        for point in range(known, self.forest.size):
            self.use[self.best_anchor(point)] += 1
            survivors += self.survivors[point]
        for anchor in range(ANCHORS):
            if self.use[anchor] < self.use[idlest]:
                idlest = anchor
        survivors //= 2
        for point in range(known, self.forest.size):
            survivors -= self.survivors[point]
            if survivors < 0:
                self.anchors[idlest] = self.nearest[point]
                break
        self.turn = (self.turn + 1) % ANCHORS
        self.measure_from(idlest)
        self.measure_from(self.turn)

    cdef void measure_from(self, int anchor) noexcept nogil:
        """Exact chain distances: the highest link on the path in the forest."""
        cdef Link* links = self.forest.links
        cdef double* reach = &self.reach[anchor, 0]
        cdef index_t point
        cdef double highest = 0
        for point in range(self.forest.size):
            reach[point] = INFINITY
        point = self.anchors[anchor]
        while point >= 0:
            reach[point] = highest
            point, highest = links[point].parent, max(highest, links[point].height)
        for point in range(self.forest.size):
            if reach[point] == INFINITY and links[point].parent >= 0:
                reach[point] = max(links[point].height, reach[links[point].parent])


cdef inline index_t position_of_least(const double* keys, index_t count) noexcept nogil:
    cdef index_t best = 0, start = 0, i
    cdef double least = keys[0]
    cdef vec low
    cdef double lanes[LANES]
    while start + 8 * LANES <= count:
        low = load(keys + start)
        for i in range(1, 8):
            low = vmin(low, load(keys + start + i * LANES))
        if below(low, splat(least)):
            store(lanes, low)
            for i in range(LANES):
                least = min(least, lanes[i])
            best = start
        start += 8 * LANES
    while keys[best] != least:
        best += 1
    for i in range(start, count):
        if keys[i] < keys[best]:
            best = i
    return best
