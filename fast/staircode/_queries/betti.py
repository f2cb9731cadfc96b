"""Corners, feature functions, Betti numbers and the minimal presentation."""

from itertools import pairwise
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from staircode._base.lazy import pickled_as
from staircode._base.threads import thread_count, thread_map
from staircode._core.ages import flip
from staircode._core.arrays import Floats, Indices, Steps
from staircode._core.sorting import grade_keys
from staircode._queries.sweep import BettiSweep

Grades = tuple[Floats, Floats, Floats]
Graded = TypeVar("Graded", bound=tuple[Floats, ...])

_STEPS_PER_BUCKET = 8192
_STEPS_PER_THREAD = 2**17
_MOST_BUCKETS = 2**14
# Every thread reads all the steps once, so more threads than this gain little.
_MOST_THREADS = 8


@pickled_as("staircode.Presentation")
class Presentation(NamedTuple):
    """A minimal presentation of the module, over any field. Made by `Staircode.presentation`.

    Attributes
    ----------
    generators : ndarray of shape (g,)
        The points that are generators, oldest first.
    generator_grades : ndarray of shape (g, 2)
        Their grades: beta0.
    relations : ndarray of shape (r, 2)
        Places in `generators`, the smaller first. A relation makes its two generators equal.
    relation_grades : ndarray of shape (r, 2)
        Their grades: beta1.

    Examples
    --------
    Row 1 repeats row 0, and so is no generator.

    >>> import staircode
    >>> found = staircode.compute([0, 0, 5], f=[1, 2, 3]).presentation()
    >>> found.generators.tolist(), found.relations.tolist(), found.relation_grades.tolist()
    ([0, 2], [[0, 1]], [[3.0, 5.0]])
    """

    generators: Indices
    generator_grades: Floats
    relations: Indices
    relation_grades: Floats


class Resolution(NamedTuple):
    """A minimal free resolution, graded by (time, scale) and sorted by grade."""

    generators: Indices
    generator_grades: Floats
    relation_points: Indices
    relation_grades: Floats
    syzygy_grades: Floats

    def grades(self) -> Grades:
        return self.generator_grades, self.relation_grades, self.syzygy_grades


def resolve(steps: Steps, n_jobs: int | None, *, cancel: bool = True) -> Resolution:
    """The module's resolution; without `cancel`, that of the direct sum of the staircases."""
    most = min(_MOST_THREADS, 1 + len(steps.times) // _STEPS_PER_THREAD)
    threads = min(thread_count(n_jobs, small=most == 1), most)
    cuts = _cuts(steps, threads)
    ends = np.unique(np.linspace(0, len(cuts) - 1, threads + 1).astype(int))
    sweeps = [BettiSweep(steps, cuts[first : last + 1], cancel) for first, last in pairwise(ends)]
    with thread_map(len(sweeps)) as run:
        try:
            pending = run(BettiSweep.run, sweeps)
            generators, generator_grades = _generators(steps)
            parts = list(pending)
        finally:
            for sweep in sweeps:
                sweep.halt()
    grades, points, syzygy_grades = (np.concatenate(arrays) for arrays in zip(*parts, strict=True))
    return Resolution(generators, generator_grades, points, grades, syzygy_grades)


def _cuts(steps: Steps, threads: int) -> Floats:
    """Times that deal the steps into buckets of about equal size."""
    buckets = min(max(len(steps.times) // _STEPS_PER_BUCKET, threads), _MOST_BUCKETS)
    sample = np.sort(steps.times[:: max(1, len(steps.times) // (16 * buckets))])
    return np.concatenate([[-np.inf], np.unique(sample[15::16]), [np.inf]])


def _generators(steps: Steps) -> tuple[Indices, Floats]:
    first = steps.offsets[:-1]
    generators = steps.order[(steps.heights[first] > 0)[steps.order]]
    grades = np.zeros((len(generators), 2))
    grades[:, 0] = steps.times[first][generators]
    return generators, grades


def in_sigma(grades: Graded, descending: bool) -> Graded:
    """Turn the times of freshly made grades into sigmas, in place."""
    if descending:
        for array in grades:
            array[:, 0] = flip(array[:, 0], descending)
    return grades


def corners(steps: Steps, own: slice) -> Grades:
    """Those of the staircase whose steps are `own`."""
    times, heights = steps.times[own], steps.heights[own]
    if heights[0] == 0:
        return np.empty((0, 2)), np.empty((0, 2)), np.empty((0, 2))
    finite = np.isfinite(heights)
    return (
        np.array([[times[0], 0.0]]),
        np.column_stack([times, heights])[finite],
        np.column_stack([times[1:], heights[:-1]])[finite[:-1]],
    )


def presentation(steps: Steps, n_jobs: int | None) -> Presentation:
    """Graded by (time, scale)."""
    resolution = resolve(steps, n_jobs)
    places = np.zeros(len(steps.order), np.int32)
    places[resolution.generators] = np.arange(len(resolution.generators))
    relations = places[resolution.relation_points]
    return Presentation(
        resolution.generators, resolution.generator_grades, relations, resolution.relation_grades
    )


def signed_measure(steps: Steps, n_jobs: int | None) -> tuple[Floats, NDArray[np.int32]]:
    """Graded by (time, scale)."""
    grades = resolve(steps, n_jobs).grades()
    signs = np.repeat([1, -1, 1], [len(array) for array in grades])
    keys = grade_keys(np.concatenate(grades))
    order = np.argsort(keys, kind="stable")  # which merges the three sorted runs
    keys = keys[order]
    starts = np.flatnonzero(keys != np.concatenate([[np.nan], keys[:-1]]))
    weights = np.add.reduceat(signs[order], starts).astype(np.int32)
    return keys[starts[weights != 0]].view(np.float64).reshape(-1, 2), weights[weights != 0]
