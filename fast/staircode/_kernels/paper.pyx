"""The paper's algorithm: per point, a vertex insertion into the spanning tree, a sort and a union-find."""

from libc.math cimport INFINITY
from libcpp.vector cimport vector

from staircode._kernels.links cimport Edge, hand_up, make_edge
from staircode._kernels.recorder cimport Recorder
from staircode._kernels.shared cimport index_t


cdef class SpanningTree:
    """The minimum spanning forest of the points that have arrived."""

    cdef vector[Edge] edges

    def add(self, const double[:, ::1] distances, Recorder recorder):
        """Let the next m points arrive, given their `distances` (m, older + m). O(n log n) each."""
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

    cdef int insert_vertex(self, index_t new, const double* distances, double max_scale) except -1 nogil:
        """Update the tree in O(n), taking off one leaf at a time so that children precede parents."""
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
                kept.push_back(hand_up(bottleneck.data(), leaf, parent, edge))
                degree[leaf] = -1
                degree[parent] -= 1
                incident[parent] ^= number
                leaf = parent
        for leaf in range(new):
            if degree[leaf] == 0 and bottleneck[leaf].length < INFINITY:  # the root of a component
                kept.push_back(bottleneck[leaf])
        self.edges.swap(kept)
        return 0
