"""The k-d tree in memory. It is made of *runs*: adjacent doubles that a few vector loads cover.

A *leaf* holds LEAF points of d coordinates, as d + 1 runs of LEAF numbers:

    axis 0 | axis 1 | ... | ages

A point is known by the address of its first coordinate, so the others follow every LEAF numbers.
Only the last leaf has empty slots. They repeat its last point, with the age inf.

A *node* holds the boxes of FAN children, as 2 d + 1 runs of FAN numbers:

    lows on axis 0 | highs on axis 0 | lows on axis 1 | ... | the oldest age in each

Nothing points to anything. Node i of a level has the children FAN * i, ..., FAN * i + FAN - 1 in the
level below, and those of level 0 are leaves. The top level is one node. A missing child repeats the
last box, with the age inf.
"""

from libc.stdint cimport int64_t

from staircode._base.work cimport tally
from staircode._kernels.shared cimport index_t

cdef enum:
    LEAF = 16
    FAN = 8
    MAX_LEVELS = 12


cdef class KDTree:
    cdef readonly Py_ssize_t size, leaf_count
    cdef readonly int dimension
    cdef public bint cancelled
    cdef readonly int64_t work  # of all searches so far, in distances. A box counts as two
    cdef object storage
    cdef double* leaves
    cdef double* nodes[MAX_LEVELS]
    cdef int levels


cdef inline double* leaf_at(double* leaves, Py_ssize_t index, int d) noexcept nogil:
    return leaves + index * LEAF * (d + 1)


cdef inline double* node_at(double* level, Py_ssize_t index, int d) noexcept nogil:
    return level + index * FAN * (2 * d + 1)


cdef inline double* ages_in(double* leaf, int d) noexcept nogil:
    return leaf + d * LEAF


cdef inline double* sides_in(double* node, int axis, bint high) noexcept nogil:
    return node + (2 * axis + high) * FAN


cdef inline double* oldest_in(double* node, int d) noexcept nogil:
    return node + 2 * d * FAN


cdef inline double* point_at(KDTree tree, Py_ssize_t position) noexcept nogil:
    """Positions number the slots of all the leaves."""
    return leaf_at(tree.leaves, position // LEAF, tree.dimension) + position % LEAF


cdef inline Py_ssize_t position_of(KDTree tree, const double* point) noexcept nogil:
    return (point - tree.leaves) // (LEAF * (tree.dimension + 1)) * LEAF + (point - tree.leaves) % LEAF


cdef inline void report(KDTree tree, int64_t boxes, int64_t distances) noexcept:
    tree.work += 2 * boxes + distances
    tally("boxes visited", boxes)
    tally("distances computed", distances)
