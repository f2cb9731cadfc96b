"""The built-in functions, for users."""

import math
from collections.abc import Hashable, Sequence
from typing import Any

from staircode._base.threads import thread_count
from staircode._core.arrays import Floats
from staircode._core.numbers import count
from staircode._neighbours.functions import NEIGHBOURS, codensity_of, density_of, eccentricity_of
from staircode._spaces import Metric, Parameters
from staircode._spaces.validation import check_space, checked_bandwidth


def codensity(
    data: Any,
    k: int = NEIGHBOURS,
    metric: Metric = "euclidean",
    n_jobs: int | None = None,
    *,
    metric_params: Parameters | None = None,
    columns: Sequence[Hashable] | None = None,
) -> Floats:
    """Each point's distance to its k-th nearest other point. Small values are dense.

    Parameters
    ----------
    data, metric, n_jobs, metric_params, columns
        As in `compute`.
    k : int
        With fewer than k other points, the farthest counts.

    Returns
    -------
    ndarray of shape (n,)
        A point that has edges to fewer than k others gets the greatest distance in the space.

    Examples
    --------
    >>> import staircode
    >>> staircode.codensity([0, 1, 3, 7], k=2).tolist()
    [3.0, 2.0, 3.0, 6.0]
    """
    k, threads = count(k, "k", 1), thread_count(n_jobs)
    space = check_space(data, None, metric, math.inf, threads, columns, None, metric_params).space
    return codensity_of(space, threads, None, k)


def gaussian_density(
    data: Any,
    bandwidth: float | None = None,
    metric: Metric = "euclidean",
    n_jobs: int | None = None,
    *,
    metric_params: Parameters | None = None,
    columns: Sequence[Hashable] | None = None,
) -> Floats:
    """The mean of exp(-d² / (2 bandwidth²)) over all points, each point included. Large values are dense.

    Pass it to `compute` with ``descending=True``. It takes O(n) memory. In few dimensions it looks only at
    the pairs within about ten bandwidths, and otherwise at all.

    Parameters
    ----------
    data, metric, n_jobs, metric_params, columns
        As in `compute`.
    bandwidth : float, optional
        By default the median of the positive values of `codensity`.

    Returns
    -------
    ndarray of shape (n,)
        Values from 1 / n, for a point far from all others, to 1.

    Examples
    --------
    >>> import staircode
    >>> staircode.gaussian_density([0, 0, 0, 50], bandwidth=1).tolist()
    [0.75, 0.75, 0.75, 0.25]
    """
    bandwidth = None if bandwidth is None else checked_bandwidth(bandwidth)
    threads = thread_count(n_jobs)
    space = check_space(data, None, metric, math.inf, threads, columns, None, metric_params).space
    return density_of(space, threads, None, bandwidth)


def eccentricity(
    data: Any,
    metric: Metric = "euclidean",
    n_jobs: int | None = None,
    *,
    metric_params: Parameters | None = None,
    columns: Sequence[Hashable] | None = None,
) -> Floats:
    """Each point's mean distance to all points, itself included. Small values are central.

    It takes O(n²) time and O(n) memory. A pair with no distance does not count.

    Parameters
    ----------
    data, metric, n_jobs, metric_params, columns
        As in `compute`.

    Returns
    -------
    ndarray of shape (n,)
        The mean distances.

    Examples
    --------
    >>> import staircode
    >>> staircode.eccentricity([0, 1, 3, 8]).tolist()
    [3.0, 2.5, 2.5, 5.0]
    """
    threads = thread_count(n_jobs)
    space = check_space(data, None, metric, math.inf, threads, columns, None, metric_params).space
    return eccentricity_of(space, threads, None)
