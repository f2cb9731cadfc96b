"""The endomorphisms from all their equations at once, by Gauss-Jordan elimination. trial.pxd has the terms.

Heavy ties give summands that are small and dense: every trial reaches most of the equations, and there is
one for each pair of twins. Writing each equation once is then far cheaper. The given entries are solved for
like the others. They have the least keys, so those that end as no row's pivot are the free parameters.
"""

import numpy as np

from cython.operator cimport dereference
from libc.stdint cimport int32_t, int64_t
from libcpp.unordered_map cimport unordered_map
from libcpp.vector cimport vector

from staircode._base.work cimport tally
from staircode._decomposition.rows cimport Sum, Term, Vector, add, copied, inverse, product, take
from staircode._decomposition.trial cimport HEAP, LOOKUP, Found, Trial, entry_key, source_of, target_of
from staircode._kernels.shared cimport poll_every


cdef struct Row:
    Vector terms  # the pivot equals their sum
    size_t rank  # the number of pivots when the terms were last known to hold none


cdef class System:
    """Rows are reduced only when they are read, since most are never read again."""

    cdef Trial trial
    cdef unordered_map[int64_t, Row] rows  # by pivot
    cdef vector[int64_t] pivots  # in the order found, which does not depend on the C++ library
    cdef vector[Row*] stack
    cdef vector[Row*] replacements  # for each term of the row at hand, the row whose pivot it is, or NULL
    cdef Sum total

    cdef int reduce(self, Row* row) except -1 nogil:
        """Substitute for every pivot among the terms. The rows that this reads are reduced first."""
        cdef unordered_map[int64_t, Row].iterator found
        cdef size_t depth, k, rank = self.pivots.size()
        cdef Row* other
        cdef bint has_pivot
        self.stack.push_back(row)
        while not self.stack.empty():
            row, depth, has_pivot = self.stack.back(), self.stack.size(), False
            self.replacements.clear()
            for k in range(0 if row.rank == rank else row.terms.size()):
                found = self.rows.find(row.terms[k].key)
                other = NULL
                if found != self.rows.end():
                    other, has_pivot = &dereference(found).second, True
                    if other.rank != rank:
                        self.stack.push_back(other)
                self.replacements.push_back(other)
            self.trial.work += LOOKUP * self.replacements.size()
            if self.stack.size() == depth:
                if has_pivot:
                    self.substitute(row.terms)
                row.rank = rank
                self.stack.pop_back()
            poll_every(1 << 22, self.trial.work, &self.trial.polled)
        return 0

    cdef int substitute(self, Vector& terms) except -1 nogil:
        cdef size_t k
        cdef Term term
        for k in range(terms.size()):
            if self.replacements[k] == NULL:
                add(self.total, terms[k].key, terms[k].value)
            else:
                for term in self.replacements[k].terms:
                    add(self.total, term.key, product(term.value, terms[k].value, self.trial.p))
        self.trial.work += HEAP * self.total.size()
        terms.clear()
        while take(self.total, &term, self.trial.p):
            terms.push_back(term)
        return 0

    cdef int insert(self, int64_t relation, int64_t z) except -1 nogil:
        """Add the equation (relation, z), if there is one."""
        cdef Row row
        cdef size_t k
        cdef int64_t scale, p = self.trial.p
        self.trial.work += 1
        if z > self.trial.last[self.trial.leader(relation)]:
            return 0
        if self.trial.reducer(z, self.trial.grades[relation, 0], self.trial.grades[relation, 1]) >= 0:
            return 0
        self.trial.write(relation, z)
        row.terms.assign(self.trial.equation.rbegin(), self.trial.equation.rend())
        row.rank = 0
        self.reduce(&row)
        if not row.terms.empty():
            self.pivots.push_back(row.terms[0].key)
            scale = p - inverse(row.terms[0].value, p)
            row.terms.erase(row.terms.begin())
            for k in range(row.terms.size()):
                row.terms[k].value = product(row.terms[k].value, scale, p)
            self.rows[self.pivots.back()] = row
        return 0


def solve_at_once(Trial trial, const int64_t[:, ::1] entries, const int32_t[::1] labels, int64_t limit):
    """`found` and `work` as from `endomorphisms.solve`. If the work is above `limit`, nothing is found."""
    cdef System system = System()
    cdef vector[vector[int64_t]] relations = vector[vector[int64_t]](labels.shape[0])  # of each summand
    # The free diagonal entry that each summand leaves out, since the identity stands for it; 0 is none yet.
    cdef int64_t[::1] omitted = np.zeros(len(labels), np.int64)
    cdef vector[Found] found
    cdef int64_t relation, k, key, x, y, z
    cdef Term term
    system.trial = trial
    with nogil:
        for relation in range(trial.grades.shape[0]):
            relations[labels[trial.leader(relation)]].push_back(relation)
        for z in range(labels.shape[0] - 1, -1, -1):
            for relation in relations[labels[z]]:
                if trial.work <= limit:
                    system.insert(relation, z)
        for k in range(entries.shape[0]):
            y, x = entries[k, 0], entries[k, 1]
            key = entry_key(y, x, True)
            if system.rows.count(key):
                continue
            if x == y and not omitted[labels[x]]:
                omitted[labels[x]] = key
            else:
                found.push_back(Found(key, y, x, 1))
        for key in system.pivots:
            if trial.work > limit:
                break
            system.reduce(&system.rows[key])
            for term in system.rows[key].terms:
                if term.key < 0 and term.key != omitted[labels[source_of(key)]]:
                    found.push_back(Found(term.key, target_of(key), source_of(key), term.value))
        if trial.work > limit:
            found.clear()
        tally("terms", trial.work)
    return copied(found.data(), sizeof(Found) * found.size(), np.int64).reshape(-1, 4), trial.work
