"""Point clouds, and the metrics that the kernels compute from coordinates."""

import math
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from staircode._base.limits import check_points
from staircode._base.threads import spans
from staircode._core.arrays import Floats, Indices, Metadata, Points
from staircode._errors import InputError, Phrase, Place, warn
from staircode._kernels import wide
from staircode._kernels.edges import Form
from staircode._kernels.points import magnitudes
from staircode._spaces.base import Filler, Scales, Space
from staircode._spaces.other_metrics import careful_euclidean_space
from staircode._spaces.parameters import NORMS, Parameters
from staircode._spaces.screens import RoundedScreening, Screening, equal_rows
from staircode._spaces.sketch import describe_points

# Coordinates are scaled, exactly, to just under 2^480, so that no square overflows. From 2^-390 on,
# the square of a gap between two of them is far from underflow.
TOP_EXPONENT = 480
SMALLEST_SAFE = 2.0**-390
_WORTH_A_SCREEN = 20_000
_NUMBERS_AT_ONCE = 2**16


class NormSpace(Space):
    """`points` times `scale`, under the p-norm. The sphere's metrics are forms of its chord."""

    dimension: int
    has_norm = mirrored = True

    def __init__(self, given: Points, points: Points, p: float, form: Form, scale: float, max_scale: float):
        self.n, self.dimension = points.shape
        self.points, self.p, self.form, self.scale, self.max_scale = points, p, form, scale, max_scale
        self.unit = 1 / scale
        self.pair_cost = 0.3 + self.dimension / 12
        self._given = given

    def filler(self, columns: Indices) -> Filler:
        return wide.keys.Panels(self.points, columns, self.scale, self.p).fill

    @cached_property
    def screening(self) -> Screening | None:
        if self.p != 2 or self.n * (self.dimension + 6) < _WORTH_A_SCREEN:
            return None
        return RoundedScreening(self.points, self.points, self.scale, _exact_distance_cost(self.dimension))

    def describe(self) -> Metadata:
        if self.form == Form.ARC:
            return Metadata(
                epsilon_label="distance (km)", sketch=self._given.astype(np.float64), sketch_kind="latlon"
            )
        return describe_points(self._given)


def _exact_distance_cost(dimension: int) -> float:
    """The time of a key by itself, with the tests around it, over that of one in a block."""
    return 8 + 500 / dimension


def as_rows(array: NDArray[Any]) -> NDArray[Any]:
    if array.ndim == 1:
        array = array[:, None]
    if array.ndim != 2 or (array.shape[1] == 0 and len(array) > 0):
        raise InputError(f"data must have the shape (n points, d >= 1 coordinates), not {array.shape}")
    check_points(len(array))
    return array


class Cloud(NamedTuple):
    """Finite points and a metric's checked parameters. The functions below make a space of them, or give
    None to leave it to SciPy."""

    points: NDArray[Any]
    """Float64, unless the metric `reads` them as they are."""
    metric: str
    parameters: Parameters
    max_scale: float
    least: float
    """The least and the greatest size of a coordinate that is not 0."""
    greatest: float


def norm_space(cloud: Cloud) -> Space | None:
    points, p, counted = cloud.points, NORMS[cloud.metric], cloud.points
    if cloud.parameters:
        if p < math.inf:
            return None
        # As in SciPy, a weight only says whether the axis counts.
        counted = np.ascontiguousarray(points[:, cloud.parameters["w"] > 0])
        _check_extent(points * (cloud.parameters["w"] > 0), p)
    elif cloud.greatest > 1e290:
        _check_extent(points, p)
    if p != 2:
        return NormSpace(points, counted, p, Form.PLAIN, 1.0, cloud.max_scale)
    return _euclidean_space(points, cloud.least, cloud.greatest, cloud.max_scale)


def _euclidean_space(points: NDArray[Any], least: float, greatest: float, max_scale: float) -> Space:
    """Squares underflow only between points that differ in tiny coordinates alone. Those form *groups*, and a
    second space of just the tiny coordinates, with the groups set apart, measures their distances."""
    scale = safe_scale(greatest)
    coarse, tiny = NormSpace(points, points, 2.0, Form.ROOT, scale, max_scale), SMALLEST_SAFE / scale
    if least >= tiny:
        return coarse
    is_tiny = np.abs(points) < tiny
    groups = equal_rows(np.where(is_tiny, 0.0, points))
    if np.array_equal(groups, equal_rows(points + 0.0)):
        return coarse
    small, border = np.column_stack([groups * tiny, np.where(is_tiny, points, 0.0)]), tiny * 2.0**-60
    space = careful_euclidean_space(points, max_scale)
    space.scales = Scales(
        coarse, _euclidean_space(small, *magnitudes(small.reshape(-1)), min(border, max_scale)), border
    )
    return space


def squared_space(cloud: Cloud) -> Space | None:
    if cloud.parameters or cloud.least < SMALLEST_SAFE or cloud.greatest >= 2.0**TOP_EXPONENT:
        return None
    return NormSpace(cloud.points, cloud.points, 2.0, Form.PLAIN, 1.0, cloud.max_scale)


def cosine_space(cloud: Cloud) -> Space | None:
    return weighted_cosine_space(cloud) or _sphere(cloud, _directions(cloud.points), Form.COSINE)


def weighted_cosine_space(cloud: Cloud, centred: bool = False) -> Space | None:
    """SciPy would weigh these pair by pair, in Python."""
    if not cloud.parameters:
        return None
    return _sphere(cloud, _directions(_weighted(cloud.points, cloud.parameters["w"], centred)), Form.COSINE)


def globe_space(cloud: Cloud) -> Space:
    return _sphere(cloud, _globe(cloud.points), Form.ARC)


def safe_scale(greatest: float) -> float:
    """The power of two that brings coordinates of up to that size to just under 2^TOP_EXPONENT."""
    return 2.0 ** min(TOP_EXPONENT - math.frexp(greatest)[1], 1000)


def _check_extent(points: Floats, p: float) -> None:
    extent = points.max(axis=0) * 2.0**-600 - points.min(axis=0) * 2.0**-600
    if np.linalg.norm(extent, p) > 1.79e308 * 2.0**-600:
        raise InputError(
            "the distances would overflow float64, most along ",
            Place("data", (None, int(extent.argmax()))),
            "; scale the data down",
        )


def _sphere(cloud: Cloud, vectors: Floats, form: Form) -> NormSpace:
    scale = 2.0 ** (TOP_EXPONENT - 1)
    if magnitudes(vectors.reshape(-1))[0] * scale < SMALLEST_SAFE:
        vectors[np.abs(vectors) * scale < SMALLEST_SAFE] = 0
    return NormSpace(cloud.points, vectors, 2.0, form, scale, cloud.max_scale)


def _weighted(points: Floats, weights: Floats, centred: bool) -> Floats:
    """Vectors whose plain cosines are the weighted cosines, or correlations, of the points."""
    weights = weights / weights.max()
    if centred:
        points = points / 4 - points[:, [weights.argmax()]] / 4  # a constant row becomes exactly 0
        points -= (points * (weights / weights.sum())).sum(axis=1, keepdims=True)
    vectors: Floats = points * np.sqrt(weights)
    if centred and not (varies := vectors.any(axis=1)).all():
        raise InputError(
            Place("data", (int(varies.argmin()),)), " is constant, so it has no correlation; drop it"
        )
    return vectors


def zero_vector(row: int) -> InputError:
    return InputError(Place("data", (row,)), " is a zero vector, which has no cosine distance; drop it")


def _directions(points: Points) -> Floats:
    vectors = np.array(points, np.float64)
    for start, stop in spans(0, len(points), _NUMBERS_AT_ONCE // points.shape[1] + 1):
        block = vectors[start:stop]
        largest = np.abs(block).max(axis=1, keepdims=True)
        if not largest.all():
            raise zero_vector(start + int(largest.argmin()))
        # Dividing by the largest coordinate first gives proportional vectors the very same direction.
        block /= largest
        block /= np.sqrt(np.square(block).sum(axis=1, keepdims=True))
    return vectors


def _globe(points: Floats) -> Floats:
    from scipy.special import cosdg, sindg  # exact at the poles and the date line

    if points.shape[1] != 2:
        raise InputError(
            "haversine takes two columns, latitude and longitude; ",
            Phrase(f"data has {points.shape[1]}", f"there are {points.shape[1]}, so choose with --columns"),
        )
    for column, (what, bound) in enumerate((("latitude", 90), ("longitude", 360))):
        beyond = np.abs(points[:, column]) > bound
        if beyond.any():
            row = int(beyond.argmax())
            raise InputError(
                Place("data", (row, column)),
                f" is {points[row, column]}, not a {what}: "
                "haversine takes latitude, then longitude, in degrees",
            )
    latitude, longitude = points.T
    if points.any() and np.abs(latitude).max() <= math.pi and np.abs(longitude).max() <= 2 * math.pi:
        warn(
            "every place lies in the sea near latitude 0 and longitude 0: haversine takes degrees, so ",
            Phrase("if these are radians, pass numpy.degrees(data)", "convert any radians"),
        )
    longitude = longitude - 360 * (longitude > 180) + 360 * (longitude <= -180)
    radius = cosdg(latitude)
    return np.column_stack([radius * cosdg(longitude), radius * sindg(longitude), sindg(latitude)])
