"""Points of zeros and ones, packed, under the metrics that weigh their bits."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from staircode._core.arrays import Indices, Metadata
from staircode._kernels import wide
from staircode._spaces.base import Filler, Space
from staircode._spaces.points import Cloud
from staircode._spaces.sketch import describe_points


def bit_space(cloud: Cloud, weights: tuple[int, int, int]) -> Space | None:
    if (
        cloud.parameters
        or not len(cloud.points)
        or not cloud.least >= 1 >= cloud.greatest
        or cloud.points.min(initial=0) < 0
    ):
        return None
    return BitSpace(cloud.points, weights, cloud.max_scale)


class BitSpace(Space):
    """`weights` are those of a bit that differs, one that both have, and one that neither has. The distance
    is the share of the first kind."""

    mirrored = True

    def __init__(self, points: NDArray[Any], weights: tuple[int, int, int], max_scale: float) -> None:
        self.n, self.max_scale = len(points), max_scale
        self._points, self._weights = points, weights
        packed = np.ascontiguousarray(
            np.packbits(points != 0 if points.dtype.kind == "f" else points, axis=1)
        )
        self._words = np.pad(packed, ((0, 0), (0, -packed.shape[1] % 24))).view(np.uint64)
        self._counts = np.bitwise_count(self._words).sum(axis=1, dtype=np.float64)
        self.pair_cost = 1 + self._words.shape[1] / 5

    def filler(self, columns: Indices) -> Filler:
        return wide.keys.BitPanels(
            self._words, self._counts, self._points.shape[1], self._weights, columns
        ).fill

    def describe(self) -> Metadata:
        return describe_points(self._points)
