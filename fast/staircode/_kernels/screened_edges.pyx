"""Candidate edges from the lists of `least_bounds`, and a scan for the few that the lists may lack.

The points arrive in *stages*. The forest so far, with an edge from each new point to its nearest older one,
bounds the chain distance between any two by a path through older points. An edge that is no shorter is
useless. An edge that neither end has listed is at least as long as both their floors. So a point need be
scanned only where its chains exceed its floor, and in many dimensions that is rare.

Each tile has an *anchor*, and a point's *reach* is the chain to the anchor of its tile. The chain between two
points is at most the greatest of their reaches and the chain between their anchors.
"""

from libc.math cimport INFINITY
from libcpp.vector cimport vector

from staircode._base.work cimport tally
from staircode._kernels.edges cimport Edges
from staircode._kernels.forest cimport Forest
from staircode._kernels.links cimport Edge, make_edge
from staircode._kernels.screen cimport Block, Scan, Screen
from staircode._kernels.shared cimport index_t

import numpy as np

cdef enum:
    ANCHOR_TRIALS = 8


class TooManyEdges(Exception):
    """The stage's chains are too loose. With fewer new points they are tighter."""


cdef struct Node:
    # A link of the forest, and a jump further up it, spaced as in Myers's random-access stack.
    double height, jump_height
    index_t parent, jump, depth


cdef struct Tile:
    index_t first_new, stop  # positions
    index_t anchor  # an age
    double loosest  # the greatest reach that exceeds its point's floor, or 0
    bint is_loose  # whether most reaches do


cdef class Stage:
    """The ages from those in the `forest` to before `stop`. Call `anchor` for all tiles, then `edges`, then
    `add`.

    The forest holds keys, and those from `limit` on are no edges. `ages` (n,) go by row, and each tile of the
    screen is sorted by them. `nearest` and `keys` (n,) go by age.
    """

    cdef Screen screen
    cdef object lists
    cdef Forest forest
    cdef const index_t[::1] ages, nearest
    cdef const double[::1] floors, keys
    cdef index_t known, stop
    cdef double limit
    cdef vector[Node] nodes  # by age, and last a root above all at the height inf
    cdef vector[Tile] tiles
    cdef double[::1] reaches  # by position
    cdef long long allowance  # of edges that are not listed

    def __init__(self, Screen screen, lists, ages, nearest, keys, Forest forest, index_t stop, double limit):
        self.screen, self.lists, self.floors = screen, lists, lists.floors
        self.forest, self.limit = forest, limit
        self.ages, self.nearest, self.keys, self.known, self.stop = ages, nearest, keys, forest.size, stop
        self.reaches, self.allowance = np.empty(screen.rows.shape[0]), 8 * <long long>stop + 2 ** 16
        cdef index_t age
        screen.allowance -= stop // 8  # so that a great many stages end in `ScreenIsUseless`
        with nogil:
            self.tiles.resize(screen.tile_count)
            self.nodes.resize(stop + 1)
            self.nodes[stop] = Node(INFINITY, INFINITY, stop, stop, 0)
            for age in range(self.known):
                self.hang(age, forest.links[age].parent, forest.links[age].height)
            for age in range(self.known, stop):
                self.hang(age, self.nearest[age], self.keys[age])

    cdef inline void hang(self, index_t age, index_t parent, double height) noexcept nogil:
        parent = self.stop if parent < 0 else parent
        cdef Node above = self.nodes[parent], far = self.nodes[above.jump]
        self.nodes[age] = Node(height, height, parent, parent, above.depth + 1)
        if above.depth - far.depth == far.depth - self.nodes[far.jump].depth and parent != self.stop:
            self.nodes[age].jump, self.nodes[age].jump_height = far.jump, max(height, above.jump_height,
                                                                              far.jump_height)

    cdef double chain(self, index_t a, index_t b) noexcept nogil:
        """The highest link on the path between two ages, or `limit`; in O(log n)."""
        cdef const Node* nodes = self.nodes.data()
        cdef double highest = 0
        if nodes[a].depth < nodes[b].depth:
            a, b = b, a
        while nodes[a].depth > nodes[b].depth:
            if nodes[nodes[a].jump].depth >= nodes[b].depth:
                highest, a = max(highest, nodes[a].jump_height), nodes[a].jump
            else:
                highest, a = max(highest, nodes[a].height), nodes[a].parent
        while a != b:
            if nodes[a].jump != nodes[b].jump:
                highest = max(highest, nodes[a].jump_height, nodes[b].jump_height)
                a, b = nodes[a].jump, nodes[b].jump
            else:
                highest = max(highest, nodes[a].height, nodes[b].height)
                a, b = nodes[a].parent, nodes[b].parent
        return min(highest, self.limit)

    cdef inline index_t age_at(self, index_t position) noexcept nogil:
        return self.ages[self.screen.rows[position]]

    def anchor(self, tiles):
        cdef index_t number, start, position, loose
        cdef Tile* tile
        for number in tiles:
            with nogil:
                tile, start, loose = &self.tiles[number], self.screen.starts[number], 0
                tile.first_new = self.screen.first_of_age(number, &self.ages[0], self.known)
                tile.stop = self.screen.first_of_age(number, &self.ages[0], self.stop)
                tile.anchor, tile.loosest = self.medoid(start, tile.stop) if start < tile.stop else -1, 0
                for position in range(start, tile.stop):
                    self.reaches[position] = self.chain(self.age_at(position), tile.anchor)
                    if self.reaches[position] > self.floors[self.screen.rows[position]]:
                        tile.loosest, loose = max(tile.loosest, self.reaches[position]), loose + 1
                    else:  # every edge of this point that is below its reach is listed
                        self.reaches[position] = 0
                tile.is_loose = 2 * loose > tile.stop - start

    cdef index_t medoid(self, index_t start, index_t stop) noexcept nogil:
        """Of a few points, the age of the one with the least chains to the others."""
        cdef index_t sample[ANCHOR_TRIALS]
        cdef double totals[ANCHOR_TRIALS]
        cdef int i, j, best = 0, size = min(stop - start, <index_t>ANCHOR_TRIALS)
        cdef double chain
        for i in range(size):
            sample[i], totals[i] = self.age_at(start + (stop - start) * i // size), 0
            for j in range(i):
                chain = min(self.chain(sample[i], sample[j]), 2.0 ** 1000)
                totals[i], totals[j] = totals[i] + chain, totals[j] + chain
        for i in range(size):
            best = i if totals[i] < totals[best] else best
        return sample[best]

    def edges(self, tiles):
        """The edges from the points of some tiles that may matter. They join ages, and carry keys."""
        cdef const index_t[:, ::1] others = self.lists.others
        cdef const double[:, ::1] keys = self.lists.keys
        cdef EdgeScan scan = EdgeScan(self.screen, self.lists.minima)
        cdef index_t number, position, row, age, other
        cdef Py_ssize_t i
        scan.stage, scan.edges = self, Edges()
        for number in tiles:
            with nogil:
                for position in range(self.screen.starts[number], self.tiles[number].stop):
                    row, age = self.screen.rows[position], self.age_at(position)
                    for i in range(others.shape[1]):
                        if keys[row, i] >= min(self.floors[row], self.limit):
                            continue
                        other = self.ages[others[row, i]]
                        # An edge that both ends list is taken from the younger.
                        if self.known <= max(age, other) < self.stop and (
                            other < age or keys[row, i] >= self.floors[others[row, i]]
                        ):
                            scan.add(keys[row, i], age, other)
                scan.from_tile(number)
        self.screen.report(&scan.counts, True)
        return scan.edges

    def add(self, Edges edges):
        """Let the new points arrive with all their `edges`. Returns those that mattered, and the nearest."""
        cdef Edges useful = Edges()
        cdef vector[Edge] own
        cdef size_t i = 0
        cdef index_t age
        with nogil:
            for age in range(self.known, self.stop):
                self.forest.add_point()
                own.clear()
                while i < edges.items.size() and edges.items[i].younger == age:
                    own.push_back(edges.items[i])
                    i += 1
                if self.nearest[age] >= 0:
                    useful.items.push_back(make_edge(self.keys[age], age, self.nearest[age]))
                    self.forest.add_edges(&useful.items.back(), 1, NULL)
                    self.forest.add_edges(own.data(), own.size(), &useful.items)
            self.forest.forget_changes()
            self.forest.report()
            tally("candidate edges", i)
        return useful


cdef class EdgeScan(Scan):
    """New points look at older ones up to their chain to the anchor there. That leaves the pairs in which the
    older point's reach is the greatest. Those are sought from that point, or, in a loose tile, by a limit for
    its column.
    """

    cdef Stage stage
    cdef Edges edges
    cdef index_t own
    cdef bint to_older

    cdef inline int add(self, double key, index_t a, index_t b) except -1 nogil:
        if min(a, b) != self.stage.nearest[max(a, b)] and key < self.stage.chain(a, b):
            self.edges.items.push_back(make_edge(key, max(a, b), min(a, b)))
        return 0

    cdef int from_tile(self, index_t own) except -1 nogil:
        cdef Tile tile = self.stage.tiles[own]
        cdef index_t position
        self.own, self.to_older = own, True
        self.rows.assign(&self.screen.rows[0] + tile.first_new, &self.screen.rows[0] + tile.stop)
        self.limits.resize(self.rows.size())
        self.run(own)
        self.to_older = False
        self.rows.clear()
        self.limits.clear()
        for position in range(self.screen.starts[own], 0 if tile.is_loose else tile.stop):
            if self.stage.reaches[position]:
                self.rows.push_back(self.screen.rows[position])
                self.limits.push_back(self.stage.reaches[position])
        return self.run(own)

    cdef double prepare(self, Block* block) except -1 nogil:
        cdef Tile tile = self.stage.tiles[block.tile], own = self.stage.tiles[self.own]
        cdef double between, limit
        cdef size_t i
        block.stop = tile.stop
        if not self.to_older:
            block.first = tile.first_new
        if not self.to_older or block.first == block.stop:
            return 0
        between = self.stage.chain(own.anchor, tile.anchor)
        cdef double ceiling = tile.loosest if tile.is_loose else 0
        if max(between, own.loosest, ceiling) <= self.minima[self.own, block.tile]:
            block.stop = block.first
            return 0
        for i in range(self.rows.size()):
            limit = max(between, self.stage.reaches[own.first_new + i])
            self.limits[i] = limit if limit > self.stage.floors[self.rows[i]] else 0
        if tile.is_loose:
            block.column_limits = &self.stage.reaches[block.first]
        return ceiling

    cdef int take(self) except -1 nogil:
        cdef const index_t* ages = &self.stage.ages[0]
        cdef size_t kept = 0, before = self.edges.items.size()
        cdef index_t row, age, other
        cdef Edge pair
        for pair in self.found:
            age, other = ages[self.rows[pair.younger]], ages[pair.older]
            if (other < age if self.to_older else other > age) and pair.length < self.stage.chain(age, other):
                self.found[kept] = pair
                kept += 1
        self.counts.measured += (self.found.size() - kept) // 4  # a chain costs a fraction of a key
        self.found.resize(kept)
        self.measure(self.found)
        for pair in self.found:
            row = self.rows[pair.younger]
            if pair.length >= max(self.stage.floors[row], self.stage.floors[pair.older]):
                self.add(pair.length, ages[row], ages[pair.older])
        if self.edges.items.size() > before:
            with gil:
                self.stage.allowance -= self.edges.items.size() - before
                if self.stage.allowance < 0:
                    raise TooManyEdges
        return 0
