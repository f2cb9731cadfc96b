"""A basis of the chains of points, kept as a tree and a list of changes. Points are numbered by age."""

from collections.abc import Iterable
from heapq import heappop, heappush

from staircode._base.lazy import pickled_as
from staircode._core.arrays import Indices
from staircode._strata.fields import Coefficient, Field

Vector = dict[int, Coefficient]
"""Sparse: no coefficient is zero."""


class OutOfWork(Exception):
    """The work limit was reached."""


@pickled_as("staircode._Basis")
class Basis:
    """One vector to a point. At first it is x - parents[x], and for the oldest point the point itself.

    Changes are only recorded, and a vector replays those that touch it. So the cost follows the
    vectors asked about, not the size of the space.
    """

    def __init__(self, parents: Indices, field: Field, work_limit: float) -> None:
        self.parents = parents
        self.field = field
        self.work_left = work_limit
        self._changes: list[tuple[int, Vector]] = []
        self._changes_of: dict[int, list[int]] = {}

    def spend(self, work: int) -> None:
        self.work_left -= work
        if self.work_left < 0:
            raise OutOfWork

    def add(self, target: Vector, factor: Coefficient, other: Vector) -> None:
        """target += factor * other."""
        self.spend(len(other))
        for index, value in other.items():
            if total := self.field.reduce(target.get(index, 0) + factor * value):
                target[index] = total
            else:
                target.pop(index, None)

    def change(self, point: int, others: Vector) -> None:
        """Add a combination of other basis vectors to the vector of `point`."""
        if others:
            self._changes_of.setdefault(point, []).append(len(self._changes))
            self._changes.append((point, others))

    def difference(self, x: int, y: int) -> Vector:
        """The coordinates of x - y. In the first basis they are the path from x to y in the tree."""
        path: Vector = {}
        parents, minus_one = self.parents.data, self.field.reduce(-1)
        while x != y:
            if x > y:
                path[x], x = 1, parents[x]
            else:
                path[y], y = minus_one, parents[y]
        self.spend(len(path))
        return self._replay(path, 1)

    def chain(self, point: int) -> Vector:
        """The basis vector of `point`, as a combination of points."""
        chain: Vector = {}
        for x, value in self._replay({point: 1}, -1).items():
            self.add(chain, value, {x: 1, int(self.parents[x]): -1} if x else {x: 1})
        return chain

    def _replay(self, vector: Vector, direction: int) -> Vector:
        """Carry coordinates from the first basis to the current one (1), or back (-1)."""
        due: list[int] = []
        seen: set[int] = set()

        def schedule(points: Iterable[int], after: float) -> None:
            for point in points:
                if point in self._changes_of and point not in seen:
                    seen.add(point)
                    self.spend(len(self._changes_of[point]))
                    for index in self._changes_of[point]:
                        if direction * index > after:
                            heappush(due, direction * index)

        schedule(vector, -len(self._changes) - 1)
        while due:
            now = heappop(due)
            point, others = self._changes[direction * now]
            if point in vector:
                self.add(vector, -direction * vector[point], others)
                schedule(others, now)
        return vector
