"""The staircode of a space that has `Scales`, from those of its two parts."""

import numpy as np

from staircode._core.arrays import Steps


def joined(coarse: Steps, fine: Steps) -> Steps:
    """A point has its coarse steps until its first finite height in the fine space, and then the fine."""
    assert fine.nearest_distances is not None
    n = len(coarse.order)
    owners = [np.repeat(np.arange(n), np.diff(steps.offsets)) for steps in (coarse, fine)]
    finite, since = fine.heights < np.inf, np.full(n, np.inf)
    np.minimum.at(since, owners[1][finite], fine.times[finite])
    kept = np.flatnonzero(np.concatenate([coarse.times < since[owners[0]], finite]))
    rows = np.concatenate(owners)[kept]
    kept, is_fine = kept[np.argsort(rows, kind="stable")], fine.nearest_distances < np.inf
    return coarse._replace(
        offsets=np.append(0, np.bincount(rows, minlength=n).cumsum()),
        times=np.append(coarse.times, fine.times)[kept],
        heights=np.append(coarse.heights, fine.heights)[kept],
        conquerors=np.append(coarse.conquerors, fine.conquerors)[kept],
        nearest_older=np.where(is_fine, fine.nearest_older, coarse.nearest_older),  # type: ignore[arg-type]
        nearest_distances=np.where(is_fine, fine.nearest_distances, coarse.nearest_distances),  # type: ignore[arg-type]
    )
