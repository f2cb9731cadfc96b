"""Lists of candidate edges, and the way from a comparison key to a length."""

from libc.math cimport INFINITY, sin
from libc.stdint cimport int64_t

from staircode._kernels.links cimport make_edge
from staircode._kernels.shared cimport index_t, poll_now, prefetch

import numpy as np

cdef enum:
    AHEAD = 48  # how far ahead to prefetch

cdef extern from *:
    """
    #if defined(__linux__) && !defined(STAIRCODE_STANDARD_CPP)
    #include <sys/mman.h>
    #endif
    static void ask_for_huge_pages(void* start, size_t bytes) {
    #ifdef MADV_HUGEPAGE
        if (bytes >= 1 << 22) madvise((void*)((size_t)start & ~(size_t)4095), bytes, MADV_HUGEPAGE);
    #endif
    }
    """
    void ask_for_huge_pages(void* start, size_t bytes) noexcept nogil

cdef extern from "<algorithm>":
    """
    #include <algorithm>
    template <class Edge> static void sort_edges(Edge* first, Edge* last) {
        std::sort(first, last, [](const Edge& a, const Edge& b) { return a.length < b.length; });
    }
    """
    void sort_edges(Edge* first, Edge* last) noexcept nogil


cdef void sort_by_length(Edge* edges, Py_ssize_t count) noexcept nogil:
    sort_edges(edges, edges + count)


def keys_to_lengths(double[::1] keys, Form form, double unit):
    """Convert `keys` (m,) in place. One unit of the coordinates behind the keys measures `unit`."""
    cdef Py_ssize_t i
    with nogil:
        for i in range(keys.shape[0]):
            keys[i] = length_of(keys[i], form, unit)


def keys_at_least(double[::1] lengths, Form form, double unit):
    """Convert `lengths` (m,) in place to keys that are a little larger than theirs, or to inf."""
    cdef Py_ssize_t i
    cdef double key
    with nogil:
        for i in range(lengths.shape[0] if form != PLAIN else 0):
            if form == COSINE:
                key = 2 * lengths[i] / unit / unit
            else:
                key = lengths[i]
                if form != ROOT:
                    key = 2 * sin(key / length_of(4, ARC, 1) * 1.5707963267948966)  # pi / 2
                key = (key / unit) * (key / unit)
            key *= 1 + 2.0 ** -48
            lengths[i] = key if length_of(key, form, unit) >= lengths[i] else INFINITY


cdef class Edges:
    """A list of edges. Whatever takes one needs it in the order of the younger ends."""

    def __len__(self):
        return self.items.size()

    def keys_to_lengths(self, Form form, double unit):
        cdef size_t i
        with nogil:
            for i in range(self.items.size()):
                self.items[i].length = length_of(self.items[i].length, form, unit)

    @staticmethod
    def of_block(const double[:, ::1] lengths, index_t first):
        """Every edge from the m points from `first` on to an older point, given `lengths` (m, first + m)."""
        cdef Edges edges = Edges()
        cdef index_t i, older
        with nogil:
            edges.items.reserve(lengths.shape[0] * lengths.shape[1])
            for i in range(lengths.shape[0]):
                for older in range(first + i):
                    edges.items.push_back(make_edge(lengths[i, older], first + i, older))
        return edges

    @staticmethod
    def of_lists(const int64_t[::1] offsets, const index_t[::1] neighbours, const double[::1] lengths,
                 const index_t[::1] order, const index_t[::1] ages, index_t first, index_t last):
        """The edges from the points first to last - 1 to older points, in a symmetric CSR matrix.

        The matrix is `offsets` (n + 1,), `neighbours` and `lengths` (entries,). `order` (n,) gives the
        row of each age, and `ages` (n,) the age of each row.
        """
        cdef Edges edges = Edges()
        cdef index_t point, older
        cdef int64_t entry
        with nogil:
            for point in range(first, last):
                if point + 8 < last:
                    prefetch(&offsets[order[point + 8]])
                    prefetch(&neighbours[0] + offsets[order[point + 4]])
                    prefetch(&lengths[0] + offsets[order[point + 4]])
                for entry in range(offsets[order[point]], offsets[order[point] + 1]):
                    older = ages[neighbours[entry]]
                    if older < point:
                        edges.items.push_back(make_edge(lengths[entry], point, older))
        return edges

    @staticmethod
    def merged(list parts):
        """All the edges of `parts`, put in the order of their younger ends by a counting sort."""
        cdef Edges part, edges = Edges()
        cdef index_t first = 0x7FFFFFFF, last = -1
        cdef size_t i, count
        cdef Edge* items
        for part in parts:
            with nogil:
                for i in range(part.items.size()):
                    first = min(first, part.items[i].younger)
                    last = max(last, part.items[i].younger)
        cdef int64_t[::1] place = np.zeros(max(last - first, 0) + 2, np.int64)
        for part in parts:
            with nogil:
                items, count = part.items.data(), part.items.size()
                for i in range(count):
                    prefetch(&place[items[min(i + 2 * AHEAD, count - 1)].younger - first + 1])
                    place[items[i].younger - first + 1] += 1
        with nogil:
            for i in range(1, <size_t>place.shape[0]):
                place[i] += place[i - 1]
            edges.items.reserve(place[place.shape[0] - 1])
            ask_for_huge_pages(edges.items.data(), edges.items.capacity() * sizeof(Edge))
            edges.items.resize(place[place.shape[0] - 1])
        for part in parts:
            with nogil:
                items, count = part.items.data(), part.items.size()
                for i in range(count):
                    prefetch(&place[items[min(i + 2 * AHEAD, count - 1)].younger - first])
                    prefetch(edges.items.data() + place[items[min(i + AHEAD, count - 1)].younger - first])
                    edges.items[place[items[i].younger - first]] = items[i]
                    place[items[i].younger - first] += 1
                poll_now()
        return edges
