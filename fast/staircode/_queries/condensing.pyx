"""HDBSCAN's condensed tree of a treegram, and its flat clustering by excess of mass.

After Campello, Moulavi and Sander, "Density-based clustering based on hierarchical density estimates".
A *node* of the condensed tree is a cluster of at least `min_size` points, from when it reaches that size or
forms out of several nodes, until it merges with another node. Its excess of mass is the integral of its
size over the density levels between the two. Merges at one height count as one, so their order is immaterial.
"""

import numpy as np

from libc.stdint cimport int32_t

from staircode._base.work cimport tally
from staircode._kernels.shared cimport poll, prefetch


cdef struct Point:
    int32_t size  # of the cluster of which it is the oldest
    int32_t node  # which that cluster is, or -1 while it is too small
    int32_t first_node  # the first that the point is in, or -1 if that is its conqueror's


cdef struct Node:
    double mass  # from its start down to `level`
    double level
    double mass_below  # the most that disjoint nodes under it have together
    int32_t size
    int32_t oldest
    int32_t parent  # a later node, or -1
    int32_t label


def excess_of_mass(const int32_t[::1] points, const int32_t[::1] conquerors, const double[::1] heights,
                   const double[::1] levels, Py_ssize_t n, Py_ssize_t min_size):
    """(n,) The oldest point of each point's selected node, or -1. The root is never selected.

    The other arrays (m,) are the merges of one tree, by rising height and falling density level. Each point
    goes straight to the oldest point of the cluster that it is in at that height. `min_size` is 2 or more.
    """
    cdef Py_ssize_t m = points.shape[0], start = 0, stop, i
    result = np.full(n, -1, np.int32)
    if m == 0:
        return result
    cdef int32_t[::1] labels = result
    cdef unsigned char[::1] point_memory = np.empty(n * sizeof(Point), np.uint8)
    cdef unsigned char[::1] node_memory = np.empty(2 * m * sizeof(Node), np.uint8)  # mostly never touched
    cdef Point* state = <Point*> &point_memory[0]
    cdef Node* nodes = <Node*> &node_memory[0]
    cdef Point* young
    cdef Point* old
    cdef int32_t count = 0, first_new, node
    with nogil:
        for i in range(n):
            state[i] = Point(1, -1, -1)
        while start < m:
            stop, first_new = start + 1, count
            while stop < m and heights[stop] == heights[start]:
                stop += 1
            for i in range(start, stop):
                poll(i)
                if i + 16 < m:
                    prefetch(state + points[i + 16])
                    prefetch(state + conquerors[i + 16])
                young, old = state + points[i], state + conquerors[i]
                old.size += young.size
                if young.node >= 0 and old.node < 0:
                    old.node = young.node
                elif young.node >= 0:
                    if old.node < first_new:
                        nodes[count] = Node(0, levels[i], 0, 0, -1, -1, -1)
                        end_node(nodes, old.node, count)
                        old.node, count = count, count + 1
                    end_node(nodes, young.node, old.node)
            # Only now is it known which node the small clusters join.
            for i in range(start, stop):
                young, old = state + points[i], state + conquerors[i]
                if old.node < 0 and old.size >= min_size:
                    nodes[count] = Node(0, levels[i], 0, 0, -1, -1, -1)
                    old.node, count = count, count + 1
                if old.node >= 0:
                    add_mass(nodes + old.node, levels[i])
                    nodes[old.node].size, nodes[old.node].oldest = old.size, conquerors[i]
                    if young.first_node < 0:
                        young.first_node = old.node
                    if old.first_node < 0:
                        old.first_node = old.node
            start = stop

        for node in range(count - 1, -1, -1):
            if nodes[node].parent >= 0:
                nodes[node].label = nodes[nodes[node].parent].label
                if nodes[node].label < 0 and nodes[node].mass >= nodes[node].mass_below:
                    nodes[node].label = nodes[node].oldest
        for i in range(m - 1, -1, -1):
            poll(i)
            if state[points[i]].first_node < 0:
                state[points[i]].first_node = state[conquerors[i]].first_node
        for i in range(n):
            if state[i].first_node >= 0:
                labels[i] = nodes[state[i].first_node].label
    tally("clusters merged", m)
    return result


cdef inline void add_mass(Node* node, double level) noexcept nogil:
    if level < node.level:
        node.mass += node.size * (node.level - level)
        node.level = level


cdef inline void end_node(Node* nodes, int32_t node, int32_t parent) noexcept nogil:
    add_mass(nodes + node, nodes[parent].level)
    nodes[node].parent = parent
    nodes[parent].mass_below += max(nodes[node].mass, nodes[node].mass_below)
