"""What the vectorizers share: a list of spaces in, a row for each out."""

from collections.abc import Callable, Iterable
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray
from sklearn.base import BaseEstimator, TransformerMixin
from sklearn.utils.parallel import Parallel, delayed
from sklearn.utils.validation import check_is_fitted

from staircode import graphs
from staircode._compute.compute import compute
from staircode._core.ages import flip
from staircode._core.arrays import Floats, Steps
from staircode._core.choices import GRAPH_FUNCTIONS, GRAPH_METRICS
from staircode._core.numbers import count
from staircode._errors import InputError, Option, reworded
from staircode._graphs.graph import is_networkx
from staircode._queries.features import finite_axis
from staircode._spaces import Parameters
from staircode._staircode import Staircode

_FOR_GRAPHS = ("weights", "edge_attribute", "diffusion_time")


class GridVectorizer(TransformerMixin, BaseEstimator):  # type: ignore[misc]
    """A subclass chooses the grid, and says what is measured on it."""

    n_sigmas: int
    n_epsilons: int
    sigmas: ArrayLike | None
    epsilons: ArrayLike | None
    function: str
    n_neighbors: int | None
    bandwidth: float | None
    metric: str | Callable[..., float]
    metric_params: Parameters | None
    descending: bool | None
    max_scale: float
    n_jobs: int | None

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.two_d_array, tags.input_tags.three_d_array = False, True  # a sample is a whole space
        return tags

    def fit(self, X: Iterable[Any], y: object = None) -> Self:
        """Fit the grid to the spaces.

        Parameters
        ----------
        X : iterable of m spaces
            Each is data for `staircode.compute`, a NetworkX graph, a tuple ``(data, f)`` or a `Staircode`.
        y : None
            Ignored.

        Returns
        -------
        self
            This transformer, fitted.

        Examples
        --------
        >>> from staircode.sklearn import HilbertVectorizer
        >>> HilbertVectorizer(trim=True).fit([([0, 1, 6], [1, 2, 3])]).sigmas_.tolist()
        [1.0, 2.0, 3.0]
        """
        self._fit(X)
        return self

    def fit_transform(self, X: Iterable[Any], y: object = None) -> Floats:
        """`fit` and `transform`, computing each staircode once.

        Parameters
        ----------
        X, y
            As in `fit`.

        Returns
        -------
        ndarray of shape (m, n_features_out)
            As from `transform`.

        Examples
        --------
        >>> from staircode.sklearn import LandscapeVectorizer
        >>> LandscapeVectorizer(4, 3, n_landscapes=2).fit_transform([range(20), range(30)]).shape
        (2, 24)
        """
        return self._vectors(self._fit(X))

    def transform(self, X: Iterable[Any]) -> Floats:
        """Measure each space on the fitted grid.

        Parameters
        ----------
        X : iterable of m spaces
            As in `fit`.

        Returns
        -------
        ndarray of shape (m, n_features_out)
            One row for each space, with the place in `epsilons_` changing fastest.

        Examples
        --------
        >>> from staircode.sklearn import HilbertVectorizer
        >>> model = HilbertVectorizer(sigmas=[1, 3], epsilons=[0, 2]).fit([([0, 1], [1, 2])])
        >>> model.transform([([0, 1, 6], [1, 2, 3])]).tolist()
        [[1.0, 1.0, 3.0, 2.0]]
        """
        check_is_fitted(self)
        return self._vectors(X)

    def get_feature_names_out(self, input_features: object = None) -> NDArray[np.object_]:
        """The names of the columns of `transform`.

        Parameters
        ----------
        input_features : None
            Ignored.

        Returns
        -------
        ndarray of shape (n_features_out,)
            Each ends with the places in `sigmas_` and `epsilons_`.

        Examples
        --------
        >>> from staircode.sklearn import HilbertVectorizer
        >>> HilbertVectorizer(1, 2).fit([range(20)]).get_feature_names_out().tolist()
        ['hilbert_0_0', 'hilbert_0_1']
        """
        check_is_fitted(self)
        cells = list(np.ndindex(len(self.sigmas_), len(self.epsilons_)))
        return np.array([f"{layer}_{i}_{j}" for layer in self._layers() for i, j in cells], dtype=object)

    def _layers(self) -> list[str]:
        raise NotImplementedError

    def _fit_grid(self, every: list[Steps]) -> tuple[Floats, Floats]:
        """The times and scales for a user who gives none."""
        raise NotImplementedError

    def _measure(self, code: Staircode) -> Floats:
        raise NotImplementedError

    def _fit(self, spaces: Iterable[Any]) -> list[Staircode]:
        count(self.n_sigmas, "n_sigmas", 1)
        count(self.n_epsilons, "n_epsilons", 1)
        sigmas, epsilons = _axis(self.sigmas, "sigmas"), _axis(self.epsilons, "epsilons")
        codes: list[Staircode] = self._each(_staircode, spaces)
        if not any(map(len, codes)):
            raise InputError("there are no points to fit a grid to; pass a list of spaces")
        self.descending_ = codes[0].descending
        for place, code in enumerate(codes):
            _check_direction(place, code, self.descending_)
        times, scales = self._fit_grid([code._steps for code in codes])
        self.sigmas_ = flip(times, self.descending_) if sigmas is None else sigmas
        self.epsilons_ = scales if epsilons is None else epsilons
        return codes

    def _vectors(self, spaces: Iterable[Any]) -> Floats:
        rows, width = (
            self._each(_vector, spaces),
            len(self._layers()) * len(self.sigmas_) * len(self.epsilons_),
        )
        return np.array(rows, dtype=np.float64).reshape(len(rows), width)

    def _each(self, work: Callable[[Self, int, Any], Any], spaces: Iterable[Any]) -> list[Any]:
        if isinstance(spaces, Staircode) or is_networkx(spaces) or getattr(spaces, "ndim", None) == 2:
            raise InputError("X must be a list of spaces; for one space, pass [space]")
        return list(Parallel(self.n_jobs)(delayed(work)(self, *numbered) for numbered in enumerate(spaces)))


def _axis(given: ArrayLike | None, name: str) -> Floats | None:
    axis = None if given is None else finite_axis(given, name)
    if axis is not None and len(axis) == 0:
        raise InputError(Option(name), " is empty; give at least one value, or None")
    return axis


def _staircode(options: GridVectorizer, place: int, space: Any) -> Staircode:
    if isinstance(space, Staircode):
        return space
    brings_f = isinstance(space, tuple) and len(space) == 2
    data, f = space if brings_f else (space, options.function)
    shared: dict[str, Any] = {"descending": options.descending, "max_scale": options.max_scale, "n_jobs": 1}
    with reworded(lambda message: message._after(f"space {place}: ")):
        if is_networkx(data) or options.metric in GRAPH_METRICS:
            return _of_graph(data, f, options.metric, dict(options.metric_params or {}), shared)
        if not brings_f:
            shared |= {"n_neighbors": options.n_neighbors, "bandwidth": options.bandwidth}
        return compute(data, f, options.metric, metric_params=options.metric_params, progress=False, **shared)


def _of_graph(
    graph: Any, f: Any, metric: Any, parameters: dict[str, Any], shared: dict[str, Any]
) -> Staircode:
    """The defaults for points stand for those for graphs."""
    for name in parameters.keys() - _FOR_GRAPHS:
        raise InputError(Option("metric_params"), f" for a graph are {', '.join(_FOR_GRAPHS)}; not {name!r}")
    f = GRAPH_FUNCTIONS[0] if isinstance(f, str) and f == "codensity" else f
    metric = GRAPH_METRICS[0] if metric == "euclidean" else metric
    return graphs.compute(graph, f, metric, progress=False, **parameters, **shared)


def _vector(grid: GridVectorizer, place: int, space: Any) -> Floats:
    code = _staircode(grid, place, space)
    _check_direction(place, code, grid.descending_)
    return grid._measure(code)


def _check_direction(place: int, code: Staircode, descending: bool) -> None:
    if code.descending != descending:
        raise InputError(f"space {place} has descending={code.descending}, unlike the first training space")
