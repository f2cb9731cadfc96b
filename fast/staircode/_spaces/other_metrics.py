"""Point clouds whose distances come from SciPy or from Python, a block of rows at a time."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from staircode._core.arrays import Floats, Indices, Metadata
from staircode._core.numbers import first_index
from staircode._errors import InputError, Place
from staircode._spaces.base import Filler, Space
from staircode._spaces.parameters import Parameters
from staircode._spaces.rounding import Rounding
from staircode._spaces.screens import RoundedScreening, Screening
from staircode._spaces.sketch import describe_points

_SAMPLE = 16


class BlockSpace(Space):
    """`block(a, b)` gives the distances from each point of a to each point of b.

    The points are (n, d) floats, or (n,) objects.
    """

    equal_rows_touch = False
    """Whether the metric promises 0 for equal rows. If not, only NaN and rounding count as 0 there."""
    rounding = Rounding.of(np.ones(1), np.dtype(np.float64))

    def __init__(self, points: NDArray[Any], block: Callable[[Any, Any], Floats], max_scale: float) -> None:
        self.n, self.max_scale = len(points), max_scale
        self._points, self._block = points, block
        if points.dtype == object:
            self._kinds = np.arange(self.n)
        else:
            self.pair_cost = 2.0 + 2 * points.shape[1]
            whole_rows = (points + 0.0).view(f"V{8 * points.shape[1]}").reshape(-1)
            self._kinds = np.unique(whole_rows, return_inverse=True)[1]

    def sample(self) -> Indices:
        return np.arange(0, self.n, self.n // _SAMPLE + 1, dtype=np.int32)

    def filler(self, columns: Indices) -> Filler:
        others, kinds = self._points[columns], self._kinds[columns]
        others.flags.writeable = False

        def fill(rows: Indices, block: Floats) -> None:
            width = block.shape[1]
            block[:] = self._block(self._points[rows], others[:width])
            i, j = np.nonzero(self._kinds[rows, None] == kinds[:width])
            is_zero = self.equal_rows_touch | (rows[i] == columns[j]) | np.isnan(block[i, j])
            is_zero |= self.rounding.is_zero(block[i, j])
            block[i[is_zero], j[is_zero]] = 0
            if not block.min(initial=0) >= 0:
                block[(block < 0) & self.rounding.is_zero(block)] = 0
                if not block.min() >= 0:
                    raise _no_distance(rows, columns, block)

        return fill

    def describe(self) -> Metadata:
        return super().describe() if self._points.dtype == object else describe_points(self._points)


class MahalanobisSpace(BlockSpace):
    """The distances are SciPy's, and are screened in coordinates that make them Euclidean."""

    def __init__(
        self, points: Floats, block: Callable[[Any, Any], Floats], max_scale: float, matrix: Floats
    ) -> None:
        super().__init__(points, block, max_scale)
        self._matrix, self.pair_cost = matrix, 5.0 + matrix.size

    @cached_property
    def screening(self) -> Screening | None:
        points, sizes = self._points, np.sqrt(np.abs(self._matrix.diagonal()))
        with np.errstate(all="ignore"):
            unitless = self._matrix / sizes / sizes[:, None]
            spans = np.ptp(points, axis=0) * sizes
        if not (np.isfinite(unitless).all() and 1e-100 < spans.max() < 1e100):
            return None
        values, axes = np.linalg.eigh((unitless + unitless.T) / 2)
        # Both ways of computing a distance must keep well within the screen's allowance for rounding.
        if not values[0] > 2.0**-34 * len(values) * np.abs(unitless).sum(axis=1).max():
            return None
        centre, whitening = np.median(points, axis=0), sizes[:, None] * axes * np.sqrt(values)

        def keys(a: Indices, b: Indices) -> Floats:
            return self._block(points[a] - points[b], np.zeros((1, len(sizes))))[:, 0]

        blur = 2.0**-50 * len(sizes) * float(np.linalg.norm(spans) * np.sqrt(values[-1]))
        return RoundedScreening(
            points, np.einsum("ij,jk->ik", points - centre, whitening, order="C"), 1.0, 1, keys, blur
        )


def _no_distance(rows: Indices, columns: Indices, block: Floats) -> InputError:
    i, j = first_index(~(block >= 0))
    fault = "negative" if block[i, j] < 0 else "NaN: the metric is undefined for that pair"
    return InputError("the distance from ", _point(rows[i]), " to ", _point(columns[j]), f" is {fault}")


def _point(row: Any) -> Place:
    return Place("data", (int(row),))


def scipy_space(
    points: Floats, name: str, parameters: Parameters, max_scale: float, equal_rows_touch: bool
) -> Space:
    from scipy.spatial.distance import cdist

    name = "cityblock" if name == "manhattan" else name
    # The divergence of two proportional rows can round to below 0, and SciPy then takes its root.
    nan_is_zero = name == "jensenshannon" and points.min(initial=0) >= 0 and points.any(axis=1).all()

    def block(a: Floats, b: Floats) -> Floats:
        distances: Floats = cdist(a, b, name, **parameters)  # type: ignore[call-overload]
        return np.fmax(distances, 0) if nan_is_zero else distances

    if name == "mahalanobis":
        space: BlockSpace = MahalanobisSpace(points, block, max_scale, parameters["VI"])
    else:
        space = BlockSpace(points, block, max_scale)
    space.equal_rows_touch = equal_rows_touch
    return space


def careful_euclidean_space(points: Floats, max_scale: float) -> Space:
    """For coordinates so far apart in size that no one scale keeps every square in range."""

    def lengths(gaps: Floats) -> Floats:
        exponents = np.frexp(np.abs(gaps).max(axis=1))[1]
        squares = np.ldexp(gaps, -exponents[:, None]) ** 2
        return np.ldexp(np.sqrt(np.add.accumulate(squares, axis=1)[:, -1]), exponents)  # the axes in order

    space = BlockSpace(points, lambda a, b: np.array([lengths(b - point) for point in a]), max_scale)
    space.has_norm, space.pair_cost = True, 10 * space.pair_cost
    return space
