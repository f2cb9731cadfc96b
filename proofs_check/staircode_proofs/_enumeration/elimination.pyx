"""Gaussian elimination modulo a prime below 2**31, and the test of which staircases are summands.

A map from H0 to the staircase of x is a function on the points that is constant on the clusters inside the
staircase, and zero on the points born before x. It kills the image of each map from the staircase exactly if,
on the points born with x or before, it is a sum of clusters at the corners. The staircase splits off unless
all such functions do.
"""

from libc.stdint cimport INT64_MAX, int64_t, uint8_t, uint32_t

cdef enum:
    CAPACITY = 16

MAX_POINTS = CAPACITY


cdef struct Space:
    # Points are numbered by age, and a set of points is a bit set.
    int n
    int row[CAPACITY]                             # the user's index of each point
    int first[CAPACITY]                           # the oldest and the youngest point born with each
    int last[CAPACITY]
    int64_t d[CAPACITY][CAPACITY]
    int64_t chain[CAPACITY][CAPACITY][CAPACITY]   # [k]: the chain distances among the points up to k


cdef struct Span:
    int width
    int rank
    int pivot[CAPACITY]
    int64_t vector[CAPACITY + 1][CAPACITY]        # each is zero at the pivots of those before it


cdef inline void clear(
    int64_t* row, const int64_t* other, Py_ssize_t pivot, Py_ssize_t width, int64_t prime
) noexcept nogil:
    """Make row[pivot] zero with a multiple of `other`. No entry reaches the prime in size."""
    cdef int64_t weight = row[pivot]
    cdef Py_ssize_t i
    if weight:
        for i in range(width):
            row[i] = row[i] * other[pivot] - other[i] * weight
            if not -prime < row[i] < prime:
                row[i] %= prime


def reduce_rows(int64_t[:, ::1] rows, int64_t prime):
    """Bring the rows to an echelon form in which each pivot is alone in its column, and return the rank.

    Parameters
    ----------
    rows : (height, width), changed in place; before and after, each entry is smaller in size than `prime`
    prime : below 2**31
    """
    cdef Py_ssize_t height = rows.shape[0], width = rows.shape[1], rank = 0, column, r, i
    with nogil:
        for column in range(width):
            r = rank
            while r < height and not rows[r, column]:
                r += 1
            if r < height:
                for i in range(width):
                    rows[r, i], rows[rank, i] = rows[rank, i], rows[r, i]
                for r in range(height):
                    if r != rank:
                        clear(&rows[r, 0], &rows[rank, 0], column, width, prime)
                rank += 1
    return rank


cdef bint extends(Span* span, uint32_t points, int64_t prime) noexcept nogil:
    """Add the indicator of the points to the span, and say whether that made it larger."""
    cdef int64_t* new = span.vector[span.rank]
    cdef int i
    for i in range(span.width):
        new[i] = points >> i & 1
    for i in range(span.rank):
        clear(new, span.vector[i], span.pivot[i], span.width, prime)
    for i in range(span.width):
        if new[i]:
            span.pivot[span.rank] = i
            span.rank += 1
            return True
    return False


cdef void load(Space* space, const int64_t* keys, const int64_t* times) noexcept nogil:
    cdef int age[CAPACITY]
    cdef int x, y, pair = 0
    for x in range(space.n):
        space.first[x], space.last[x], age[x] = 0, -1, 0
    for x in range(space.n):
        for y in range(space.n):
            age[x] += times[y] < times[x] or (times[y] == times[x] and y < x)
        space.row[age[x]] = x
        for y in range(space.n):
            space.first[age[x]] += times[y] < times[x]
            space.last[age[x]] += times[y] <= times[x]
    for x in range(space.n):
        for y in range(x + 1, space.n):
            space.d[age[x]][age[y]] = space.d[age[y]][age[x]] = keys[pair]
            pair += 1


cdef void find_chains(Space* space) noexcept nogil:
    """A chain among the points up to k avoids k, or passes through it once."""
    cdef int64_t reach
    cdef int k, x, y
    for k in range(space.n):
        space.chain[k][k][k] = 0
        for x in range(k):
            reach = INT64_MAX
            for y in range(k):
                reach = min(reach, max(space.d[k][y], space.chain[k - 1][x][y]))
            space.chain[k][k][x] = space.chain[k][x][k] = reach
        for x in range(k):
            for y in range(k):
                reach = max(space.chain[k][k][x], space.chain[k][k][y])
                space.chain[k][x][y] = min(space.chain[k - 1][x][y], reach)


cdef bint is_summand(const Space* space, int x, int64_t prime) noexcept nogil:
    cdef int64_t height[CAPACITY]
    cdef uint32_t block[CAPACITY]
    cdef uint32_t merged, cluster, seen, earlier = (<uint32_t>1 << space.first[x]) - 1
    cdef int born = space.last[x], k, a, b
    cdef Span corners
    for k in range(born, space.n):
        height[k] = INT64_MAX
        for a in range(x):
            height[k] = min(height[k], space.chain[space.last[k]][x][a])
    if x == 0 or height[born] == 0:  # An empty staircase is the zero module, which always splits off.
        return True
    # The blocks of the join of the clusterings inside the staircase.
    for a in range(space.n):
        block[a] = <uint32_t>1 << a
    for b in range(space.n):
        for a in range(b):
            if space.d[a][b] < height[max(b, born)] and block[a] != block[b]:
                merged = block[a] | block[b]
                for k in range(space.n):
                    if merged >> k & 1:
                        block[k] = merged
    if space.first[x] == born and block[x] & earlier:
        return False
    corners.width, corners.rank = born + 1, 0
    for k in range(born, space.n):
        if k == born or height[k] < height[k - 1]:
            seen = 0
            for a in range(born + 1):
                if not seen >> a & 1:
                    cluster = 0
                    for b in range(a, born + 1):
                        cluster |= <uint32_t>(space.chain[space.last[k]][a][b] <= height[k]) << b
                    seen |= cluster
                    extends(&corners, cluster, prime)
    for a in range(space.first[x], born + 1):
        if not block[a] & earlier and extends(&corners, block[a], prime):
            return True
    return False


def find_summands(
    const int64_t[:, ::1] keys, const int64_t[:, ::1] times, int64_t prime, uint8_t[:, ::1] splits
):
    """Whether each staircase is a summand, in m spaces of n points, 1 <= n <= MAX_POINTS.

    Parameters
    ----------
    keys : (m, n (n - 1) / 2), condensed distances
    times : (m, n)
    prime : below 2**31
    splits : (m, n), filled by row
    """
    cdef Space space
    cdef Py_ssize_t index
    cdef int x
    space.n = times.shape[1]
    with nogil:
        for index in range(times.shape[0]):
            load(&space, &keys[index, 0] if space.n > 1 else NULL, &times[index, 0])
            find_chains(&space)
            for x in range(space.n):
                splits[index, space.row[x]] = is_summand(&space, x, prime)
