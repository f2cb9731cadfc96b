"""A space whose answers come from the fast path.

Clusters depend on the order of the values alone. So the fast path works on small integer keys
in that order, which float64 holds exactly, and its answers are translated back to exact numbers.
"""

import math
import operator
from collections import Counter
from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import combinations, starmap
from typing import Any

import numpy as np
from scipy.spatial.distance import squareform

import staircode
import staircode_reference as reference
from staircode._base.lazy import pickled_as
from staircode._base.threads import spans
from staircode_proofs._enumeration.algebra import PRIME, Graph, lasting_classes, staircases_that_split
from staircode_proofs._enumeration.types import Integers
from staircode_proofs._exact.diagram import Partition
from staircode_proofs._exact.numbers import Code, Multiplicities, Number, Table
from staircode_proofs._space.facts import Questioned, fact
from staircode_proofs._space.space import Betti, Space, Summand


@pickled_as("staircode_proofs._Batch")
class Batch:
    """Spaces of one size. The first of them to be asked a question has it answered for all."""

    def __init__(self, keys: Integers, times: Integers) -> None:
        self.keys, self.times = keys, times
        self._classes: dict[tuple[int, bool], Any] = {}

    def classes(self, field: int = 0, heights: bool = False) -> Any:
        if (field, heights) not in self._classes:
            classes = staircode.classify_batch(self.keys, self.times, field=field, heights=heights)
            self._classes[field, heights] = classes
        return self._classes[field, heights]

    @cached_property
    def functions(self) -> list[tuple[int, ...]]:
        """The times of each space."""
        return list(map(tuple, self.times.tolist()))

    @cached_property
    def splitting(self) -> list[list[bool]]:
        """For each space and point, whether its staircase is a summand."""
        # Each space takes n³ numbers at a time.
        parts = spans(0, len(self.times), 1 + 2**18 // self.times.shape[1] ** 3)
        return [
            row for a, b in parts for row in staircases_that_split(self.keys[a:b], self.times[a:b]).tolist()
        ]

    @cached_property
    def staircodes(self) -> list[Code]:
        """The staircode of each space, in times and keys. No Python code runs for each space or step."""
        order = self.times.argsort(axis=1)[:, None]
        heights = np.take_along_axis(self.classes(heights=True).heights, order, axis=2)
        # Before a point's birth its height is nan, which differs from everything.
        starts = heights >= 0
        starts[..., 1:] &= heights[..., 1:] != heights[..., :-1]
        times = np.broadcast_to(np.sort(self.times, axis=1)[:, None], starts.shape)[starts]
        finite = heights[starts] < math.inf
        keys = np.full(len(finite), math.inf, dtype=object)
        keys[finite] = heights[starts][finite].astype(np.int64)
        steps = tuple(zip(times.tolist(), keys.tolist(), strict=True))
        ends = starts.sum(axis=2).cumsum().tolist()
        staircases = map(steps.__getitem__, map(slice, [0, *ends], ends))
        return list(zip(*[staircases] * self.times.shape[1], strict=True))


@pickled_as("staircode_proofs._QuickSpace")
class QuickSpace(Space):
    """A space with any number of functions, whose numbers need no check and whose ranks are screened."""

    def __init__(self, d: Table, f: Sequence[Number]) -> None:
        Questioned.__init__(self)
        vars(self)["_d"], self._f = d, tuple(f)

    @cached_property
    def _reference(self) -> reference.AugmentedSpace:  # type: ignore[override]
        """For the questions that the fast path has no answer to."""
        first = [value[0] for value in self._f] if self.functions > 1 else self._f
        return reference.AugmentedSpace(self._d, first, check_metric=False)

    @cached_property
    def _graphs(self) -> dict[tuple[Number, ...], Graph]:
        return {}

    def _graph(self, grade: tuple[Number, ...]) -> Graph:
        if grade not in self._graphs:
            *sigmas, epsilon = grade
            births = self._f if self.functions > 1 else zip(self._f)
            points = tuple(
                x for x, at in enumerate(births) if epsilon >= 0 and all(map(operator.le, at, sigmas))
            )
            d = self._d
            self._graphs[grade] = (
                points,
                frozenset((x, y) for x, y in combinations(points, 2) if d[x][y] <= epsilon),
            )
        return self._graphs[grade]

    def _rank(self, source: tuple[Number, ...], target: tuple[Number, ...], degree: int) -> int:
        return lasting_classes(self._graph(source), self._graph(target), degree)


@pickled_as("staircode_proofs._ScreenedSpace")
class ScreenedSpace(QuickSpace):
    """Space number `index` of `batch`. A key stands for the distance `length(key)`."""

    def __init__(
        self, batch: Batch, index: int, length: Callable[[int], Number], f: Sequence[Number]
    ) -> None:
        Questioned.__init__(self)
        self._batch, self._index, self._length, self._f = batch, index, length, tuple(f)

    @cached_property
    def _square(self) -> Any:
        return squareform(self._batch.keys[self._index], checks=False)

    @cached_property
    def _d(self) -> Table:
        return tuple(tuple(map(self._length, row)) for row in self._square.tolist())

    @cached_property
    def _sigma_at(self) -> dict[float, Number]:
        return dict(zip(self._batch.functions[self._index], self._f, strict=True))

    @cached_property
    def _code(self) -> staircode.Staircode:
        times = self._batch.times[self._index]
        return staircode.compute(self._square, times, "precomputed", n_jobs=1, progress=False)

    @cached_property
    def _decorated(self) -> list[list[tuple[Number, Number, int]]]:
        """For each point its (sigma, height, conqueror)."""
        offsets, times, heights, conquerors = (array.tolist() for array in self._code.flat)
        steps = [(*self._grade(*grade), y) for *grade, y in zip(times, heights, conquerors, strict=True)]
        return [steps[offsets[x] : offsets[x + 1]] for x in self.points]

    def _height(self, key: float) -> Number:
        return key if key == math.inf else self._length(int(key))

    def _grade(self, time: float, key: float) -> tuple[Number, Number]:
        return self._sigma_at[time], self._height(key)

    def _stratum(self, name: str) -> bool:
        return bool(getattr(self._batch.classes(), name)[self._index])

    def _derived(self, points: Sequence[int], f: Sequence[Number]) -> Space:
        if isinstance(f[0], tuple):
            return QuickSpace(tuple(tuple(self._d[x][y] for y in points) for x in points), f)
        keys = squareform(self._square[np.ix_(points, points)], checks=False)
        times = np.array([list(map(sorted(f).index, f))])
        return ScreenedSpace(Batch(keys[None], times), 0, self._length, f)

    def _summands(self) -> tuple[Summand, ...]:
        if len(set(self._f)) < self.n:
            # The points of a summand are then a choice, and a certificate states the reference's.
            return super()._summands()
        if not self.dec:
            return tuple(
                Summand(
                    tuple(part.points.tolist()),
                    tuple(starmap(self._grade, part.generator_grades.tolist())),
                    tuple(starmap(self._grade, sorted(part.relation_grades.tolist()))),
                    part.is_interval,
                    part.indecomposable,
                )
                for part in self._code.decompose(PRIME, math.inf, progress=False)
            )
        # Without ties in f, a barcode is the staircode.
        return tuple(
            Summand(
                (x,), ((steps[0][0], 0),), tuple(step for step in steps if step[1] != math.inf), True, True
            )
            for x, steps in sorted(enumerate(self.staircode), key=lambda item: item[1][0][0])
            if steps[0][1] != 0
        )

    @fact
    def is_summand(self, x: int) -> bool:
        return self._batch.splitting[self._index][self._point(x)]

    @fact
    def dec_over(self, p: int) -> bool:
        return bool(self._batch.classes(field=p).dec[self._index])

    @fact
    def has_constant_conqueror(self, x: int) -> bool:
        return bool(self._batch.classes().constant[self._index, self._point(x)])

    @property
    @fact
    def staircode(self) -> Code:
        code = self._batch.staircodes[self._index]
        if self._length is int and self._f == self._batch.functions[self._index]:
            return code
        return tuple(tuple(starmap(self._grade, steps)) for steps in code)

    @property
    @fact
    def betti(self) -> Betti:
        return tuple(
            Multiplicities(Counter(starmap(self._grade, beta.tolist())))
            for beta in self._code.betti(n_jobs=1)
        )

    @fact
    def clusters(self, sigma: Number, epsilon: Number) -> Partition:
        cluster_of: dict[int, set[int]] = {}
        for x in sorted(self.points, key=self._batch.functions[self._index].__getitem__):
            if begun := [step for step in self._decorated[x] if step[0] <= sigma and epsilon >= 0]:
                _, height, conqueror = begun[-1]
                cluster_of[x] = cluster_of[conqueror] if conqueror >= 0 and height <= epsilon else set()
                cluster_of[x].add(x)
        return frozenset(map(frozenset, cluster_of.values()))

    @property
    @fact
    def barcode(self) -> Code | None:
        # The generalized persistence diagram of a sum of intervals is its barcode.
        return tuple(Counter(self.diagram).elements()) if self.dec else None
