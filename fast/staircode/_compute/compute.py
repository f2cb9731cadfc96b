"""From data to a staircode."""

import math
from collections.abc import Hashable, Iterable, Sequence
from typing import Any

from staircode._compute.problem import prepare
from staircode._methods import check_method
from staircode._spaces import Metric, Parameters
from staircode._staircode import Staircode


def compute(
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
    names: str | Iterable[object] | None = None,
    progress: bool | None = None,
) -> Staircode:
    """The decorated elder-rule staircode of a space with a function.

    The result is exact for the float64 distances, and the same for every method and number of
    threads. Memory is O(n + output) beyond the input, which is never changed.

    Parameters
    ----------
    data : array_like, sparse matrix or data frame
        (n, d) points, dense or sparse, or n numbers on a line. With ``metric="precomputed"``, a square,
        condensed or sparse matrix of distances, where inf or an absent entry means no edge. With a
        function as the metric, also a sequence of any objects.
    f : array_like of shape (n,) or str, optional
        The function: its values, a column of the frame, or "codensity" (the default; the distance
        to the 10th nearest neighbour), "density" or "eccentricity". Ties go to the lower row.
    metric : str or callable
        "euclidean", "manhattan", "chebyshev", "cosine", "haversine" (latitude and longitude in
        degrees, distances in kilometres), "precomputed", another name that
        `scipy.spatial.distance.cdist` knows, or a symmetric function of two points.
    descending : bool, optional
        Whether large values of f are old. By default they are not, except for "density".
    max_scale : float
        Longer distances count as no edge.
    method : {"auto", "paper", "dense", "tree"}
        "paper" is the O(n² log n) algorithm of Cai, Kim, Mémoli and Wang. "dense" takes O(n) a
        point in practice. "tree" is sub-quadratic in low dimension, for the first five metrics.
    n_jobs : int, optional
        Threads. By default, the cores that the process may use.
    metric_params : dict, optional
        As in SciPy: `p` for "minkowski", `V` for "seuclidean", `VI` for "mahalanobis", and weights `w`
        for most others. A function gets them as keyword arguments.
    n_neighbors : int, optional
        The codensity is the distance to this neighbour, by default the 10th.
    bandwidth : float, optional
        For ``f="density"``. By default, the median codensity.
    columns : sequence, optional
        A frame's coordinate columns. By default, all but an index and those named by `f` and `names`.
    names : sequence or str, optional
        A name for each point, or the frame's column of them. By default, a pandas index.
    progress : bool, optional
        Whether to show a progress bar. By default, for long work on a terminal.

    Returns
    -------
    Staircode
        One staircase for each row of the data.

    Raises
    ------
    InputError
        A `ValueError` that names the cause and the place.

    See Also
    --------
    read : Data from a file.
    staircode.graphs.compute : The same for the nodes of a graph.

    References
    ----------
    C. Cai, W. Kim, F. Mémoli and Y. Wang, *Elder-Rule-Staircodes for Augmented Metric Spaces*,
    https://arxiv.org/abs/2003.04523.

    Examples
    --------
    >>> import staircode
    >>> code = staircode.compute([[0, 0], [3, 0], [3, 4], [3, 1.5]], f=[1, 2, 3, 4])
    >>> code.steps(2).tolist(), code.conquerors(2).tolist()
    ([[3.0, 4.0], [4.0, 2.5]], [0, 1])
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
        names,
        progress,
        metric_params=metric_params,
        n_neighbors=n_neighbors,
        bandwidth=bandwidth,
    )
    return problem.solve(method, n_jobs, progress)
