"""The alternatives to the number of clusters that `LineSearch.count` finds."""

import numpy as np

from staircode._clustering.line_search import LineSearch, ScoredLine
from staircode._core.arrays import Floats
from staircode._core.sorting import largest

_WIDEST_GAP = 1e3  # stands for the gap between components, which never merge
SAME_LEVEL = 1.1
"""Numbers of clusters that differ by less than this factor are one alternative."""


def cluster_counts(search: LineSearch, most: int) -> list[tuple[int, float]]:
    """The evidence for k is sqrt(k) times the mean over the lines of log(drop * gap).

    By chance alone, the logarithm of the k-th drop shrinks about as 1 / k, so without the root the list
    would be 2, 3, 4, ... The root makes up for only half of that, as most data has few clusters.
    The number that "auto" takes comes first, and is given the highest evidence of any.
    """
    first, drops = search.count(), search.drops
    if first == 1:
        return [(1, 0.0)]
    evidence = np.log(drops) / len(search.candidates)
    evidence[: first - 2] += np.mean([_log_gaps(search, line, first) for line in search.candidates], axis=0)
    evidence *= np.sqrt(np.arange(2, len(drops) + 2))
    found = [(first, float(evidence.max()))]
    for k in (np.argsort(-evidence, kind="stable") + 2).tolist():
        if len(found) == most or not evidence[k - 2] > 0:
            break
        if all(max(k, other) >= SAME_LEVEL * min(k, other) for other, _ in found):
            found.append((k, float(evidence[k - 2])))
    return found


def _log_gaps(search: LineSearch, line: ScoredLine, finest: int) -> Floats:
    """For k from 2 to `finest` - 1: by what factor the best k clusters outlast the rest of the best `finest`.

    A score hardly grows once its cluster is far from all others, so groups of clusters of unequal size show
    no drop. They show in the times of the merges.
    """
    gaps = np.zeros(finest - 2)
    best = largest(line.branches.scores, min(finest, len(line.scores)))
    with np.errstate(all="ignore"):
        ends = line.branches.ends[best] - search.origin
        ratios = np.minimum.accumulate(ends)[1:-1] / np.maximum.accumulate(ends[::-1])[::-1][2:]
    gaps[: len(ratios)] = np.log(np.fmax(ratios, 1).clip(max=_WIDEST_GAP))
    return gaps
