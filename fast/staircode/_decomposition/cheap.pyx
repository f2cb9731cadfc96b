"""The cheap split: a basis in which most relations speak of one generator alone.

The generator of point x is a chain b_x: x minus older points. At any grade the b_y that are alive are a
basis, so at each corner of x there is one relation b_x + tail = 0 whose tail is made of those.
"""

import numpy as np

from libc.math cimport INFINITY
from libc.stdint cimport int32_t, int64_t
from libcpp.vector cimport vector

from staircode._base.work cimport tally
from staircode._decomposition.rows cimport (
    Rows, Sum, Term, Vector, add, add_tail, copied, end_row, product, take
)
from staircode._kernels.shared cimport Member, find, poll_every, prefetch, singleton, unite
from staircode._queries.staircases cimport Staircases, view


cdef struct Corner:
    double time
    double height


cdef class Splitter:
    cdef int64_t p, work, polled
    # Generator x owns the corners first[x]:first[x + 1], which are its steps of finite height.
    cdef vector[int64_t] first
    cdef vector[Corner] corners
    cdef vector[int32_t] conquerors
    cdef vector[int32_t] points
    cdef Rows chains, relations
    # For the point at hand: its chain, and at each corner the part of b_x that is still a sum of points.
    # The key of point y at corner j is y << 32 | j.
    cdef Sum chain, remainders
    cdef Vector column
    cdef vector[Vector] tails

    cdef int gather(self, Staircases code, int32_t[::1] places) except -1 nogil:
        """Number the generators by age. Any other point stands for the one that it duplicates."""
        cdef int64_t age, row, k, n = code.n, steps = code.offsets[code.n]
        self.corners.reserve(steps)
        self.conquerors.reserve(steps)
        self.relations.starts.reserve(steps + 1)
        self.relations.terms.reserve(3 * steps)
        self.chains.terms.reserve(3 * n)
        self.first.push_back(0)
        for age in range(n):
            prefetch(&code.offsets[code.order[min(age + 16, n - 1)]])
            k = code.offsets[code.order[min(age + 8, n - 1)]]
            prefetch(&code.times[k])
            prefetch(&code.heights[k])
            prefetch(&code.conquerors[k])
            row = code.order[age]
            if code.heights[code.offsets[row]] == 0:
                places[row] = places[code.conquerors[code.offsets[row]]]
                continue
            places[row] = self.points.size()
            self.points.push_back(row)
            for k in range(code.offsets[row], code.offsets[row + 1]):
                if code.heights[k] < INFINITY:
                    self.corners.push_back(Corner(code.times[k], code.heights[k]))
                    self.conquerors.push_back(code.conquerors[k])
            self.first.push_back(self.corners.size())
        for k in range(<int64_t>self.conquerors.size()):
            self.conquerors[k] = places[self.conquerors[k]]
        return 0

    cdef inline int64_t conqueror(self, int64_t y, Corner grade) noexcept nogil:
        """An older point in y's cluster at the grade, or -1 if y is alive there."""
        cdef int64_t low = self.first[y], high = self.first[y + 1], middle
        while low < high:
            middle = (low + high) >> 1
            if self.corners[middle].time <= grade.time:
                low = middle + 1
            else:
                high = middle
        if low > self.first[y] and self.corners[low - 1].height <= grade.height:
            return self.conquerors[low - 1]
        return -1

    cdef int subtract(self, int64_t y, int64_t j, int64_t value) except -1 nogil:
        """Take `value` times b_y, but for y itself, from the remainder at corner j."""
        cdef int64_t k
        cdef Term term
        for k in range(self.chains.starts[y] + 1, self.chains.starts[y + 1]):
            term = self.chains.terms[k]
            add(self.remainders, term.key << 32 | j, product(term.value, self.p - value, self.p))
        self.work += self.chains.starts[y + 1] - self.chains.starts[y]
        return 0

    cdef bint is_common(self, int64_t y, const Corner* own, int64_t size) noexcept nogil:
        """Whether y has one coefficient at all the corners where it is alive. `column` lists them."""
        cdef int64_t j
        cdef size_t seen = 0
        for j in range(size - 1, -1, -1):
            if seen < self.column.size() and self.column[seen].key == j:
                if self.column[seen].value != self.column[0].value:
                    return False
                seen += 1
            elif self.conqueror(y, own[j]) < 0:
                return False
        return True

    cdef int reduce(self, const Corner* own, int64_t size) except -1 nogil:
        """Turn the remainders into tails, youngest point first. The chain absorbs what the tails share."""
        cdef int64_t y, j, older, value, p = self.p
        cdef Term term
        while not self.remainders.empty():
            y = self.remainders[0].key >> 32
            self.column.clear()
            while take(self.remainders, &term, p):
                if term.key >> 32 != y:
                    add(self.remainders, term.key, term.value)
                    break
                j = term.key & 0xFFFFFFFFLL
                older = self.conqueror(y, own[j])
                if older >= 0:
                    add(self.remainders, older << 32 | j, term.value)
                else:
                    self.column.push_back(Term(j, term.value))
                self.work += 1
            poll_every(1 << 20, self.work, &self.polled)
            if self.column.empty():
                continue
            if self.is_common(y, own, size):
                value = self.column[0].value
                add(self.chain, y, p - value)
                add_tail(self.chain, self.chains, y, p - value, p)
                for j in range(size):
                    older = self.conqueror(y, own[j])
                    if older >= 0:
                        add(self.remainders, older << 32 | j, p - value)
                    self.subtract(y, j, value)
            else:
                for term in self.column:
                    self.tails[term.key].push_back(Term(y, p - term.value))
                    self.subtract(y, term.key, term.value)
        return 0

    cdef int split(self, int64_t x) except -1 nogil:
        cdef int64_t j, start = self.first[x], size = self.first[x + 1] - start
        cdef Term term
        if <int64_t>self.tails.size() < size:
            self.tails.resize(size)
        add(self.chain, x, 1)
        if size:
            add(self.chain, self.conquerors[start], self.p - 1)
            for j in range(1, size):
                if self.conquerors[start + j] != self.conquerors[start]:
                    add(self.remainders, <int64_t>self.conquerors[start + j] << 32 | j, 1)
                    add(self.remainders, <int64_t>self.conquerors[start] << 32 | j, self.p - 1)
            self.reduce(&self.corners[start], size)
        while take(self.chain, &term, self.p):
            self.chains.terms.push_back(term)
        end_row(self.chains)
        for j in range(size):
            self.relations.terms.push_back(Term(x, 1))
            for term in self.tails[j]:
                self.relations.terms.push_back(term)
            self.tails[j].clear()
            end_row(self.relations)
        self.work += 1 + size
        return poll_every(1 << 20, self.work, &self.polled)


cdef void label_blocks(Rows relations, Member* members, int32_t[::1] labels) noexcept nogil:
    """Number the connected components of the relations, in the order of their oldest generators."""
    cdef int64_t row, k
    cdef int32_t a, b, blocks = 0
    for a in range(labels.shape[0]):
        members[a] = singleton(a)
    for row in range(<int64_t>relations.starts.size() - 1):
        for k in range(relations.starts[row] + 1, relations.starts[row + 1]):
            a, b = find(members, relations.terms[k - 1].key), find(members, relations.terms[k].key)
            if a != b:
                unite(members, a, b, min(members[a].label, members[b].label))
    for a in range(labels.shape[0]):
        b = members[find(members, a)].label
        labels[a] = blocks if a == b else labels[b]
        blocks += a == b


def cheap_split(steps, int64_t p):
    """A presentation on the g points of non-empty staircase, oldest first, with a relation at each corner.

    Returns
    -------
    points : (g,) int array
    chains : (g, g) csr_array
        Row x is b_x, as a sum of those points.
    relations : (r, g) csr_array
    grades : (r, 2) float array
    labels : (g,) int array
        The summand of each generator.
    """
    cdef Splitter splitter = Splitter()
    cdef int64_t x, size
    cdef Staircases code = view(steps)
    cdef int32_t[::1] places = np.empty(code.n, np.int32)
    splitter.p, splitter.chains, splitter.relations = p, Rows(), Rows()
    with nogil:
        splitter.gather(code, places)
        size = splitter.first.size() - 1
        for x in range(size):
            splitter.split(x)
        tally("terms", splitter.work)
    cdef vector[Member] members = vector[Member](size)
    labels = np.empty(size, np.int32)
    label_blocks(splitter.relations, members.data(), labels)
    points = copied(splitter.points.data(), 4 * size, np.int32)
    grades = copied(splitter.corners.data(), sizeof(Corner) * splitter.corners.size(), np.float64)
    chains, relations = splitter.chains.matrix(size), splitter.relations.matrix(size)
    return points, chains, relations, grades.reshape(-1, 2), labels
