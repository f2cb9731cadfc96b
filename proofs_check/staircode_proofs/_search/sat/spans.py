"""Whether a set of points is no sum of clusters, learnt one witness at a time."""

from collections.abc import Mapping
from itertools import combinations

import numpy as np

from staircode_proofs._enumeration.algebra import PRIME, null_space
from staircode_proofs._search.sat.circuit import TRUE
from staircode_proofs._search.sat.distances import Distances, Grade, Points


class OutsideTheSpan:
    """A variable for whether, among `points`, the indicator of `side` is no combination of clusters.

    The clusters are those at the `grades` whose literals hold.
    """

    def __init__(
        self, distances: Distances, points: Points, side: Points, grades: Mapping[Grade, int]
    ) -> None:
        self._circuit, self._size, self._side = distances.circuit, len(points), [x in side for x in points]
        self._grades = [
            (counts, [[distances.joined(grade, x, y) for y in points] for x in points])
            for grade, counts in grades.items()
        ]
        self.literal = self._circuit.variable()

    def refine(self) -> int:
        """If the variable is wrong, state the chain or the combination that shows it."""
        circuit, holds = self._circuit, self._circuit.holds
        found = {tuple(map(holds, row)) for counts, rows in self._grades if holds(counts) for row in rows}
        # With levels, the one cluster above them all is at none of the grades.
        clusters = sorted(found | {(True,) * self._size}, key=lambda one: (-sum(one), one))
        chains = [one for one in null_space(np.array(clusters, np.int64), PRIME) if one @ self._side % PRIME]
        if bool(chains) == holds(self.literal):
            return 0
        if chains:
            chain = {x: c for x, c in enumerate(min(chains, key=np.count_nonzero).tolist()) if c}
            fails = (circuit.all([counts, -self._bounds(chain, rows)]) for counts, rows in self._grades)
            circuit.add([self.literal, *fails])
        else:
            weights = null_space(np.array([*clusters, self._side], np.int64).T, PRIME)[-1, :-1]
            used = (one for one, weight in zip(clusters, weights, strict=True) if weight and not all(one))
            circuit.add([-self.literal, *(-self._occurs(one) for one in used)])
        return 1

    def _bounds(self, chain: dict[int, int], joined: list[list[int]]) -> int:
        """Whether the chain sums to zero on each cluster: whether it is made of such pieces."""
        if not chain:
            return TRUE
        circuit, (first, *others) = self._circuit, chain
        return circuit.any(
            circuit.all(
                [joined[first][y] for y in piece]
                + [self._bounds({y: chain[y] for y in others if y not in piece}, joined)]
            )
            for size in range(1, len(others) + 1)
            for piece in combinations(others, size)
            if (chain[first] + sum(chain[y] for y in piece)) % PRIME == 0
        )

    def _occurs(self, members: tuple[bool, ...]) -> int:
        """Whether these points are a union of clusters at a grade that counts."""
        across = [(x, y) for x, y in combinations(range(self._size), 2) if members[x] != members[y]]
        return self._circuit.any(
            self._circuit.all([counts, *(-joined[x][y] for x, y in across)])
            for counts, joined in self._grades
        )
