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


def by_rows(a: Steps, b: Steps, aspect: float, limit: float) -> tuple[float, tuple[float, float] | None]:
    """The interleaving that takes each row to the same row, and a grade at which it is tight.

    It is inf if it is above `limit`.
    """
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


def by_snapping(a: Steps, b: Steps, aspect: float, gap: float) -> float:
    """Twice the longest move that merges coordinates within `gap`, if the ranks then agree. Or else inf."""
    times, time_move = _snapped(np.concatenate([a.times, b.times]), gap)
    heights, height_move = _snapped(np.concatenate([a.heights, b.heights, [0.0]]), gap / aspect)
    split = len(a.times)
    a = a._replace(times=times[:split], heights=heights[:split])
    b = b._replace(times=times[split:], heights=heights[split:-1])
    return 2 * max(time_move, aspect * height_move) if same_ranks(a, b) else math.inf


def same_ranks(a: Steps, b: Steps) -> bool:
    """Whether every line has the same barcode in both, as when only the order of the rows differs."""
    first, second = signed_barcode(a), signed_barcode(b)
    return np.array_equal(first[0], second[0]) and np.array_equal(first[1], second[1])


def _snapped(values: Floats, gap: float) -> tuple[Floats, float]:
    """Each value moved down to the first of its run of close values, and the longest move."""
    distinct, places = np.unique(values, return_inverse=True)
    starts_run = np.diff(distinct, prepend=-np.inf) > gap
    firsts = distinct[starts_run][np.cumsum(starts_run) - 1]
    return firsts[places], float((distinct[~starts_run] - firsts[~starts_run]).max(initial=0))
