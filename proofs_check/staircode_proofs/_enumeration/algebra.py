"""Linear algebra for screening, modulo a large prime. The reference confirms each hit over the rationals."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import combinations
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from staircode_proofs._enumeration.elimination import MAX_POINTS, find_summands, reduce_rows
from staircode_proofs._enumeration.types import Integers
from staircode_proofs._exact.numbers import Number

PRIME = 2**31 - 1
"""It exceeds every minor of a matrix of zeros and ones with 16 columns, so their ranks are those over Q."""
Graph = tuple[tuple[int, ...], frozenset[tuple[int, int]]]
"""The points, sorted, and the edges (x, y) with x < y."""
Grade = tuple[Number, Number]


def staircases_that_split(keys: Integers, times: Integers) -> NDArray[np.bool_]:
    """(m, n): whether each point's staircase is a summand. `keys` is (m, n(n-1)/2) and `times` (m, n)."""
    assert times.shape[1] <= MAX_POINTS
    splits = np.empty(times.shape, np.uint8)
    find_summands(np.ascontiguousarray(keys, np.int64), np.ascontiguousarray(times, np.int64), PRIME, splits)
    return splits.view(np.bool_)


class Presentation(NamedTuple):
    """A module by its generators and relations. `matrix` has a row for each relation."""

    generators: Sequence[Grade]
    relations: Sequence[Grade]
    matrix: Integers


def hom_dimension(source: Presentation, target: Presentation, prime: int) -> int:
    """The lifts, less those that send each generator to a relation."""
    unknown, equations = _lifts(source, target, prime)
    zeros = sum(rank(_relations_at(target, grade), prime) for grade in source.generators)
    return int(unknown.sum()) - rank(equations, prime) - zeros


def has_an_invertible_lift(source: Presentation, target: Presentation) -> bool:
    """Whether one lift, picked at random, is invertible. If any is, that one almost surely is."""
    unknown, equations = _lifts(source, target, PRIME)
    basis, lift = null_space(equations, PRIME), np.zeros(len(unknown), np.int64)
    lift[unknown] = np.random.default_rng(0).integers(2**20, size=len(basis)) @ basis
    sizes = len(source.generators), len(target.generators)
    return rank(lift.reshape(sizes), PRIME) == max(sizes)


def _lifts(source: Presentation, target: Presentation, prime: int) -> tuple[NDArray[np.bool_], Integers]:
    """A lift of a morphism is a matrix that sends generators to earlier ones, and relations to relations.

    This gives the entries that can be non-zero, and the equations on them.
    """
    unknown = np.concatenate([_reached(target.generators, grade) for grade in source.generators])
    equations = [np.zeros((0, len(unknown)), np.int64)]
    for grade, relation in zip(source.relations, source.matrix, strict=True):
        forms = null_space(_relations_at(target, grade), prime)
        equations.append((relation[:, None] * forms[:, None]).reshape(len(forms), len(unknown)))
    return unknown, np.concatenate(equations)[:, unknown]


def _reached(grades: Sequence[Grade], top: Grade) -> NDArray[np.bool_]:
    return np.array([bool(sigma <= top[0] and epsilon <= top[1]) for sigma, epsilon in grades], bool)


def _relations_at(module: Presentation, grade: Grade) -> Integers:
    return module.matrix[_reached(module.relations, grade)]


def rank(matrix: Integers, prime: int) -> int:
    return reduce_rows(np.ascontiguousarray(matrix % prime), prime)


def independent_rows(matrix: Integers, prime: int) -> list[int]:
    """The rows that are no combination of earlier ones."""
    columns = np.ascontiguousarray(matrix.T % prime)
    return list((columns[: reduce_rows(columns, prime)] != 0).argmax(axis=1).tolist())


def null_space(matrix: Integers, prime: int) -> Integers:
    """A basis, in rows, of the vectors that every row of `matrix` kills. Its entries lie around zero."""
    rows = np.ascontiguousarray(matrix % prime)
    rows = rows[: reduce_rows(rows, prime)]
    pivots = (rows != 0).argmax(axis=1)
    inverses = np.array(
        [pow(int(row[at]), -1, prime) for row, at in zip(rows, pivots, strict=True)], np.int64
    )
    basis = np.eye(rows.shape[1], dtype=np.int64)
    basis[:, pivots] = (prime // 2 - rows.T * inverses) % prime - prime // 2
    return np.delete(basis, pivots, axis=0)


@lru_cache(maxsize=1 << 17)
def lasting_classes(source: Graph, target: Graph, degree: int) -> int:
    """The rank in homology of the inclusion of one clique complex in a larger one."""
    early = _cliques(source, degree + 1)
    cycles = len(early) - len(_pivots(early, _cliques(source, degree))) if degree else len(early)
    if not cycles:
        return 0
    # With the early simplices first, a reduced boundary lies in the source exactly if its last simplex does.
    rows = list(dict.fromkeys([*early, *_cliques(target, degree + 1)]))
    return cycles - sum(last < len(early) for last in _pivots(_cliques(target, degree + 2), rows))


def _cliques(graph: Graph, size: int) -> list[tuple[int, ...]]:
    points, edges = graph
    return [one for one in combinations(points, size) if edges.issuperset(combinations(one, 2))]


def _pivots(simplices: list[tuple[int, ...]], faces: list[tuple[int, ...]]) -> list[int]:
    """The last row of each non-zero column of the boundary matrix, once those are all different."""
    row, reduced = {face: index for index, face in enumerate(faces)}, dict[int, dict[int, int]]()
    for simplex in simplices:
        column = {row[simplex[:i] + simplex[i + 1 :]]: (-1) ** i for i in range(len(simplex))}
        while column and (last := max(column)) in reduced:
            other = reduced[last]
            mixed = (
                (i, column.get(i, 0) * other[last] - other.get(i, 0) * column[last]) for i in column | other
            )
            column = {i: entry % PRIME for i, entry in mixed if entry % PRIME}
        if column:
            reduced[last] = column
    return list(reduced)
