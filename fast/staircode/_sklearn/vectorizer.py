"""Spaces as vectors of fixed length."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from staircode._base.lazy import pickled_as
from staircode._core.arrays import Floats, Steps
from staircode._core.numbers import count
from staircode._queries.features import checked_aspect
from staircode._sklearn import grids
from staircode._sklearn.spaces import GridVectorizer
from staircode._spaces import Parameters
from staircode._staircode import Staircode


@pickled_as("staircode.sklearn.HilbertVectorizer")
class HilbertVectorizer(GridVectorizer):
    """Turn each space of a list into its Hilbert function on a grid.

    A space is anything that `staircode.compute` takes as data, a NetworkX graph, a tuple ``(data, f)``,
    or a `Staircode`. Spaces may differ in size. Column ``i * len(epsilons_) + j`` counts the clusters at
    ``(sigmas_[i], epsilons_[j])``.

    Parameters
    ----------
    n_sigmas, n_epsilons : int
        The size of the grid.
    sigmas, epsilons : 1-D array_like, optional
        Your own values for either axis.
    trim : bool
        Whether to shorten an axis for which the training spaces have too few distinct values, as
        graphs without weights do. Otherwise values repeat, and the width is known beforehand.
    function : str
        The `f` of `staircode.compute`, for spaces that bring none. For a graph, that of
        `staircode.graphs.compute`, and the default stands for "degree".
    n_neighbors, bandwidth, metric, metric_params, descending, max_scale
        As in `staircode.compute`. With the metric "shortest_path" or "diffusion", every space is read
        as a graph. For graphs, `metric_params` may hold `weights`, `edge_attribute` and `diffusion_time`.
    normalize : bool
        Whether to divide the counts by the number of points in the space.
    n_jobs : int, optional
        Spaces computed at once, through joblib. As everywhere in scikit-learn, None means 1.

    Attributes
    ----------
    sigmas_ : 1-D ndarray
        Training values of f near evenly spaced quantiles, from old to young.
    epsilons_ : 1-D ndarray
        Scales at which the number of merges still to come in the training spaces falls by equal factors.
    descending_ : bool
        The direction that all the spaces share.

    Examples
    --------
    >>> from staircode.sklearn import HilbertVectorizer
    >>> even, split = [[0], [2], [4]], [[0], [1], [6]]
    >>> HilbertVectorizer(1, epsilons=[0, 3]).fit_transform([(even, [0, 0, 0]), (split, [0, 0, 0])]).tolist()
    [[3.0, 1.0], [3.0, 2.0]]
    """

    def __init__(
        self,
        n_sigmas: int = 16,
        n_epsilons: int = 16,
        *,
        sigmas: ArrayLike | None = None,
        epsilons: ArrayLike | None = None,
        trim: bool = False,
        function: str = "codensity",
        n_neighbors: int | None = None,
        bandwidth: float | None = None,
        metric: str | Callable[..., float] = "euclidean",
        metric_params: Parameters | None = None,
        descending: bool | None = None,
        max_scale: float = math.inf,
        normalize: bool = False,
        n_jobs: int | None = None,
    ) -> None:
        self.n_sigmas = n_sigmas
        self.n_epsilons = n_epsilons
        self.sigmas = sigmas
        self.epsilons = epsilons
        self.trim = trim
        self.function = function
        self.n_neighbors = n_neighbors
        self.bandwidth = bandwidth
        self.metric = metric
        self.metric_params = metric_params
        self.descending = descending
        self.max_scale = max_scale
        self.normalize = normalize
        self.n_jobs = n_jobs

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__(vars(HilbertVectorizer()) | state)  # older pickles lack the newer settings

    def _layers(self) -> list[str]:
        return ["hilbert"]

    def _fit_grid(self, every: list[Steps]) -> tuple[Floats, Floats]:
        times, scales = (
            grids.hilbert_times(every, self.n_sigmas),
            grids.hilbert_scales(every, self.n_epsilons),
        )
        return (np.unique(times), np.unique(scales)) if self.trim else (times, scales)

    def _measure(self, code: Staircode) -> Floats:
        return code.hilbert_grid(self.sigmas_, self.epsilons_) / (max(len(code), 1) if self.normalize else 1)


@pickled_as("staircode.sklearn.LandscapeVectorizer")
class LandscapeVectorizer(GridVectorizer):
    """Turn each space of a list into its first multiparameter landscapes on a grid.

    Unlike counts of clusters, these change little when the data does: see `Staircode.landscapes`.
    Spaces are as for `HilbertVectorizer`. A row is ``landscapes(sigmas_, epsilons_, n_landscapes,
    aspect_)``, flattened.

    Parameters
    ----------
    n_sigmas, n_epsilons : int
        The size of the grid.
    n_landscapes : int
        The j-th landscape is positive only where there are j clusters or more.
    sigmas, epsilons : 1-D array_like, optional
        Your own values for either axis.
    aspect : float, optional
        How many units of sigma one unit of epsilon is worth. By default, the number that makes the
        default grid square.
    function, n_neighbors, bandwidth, metric, metric_params, descending, max_scale, n_jobs
        As in `HilbertVectorizer`.

    Attributes
    ----------
    sigmas_ : 1-D ndarray
        Evenly spaced, from the first training birth to that of nine points in ten.
    epsilons_ : 1-D ndarray
        Evenly spaced, from 0 to the median, over the training spaces, of the largest finite height.
    aspect_ : float
        The aspect in use.
    descending_ : bool
        The direction that all the spaces share.

    Examples
    --------
    >>> from staircode.sklearn import LandscapeVectorizer
    >>> even, split = [[0], [2], [4]], [[0], [1], [6]]
    >>> model = LandscapeVectorizer(n_landscapes=2, sigmas=[9], epsilons=[3], aspect=1)
    >>> model.fit_transform([(even, [0, 0, 0]), (split, [0, 0, 0])]).tolist()
    [[3.0, 0.0], [3.0, 2.0]]
    """

    def __init__(
        self,
        n_sigmas: int = 16,
        n_epsilons: int = 16,
        *,
        n_landscapes: int = 5,
        sigmas: ArrayLike | None = None,
        epsilons: ArrayLike | None = None,
        aspect: float | None = None,
        function: str = "codensity",
        n_neighbors: int | None = None,
        bandwidth: float | None = None,
        metric: str | Callable[..., float] = "euclidean",
        metric_params: Parameters | None = None,
        descending: bool | None = None,
        max_scale: float = math.inf,
        n_jobs: int | None = None,
    ) -> None:
        self.n_sigmas = n_sigmas
        self.n_epsilons = n_epsilons
        self.n_landscapes = n_landscapes
        self.sigmas = sigmas
        self.epsilons = epsilons
        self.aspect = aspect
        self.function = function
        self.n_neighbors = n_neighbors
        self.bandwidth = bandwidth
        self.metric = metric
        self.metric_params = metric_params
        self.descending = descending
        self.max_scale = max_scale
        self.n_jobs = n_jobs

    def _layers(self) -> list[str]:
        return [f"landscape{k + 1}" for k in range(self.n_landscapes)]

    def _fit_grid(self, every: list[Steps]) -> tuple[Floats, Floats]:
        count(self.n_landscapes, "n_landscapes", 1)
        first, width, height = grids.landscape_box(every)
        self.aspect_ = checked_aspect(width / height if self.aspect is None else self.aspect)
        return first + width * grids.middles(self.n_sigmas), height * grids.middles(self.n_epsilons)

    def _measure(self, code: Staircode) -> Floats:
        return code.landscapes(self.sigmas_, self.epsilons_, self.n_landscapes, self.aspect_)
