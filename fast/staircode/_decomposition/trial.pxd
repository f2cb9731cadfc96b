"""The layout of the equations for an endomorphism A, which sends generator x to the sum of A[y, x] y.

Generators are numbered from 0, and divided into *groups*. A[y, x] can be non-zero only if y lies in x's
group or comes before it, so a group is a diagonal block of A. It is one generator when A is to be
triangular, and otherwise a set of twins in one summand. The entries inside the groups are *given*; the
others are *unknown*. Two kinds of pair are packed into an int64, so that comparing keys orders the work.

    key of          value                              the greatest key, which is taken first, has
    unknown A[y, x] x << 31 | (2**31 - 1 - y)          the last x, which few relations hold; the first y
    given A[y, x]   the complement of that: negative   (it is below all the unknowns)
    equation (r, z) z << 32 | (2**32 - 1 - r)          the last z; the first r: few unknowns lie between

Equation (r, z) says that generator z is absent from the image of relation r, once that is reduced.
"""

from libc.stdint cimport int32_t, int64_t
from libcpp.map cimport map
from libcpp.queue cimport priority_queue
from libcpp.unordered_map cimport unordered_map
from libcpp.vector cimport vector

from staircode._decomposition.rows cimport Rows, Sum, Term

# Keyed by `entry_key`. Unlike a Vector's, its keys rise: the pivot is last, where it is cheap to remove.
ctypedef vector[Term] Equation


cdef enum Outcome:
    EXTENDS, CONTRADICTS, OUT_OF_WORK


cdef enum:
    # Work is counted in terms read one after another. These cost more.
    HEAP = 4
    LOOKUP = 8


cdef struct Found:
    # An entry A[target, source] of the endomorphism in which one parameter is 1 and the others are 0.
    int64_t parameter
    int64_t target
    int64_t source
    int64_t value


cdef struct Use:
    # A term of a relation. That reduces `leader` from `height` up, and from `time` to before `until`.
    double time
    double until
    double height
    int32_t leader
    int32_t value
    int64_t relation


cdef struct Unknown:
    # Places in `equations` and `holders` count from 1, so that 0 is none.
    int32_t equation  # whose pivot it is
    int32_t holder  # the head of a linked list of the equations that have held it


cdef struct Holder:
    int32_t equation
    int32_t next


cdef class Trial:
    cdef int64_t p, work, polled
    cdef Rows relations
    cdef const double[:, ::1] grades
    cdef const int32_t[::1] last
    # Generator x leads the relations first[x]:first[x + 1], and has uses[first_use[x]:first_use[x + 1]].
    # Those are sorted by relation, so the ones that x leads come first.
    cdef vector[int64_t] first, first_use
    cdef vector[Use] uses

    cdef unordered_map[int64_t, int64_t] values  # by `entry_key`; an entry that is absent is 0
    cdef map[int64_t, int64_t] residuals  # the value of each violated equation, by its key
    cdef vector[Equation] equations  # in echelon form: no two have one pivot
    cdef unordered_map[int64_t, Unknown] unknowns
    cdef vector[Holder] holders
    cdef priority_queue[int64_t] stale  # the pivots, negated, of the equations that may not hold
    cdef Equation equation, spare
    cdef vector[Term] sources, gained
    cdef Sum total

    cdef inline int64_t leader(self, int64_t relation) noexcept nogil
    cdef inline int64_t reducer(self, int64_t y, double time, double height) noexcept nogil
    cdef int reset(self) except -1 nogil
    cdef int change(self, int64_t key, int64_t delta) except -1 nogil
    cdef int write(self, int64_t relation, int64_t z) except -1 nogil
    cdef int keep(self, int32_t number, Unknown* pivot, vector[Term]& terms) except -1 nogil
    cdef int store(self) except -1 nogil
    cdef int64_t evaluate(self, Equation& equation) noexcept nogil
    cdef int substitute(self) except -1 nogil
    cdef int extend(self, int64_t limit) except -1 nogil


cdef inline int64_t entry_key(int64_t y, int64_t x, bint given) noexcept nogil:
    cdef int64_t key = x << 31 | (0x7FFFFFFF - y)
    return ~key if given else key


cdef inline int64_t target_of(int64_t key) noexcept nogil:
    return 0x7FFFFFFF - (max(key, ~key) & 0x7FFFFFFF)


cdef inline int64_t source_of(int64_t key) noexcept nogil:
    return max(key, ~key) >> 31
