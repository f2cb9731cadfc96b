"""From a line and the nearest neighbours to a label and a strength for every point."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from staircode._clustering import weighing
from staircode._clustering.partition import Branches, Cores, cores
from staircode._clustering.survey import Survey
from staircode._core.arrays import Floats, Indices
from staircode._neighbours.nearest import Nearest
from staircode._queries import merging
from staircode._queries.line import Line

Labels = NDArray[np.intp]


class Cut(NamedTuple):
    """k clusters along a line, oldest first. Points are rows, and a *scale* is a time less `origin`."""

    line: Line
    origin: float
    leaders: Labels
    labels: Labels
    entries: Floats
    """(n,) The scale at which each point first is in one of the clusters."""
    typical: Floats
    """(k,) The median of that over each core."""
    meetings: Floats
    """(k,) The scale at which each cluster first meets another."""
    inside: NDArray[np.bool_]
    """(n,) Whether each point is in a core."""

    def cluster_strengths(self) -> Floats:
        """The share of the scales up to its first meeting for which at least half of a core is there."""
        with np.errstate(all="ignore"):
            return np.clip(np.nan_to_num(1 - self.typical / self.meetings), 0, 1)

    def strengths(self, labels: Labels, entries: Floats) -> Floats:
        """1 for the earlier half of a core, less in proportion for later points, and 0 for the label -1."""
        with np.errstate(all="ignore"):
            return np.where(labels < 0, 0.0, np.fmin(np.append(self.typical, 0)[labels] / entries, 1.0))

    def reaches(self) -> Floats:
        """(k,) The line's epsilon where each cluster first meets another."""
        path = self.line.for_kernel()
        with np.errstate(all="ignore"):
            heights = path["slope"] * (self.meetings + self.origin) + path["intercept"]
        return np.fmax(heights, max(path["intercept"], 0) if path["slope"] == 0 else 0)


def along_longest_bars(survey: Survey, line: Line, k: int, nearest: Indices) -> Cut:
    """For a given line: a bar weighs its length times the root of the size that its cluster reaches."""
    steps, ages = survey.steps, np.arange(len(survey.ages), dtype=np.int32)
    births, deaths, conquerors = merging.lifetimes(steps, line.for_kernel())
    merging.promote_to_survivors(steps.order, deaths, conquerors)
    births, deaths, parents = births[steps.order], deaths[steps.order], _by_age(survey, conquerors)
    sizes = merging.branch_sizes(ages, parents)
    with np.errstate(over="ignore"):
        lengths = np.subtract(deaths, births, out=np.zeros(len(ages)), where=births < np.inf)
        weights = lengths * np.sqrt(sizes)
    kept = np.sort(np.lexsort((-sizes, -weights))[:k]).astype(np.int32)
    found = cores(Branches(weights, deaths, parents, ages), kept[lengths[kept] > 0], births)
    guides = _by_age(survey, nearest)
    return _cut(survey, line, found, np.where(guides < 0, parents, guides))


def along_heaviest(survey: Survey, line: Line, found: Cores, nearest: Nearest) -> Cut:
    """A point outside the cores follows its nearest older point.

    On a thin curve that one can lie across a gap. So if single linkage joins the point to older ones
    at a smaller scale, and before two leaders meet there, it follows its last conqueror.
    """
    lasts = survey.steps.offsets[1:][survey.steps.order] - 1
    heights, conquerors = survey.steps.heights[lasts], np.append(survey.ages, np.int32(-1))
    conquerors = conquerors[survey.steps.conquerors[lasts]]
    meetings = weighing.first_meetings(heights, conquerors, found.leaders())
    linked = heights < np.minimum(nearest.distances[survey.steps.order], meetings[conquerors])
    guides = np.where(linked, conquerors, _by_age(survey, nearest.rows))
    return _cut(survey, line, found, np.where(guides < 0, survey.youngest, guides))


def _by_age(survey: Survey, links: Indices) -> Indices:
    """Links between rows as links between ages. -1 stays."""
    return np.append(survey.ages, np.int32(-1))[links[survey.steps.order]]


def _cut(survey: Survey, line: Line, found: Cores, guides: Indices) -> Cut:
    leaders, k = found.leaders(), len(found.meetings)
    by_age = np.argsort(leaders)
    numbers = np.append(np.argsort(by_age), -1)
    with np.errstate(over="ignore"):
        entries, meetings = found.entries - survey.origin, found.meetings - survey.origin

    members = np.flatnonzero(found.inside)
    members = members[np.argsort(found.entered[members].astype(np.min_scalar_type(k)), kind="stable")]
    ends = np.cumsum(np.bincount(found.entered[members], minlength=k))
    typical = [
        np.partition(own, len(own) // 2)[len(own) // 2] for own in np.split(entries[members], ends)[:k]
    ]
    return Cut(
        line,
        survey.origin,
        survey.steps.order[leaders[by_age]].astype(np.intp),
        numbers[found.labels(guides)[survey.ages]],
        entries[survey.ages],
        np.array(typical, np.float64)[by_age],
        meetings[by_age],
        found.inside[survey.ages],
    )
