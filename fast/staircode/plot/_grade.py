"""The grade at which the overview shows the clusters, unless the user names one."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from staircode._core.ages import flip
from staircode._core.arrays import Indices, Offsets
from staircode._staircode import Staircode

SCALE_WEIGHT = 0.7
LEAST_COLOURED = 0.25
"""When a grade colours less than this share of the points, the search goes on among less round ones."""


class _Trial(NamedTuple):
    grade: tuple[float, float]
    sizes: Offsets
    """Those of the clusters that the leaders lead there."""


def telling_grade(code: Staircode, leaders: Indices) -> tuple[float, float]:
    """A grade in round numbers at which many of `leaders` lead large clusters."""
    trials = list(_trials(code, leaders, 0.08))
    if not trials:
        tallest = float(code.flat.heights.max(initial=0, where=code.flat.heights < np.inf))
        return float(code.births[code.order[-1]]), _rounded(tallest, tallest / 8, up=True)
    # A cross near the floor would be hard to see, so a larger scale counts too.
    best = max(
        trials, key=lambda trial: np.log1p(trial.sizes).mean() + SCALE_WEIGHT * math.log(trial.grade[1])
    )
    if best.sizes.sum() < LEAST_COLOURED * len(code):
        # In many dimensions distances are so alike that most points merge within a few percent of a height.
        trials += [*_trials(code, leaders, 0.008), *_trials(code, leaders, -0.25)]
        best = max(trials, key=lambda trial: np.sqrt(trial.sizes).sum())
    return best.grade


def _trials(code: Staircode, leaders: Indices, clearance: float) -> Iterator[_Trial]:
    """At a few sigmas, grades under the leaders' staircases by the share `clearance`; over them if < 0."""
    births = code.births[code.order]
    for share in (0.15, 0.3, 0.5, 0.75, 1.0):
        places = (np.array([0.6, 1, 1.4]) * share * len(code)).astype(int)
        before, sigma, after = births.take(places, mode="clip")
        sigma = _rounded(sigma, abs(after - before) / 2, up=not code.descending)
        heights = np.array([_height_at(code, point, sigma) for point in leaders])
        heights = np.unique(heights[(heights > 0) & (heights < np.inf)])
        scales = {_rounded((1 - clearance) * h, 1.5 * abs(clearance) * h, up=False) for h in heights}
        for epsilon in sorted(scales):
            sizes = np.bincount(code.labels(sigma, epsilon) + 1, minlength=len(code) + 1)[leaders + 1]
            yield _Trial((sigma, epsilon), sizes)


def _rounded(value: float, tolerance: float, up: bool) -> float:
    if not 1e-300 < tolerance < 1e300:
        return float(value)
    exponent = math.floor(math.log10(tolerance))
    return round((math.ceil if up else math.floor)(value / 10.0**exponent) * 10.0**exponent, -exponent)


def _height_at(code: Staircode, point: int, sigma: float) -> float:
    sigmas, heights = code.steps(point).T
    reached = heights[flip(sigmas, code.descending) <= flip(sigma, code.descending)]
    return float(reached[-1]) if len(reached) else 0.0
