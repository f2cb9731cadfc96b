"""From a line and the nearest neighbours to a label and a strength for every point."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from staircode._clustering import scoring
from staircode._clustering.line_search import LineSearch
from staircode._clustering.members import Branches, Members
from staircode._core.arrays import Floats, Indices
from staircode._neighbours.nearest import Nearest
from staircode._queries import merging
from staircode._queries.line import Line

Labels = NDArray[np.intp]


class Partition(NamedTuple):
    """k clusters along a line, oldest first. Points are rows, and times are offsets from `origin`."""

    line: Line
    origin: float
    leaders: Labels
    labels: Labels
    join_times: Floats
    """(n,) When each point first is in one of the clusters."""
    median_joins: Floats
    """(k,) The median of that over the members of each cluster."""
    merge_times: Floats
    """(k,) When each cluster first merges with another."""
    is_member: NDArray[np.bool_]
    """(n,) Whether each point is a member: see `members.py`."""

    def cluster_strengths(self) -> Floats:
        """The share of the time up to its first merge for which a cluster has half of its members."""
        with np.errstate(all="ignore"):
            return np.clip(np.nan_to_num(1 - self.median_joins / self.merge_times), 0, 1)

    def strengths(self, labels: Labels, join_times: Floats) -> Floats:
        """1 for the earlier half of the members, less in proportion for later points; 0 for label -1."""
        with np.errstate(all="ignore"):
            return np.where(
                labels < 0, 0.0, np.fmin(np.append(self.median_joins, 0)[labels] / join_times, 1.0)
            )

    def merge_scales(self) -> Floats:
        """(k,) The line's epsilon where each cluster first merges with another."""
        path = self.line.for_kernel()
        with np.errstate(all="ignore"):
            heights = path["slope"] * (self.merge_times + self.origin) + path["intercept"]
        return np.fmax(heights, max(path["intercept"], 0) if path["slope"] == 0 else 0)


def by_length_and_size(search: LineSearch, line: Line, k: int, nearest: Indices) -> Partition:
    """For a given line: a bar scores its length times the root of the size that its cluster merge_scales."""
    steps, ages = search.steps, np.arange(len(search.ages), dtype=np.int32)
    births, deaths, conquerors = merging.lifetimes(steps, line.for_kernel())
    merging.promote_to_survivors(steps.order, deaths, conquerors)
    births, deaths, parents = births[steps.order], deaths[steps.order], _by_age(search, conquerors)
    sizes = merging.branch_sizes(ages, parents)
    with np.errstate(over="ignore"):
        lengths = np.subtract(deaths, births, out=np.zeros(len(ages)), where=births < np.inf)
        scores = lengths * np.sqrt(sizes)
    chosen = np.sort(np.lexsort((-sizes, -scores))[:k]).astype(np.int32)
    found = Branches(scores, deaths, parents, ages).members(chosen[lengths[chosen] > 0], births)
    links = _by_age(search, nearest)
    return _partition(search, line, found, np.where(links < 0, parents, links))


def by_score(search: LineSearch, line: Line, found: Members, nearest: Nearest) -> Partition:
    """A point that is no member follows its nearest older point.

    On a thin curve that one can lie across a gap. So if single linkage joins the point to older ones
    at a smaller scale, and before two leaders merge there, it follows its last conqueror.
    """
    lasts = search.steps.offsets[1:][search.steps.order] - 1
    heights, conquerors = search.steps.heights[lasts], np.append(search.ages, np.int32(-1))
    conquerors = conquerors[search.steps.conquerors[lasts]]
    merge_times = scoring.first_merges(heights, conquerors, found.leaders())
    linked = heights < np.minimum(nearest.distances[search.steps.order], merge_times[conquerors])
    links = np.where(linked, conquerors, _by_age(search, nearest.rows))
    return _partition(search, line, found, np.where(links < 0, search.youngest, links))


def _by_age(search: LineSearch, links: Indices) -> Indices:
    """Links between rows as links between ages. -1 stays."""
    return np.append(search.ages, np.int32(-1))[links[search.steps.order]]


def _partition(search: LineSearch, line: Line, found: Members, links: Indices) -> Partition:
    leaders, k = found.leaders(), len(found.merge_times)
    by_age = np.argsort(leaders)
    numbers = np.append(np.argsort(by_age), -1)
    with np.errstate(over="ignore"):
        join_times, merge_times = found.join_times - search.origin, found.merge_times - search.origin

    members = np.flatnonzero(found.is_member)
    members = members[np.argsort(found.clusters[members].astype(np.min_scalar_type(k)), kind="stable")]
    ends = np.cumsum(np.bincount(found.clusters[members], minlength=k))
    median_joins = [
        np.partition(own, len(own) // 2)[len(own) // 2] for own in np.split(join_times[members], ends)[:k]
    ]
    return Partition(
        line,
        search.origin,
        search.steps.order[leaders[by_age]].astype(np.intp),
        numbers[found.labels(links)[search.ages]],
        join_times[search.ages],
        np.array(median_joins, np.float64)[by_age],
        merge_times[by_age],
        found.is_member[search.ages],
    )
