"""The one rule that chooses a number of clusters and a line, from the steps alone.

Along each candidate line, every cluster gets a score: sqrt(size) - 1, averaged from the lines' origin
until it merges into a cluster with a higher score. Chance makes clusters that are large but brief, and
outliers make some that are lasting but small. Neither scores much: no distance lifts m points to sqrt(m).

- The number of clusters is that after which the sorted scores drop most, on average over the lines.
- For k clusters, each line votes for the lines that group the points as it does. Its vote counts by
  how far its k-th score stands out from all the lower ones, which are its noise.
"""

from collections.abc import Callable, Iterable
from functools import cached_property
from itertools import combinations
from typing import NamedTuple, TypeVar

import numpy as np

from staircode._base.threads import thread_count, thread_map
from staircode._clustering import candidate_lines, scoring
from staircode._clustering.members import Branches, Members, adjusted_rand_index
from staircode._core.ages import ages_of, flip
from staircode._core.arrays import Floats, Indices, Steps
from staircode._core.numbers import count
from staircode._errors import InputError, Option
from staircode._kernels.ordering import stable_order
from staircode._queries import merging
from staircode._queries.line import Line

NEGLIGIBLE = 0.5
"""About the most that two points can score. It keeps ratios of lower scores from mattering."""
CLEAR_DROP = 1.5
"""A ratio of consecutive scores that 500 points or more of one Gaussian or one cube seldom reach."""

_WORTH_THREADS = 10_000
_COMPARED_POINTS = 4096
Task = TypeVar("Task")
Result = TypeVar("Result")


class ScoredLine(NamedTuple):
    line: Line
    branches: Branches
    births: Floats
    scores: Floats
    """The positive ones, the highest first."""

    def members(self, k: int) -> Members:
        """Those of the `k` clusters with the highest scores."""
        return self.branches.members(self.branches.best(k), self.births)


class LineSearch:
    """The clusters along each candidate line. Those of fewer than `min_size` points score 0.

    Its arrays go by age, and hold ages.
    """

    def __init__(self, steps: Steps, min_size: int = 1, n_jobs: int | None = None) -> None:
        self.steps, self.ages, self.n_jobs = steps, ages_of(steps.order), n_jobs
        self.min_size = min(min_size, len(self.ages) + 1)
        self.births, self._heights, self._conquerors, self.youngest = scoring.first_steps(steps, self.ages)
        self.origin = candidate_lines.origin_of(self.births)
        self._threads = thread_count(n_jobs) if len(self.ages) >= _WORTH_THREADS else 1
        self._scored: dict[Line, ScoredLine] = {}

    def by_age(self, links: Indices) -> Indices:
        """Links between rows as links between ages. -1 stays."""
        return np.append(self.ages, np.int32(-1))[links[self.steps.order]]

    def score(self, line: Line) -> ScoredLine:
        """The clusters along any line."""
        if line not in self._scored:
            self._scored[line] = self._score(line)
        return self._scored[line]

    @cached_property
    def slopes(self) -> list[float]:
        """Those of the candidates, in time and not sigma, the steepest first."""
        return candidate_lines.slopes(self._corners, len(self.ages), self.origin)

    @cached_property
    def candidates(self) -> list[ScoredLine]:
        return self._each(self.score, map(self._line, self.slopes))

    @cached_property
    def drops(self) -> Floats:
        """For k from 2 on, the product over the candidates of the k-th score over the next.

        Single points do not count, or on a regular grid each would be a cluster.
        """
        found = [line.scores[line.scores > scoring.SINGLETON_SCORE] for line in self.candidates]
        drops = np.ones(max(1, *map(len, found)) - 1)
        for scores in found:
            padded = np.append(scores[1:], 0.0) + NEGLIGIBLE
            drops[: len(padded) - 1] *= padded[:-1] / padded[1:]
        return drops

    def count(self, allow_one: bool = False) -> int:
        """The number of clusters. It is 1 if no line has two, or with `allow_one` if no drop is clear."""
        if len(self.drops) == 0 or (allow_one and self.drops.max() < CLEAR_DROP ** len(self.candidates)):
            return 1
        return int(self.drops.argmax()) + 2

    def choose(self, k: int) -> Line:
        """The line for `k` clusters. One cluster needs no line, so it gets that for `count`, or for 2."""
        k = max(self.count(), 2) if k == 1 else k
        able = [scored for scored in self.candidates if len(scored.scores) >= k]
        if not able and self.min_size == 1:
            return self._line(candidate_lines.slope_that_meets(k, self._corners, self.origin))
        if not able:
            return max(self.candidates, key=lambda scored: len(scored.scores)).line
        # Evenly spaced ages, and not all, so that comparing two lines takes no time. The youngest conqueror
        # is a quick stand-in for the nearest older point, and one that every stored staircode has.
        compared = slice(None, None, len(self.ages) // _COMPARED_POINTS + 1)
        labels = self._each(lambda scored: scored.members(k).labels(self.youngest)[compared], able)
        agreements = np.eye(len(able))
        for i, j in combinations(range(len(able)), 2):
            agreements[i, j] = agreements[j, i] = adjusted_rand_index(labels[i], labels[j])
        votes = [s[k - 1] ** 2 / (np.square(s[k:]).sum() + NEGLIGIBLE**2) for *_, s in able]
        return able[int((agreements * votes).sum(axis=1).argmax())].line

    def _score(self, line: Line) -> ScoredLine:
        path = line.for_kernel()
        if path["vertical"]:
            # Time is then epsilon, from 0, and a point has a bar if its height is above 0.
            heights, conquerors = merging.slice_at(self.steps, path["intercept"])
            heights, conquerors = heights[self.steps.order], self.by_age(conquerors)
            births, heights = np.where(heights < 0, np.inf, 0.0), np.where(heights < 0, np.inf, heights)
            ending = np.flatnonzero((heights > 0) & (heights < np.inf)).astype(np.int32)
            deaths, pairs = heights[ending], np.column_stack([ending, conquerors[ending]])
            path, origin = {"vertical": False, "slope": 0.0, "intercept": 0.0}, 0.0
        else:
            births, heights, conquerors, origin = self.births, self._heights, self._conquerors, self.origin
            deaths, pairs = scoring.ends_of_bars(self.steps, self.ages, path)
        order = stable_order(deaths)
        events = births, heights, conquerors, deaths[order], pairs.take(order, axis=0)
        branches = Branches(*scoring.score_branches(*events, path, origin, self.min_size))
        return ScoredLine(line, branches, births, np.sort(branches.scores[branches.scores > 0])[::-1])

    @cached_property
    def _corners(self) -> Floats:
        return candidate_lines.slopes_to_corners(self.births, self._heights, self.origin)

    def _each(self, work: Callable[[Task], Result], tasks: Iterable[Task]) -> list[Result]:
        with thread_map(min(self._threads, len(candidate_lines.SHARES))) as run:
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
