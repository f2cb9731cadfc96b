"""Whether one matching of two sets of staircases is cheap on every line of a bundle.

A bar is *long* if leaving it unmatched costs more than the limit. If some matching covers the long
bars of one side, and some matching those of the other, then one covers both (Mendelsohn and Dulmage).
So each side is covered on its own, by augmenting paths that start from the last bundle's matching.

Three numberings meet here. A *staircase* is a place in `offsets`, for both sides; `mates` and `holders` are
indexed by it. A *bar* is a place in `long_bars`, and a *partner* one in the other side's k-d tree. A node of
the tree owns a `Span` of partners. bundles.pxd defines bundles, and bounds the cost of a pair on one.
"""

import numpy as np

cimport cython
from libc.math cimport INFINITY, fabs
from libc.stdint cimport int32_t, int64_t, uint8_t
from libcpp.algorithm cimport nth_element, sort
from libcpp.vector cimport vector

from staircode._base.work cimport tally
from staircode._kernels.shared cimport poll_every
from staircode._matching.bundles cimport Bar, Bundle, Corner, bar_of, pair_cost, ray

cdef enum:
    LEAF_SIZE = 16
    # A partner is FREE until a long bar holds it. Then it is HELD, except while a search has tried it.
    FREE = 0
    HELD = 1
    TRIED = 2


cdef struct Node:
    # Of a kd-tree of bars. The children of node i are 2 i and 2 i + 1, and each has half of its bars.
    double[2] births  # least and greatest
    double[2] deaths
    int32_t[2] count  # of the FREE and of the HELD


cdef struct Span:
    Py_ssize_t node
    int32_t start
    int32_t stop


cdef struct Edge:
    int32_t bar  # among the long ones
    int32_t partner  # in the tree
    double cost


# No two bars tie, and leaves are sorted, so that the tree does not depend on the C++ library.
cdef inline bint born_before(const Bar& a, const Bar& b) noexcept nogil:
    return a.birth < b.birth if a.birth != b.birth else a.staircase < b.staircase


cdef inline bint dies_before(const Bar& a, const Bar& b) noexcept nogil:
    return a.death < b.death if a.death != b.death else a.staircase < b.staircase


cdef inline double distance_to(const Node* node, const Bar* bar) noexcept nogil:
    cdef double by_birth = max(node.births[0] - bar.birth, bar.birth - node.births[1])
    return max(by_birth, node.deaths[0] - bar.death, bar.death - node.deaths[1])


cdef inline Span half(Span span, bint upper) noexcept nogil:
    cdef int32_t middle = span.start + (span.stop - span.start) // 2
    return Span(2 * span.node + 1, middle, span.stop) if upper else Span(2 * span.node, span.start, middle)


@cython.final
cdef class Partners:
    """The bars of one side, in a kd-tree by their ends on the middle line."""

    cdef vector[Bar] bars
    cdef vector[uint8_t] states
    cdef vector[Node] nodes
    cdef bint current

    cdef inline Span root(self) noexcept nogil:
        return Span(1, 0, self.bars.size())

    cdef int build(self, Span span) except -1 nogil:
        cdef Node node
        cdef Bar* bars = self.bars.data()
        cdef int32_t i, middle = half(span, True).start
        node.births[0] = node.deaths[0] = INFINITY
        node.births[1] = node.deaths[1] = -INFINITY
        node.count[FREE] = node.count[HELD] = 0
        for i in range(span.start, span.stop):
            node.births[0] = min(node.births[0], bars[i].birth)
            node.births[1] = max(node.births[1], bars[i].birth)
            node.deaths[0] = min(node.deaths[0], bars[i].death)
            node.deaths[1] = max(node.deaths[1], bars[i].death)
        self.nodes.resize(max(<Py_ssize_t>self.nodes.size(), span.node + 1))
        self.nodes[span.node] = node
        if span.stop - span.start > LEAF_SIZE:
            if node.births[1] - node.births[0] > node.deaths[1] - node.deaths[0]:
                nth_element(bars + span.start, bars + middle, bars + span.stop, born_before)
            else:
                nth_element(bars + span.start, bars + middle, bars + span.stop, dies_before)
            self.build(half(span, False))
            self.build(half(span, True))
        else:
            sort(bars + span.start, bars + span.stop, born_before)
        return 0

    cdef void recount(self, Span span) noexcept nogil:
        cdef int32_t* count = self.nodes[span.node].count
        cdef int32_t i
        if span.stop - span.start > LEAF_SIZE:
            self.recount(half(span, False))
            self.recount(half(span, True))
            for i in range(2):
                count[i] = self.nodes[2 * span.node].count[i] + self.nodes[2 * span.node + 1].count[i]
            return
        count[FREE] = count[HELD] = 0
        for i in range(span.start, span.stop):
            count[self.states[i]] += 1

    cdef void set_state(self, int32_t place, uint8_t state) noexcept nogil:
        cdef Span span = self.root()
        cdef uint8_t before = self.states[place]
        self.states[place] = state
        while True:
            if before != TRIED:
                self.nodes[span.node].count[before] -= 1
            if state != TRIED:
                self.nodes[span.node].count[state] += 1
            if span.stop - span.start <= LEAF_SIZE:
                return
            span = half(span, place >= half(span, True).start)


@cython.final
cdef class Matcher:
    """Two sets of staircases whose bars all end. It remembers matchings, so threads may not share it.

    Parameters
    ----------
    corners : (n + steps, 2)
        For each staircase, what `bar_of` takes.
    offsets : (n + 1,)
        Where each staircase's corners start.
    max_lengths : (n,)
        No bar of a staircase is longer. On each side they never rise.
    split : int
        The first staircase of the second side.
    """

    cdef const double[:, ::1] corners
    cdef const int64_t[::1] offsets
    cdef const double[::1] max_lengths
    cdef int32_t[3] sides
    cdef int32_t[::1] mates  # each staircase's partner when its bar was last long, or -1
    cdef int32_t[::1] holders  # the long bar that holds each staircase, or -1
    cdef Partners first_side, second_side
    cdef tuple last_query
    cdef Bundle lines
    cdef double limit, shortest
    cdef vector[Bar] long_bars
    cdef vector[double] costs  # of each long bar's edge; inf while it has none
    cdef vector[Edge] path
    cdef vector[int32_t] tried
    cdef int64_t polled
    cdef readonly int64_t work
    cdef readonly double tilt_rate  # after a failure, the greatest among the bars that had a part in it

    def __cinit__(self, corners, offsets, max_lengths, int32_t split):
        self.corners, self.offsets, self.max_lengths = corners, offsets, max_lengths
        self.sides[:] = [0, split, len(max_lengths)]
        self.mates, self.holders = np.full((2, len(max_lengths)), -1, np.int32)
        self.first_side, self.second_side = Partners(), Partners()

    def cost(self, tuple tilts, tuple offsets, double limit, double shortest):
        """A bound of at most `limit` on the bottleneck distance of every line of a bundle, or else inf.

        The bundle is a range of `tilts` and one of `offsets`. No bar up to `shortest` becomes a partner.
        If that is 0 and the bundle is one line, inf proves that the distance is above the limit.
        """
        if self.last_query != (tilts, offsets, shortest):
            self.last_query = tilts, offsets, shortest
            self.first_side.current = self.second_side.current = False
        self.lines = Bundle(
            ray(tilts[0], offsets[0]), ray(sum(tilts) / 2, sum(offsets) / 2), ray(tilts[1], offsets[1])
        )
        self.limit, self.shortest = limit, shortest
        cdef int64_t before = self.work
        cdef double cost
        with nogil:
            cost = self.cover(0, self.second_side)
            if cost <= limit:
                cost = max(cost, self.cover(1, self.first_side))
        tally("bundles tried", 1)
        tally("bars and boxes visited", self.work - before)
        return cost

    cdef inline Bar bar(self, int32_t staircase) noexcept nogil:
        cdef int64_t start = self.offsets[staircase], stop = self.offsets[staircase + 1]
        self.work += 4
        return bar_of(&self.lines, <const Corner*>&self.corners[start, 0], stop - start - 1, staircase)

    cdef inline double cost_of(self, const Bar* a, const Bar* b) noexcept nogil:
        self.work += 1 + a.count + b.count
        return pair_cost(&self.lines, a, b)

    cdef double cover(self, int side, Partners partners) except -1 nogil:
        """The cost of matching one side's long bars and leaving its others, or inf."""
        cdef double worst = 0
        cdef bint has_tree = False
        cdef int32_t i
        cdef Bar bar
        self.long_bars.clear()
        self.costs.clear()
        for i in range(self.sides[side], self.sides[side + 1]):
            if self.max_lengths[i] <= 2 * self.limit:
                worst = max(worst, self.max_lengths[i] / 2)
                break
            poll_every(1 << 22, self.work, &self.polled)
            bar = self.bar(i)
            if bar.length > 2 * self.limit:
                self.costs.push_back(self.keep_mate(&bar))
                self.long_bars.push_back(bar)
            else:
                worst = max(worst, bar.length / 2)

        for i in range(<int32_t>self.long_bars.size()):
            if self.costs[i] == INFINITY:
                if not has_tree:
                    has_tree = self.build_partner_tree(1 - side, partners)
                if not self.match(i, partners):
                    break
        for i in range(<int32_t>self.long_bars.size()):
            worst = max(worst, self.costs[i])
            if self.costs[i] < INFINITY:
                self.holders[self.mates[self.long_bars[i].staircase]] = -1
        return worst

    cdef double keep_mate(self, const Bar* bar) noexcept nogil:
        """Let the next long bar hold its last partner if that still serves. The cost, or inf."""
        cdef int32_t mate = self.mates[bar.staircase]
        if mate < 0 or self.holders[mate] >= 0:
            return INFINITY
        cdef Bar partner = self.bar(mate)
        cdef double cost = self.cost_of(bar, &partner)
        if cost > self.limit or partner.length <= self.shortest:
            return INFINITY
        self.holders[mate] = self.long_bars.size()
        return cost

    cdef bint build_partner_tree(self, int side, Partners partners) except -1 nogil:
        cdef int32_t i
        cdef Bar bar
        if not partners.current:
            partners.bars.clear()
            for i in range(self.sides[side], self.sides[side + 1]):
                if self.max_lengths[i] <= self.shortest:
                    break
                poll_every(1 << 22, self.work, &self.polled)
                bar = self.bar(i)
                if bar.length > self.shortest:
                    partners.bars.push_back(bar)
            partners.build(partners.root())
            partners.current = True
            self.work += 24 * partners.bars.size()
        self.tried.clear()
        partners.states.resize(partners.bars.size())
        for i in range(<int32_t>partners.bars.size()):
            partners.states[i] = FREE if self.holders[partners.bars[i].staircase] < 0 else HELD
        partners.recount(partners.root())
        self.work += partners.bars.size()
        return True

    cdef bint match(self, int32_t bar, Partners partners) except -1 nogil:
        """Later searches avoid what earlier ones tried, so only a search that starts afresh can fail."""
        cdef bint afresh = self.tried.empty()
        cdef int32_t place
        if self.augment(bar, partners):
            return True
        if afresh:
            return False
        for place in self.tried:
            partners.set_state(place, HELD)
        self.tried.clear()
        return self.augment(bar, partners)

    cdef bint augment(self, int32_t bar, Partners partners) except -1 nogil:
        """Look depth first for a path from `bar` to a free partner, and shift the matching along it."""
        cdef Edge edge = Edge(bar, -1, 0)
        cdef int32_t mate
        self.path.clear()
        self.tilt_rate = 0
        while not self.find(&edge, FREE, partners, partners.root()):
            poll_every(1 << 22, self.work, &self.polled)
            self.tilt_rate = max(self.tilt_rate, self.long_bars[edge.bar].tilt_rate)
            while not self.find(&edge, HELD, partners, partners.root()):
                poll_every(1 << 22, self.work, &self.polled)
                if self.path.empty():
                    return False
                edge = self.path.back()
                self.path.pop_back()
            partners.set_state(edge.partner, TRIED)
            self.tried.push_back(edge.partner)
            self.path.push_back(edge)
            edge.bar = self.holders[partners.bars[edge.partner].staircase]
        partners.set_state(edge.partner, HELD)
        self.path.push_back(edge)
        for edge in self.path:
            mate = partners.bars[edge.partner].staircase
            self.mates[self.long_bars[edge.bar].staircase] = mate
            self.holders[mate] = edge.bar
            self.costs[edge.bar] = edge.cost
        return True

    cdef bint find(self, Edge* edge, uint8_t state, Partners partners, Span span) noexcept nogil:
        """Complete `edge` by a partner in that state and within the limit, trying near ones first."""
        cdef const Bar* bar = &self.long_bars[edge.bar]
        cdef const Bar* other
        cdef const Node* nodes = partners.nodes.data()
        cdef bint upper
        cdef int32_t i
        self.work += 1
        if not nodes[span.node].count[state] or distance_to(nodes + span.node, bar) > self.limit:
            return False
        if span.stop - span.start > LEAF_SIZE:
            upper = distance_to(nodes + 2 * span.node + 1, bar) < distance_to(nodes + 2 * span.node, bar)
            if self.find(edge, state, partners, half(span, upper)):
                return True
            return self.find(edge, state, partners, half(span, not upper))

        cdef double cost, apart, best = INFINITY
        self.work += 4
        for i in range(span.start, span.stop):
            other = &partners.bars[i]
            apart = max(fabs(other.birth - bar.birth), fabs(other.death - bar.death))
            if partners.states[i] == state and apart <= self.limit and apart < best:
                cost = self.cost_of(bar, other)
                if cost > self.limit:
                    self.tilt_rate = max(self.tilt_rate, other.tilt_rate)
                elif cost < best:
                    edge.partner, edge.cost, best = i, cost, cost
        return best < INFINITY
