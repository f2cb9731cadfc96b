"""The points that a line puts in each chosen cluster. Points are numbered by age.

A chosen cluster's members are the points that it holds just before it first merges with another chosen
one. After that the line cannot tell the two apart, so each later point takes the label of an older one.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from staircode._clustering import scoring
from staircode._core.arrays import Floats, Indices
from staircode._core.sorting import largest
from staircode._queries import merging


class Members(NamedTuple):
    """How the points join k chosen clusters. See `scoring.find_members`."""

    clusters: Indices
    join_times: Floats
    merge_times: Floats
    is_member: NDArray[np.bool_]

    def labels(self, links: Indices) -> Indices:
        """The cluster of the first member on each point's chain of `links` to older points, or -1."""
        ages = np.arange(len(links), dtype=np.int32)
        ends = np.where(self.is_member, ages, links)
        merging.follow(ages, ends)
        return np.append(self.clusters, np.int32(-1))[ends]

    def leaders(self) -> Indices:
        """The oldest member of each cluster."""
        return oldest_of(np.where(self.is_member, self.clusters, -1), len(self.merge_times))


class Branches(NamedTuple):
    """The merge tree along a line. See `scoring.score_branches`."""

    scores: Floats
    ends: Floats
    parents: Indices
    top_down: Indices

    def best(self, k: int) -> Indices:
        """The `k` branches with the highest positive scores. Their parents are among them."""
        positive = np.flatnonzero(self.scores > 0)
        return np.sort(positive[largest(self.scores[positive], k)]).astype(np.int32)

    def members(self, chosen: Indices, births: Floats) -> Members:
        """Those of the branches `chosen`, whose parents are among them."""
        return Members(*scoring.find_members(*self[1:], chosen, births))


def oldest_of(labels: Indices, k: int) -> Indices:
    """The first point with each of the labels from 0 to k - 1."""
    oldest = np.full(k + 1, len(labels), np.int32)
    np.minimum.at(oldest, labels, np.arange(len(labels), dtype=np.int32))
    return oldest[:k]


def adjusted_rand_index(first: Indices, second: Indices) -> float:
    """Of two labellings from -1 on: 1 if they are the same, and 0 by chance."""
    both = (first.astype(np.int64) + 1) << 32 | (second + 1)
    together, in_first, in_second = (
        float(counts @ (counts - 1))
        for counts in (np.unique_counts(both).counts, np.bincount(first + 1), np.bincount(second + 1))
    )
    chance = in_first * in_second / max(len(first) * (len(first) - 1), 1)
    most = (in_first + in_second) / 2
    return (together - chance) / (most - chance) if most > chance else 1.0
