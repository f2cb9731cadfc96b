"""The one rule that chooses a number of clusters and a line, from the steps alone.

Along each line of a fan, every cluster gets a *weight*: the square root of its size, less 1, averaged
over the scales from 0 until it meets a heavier one. Chance makes clusters that are large but brief, and
strays make some that are lasting but small. Neither weighs much: no distance lifts m points to sqrt(m).

- The number of clusters is that after which the sorted weights fall most, on average over the lines.
- For k clusters, each line votes for the lines that group the points as it does. Its vote counts by
  how far its k-th weight stands out from all the lighter ones, which are its noise.
"""

from collections.abc import Callable, Iterable
from functools import cached_property
from itertools import combinations
from typing import NamedTuple, TypeVar

import numpy as np

from staircode._base.threads import thread_count, thread_map
from staircode._clustering import fan, weighing
from staircode._clustering.partition import Branches, Cores, agreement, cores
from staircode._core.ages import ages_of, flip
from staircode._core.arrays import Floats, Indices, Steps
from staircode._core.numbers import count
from staircode._errors import InputError, Option, warn
from staircode._kernels.ordering import stable_order
from staircode._queries.line import Line

NEGLIGIBLE = 0.5
"""About the most that two points can weigh. It keeps ratios of smaller weights from mattering."""
CLEAR_FALL = 1.5
"""A ratio of consecutive weights that 500 points or more of one Gaussian or one cube seldom reach."""

_WORTH_THREADS = 10_000
_VOTERS = 4096
Task = TypeVar("Task")
Result = TypeVar("Result")


class Reading(NamedTuple):
    """What one line sees."""

    line: Line
    branches: Branches
    weights: Floats
    """The positive ones, the heaviest first."""


class Survey:
    """The clusters along each line of the fan. Those of fewer than `least` points weigh nothing."""

    def __init__(self, steps: Steps, least: int = 1, n_jobs: int | None = None) -> None:
        self.steps, self.least, self.ages = steps, min(least, len(steps.order) + 1), ages_of(steps.order)
        self.births, self._tops, self._firsts, self.youngest = weighing.arrivals(steps, self.ages)
        self.origin = fan.origin_of(self.births)
        self._threads = thread_count(n_jobs) if len(self.ages) >= _WORTH_THREADS else 1

    def read(self, line: Line) -> Reading:
        """The clusters along a line that is not vertical."""
        path = line.for_kernel()
        deaths, pairs = weighing.ends_of_bars(self.steps, self.ages, path)
        order = stable_order(deaths)
        ends = deaths[order], pairs.take(order, axis=0)
        arrivals = self.births, self._tops, self._firsts
        branches = Branches(*weighing.weigh(*arrivals, *ends, path, self.origin, self.least))
        return Reading(line, branches, np.sort(branches.weights[branches.weights > 0])[::-1])

    def count(self, allow_one: bool = False) -> int:
        """The number of clusters. It is 1 if no line has two, or with `allow_one` if no fall is clear.

        Lone points do not count, or on a regular grid each would be a cluster.
        """
        found = [weights[weights > weighing.LONE_WEIGHT] for _, _, weights in self._fan]
        if (most := max(map(len, found))) < 2:
            return 1
        falls = np.ones(most - 1)
        for weights in found:
            padded = np.append(weights[1:], 0.0) + NEGLIGIBLE
            falls[: len(padded) - 1] *= padded[:-1] / padded[1:]
        return 1 if allow_one and falls.max() < CLEAR_FALL ** len(self._fan) else int(falls.argmax()) + 2

    def choose(self, k: int) -> Reading:
        """The line for `k` clusters. One cluster needs no line, so it gets that for `count`, or for 2."""
        k = max(self.count(), 2) if k == 1 else k
        able = [reading for reading in self._fan if len(reading.weights) >= k]
        if not able and self.least == 1:
            return self.read(self._line(fan.slope_that_meets(k, self._corners, self.origin)))
        if not able:
            return max(self._fan, key=lambda reading: len(reading.weights))
        # Evenly spaced ages, and not all, so that comparing two lines takes no time.
        voters = slice(None, None, len(self.ages) // _VOTERS + 1)
        labels = self._each(lambda reading: self.cores(reading, k).labels(self.youngest)[voters], able)
        agreements = np.eye(len(able))
        for i, j in combinations(range(len(able)), 2):
            agreements[i, j] = agreements[j, i] = agreement(labels[i], labels[j])
        votes = [w[k - 1] ** 2 / (np.square(w[k:]).sum() + NEGLIGIBLE**2) for _, _, w in able]
        return able[int((agreements * votes).sum(axis=1).argmax())]

    def cores(self, reading: Reading, k: int) -> Cores:
        """Those of the `k` heaviest clusters."""
        return cores(reading.branches, reading.branches.heaviest(k), self.births)

    def clusters(self, k: int | None) -> tuple[Line, Indices]:
        """The line and the labels of `Staircode.clusters`. The youngest conqueror is the most local guide."""
        reading, order = self.choose(k or 1), self.steps.order
        found = self.cores(reading, k or self.count())
        if k and len(found.meetings) < k:
            warn(f"asked for {k} clusters, but found only {len(found.meetings)}: too few points are distinct")
        oldest = np.append(order[found.leaders()], np.int32(-1))
        return reading.line, oldest[found.labels(self.youngest)[self.ages]]

    @cached_property
    def _fan(self) -> list[Reading]:
        return self._each(
            self.read, map(self._line, fan.slopes_of_fan(self._corners, len(self.ages), self.origin))
        )

    @cached_property
    def _corners(self) -> Floats:
        return fan.slopes_to_corners(self.births, self._tops, self.origin)

    def _each(self, work: Callable[[Task], Result], tasks: Iterable[Task]) -> list[Result]:
        with thread_map(min(self._threads, len(fan.SHARES))) as run:
            return list(run(work, tasks))

    def _line(self, slope: float) -> Line:
        descending = self.steps.descending
        return Line(flip(slope, descending), 0.0 - slope * self.origin, None, descending)


def count_or_auto(value: object, name: str) -> int | None:
    """A number of clusters, or None for "auto"."""
    if not isinstance(value, str):
        return count(value, name, 1)
    if value != "auto":
        raise InputError(Option(name), f' must be an integer of at least 1 or "auto", not {value!r:.60}')
    return None
