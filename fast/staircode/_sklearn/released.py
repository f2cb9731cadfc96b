"""Choices of the first release that answers depend on.

Estimators that it stored still cut along its default lines, and a given line still has its rules and ties.
"""

from collections.abc import Callable

import numpy as np
from scipy.spatial import KDTree

from staircode._base.threads import spans
from staircode._clustering import assigning, choosing
from staircode._clustering.labelling import Rules
from staircode._core.ages import ages_of, flip
from staircode._core.arrays import Floats, Indices, Steps
from staircode._neighbours.nearest import Nearest
from staircode._queries.line import Line
from staircode._spaces import Space
from staircode._spaces.points import NormSpace
from staircode._staircode import Staircode

RULES = Rules(choosing.by_length_and_size, assigning.to_nearest)

# Slopes and intercepts are kept within these, so that data of any magnitude gives a valid line.
_TINY, _HUGE = 1e-300, 1e300
_LOWERING, _MOST_LOWERINGS = 0.8, 200
_MOST_TREE_DIMENSIONS = 10
_BLOCK_ENTRIES = 1 << 18


def nearest_older(make_space: Callable[[], Space | None], order: Indices, found: Nearest) -> Indices:
    """`found.rows`, except that in few dimensions a tie goes to the point that SciPy's tree lists first."""
    space = make_space() if found.tied.any() else None
    if not isinstance(space, NormSpace) or space.dimension > _MOST_TREE_DIMENSIONS:
        return found.rows
    # SciPy's tree adds up squares, which at extreme magnitudes would overflow or vanish.
    points = np.ldexp(space.points, -np.frexp(np.abs(space.points).max())[1])
    tree, ages, rows = KDTree(points), ages_of(order), found.rows.copy()
    waiting, k = np.flatnonzero(found.tied), 8
    while len(waiting):
        k = min(k, space.n)
        for start, stop in spans(0, len(waiting), _BLOCK_ENTRIES // k + 1):
            own = waiting[start:stop]
            near = np.asarray(tree.query(points[own], k, p=space.p)[1])
            older = ages[near] < ages[own, None]
            rows[own] = np.where(older.any(axis=1), near[range(len(own)), older.argmax(axis=1)], -1)
        waiting, k = waiting[rows[waiting] < 0], 4 * k
    return rows


def default_line(code: Staircode, k: int, sigma_is_a_distance: bool) -> Line:
    line = _codensity_line(code, k) if sigma_is_a_distance else _high_line(code._steps, k)
    return Line(*line, None, code.descending)


def _codensity_line(code: Staircode, k: int) -> tuple[float, float]:
    """The line epsilon = sigma, flattened until it has `k` bars, if the points allow so many."""
    flat = code.flat
    wanted = min(k, int(np.count_nonzero(flat.heights[flat.offsets[:-1]])))
    slope = 1.0
    for _ in range(_MOST_LOWERINGS):
        if len(code.barcode(slope, 0.0)) >= wanted:
            break
        slope *= _LOWERING
    return slope, 0.0


def _high_line(steps: Steps, k: int) -> tuple[float, float]:
    """For other functions: a line above most staircases, lowered until it meets `k`."""
    first = steps.offsets[:-1]
    times, tops = steps.times[first], steps.heights[first]
    with np.errstate(all="ignore"):
        slope, intercept = _above_most(times, tops) if len(times) else (1.0, 0.0)
        intercept = _lowered(intercept, (tops - slope * times)[tops > 0], k)
    return flip(slope, steps.descending), float(np.clip(intercept, -_HUGE, _HUGE)) + 0.0


def _above_most(times: Floats, tops: Floats) -> tuple[float, float]:
    finite = np.isfinite(tops) & (tops > 0)
    height = np.quantile(tops[finite], 0.95) if finite.any() else np.float64(1)
    start, middle, late, end = np.quantile(times, [0, 0.5, 0.9, 1], method="lower")
    if start == end:
        # The function says nothing, so rise from zero and see all of single linkage.
        height, slope = np.float64(0), height / max(abs(start), 1.0)
    else:
        # An outlier is late and far from everything. Left under the line, it gets no bar.
        outliers = finite & (times >= late) & (times > middle)
        slopes = (tops[outliers] - height) / (times[outliers] - middle)
        slope = np.fmax.reduce(slopes, initial=height / 2 / (middle - start or end - start))
    slope = np.clip(slope, _TINY, _HUGE / max(abs(start), abs(end), 1.0))
    return float(slope), float(height - slope * middle)


def _lowered(intercept: float, through_tops: Floats, k: int) -> float:
    """`intercept` if `k` of those `through_tops` are higher, or else one just below the k-th."""
    k = min(k, len(through_tops))
    if np.count_nonzero(through_tops > intercept) >= k:
        return intercept
    last = np.sort(through_tops)[-k]
    lower = through_tops[through_tops < last]
    return float(last / 2 + lower.max() / 2 if len(lower) else last - (abs(last) or 1.0))
