"""Deciding Dec, ties included, by one sweep over the grades. Points are numbered by age.

The module is the span of the points modulo the relations x - conqueror, one at each step's corner.
It is interval decomposable exactly when one basis has a subset that spans each sublevel set and a
subset that spans the relations at each grade. The sweep keeps such a basis for the grades passed.
It stays one when vector i is added to vector j if and only if i is born no later and vanishes
wherever j does. At a new grade, the relations modulo the vectors that already vanish there have one
reduced echelon form, and each row must become the vector of its pivot: either those additions are
all allowed, or no basis exists.

A *block* is a set of points born together and linked by conquerors. Modulo older points the blocks
are independent, so only the vectors of a block with a non-constant point can ever be pivots. All
the others stay x - (its constant conqueror), and their relations are never looked at.
"""

import math
from bisect import bisect_right
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from staircode._base.lazy import pickled_as
from staircode._core.arrays import Floats, Indices
from staircode._strata.aged import AgedSteps
from staircode._strata.basis import Basis, Vector
from staircode._strata.fields import Field

Corners = tuple[tuple[float, float], ...]
END = ((math.inf, math.inf),)
FIRST_PART = 256


class Failure(NamedTuple):
    """A grade at which the basis cannot be kept, the pivot that shows it, and the pivot's block."""

    point: int
    time: float
    height: float
    block: list[int]
    earlier: tuple[float, float]
    """A corner of the pivot at which a vector that it would have to take on does not vanish."""


@pickled_as("staircode._Plan")
class Plan(NamedTuple):
    """What every sweep of one space starts from."""

    steps: AgedSteps
    constant: Indices
    """A constant conqueror of each point, or a negative number if none is known."""
    parents: Indices
    blocks: Indices
    is_open: NDArray[np.bool_]
    """Whether a point's block has a point with no known constant conqueror."""
    due: NDArray[np.intp]
    """The steps to sweep, in order. The first basis already has every point's first relation."""


def plan_sweep(steps: AgedSteps, constant: Indices) -> Plan:
    firsts = steps.offsets[:-1]
    parents = np.where(constant >= 0, constant, np.maximum(steps.conquerors[firsts], 0))
    blocks = _blocks(steps, constant)
    is_open = np.isin(blocks, blocks[constant < 0], kind="table")
    is_due = is_open[steps.owners]
    is_due[firsts] = False
    due = np.flatnonzero(is_due)
    due = due[np.lexsort((steps.heights[due], steps.times[due]))]
    return Plan(steps, constant, parents, blocks, is_open, due)


def find_failure(plan: Plan, field: Field, work_limit: float) -> Failure | None:
    """A failure, or None if the space is Dec. Raises OutOfWork at the limit.

    A failure among some of the grades is a failure. Most large spaces have one among the earliest
    grades or, when f has few values, among the lowest. So growing parts of both kinds go first.
    """
    for ceiling, size in _parts(plan.steps.heights[plan.due]):
        sweep = Sweep(plan, field, work_limit, ceiling)
        if failure := sweep.run(size):
            return failure
        work_limit = sweep.basis.work_left
    return None


def _parts(heights: Floats) -> Iterator[tuple[float, float]]:
    """(ceiling, number of relations) for each sweep. The last is complete."""
    size = FIRST_PART
    while 8 * size < len(heights):
        yield math.inf, size
        yield float(np.partition(heights, size)[size]), size
        size *= 4
    yield math.inf, math.inf


@pickled_as("staircode._Sweep")
class Sweep:
    """One pass over the grades whose scale is at most `ceiling`."""

    def __init__(self, plan: Plan, field: Field, work_limit: float, ceiling: float = math.inf) -> None:
        self.plan = plan
        self.basis = Basis(plan.parents, field, work_limit)
        self._ceiling = ceiling
        self._corners: dict[int, Corners] = {}

    def corners(self, point: int) -> Corners:
        """The (time, height) steps of the summand that the vector of `point` generates."""
        if point not in self._corners:
            corners = self.plan.steps.staircase(point)
            if self.plan.is_open[point]:
                birth, height = corners[0]
                corners = ((birth, height if height <= self._ceiling else math.inf),)
            self._corners[point] = corners
        return self._corners[point]

    def run(self, relation_count: float = math.inf) -> Failure | None:
        """Sweep to the first failure, or through about `relation_count` relations, or to the end."""
        steps, due = self.plan.steps, self.plan.due
        due = due[steps.heights[due] <= self._ceiling]
        times, heights = steps.times.data, steps.heights.data
        for (time, height), together in groupby(due.data, lambda step: (times[step], heights[step])):
            relations = [self._relation(step, time, height) for step in together]
            if failure := self._split(relations, time, height):
                return failure
            relation_count -= len(relations)
            if relation_count <= 0:
                break
        return None

    def _relation(self, step: int, time: float, height: float) -> Vector:
        """The relation of a step, without the vectors that already vanish at its corner."""
        steps, constant = self.plan.steps, self.plan.constant
        point = int(steps.owners[step])
        conqueror = constant[point] if constant[point] >= 0 else steps.conquerors[step]
        relation = self.basis.difference(point, int(conqueror))
        return {i: value for i, value in relation.items() if self._height(i, time) > height}

    def _height(self, point: int, time: float) -> float:
        """The scale from which the vector of `point` is known to vanish at `time`."""
        corners = self.corners(point)
        return corners[bisect_right(corners, (time, math.inf)) - 1][1]

    def _priority(self, point: int) -> tuple[Corners, int]:
        """Larger for the later born, then for the later to vanish: additions go only upwards."""
        return self.corners(point) + END, point

    def _split(self, relations: list[Vector], time: float, height: float) -> Failure | None:
        """Make the relations of one grade into basis vectors, or say what forbids it."""
        basis, blocks = self.basis, self.plan.blocks
        rows = self._echelon(relations)
        pivots = sorted(rows, key=self._priority)
        for pivot in pivots:
            others, corners = rows[pivot], self.corners(pivot)
            for i in [i for i in others if i in rows]:
                basis.add(others, -others.pop(i), rows[i])
            basis.spend((1 + len(others)) * len(corners))
            for since, above in corners:
                if any(self._height(i, since) > above for i in others):
                    block = np.flatnonzero(blocks == blocks[pivot]).tolist()
                    return Failure(pivot, time, height, block, (since, above))
        for pivot in pivots:
            basis.change(pivot, rows[pivot])
            self._corners[pivot] += ((time, height),)
        return None

    def _echelon(self, relations: list[Vector]) -> dict[int, Vector]:
        """Each pivot with the rest of its row, which is scaled to 1 at the pivot."""
        basis = self.basis
        rows: dict[int, Vector] = {}
        for relation in relations:
            while relation:
                basis.spend(len(relation))
                pivot = max((i for i in relation if self.plan.is_open[i]), key=self._priority)
                leading = relation.pop(pivot)
                if pivot not in rows:
                    rows[pivot] = {}
                    basis.add(rows[pivot], basis.field.inverse(leading), relation)
                    break
                basis.add(relation, -leading, rows[pivot])
        return rows


def _blocks(steps: AgedSteps, constant: Indices) -> Indices:
    """A label for each point's block."""
    n = len(constant)
    births = steps.times[steps.offsets[:-1]]
    conquerors = np.where(constant[steps.owners] >= 0, constant[steps.owners], steps.conquerors)
    conquerors = np.maximum(conquerors, 0)
    tied = births[steps.owners] == births[conquerors]
    links = coo_array((np.ones(tied.sum(), bool), (steps.owners[tied], conquerors[tied])), shape=(n, n))
    return connected_components(links, directed=False)[1]
