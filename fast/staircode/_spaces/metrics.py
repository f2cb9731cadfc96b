"""The named metrics, one entry each, and the space that one makes of an array of points."""

import math
from collections.abc import Callable, Mapping
from functools import partial
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from staircode._core.arrays import Floats
from staircode._core.numbers import check_finite, exact_floats, first_index, saturated
from staircode._errors import InputError, Option, Phrase, Place, warn
from staircode._kernels.points import magnitudes
from staircode._spaces.base import Space
from staircode._spaces.bits import bit_space
from staircode._spaces.callables import callable_space
from staircode._spaces.other_metrics import scipy_space
from staircode._spaces.parameters import NORMS, Metric, Parameters, estimated, parameter_place, sized
from staircode._spaces.points import (
    Cloud,
    as_rows,
    cosine_space,
    globe_space,
    norm_space,
    squared_space,
    weighted_cosine_space,
)


class Entry(NamedTuple):
    space: Callable[[Cloud], Space | None] = lambda cloud: None
    """Our own kernels for it. Where this gives None, SciPy computes the distances."""
    aliases: str = ""
    takes: tuple[str, ...] = ("w",)
    is_scipys: bool = True
    """Whether it can be used only if the installed SciPy knows the name."""
    for_booleans: bool = False
    equal_rows_touch: bool = True
    reads: Callable[[NDArray[Any]], bool] = lambda array: False
    """Whether `space` takes an array as it is, without parameters, and so spares a float64 copy."""


def _are_wide_singles(array: NDArray[Any]) -> bool:
    return (
        array.dtype == np.float32 and array.shape[1] > 10 and array.flags.c_contiguous and array.flags.aligned
    )


def _are_bits(array: NDArray[Any]) -> bool:
    return array.dtype.kind in "biu" and array.min() >= 0 and array.max() <= 1


def _norm(aliases: str) -> Entry:
    return Entry(norm_space, aliases, is_scipys=False, reads=_are_wide_singles)


def _bits(weights: tuple[int, int, int], aliases: str = "", for_booleans: bool = True) -> Entry:
    return Entry(partial(bit_space, weights=weights), aliases, for_booleans=for_booleans, reads=_are_bits)


METRICS = {
    "euclidean": _norm("l2 euclid eu e"),
    "manhattan": _norm("l1 cityblock cblock cb c"),
    "chebyshev": _norm("linf chebychev cheby cheb ch"),
    "minkowski": Entry(aliases="pnorm mi m", takes=("p", "w"), is_scipys=False),
    "cosine": Entry(cosine_space, is_scipys=False, reads=_are_wide_singles),
    "haversine": Entry(globe_space, takes=(), is_scipys=False),
    "precomputed": Entry(takes=(), is_scipys=False),
    "sqeuclidean": Entry(squared_space, "sqeuclid sqe"),
    "seuclidean": Entry(aliases="se s", takes=("V",)),
    "mahalanobis": Entry(aliases="mahal mah", takes=("VI",)),
    "jensenshannon": Entry(aliases="js", takes=()),
    "cos": Entry(weighted_cosine_space),  # no alias: SciPy's formula rounds otherwise than "cosine" does
    "correlation": Entry(partial(weighted_cosine_space, centred=True), "co"),
    "hamming": _bits((1, 1, 1), "matching hamm ha h", for_booleans=False),
    "jaccard": _bits((1, 1, 0), "jacc ja j"),
    "dice": _bits((1, 2, 0)),
    "rogerstanimoto": _bits((2, 1, 1)),
    "sokalsneath": _bits((2, 1, 0)),
    "sokalmichener": Entry(for_booleans=True),
    "yule": Entry(for_booleans=True),
    "kulczynski1": Entry(for_booleans=True, equal_rows_touch=False),
    "russellrao": Entry(for_booleans=True, equal_rows_touch=False),
}
_PLAIN = Entry()
"""For any other name that SciPy knows."""
_ALIASES = {alias: name for name, entry in METRICS.items() for alias in entry.aliases.split()}


def checked_metric(metric: Any, given: Any) -> tuple[Metric, Parameters]:
    """The metric by its one name, and the parameters that are left to apply. `sized` checks their arrays."""
    if not (isinstance(metric, str) or callable(metric)):
        raise InputError(Option("metric"), f" must be a name or a function of two points, not {metric!r:.60}")
    if not (given is None or (isinstance(given, Mapping) and all(isinstance(key, str) for key in given))):
        raise InputError(Option("metric_params"), f" must be a dict such as {{'p': 3}}, not {given!r:.60}")
    if not isinstance(metric, str):
        return metric, given or {}
    name = _ALIASES.get(metric.lower(), metric.lower())
    if METRICS.get(name, _PLAIN).is_scipys:
        _check_scipy_knows(name)
    parameters = {key: value for key, value in given.items() if value is not None} if given else {}
    for key in parameters:
        if key not in (takes := METRICS.get(name, _PLAIN).takes):
            raise InputError(
                Option("metric_params"),
                f" has {key!r}, but {name} takes {' and '.join(takes) or 'no parameters'}",
                *(("; p goes with ", Option("metric", "minkowski")) if key == "p" else ()),
            )
    if name == "minkowski":
        p = parameters.pop("p", 2)
        if not (isinstance(p, Real) and p > 0):  # type: ignore[operator]
            raise InputError(parameter_place("p"), f" must be a positive number or inf, not {p!r:.60}")
        name = next((norm for norm, power in NORMS.items() if power == saturated(p)), name)
        if name == "minkowski":
            parameters["p"] = float(p)
    return name, parameters


def point_space(array: NDArray[Any], name: Metric, parameters: Parameters, max_scale: float) -> Space:
    array = as_rows(array)
    if len(array) == 0:
        array, parameters = np.empty((0, 2)), {}
    entry, points = METRICS.get(name, _PLAIN) if isinstance(name, str) else _PLAIN, array
    if parameters or not entry.reads(array):
        points = _translated(array) if entry.space is norm_space else exact_floats(array, "data")
    least, greatest = magnitudes(points.reshape(-1)) if points.dtype.kind == "f" else (1.0, 1.0)
    if greatest == math.inf:
        check_finite(points, "data")
    if points.shape[0] == points.shape[1]:
        _warn_if_matrix(points)
    if not isinstance(name, str):
        return callable_space(points, name, parameters, max_scale)
    parameters = parameters and sized(parameters, points.shape[1])
    if space := entry.space(Cloud(points, name, parameters, max_scale, least, greatest)):
        return space
    if entry.for_booleans:
        _warn_unless_boolean(points, name)
    return scipy_space(points, name, parameters or estimated(name, points), max_scale, entry.equal_rows_touch)


def _check_scipy_knows(name: str) -> None:
    from scipy.spatial.distance import cdist

    try:
        cdist(np.eye(3, 1), np.eye(3, 1), name)  # type: ignore[call-overload]
    except ValueError:
        raise InputError(
            f"unknown metric {name!r}; use euclidean, manhattan, chebyshev, cosine, haversine, precomputed, ",
            Phrase("a name that scipy.spatial.distance.cdist knows, or a function", "or one of SciPy's"),
        ) from None


def _translated(array: NDArray[Any]) -> Floats:
    """The coordinates as floats. Huge integers move to the origin first, which changes no distance."""
    if array.dtype.kind in "iu" and array.itemsize == 8 and max(-int(array.min()), int(array.max())) > 2**53:
        moved = (array - array.min(axis=0)).astype(np.uint64)
        if moved.max() <= 2**53:
            return np.ascontiguousarray(moved, np.float64)
    return exact_floats(array, "data")


def _warn_if_matrix(points: Floats) -> None:
    corner = points[:64, :64].astype(np.float64)
    if len(points) < 3 or corner.min() < -1e-9 or not np.abs(corner.diagonal()).max() < 1e-3 * corner.max():
        return
    if np.allclose(corner, corner.T, atol=0):
        warn(
            "data looks like a distance matrix, but its rows are read as points; pass ",
            Option("metric", "precomputed"),
            " if it is one",
        )


def _warn_unless_boolean(points: Floats, name: str) -> None:
    if (neither := (points != 0) & (points != 1)).any():
        index = first_index(neither)
        way_out = Phrase("pass data != 0 if any other value means true", "write them as 0 and 1")
        found = Place("data", index), f" is {points[index]}, but "
        warn(*found, Option("metric", name), " is for booleans; ", way_out)
