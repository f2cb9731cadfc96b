"""The plain data inside a staircode."""

from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Points = NDArray[np.float64] | NDArray[np.float32]
Indices = NDArray[np.int32]
Offsets = NDArray[np.int64]


class Steps(NamedTuple):
    """The decorated staircode in flat, contiguous arrays, indexed by the user's rows.

    A *time* is sigma, or minus sigma when `descending`: small times are always old. Point x owns
    the steps ``offsets[x]:offsets[x + 1]``, at least one. Its times strictly rise from its birth
    and its heights strictly fall. Each conqueror is older than x, or -1 at height inf.
    """

    offsets: Offsets
    times: Floats
    heights: Floats
    conquerors: Indices
    order: Indices
    """The rows from oldest to youngest: by birth time, then by row."""
    descending: bool
    nearest_older: Indices | None = None
    """The oldest of each point's older points at the least distance, or -1. None if it was not stored."""
    nearest_distances: Floats | None = None
    """The distance to that point, or inf. Without ties in f it is the first height."""


class Metadata(NamedTuple):
    """What describes a staircode to people. No computed answer depends on it."""

    names: tuple[str, ...] | None = None
    sigma_label: str = "function"
    epsilon_label: str = "scale"
    rows: Offsets | None = None
    """Each point's data row in its file, when some rows were skipped."""
    sketch: Floats | None = None
    """(n, k) coordinates to draw the data by, k <= 8."""
    sketch_kind: Literal["points", "latlon", "projection"] = "points"
    """The user's coordinates; latitude and longitude; or features whose axes mean nothing."""
    edges: Indices | None = None
    """(m, 2) the rows at the ends of each edge, for a graph that is small enough to draw."""
