"""The Z²-indexed Betti numbers from the data, which unlike a staircode can tell tied points apart."""

import math
from collections.abc import Callable, Hashable, Sequence
from typing import Any

import numpy as np

from staircode._compute.problem import prepare
from staircode._core.ages import ages_of, by_age, flip
from staircode._core.arrays import Floats
from staircode._methods import check_method
from staircode._queries.indexed import IndexedBetti
from staircode._spaces import Metric, Parameters
from staircode._staircode import Staircode


def z2_betti(
    data: Any,
    f: Any = None,
    metric: Metric = "euclidean",
    descending: bool | None = None,
    max_scale: float = math.inf,
    method: str = "auto",
    n_jobs: int | None = None,
    *,
    metric_params: Parameters | None = None,
    n_neighbors: int | None = None,
    bandwidth: float | None = None,
    columns: Sequence[Hashable] | None = None,
    progress: bool | None = None,
) -> IndexedBetti:
    """The Betti numbers of the Z²-indexed filtration, for any function.

    Points with equal f arrive one at a time, the lower row first.

    Parameters
    ----------
    data, f, metric, descending, max_scale, method, n_jobs
        As in `compute`.
    metric_params, n_neighbors, bandwidth, columns, progress
        As in `compute`.

    Returns
    -------
    IndexedBetti
        As from `Staircode.z2_betti`.

    Examples
    --------
    >>> import staircode
    >>> indexed = staircode.z2_betti([[0], [4], [1]], f=[7, 7, 7])
    >>> indexed.beta1.tolist(), indexed.beta2.tolist()
    ([[2, 3], [3, 1], [3, 2]], [[3, 3]])
    """
    check_method(method)
    problem = prepare(
        data,
        f,
        metric,
        descending,
        max_scale,
        n_jobs,
        columns,
        None,
        progress,
        metric_params=metric_params,
        n_neighbors=n_neighbors,
        bandwidth=bandwidth,
    )
    return z2_betti_of(
        problem.f,
        problem.descending,
        lambda ages: problem._replace(f=ages, descending=False).solve(method, n_jobs, progress),
        n_jobs,
    )


def z2_betti_of(
    f: Floats, descending: bool, staircode_for: Callable[[Floats], Staircode], n_jobs: int | None
) -> IndexedBetti:
    """Break the ties of `f`. `staircode_for` computes the space's staircode for an ascending function."""
    order, times = by_age(flip(f, descending) + 0.0)
    indexed = staircode_for(ages_of(order).astype(np.float64)).z2_betti(n_jobs)
    return indexed._replace(sigmas=flip(times, descending))
