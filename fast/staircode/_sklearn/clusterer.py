"""Clustering along a line through the staircode."""

from collections.abc import Callable
from functools import cached_property
from typing import Any, Literal, Self

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator, ClusterMixin
from sklearn.utils import check_random_state
from sklearn.utils.validation import assert_all_finite, check_array, check_is_fitted, validate_data

from staircode._base.lazy import pickled_as
from staircode._base.threads import thread_count
from staircode._clustering import assigning, stability
from staircode._clustering.labelling import RULES, Labels, Partition, RuleName, Rules, named_rules
from staircode._clustering.line_search import LineSearch, count_or_auto
from staircode._compute.problem import Problem, prepare
from staircode._core.arrays import Floats, Steps
from staircode._core.numbers import count, refuse_unknown
from staircode._errors import InputError, Option, reworded, warn
from staircode._neighbours import nearest
from staircode._queries.line import checked_line
from staircode._sklearn import released
from staircode._spaces import Parameters, Space, newcomers
from staircode._spaces.features import FEATURE_METRICS
from staircode._spaces.metrics import checked_metric
from staircode._spaces.validation import as_array, check_space, is_sparse
from staircode._tables.frames import is_frame


@pickled_as("staircode.sklearn.StaircodeClustering")
class StaircodeClustering(ClusterMixin, BaseEstimator):  # type: ignore[misc]
    """The clusters that stay the same across many lines through the staircode.

    They are those of `Staircode.clusters`. A cluster's members are the points that it holds on the line
    just before it first merges with another. Every other point goes with its nearest older point,
    or is noise.

    Parameters
    ----------
    n_clusters : int or "auto"
        With "auto", the first of `Staircode.cluster_counts`.
    function : {"codensity", "density", "eccentricity"} or callable
        As `f` in `staircode.compute`. A callable takes X and returns one value for each row.
    n_neighbors : int
        The codensity is the distance to this neighbour.
    metric, metric_params, bandwidth, descending
        As in `staircode.compute`.
    line : (slope, intercept), optional
        In place of `Staircode.default_line`.
    rule : {"score", "length"}, optional
        As in `Staircode.clusters`. The default is "score", except with a `line`, a number of clusters and no
        `min_cluster_size`. Then a bar counts its length times the root of the size that its cluster reaches.
    noise : bool
        Whether the points that are members of no cluster get the label -1.
    min_cluster_size : int
        The fewest members that a cluster may have. It does not go with ``rule="length"``.
    allow_single_cluster : bool
        Whether "auto" answers 1 when no number of clusters stands out.
    n_resamples : int
        How many random halves of X to cluster again, for `cluster_stabilities_`. 20 is enough.
    random_state : int or RandomState, optional
        Draws those halves. Nothing else is random.
    n_jobs : int, optional
        Threads; by default the cores that the process may use.

    Attributes
    ----------
    labels_ : ndarray of shape (n_samples,)
        From 0, oldest cluster first. -1 is noise, or a point that missing distances cut off from them all.
    strengths_ : ndarray of shape (n_samples,)
        From 0 to 1: the scale by which half of its cluster's members have joined, over the scale at which
        the point joins. 0 for the label -1.
    n_clusters_ : int
        How many clusters were found.
    cluster_strengths_ : ndarray of shape (n_clusters,)
        From 0 to 1: one less the ratio of that first scale to the one at which the cluster first merges.
    cluster_stabilities_ : ndarray of shape (n_clusters,)
        Only with `n_resamples`. From 0 to 1: the mean over the halves of the cluster's best Jaccard index
        with a cluster of the half.
    leaders_ : ndarray of shape (n_clusters,)
        The oldest point of each cluster.
    staircode_ : Staircode
        The staircode of X.
    line_ : (slope, intercept)
        The line along which it was cut.
    n_features_in_ : int
        The number of columns of X.
    feature_names_in_ : ndarray of shape (n_features,)
        Their names, if X had any.

    Examples
    --------
    >>> from staircode.sklearn import StaircodeClustering
    >>> X = [[0], [1], [2], [10], [11], [12], [50], [51], [52]]
    >>> model = StaircodeClustering("auto", n_neighbors=2).fit(X)
    >>> model.labels_.tolist()
    [0, 0, 0, 1, 1, 1, 2, 2, 2]
    >>> model.predict([[13], [40]]).tolist()
    [1, 2]
    >>> model.cut(2).tolist()
    [0, 0, 0, 0, 0, 0, 1, 1, 1]
    """

    def __init__(
        self,
        n_clusters: int | Literal["auto"] = 2,
        *,
        function: str | Callable[[Any], ArrayLike] = "codensity",
        n_neighbors: int = 10,
        bandwidth: float | None = None,
        metric: str | Callable[..., float] = "euclidean",
        metric_params: Parameters | None = None,
        descending: bool | None = None,
        line: tuple[float, float] | None = None,
        rule: RuleName | None = None,
        noise: bool = False,
        min_cluster_size: int = 1,
        allow_single_cluster: bool = False,
        n_resamples: int = 0,
        random_state: int | np.random.RandomState | None = None,
        n_jobs: int | None = None,
    ) -> None:
        self.n_clusters = n_clusters
        self.function = function
        self.n_neighbors = n_neighbors
        self.bandwidth = bandwidth
        self.metric = metric
        self.metric_params = metric_params
        self.descending = descending
        self.line = line
        self.rule = rule
        self.noise = noise
        self.min_cluster_size = min_cluster_size
        self.allow_single_cluster = allow_single_cluster
        self.n_resamples = n_resamples
        self.random_state = random_state
        self.n_jobs = n_jobs

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__(vars(StaircodeClustering()) | state)  # older pickles lack the newer settings

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        given = tags.input_tags
        given.pairwise = given.positive_only = self._takes_distances()
        given.sparse = self._takes_sparse()
        return tags

    def fit(self, X: Any, y: object = None) -> Self:
        """Compute the staircode of `X`, and cut it.

        Parameters
        ----------
        X : array_like, sparse matrix or data frame of shape (n_samples, n_features)
            The points, or with ``metric="precomputed"`` the square matrix of their distances.
        y : None
            Ignored.

        Returns
        -------
        StaircodeClustering
            This estimator, fitted.

        Examples
        --------
        >>> from staircode.sklearn import StaircodeClustering
        >>> StaircodeClustering(2, n_neighbors=1).fit([[0], [1], [10], [11]]).labels_.tolist()
        [0, 0, 1, 1]
        """
        k = count_or_auto(self.n_clusters, "n_clusters")
        count(self.min_cluster_size, "min_cluster_size", 1)
        for name in "noise", "allow_single_cluster":
            if not isinstance(getattr(self, name), bool | np.bool_):
                raise InputError(Option(name), f" must be True or False, not {getattr(self, name)!r:.60}")
        count(self.n_neighbors, "n_neighbors", 1)
        count(self.n_resamples, "n_resamples", 0)
        named_rules(self.rule)
        random = check_random_state(self.random_state)
        if not (callable(self.function) or isinstance(self.function, str)):
            raise InputError(f"function must be a name or a callable, not {self.function!r:.60}")
        data = self._conventional(X, reset=True)
        f = self.function(X) if callable(self.function) else self.function
        try:
            problem = self._prepare(data, f, self.descending, self.bandwidth)
        except InputError as error:
            values = data.tocsr() if is_sparse(data) else data
            if self._takes_distances() and not is_frame(data) and values.min() < 0:
                raise error._after("Negative values in data: ") from None  # as scikit-learn words it
            raise
        code = problem.solve(n_jobs=self.n_jobs, progress=False)
        for outdated in "_sigma_is_a_distance", "_nearest", "_neighbours", "cluster_stabilities_":
            self.__dict__.pop(outdated, None)
        self.staircode_ = code
        with reworded(lambda _: None):  # `prepare` has given the warnings
            self._columns = newcomers.coordinate_columns(data, self.metric, self._function_name())
            self._points = None if self._takes_distances() else self._coordinates(data)
        if self._points is None and self.rule is None:  # the matrix is not kept, and `cut` may need this
            self._neighbours = nearest.nearest_older(problem.space, code._steps, thread_count(self.n_jobs))
        found = self._cut(k, self.line)
        self.labels_, self.leaders_ = found.labels, found.leaders.astype(np.intp)
        self.line_, self.n_clusters_ = found.line[:2], len(found.leaders)
        self._reaches = found.largest_scales() if self.noise else np.full(self.n_clusters_, np.inf)
        self.strengths_, self.cluster_strengths_ = found.strengths(), found.cluster_strengths()
        if self.n_resamples:
            self.cluster_stabilities_ = self._stabilities(found, data, random)
        return self

    def predict(self, X: Any) -> Labels:
        """The label of each new point's nearest fitted point. The clusters stay as they are.

        Parameters
        ----------
        X : array_like, sparse matrix or data frame of shape (m, n_features)
            New points, or with ``metric="precomputed"`` their distances to the fitted ones, a row each.

        Returns
        -------
        ndarray of shape (m,)
            With `noise`, a point gets -1 if it is further from the nearest than the scale at which that
            one's cluster first merges, or if it never does, at which its last member joins.

        Examples
        --------
        >>> from staircode.sklearn import StaircodeClustering
        >>> model = StaircodeClustering(2, n_neighbors=1, noise=True).fit([[0], [1], [10], [11]])
        >>> model.predict([[2], [9], [99]]).tolist()
        [0, 1, -1]
        """
        check_is_fitted(self)
        if self._is_from_first_release():
            raise InputError("this estimator was stored without its points; fit it again to predict")
        data, steps = self._conventional(X, reset=False), self.staircode_._steps
        if self._points is None:
            data = self._coordinates(data) if vars(self).get("_columns") else data
            found = nearest.nearest_column(data, len(steps.order))
        else:
            space = newcomers.joined(self._points, self._coordinates(data), self.metric, self.metric_params)
            found = nearest.nearest_known(space, steps, thread_count(self.n_jobs))
        labels = np.append(self.labels_, -1)[found.rows]
        return np.where(found.distances <= np.append(self._reaches, 0)[labels], labels, -1)

    def cut(self, n_clusters: int | Literal["auto"], line: tuple[float, float] | None = None) -> Labels:
        """The labels that `fit` would give with other settings, without the data. Changes nothing.

        Parameters
        ----------
        n_clusters : int or "auto"
            In place of the estimator's.
        line : (slope, intercept), optional
            By default the estimator's `line`.

        Returns
        -------
        ndarray of shape (n_samples,)
            Labels, as in `labels_`.

        Examples
        --------
        >>> from staircode.sklearn import StaircodeClustering
        >>> model = StaircodeClustering(2, n_neighbors=1).fit([[0], [1], [10], [11], [50], [51]])
        >>> model.labels_.tolist(), model.cut(3).tolist()
        ([0, 0, 0, 0, 1, 1], [0, 0, 1, 1, 2, 2])
        """
        check_is_fitted(self)
        return self._cut(count_or_auto(n_clusters, "n_clusters"), self.line if line is None else line).labels

    def _is_from_first_release(self) -> bool:
        return "_sigma_is_a_distance" in vars(self)

    def _prepare(self, data: Any, f: Any, descending: bool | None, bandwidth: float | None) -> Problem:
        return prepare(
            data,
            f,
            self.metric,
            descending,
            n_jobs=self.n_jobs,
            progress=False,
            metric_params=self.metric_params,
            n_neighbors=self.n_neighbors,
            bandwidth=bandwidth,
        )

    def _coordinates(self, data: Any) -> Any:
        """New points have the columns that were fitted, whether they come in a frame or in an array."""
        columns = vars(self).get("_columns")
        if "_columns" not in vars(self) and hasattr(self, "feature_names_in_") and not is_frame(data):
            columns = newcomers.columns_by_name(self.feature_names_in_, self.metric, self._function_name())
        elif "_columns" in vars(self) and columns is None and is_frame(data) and not self._takes_distances():
            columns = range(data.shape[1])
        return newcomers.kept(data, self.metric, self._function_name(), columns)

    def _function_name(self) -> str | None:
        return self.function if isinstance(self.function, str) else None

    def _takes_distances(self) -> bool:
        return isinstance(self.metric, str) and self.metric.lower() == "precomputed"

    def _takes_sparse(self) -> bool:
        try:
            metric, parameters = checked_metric(self.metric, self.metric_params)
        except InputError:  # for `fit` to report
            return False
        return callable(metric) or metric == "precomputed" or (metric in FEATURE_METRICS and not parameters)

    def _conventional(self, X: Any, reset: bool) -> Any:
        """`X` after scikit-learn's own bookkeeping. What it would strip of meaning goes on as it is."""
        X = X.data if hasattr(X, "condensed_form") else X  # scikit-bio's DistanceMatrix
        if not (callable(self.metric) or is_sparse(X)):
            refuse_unknown(X, "X")
        has_text = (
            not reset and vars(self).get("_columns") and isinstance(X, np.ndarray) and X.dtype == object
        )
        if is_frame(X) or np.ma.isMaskedArray(X) or (has_text and X.ndim == 2):
            validate_data(self, X, reset=reset, skip_check_array=True)
            return X
        if callable(self.metric) and (items := as_array(X, self.metric)).dtype == object:
            return items
        distances = self._takes_distances()
        data = check_array(
            X, accept_sparse=distances or "csr", ensure_all_finite=False, estimator=self, input_name="X"
        )
        if not (distances and data.shape[1] == (data.shape[0] if reset else self.n_features_in_)):
            assert_all_finite(data, input_name="X")
        validate_data(self, data, reset=reset, skip_check_array=True)
        return data

    def _cut(self, k: int | None, given: Any) -> Partition:
        code, min_size = self.staircode_, count(self.min_cluster_size, "min_cluster_size", 1)
        if k and k > len(code):
            raise InputError(f"n_clusters={k} is more than n_samples={len(code)}")
        if given is not None and np.shape(given) != (2,):
            raise InputError(f"line must be (slope, intercept), not {given!r:.60}")
        if self.rule == "length" and min_size > 1:
            raise InputError('rule="length" does not look at sizes; drop it, or min_cluster_size')
        line = None if given is None else checked_line(given[0], given[1], None, code.descending)
        steps, rules = self._steps_and_rules(line is not None, k is not None and min_size == 1)
        search = LineSearch(steps, min_size, self.n_jobs)
        wanted = k or search.count(self.allow_single_cluster)
        if line is None and self.rule is None and self._is_from_first_release():
            line = released.default_line(code, wanted, vars(self)["_sigma_is_a_distance"])
        if self.noise:
            rules = rules._replace(assign=assigning.as_noise)
        found = Partition(search, wanted, line, rules)
        if len(found.leaders) < (k or 1):
            cause = "X has too few distinct points" if given is None else "a lower line has more"
            cause = cause if min_size == 1 else "no more have min_cluster_size points"
            warn(f"found {len(found.leaders)} of {wanted} clusters; {cause}")
        return found

    def _steps_and_rules(self, has_line: bool, has_only_a_count: bool) -> tuple[Steps, Rules]:
        """The default rules, but for results that must stay: of stored estimators, and of a given line."""
        steps, rules = self.staircode_._steps, named_rules(self.rule)
        if rules is None and self._is_from_first_release():
            return steps._replace(nearest_older=vars(self)["_nearest"]), released.RULES
        if rules is None and has_line and has_only_a_count:
            rows = released.nearest_older(self._space, steps.order, self._neighbours)
            return steps._replace(nearest_older=rows), released.RULES
        if (rules is None and has_line) or (steps.nearest_older is None and "_neighbours" in vars(self)):
            rows, distances, _ = self._neighbours
            steps = steps._replace(nearest_older=rows, nearest_distances=distances)
        return steps, rules or RULES["score"]

    @cached_property
    def _neighbours(self) -> nearest.Nearest:
        """The nearest older points with ties to the lower row, as results along a given line have them.

        Estimators of the second release were stored with these, and their staircodes with none.
        """
        space = self._space()
        if space is None:
            raise InputError("this estimator was fitted with a rule; set it again, or fit again without it")
        return nearest.nearest_older(space, self.staircode_._steps, thread_count(self.n_jobs))

    def _space(self) -> Space | None:
        if self._points is None:
            return None
        with reworded(lambda _: None):  # `fit` has given the warnings
            return check_space(self._points, metric=self.metric, metric_params=self.metric_params).space

    def _stabilities(self, found: Partition, data: Any, random: np.random.RandomState) -> Floats:
        def steps_of(half: Any, f: str | Floats) -> Steps:
            bandwidth = self.bandwidth if isinstance(f, str) else None
            problem = self._prepare(half, f, self.staircode_.descending, bandwidth)
            return problem.solve(n_jobs=self.n_jobs, progress=False)._steps

        name = self._function_name()
        built_in = None if is_frame(data) and name in list(data.columns) else name
        with reworded(lambda _: None):  # `prepare` has given the warnings
            array = self._coordinates(data) if self._points is None else self._points
        return stability.stabilities(
            found, array, self._takes_distances(), built_in, steps_of, self.n_resamples, random
        )
