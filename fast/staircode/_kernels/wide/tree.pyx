"""The search of the k-d tree for candidate edges. It climbs from the point's own leaf, nearest box first.

An edge from v to an older x is useless when v keeps an edge to some y, a *witness*, and neither
d(v, y) nor d(y, x) exceeds d(v, x): the chain v - y - x is there no later and at no larger scale.
Then y *hides* x. The search for edges skips every box that lies wholly behind one witness, and the
witnesses that are left at the end are the candidates.

In more dimensions, or beside an empty region, few boxes lie behind a witness. So `Chains` bound the scale at
which v and a box are joined anyway, and nothing that far away is looked at.
"""

from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from staircode._kernels.chains cimport ANCHORS, Chains
from staircode._kernels.edges cimport Edges
from staircode._kernels.kdtree cimport (
    FAN, LEAF, MAX_LEVELS, KDTree, ages_in, leaf_at, node_at, oldest_in, point_at, report, sides_in,
)
from staircode._kernels.links cimport Edge, make_edge
from staircode._kernels.shared cimport index_t
from staircode._kernels.simd cimport (
    LANES, Chebyshev, Euclidean, Euclidean2, Euclidean3, Manhattan, Norm, accumulate, below,
    dimension_of, load, splat, vabs, vec, vmax,
)
from staircode._kernels.wide.boxes cimport (
    ALL_CHILDREN, keys_from, least_of, less, measure_boxes, measure_from_leaf, measure_leaf, siblings_of,
)

cdef enum:
    MAX_WITNESSES = 64


cdef struct Witness:
    double key
    double* point
    long long serial  # how many witnesses came before it


cdef struct AnchorBound:
    # A point or a box is joined to the anchor a at the key max(reach, between[a]).
    double reach
    const double* between


cdef struct EdgeSearch:
    double* leaves
    double** nodes
    double* point  # v
    double age
    double limit  # keys from here on are not wanted
    double rounding  # a bound, relative to a key, on all the rounding in one test
    Witness witnesses[MAX_WITNESSES]
    int count
    long long serial  # of the next witness
    vector[Edge]* edges
    int64_t boxes, distances
    # From the chains, if there are any
    AnchorBound bound
    const double* between
    double** reaches
    unsigned char** anchors
    Py_ssize_t leaf
    unsigned siblings[MAX_LEVELS]  # those that are not joined to all of that leaf anyway


def candidate_edges(KDTree tree, double p, Py_ssize_t first_leaf, Py_ssize_t last_leaf,
                    index_t first_age, index_t last_age, double limit, const index_t[::1] nearest,
                    const double[::1] keys, Chains chains):
    """Edges to older points, with keys below `limit`, for the points of these leaves and ages.

    `p` is the norm: 1, 2 or inf. The edges of one point are adjacent, and carry keys. `nearest` and `keys`
    are from `nearest_older`. `chains` may be None.
    """
    cdef Edges edges = Edges()
    cdef EdgeSearch search
    cdef int d = tree.dimension
    cdef Py_ssize_t position
    search.leaves, search.nodes, search.edges = tree.leaves, tree.nodes, &edges.items
    search.serial, search.rounding = 0, (d + 3) * 2.0 ** -50
    search.boxes = search.distances = 0
    search.reaches = NULL
    search.leaf = -1
    if chains is not None:
        search.reaches, search.anchors = chains.reaches, chains.anchors
        search.between = &chains.between[0, 0]
    with nogil:
        for position in range(first_leaf * LEAF, min(last_leaf * LEAF, tree.size)):
            search.point = point_at(tree, position)
            search.age = ages_in(search.point, d)[0]
            if not first_age <= search.age < last_age or nearest[position] < 0 or tree.cancelled:
                continue
            if search.reaches:
                search.bound = anchor_bound(&search, 0, position)
            # v's own chains begin with this edge, so it stays. An older duplicate hides everything else.
            search.witnesses[0] = Witness(keys[position], point_at(tree, nearest[position]), search.serial)
            search.count, search.serial, search.limit = 1, search.serial + 1, limit if keys[position] else 0
            if p == 2 and d == 2:
                find_edges(Euclidean2(d), &search, position // LEAF, tree.levels)
            elif p == 2 and d == 3:
                find_edges(Euclidean3(d), &search, position // LEAF, tree.levels)
            elif p == 2:
                find_edges(Euclidean(d), &search, position // LEAF, tree.levels)
            elif p == 1:
                find_edges(Manhattan(d), &search, position // LEAF, tree.levels)
            else:
                find_edges(Chebyshev(d), &search, position // LEAF, tree.levels)
    report(tree, search.boxes, search.distances)
    return edges


cdef void enter_leaf(Norm norm, EdgeSearch* search, Py_ssize_t leaf, int levels) noexcept nogil:
    """Rule out siblings on the way up, once for all the points of a leaf."""
    cdef double near[FAN]
    cdef Py_ssize_t index = leaf
    cdef int level
    search.leaf = leaf
    for level in range(levels):
        search.siblings[level], index = siblings_of(index), index // FAN
        if search.reaches:
            measure_from_leaf(norm, search.nodes, leaf, level, index, near)
            search.siblings[level] &= unjoined(search, anchor_bound(search, 1, leaf), level + 1, index * FAN,
                                               FAN, near)
            search.boxes += FAN


cdef int find_edges(Norm norm, EdgeSearch* search, Py_ssize_t index, int levels) except -1 nogil:
    cdef int level, i
    if search.leaf != index:
        enter_leaf(norm, search, index, levels)
    edges_in_leaf(norm, search, index)
    for level in range(levels):
        if search.siblings[level]:
            edges_in_node(norm, search, level, index // FAN, search.siblings[level])
        index //= FAN
    for i in range(search.count):
        emit(search, search.witnesses[i], dimension_of(norm))
    return 0


cdef inline int emit(EdgeSearch* search, Witness witness, int d) except -1 nogil:
    search.edges.push_back(make_edge(witness.key, <index_t>search.age, <index_t>ages_in(witness.point, d)[0]))
    return 0


cdef int edges_in_node(Norm norm, EdgeSearch* search, int level, Py_ssize_t index,
                       unsigned children) except -1 nogil:
    """Visit the `children`, nearest first, unless they are hidden by then."""
    cdef double* node = node_at(search.nodes[level], index, dimension_of(norm))
    cdef double near[FAN]
    cdef double far[FAN]
    cdef long long untested = 0  # the serial of the first witness that these boxes have not met
    cdef int child, i
    children &= less(oldest_in(node, dimension_of(norm)), FAN, search.age)
    search.boxes += FAN
    measure_boxes(norm, search.point, node, near, far)
    if search.reaches:
        children &= unjoined(search, search.bound, level + 1, index * FAN, FAN, near)
    while True:
        children &= less(near, FAN, search.limit)
        i = search.count - 1
        while children and i >= 0 and search.witnesses[i].serial >= untested:
            children &= exposed_boxes(norm, search, &search.witnesses[i], node, near, far)
            i -= 1
        if not children:
            return 0
        untested = search.serial
        child = least_of(near, children)
        children &= ~(1 << child)
        if level == 0:
            edges_in_leaf(norm, search, index * FAN + child)
        else:
            edges_in_node(norm, search, level - 1, index * FAN + child, ALL_CHILDREN)


cdef inline AnchorBound anchor_bound(const EdgeSearch* search, int level, Py_ssize_t index) noexcept nogil:
    return AnchorBound(search.reaches[level][index], search.between + ANCHORS * search.anchors[level][index])


cdef inline unsigned unjoined(const EdgeSearch* search, AnchorBound bound, int level, Py_ssize_t first,
                              int count, const double* keys) noexcept nogil:
    """Those of `count` points or boxes whose keys are below the chain to them over two anchors."""
    cdef const unsigned char* anchors = search.anchors[level] + first
    cdef double between[LEAF]
    cdef unsigned bits = 0
    cdef int i
    for i in range(count):
        between[i] = bound.between[anchors[i]]
    for i from 0 <= i < count by LANES:
        bits |= below(load(keys + i), vmax(vmax(load(search.reaches[level] + first + i), load(between + i)),
                                           splat(bound.reach))) << i
    return bits


cdef inline unsigned exposed_boxes(Norm norm, const EdgeSearch* search, const Witness* witness, double* node,
                                   const double* near, const double* far) noexcept nogil:
    """The boxes that may hold a point x which the witness y does not hide from v.

    Such an x is nearer to v than y is, or nearer to v than to y. For the latter, the worst case on
    each axis is the side of the box that v -> y points away from. Over those sides, `total` is

    - Euclidean: the least (x - v) . (y - v); twice that, less d(v, y)², is d(v, x)² - d(y, x)²;
    - Manhattan: the least d(v, x) - d(y, x);
    - Chebyshev: the most by which x falls short of y on an axis; past y, it is nearer to y than to v.
    """
    cdef unsigned exposed = less(near, FAN, witness.key), undecided
    cdef int part, axis
    cdef double v, y
    cdef vec side, total, margin
    for part in range(FAN // LANES):
        total = splat(0)
        for axis in range(dimension_of(norm)):
            v, y = search.point[axis * LEAF], witness.point[axis * LEAF]
            side = load(sides_in(node, axis, y < v) + part * LANES)
            if Norm is Manhattan:
                total = total + (vabs(side - splat(v)) - vabs(side - splat(y)))
            elif Norm is Chebyshev:
                total = vmax(total, (splat(y) - side) * splat((y > v) - (y < v)))
            else:
                total = total + (side - splat(v)) * splat(y - v)
        if Norm is Chebyshev:
            undecided = below(load(near + part * LANES), total)
        else:
            margin = load(far + part * LANES) * splat(search.rounding)
            undecided = below(total if Norm is Manhattan else total + total - splat(witness.key), margin)
        exposed |= undecided << part * LANES
    return exposed


cdef int edges_in_leaf(Norm norm, EdgeSearch* search, Py_ssize_t index) except -1 nogil:
    """Make a witness of the nearest older point that is not hidden, until there is none."""
    cdef double* leaf = leaf_at(search.leaves, index, dimension_of(norm))
    cdef double keys[LEAF]
    cdef int slot, i
    measure_leaf(norm, search.point, leaf, keys)
    cdef unsigned slots = less(ages_in(leaf, dimension_of(norm)), LEAF, search.age)
    slots &= less(keys, LEAF, search.limit)
    search.distances += LEAF
    if search.reaches:
        slots &= unjoined(search, search.bound, 0, index * LEAF, LEAF, keys)
    for i in range(search.count):
        if not slots:
            return 0
        slots &= exposed_points(norm, search, &search.witnesses[i], leaf, keys)
    while slots:
        slot = least_of(keys, slots)
        add_witness(norm, search, Witness(keys[slot], leaf + slot, search.serial))
        slots &= ~(1 << slot) & exposed_points(norm, search, &search.witnesses[search.count - 1], leaf, keys)
    return 0


cdef inline unsigned exposed_points(Norm norm, const EdgeSearch* search, const Witness* witness,
                                    const double* leaf, const double* keys) noexcept nogil:
    """The points that the witness does not hide.

    A point within rounding of the bisector stays, to become a witness for the boxes around it.
    """
    cdef unsigned exposed = less(keys, LEAF, witness.key)
    cdef vec shrink = splat(1.0 if Norm is Chebyshev else 1 - 4 * search.rounding)
    cdef int part
    for part in range(LEAF // LANES):
        exposed |= below(load(keys + part * LANES) * shrink,
                         keys_from(norm, witness.point, leaf + part * LANES)) << part * LANES
    return exposed


cdef inline int add_witness(Norm norm, EdgeSearch* search, Witness new) except -1 nogil:
    """Add a witness, and drop the earlier ones that it hides: their chains now run through it."""
    cdef int i, axis, kept = 1
    cdef Witness old
    cdef vec between  # every lane holds the key from the old witness to the new
    for i in range(1, search.count):
        old, between = search.witnesses[i], splat(0)
        for axis in range(dimension_of(norm)):
            between = accumulate(norm, between, splat(old.point[axis * LEAF] - new.point[axis * LEAF]))
        search.witnesses[kept] = old
        kept += (old.key <= new.key) | (1 & ~below(between, splat(old.key * (1 - 4 * search.rounding))))
    if kept == MAX_WITNESSES:
        kept -= 1
        emit(search, search.witnesses[kept], dimension_of(norm))
    search.witnesses[kept] = new
    search.count = kept + 1
    search.serial += 1
    return 0
