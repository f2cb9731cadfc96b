"""Each point's nearest among those before it in `order` (m,), of which only the first `known` count.

The answer for place i of `order` goes to `rows[i]` and `keys[i]`, which start as -1 and inf. Ties go to
the lower row, so both searches give the same, and set `tied[i]`.
"""

from libc.math cimport INFINITY, nextafter
from libc.stdint cimport int32_t, int64_t, uint8_t

from staircode._base.work cimport tally
from staircode._kernels.kdtree cimport FAN, LEAF, KDTree, ages_in, leaf_at, node_at, oldest_in
from staircode._kernels.simd cimport Chebyshev, Euclidean, Euclidean2, Manhattan, Norm, dimension_of
from staircode._kernels.wide.boxes cimport (
    ALL_CHILDREN, least_of, less, measure_boxes, measure_leaf, siblings_of,
)


cdef struct Best:
    double key
    double beyond  # the next number after `key`
    int32_t row
    bint tied


cdef struct Search:
    double* leaves
    double** nodes
    const int32_t* order
    double* point
    double stop  # places from here on do not count
    Best best
    int64_t visited


cdef inline void offer(Best* best, double key, int32_t row) noexcept nogil:
    if key < best.key:
        best[0] = Best(key, nextafter(key, INFINITY), row, False)
    elif key == best.key:
        best.row, best.tied = min(best.row, row), True


def nearest_in_block(const double[:, ::1] block, Py_ssize_t start, const int32_t[::1] order, Py_ssize_t known,
                     int32_t[::1] rows, double[::1] keys, uint8_t[::1] tied):
    """For the places from `start` on, given the keys from each of them to the leading places."""
    cdef Py_ssize_t i, place
    cdef int64_t pairs = 0
    cdef Best best
    with nogil:
        for i in range(block.shape[0]):
            best = Best(INFINITY, INFINITY, -1, False)
            for place in range(min(start + i, known)):
                if block[i, place] <= best.key:
                    offer(&best, block[i, place], order[place])
            rows[start + i], keys[start + i], tied[start + i] = best.row, best.key, best.tied
            pairs += min(start + i, known)
    tally("pairs compared", pairs)


def nearest_in_tree(KDTree tree, double p, Py_ssize_t first_leaf, Py_ssize_t last_leaf, Py_ssize_t first,
                    const int32_t[::1] order, Py_ssize_t known,
                    int32_t[::1] rows, double[::1] keys, uint8_t[::1] tied):
    """For the places from `first` on that lie in these leaves of the tree of `order`, under the p-norm."""
    cdef Search search
    cdef int d = tree.dimension
    cdef Py_ssize_t position, place
    search.leaves, search.nodes, search.order, search.visited = tree.leaves, tree.nodes, &order[0], 0
    with nogil:
        for position in range(first_leaf * LEAF, min(last_leaf * LEAF, tree.size)):
            search.point = leaf_at(tree.leaves, position // LEAF, d) + position % LEAF
            place = <Py_ssize_t>ages_in(search.point, d)[0]
            if place < first or tree.cancelled:
                continue
            search.stop, search.best = min(place, known), Best(INFINITY, INFINITY, -1, False)
            if p == 2 and d == 2:
                climb(Euclidean2(d), &search, position // LEAF, tree.levels)
            elif p == 2:
                climb(Euclidean(d), &search, position // LEAF, tree.levels)
            elif p == 1:
                climb(Manhattan(d), &search, position // LEAF, tree.levels)
            else:
                climb(Chebyshev(d), &search, position // LEAF, tree.levels)
            rows[place], keys[place], tied[place] = search.best.row, search.best.key, search.best.tied
    tally("boxes visited", search.visited)


cdef void climb(Norm norm, Search* search, Py_ssize_t index, int levels) noexcept nogil:
    cdef int level
    visit_leaf(norm, search, index)
    for level in range(levels):
        visit_node(norm, search, level, index // FAN, siblings_of(index))
        index //= FAN


cdef void visit_node(Norm norm, Search* search, int level, Py_ssize_t index,
                     unsigned children) noexcept nogil:
    cdef double* node = node_at(search.nodes[level], index, dimension_of(norm))
    cdef double near[FAN]
    cdef int child
    search.visited += 1
    measure_boxes(norm, search.point, node, near, NULL)
    children &= less(oldest_in(node, dimension_of(norm)), FAN, search.stop)
    children &= less(near, FAN, search.best.beyond)
    while children:
        child = least_of(near, children)
        if level == 0:
            visit_leaf(norm, search, index * FAN + child)
        else:
            visit_node(norm, search, level - 1, index * FAN + child, ALL_CHILDREN)
        children &= ~(1 << child) & less(near, FAN, search.best.beyond)


cdef void visit_leaf(Norm norm, Search* search, Py_ssize_t index) noexcept nogil:
    cdef double* leaf = leaf_at(search.leaves, index, dimension_of(norm))
    cdef double* places = ages_in(leaf, dimension_of(norm))
    cdef double keys[LEAF]
    cdef int slot
    search.visited += 1
    measure_leaf(norm, search.point, leaf, keys)
    cdef unsigned slots = less(places, LEAF, search.stop) & less(keys, LEAF, search.best.beyond)
    while slots:
        slot = least_of(keys, slots)
        offer(&search.best, keys[slot], search.order[<Py_ssize_t>places[slot]])
        slots &= ~(1 << slot) & less(keys, LEAF, search.best.beyond)
