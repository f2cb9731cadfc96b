"""The distances as variables, and the clusters as gates.

A *scale* is a value of epsilon at which clusters can change: the length of an edge, or a level.
"""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Hashable, Iterable
from itertools import combinations, pairwise, permutations
from typing import Any

from staircode_proofs._search.sat.circuit import FALSE, TRUE, Circuit

Edge = tuple[int, int]
Points = tuple[int, ...]
Grade = tuple[Points, Hashable]
"""The points that are present, sorted, and a scale."""
_MOST_IMPLIED = 500_000


def edge(x: int, y: int) -> Edge:
    return (x, y) if x < y else (y, x)


class Distances(ABC):
    """Those of n points. Subspaces share the clusters that they have in common."""

    def __init__(self, circuit: Circuit, n: int) -> None:
        self.circuit, self.edges = circuit, list(combinations(range(n), 2))
        self._within: dict[tuple[Edge, Any], int] = {}
        self._joined: defaultdict[tuple[Points, int, int], dict[Hashable, int]] = defaultdict(dict)

    @abstractmethod
    def scales_of(self, e: Edge) -> Iterable[Hashable]:
        """The scales that can be the length of e, but for one at which every edge is present."""

    @abstractmethod
    def at_most(self, e: Edge, other: Edge) -> int:
        """Whether e is no longer than the other."""

    @abstractmethod
    def ranks(self) -> list[int]:
        """Numbers in the order that the distances have in the last solution."""

    @abstractmethod
    def _is_below(self, scale: Any, other: Any) -> int:
        """A literal that implies that the one scale is at most the other."""

    def within(self, e: Edge, scale: Hashable) -> int:
        return self._within[e, scale]

    def joined(self, grade: Grade, x: int, y: int) -> int:
        """Whether x and y share a cluster. The points are added one at a time."""
        if x == y:
            return TRUE
        (points, scale), (x, y) = grade, edge(x, y)
        known = self._joined[points, x, y]
        if scale not in known:
            before, last, circuit = (points[:-1], scale), points[-1], self.circuit
            if y == last:
                gate = self.within((x, y), scale)
                for z in points[:-1]:
                    if z != x:
                        gate = circuit.or_both(gate, self.within((z, y), scale), self.joined(before, x, z))
            else:
                gate = circuit.or_both(
                    self.joined(before, x, y), self.joined(grade, x, last), self.joined(grade, y, last)
                )
            known[scale] = gate
        return known[scale]

    def state_that_clusters_grow(self) -> None:
        """Add implied clauses. They slow each step of the solver, but shorten its proofs several times."""
        if sum(len(known) ** 2 for known in self._joined.values()) > _MOST_IMPLIED:
            return
        for known in self._joined.values():
            for (scale, gate), (other, later) in permutations(known.items(), 2):
                if (is_below := self._is_below(scale, other)) != FALSE:
                    self.circuit.add([-is_below, -gate, later])


class Order(Distances):
    """Any order of the distances. A variable for each two edges says which is the shorter."""

    def __init__(self, circuit: Circuit, n: int, tied: bool) -> None:
        super().__init__(circuit, n)
        at_most = self._within
        at_most |= {(e, e): TRUE for e in self.edges}
        for e, g in combinations(self.edges, 2):
            at_most[e, g] = circuit.variable()
            at_most[g, e] = circuit.variable() if tied else -at_most[e, g]
            if tied:
                circuit.add([at_most[e, g], at_most[g, e]])
        for three in combinations(self.edges, 3):
            # Without ties, the three rotations of a cycle give one clause.
            for e, g, h in permutations(three) if tied else (three, three[::-1]):
                circuit.add([-at_most[e, g], -at_most[g, h], at_most[e, h]])

    def scales_of(self, e: Edge) -> Iterable[Hashable]:
        return (e,)

    def at_most(self, e: Edge, other: Edge) -> int:
        return self.within(e, other)

    def _is_below(self, scale: Any, other: Any) -> int:
        return self.within(scale, other)

    def ranks(self) -> list[int]:
        return [sum(self.circuit.holds(self.within(g, e)) for g in self.edges) for e in self.edges]


class Levels(Distances):
    """Each distance is one of a few levels, or lies above them all. Few scales make few clusters."""

    def __init__(self, circuit: Circuit, n: int, levels: int) -> None:
        super().__init__(circuit, n)
        self._levels = range(min(levels, len(self.edges)))
        self._within |= {(e, level): circuit.variable() for e in self.edges for level in self._levels}
        for e in self.edges:
            for lower, higher in pairwise(self._levels):
                circuit.add([-self.within(e, lower), self.within(e, higher)])

    def scales_of(self, e: Edge) -> Iterable[Hashable]:
        return self._levels

    def at_most(self, e: Edge, other: Edge) -> int:
        circuit = self.circuit
        return circuit.all(circuit.any([self.within(e, at), -self.within(other, at)]) for at in self._levels)

    def _is_below(self, scale: Any, other: Any) -> int:
        return TRUE if scale + 1 == other else FALSE

    def ranks(self) -> list[int]:
        return [sum(not self.circuit.holds(self.within(e, at)) for at in self._levels) for e in self.edges]
