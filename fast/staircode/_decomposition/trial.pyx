"""Whether values of the given entries extend to an endomorphism. trial.pxd has the terms and the keys.

A relation must map to zero, which is one equation for each generator that is alive at its grade. Only an
equation that the present values violate is ever written down, so the system stays as local as the question.
"""

from cython.operator cimport dereference
from libc.math cimport INFINITY
from libcpp.algorithm cimport lower_bound, reverse

from staircode._decomposition.rows cimport add, add_tail, inverse, plus, product, take
from staircode._kernels.shared cimport poll_every

cdef int64_t LOW_BITS = 2**32 - 1


cdef int eliminate(
    Equation& row, Equation& pivot_row, Equation& spare, vector[Term]& gained, int64_t p
) except -1 nogil:
    """Cancel the last term of `row` by that of `pivot_row`. Its terms at new keys are added to `gained`."""
    cdef int64_t factor = product(p - row.back().value, inverse(pivot_row.back().value, p), p), value
    cdef size_t start = lower_bound(row.begin(), row.end(), pivot_row[0]) - row.begin(), i = start, j
    spare.clear()
    for j in range(pivot_row.size()):
        while row[i].key < pivot_row[j].key:
            spare.push_back(row[i])
            i += 1
        value = product(pivot_row[j].value, factor, p)
        if row[i].key == pivot_row[j].key:
            value = plus(value, row[i].value, p)
            i += 1
        else:
            gained.push_back(pivot_row[j])
        if value:
            spare.push_back(Term(pivot_row[j].key, value))
    row.resize(start)
    row.insert(row.end(), spare.begin(), spare.end())
    return 0


cdef class Trial:
    """One module's equations.

    Parameters
    ----------
    relations : (r, g) csr_array
        A Gröbner basis, by leading generator and then by time.
    grades : (r, 2) float array
    last : (g,) int array
        The last generator of each one's group.
    """

    def __init__(self, relations, grades, last, int64_t p):
        cdef int64_t size = len(last), relation, k, x, leader
        cdef vector[int64_t] ends
        cdef Use use
        self.relations, self.grades, self.last, self.p = Rows(relations), grades, last, p
        self.first.assign(size + 1, 0)
        self.first_use.assign(size + 1, 0)
        for relation in range(len(grades)):
            self.first[self.leader(relation) + 1] += 1
        for k in range(<int64_t>self.relations.terms.size()):
            self.first_use[self.relations.terms[k].key + 1] += 1
        for x in range(size):
            self.first[x + 1] += self.first[x]
            self.first_use[x + 1] += self.first_use[x]
        ends = self.first_use
        self.uses.resize(self.relations.terms.size())
        for relation in range(len(grades)):
            leader = self.leader(relation)
            use = Use(self.grades[relation, 0], INFINITY, self.grades[relation, 1], leader, 0, relation)
            if relation + 1 < self.first[leader + 1]:
                use.until = self.grades[relation + 1, 0]
            for k in range(self.relations.starts[relation], self.relations.starts[relation + 1]):
                x, use.value = self.relations.terms[k].key, self.relations.terms[k].value
                self.uses[ends[x]] = use
                ends[x] += 1

    cdef inline int64_t leader(self, int64_t relation) noexcept nogil:
        return self.relations.terms[self.relations.starts[relation]].key

    cdef inline int64_t reducer(self, int64_t y, double time, double height) noexcept nogil:
        """The relation that writes y in earlier generators at a grade, or -1 if y is alive there."""
        cdef int64_t low = self.first[y], high = self.first[y + 1], middle
        while low < high:
            middle = (low + high) >> 1
            if self.grades[middle, 0] <= time:
                low = middle + 1
            else:
                high = middle
        return low - 1 if low > self.first[y] and self.grades[low - 1, 1] <= height else -1

    cdef int reset(self) except -1 nogil:
        self.equations.clear()
        self.holders.clear()
        self.residuals.clear()
        # `clear` would wipe every bucket, each time.
        self.values, self.unknowns = unordered_map[int64_t, int64_t](), unordered_map[int64_t, Unknown]()
        self.stale = priority_queue[int64_t]()
        return 0

    cdef int change(self, int64_t key, int64_t delta) except -1 nogil:
        """Add to an entry, and bring the residuals up to date."""
        cdef int64_t k, reducer, equation_key, y = target_of(key), x = source_of(key), p = self.p
        cdef int64_t* value = &self.values[key]
        cdef Term term
        cdef Use use
        value[0] = plus(value[0], delta, p)
        for k in range(self.first_use[x], self.first_use[x + 1]):
            use = self.uses[k]
            add(self.total, y, product(use.value, delta, p))
            while take(self.total, &term, p):
                self.work += LOOKUP
                reducer = self.reducer(term.key, use.time, use.height)
                if reducer >= 0:
                    add_tail(self.total, self.relations, reducer, p - term.value, p)
                    continue
                equation_key = term.key << 32 | (LOW_BITS - use.relation)
                value = &self.residuals[equation_key]
                value[0] = plus(value[0], term.value, p)
                if not value[0]:
                    self.residuals.erase(equation_key)
        return poll_every(1 << 22, self.work, &self.polled)

    cdef int write(self, int64_t relation, int64_t z) except -1 nogil:
        """Let `equation` say that z is absent from the image of the relation."""
        cdef double time = self.grades[relation, 0], height = self.grades[relation, 1]
        cdef int64_t k, x, y, top = self.last[self.leader(relation)], p = self.p
        cdef Term source
        cdef const Use* use
        self.sources.clear()  # the generators whose reductions at this grade hold z, in rising order
        add(self.total, -z, 1)  # negated, so that the heap gives the least first
        while take(self.total, &source, p):
            y = -source.key
            self.sources.push_back(Term(y, source.value))
            for k in range(self.first_use[y] + self.first[y + 1] - self.first[y], self.first_use[y + 1]):
                use = &self.uses[k]
                if use.leader > top:
                    break
                self.work += 1
                if (use.height <= height) & (use.time <= time) & (time < use.until):
                    add(self.total, -use.leader, product(p - use.value, source.value, p))
                    self.work += HEAP
        for k in range(self.relations.starts[relation], self.relations.starts[relation + 1]):
            x = self.relations.terms[k].key
            for source in self.sources:
                if source.key > self.last[x]:
                    break
                add(
                    self.total, entry_key(source.key, x, self.last[source.key] == self.last[x]),
                    product(source.value, self.relations.terms[k].value, p),
                )
                self.work += HEAP
        self.equation.clear()
        while take(self.total, &source, p):
            self.equation.push_back(source)
        reverse(self.equation.begin(), self.equation.end())
        return 0

    cdef int keep(self, int32_t number, Unknown* pivot, vector[Term]& terms) except -1 nogil:
        """File an equation under its pivot, and under the unknowns of the `terms` that are new in it."""
        cdef Unknown* unknown
        cdef Term term
        pivot.equation = number
        self.stale.push(-self.equations[number - 1].back().key)
        for term in terms:
            if term.key >= 0:
                unknown = &self.unknowns[term.key]
                self.holders.push_back(Holder(number, unknown.holder))
                unknown.holder = self.holders.size()
                self.work += LOOKUP
        return 0

    cdef int store(self) except -1 nogil:
        """Eliminate from `equation`, and leave in it what has no unknown.

        Of two equations with one pivot the shorter stays, and the other is reduced in its place.
        """
        self.equations.push_back(self.equation)
        cdef int32_t number = self.equations.size(), new = number, other
        cdef Equation* row = &self.equations[number - 1]
        cdef Unknown* pivot
        while not row.empty() and row.back().key >= 0:
            pivot = &self.unknowns[row.back().key]
            other = pivot.equation
            if not other or row.size() < self.equations[other - 1].size():
                self.keep(number, pivot, row[0] if number == new else self.gained)
                self.gained.clear()
                if not other:
                    self.equation.clear()
                    return 0
                number, other, row = other, number, &self.equations[other - 1]
            eliminate(row[0], self.equations[other - 1], self.spare, self.gained, self.p)
            self.work += LOOKUP + self.spare.size()
        self.gained.clear()
        self.equation.clear()
        self.equation.swap(row[0])
        return 0

    cdef int64_t evaluate(self, Equation& equation) noexcept nogil:
        cdef unordered_map[int64_t, int64_t].iterator known
        cdef int64_t total = 0
        cdef Term term
        for term in equation:
            known = self.values.find(term.key)
            if known != self.values.end():
                total = plus(total, product(term.value, dereference(known).second, self.p), self.p)
        self.work += HEAP + equation.size()
        return total

    cdef int substitute(self) except -1 nogil:
        """Give the pivots the values that satisfy the equations, from the least pivot up."""
        cdef int64_t key, excess, p = self.p
        cdef int32_t holder
        cdef Equation* row
        while not self.stale.empty():
            key = -self.stale.top()
            while not self.stale.empty() and self.stale.top() == -key:
                self.stale.pop()
            row, holder = &self.equations[self.unknowns[key].equation - 1], self.unknowns[key].holder
            excess = self.evaluate(row[0])
            if excess:
                self.change(key, product(p - excess, inverse(row.back().value, p), p))
            while excess and holder:
                row = &self.equations[self.holders[holder - 1].equation - 1]
                holder = self.holders[holder - 1].next
                if not row.empty() and row.back().key > key:
                    self.stale.push(-row.back().key)
                self.work += HEAP
        return 0

    cdef int extend(self, int64_t limit) except -1 nogil:
        """An `Outcome`. If the given entries contradict the relations, they violate `equation`."""
        cdef int64_t equation_key
        while not self.residuals.empty():
            if self.work > limit:
                return OUT_OF_WORK
            equation_key = dereference(self.residuals.rbegin()).first
            self.write(LOW_BITS - (equation_key & LOW_BITS), equation_key >> 32)
            self.store()
            if self.evaluate(self.equation):
                return CONTRADICTS
            self.substitute()
        return EXTENDS
