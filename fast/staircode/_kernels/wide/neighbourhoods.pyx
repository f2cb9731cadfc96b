"""Searches of the k-d tree for all the points within a radius, which may shrink on the way.

Each entry point works on the points of some leaves, and writes to `out` (n,), by age. `p` is the
norm: 1, 2 or inf. A search starts in the point's own leaf and climbs, visiting the siblings nearest first.
"""

from libc.math cimport INFINITY, log, sqrt
from libc.stdint cimport int64_t, uint8_t
from libcpp.vector cimport vector

from staircode._kernels.edges cimport Form, is_nearer, key_beyond
from staircode._kernels.links cimport Edge, make_edge
from staircode._kernels.kdtree cimport (
    FAN, LEAF, MAX_LEVELS, KDTree, ages_in, leaf_at, node_at, oldest_in, point_at, position_of, report,
)
from staircode._kernels.shared cimport index_t, keep_least
from staircode._kernels.simd cimport (
    LANES, Chebyshev, Euclidean, Euclidean2, Euclidean3, Manhattan, Norm, dimension_of, insert_rising,
    lowest_bit,
)
from staircode._kernels.wide.boxes cimport (
    ALL_CHILDREN, least_of, less, measure_boxes, measure_from_leaf, measure_leaf, siblings_of,
)
from staircode._kernels.wide.sums cimport Sum, add_gaussians, empty_sum, carry_bits, value_of

cdef enum:
    MOST_SORTED = 48


# What a search does with the points that it finds. Each has the fields of the first.
cdef struct Nearest:
    double radius  # keys from here on are not wanted
    double age  # nor are points from this age on
    double* nearest
    Edge best  # its key and its rank
    Form form
    double unit
    const index_t* ranks  # by age: they break ties. If this is NULL, the ages do
    bint tied

cdef struct Kth:
    double radius
    double age
    double* least  # the least keys so far: a heap, or a few that rise after a -inf and are padded with inf
    Py_ssize_t size

cdef struct Gaussians:
    double radius
    double age
    Sum* total
    Form form
    double unit
    double bandwidth

ctypedef fused Goal:
    Nearest
    Kth
    Gaussians


cdef struct Search:
    double* leaves
    double** nodes
    double* point
    int64_t boxes, distances
    Py_ssize_t leaf
    double gaps[MAX_LEVELS]  # from that leaf to the nearest sibling at each level


def nearest_older(KDTree tree, double p, Py_ssize_t first_leaf, Py_ssize_t last_leaf, index_t first_age,
                  index_t last_age, double limit, Form form, double unit, index_t[::1] out, double[::1] keys):
    """For the ages from the first to before the last, by *position*: that of the nearest older point, or -1.

    Keys from `limit` on do not count.
    """
    cdef Search search = search_of(tree)
    cdef Nearest goal
    cdef Py_ssize_t position
    with nogil:
        for position in range(first_leaf * LEAF, min(last_leaf * LEAF, tree.size)):
            goal = Nearest(limit, begin(&search, tree, position), NULL, make_edge(limit, 0, -1), form, unit,
                           NULL, False)
            if first_age <= goal.age < last_age and not tree.cancelled:
                run(&goal, &search, tree, p, position)
                out[position] = position_of(tree, goal.nearest) if goal.nearest else -1
                keys[position] = goal.best.length
    report(tree, search.boxes, search.distances)


def nearest_rows(KDTree tree, double p, Py_ssize_t first_leaf, Py_ssize_t last_leaf, index_t first,
                 index_t known,
                 const index_t[::1] order, index_t[::1] rows, double[::1] keys, uint8_t[::1] tied):
    """For the ages from `first` on: the nearest older point among the `known` oldest, as its entry of
    `order`.

    Equal keys go to the least entry, and set `tied`.
    """
    cdef Search search = search_of(tree)
    cdef Nearest goal
    cdef Py_ssize_t position
    cdef index_t age
    with nogil:
        for position in range(first_leaf * LEAF, min(last_leaf * LEAF, tree.size)):
            age = <index_t>begin(&search, tree, position)
            goal = Nearest(INFINITY, min(age, known), NULL, make_edge(INFINITY, 0, -1), Form.PLAIN, 1,
                           &order[0], False)
            if age >= first and not tree.cancelled:
                run(&goal, &search, tree, p, position)
                rows[age], keys[age], tied[age] = goal.best.older, goal.best.length, goal.tied
    report(tree, search.boxes, search.distances)


def kth_neighbour_keys(KDTree tree, double p, Py_ssize_t first_leaf, Py_ssize_t last_leaf,
                       Py_ssize_t k, double[::1] out):
    """The key of the k-th nearest other point."""
    cdef Search search = search_of(tree)
    cdef vector[double] least
    cdef Kth goal
    cdef Py_ssize_t position
    cdef index_t age
    with nogil:
        for position in range(first_leaf * LEAF, min(last_leaf * LEAF, tree.size)):
            if tree.cancelled:
                break
            least.assign(k + 2 + LANES, INFINITY)
            least[0] = -INFINITY
            age = <index_t>begin(&search, tree, position)
            goal = Kth(INFINITY, INFINITY, least.data() + 1, k + 1)  # the point finds itself too
            run(&goal, &search, tree, p, position)
            out[age] = goal.radius
    report(tree, search.boxes, search.distances)


def gaussian_reach(Py_ssize_t n):
    """The number of bandwidths from which on a term adds exactly 0 to a sum of n."""
    return sqrt(2 * log(2) * (107 - 2 * carry_bits(n)))


def mean_gaussians(KDTree tree, double p, Py_ssize_t first_leaf, Py_ssize_t last_leaf, Form form,
                   double unit, double bandwidth, double radius, double[::1] out):
    """As `rows.mean_gaussians`, given a key from which on the terms are 0."""
    cdef Search search = search_of(tree)
    cdef Sum total
    cdef Gaussians goal = Gaussians(radius, INFINITY, &total, form, unit, bandwidth)
    cdef Py_ssize_t position
    cdef index_t age
    with nogil:
        for position in range(first_leaf * LEAF, min(last_leaf * LEAF, tree.size)):
            if tree.cancelled:
                break
            age, total = <index_t>begin(&search, tree, position), empty_sum(out.shape[0])
            run(&goal, &search, tree, p, position)
            out[age] = value_of(&total) / out.shape[0]
    report(tree, search.boxes, search.distances)


cdef inline Search search_of(KDTree tree) noexcept:
    cdef Search search
    search.leaves, search.nodes, search.leaf = tree.leaves, tree.nodes, -1
    search.boxes = search.distances = 0
    return search


cdef inline double begin(Search* search, KDTree tree, Py_ssize_t position) noexcept nogil:
    """Turn to a point, and give its age."""
    search.point = point_at(tree, position)
    return ages_in(search.point, tree.dimension)[0]


cdef inline void run(Goal* goal, Search* search, KDTree tree, double p, Py_ssize_t position) noexcept nogil:
    cdef int d = tree.dimension
    if p == 2 and d == 2:
        climb(Euclidean2(d), goal, search, position // LEAF, tree.levels)
    elif p == 2 and d == 3:
        climb(Euclidean3(d), goal, search, position // LEAF, tree.levels)
    elif p == 2:
        climb(Euclidean(d), goal, search, position // LEAF, tree.levels)
    elif p == 1:
        climb(Manhattan(d), goal, search, position // LEAF, tree.levels)
    else:
        climb(Chebyshev(d), goal, search, position // LEAF, tree.levels)


cdef void climb(Norm norm, Goal* goal, Search* search, Py_ssize_t index, int levels) noexcept nogil:
    cdef double near[FAN]
    cdef int level
    if search.leaf != index:
        search.leaf = index
        search.boxes += FAN * levels
        for level in range(levels):
            measure_from_leaf(norm, search.nodes, index, level, index >> 3 * (level + 1), near)
            search.gaps[level] = near[least_of(near, siblings_of(index >> 3 * level))]
    in_leaf(norm, goal, search, index)
    for level in range(levels):
        if search.gaps[level] < goal.radius:
            in_node(norm, goal, search, level, index // FAN, siblings_of(index))
        index //= FAN


cdef void in_node(Norm norm, Goal* goal, Search* search, int level, Py_ssize_t index,
                  unsigned children) noexcept nogil:
    cdef double* node = node_at(search.nodes[level], index, dimension_of(norm))
    cdef double near[FAN]
    cdef int child
    search.boxes += FAN
    measure_boxes(norm, search.point, node, near, NULL)
    children &= less(oldest_in(node, dimension_of(norm)), FAN, goal.age) & less(near, FAN, goal.radius)
    while children:
        child = lowest_bit(children) if Goal is Gaussians else least_of(near, children)
        if Goal is Nearest:
            if near[child] >= goal.best.length and not goal.ranks:  # only a tie is left: the oldest go first
                child = least_of(oldest_in(node, dimension_of(norm)), children)
                if oldest_in(node, dimension_of(norm))[child] >= goal.best.older:
                    return
        if level == 0:
            in_leaf(norm, goal, search, index * FAN + child)
        else:
            in_node(norm, goal, search, level - 1, index * FAN + child, ALL_CHILDREN)
        children &= ~(1 << child) & less(near, FAN, goal.radius)


cdef inline void in_leaf(Norm norm, Goal* goal, Search* search, Py_ssize_t index) noexcept nogil:
    cdef double* leaf = leaf_at(search.leaves, index, dimension_of(norm))
    cdef double keys[LEAF]
    cdef int slot
    search.distances += LEAF
    measure_leaf(norm, search.point, leaf, keys)
    cdef unsigned there = less(ages_in(leaf, dimension_of(norm)), LEAF, goal.age)
    cdef unsigned slots = there & less(keys, LEAF, goal.radius)
    if not slots:
        return
    if Goal is Nearest:
        while slots:
            slot = least_of(keys, slots)
            offer(goal, keys[slot], <index_t>ages_in(leaf, dimension_of(norm))[slot], leaf + slot)
            slots &= ~(1 << slot) & less(keys, LEAF, goal.radius)
    elif Goal is Kth:
        while slots:
            if goal.size > MOST_SORTED:
                keep_least(goal.least, goal.size, keys[lowest_bit(slots)])
            else:
                insert_rising(goal.least, goal.size, keys[lowest_bit(slots)])
            slots &= slots - 1
        goal.radius = goal.least[0 if goal.size > MOST_SORTED else goal.size - 1]
    else:  # the slots that are there come first
        add_gaussians(goal.total, keys, lowest_bit(~there), goal.form, goal.unit, goal.bandwidth)


cdef inline void offer(Nearest* goal, double key, index_t age, double* point) noexcept nogil:
    cdef Edge edge = make_edge(key, 0, goal.ranks[age] if goal.ranks else age)
    goal.tied = key == goal.best.length
    cdef double beyond = key_beyond(edge.length, goal.form, goal.unit)
    if beyond <= goal.best.length or not goal.nearest or is_nearer(edge, goal.best, goal.form, goal.unit):
        goal.radius, goal.nearest, goal.best = min(goal.radius, beyond), point, edge
