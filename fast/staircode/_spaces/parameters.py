"""The parameters of the named metrics: checking those that are given, and estimating the others."""

import math
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from staircode._core.arrays import Floats
from staircode._core.numbers import check_finite, exact_floats, first_index, real_array
from staircode._errors import InputError, Place

Metric = str | Callable[..., float]
Parameters = Mapping[str, Any]

NORMS = {"euclidean": 2.0, "manhattan": 1.0, "chebyshev": math.inf}


def sized(parameters: Parameters, dimension: int) -> dict[str, Any]:
    """A named metric's parameters, with its arrays checked against points of that dimension."""
    return {key: value if key == "p" else _array(key, value, dimension) for key, value in parameters.items()}


def estimated(name: Metric, points: Floats) -> dict[str, Floats]:
    """The parameter that the metric takes from the spread of all the points, unless it is given."""
    few, dimension = len(points) < 2, points.shape[1]
    if name == "seuclidean":
        variances = np.ones(dimension) if few else points.var(axis=0, ddof=1)
        if not variances.all():
            constant = Place("data", (None, int(variances.argmin())))
            raise InputError("seuclidean divides by the variance, but ", constant, " is constant")
        return {"V": variances}
    if name == "mahalanobis":
        return {"VI": np.eye(dimension) if few else _inverse_covariance(points)}
    return {}


def parameter_place(key: str, index: tuple[int, ...] = ()) -> Place:
    return Place(f"the metric's {key}", index)


def _array(key: str, value: object, dimension: int) -> Floats:
    name, shape = parameter_place(key).name, (dimension,) * (2 if key == "VI" else 1)
    given = real_array(value, name)
    if given.shape != shape and not (given.size == dimension == 1):
        raise InputError(
            parameter_place(key),
            f" must have the shape {shape} for points of {dimension} coordinates, not {given.shape}",
        )
    array = exact_floats(given, name).reshape(shape)
    check_finite(array, name)
    if key == "VI":
        _check_semidefinite(array)
    elif (bad := array < 0 if key == "w" else array <= 0).any():
        rule = "a weight cannot be negative" if key == "w" else "a variance must be positive"
        raise InputError(parameter_place(key, first_index(bad)), f" is {array[bad][0]}, but {rule}")
    elif not array.any():
        raise InputError(parameter_place(key), " is all zeros; some weight must be positive")
    return array


def _check_semidefinite(form: Floats) -> None:
    """Up to the rounding of float32, in units that make the diagonal 1."""
    sizes = np.sqrt(np.abs(form.diagonal()))
    sizes[sizes == 0] = sizes.max() or 1.0
    with np.errstate(over="ignore"):
        unitless = np.clip(form / sizes / sizes[:, None], -1e9, 1e9)
    if np.linalg.eigvalsh(unitless + unitless.T)[0] < -(2.0**-20) * len(form):
        raise InputError(
            parameter_place("VI"),
            " is not positive semidefinite, so some distances would be roots of negative numbers; "
            "give the inverse of a covariance matrix",
        )


def _inverse_covariance(points: Floats) -> Any:
    if len(points) <= points.shape[1]:  # before the covariance, whose size is the square of the dimension
        raise InputError(
            f"mahalanobis inverts the covariance, but {points.shape[1]:,} columns of {len(points):,} points "
            "are linearly dependent; it needs more points than columns"
        )
    covariance = np.atleast_2d(np.cov(points.T))
    spread = np.sqrt(covariance.diagonal())
    if not spread.all() or np.linalg.matrix_rank(covariance / spread / spread[:, None]) < len(spread):
        raise InputError("mahalanobis inverts the covariance, but the columns of data are linearly dependent")
    return np.linalg.inv(covariance).T
