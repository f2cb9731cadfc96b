"""The matching distance, by branch and bound over the lines.

As in Kerber and Nigmetov's algorithm, four rectangles hold all the lines that matter, and are halved.
Here a bundle of lines is dismissed when one matching is cheap enough on all of them. Each rectangle
includes the tilt 0, so the bounds cover what only ever steeper or flatter lines approach.

Inside, a grade is (time - origin, aspect * height). bundles.pxd explains tilts and offsets.
"""

import math
from collections import deque
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

import numpy as np

from staircode._base.lazy import pickled_as
from staircode._base.progress import Progress
from staircode._core.ages import birth_times, flip
from staircode._core.arrays import Floats, Steps
from staircode._errors import LimitError, Option, warn
from staircode._matching import resemblance
from staircode._matching.bottleneck import Matcher

# The limit at effort=1. It counts work, not time, so an answer is the same on every machine.
WORK_PER_STEP, SPARE_WORK = 2_000, 10**9
WORK_PER_CALL = 1_000
# As shares of the largest coordinate. No cost, and no line given to the user, takes more than 32 roundings.
ROUNDING = 2.0**-48
NOISE = 2.0**-40
LEAST_TILT = 2.0**-50


@pickled_as("staircode.MatchingDistance")
@dataclass(frozen=True)
class MatchingDistance:
    """Bounds on the matching distance of two staircodes. Made by `matching_distance`.

    Attributes
    ----------
    lower, upper : float
        The distance lies between them, whatever the rounding.
    line : (slope, intercept)
        The line that attains `lower`, up to rounding, in the units that `Staircode.barcode` takes.
    converged : bool
        Whether ``upper <= (1 + rtol) * lower + atol``.

    Examples
    --------
    >>> import staircode
    >>> code = staircode.compute([0, 1], [0, 0])
    >>> staircode.matching_distance(code, code)
    MatchingDistance(lower=0.0, upper=0.0, line=(1.0, 0.0), converged=True)
    """

    lower: float
    upper: float
    line: tuple[float, float]
    converged: bool


class Bundle(NamedTuple):
    """A rectangle of lines, or one line."""

    steep: bool
    tilts: tuple[float, float]
    offsets: tuple[float, float]

    @staticmethod
    def of_line(steep: bool, tilt: float, offset: float) -> "Bundle":
        tilt = min(max(tilt, LEAST_TILT), 1.0)
        return Bundle(steep, (tilt, tilt), (offset, offset))

    def middle(self) -> "Bundle":
        return self.of_line(self.steep, sum(self.tilts) / 2, sum(self.offsets) / 2)

    def movements(self, tilt_rate: float) -> tuple[float, float]:
        """How far the end of a bar can move with the tilt, and with the offset."""
        (low, high), (first, last) = self.tilts, self.offsets
        return (high - low) * tilt_rate, (last - first) * (high if first < 0 else 1.0)

    def halves(self, tilt_rate: float) -> list["Bundle"]:
        by_tilt, by_offset = self.movements(tilt_rate)
        if by_tilt > by_offset:
            return [Bundle(self.steep, tilts, self.offsets) for tilts in _halves(*self.tilts)]
        return [Bundle(self.steep, self.tilts, offsets) for offsets in _halves(*self.offsets)]


def _halves(low: float, high: float) -> list[tuple[float, float]]:
    return [(low, (low + high) / 2), ((low + high) / 2, high)]


def matching_distance(
    a: Steps, b: Steps, rtol: float, atol: float, aspect: float, effort: float, progress: bool | None
) -> MatchingDistance:
    endless = [np.sort(birth_times(s)[s.heights[s.offsets[1:] - 1] == np.inf]) for s in (a, b)]
    diagonal = flip(1 / aspect, a.descending), 0.0
    if len(endless[0]) != len(endless[1]):
        return MatchingDistance(math.inf, math.inf, diagonal, True)
    if all(map(np.array_equal, a[:3], b[:3])):
        return MatchingDistance(0.0, 0.0, diagonal, True)

    # Endless bars match in order of birth on every line. None sees more than one that passes under them all.
    search = _Search(a, b, aspect, rtol, atol, endless[0] - endless[1])
    noise = NOISE * search.magnitude
    if search.best <= noise and resemblance.same_ranks(a, b):
        return MatchingDistance(0.0, 0.0, diagonal, True)
    if search.best <= noise and (bound := resemblance.by_snapping(a, b, aspect, noise)[0]) < math.inf:
        search.ceiling, effort = min(search.ceiling, bound), 0
    else:
        search.tighten(*resemblance.by_rows(a, b, aspect, search.ceiling))
        search.snap(a, b, atol)

    allowed = effort * (SPARE_WORK + WORK_PER_STEP * (len(a.times) + len(b.times)))
    upper, finished = search.run(allowed, progress)
    if not finished and effort > 0:
        search.snap(a, b, upper)
        upper = max(search.best, min(upper, search.ceiling))
    search.measure(search.line, search.slack / 4)
    lower, upper = max(search.best - search.slack, 0.0), upper + search.slack
    converged = upper <= (1 + rtol) * lower + atol
    if not converged:
        reached = f"the distance is between {lower:.6g} and {upper:.6g}, which does not meet ", Option("rtol")
        # With a margin, since a search with another tolerance takes another course.
        enough = Option("atol", float(f"{3 * (upper - lower + search.slack):.1g}"))
        if finished or effort == 0:
            warn(*reached, ": the bounds differ only by rounding; pass ", enough, " to accept that")
        else:
            further = ": the work limit was reached; raise ", Option("effort"), " to go on"
            warn(*reached, *further, ", or pass ", enough, " to stop sooner")
    slope, intercept = search.equation()
    return MatchingDistance(lower, upper, (flip(slope, a.descending), intercept), converged)


class _Search:
    """The distance is at least `best`, on `line`, and at most `ceiling`; both up to `slack`."""

    def __init__(
        self, a: Steps, b: Steps, aspect: float, rtol: float, atol: float, endless_gaps: Floats
    ) -> None:
        self.aspect, self.rtol, self.atol, self.calls = aspect, rtol, atol, 0
        self.origin = float(min(a.times.min(), b.times.min()))
        end = float(max(a.times.max(), b.times.max()))
        top = aspect * float(max(s.heights.max(initial=0, where=s.heights < np.inf) for s in (a, b)))
        self.magnitude = max(abs(self.origin), abs(end), end - self.origin, top)
        if self.magnitude * max(1, 1 / aspect) > 1e290:
            raise LimitError("values above 1e290 would overflow on steep lines; scale the data down")
        self.slack = ROUNDING * self.magnitude + 64 * math.ulp(0.0) * max(1, aspect)
        self.matchers, max_length = _matchers(a, b, self.origin, aspect)
        self.roots = [
            Bundle(steep, (0.0, 1.0), offsets)
            for steep, width, height in ((True, end - self.origin, top), (False, top, end - self.origin))
            for offsets in ((-height, 0.0), (0.0, width))
        ]
        self.best = float(np.abs(endless_gaps).max(initial=0))
        self.ceiling = max(self.best, max_length / 2)
        self.line = Bundle.of_line(True, 1.0, 0.0)
        self.try_line(self.line)

    @property
    def gap(self) -> float:
        """How far above `best` the upper bound may be."""
        return max(self.rtol * (self.best - self.slack) + self.atol - 3 * self.slack, self.slack)

    @property
    def work(self) -> int:
        return WORK_PER_CALL * self.calls + self.matchers[0].work + self.matchers[1].work

    def cost(self, bundle: Bundle, limit: float, shortest: float = 0.0) -> float:
        self.calls += 1
        return self.matchers[bundle.steep].cost(bundle.tilts, bundle.offsets, limit, shortest)

    def tighten(self, bound: float, grade: tuple[float, float] | None) -> None:
        """Take a bound from `resemblance`, and try the diagonal through its grade."""
        if grade is not None:
            self.ceiling = min(self.ceiling, bound)
            self.try_line(Bundle.of_line(True, 1.0, grade[0] - self.origin - self.aspect * grade[1]))

    def snap(self, a: Steps, b: Steps, widest: float) -> None:
        """Merge ever wider runs of coordinates, until the two have the same ranks."""
        gap, bound = max(self.best, NOISE * self.magnitude, self.slack), math.inf
        while gap < min(widest, self.ceiling) and bound == math.inf:
            gap *= 4
            bound, grade = resemblance.by_snapping(a, b, self.aspect, gap)
            self.tighten(bound, grade)

    def run(self, allowed: float, progress: bool | None) -> tuple[float, bool]:
        """The upper bound, and whether the work sufficed. Wide bundles go first."""
        waiting = deque((root, math.inf) for root in self.roots)
        upper = 0.0
        with Progress("comparing", 1.0, progress) as bar:
            while waiting and self.best + self.gap < self.ceiling and self.work < allowed:
                bundle, movement = waiting.popleft()
                # Leaving out the partners up to some length adds at most half of it to the cost.
                shortest = min(max(movement, self.gap / 2), self.best)
                cost = self.cost(bundle, self.best + self.gap, shortest)
                if cost < math.inf:
                    upper = max(upper, cost)
                    continue
                tilt_rate = self.matchers[bundle.steep].tilt_rate
                waiting.extend((half, sum(half.movements(tilt_rate))) for half in bundle.halves(tilt_rate))
                if self.try_line(bundle.middle(), shortest):
                    self.search_nearby(bundle, tilt_rate, allowed)
                bar.reach(min(self.work / allowed, 1.0))
        if self.best + self.gap >= self.ceiling:
            return max(self.best, self.ceiling), True

        limit = self.best + self.gap
        for bundle, _ in waiting:
            while limit < self.ceiling and self.cost(bundle, limit, (limit - self.best) / 2) == math.inf:
                limit += max(limit - self.best, self.gap) / 2
            upper = limit
        return max(self.best, min(upper, self.ceiling)), not waiting

    def try_line(self, line: Bundle, shortest: float = math.inf) -> bool:
        """Make `line` the best, if it is clearly better. Most are dismissed without their short bars."""
        limit = self.best + self.gap / 4
        if any(self.cost(line, limit, length) < math.inf for length in (min(shortest, self.best), 0.0)):
            return False
        self.best, self.line = limit, line
        self.measure(line, None)
        return True

    def measure(self, line: Bundle, precision: float | None) -> None:
        """Raise `best` to the distance on its line, by bisection."""
        high = self.ceiling + self.slack
        while high - self.best > (precision or self.gap / 4):
            limit = (self.best + high) / 2
            if (cost := self.cost(line, limit)) < math.inf:
                high = cost
            else:
                self.best = limit

    def search_nearby(self, around: Bundle, tilt_rate: float, allowed: float) -> None:
        """Improve the best line by ever smaller moves, since a high `best` dismisses the most bundles."""
        movement = sum(around.movements(tilt_rate))
        turn, shift = ((high - low) / 2 for low, high in (around.tilts, around.offsets))
        while movement > self.gap / 4 and self.best + self.gap < self.ceiling and self.work < allowed:
            steep, (tilt, _), (offset, _) = self.line
            tilts, offsets = (
                (tilt, tilt + turn, max(tilt - turn, tilt / 4)),
                (offset, offset - shift, offset + shift),
            )
            near = dict.fromkeys(Bundle.of_line(steep, *moved) for moved in product(tilts, offsets))
            if not any(self.try_line(line) for line in near if line != self.line):
                movement, turn, shift = movement / 2, turn / 2, shift / 2

    def equation(self) -> tuple[float, float]:
        """The best line's slope and intercept, in time and height."""
        steep, (tilt, _), (offset, _) = self.line
        x, y = max(offset, 0.0), max(-offset, 0.0)
        time, height, slope = (x, y, 1 / tilt) if steep else (y, x, tilt)
        return slope / self.aspect, (height - slope * (self.origin + time)) / self.aspect + 0.0


def _matchers(a: Steps, b: Steps, origin: float, aspect: float) -> tuple[list[Matcher], float]:
    """One for the flat lines and one for the steep, and the greatest length that a bar that ends can have."""
    starts = np.concatenate([a.offsets[:-1], b.offsets + len(a.times)])
    times = np.concatenate([a.times, b.times]) - origin
    heights = np.concatenate([a.heights, b.heights]) * aspect
    sizes, starts = np.diff(starts), starts[:-1]
    max_lengths = np.minimum.reduceat(np.maximum(times - np.repeat(times[starts], sizes), heights), starts)
    kept = np.flatnonzero((max_lengths > 0) & (max_lengths < np.inf))
    kept = kept[np.lexsort((-max_lengths[kept], kept >= len(a.order)))]
    split = int(np.count_nonzero(kept < len(a.order)))

    # Only a first step can be infinite. The lower left corner takes its place, or else a place before it.
    starts, lasts = starts[kept], starts[kept] + sizes[kept] - 1
    sizes = sizes[kept] + (heights[starts] < np.inf)
    offsets = np.concatenate([[0], np.cumsum(sizes)])
    to_go = np.repeat(offsets[1:] - 1, sizes) - np.arange(offsets[-1])
    matchers = []
    for steep in False, True:
        steps = np.repeat(lasts, sizes) - (to_go if steep else np.repeat(sizes - 2, sizes) - to_go)
        steps[offsets[:-1]] = starts
        corners = [times[steps], heights[steps]]
        corners[1][offsets[:-1]] = 0
        matchers.append(
            Matcher(np.column_stack(corners if steep else corners[::-1]), offsets, max_lengths[kept], split)
        )
    return matchers, float(max_lengths[kept].max(initial=0))
