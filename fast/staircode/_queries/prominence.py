"""How much of the plane each staircase covers, with sigma measured by rank."""

import numpy as np

from staircode._core.ages import birth_times
from staircode._core.arrays import Floats, Indices, Steps
from staircode._core.sorting import largest
from staircode._queries import counting


def prominence(steps: Steps) -> Floats:
    n = len(steps.order)
    ceiling = float(np.max(steps.heights, where=np.isfinite(steps.heights), initial=0.0)) or 1.0
    # The root of the share of the points, because the share itself would let the many small values
    # of a heavy tail drown the few large ones, and its logarithm would reward noise at a peak.
    starts = np.sqrt(counting.places(birth_times(steps)[steps.order], steps.times) / n)
    ends = np.roll(starts, -1)
    ends[steps.offsets[1:] - 1] = 1.0
    areas: Floats = np.add.reduceat((ends - starts) * np.minimum(steps.heights, ceiling), steps.offsets[:-1])
    # Rounding must not lift another point above the oldest, whose area is the whole box.
    return np.minimum(areas, ceiling, out=areas)


def ranking(steps: Steps, k: int) -> Indices:
    return steps.order[largest(prominence(steps)[steps.order], k)]
