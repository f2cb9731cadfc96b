"""The one validation path: data, f, a metric and `max_scale` become a validated space.

Graphs and batches have shapes of their own, and take the checks that apply to them from here.
"""

import math
import sys
from collections.abc import Hashable, Iterable, Sequence
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from staircode._base.limits import check_all_pairs, check_points
from staircode._base.threads import thread_count
from staircode._core.arrays import Floats
from staircode._core.choices import SPACE_FUNCTIONS
from staircode._core.numbers import check_finite, exact_floats, objects, real_array, saturated
from staircode._errors import InputError, Option, Place
from staircode._spaces.base import Space
from staircode._spaces.callables import callable_space, points_or_objects
from staircode._spaces.features import FeatureSpace
from staircode._spaces.matrix import CondensedSpace, SquareSpace
from staircode._spaces.metrics import checked_metric, point_space
from staircode._spaces.parameters import NORMS, Metric, Parameters
from staircode._spaces.sparse import SparseSpace
from staircode._tables import frames, series

_SEARCHED_BY_TREE = (*NORMS, "sqeuclidean", "cosine", "cos", "correlation", "haversine")
_CATEGORIES = "numpy.unique(numpy.array(data, str), return_inverse=True)[1].reshape(len(data), -1)"


class CheckedSpace(NamedTuple):
    space: Space
    f: Floats | str
    """The function's values, or the name of a built-in one."""
    label: str | None
    """What the function is called."""
    names: tuple[str, ...] | None


def check_space(
    data: Any,
    f: Any = None,
    metric: Metric = "euclidean",
    max_scale: float = math.inf,
    n_jobs: int | None = None,
    columns: Sequence[Hashable] | None = None,
    names: Any = None,
    metric_params: Parameters | None = None,
) -> CheckedSpace:
    """Check the arguments of `compute` that describe the space, and wrap `data` without changing it."""
    metric, parameters = checked_metric(metric, metric_params)
    max_scale = checked_max_scale(max_scale)
    thread_count(n_jobs, small=True)
    given_f, label, matrix_labels = f, None, []
    if hasattr(data, "to_numpy"):
        series.warn_if_stacked(data)
        series.check_same_rows(data, f, "f")
        series.check_same_rows(data, names, "names")
    elif hasattr(data, "condensed_form") and hasattr(data, "ids"):  # scikit-bio's DistanceMatrix
        data, names = data.data, data.ids if names is None else names
    _check_size(data, metric)
    if frames.is_frame(data):
        table = frames.unpack(data, f, columns, names, metric)
        f, label, names = table.f, table.label, table.names
        matrix_labels = (
            table.table.labels if metric == "precomputed" and table.data.shape[0] == len(data) else []
        )
        with table.blamed():
            space = space_of(table.data, table.metric, parameters, max_scale, n_jobs)
    elif columns is not None or isinstance(names, str):
        raise InputError(
            "`columns`, and `names` given as one string, name columns, but data is not a data frame"
        )
    else:
        space = space_of(data, metric, parameters, max_scale, n_jobs)
    if names is not None:
        names = _point_names(names, space.n)

    if f is None or isinstance(f, str):
        label = SPACE_FUNCTIONS[0] if f is None else f
        if label not in SPACE_FUNCTIONS:
            choices = ", ".join(SPACE_FUNCTIONS)
            raise InputError(f"unknown function {label!r}; give n values, or one of {choices}")
        return CheckedSpace(space, label, label, names)
    if hasattr(given_f, "to_numpy"):
        series.check_labels(given_f, names or list(map(str, matrix_labels)))
    if label is None and isinstance(getattr(f, "name", None), str):
        label = f.name
    return CheckedSpace(space, function_values(f, space.n), label, names)


def checked_max_scale(max_scale: object) -> float:
    if not (isinstance(max_scale, (float, Real)) and max_scale >= 0):  # type: ignore[operator]
        raise InputError(Option("max_scale"), f" must be a number from 0 to inf, not {max_scale!r:.60}")
    return saturated(max_scale)


def check_descending(descending: object) -> None:
    if not (descending is None or isinstance(descending, int | np.bool_)):
        raise InputError(Option("descending"), f" must be True or False, not {descending!r:.60}")


def function_values(f: object, n: int) -> Floats:
    """`f` as n finite floats."""
    array = real_array(f, "f")
    if array.shape not in ((n,), (n, 1)):
        found = f"length {len(array)}" if array.ndim == 1 else f"shape {array.shape}"
        raise InputError(Place("f"), f" must have one value for each of the {n} points, but it has {found}")
    values = exact_floats(array.reshape(n), "f")
    check_finite(values, "f")
    return values


def checked_bandwidth(bandwidth: object) -> float:
    if not (isinstance(bandwidth, Real) and bandwidth > 0 and saturated(bandwidth) < math.inf):  # type: ignore[operator]
        raise InputError(Option("bandwidth"), f" must be a positive number, not {bandwidth!r:.60}")
    return float(bandwidth)


def is_sparse(data: object) -> bool:
    # A sparse matrix cannot exist unless its module is loaded, and loading it is slow.
    return "scipy.sparse" in sys.modules and sys.modules["scipy.sparse"].issparse(data)


def as_array(data: Any, metric: Metric) -> Any:
    """`data`, which is no frame, as real numbers, a sparse matrix or, for a function only, (n,) objects."""
    if type(data) is np.ndarray and data.dtype.kind in "biuf" and data.ndim <= 2:
        return data
    if is_sparse(data):
        return objects(data.tocsr()) if callable(metric) else data
    if hasattr(data, "is_directed"):  # NumPy would take its nodes for points on a line
        raise InputError("data is a graph; use staircode.graphs.compute, or staircode.graphs.distances")
    if callable(metric):
        return points_or_objects(data)
    is_listed = isinstance(data, list | tuple) or getattr(data, "ndim", 0) > 0
    first = next(iter(data), None) if is_listed and metric == "hamming" else None
    if isinstance(first, str) or (
        isinstance(first, list | tuple | np.ndarray) and any(isinstance(x, str) for x in first)
    ):
        coded = "[[*map(ord, text)] for text in data]" if isinstance(first, str) else _CATEGORIES
        raise InputError(Place("data"), f" holds text, but hamming compares numbers; pass {coded}")
    return real_array(data, "data", stacks_vectors=True)


def _check_size(data: Any, metric: Metric) -> None:
    """Refuse too many points before any is copied."""
    shape = getattr(data, "shape", None)
    if isinstance(shape, tuple) and shape and isinstance(shape[0], int) and metric != "precomputed":
        check_points(shape[0])
        if metric not in _SEARCHED_BY_TREE:
            check_all_pairs(
                shape[0], "a function as the metric" if callable(metric) else f"the metric {metric}"
            )


def space_of(
    data: Any, metric: Metric, parameters: Parameters, max_scale: float, n_jobs: int | None
) -> Space:
    """The space of `data`, which is no frame, for arguments that are checked already."""
    array = as_array(data, metric)
    if not isinstance(array, np.ndarray):
        if metric != "precomputed":
            return FeatureSpace(array, str(metric), parameters, max_scale)
        return SparseSpace(array, max_scale)
    if callable(metric) and array.dtype == object:
        return callable_space(array, metric, parameters, max_scale)
    if metric != "precomputed":
        return point_space(array, metric, parameters, max_scale)
    if array.ndim == 1:
        return CondensedSpace(array, max_scale, thread_count(n_jobs))
    return SquareSpace(array, max_scale, thread_count(n_jobs))


def _point_names(names: object, n: int) -> tuple[str, ...]:
    if not isinstance(names, Iterable) or isinstance(names, (set, frozenset)):
        raise InputError(f"names must list the points' names in order, not be a {type(names).__name__}")
    texts = tuple(name.decode(errors="replace") if isinstance(name, bytes) else str(name) for name in names)
    if len(texts) != n:
        raise InputError(f"there are {len(texts)} names for {n} points")
    return texts
