"""Building a static k-d tree whose nodes know their oldest point. kdtree.pxd gives the layout."""

from libc.math cimport INFINITY
from libc.stdint cimport uint64_t
from libc.string cimport memcpy
from libcpp.vector cimport vector

from staircode._kernels.points cimport Coordinates, address_of, coordinates_of, read_point
from staircode._kernels.shared cimport prefetch

import numpy as np

cdef enum:
    SAMPLE = 64  # points looked at to choose the axis of a split


# Until `seal`, a point is a record of its coordinates and its age. The tags fix the record's length.
cdef struct Three:
    int length

cdef struct Four:
    int length

cdef struct Many:
    int length

ctypedef fused Record:
    Three
    Four
    Many


cdef class KDTree:
    """The tree of the points `order`, times `scale`; a point's age is its position in `order`.

    To build it: `gather` every position, `split` until the spans are short, `arrange` those, and `seal`.
    Calls on disjoint spans may run on threads. Searches return early once `cancelled` is set.
    """

    def __cinit__(self, Py_ssize_t size, int dimension):
        self.size, self.dimension, self.leaf_count = size, dimension, (size + LEAF - 1) // LEAF
        self.storage = []
        self.leaves = allocate(self.storage, self.leaf_count * LEAF * (dimension + 1))

    def gather(self, points, const index_t[::1] order, double scale, Py_ssize_t start, Py_ssize_t stop):
        """Copy in the ages start to stop - 1 of `points` (n, d), whose rows are `order` (size,)."""
        cdef Coordinates coordinates = coordinates_of(points, scale)
        cdef Py_ssize_t age
        cdef double* record
        with nogil:
            for age in range(start, stop):
                if age + 16 < stop:
                    prefetch(address_of(&coordinates, order[age + 16]))
                record = self.leaves + age * (self.dimension + 1)
                read_point(&coordinates, order[age], record, 1)
                record[self.dimension] = age

    def split(self, Py_ssize_t start, Py_ssize_t stop):
        """Split the span once, and return where."""
        with nogil:
            start += split_any(self.leaves + start * (self.dimension + 1), stop - start, self.dimension + 1)
        return start

    def arrange(self, Py_ssize_t start, Py_ssize_t stop):
        """Split the span down to leaves."""
        cdef vector[double] spare
        cdef int length = self.dimension + 1
        with nogil:
            spare.resize(LEAF * length)
            arrange(self.leaves + start * length, stop - start, length, spare.data())

    def renumber(self, const index_t[::1] ages):
        """Give the point of age i the age ``ages[i]``. The tree must then be sealed again."""
        cdef Py_ssize_t position
        cdef double* age
        with nogil:
            for position in range(self.size):
                age = ages_in(point_at(self, position), self.dimension)
                age[0] = ages[<index_t>age[0]]

    def seal(self):
        """Compute the boxes."""
        cdef Py_ssize_t children = self.leaf_count, count, child
        cdef int d = self.dimension, level
        cdef double* box
        self.storage, self.levels, self.cancelled = self.storage[:1], 0, False
        while self.levels == 0 or children > 1:
            level, count = self.levels, (children + FAN - 1) // FAN
            self.nodes[level] = allocate(self.storage, count * FAN * (2 * d + 1))
            with nogil:
                for child in range(count * FAN):
                    box = node_at(self.nodes[level], child // FAN, d) + child % FAN
                    if level == 0:
                        enclose_leaf(box, leaf_at(self.leaves, min(child, children - 1), d), d)
                    else:
                        enclose_node(box, node_at(self.nodes[level - 1], min(child, children - 1), d), d)
                    if child >= children:
                        oldest_in(box, d)[0] = INFINITY
            children = count
            self.levels += 1


cdef inline void enclose_leaf(double* box, double* leaf, int d) noexcept nogil:
    cdef int axis
    for axis in range(d):
        sides_in(box, axis, False)[0] = least(leaf + axis * LEAF, LEAF)
        sides_in(box, axis, True)[0] = greatest(leaf + axis * LEAF, LEAF)
    oldest_in(box, d)[0] = least(ages_in(leaf, d), LEAF)


cdef inline void enclose_node(double* box, double* node, int d) noexcept nogil:
    cdef int axis
    for axis in range(d):
        sides_in(box, axis, False)[0] = least(sides_in(node, axis, False), FAN)
        sides_in(box, axis, True)[0] = greatest(sides_in(node, axis, True), FAN)
    oldest_in(box, d)[0] = least(oldest_in(node, d), FAN)


cdef double* allocate(list owner, Py_ssize_t count) except NULL:
    """Memory for `count` numbers that starts on a cache line."""
    cdef double[::1] memory = np.empty(count + 8)
    owner.append(memory)
    return <double*>((<size_t>&memory[0] + 63) & ~<size_t>63)


cdef inline double least(const double* values, int count) noexcept nogil:
    cdef double result = values[0]
    cdef int i
    for i in range(1, count):
        result = min(result, values[i])
    return result


cdef inline double greatest(const double* values, int count) noexcept nogil:
    cdef double result = values[0]
    cdef int i
    for i in range(1, count):
        result = max(result, values[i])
    return result


cdef void arrange(double* records, Py_ssize_t count, int length, double* spare) noexcept nogil:
    cdef Py_ssize_t middle, slot, axis
    if count > LEAF:
        middle = split_any(records, count, length)
        arrange(records, middle, length, spare)
        arrange(records + middle * length, count - middle, length, spare)
        return
    memcpy(spare, records, count * length * sizeof(double))
    for slot in range(LEAF):
        for axis in range(length):
            records[axis * LEAF + slot] = spare[min(slot, count - 1) * length + axis]
    for slot in range(count, LEAF):
        records[(length - 1) * LEAF + slot] = INFINITY


cdef Py_ssize_t split_any(double* records, Py_ssize_t count, int length) noexcept nogil:
    """Put a power of two of full leaves on the low side of the widest axis; return their number of points."""
    cdef Py_ssize_t middle = LEAF
    cdef int axis = widest_axis(records, count, length)
    while 2 * middle < count:
        middle *= 2
    if length == 3:
        select(Three(length), records, count, middle, axis)
    elif length == 4:
        select(Four(length), records, count, middle, axis)
    else:
        select(Many(length), records, count, middle, axis)
    return middle


cdef inline int widest_axis(const double* records, Py_ssize_t count, int length) noexcept nogil:
    """The widest axis of a sample; of all the points if the sample is one point repeated."""
    cdef Py_ssize_t i, stride = (count // SAMPLE) | 1
    cdef int axis, widest = 0
    cdef double low, high, width = 0
    while True:
        for axis in range(length - 1):
            low = high = records[axis]
            i = stride
            while i < count:
                low, high = min(low, records[i * length + axis]), max(high, records[i * length + axis])
                i += stride
            if high - low > width:
                widest, width = axis, high - low
        if width > 0 or stride == 1:
            return widest
        stride = 1


cdef inline int length_of(Record record) noexcept nogil:
    if Record is Three:
        return 3
    elif Record is Four:
        return 4
    else:
        return record.length


cdef void select(Record record, double* records, Py_ssize_t count, Py_ssize_t middle,
                 int axis) noexcept nogil:
    """Quickselect: afterwards no point before `middle` lies beyond a point from `middle` on."""
    cdef int length = length_of(record)
    cdef uint64_t state = count
    cdef double a, b, c, pivot
    cdef Py_ssize_t cut
    while 0 < middle < count:
        state = state * 6364136223846793005ULL + 1442695040888963407ULL
        cut = ((state >> 32) * <uint64_t>count) >> 33
        a = records[cut * length + axis]
        b = records[(cut + count // 4) * length + axis]
        c = records[(cut + count // 2) * length + axis]
        pivot = max(min(a, b), min(max(a, b), c))
        cut = partition(record, records, count, axis, pivot, False)
        if cut == 0:
            cut = partition(record, records, count, axis, pivot, True)
            if middle <= cut:
                return
        if middle < cut:
            count = cut
        else:
            records, count, middle = records + cut * length, count - cut, middle - cut


cdef inline Py_ssize_t partition(Record record, double* records, Py_ssize_t count, int axis,
                                 double pivot, bint inclusive) noexcept nogil:
    """Move the points below the pivot to the front, with no branch on the data; return their number."""
    cdef int length = length_of(record), k
    cdef Py_ssize_t cut = 0
    cdef double value
    cdef double* front
    cdef double* current = records
    for _ in range(count):
        value, front = current[axis], records + cut * length
        for k in range(length):
            front[k], current[k] = current[k], front[k]
        cut += value <= pivot if inclusive else value < pivot
        current += length
    return cut
