"""Upper bounds on the matching distance of two staircodes that are nearly the same.

When two points swap ages their staircases trade parts, and which bars match then depends on the line.
A search over lines needs bundles as narrow as the distance to see through that. These bounds do not.
"""

import math

import numpy as np

from staircode._core.ages import birth_times
from staircode._core.arrays import Floats, Steps
from staircode._queries import diagonals
from staircode._queries.features import signed_barcode

Bound = tuple[float, tuple[float, float] | None]
"""A bound, and a grade whose diagonal is likely to attain it; or inf and None."""


def by_rows(a: Steps, b: Steps, aspect: float, limit: float) -> Bound:
    """The interleaving that takes each row to the same row, unless it is above `limit`."""
    if len(a.order) != len(b.order):
        return math.inf, None
    births = birth_times(a), birth_times(b)
    row = np.abs(births[0] - births[1]).argmax()
    early, late = sorted(float(times[row]) for times in births)
    bound, grade = late - early, (early, 0.0)
    for leader, follower in (a, b), (b, a):
        if bound <= limit:
            lag, step = diagonals.lag(leader, follower, aspect, limit)
            if lag > bound:
                bound, grade = lag, (float(leader.times[step]), float(leader.heights[step]))
    return (bound, grade) if bound <= limit else (math.inf, None)


def by_snapping(a: Steps, b: Steps, aspect: float, gap: float) -> Bound:
    """Merge each run of coordinates that follow within `gap`. If the ranks then agree, the widest run.

    Merging a run at its middle moves each staircode by half its width. The run of height 0 merges at 0.
    """
    times, heights = np.concatenate([a.times, b.times]), np.concatenate([a.heights, b.heights])
    new_times, new_heights = _snapped(times, gap), _snapped(np.append(heights, 0.0), gap / aspect)[:-1]
    split = len(a.times)
    a = a._replace(times=new_times[:split], heights=new_heights[:split])
    b = b._replace(times=new_times[split:], heights=new_heights[split:])
    if not same_ranks(a, b):
        return math.inf, None
    drops = np.subtract(heights, new_heights, out=np.zeros(len(heights)), where=heights < np.inf)
    drops *= np.where(new_heights == 0, 2 * aspect, aspect)
    delays = times - new_times
    step, bound = np.maximum(drops, delays).argmax(), float(max(drops.max(), delays.max()))
    # A little way along the edge that moved most, since a diagonal through the corner may see only half.
    if drops[step] > delays[step]:
        return bound, (float(times[step]) + 4 * bound, float(heights[step]))
    is_birth = step in a.offsets or step - split in b.offsets
    return bound, (float(times[step]), 0.0 if is_birth else float(heights[step]) + 4 * bound / aspect)


def same_ranks(a: Steps, b: Steps) -> bool:
    """Whether every line has the same barcode in both, as when only the order of the rows differs."""
    first, second = signed_barcode(a), signed_barcode(b)
    return np.array_equal(first[0], second[0]) and np.array_equal(first[1], second[1])


def _snapped(values: Floats, gap: float) -> Floats:
    """Each value moved down to the first of its run of close values."""
    distinct, places = np.unique(values, return_inverse=True)
    starts_run = np.diff(distinct, prepend=-np.inf) > gap
    firsts: Floats = distinct[starts_run][np.cumsum(starts_run) - 1]
    return firsts[places]
