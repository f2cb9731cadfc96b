"""Whether the traces on a group of tied points have a common basis, learnt one family of traces at a time.

A *trace* is the partition that the clusters at a grade make of the group, with one more vertex for all the
older points. A basis is one of the functions on the vertices, and it is *common* if for each trace some of it
spans the functions that are constant on the blocks.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache, lru_cache
from itertools import combinations, permutations

import numpy as np
from sympy.utilities.iterables import multiset_partitions

from staircode_proofs._enumeration.algebra import independent_rows
from staircode_proofs._search.sat.distances import Distances, Grade, Points

Partition = tuple[int, ...]
"""For each vertex, the first vertex of its block."""
Family = frozenset[Partition]

_MOST_LISTED_VERTICES = 6
"""Up to here all partitions, and all renumberings of the vertices, are few enough to list."""


class Traces:
    """Literals for the trace at each of some grades."""

    def __init__(self, distances: Distances, group: Points, older: Points, grades: list[Grade]) -> None:
        circuit = self.circuit = distances.circuit
        self.vertices = len(group) + bool(older)
        self._together: list[dict[tuple[int, int], int]] = []
        self._occurs: dict[Partition, int] = {}
        for grade in grades:
            dead = [circuit.any([distances.joined(grade, x, y) for y in older]) for x in group]
            self._together.append({(i, len(group)): literal for i, literal in enumerate(dead)})
            for (i, x), (j, y) in combinations(enumerate(group), 2):
                self._together[-1][i, j] = circuit.or_both(distances.joined(grade, x, y), dead[i], dead[j])

    def family(self) -> Family:
        """The traces in the last solution."""
        holds = self.circuit.holds
        return frozenset(
            tuple(next((i for i in range(j) if holds(together[i, j])), j) for j in range(self.vertices))
            for together in self._together
        )

    def occurs(self, partition: Partition) -> int:
        if partition not in self._occurs:
            self._occurs[partition] = self.circuit.any(self._is(partition, at) for at in self._together)
        return self._occurs[partition]

    def leave(self, family: Family) -> list[int]:
        """A clause: some trace is not in the family."""
        if self.vertices <= _MOST_LISTED_VERTICES:
            return [self.occurs(one) for one in _partitions(self.vertices) if one not in family]
        return [self.circuit.all(-self._is(one, at) for one in sorted(family)) for at in self._together]

    def _is(self, partition: Partition, together: dict[tuple[int, int], int]) -> int:
        inside = [together[first, j] for j, first in enumerate(partition) if first != j]
        return self.circuit.all(inside + [-together[pair] for pair in combinations(sorted({*partition}), 2)])


class CommonBasis:
    """A variable for whether the traces have a common basis modulo a prime."""

    def __init__(self, traces: Traces, prime: int) -> None:
        self._traces, self._prime, self.literal = traces, prime, traces.circuit.variable()

    def refine(self) -> int:
        """If the variable is wrong, state a largest family with a common basis or a least one without."""
        traces, family = self._traces, self._traces.family()
        basis = common_basis(family, self._prime)
        if (basis is not None) == traces.circuit.holds(self.literal):
            return 0
        if basis is not None:
            clauses = [[self.literal, *traces.leave(one)] for one in _renumbered(_spanned_by(basis))]
        else:
            for partition in sorted(family):
                if len(family) > 1 and common_basis(family - {partition}, self._prime) is None:
                    family -= {partition}
            clauses = [
                [-self.literal, *(-traces.occurs(p) for p in sorted(one))] for one in _renumbered(family)
            ]
        for clause in clauses:
            traces.circuit.add(clause)
        return len(clauses)


@lru_cache(maxsize=1 << 14)
def common_basis(family: Family, prime: int) -> tuple[tuple[int, ...], ...] | None:
    """Indicators that are a common basis, the constant first; or None if there is no such basis.

    For each join of the partitions, take blocks that complete those of all coarser joins. Together they span
    all functions, and there is a common basis exactly when they are no more than the vertices.
    """
    size = len(min(family))
    joins = {tuple(range(size)), (0,) * size}
    for partition in family:
        joins |= {_join(partition, other) for other in joins}
    basis: list[tuple[int, ...]] = []
    for join in sorted(joins, key=lambda one: (len(set(one)), one)):
        above = {block for other in joins - {join} if _join(join, other) == other for block in _blocks(other)}
        rows = [*above, *sorted(_blocks(join), key=sum)]
        basis += [rows[i] for i in independent_rows(np.array(rows), prime) if i >= len(above)]
        if len(basis) > size:
            return None
    return tuple(basis)


def _blocks(partition: Partition) -> list[tuple[int, ...]]:
    return [tuple(int(first == block) for first in partition) for block in sorted(set(partition))]


def _by_labels(labels: Sequence[object]) -> Partition:
    return tuple(map(labels.index, labels))


@lru_cache(maxsize=1 << 16)
def _join(first: Partition, second: Partition) -> Partition:
    labels = list(first)
    for i, j in enumerate(second):
        labels = [labels[i] if label == labels[j] else label for label in labels]
    return _by_labels(labels)


def _spanned_by(basis: Sequence[tuple[int, ...]]) -> Family:
    """The partitions whose functions are spanned by a part of the basis."""
    parts = (part for size in range(len(basis)) for part in combinations(basis[1:], size))
    found = ((_by_labels(list(zip(basis[0], *part, strict=True))), len(part) + 1) for part in parts)
    return frozenset(partition for partition, size in found if len(set(partition)) == size)


@cache
def _partitions(size: int) -> list[Partition]:
    return [
        tuple(next(min(block) for block in blocks if i in block) for i in range(size))
        for blocks in multiset_partitions(size)
    ]


def _renumbered(family: Family) -> Iterable[Family]:
    """What holds of a family holds of it under any numbering of the vertices."""
    return dict.fromkeys(
        frozenset(_by_labels([partition[i] for i in order]) for partition in family)
        for order in _numberings(len(min(family)))
    )


def _numberings(size: int) -> Iterator[Sequence[int]]:
    if size <= _MOST_LISTED_VERTICES:
        return permutations(range(size))
    return iter([range(size)])
