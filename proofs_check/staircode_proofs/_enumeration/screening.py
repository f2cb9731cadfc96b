"""A space whose answers come from the fast path.

Clusters depend on the order of the values alone. So the fast path works on small integer keys
in that order, which float64 holds exactly, and its answers are translated back to exact numbers.
"""

import math
import operator
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, lru_cache
from itertools import combinations, starmap
from typing import Any

import numpy as np
from scipy.spatial.distance import squareform

import staircode
import staircode_reference as reference
from staircode._base.lazy import pickled_as
from staircode_proofs._enumeration.algebra import (
    PRIME,
    Graph,
    Presentation,
    has_an_invertible_lift,
    hom_dimension,
    lasting_classes,
    staircases_that_split,
)
from staircode_proofs._enumeration.types import Integers
from staircode_proofs._exact.diagram import Partition
from staircode_proofs._exact.numbers import Code, Multiplicities, Number, Table
from staircode_proofs._space.facts import Questioned, fact
from staircode_proofs._space.space import Betti, Space, Summand

_MOST_SUBSPACES = 512
_SPACES_PER_CALL = 64
"""A call to the fast path costs about as much as this many more spaces in it."""


@lru_cache(maxsize=1 << 12)
def pairs_among(n: int, points: tuple[int, ...]) -> Integers:
    """Where the condensed distances of a subspace lie among those of all n points."""
    place = np.zeros((n, n), np.int64)
    place[np.triu_indices(n, 1)] = np.arange(math.comb(n, 2))
    return np.array([place[min(pair), max(pair)] for pair in combinations(points, 2)], np.int64)


@pickled_as("staircode_proofs._Batch")
class Batch:
    """Spaces of one size. The first of them to be asked a question has it answered for all."""

    def __init__(self, keys: Integers, times: Integers) -> None:
        self.keys, self.times = keys, times
        self._classes: dict[tuple[int, bool], Any] = {}

    def subspace(self, index: int, points: tuple[int, ...]) -> tuple["Batch", int]:
        """A batch that holds this subspace of one space, and its place there.

        Once enough spaces have been asked for the same points, all the others are taken along.
        """
        self._requests[points] += 1
        if points not in self._subspaces:
            pairs = pairs_among(self.times.shape[1], points)
            is_rare = self._requests[points] * _SPACES_PER_CALL < len(self.times)
            if is_rare or len(self._subspaces) == _MOST_SUBSPACES:
                return Batch(self.keys[index, pairs][None], self.times[index, points][None]), 0
            self._subspaces[points] = Batch(self.keys[:, pairs], self.times[:, points])
        return self._subspaces[points], index

    @cached_property
    def _requests(self) -> Counter[tuple[int, ...]]:
        return Counter()

    @cached_property
    def _subspaces(self) -> dict[tuple[int, ...], "Batch"]:
        return {}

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
        return list(staircases_that_split(self.keys, self.times).tolist())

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
        if all(self._f[x] == value for x, value in zip(points, f, strict=True)):
            return ScreenedSpace(*self._batch.subspace(self._index, tuple(points)), self._length, f)
        keys = self._batch.keys[self._index, pairs_among(self.n, tuple(points))]
        times = np.array([list(map(sorted(f).index, f))])
        return ScreenedSpace(Batch(keys[None], times), 0, self._length, f)

    @cached_property
    def _fast_parts(self) -> dict[int, staircode.Summands]:
        return {}

    def _decomposed(self, p: int) -> staircode.Summands:
        if p not in self._fast_parts:
            self._fast_parts[p] = self._code.decompose(p or PRIME, math.inf, progress=False)
        return self._fast_parts[p]

    def _is_dec(self, p: int) -> bool:
        return bool(self._batch.classes(field=p).dec[self._index])

    def _summands(self, p: int) -> tuple[Summand, ...]:
        if len(set(self._f)) < self.n or p > PRIME:
            # With ties the points of a summand are a choice, and a certificate states the reference's.
            return super()._summands(p)
        if not self.dec:
            return tuple(
                Summand(
                    tuple(part.points.tolist()),
                    tuple(starmap(self._grade, part.generator_grades.tolist())),
                    tuple(starmap(self._grade, sorted(part.relation_grades.tolist()))),
                    part.is_interval,
                    part.indecomposable,
                )
                for part in self._decomposed(p)
            )
        # Without ties in f, a barcode is the staircode.
        return tuple(
            Summand(
                (x,), ((steps[0][0], 0),), tuple(step for step in steps if step[1] != math.inf), True, True
            )
            for x, steps in sorted(enumerate(self.staircode), key=lambda item: item[1][0][0])
            if steps[0][1] != 0
        )

    def _summand_end_dimensions(self, p: int) -> tuple[int, ...]:
        if p <= PRIME and self._is_dec(p):
            return tuple(1 for steps in self.staircode if steps[0][1] != 0)
        if len(set(self._f)) < self.n or p > PRIME:
            return super()._summand_end_dimensions(p)

        def dimension(part: staircode.Summand) -> int:
            matrix = part.matrix.toarray().astype(np.int64)
            module = Presentation(part.generator_grades.tolist(), part.relation_grades.tolist(), matrix)
            return hom_dimension(module, module, p or PRIME)

        return tuple(1 if part.is_interval else dimension(part) for part in self._decomposed(p))

    @cached_property
    def _presentation(self) -> Presentation:
        """Each step of finite height makes its point equal to its conqueror."""
        steps = [(x, *step) for x, own in enumerate(self._decorated) for step in own if step[2] >= 0]
        unit = np.eye(self.n, dtype=np.int64)
        matrix = unit[[step[0] for step in steps]] - unit[[step[3] for step in steps]]
        return Presentation([(value, 0) for value in self._f], [step[1:3] for step in steps], matrix)

    def _hom_dimension(self, other: Space, p: int) -> int:
        if not isinstance(other, ScreenedSpace) or p > PRIME:
            return super()._hom_dimension(other, p)
        return hom_dimension(self._presentation, other._presentation, p or PRIME)

    def _is_isomorphic(self, other: Space, heights: Iterable[Number]) -> bool:
        if self.dec or other.dec:
            return self.barcode == other.barcode
        # With equal staircodes the dimensions agree, so a surjection is an isomorphism.
        if (
            isinstance(other, ScreenedSpace)
            and sorted(self.staircode) == sorted(other.staircode)
            and has_an_invertible_lift(self._presentation, other._presentation)
        ):
            return True
        return super()._is_isomorphic(other, heights)

    def _betti(self, p: int) -> Betti:
        # The maps of the Koszul complex are incidence matrices of graphs, whose ranks no field changes.
        return tuple(
            Multiplicities(Counter(starmap(self._grade, beta.tolist())))
            for beta in self._code.betti(n_jobs=1)
        )

    @fact
    def is_summand(self, x: int) -> bool:
        return self._batch.splitting[self._index][self._point(x)]

    @fact
    def dec_over(self, p: int) -> bool:
        return self._is_dec(p)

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
        if not self.dec:
            return None
        bars = self.staircode
        if not self.er and len(set(self._f)) < self.n:
            found: Any = staircode.classify(self._code, effort=math.inf, progress=False).dec.witness
            bars = tuple(tuple(starmap(self._grade, found.steps(x).tolist())) for x in self.points)
        return tuple(sorted(steps for steps in bars if steps[0][1] != 0))
