"""A literal for each yes-or-no question. docs/solver.md proves that each means what it says."""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations, groupby, permutations

from staircode_proofs._enumeration.algebra import PRIME
from staircode_proofs._search.questions import Question, field_can_matter
from staircode_proofs._search.sat.circuit import FALSE, TRUE
from staircode_proofs._search.sat.distances import Distances, Grade, Points, edge
from staircode_proofs._search.sat.spans import OutsideTheSpan
from staircode_proofs._search.sat.traces import CommonBasis, Traces


class Encoding:
    """Two conditions are linear algebra. Their variables start free, and `refine` binds them as needed."""

    def __init__(self, distances: Distances) -> None:
        self.distances, self.circuit = distances, distances.circuit
        self._literals: dict[Question, int] = {}
        self._subspaces: dict[tuple[Points, Points], _Subspace] = {}

    def literal(self, question: Question) -> int:
        if question not in self._literals:
            name, points, times, argument = question
            if (points, times) not in self._subspaces:
                self._subspaces[points, times] = _Subspace(self.distances, points, times)
            is_certain = len(question.possible_answers()) == 1
            encode = getattr(self._subspaces[points, times], name)
            self._literals[question] = TRUE if is_certain else encode(argument)
        return self._literals[question]

    def refine(self) -> int:
        """Add clauses against each such variable that is wrong in the last solution, and count those."""
        return sum(one.refine() for subspace in self._subspaces.values() for one in subspace.conditions)


class _Subspace:
    """Some points, oldest first, with their times. A method that is named after a question encodes it."""

    def __init__(self, distances: Distances, points: Points, times: Points) -> None:
        self._distances, self._circuit, self._points, self._times = (
            distances,
            distances.circuit,
            points,
            times,
        )
        self._time = dict(zip(points, times, strict=True))
        self._groups = [tuple(group) for _, group in groupby(points, self._time.__getitem__)]
        self._present = [
            tuple(sorted(x for x in points if self._time[x] <= time)) for time in sorted({*times})
        ]
        self._traces: dict[int, Traces] = {}
        self._bases: dict[tuple[int, int], CommonBasis] = {}
        self.conditions: list[CommonBasis | OutsideTheSpan] = []

    def ult(self, _: int) -> int:
        """No side of a triangle is longer than both the others."""
        at_most = self._distances.at_most
        return self._circuit.all(
            self._circuit.any([at_most(edge(x, y), edge(x, z)), at_most(edge(x, y), edge(y, z))])
            for x, y, z in permutations(self._points, 3)
        )

    def rep(self, _: int) -> int:
        """A point that is conquered at some scale in the end is conquered at that scale from its birth."""
        return self._circuit.all(
            self._circuit.any([-self._is_dead(x, end), self._is_dead(x, (self._present[time], end[1]))])
            for x, time in enumerate(self._times)
            for end in self._grades_from(self._times[-1])
        )

    def er(self, _: int) -> int:
        return self._circuit.all(self.has_constant_conqueror(x) for x in range(2, self._born_by(-2)))

    def has_constant_conqueror(self, x: int) -> int:
        circuit, joined = self._circuit, self._distances.joined
        grades = {grade: self._is_dead(x, grade) for grade in self._grades_from(self._times[x])}
        return circuit.any(
            circuit.all(circuit.any([-dead, joined(at, self._points[x], y)]) for at, dead in grades.items())
            for y in self._points[:x]
        )

    def dec(self, field: int) -> int:
        """In each group the traces have a common basis, and later points link no cut that they leave."""
        conditions = []
        for time, group in enumerate(self._groups[:-1]):
            # Without older points, a set and its complement make the same cut.
            conditions += [self._cut_lasts(time, side) for side in _subsets(group[time == 0 :])]
            if len(group) + (time > 0) > 2 and time < len(self._groups) - 2:
                conditions.append(
                    self._common_basis(time, field if field_can_matter(self._times, time) else 0)
                )
        return self._circuit.all(conditions)

    def is_summand(self, x: int) -> int:
        """Some set of the points born with x is closed inside its staircase, and no sum of clusters above."""
        time, options = self._times[x], []
        above = {grade: self._is_dead(x, grade) for grade in self._grades_from(time)}
        for side in _subsets(self._groups[time]):
            self.conditions.append(OutsideTheSpan(self._distances, self._present[time], side, above))
            is_closed = -self._is_linked(time, side, lambda grade: -self._is_dead(x, grade))
            options.append(self._circuit.all([is_closed, self.conditions[-1].literal]))
        return self._circuit.any(options)

    def _born_by(self, time: int) -> int:
        return len(self._present[time]) if len(self._present) > 1 else 0

    def _grades_from(self, time: int) -> list[Grade]:
        """All the grades at which the clusters can change, from this time on."""
        return [
            (present, scale)
            for present in self._present[time:]
            for scale in dict.fromkeys(
                scale for e in combinations(present, 2) for scale in self._distances.scales_of(e)
            )
        ]

    def _grades_of(self, x: int, y: int, time: int) -> list[Grade]:
        """The grades that can be the least one with the edge xy, from this time on."""
        present = self._present[max(time, self._time[x], self._time[y])]
        return [(present, scale) for scale in self._distances.scales_of(edge(x, y))]

    def _meet(self, grade: Grade, some: Sequence[int], others: Sequence[int]) -> int:
        return self._circuit.any([self._distances.joined(grade, x, y) for x in some for y in others])

    def _is_dead(self, x: int, grade: Grade) -> int:
        """Whether the point in place x shares a cluster with an older one."""
        return self._meet(grade, self._points[x : x + 1], self._points[:x])

    def _cut_lasts(self, time: int, side: Points) -> int:
        rest = [x for x in self._present[time] if x not in side]
        return -self._is_linked(time, side, lambda grade: -self._meet(grade, side, rest), directly=False)

    def _is_linked(
        self, time: int, side: Points, counts: Callable[[Grade], int], directly: bool = True
    ) -> int:
        """Whether edges at grades that count lead from `side` to another point born by then."""
        circuit, within = self._circuit, self._distances.within

        def link(some: Sequence[int], others: Sequence[int]) -> int:
            return circuit.any(
                circuit.all([within(edge(x, y), grade[1]), counts(grade)])
                for x in some
                for y in others
                for grade in self._grades_of(x, y, time)
            )

        rest = tuple(x for x in self._present[time] if x not in side)
        nodes = [side, rest, *((x,) for x in self._points[len(self._present[time]) :])]
        links = {
            (i, j): link(nodes[i], nodes[j]) if j > 1 or directly else FALSE
            for i, j in combinations(range(len(nodes)), 2)
        }
        for k in reversed(range(2, len(nodes))):
            for i, j in combinations(range(k), 2):
                links[i, j] = circuit.or_both(links[i, j], links[i, k], links[j, k])
        return links[0, 1]

    def _common_basis(self, time: int, field: int) -> int:
        if time not in self._traces:
            older = self._present[time - 1] if time else ()
            edges = (pair for pair in combinations(self._points, 2) if self._time[pair[1]] >= time)
            grades = dict.fromkeys(grade for pair in edges for grade in self._grades_of(*pair, time))
            self._traces[time] = Traces(self._distances, self._groups[time], older, list(grades))
        if (time, field) not in self._bases:
            self._bases[time, field] = CommonBasis(self._traces[time], field or PRIME)
            self.conditions.append(self._bases[time, field])
            if field:
                # Dec over any GF(p) implies Dec over Q, and so it is for the traces.
                self._circuit.add([-self._bases[time, field].literal, self._common_basis(time, 0)])
        return self._bases[time, field].literal


def _subsets(points: Points) -> Iterator[Points]:
    return (subset for size in range(1, len(points) + 1) for subset in combinations(points, size))
