"""The endomorphisms of a module, as far as they decide how it splits; and the basis that splits it.

The given entries (see trial.pxd) are linear forms in *parameters*, at first one for each. Set one parameter
to 1 and the others to 0. Either that extends to an endomorphism, or an equation among the parameters
eliminates this one. So each is tried once, the cheapest first, by an estimate: the terms of relations that
it touches. A summand's costliest parameter is never tried, since the identity shows that it is free.
"""

import numpy as np

from libc.stdint cimport int32_t, int64_t
from libcpp.algorithm cimport lower_bound, sort, unique
from libcpp.queue cimport priority_queue
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from staircode._base.work cimport tally
from staircode._decomposition.rows cimport (
    Rows, Sum, Term, Vector, add, add_tail, copied, end_row, inverse, product, take
)
from staircode._decomposition.trial cimport (
    EXTENDS, OUT_OF_WORK, Found, Trial, entry_key, source_of, target_of
)
from staircode._kernels.shared cimport poll_every


cdef class Parameters:
    cdef Trial trial
    cdef const int64_t[::1] bases, places  # A[y, x] is entry, and parameter, bases[x] + places[y]
    cdef vector[int64_t] keys, costs  # of each entry, its `entry_key`; of each parameter
    cdef vector[Vector] forms  # of each entry, keyed by parameter
    cdef vector[vector[int64_t]] supports  # the entries whose forms may hold the parameter
    cdef vector[Found] found
    cdef Sum total
    cdef Vector constraint  # keyed by parameter

    cdef int64_t coefficient(self, int64_t entry, int64_t parameter) noexcept nogil:
        cdef Term term
        for term in self.forms[entry]:
            if term.key == parameter:
                return term.value
        return 0

    cdef int collect(self, Vector& form) except -1 nogil:
        cdef Term term
        self.trial.work += 4 * self.total.size()
        form.clear()
        while take(self.total, &term, self.trial.p):
            form.push_back(term)
        return 0

    cdef int attempt(self, int64_t parameter, int64_t trial_limit) except -1 nogil:
        cdef vector[int64_t]* support = &self.supports[parameter]
        cdef int64_t entry
        sort(support.begin(), support.end())
        support.erase(unique(support.begin(), support.end()), support.end())
        self.trial.reset()
        for entry in support[0]:
            if self.coefficient(entry, parameter):
                self.trial.change(self.keys[entry], self.coefficient(entry, parameter))
        return self.trial.extend(self.trial.work + trial_limit)

    cdef int record(self, int64_t parameter) except -1 nogil:
        cdef pair[int64_t, int64_t] item
        for item in self.trial.values:
            if item.second:
                self.found.push_back(
                    Found(parameter, target_of(item.first), source_of(item.first), item.second)
                )
        return 0

    cdef int eliminate(self, int64_t parameter) except -1 nogil:
        """Use the equation that the trial violated to write the parameter in terms of others."""
        cdef Term term, part
        cdef int64_t entry, factor, scale = 0, p = self.trial.p
        for term in self.trial.equation:
            for part in self.forms[self.bases[source_of(term.key)] + self.places[target_of(term.key)]]:
                add(self.total, part.key, product(part.value, term.value, p))
        self.collect(self.constraint)
        for term in self.constraint:
            if term.key == parameter:
                scale = p - inverse(term.value, p)
            else:
                self.costs[term.key] += self.costs[parameter]
        for entry in self.supports[parameter]:
            factor = product(self.coefficient(entry, parameter), scale, p)
            if factor:
                for part in self.forms[entry]:
                    add(self.total, part.key, part.value)
                for term in self.constraint:
                    add(self.total, term.key, product(term.value, factor, p))
                    if term.key != parameter:
                        self.supports[term.key].push_back(entry)
                self.collect(self.forms[entry])
        vector[int64_t]().swap(self.supports[parameter])
        return 0


def solve(
    Trial trial, const int64_t[:, ::1] entries, bases, places, const int32_t[::1] labels,
    int64_t limit, int64_t trial_limit, report,
):
    """A basis of the endomorphisms modulo those that vanish inside the groups, but for the identities.

    Parameters
    ----------
    entries : (m, 2) int array
        Every (y, x) inside the groups of the summands in question; it is row ``bases[x] + places[y]``.
    labels : (g,) int array
        The summand of each generator.
    limit, trial_limit : int
        The most work in all, and on one trial.
    report : callable
        Is told the share of the parameters that are settled.

    Returns
    -------
    found : (k, 4) int array
        Rows (endomorphism, y, x, A[y, x]), where an endomorphism is called by a row of `entries`.
    unfinished : (g,) bool array
        For each summand, whether the work ran out on it.
    work : int
    """
    cdef Parameters parameters = Parameters()
    cdef int64_t k, x, y, cost, outcome, settled = 0, reported = 0, size = entries.shape[0]
    cdef int64_t[::1] waiting = np.zeros(len(labels), np.int64)
    cdef char[::1] abandoned = np.zeros(len(labels), np.int8)
    cdef priority_queue[pair[int64_t, int64_t]] queue
    parameters.trial, parameters.bases, parameters.places = trial, bases, places
    with nogil:
        parameters.forms.resize(size)
        parameters.supports.resize(size)
        for k in range(size):
            y, x = entries[k, 0], entries[k, 1]
            # Cost 0 settles the entries off the diagonal first, so that none on it depends on them.
            cost = 1 + trial.first_use[x + 1] - trial.first_use[x] if x == y else 0
            parameters.keys.push_back(entry_key(y, x, True))
            parameters.costs.push_back(cost)
            parameters.forms[k].push_back(Term(k, 1))
            parameters.supports[k].push_back(k)
            queue.push(pair[int64_t, int64_t](-cost, k))
            waiting[labels[x]] += 1
        while not queue.empty() and trial.work <= limit:
            cost, k = -queue.top().first, queue.top().second
            queue.pop()
            if cost != parameters.costs[k]:
                queue.push(pair[int64_t, int64_t](-parameters.costs[k], k))
            elif waiting[labels[entries[k, 1]]] > 1:
                outcome = parameters.attempt(k, min(trial_limit, limit - trial.work))
                if outcome == OUT_OF_WORK:
                    abandoned[labels[entries[k, 1]]] = True
                elif outcome == EXTENDS:
                    parameters.record(k)
                else:
                    parameters.eliminate(k)
                waiting[labels[entries[k, 1]]] -= 1
                settled += 1
            if trial.work > reported + (1 << 22):
                reported = trial.work
                with gil:
                    report(<double>settled / size)
        tally("terms", trial.work)
    found = copied(parameters.found.data(), sizeof(Found) * parameters.found.size(), np.int64)
    return found.reshape(-1, 4), (np.asarray(waiting) > 1) | (np.asarray(abandoned) > 0), trial.work


cdef int add_image(
    Sum& total, Rows images, const int64_t[::1] keys, int64_t key, int64_t factor, int64_t p
) except -1 nogil:
    cdef const int64_t* first = &keys[0] if keys.shape[0] else NULL
    cdef int64_t k, row = lower_bound(first, first + keys.shape[0], key) - first
    if row < keys.shape[0] and keys[row] == key:
        for k in range(images.starts[row], images.starts[row + 1]):
            add(total, images.terms[k].key, product(images.terms[k].value, factor, p))
    return 0


def splitting_basis(const int32_t[::1] labels, const int64_t[::1] keys, images, int64_t p):
    """The (g, g) unitriangular matrix whose rows generate the summands that `labels` tells apart.

    Summand k comes with a triangular endomorphism A whose diagonal is 1 on its generators and 0 elsewhere.
    By Fitting's lemma it is the part on which A is invertible. Generator x gets the terms outside k that
    put (A - 1) x into the span of k's earlier generators.

    Parameters
    ----------
    keys : (m,) int array
        Rising values of k * g + x, for summand k and generator x.
    images : (m, g) csr_array
        For each key, A x without its diagonal term. That is zero where the key is absent.
    """
    cdef Rows basis = Rows(), moved = Rows(images)
    cdef int64_t x, base, work = 0, polled = 0, size = labels.shape[0]
    cdef Sum excess
    cdef Term term
    with nogil:
        for x in range(size):
            base = labels[x] * size
            basis.terms.push_back(Term(x, 1))
            add_image(excess, moved, keys, base + x, 1, p)
            while take(excess, &term, p):
                if labels[term.key] == labels[x]:
                    add_tail(excess, basis, term.key, p - term.value, p)
                else:
                    basis.terms.push_back(term)
                    add_image(excess, moved, keys, base + term.key, term.value, p)
                work += 1
            end_row(basis)
            poll_every(1 << 20, work, &polled)
    return basis.matrix(size)
