"""From the clusters that are kept along a line to a label for every point.

Points are numbered by age. A kept cluster's *core* is what it holds just before it first meets another
kept one. After that the line cannot tell the two apart, so each later point follows an older *guide*.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from staircode._clustering import weighing
from staircode._core.arrays import Floats, Indices
from staircode._core.sorting import largest
from staircode._queries import merging


class Branches(NamedTuple):
    """The merges along a line. See `weighing.weigh`."""

    weights: Floats
    ends: Floats
    parents: Indices
    heads: Indices

    def heaviest(self, k: int) -> Indices:
        """The heads of the `k` heaviest clusters that weigh anything. Their parents are among them."""
        heads = np.flatnonzero(self.weights > 0)
        return np.sort(heads[largest(self.weights[heads], k)]).astype(np.int32)


class Cores(NamedTuple):
    """How the points enter k kept clusters. See `weighing.enter`."""

    entered: Indices
    entries: Floats
    meetings: Floats
    inside: NDArray[np.bool_]

    def labels(self, guides: Indices) -> Indices:
        """Each point's kept cluster, or -1."""
        ages = np.arange(len(guides), dtype=np.int32)
        links = np.where(self.inside, ages, guides)
        merging.follow(ages, links)
        return np.append(self.entered, np.int32(-1))[links]

    def leaders(self) -> Indices:
        """The oldest point of each core. Guides are older, so it is the oldest of its cluster too."""
        members = np.flatnonzero(self.inside).astype(np.int32)
        oldest = np.full(len(self.meetings), len(self.inside), np.int32)
        np.minimum.at(oldest, self.entered[members], members)
        return oldest


def cores(branches: Branches, kept: Indices, births: Floats) -> Cores:
    """The cores of the heads `kept`, whose parents are among them."""
    return Cores(*weighing.enter(*branches[1:], kept, births))


def agreement(first: Indices, second: Indices) -> float:
    """The adjusted Rand index of two labellings from -1 on: 1 if they are the same, and 0 by chance."""
    both = (first.astype(np.int64) + 1) << 32 | (second + 1)
    together, in_first, in_second = (
        float(counts @ (counts - 1))
        for counts in (np.unique_counts(both).counts, np.bincount(first + 1), np.bincount(second + 1))
    )
    chance = in_first * in_second / max(len(first) * (len(first) - 1), 1)
    most = (in_first + in_second) / 2
    return (together - chance) / (most - chance) if most > chance else 1.0
