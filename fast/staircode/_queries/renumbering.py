"""Some or all of the staircases, under new numbers."""

import numpy as np

from staircode._core.arrays import Indices, Steps


def restrict(steps: Steps, kept: Indices) -> Steps:
    """The staircases of the rows `kept`, renumbered by their places in it.

    `kept` goes from old to young, and holds the conquerors of all its rows. It need not hold their nearest
    older points, so the result has none.
    """
    counts = np.diff(steps.offsets)[kept]
    offsets = np.concatenate([[0], np.cumsum(counts)])
    taken = np.repeat(steps.offsets[kept] - offsets[:-1], counts) + np.arange(offsets[-1])
    places = np.arange(len(kept), dtype=np.int32)
    # The spare last entry answers for the conqueror -1.
    renumbered = np.full(len(steps.order) + 1, -1, np.int32)
    renumbered[kept] = places
    conquerors = renumbered[steps.conquerors[taken]]
    return Steps(offsets, steps.times[taken], steps.heights[taken], conquerors, places, steps.descending)
