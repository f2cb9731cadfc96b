"""Relations in echelon form at every grade at once, and with that a minimal resolution.

Time sweeps forward, and each generator keeps the lowest relation so far that it leads. A new relation is
reduced by those no higher than itself. If anything is left, it displaces the one that its leading
generator kept, which starts again at its own height. This is the elder forest's `insert`, on vectors.
"""

import numpy as np

from libc.stdint cimport int32_t, int64_t
from libcpp.algorithm cimport sort
from libcpp.vector cimport vector

from staircode._base.work cimport tally
from staircode._decomposition.rows cimport (
    Rows, Sum, Term, add, add_tail, end_row, inverse, product, take
)
from staircode._kernels.shared cimport poll_every, prefetch


cdef extern from *:
    """
    struct Graded {
        double time, height;
        int64_t row;
        bool operator<(const Graded& other) const {
            return time != other.time ? time < other.time
                : height != other.height ? height < other.height : row < other.row;
        }
    };
    """
    ctypedef struct Graded:
        double time
        double height
        int64_t row


cdef class Echelon:
    cdef int64_t p, work, polled
    cdef Rows reduced
    cdef vector[Graded] grades  # of `reduced`; row is the given relation, or -1 for a displaced one
    cdef vector[Graded] syzygies  # row is the summand
    cdef vector[int64_t] kept
    cdef Sum relation

    cdef int insert(self, Graded grade, int64_t summand) except -1 nogil:
        cdef Term term
        cdef int64_t row, lead, scale, p = self.p
        while True:
            lead = -1
            while take(self.relation, &term, p):
                row = self.kept[term.key]
                if row >= 0 and self.grades[row].height <= grade.height:
                    add_tail(self.relation, self.reduced, row, p - term.value, p)
                    self.work += self.reduced.starts[row + 1] - self.reduced.starts[row]
                    continue
                if lead < 0:
                    lead, scale = term.key, inverse(term.value, p)
                self.reduced.terms.push_back(Term(term.key, product(term.value, scale, p)))
                self.work += 1
            poll_every(1 << 20, self.work, &self.polled)
            if lead < 0:
                if grade.row < 0:
                    self.syzygies.push_back(Graded(grade.time, grade.height, summand))
                return 0
            row, self.kept[lead] = self.kept[lead], self.grades.size()
            self.grades.push_back(grade)
            end_row(self.reduced)
            if row < 0:
                return 0
            grade.height, grade.row = self.grades[row].height, -1
            add(self.relation, lead, 1)
            add_tail(self.relation, self.reduced, row, 1, p)


cdef int rows_by_summand(
    Rows given, const double[:, ::1] grades, const int32_t[::1] labels, vector[Graded]& parts,
    vector[int64_t]& ends,
) except -1 nogil:
    """Give each summand the rows that touch it, sorted by grade: those before `ends[summand]` in `parts`."""
    cdef int64_t row, k, label, size = labels.shape[0]
    cdef vector[int64_t] seen = vector[int64_t](size, -1)
    cdef vector[Term] touches
    cdef Term touch
    ends.assign(size + 1, 0)
    touches.reserve(grades.shape[0])
    for row in range(grades.shape[0]):
        for k in range(given.starts[row], given.starts[row + 1]):
            label = labels[given.terms[k].key]
            if seen[label] != row:
                seen[label] = row
                touches.push_back(Term(label, row))
                ends[label + 1] += 1
    for label in range(size):
        ends[label + 1] += ends[label]
    parts.resize(touches.size())
    for touch in touches:
        parts[ends[touch.key]] = Graded(grades[touch.value, 0], grades[touch.value, 1], touch.value)
        ends[touch.key] += 1
    for label in range(size):
        sort(parts.begin() + (ends[label - 1] if label else 0), parts.begin() + ends[label])
    return 0


cdef object unpacked(const vector[Graded]& records):
    cdef double[:, ::1] grades = np.empty((records.size(), 2))
    cdef int64_t[::1] rows = np.empty(records.size(), np.int64)
    cdef size_t k
    for k in range(records.size()):
        grades[k, 0], grades[k, 1], rows[k] = records[k].time, records[k].height, records[k].row
    return np.asarray(grades), np.asarray(rows)


def echelon(relations, const double[:, ::1] grades, const int32_t[::1] labels, int64_t p):
    """Resolve each summand, whose relations are the parts of `relations` on its own generators.

    Parameters
    ----------
    relations : (r, g) csr_array
        The last generator of a row leads it.
    grades : (r, 2) float array
    labels : (g,) int array
        The summand of each generator, below g.

    Returns
    -------
    reduced : (m, g) csr_array
        A Gröbner basis, by summand and then by time, with leading coefficients 1.
    reduced_grades : (m, 2) float array
    is_minimal : (m,) bool array
        The rows that make a minimal presentation. In each summand they are sorted by grade.
    syzygy_grades : (s, 2) float array
    syzygy_labels : (s,) int array
    """
    cdef Rows given = Rows(relations)
    cdef Echelon echelon = Echelon()
    cdef int64_t row, k, place, label, size = labels.shape[0]
    cdef vector[int64_t] ends
    cdef vector[Graded] parts
    echelon.p, echelon.reduced = p, Rows()
    with nogil:
        rows_by_summand(given, grades, labels, parts, ends)
        echelon.kept.assign(size, -1)
        echelon.grades.reserve(parts.size())
        echelon.reduced.starts.reserve(parts.size() + 1)
        echelon.reduced.terms.reserve(given.terms.size())
        for label in range(size):
            for place in range(ends[label - 1] if label else 0, ends[label]):
                prefetch(&given.starts[parts[min(place + 16, ends[size] - 1)].row])
                prefetch(given.terms.data() + given.starts[parts[min(place + 8, ends[size] - 1)].row])
                row = parts[place].row
                for k in range(given.starts[row], given.starts[row + 1]):
                    if labels[given.terms[k].key] == label:
                        echelon.relation.push_back(given.terms[k])  # falling keys make a heap
                echelon.insert(parts[place], label)
        tally("terms", echelon.work)
    reduced_grades, sources = unpacked(echelon.grades)
    return echelon.reduced.matrix(size), reduced_grades, sources >= 0, *unpacked(echelon.syzygies)
