"""Whether a stored decomposition is one. Nothing here is used to find it."""

import numpy as np
from scipy.sparse import csr_array

from staircode._base.threads import spans
from staircode._core.ages import birth_times
from staircode._core.arrays import Floats, Indices, Offsets, Steps
from staircode._decomposition.checking import elders, kernel_times
from staircode._decomposition.stored import Stored
from staircode._queries.betti import resolve

_TERMS_AT_ONCE = 2**20
Rows = Indices | Offsets


def verify(steps: Steps, stored: Stored) -> bool:
    """Sending each generator to its chain is well defined and onto, and the dimensions agree.

    They agree because the Betti numbers do, which also shows that the presentations are minimal.
    """
    births = birth_times(steps)[stored.points]
    generator_grades = np.column_stack([births, np.zeros(len(births))])
    found = generator_grades, stored.relation_grades, stored.syzygy_grades
    return (
        all(map(_same_rows, found, resolve(steps, None).grades()))
        and _is_graded_sum(stored, births)
        and _is_onto(steps, stored, generator_grades)
        and _relations_hold(steps, stored)
        and _are_the_syzygies(stored)
    )


def _owners(starts: Offsets) -> Offsets:
    return np.repeat(np.arange(len(starts) - 1), np.diff(starts))


def _same_rows(a: Floats, b: Floats) -> bool:
    return a.shape == b.shape and np.array_equal(a[np.lexsort(a.T)], b[np.lexsort(b.T)])


def _summed(values: Offsets, rows: Rows, columns: Rows, shape: tuple[int, int], p: int) -> csr_array:
    matrix = csr_array((values % p, (rows, columns)), shape)
    matrix.data %= p
    matrix.eliminate_zeros()
    return matrix


def _is_graded_sum(stored: Stored, births: Floats) -> bool:
    """A relation holds only generators of its own summand, born by its time."""
    relations, columns = _owners(stored.relations.starts), stored.relations.columns
    summands = _owners(stored.relation_offsets)[relations]
    return bool(
        np.array_equal(summands, _owners(stored.offsets)[columns])
        and np.all(births[columns] <= stored.relation_grades[relations, 0])
    )


def _is_onto(steps: Steps, stored: Stored, grades: Floats) -> bool:
    """At each birth time, the generators born then span the new clusters modulo the older ones."""
    values, points, starts = stored.chains
    rows = _owners(starts)
    clusters = elders(steps, points.astype(np.int64), grades[rows])
    if np.any(clusters < 0):
        return False
    new = birth_times(steps)[clusters] == grades[rows, 0]
    shape = len(grades), len(steps.order)
    top = _summed(values[new].astype(np.int64), rows[new], clusters[new], shape, stored.p)
    return bool(np.isinf(kernel_times(top, np.zeros(len(grades)), stored.p)).all())


def _relations_hold(steps: Steps, stored: Stored) -> bool:
    """Written out in points, a relation sums to zero on each cluster at its grade."""
    relations, chains = stored.relations.matrix(len(stored.points)), stored.chains.matrix(len(steps.order))
    longest = max(1, int(np.diff(chains.indptr).max(initial=0)))
    batch = max(1, _TERMS_AT_ONCE * len(stored.relation_grades) // max(1, longest * relations.nnz))
    for start, stop in spans(0, len(stored.relation_grades), batch):
        factors = relations[start:stop].tocoo()
        terms = chains[factors.col].tocoo()
        rows, shape = factors.row[terms.row], (stop - start, len(steps.order))
        clusters = elders(steps, terms.col.astype(np.int64), stored.relation_grades[start + rows])
        if _summed(factors.data[terms.row] * terms.data, rows, clusters, shape, stored.p).nnz:
            return False
    return True


def _are_the_syzygies(stored: Stored) -> bool:
    times, scales = stored.relation_grades.T
    order = np.lexsort((times, scales))
    terms = stored.relations.matrix(len(stored.points))[order].tocoo()
    matrix = _summed(terms.data, terms.row, terms.col, terms.shape, stored.p)
    found = kernel_times(matrix, times[order], stored.p)
    syzygies = np.column_stack([_owners(stored.relation_offsets)[order], found, scales[order]])
    claimed = np.column_stack([_owners(stored.syzygy_offsets), stored.syzygy_grades])
    return _same_rows(syzygies[np.isfinite(found)], claimed)
