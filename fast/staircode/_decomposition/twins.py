"""A basis of the twins in which every summand has a triangular projection.

Draw an arrow from x to y where some endomorphism has an entry A[y, x]. Sorted along the arrows, the strong
components are diagonal blocks that make every endomorphism block triangular. So only a block of several
generators needs a new basis. `algebra` finds it.
"""

from graphlib import TopologicalSorter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array, eye_array
from scipy.sparse.csgraph import connected_components

from staircode._core.arrays import Floats, Indices, Offsets
from staircode._decomposition.matrices import Integers, Matrix, assembled, leaders, reduced


class Change(NamedTuple):
    basis: Matrix
    inverse: Matrix
    order: Offsets
    """To follow the change of basis. It moves generators inside their groups only."""
    splits: NDArray[np.bool_]
    """The generators of the summands that may be decomposable."""
    again: NDArray[np.bool_]
    """Those of the summands whose parts may split further."""
    unfinished: NDArray[np.bool_]
    work: int


def told_apart(
    relations: Matrix, grades: Floats, groups: Integers, asked: NDArray[np.bool_], p: int
) -> tuple[Matrix, Offsets, Offsets] | None:
    """Cut each group at the first grade at which only some of it dies: a basis, an order and new groups.

    What dies at a grade is a subspace that every endomorphism keeps. It is spanned by the parts, inside the
    group, of the `relations` there, which are a Gröbner basis. Those parts become its first generators.
    None if no group of the generators `asked` can be cut.
    """
    size, led = len(groups), leaders(relations)
    rows = np.flatnonzero(asked[led])
    # Of the relations that one generator leads at one time, only the lowest is a corner.
    rows = rows[np.argsort(grades[rows, 1], kind="stable")]
    rows = rows[np.unique(np.column_stack([led[rows], grades[rows, 0]]), axis=0, return_index=True)[1]]
    corners = np.column_stack([groups[led[rows]], grades[rows]])
    _, firsts, corner_of, counts = np.unique(
        corners, return_index=True, return_inverse=True, return_counts=True, axis=0
    )
    owners = groups[led[rows[firsts]]]
    unshared = np.flatnonzero(counts < np.bincount(groups)[owners])
    if len(unshared) == 0:
        return None
    rows = rows[np.isin(corner_of.ravel(), unshared[np.unique(owners[unshared], return_index=True)[1]])]

    terms = relations[rows].tocoo()
    x, y = led[rows][terms.row], terms.col
    inside = (groups[x] == groups[y]) & (x != y)
    tails = assembled(terms.data[inside], x[inside], y[inside], (size, size), p)
    halves = 2 * groups + ~np.isin(np.arange(size), led[rows])
    order = _inside_groups(groups, halves)
    basis = reduced(eye_array(size, dtype=np.int64, format="csr") + tails, p)
    return basis, order, np.unique(halves[order], return_inverse=True)[1]


def triangular_basis(found: Offsets, labels: Indices, groups: Integers, p: int, work: int) -> Change:
    """`found` holds the rows (endomorphism, y, x, A[y, x]) that lie inside the groups."""
    size = len(labels)
    targets, sources = found[:, 1], found[:, 2]
    blocks = _components(sources, targets, size, "strong")
    is_large = np.bincount(blocks)[blocks] > 1
    # Otherwise every endomorphism is a scalar plus a strictly triangular matrix.
    splits, again, unfinished = np.zeros((3, size), bool)
    splits[labels[sources[(sources == targets) | is_large[sources]]]] = True

    spent = 0
    bases, inverses = [np.empty((0, 3), np.int64)], [np.empty((0, 3), np.int64)]
    changed = np.zeros(size, bool)
    for members, elements in _algebras(found, labels, blocks, is_large, p):
        from staircode._decomposition.algebra import Algebra, OutOfWork  # SymPy is slow to load

        algebra = Algebra(p, work - spent)
        try:
            basis, inverse = algebra.adapted_basis(elements, blocks[members].tolist())
        except OutOfWork:
            unfinished[labels[members[0]]] = True
        else:
            changed[members] = True
            again[labels[members[0]]] |= not algebra.is_primitive
            for entries, collected in (basis, bases), (inverse, inverses):
                collected.append(np.array([(members[i], members[j], value) for i, j, value in entries]))
        spent += algebra.work

    kept = eye_array(size, dtype=np.int64, format="csr")
    kept.data[changed] = 0
    basis_matrix, inverse_matrix = (
        reduced(kept + assembled(rows[:, 2], rows[:, 0], rows[:, 1], (size, size), p), p)
        for rows in (np.concatenate(bases), np.concatenate(inverses))
    )
    splits, unfinished = (splits & ~unfinished)[labels], unfinished[labels]
    arrows = (blocks[sources] != blocks[targets]) & splits[sources]
    order = _along_arrows(blocks, blocks[sources[arrows]], blocks[targets[arrows]], groups)
    return Change(basis_matrix, inverse_matrix, order, splits, again[labels] & splits, unfinished, spent)


def _components(starts: Integers, ends: Integers, size: int, connection: str) -> Indices:
    graph = coo_array((np.ones(len(starts), bool), (starts, ends)), (size, size))
    return connected_components(graph, connection=connection)[1]  # type: ignore[arg-type]


def _along_arrows(blocks: Indices, starts: Integers, ends: Integers, groups: Integers) -> Offsets:
    """Within each group, a block comes after those that it has an arrow to."""
    sorter = TopologicalSorter[int]()
    for start, end in np.unique(np.column_stack([starts, ends]), axis=0).tolist():
        sorter.add(start, end)
    sorted_blocks = list(sorter.static_order())
    ranks = np.zeros(len(blocks), np.int64)
    ranks[sorted_blocks] = np.arange(len(sorted_blocks))
    return _inside_groups(groups, ranks[blocks])


def _inside_groups(groups: Integers, ranks: Integers) -> Offsets:
    """The order that sorts each group by rank, among the places that it has."""
    order = np.empty(len(groups), np.int64)
    order[np.argsort(groups, kind="stable")] = np.lexsort((ranks, groups))
    return order


def _algebras(
    found: Offsets, labels: Indices, blocks: Indices, is_large: NDArray[np.bool_], p: int
) -> list[tuple[Offsets, list[list[list[int]]]]]:
    """The direct factors of the algebra on the large blocks: their generators, and elements that span them.

    An element is a list of [x, y, A[y, x]], with x and y as places among those generators.
    """
    size = len(labels)
    inside = found[is_large[found[:, 2]] & (blocks[found[:, 1]] == blocks[found[:, 2]])]
    if len(inside) == 0:
        return []
    # The parameter that was never tried has the identity minus the others that lie on the diagonal.
    tried = inside[np.isin(inside[:, 0], found[found[:, 1] == found[:, 2], 0])]
    members = np.flatnonzero(is_large)
    rest = assembled(
        np.concatenate([np.ones(len(members), np.int64), -tried[:, 3]]),
        np.concatenate([members, tried[:, 1]]),
        np.concatenate([members, tried[:, 2]]),
        (size, size),
        p,
    ).tocoo()
    names = np.unique(inside[:, 0], return_inverse=True)[1]
    elements = np.concatenate([size + names, labels[rest.col]])
    targets, sources = np.concatenate([inside[:, 1], rest.row]), np.concatenate([inside[:, 2], rest.col])
    values = np.concatenate([inside[:, 3], rest.data])

    factors = _components(blocks[sources], size + elements, size + elements.max() + 1, "weak")[
        blocks[sources]
    ]
    by_factor = np.lexsort((elements, factors))
    algebras = []
    for own in np.split(by_factor, np.flatnonzero(np.diff(factors[by_factor])) + 1):
        members, places = np.unique([sources[own], targets[own]], return_inverse=True)
        entries = np.column_stack([*places.reshape(2, -1), values[own]])
        parts = np.split(entries, np.flatnonzero(np.diff(elements[own])) + 1)
        algebras.append((members, [part.tolist() for part in parts]))
    return sorted(algebras, key=lambda algebra: len(algebra[0]))
