"""The paper's algorithm: per point, a vertex insertion into the spanning tree, and a union-find.

The tree's edges stay sorted, so only a point's new edges need sorting. In Euclidean space of a fixed
dimension those are few (Lemma C.2), and a point takes O(n alpha(n)); in any space it takes O(n log n).
"""

from libc.math cimport INFINITY
from libcpp.vector cimport vector

from staircode._base.work cimport tally
from staircode._kernels.edges cimport sort_by_length
from staircode._kernels.links cimport Edge, hand_up, make_edge
from staircode._kernels.recorder cimport Recorder
from staircode._kernels.shared cimport index_t


cdef class SpanningTree:
    """The minimum spanning forest of the points that have arrived."""

    cdef vector[Edge] edges  # by rising length
    cdef long long sorted_count

    def add(self, const double[:, ::1] distances, Recorder recorder):
        """Let the next m points arrive, given their `distances` (m, older + m)."""
        cdef Py_ssize_t i
        cdef index_t older
        with nogil:
            for i in range(distances.shape[0]):
                for older in range(recorder.forest.size):
                    if distances[i, older] <= recorder.max_scale:
                        recorder.note(make_edge(distances[i, older], recorder.forest.size, older))
                self.insert_vertex(recorder.forest.size, &distances[i, 0], recorder.max_scale)  # step 1-a
                recorder.edge_count += recorder.forest.size
                recorder.forest.add_point()
                recorder.forest.relink(self.edges)  # step 1-b: the treegram
                recorder.end_arrival()  # step 2
            recorder.forest.report()
            tally("edges sorted", self.sorted_count)
            self.sorted_count = 0

    cdef int insert_vertex(self, index_t new, const double* distances, double max_scale) except -1 nogil:
        """Update the tree in O(n), taking off one leaf at a time so that children precede parents.

        On the way an edge of the tree is written (length, its number, -1).
        """
        cdef vector[Edge] bottleneck, kept
        cdef vector[index_t] degree, incident  # the xor of the numbers of a vertex's edges
        cdef index_t start, leaf, parent, number
        cdef Edge edge
        cdef double length
        degree.resize(new)
        incident.resize(new)
        for leaf in range(new):
            length = distances[leaf] if distances[leaf] <= max_scale else INFINITY
            bottleneck.push_back(make_edge(length, new, leaf))
        for number in range(<index_t>self.edges.size()):
            edge = self.edges[number]
            degree[edge.younger] += 1
            degree[edge.older] += 1
            incident[edge.younger] ^= number
            incident[edge.older] ^= number
        for start in range(new):
            leaf = start
            while degree[leaf] == 1:
                number = incident[leaf]
                edge = self.edges[number]
                parent = edge.younger ^ edge.older ^ leaf
                kept.push_back(hand_up(bottleneck.data(), leaf, parent, make_edge(edge.length, number, -1)))
                degree[leaf] = -1
                degree[parent] -= 1
                incident[parent] ^= number
                leaf = parent
        for leaf in range(new):
            if degree[leaf] == 0 and bottleneck[leaf].length < INFINITY:  # the root of a component
                kept.push_back(bottleneck[leaf])
        return self.keep(kept)

    cdef int keep(self, vector[Edge]& kept) except -1 nogil:
        cdef vector[char] stays = vector[char](self.edges.size())
        cdef vector[Edge] added, merged
        cdef size_t number, done = 0
        cdef Edge edge
        for edge in kept:
            if edge.older < 0:
                stays[edge.younger] = True
            else:
                added.push_back(edge)
        sort_by_length(added.data(), added.size())
        self.sorted_count += added.size()
        merged.reserve(kept.size())
        for number in range(self.edges.size()):
            while done < added.size() and added[done].length < self.edges[number].length:
                merged.push_back(added[done])
                done += 1
            if stays[number]:
                merged.push_back(self.edges[number])
        merged.insert(merged.end(), added.begin() + done, added.end())
        self.edges.swap(merged)
        return 0
