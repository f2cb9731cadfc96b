"""The single-linkage clustering of one sublevel set."""

import numpy as np

from staircode._core.arrays import Floats, Indices, Steps
from staircode._errors import InputError, Option
from staircode._kernels.ordering import stable_order
from staircode._queries import merging
from staircode._queries.arguments import LARGEST


def labels(steps: Steps, time: float, scale: float) -> Indices:
    if scale < 0:
        return np.full(len(steps.order), -1, np.int32)
    heights, links = merging.slice_at(steps, time)
    np.copyto(links, np.arange(len(links), dtype=np.int32), where=heights > min(scale, LARGEST))
    merging.follow(steps.order, links)
    return links


def linkage(steps: Steps, time: float, top: float) -> Floats:
    heights, conquerors = merging.slice_at(steps, time)
    born = heights >= 0
    if not born.any():
        return np.empty((0, 4))
    oldest = int(steps.order[0])
    if not born.all():
        leaves = np.cumsum(born, dtype=np.int32) - np.int32(1)
        heights, conquerors, oldest = heights[born], leaves[conquerors[born]], int(leaves[oldest])
    return linkage_of(heights, conquerors, oldest, top)


def linkage_of(heights: Floats, conquerors: Indices, oldest: int, top: float) -> Floats:
    """Each leaf joins its conqueror at its height, and at inf it joins `oldest`. Both arrays are used up."""
    separate = np.isinf(heights)
    highest = np.max(heights, where=~separate, initial=0.0)
    if top < highest and np.count_nonzero(separate) > 1:
        raise InputError(
            Option("top"), f" is {top:g}, below the last merge at {highest:g}; pass at least that"
        )
    conquerors[separate] = oldest
    tails = stable_order(heights).astype(np.int32)
    tails = tails[tails != oldest]
    heights[separate] = top
    return merging.linkage_of_tree(tails, conquerors[tails], heights[tails])
