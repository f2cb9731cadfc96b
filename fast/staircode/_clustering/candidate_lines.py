"""Candidate lines from one point of the sigma axis, for those who have no line in mind.

A steep line passes above nearly every staircase: points are born into clusters, and only peaks of the
function stay apart. A flat line is nearly single linkage, and sees narrow gaps.
"""

import numpy as np

from staircode._core.arrays import Floats
from staircode._queries.arguments import LARGEST

SHARES = np.linspace(0.2, 0.7, 6) ** 2
"""Of the staircases, how many each line meets: from 4% to 49%."""
MAX_LEAD = 4
"""How far the origin may lie before the first birth, in units of the time from that to the median."""

# Slopes and intercepts are kept within these, so that data of any magnitude gives a valid line.
_TINY, _HUGE = 1e-300, 1e300
_CLEARANCE = 2.0**-20


def origin_of(births: Floats) -> float:
    """The time at which the lines leave the axis, before the rising `births`.

    That is 0 if it is near, since the codensity and its like are then in proportion to the scale.
    """
    if len(births) == 0:
        return 0.0
    first, middle, last = births[[0, len(births) // 2, -1]].tolist()
    origin = max(first - MAX_LEAD * (middle - first or last - first or max(abs(first), 1.0)), -LARGEST)
    if first > 0:
        return float(max(origin, 0.0))
    if first == 0 and last > 0:  # duplicates have the codensity 0, and must come after the origin too
        return float(max(origin, -births[np.searchsorted(births, 0, "right")]))
    return float(origin)


def slopes_to_corners(births: Floats, heights: Floats, origin: float) -> Floats:
    """The sorted slopes to the top left corners of the staircases. A line meets those with a greater one."""
    with np.errstate(all="ignore"):
        return np.sort(np.fmin(heights / (births - origin), np.inf)[heights > 0])


def slopes(corners: Floats, n: int, origin: float) -> list[float]:
    """Distinct slopes, the steepest first. Each line passes just above one of the `corners`, or under all.

    Each of a few distinct points may be a cluster of copies. So if the steepest line would meet none of
    them, the shares are of all n points.
    """
    finite = corners[: np.searchsorted(corners, np.inf)]
    if len(finite) == 0:
        return [_bounded(1.0, origin)]
    falling = np.append(finite[::-1], finite[0] / 2)
    size = len(finite) if SHARES[0] * len(finite) >= 1 else n - len(corners) + len(finite)
    chosen = falling[np.minimum(SHARES * size, len(finite)).astype(int)].tolist()
    if chosen[-1] == falling[0]:  # they tie, so no line meets any
        chosen.append(falling[0] / 2)
    return sorted({_bounded(slope * (1 + _CLEARANCE), origin) for slope in chosen}, reverse=True)


def slope_that_meets(k: int, corners: Floats, origin: float) -> float:
    """A slope that meets `k` staircases, or all, well under their corners."""
    return _bounded(corners[-min(k, len(corners))] / 2 if len(corners) else 1.0, origin)


def _bounded(slope: float, origin: float) -> float:
    return float(min(max(slope, _TINY), _HUGE / max(abs(origin), 1.0)))
