"""Cutting a cloud into tiles of nearby points, by splitting it in two again and again."""

from libc.math cimport INFINITY
from libcpp.algorithm cimport nth_element
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from staircode._kernels.points cimport Coordinates, coordinates_of, dot, read_gap, read_point, squared_gap
from staircode._kernels.shared cimport index_t, poll_now

cdef enum:
    SAMPLE = 48
    ROUNDS = 3
    LEAST_SHARE = 16  # each part gets at least one point in so many, which bounds the depth
    WELL_APART = 16  # the squared distance between two means, over the variance around them

ctypedef pair[double, index_t] Projection


def cut(points, double scale, index_t[::1] rows, index_t start, index_t stop, index_t most, index_t least):
    """Reorder ``rows[start:stop]`` of `points` (n, d) times `scale` into tiles, and list where those start.

    No tile has over `most` points, and one with over `least` is split if its halves lie well apart.
    """
    cdef Coordinates coordinates = coordinates_of(points, scale)
    cdef vector[index_t] starts, ends = [stop]
    cdef index_t middle
    with nogil:
        while not ends.empty():
            middle = 0
            if ends.back() - start > least:
                middle = split(&coordinates, &rows[start], ends.back() - start, ends.back() - start > most)
            if middle:
                ends.push_back(start + middle)
            else:
                starts.push_back(start)
                start = ends.back()
                ends.pop_back()
    return starts


cdef index_t split(const Coordinates* points, index_t* rows, index_t count, bint must) except -1 nogil:
    """Put first the rows on one side of the plane between two means, and count them; or give 0."""
    cdef Py_ssize_t width = points.padded, axis
    cdef vector[double] means = vector[double](3 * width)
    cdef double* first = means.data()
    cdef double* second = first + width
    cdef double* gap = second + width
    cdef double variance = two_means(points, rows, count, first, second)
    cdef double apart = squared_gap(first, second, width)
    if not must and apart <= WELL_APART * variance:
        return 0
    cdef vector[Projection] projections, ranked
    cdef Projection border = Projection(apart / 2, 0)
    cdef index_t i, before = 0, middle
    for axis in range(width):
        second[axis] -= first[axis]
    projections.reserve(count)
    for i in range(count):
        read_gap(points, rows[i], first, gap)
        projections.push_back(Projection(dot(gap, second, width), rows[i]))
        before += projections.back() < border
    middle = min(max(before, count // LEAST_SHARE + 1), count - count // LEAST_SHARE - 1)
    if middle != before:
        ranked = projections
        nth_element(ranked.begin(), ranked.begin() + middle, ranked.end())
        border = ranked[middle]
    cdef index_t[2] places = [middle, 0]
    for i in range(count):
        rows[places[projections[i] < border]] = projections[i].second
        places[projections[i] < border] += 1
    if count * width > 1 << 22:
        poll_now()
    return middle


cdef double two_means(const Coordinates* points, const index_t* rows, index_t count, double* first,
                      double* second) except -1 nogil:
    """Lloyd's algorithm on a sample, from two points far apart. Returns the variance around the means."""
    cdef Py_ssize_t width = points.padded, size = min(count, <index_t>SAMPLE), i, axis
    cdef vector[double] sample = vector[double](size * width)
    cdef bint sides[SAMPLE]
    cdef double[2] members
    cdef double* means[2]
    cdef double variance = 0, to_first, to_second
    cdef int side
    means[0], means[1] = first, second
    for i in range(size):
        read_point(points, rows[count * i // size], &sample[i * width], 1)
    copy_farthest(sample.data(), size, width, sample.data(), first)
    copy_farthest(sample.data(), size, width, first, second)
    for _ in range(ROUNDS):
        variance = members[0] = members[1] = 0
        for i in range(size):
            to_first = squared_gap(&sample[i * width], first, width)
            to_second = squared_gap(&sample[i * width], second, width)
            sides[i] = to_second < to_first
            members[sides[i]] += 1
            variance += min(to_first, to_second) / size
        for side in range(2):
            for axis in range(width if members[side] else 0):
                means[side][axis] = 0
        for i in range(size):
            add_scaled(means[sides[i]], &sample[i * width], 1 / members[sides[i]], width)
    return variance


cdef inline void add_scaled(double* total, const double* point, double share,
                            Py_ssize_t width) noexcept nogil:
    cdef Py_ssize_t axis
    for axis in range(width):
        total[axis] += point[axis] * share


cdef void copy_farthest(const double* sample, Py_ssize_t size, Py_ssize_t width, const double* origin,
                        double* out) noexcept nogil:
    cdef Py_ssize_t i, farthest = 0
    cdef double key, greatest = -INFINITY
    for i in range(size):
        key = squared_gap(sample + i * width, origin, width)
        if key > greatest:
            greatest, farthest = key, i
    for i in range(width):
        out[i] = sample[farthest * width + i]
