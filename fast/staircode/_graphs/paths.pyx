"""Shortest paths: distances between chosen nodes, and the candidate edges of every sublevel set.

A path's length is its exact sum, rounded once, so it does not depend on the end from which the
path was found. Rounding is monotone, so the exact sums and the rounded ones have the same clusters.
"""

from libc.math cimport INFINITY, fabs
from libc.stdint cimport int32_t, int64_t
from libcpp.algorithm cimport pop_heap, push_heap
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from staircode._base.work cimport tally
from staircode._kernels.edges cimport Edges
from staircode._kernels.links cimport Edge
from staircode._kernels.shared cimport Member, find, poll_every, singleton, unite

import numpy as np

# A rounded sum and its remainder: exact while a path is under 2**51 times the shortest positive edge.
ctypedef pair[double, double] Length
ctypedef pair[int32_t, int32_t] Claim  # minus a source, and a node
ctypedef pair[Length, Claim] Visit

cdef enum:
    WORK_PER_POLL = 1 << 18
    GROWTH = 4
    NOBODY = 0x7FFFFFFF


class TiesAreSlow(Exception):
    """Sources that arrive together hide the nearest older ones from each other too well."""


cdef inline Length plus(Length a, Length b) noexcept nogil:
    """Knuth's two-sum, renormalised so that pairs compare like the numbers that they stand for."""
    cdef double total = a.first + b.first
    cdef double share = total - a.first
    cdef double error = (a.first - (total - share)) + (b.first - share) + a.second + b.second
    cdef double rounded = total + error
    return Length(rounded, error - (rounded - total))


cdef inline Length negated(Length a) noexcept nogil:
    return Length(-a.first, -a.second)


cdef inline double slack(double length) noexcept nogil:
    """More than any plain sum of two terms whose exact sum rounds to `length`."""
    return length * (1 + 2.0 ** -50)


cdef class Paths:
    """Dijkstra's search in a symmetric CSR graph with finite lengths. One thread uses one instance.

    The graph is `starts` (n + 1,), with `neighbours` and `lengths` (entries,).
    Each reached node is `reach` away from `owner`, the oldest of its nearest sources: these are the Voronoi
    cells.
    """

    cdef const int64_t[::1] starts
    cdef const int32_t[::1] neighbours
    cdef const double[::1] lengths
    cdef vector[Length] reach
    cdef vector[int32_t] owner
    cdef vector[int32_t] claimed
    cdef vector[Visit] frontier  # a max-heap, so it holds the lengths negated
    cdef int64_t work, polled
    cdef double rounding  # unequal sums that are further apart do not round to one length
    cdef bint has_near_ties  # whether two paths to a node have differed by less

    def __init__(self, const int64_t[::1] starts, const int32_t[::1] neighbours, const double[::1] lengths):
        self.starts, self.neighbours, self.lengths = starts, neighbours, lengths
        self.reach.resize(starts.shape[0] - 1, Length(INFINITY, 0))
        self.owner.resize(starts.shape[0] - 1, -1)

    cdef inline int count_visit(self, int32_t node) except -1 nogil:
        self.work += 1 + self.starts[node + 1] - self.starts[node]
        return poll_every(WORK_PER_POLL, self.work, &self.polled)

    cdef int offer(self, int32_t node, int32_t source, Length reach) except -1 nogil:
        if reach < self.reach[node] or (reach == self.reach[node] and source < self.owner[node]):
            self.reach[node] = reach
            self.owner[node] = source
            self.frontier.push_back(Visit(negated(reach), Claim(-source, node)))
            push_heap(self.frontier.begin(), self.frontier.end())
        return 0

    cdef int32_t pop_nearest(self) except -2 nogil:
        """Settle the nearest node of the frontier and return it, or -1 when there is none."""
        cdef Visit visit
        cdef int32_t node
        while not self.frontier.empty():
            pop_heap(self.frontier.begin(), self.frontier.end())
            visit, node = self.frontier.back(), self.frontier.back().second.second
            self.frontier.pop_back()
            if negated(visit.first) == self.reach[node] and -visit.second.first == self.owner[node]:
                self.claimed.push_back(node)
                self.count_visit(node)
                return node
        return -1

    cdef int32_t claim_nearest(self, double limit) except -2 nogil:
        """`pop_nearest`, and go on to that node's neighbours."""
        cdef int32_t node = self.pop_nearest(), beyond
        cdef int64_t edge
        cdef Length further
        if node < 0:
            return node
        cdef Length reach = self.reach[node]
        for edge in range(self.starts[node], self.starts[node + 1]):
            beyond = self.neighbours[edge]
            if reach.first + self.lengths[edge] > slack(self.reach[beyond].first) + self.rounding:
                continue
            further = plus(reach, Length(self.lengths[edge], 0))
            if fabs(further.first - self.reach[beyond].first) <= self.rounding:
                self.has_near_ties |= further != self.reach[beyond]
            if further.first <= limit:
                self.offer(beyond, self.owner[node], further)
        return node

    cdef int forget(self) except -1 nogil:
        """Undo a search from one source, in time proportional to what it touched."""
        cdef int32_t node
        while not self.frontier.empty():
            self.claimed.push_back(self.frontier.back().second.second)
            self.frontier.pop_back()
        for node in self.claimed:
            self.reach[node] = Length(INFINITY, 0)
            self.owner[node] = -1
        self.claimed.clear()
        return 0

    def between(self, const int32_t[::1] sources, const int32_t[::1] targets):
        """The (sources, targets) distances, inf where no path exists. The targets are distinct."""
        distances = np.empty((sources.shape[0], targets.shape[0]))
        cdef double[:, ::1] out = distances
        cdef vector[char] wanted
        cdef Py_ssize_t row, column, missing
        cdef int32_t node
        with nogil:
            wanted.resize(self.owner.size(), 0)
            for column in range(targets.shape[0]):
                wanted[targets[column]] = 1
            for row in range(sources.shape[0]):
                self.offer(sources[row], sources[row], Length(0, 0))
                missing = targets.shape[0]
                while missing > 0:
                    node = self.claim_nearest(INFINITY)
                    if node < 0:
                        break
                    missing -= wanted[node]
                for column in range(targets.shape[0]):
                    out[row, column] = self.reach[targets[column]].first
                self.forget()
        return distances


cdef class Voronoi(Paths):
    """The cells of a growing sublevel set, and the walks that cross their borders.

    A shortest path of length L between two sources passes through a chain of cells, and each border
    that it crosses gives a walk of length at most L between the two owners. So these walks have the
    clusters of the full distance matrix (Mehlhorn's observation for Steiner trees). A border changes
    only beside a node that changes owner, so only the new cells need to be looked at.

    Sources are numbered by age: `order` (m,) gives their nodes and `times` (m,) their births.
    Cells end at a `radius`, or each new source of a sweep would take over all that lies ahead of it. While
    the walks within the radius join all the sources of each of the `components` (n,), no longer one matters.
    When they do not, the radius grows, as far as `limit`.
    """

    cdef const int32_t[::1] order
    cdef const double[::1] times
    cdef double least, radius, limit
    cdef int64_t shrunk  # the work done by then
    cdef int32_t done, gaps  # the merges that are still missing among the sources
    cdef const int32_t[::1] components
    cdef vector[char] has_source
    cdef vector[Member] joined
    cdef vector[int32_t] first_member, next_member, bordering
    cdef vector[double] shortest
    cdef Paths around  # the search from one source for its nearest older one
    cdef double shortest_edge

    def __init__(self, starts, neighbours, lengths, order, times, components, double limit):
        super().__init__(starts, neighbours, lengths)
        self.order, self.times, self.limit = order, times, limit
        cdef int32_t source
        self.around, self.shortest_edge = Paths(starts, neighbours, lengths), lengths.min(initial=INFINITY)
        self.rounding = 2.0 ** -50 * lengths.sum()
        self.has_near_ties = lengths.min(initial=INFINITY, where=lengths > 0) <= self.rounding
        positive = np.asarray(lengths)[::len(lengths) // 1024 + 1]
        positive = positive[positive > 0]
        self.radius = self.least = min(limit, 2 * np.median(positive)) if len(positive) else limit
        self.components = components
        self.has_source.resize(self.owner.size(), False)
        for source in range(len(order)):
            self.joined.push_back(singleton(source))
        self.first_member.resize(self.owner.size(), -1)
        self.next_member.resize(self.owner.size(), -1)
        self.shortest.resize(self.owner.size(), INFINITY)

    cdef int add_candidates(self, vector[Edge]& edges, vector[Edge]& nearest) except -1 nogil:
        """Add the edges of the nodes born next. Their cells grow together, so a tie costs one search."""
        cdef int32_t source, first = self.done, oldest = self.done
        cdef size_t start = edges.size()
        cdef vector[int32_t] later  # the sources that have an older one in their component
        while self.done < self.order.shape[0] and self.times[self.done] == self.times[first]:
            if self.has_source[self.components[self.order[self.done]]]:
                self.gaps += 1
                later.push_back(self.done)
            self.has_source[self.components[self.order[self.done]]] = True
            self.done += 1
        if self.done == first + 1:  # it still lies in the cell of its nearest older source
            self.add_nearest(later, nearest)
        while True:
            self.grow_cells(oldest, first)
            for source in range(first, self.done):
                self.add_walks(source, edges)
            if self.closes_gaps(edges, start) or self.radius == self.limit:
                return self.add_nearest(later, nearest)
            self.radius, oldest = min(self.limit, GROWTH * self.radius), 0
            edges.resize(start)
            self.reach.assign(self.reach.size(), Length(INFINITY, 0))
            self.owner.assign(self.owner.size(), -1)

    cdef int add_nearest(self, vector[int32_t]& sources, vector[Edge]& nearest) except -1 nogil:
        """Search from each source as far as the cells of older ones, and take it off the list."""
        cdef Edge best
        cdef int32_t node, source
        cdef int64_t edge
        cdef int goes_on
        cdef double least
        for source in sources:
            best = Edge(younger=source, older=NOBODY, length=self.limit)
            self.approach(&best, self.order[source], Length(0, 0), True)
            while (node := self.around.pop_nearest()) >= 0:
                for goes_on in range(2):  # the first round only lowers the bound, which spares the heap
                    least = self.around.reach[node].first + (1 + goes_on) * self.shortest_edge
                    if least > slack(best.length):
                        break
                    for edge in range(self.starts[node], self.starts[node + 1]):
                        self.approach(&best, self.neighbours[edge],
                                      plus(self.around.reach[node], Length(self.lengths[edge], 0)), goes_on)
            self.around.forget()
            if best.older != NOBODY:
                nearest.push_back(best)
            if sources.size() > 1 and self.around.work > 16 * (self.work + self.lengths.shape[0]):
                with gil:
                    raise TiesAreSlow
        sources.clear()
        return 0

    cdef inline int approach(self, Edge* best, int32_t node, Length reach, bint goes_on) except -1 nogil:
        """In an older source's cell the search ends, unless a yet older one might tie after rounding."""
        cdef int32_t owner = self.owner[node]
        cdef double through
        if 0 <= owner < best.younger:
            through = plus(reach, self.reach[node]).first
            if through < best.length or (through == best.length and owner < best.older):
                best.length, best.older = through, owner
            if self.reach[node].first <= self.radius and (through > best.length or not self.has_near_ties):
                return 0
        if goes_on and reach.first + self.shortest_edge <= slack(best.length):
            self.around.offer(node, 0, reach)
        return 0

    cdef int grow_cells(self, int32_t oldest, int32_t first) except -1 nogil:
        """Of the sources from `oldest` on, and list the members for those from `first` on."""
        cdef int32_t source, node
        for source in range(oldest, self.done):
            self.offer(self.order[source], source, Length(0, 0))
            self.first_member[source] = -1
        while self.claim_nearest(self.radius) >= 0:
            pass
        for node in self.claimed:
            if self.owner[node] >= first:
                self.next_member[node] = self.first_member[self.owner[node]]
                self.first_member[self.owner[node]] = node
        self.claimed.clear()
        return 0

    cdef bint closes_gaps(self, vector[Edge]& edges, size_t start) noexcept nogil:
        cdef int32_t a, b
        cdef size_t i
        for i in range(start, edges.size()):
            a, b = find(self.joined.data(), edges[i].younger), find(self.joined.data(), edges[i].older)
            if a != b and edges[i].length <= self.radius:
                unite(self.joined.data(), a, b, a)
                self.gaps -= 1
        return self.gaps == 0

    cdef int add_walks(self, int32_t source, vector[Edge]& edges) except -1 nogil:
        """Add the shortest walk from the new cell of `source` into each older cell beside it."""
        cdef int32_t node = self.first_member[source], beyond, other
        cdef int64_t edge
        cdef double walk
        if node < 0:  # no cell: it lies at distance 0 from an older node
            edges.push_back(Edge(younger=source, older=self.owner[self.order[source]], length=0))
        while node >= 0:
            self.count_visit(node)
            for edge in range(self.starts[node], self.starts[node + 1]):
                beyond = self.neighbours[edge]
                other = self.owner[beyond]
                if not 0 <= other < source:
                    continue
                walk = plus(plus(self.reach[node], Length(self.lengths[edge], 0)), self.reach[beyond]).first
                if self.shortest[other] == INFINITY:
                    self.bordering.push_back(other)
                self.shortest[other] = min(self.shortest[other], walk)
            node = self.next_member[node]
        for other in self.bordering:
            edges.push_back(Edge(younger=source, older=other, length=self.shortest[other]))
            self.shortest[other] = INFINITY
        self.bordering.clear()
        return 0

    def shrink(self, recorder):
        """Go back to the radius that the forest calls for, once the work exceeds that of growing again."""
        if self.gaps == 0 and self.work - self.shrunk > 2 * (self.starts.shape[0] + self.lengths.shape[0]):
            self.radius, self.shrunk = min(self.radius, max(self.least, 2 * recorder.tallest())), self.work

    def advance(self):
        """A short stretch of work: the next nodes' candidate and nearest edges, and how many are done."""
        cdef Edges edges = Edges(), nearest = Edges()
        cdef int64_t polled = self.polled, work = self.work + self.around.work
        with nogil:
            while self.done < self.order.shape[0] and self.polled == polled:
                self.add_candidates(edges.items, nearest.items)
            tally("graph edges read", self.work + self.around.work - work)
        return edges, nearest, self.done
