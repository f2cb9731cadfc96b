"""Choosing between a k-d tree and all pairs, by counted work. The choice changes no result.

Past a few dimensions a tree's work depends on the data's own dimension. So it is counted in small samples and
extrapolated, and a search that proves to need far more is given up. Costs are rough nanoseconds on two cores
for one point, fitted to the benchmark `Auto`. They are the same on every machine, and so is the choice.
"""

import math

import numpy as np

from staircode._base.limits import MAX_ALL_PAIRS_POINTS
from staircode._kernels import wide
from staircode._neighbours.kdtree import Search, built_tree
from staircode._neighbours.screening import screening_of
from staircode._spaces.points import NormSpace

FEW_DIMENSIONS = 3
_PROBED_LEAVES, _POINTS_PER_LEAF = 6, 16
_LEAST_SAMPLE = 128
_LEAST_WORK = 150
"""Of one search, in distances."""
SEARCHES = 2.3
"""The work of the codensity and the edges together, over that of the codensity."""
_SCREENED_PER_SEARCHED = 20
"""A screen skips far tiles, and so bounds at most about that many pairs for each distance of a tree."""


class TreeIsSlower(Exception):
    """The tree's work has shown that all pairs would take less time."""


def tree_cost(space: NormSpace, work: float) -> float:
    """Of the codensity and the edges, if their searches take that much `work`."""
    return 1000 + 70 * space.dimension + 0.14 * (space.dimension + 4) * work


def pairs_cost(space: NormSpace, search_work: float = math.inf) -> float:
    """The same from all pairs."""
    if screening_of(space):
        pairs = min(space.n / 2, _SCREENED_PER_SEARCHED * search_work)
        return 5000 + 25 * space.dimension + (0.12 + 0.004 * space.dimension) * pairs
    return 4000 + (0.5 + space.pair_cost / 2) * space.n


def tree_is_faster(space: NormSpace, share: float = 1.0) -> bool:
    """Whether that `share` of the tree's cost is below the cost of all pairs."""
    if space.n > MAX_ALL_PAIRS_POINTS or space.n <= 16 << min(space.dimension, 6):
        return space.n > MAX_ALL_PAIRS_POINTS
    if space.dimension <= FEW_DIMENSIONS:
        return True
    if (
        share * tree_cost(space, SEARCHES * _LEAST_WORK) > pairs_cost(space, _LEAST_WORK)
        and space.dimension > 64
    ):
        return False
    if "search work" not in space.kept:
        keys = np.empty(space.n)
        space.kept["search work"] = expected_work(
            space,
            lambda tree, leaves: wide.neighbourhoods.kth_neighbour_keys(tree, space.p, *leaves, 10, keys),
        )
    work = space.kept["search work"]
    return share * tree_cost(space, SEARCHES * work) < pairs_cost(space, work)


def expected_work(space: NormSpace, search: Search) -> float:
    """Of `search` for one point in the tree of all. Its growth with the size of the tree slows down."""
    size = min(max(space.n // 12, 4 * _LEAST_SAMPLE), space.n)
    small, large = (_probed_work(space, search, m) for m in (size // 4, size))
    exponent = min(max(math.log(large / small, 4), 0.1), 1.0)
    return float(large * (space.n / size) ** exponent**1.5)


def _probed_work(space: NormSpace, search: Search, size: int) -> float:
    # Multiples of the golden ratio spread evenly, and follow no period of the rows.
    sample = np.unique((np.arange(size) * 0.6180339887498949 % 1 * space.n).astype(np.int32))
    with built_tree(space, sample, map) as tree:
        for leaf in np.linspace(0, tree.leaf_count - 1, _PROBED_LEAVES + 2, dtype=int)[1:-1].tolist():
            search(tree, (leaf, leaf + 1))
    return max(tree.work / (_PROBED_LEAVES * _POINTS_PER_LEAF), 1)


def check_work(space: NormSpace, work: float) -> None:
    """Give the tree up if the `work` ahead of it, for each of the n points, costs more than all pairs."""
    if space.n <= MAX_ALL_PAIRS_POINTS and tree_cost(space, work) > 1.3 * pairs_cost(space):
        raise TreeIsSlower
