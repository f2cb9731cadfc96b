"""The rule for the line and the number of clusters; the clusterer's noise, strengths and predictions."""

import pickle
import runpy
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist
from sklearn.base import clone
from sklearn.datasets import make_blobs, make_moons
from sklearn.metrics import adjusted_rand_score

import staircode
from staircode import InputError, InputWarning
from staircode._clustering.line_search import LineSearch
from staircode._clustering.members import adjusted_rand_index
from staircode._compute.problem import prepare
from staircode._neighbours.nearest import nearest_older
from staircode._queries.line import Line
from staircode.sklearn import StaircodeClustering
from tests.pickles.samples import BLOBS
from tests.pickles.test_pickles import loaded
from tests.strategies import cases

ROOT = Path(__file__).parents[3]
CENTRES = np.array([[0, 0], [8, 0], [4, 7]])


def blobs(seed=0, n=600):
    return make_blobs(n, centers=CENTRES, random_state=seed)


def scores_by_definition(code, slope, intercept, origin, least):
    """From the clusters between consecutive events. A cluster carries on the best of its parts."""
    tree, ended, alive = code.treegram(slope, intercept), [], {}
    events = np.unique([*code.births, *tree.deaths[tree.deaths < np.inf]])
    for start, end in zip(events, [*events[1:], np.inf], strict=True):
        labels, parts = tree.labels(start), {}
        for point, area in alive.items():
            parts.setdefault(labels[point], []).append(area)
        ended += [area / (start - origin) for areas in parts.values() for area in sorted(areas)[:-1]]
        sizes = np.unique_counts(labels[labels >= 0])
        rates = {x: (size**0.5 - 1 + 2**-10) * (size >= least) for x, size in zip(*sizes, strict=True)}
        if end == np.inf:
            return sorted((weight for weight in [*ended, *rates.values()] if weight > 0), reverse=True)
        alive = {x: max(parts.get(x, [0])) + rate * (end - start) for x, rate in rates.items()}
    raise AssertionError


@given(cases(min_points=1, max_points=9), st.sampled_from([0.125, 0.5, 2]), st.integers(1, 3))
def test_scores_follow_their_definition(case, slope, least):
    code = case._replace(descending=False).compute()
    search = LineSearch(code._steps, least)
    line = slope, -slope * search.origin
    expected = scores_by_definition(code, *line, search.origin, least)
    assert search.score(Line(*line, None, False)).scores.tolist() == pytest.approx(expected)


@given(st.lists(st.tuples(st.integers(-1, 3), st.integers(-1, 2)), min_size=1, max_size=30))
def test_the_adjusted_rand_index_is_that_of_scikit_learn(pairs):
    first, second = np.array(pairs, np.int32).T
    assert adjusted_rand_index(first, second) == pytest.approx(adjusted_rand_score(first, second))


@pytest.mark.parametrize("function", ["codensity", "density"])
@pytest.mark.parametrize("k", [2, 5, "auto"])
def test_the_clusterer_and_the_staircode_choose_one_line_and_the_same_leaders(function, k):
    model = StaircodeClustering(k, function=function).fit(blobs()[0])
    code = model.staircode_
    assert model.line_ == code.default_line(k)
    assert sorted(model.leaders_) == sorted(set(code.clusters(k)))
    assert (code.barcode().slope, code.barcode().intercept) == code.default_line("auto")


@pytest.mark.parametrize("k", [2, 3, 7, 30])
def test_the_number_of_separate_blobs_is_found(k):
    centres = [[8 * (i % 6), 8 * (i // 6)] for i in range(k)]
    points, classes = make_blobs(80 * k, centers=centres, random_state=k)
    model = StaircodeClustering("auto").fit(points)
    assert model.n_clusters_ == len(set(model.staircode_.clusters())) == k
    assert adjusted_rand_score(classes, model.labels_) > 0.99


@pytest.mark.parametrize("places", [[0, 10], [0, 10, 20], [0, 9, 20, 30, 42]])
@pytest.mark.parametrize("copies", [12, 50])
def test_a_few_repeated_points_are_the_clusters(places, copies):
    labels = StaircodeClustering("auto").fit_predict(np.repeat(places, copies)[:, None])
    assert adjusted_rand_score(np.repeat(places, copies), labels) == 1


def test_a_regular_grid_is_one_cluster():
    assert StaircodeClustering("auto").fit(np.indices((30, 30)).reshape(2, -1).T).n_clusters_ == 1


def test_one_blob_is_one_cluster_if_that_is_allowed():
    model = StaircodeClustering("auto", allow_single_cluster=True)
    assert model.fit(np.random.default_rng(0).standard_normal((2000, 2))).n_clusters_ == 1
    assert model.fit(blobs()[0]).n_clusters_ == 3


def test_tiny_clumps_of_outliers_are_not_the_clusters():
    points, classes = make_blobs(1000, centers=[[0, 0], [5, 0]], random_state=0)
    clumps = np.repeat([[90, 90], [-200, 40]], 12, axis=0) + np.random.default_rng(0).random((24, 2))
    code = staircode.compute(np.vstack([points, clumps]))
    assert sorted(classes[np.unique(code.clusters(2))]) == [0, 1]
    assert max(code.clusters(2, *code.default_line(2))) >= 1000, "the longest bars are the clumps'"


def test_thin_curves_that_a_steep_line_joins_are_told_apart():
    rng, classes = np.random.default_rng(0), np.repeat(range(3), 150)
    along = np.tile(np.linspace(0, 15, 150), 3) + rng.normal(0, 0.03, 450)
    points = np.column_stack([along, 0.4 * classes + rng.normal(0, 0.02, 450)])
    model = StaircodeClustering(3).fit(points)
    assert adjusted_rand_score(classes, model.labels_) == 1
    assert adjusted_rand_score(classes, model.staircode_.clusters()) == 1
    assert adjusted_rand_score(classes, model.cut(3, (1, 0))) < 0.5


@pytest.mark.filterwarnings("ignore::staircode.InputWarning")
@given(cases(min_points=2, max_points=9), st.sampled_from([1, 2, "auto"]), st.integers(1, 3))
def test_members_are_clusters_of_the_line_and_have_the_least_size(case, k, least):
    options = {"metric": "precomputed", "function": lambda _: case.f, "descending": case.descending}
    model = StaircodeClustering(k, noise=True, min_cluster_size=least, **options).fit(case.matrix())
    tree = model.staircode_.treegram(*model.line_)
    moments = [tree.labels(at) for at in {*tree.births, *tree.deaths}]
    for label, leader in enumerate(model.leaders_):
        members = model.labels_ == label
        assert members.sum() >= least
        assert any(np.array_equal(labels == leader, members) for labels in moments)
    assert ((model.strengths_ > 0) == (model.labels_ >= 0)).all()
    assert model.strengths_.max() <= 1
    assert ((model.cluster_strengths_ >= 0) & (model.cluster_strengths_ <= 1)).all()


def test_noise_is_what_arrives_after_the_clusters_meet():
    points, classes = blobs()
    points = np.vstack([points, [[40, 40], [-30, 5], [4, -25]]])
    plain, strict = (StaircodeClustering(3, noise=noise).fit(points) for noise in (False, True))
    kept = strict.labels_ >= 0
    assert plain.labels_.min() == 0
    assert not kept[600:].any()
    assert kept[:600].mean() > 0.9
    assert adjusted_rand_score(classes[kept[:600]], strict.labels_[kept]) == 1
    assert np.array_equal(plain.labels_[kept], strict.labels_[kept])
    assert strict.predict([*CENTRES, [40, 41], [4, 60]]).tolist() == [*plain.predict(CENTRES), -1, -1]


def test_a_group_below_the_least_size_is_no_cluster():
    points = np.vstack([blobs()[0], 30 + np.random.default_rng(0).random((40, 2))])
    assert StaircodeClustering("auto").fit(points).n_clusters_ == 4
    model = StaircodeClustering("auto", min_cluster_size=50, noise=True).fit(points)
    assert (model.n_clusters_, set(model.labels_[600:])) == (3, {-1})
    with pytest.warns(InputWarning, match="found 1 of 3 clusters; no more have min_cluster_size"):
        StaircodeClustering(3, min_cluster_size=500).fit(points)


def test_strengths_by_their_formulas():
    """Along epsilon = sigma, the points enter at 1, 2, 4 and at 2, 3, 3, and the two meet at 8."""
    f = [1, 2, 4, 2, 3, 3, 16]
    model = StaircodeClustering(function=lambda _: f, line=(1, 0)).fit(
        [[0], [1], [2], [10], [11], [12], [13]]
    )
    assert model.strengths_.tolist() == [1, 1, 2 / 4, 1, 1, 1, 3 / 16]
    assert model.cluster_strengths_.tolist() == [1 - 2 / 8, 1 - 3 / 8]


def test_a_forced_split_is_weaker_than_a_real_one():
    points = make_blobs(1000, centers=[[0, 0], [15, 0]], random_state=0)[0]
    real, forced = (np.sort(StaircodeClustering(k).fit(points).cluster_strengths_) for k in (2, 3))
    assert forced[1] < 0.5 < min(real[0], forced[2])


@pytest.mark.parametrize("dimension", [1, 2, 3, 12])
@pytest.mark.parametrize("metric", ["euclidean", "cityblock", "chebyshev", "canberra"])
def test_for_a_given_line_the_nearest_older_point_is_the_lowest_row_among_the_nearest(metric, dimension):
    rng = np.random.default_rng(dimension)
    points = rng.permutation(np.unique(rng.integers(1, 2 + 900 // dimension**4, (400, dimension)), axis=0))
    points = points if len(points) > 100 else np.unique(rng.integers(1, 4, (300, dimension)), axis=0)
    problem = prepare(points, rng.integers(20, size=len(points)), metric)
    code = problem.solve()
    ages = code.order.argsort()
    distances = np.where(ages < ages[:, None], cdist(points, points, metric), np.inf)
    found = nearest_older(problem.space, code._steps, 2)
    assert np.array_equal(found.distances, distances.min(axis=1))
    assert np.array_equal(found.rows, np.where(ages > 0, distances.argmin(axis=1), -1))


def test_along_a_given_line_ties_go_as_they_did_in_the_first_release():
    points = np.unique(np.round(3 * make_moons(900, noise=0.25, random_state=0)[0] * 4), axis=0)
    model = StaircodeClustering(6, line=(1, 0)).fit(points)
    outside = np.flatnonzero(clone(model).set_params(noise=True).fit_predict(points) < 0)
    ages, tree = model.staircode_.order.argsort(), KDTree(points)
    followed = []
    for x in outside:
        listed = (y for k in (8, 32, 128, len(points)) for y in tree.query(points[x], k)[1])
        followed.append(next(y for y in listed if ages[y] < ages[x]))
    assert np.array_equal(model.labels_[outside], model.labels_[followed])
    assert not np.array_equal(model.labels_[outside], model.labels_[model._neighbours.rows[outside]])


@pytest.mark.parametrize(
    ("metric", "parameters"),
    [("euclidean", None), ("cosine", None), ("seuclidean", None), ("minkowski", {"p": 3})],
)
@pytest.mark.parametrize("count", [5, 200])
def test_a_new_point_takes_the_label_of_the_nearest_fitted_one(metric, parameters, count):
    points, new = blobs()[0], np.random.default_rng(0).uniform(-4, 12, (count, 2)) * [1, 9]
    model = StaircodeClustering(3, metric=metric, metric_params=parameters).fit(points)
    estimated = {"V": points.var(axis=0, ddof=1)} if metric == "seuclidean" else {}
    expected = model.labels_[cdist(new, points, metric, **parameters or estimated).argmin(axis=1)]
    assert np.array_equal(model.predict(points), model.labels_)
    points[:] = 0
    assert np.array_equal(pickle.loads(pickle.dumps(model)).predict(new), expected)


def test_predicting_from_distances():
    points, new = blobs(n=150)[0], blobs(1, 20)[0]
    expected = StaircodeClustering(3).fit(points).predict(new)
    model = StaircodeClustering(3, metric="precomputed").fit(cdist(points, points))
    distances = cdist(new, points)
    near = sparse.csr_array(np.where(distances < 2, distances, 0))
    for form in distances, near, near.tocoo(), pd.DataFrame(distances):
        assert np.array_equal(model.predict(form), expected)
    for unrelated in np.full((1, 150), np.inf), sparse.csr_array((1, 150)):
        assert model.predict(unrelated).tolist() == [-1]
    for bad, message in [(np.nan, r"X\[0, 0\] is nan"), (-1, r"X\[0, 0\] is -1")]:
        with pytest.raises(InputError, match=message):
            model.predict(np.full((1, 150), bad))


def test_predicting_from_a_frame_leaves_the_functions_column_out():
    frame = pd.DataFrame(blobs()[0], columns=["x", "y"]).assign(age=lambda own: staircode.codensity(own))
    model = StaircodeClustering(3, function="age").fit(frame)
    assert np.array_equal(model.predict(frame.assign(age=1e6 * frame.x)), model.labels_)
    with pytest.raises(ValueError, match="feature names"):
        model.predict(frame[["y", "x", "age"]])


def test_the_bandwidth_reaches_the_density():
    model = StaircodeClustering(function="density", bandwidth=0.7).fit(BLOBS)
    assert np.array_equal(model.staircode_.births, staircode.compute(BLOBS, "density", bandwidth=0.7).births)


def test_an_estimator_of_the_first_release_predicts_after_a_new_fit():
    model = loaded("StaircodeClustering")
    with pytest.raises(InputError, match="fit it again"):
        model.predict(BLOBS)
    fresh = StaircodeClustering(3, n_neighbors=2).fit(BLOBS)
    assert model.get_params() == fresh.get_params()
    assert np.array_equal(model.fit(BLOBS).predict(BLOBS), fresh.labels_)
    assert model.line_ == fresh.line_


def test_threads_change_no_label():
    points = make_moons(12_000, noise=0.25, random_state=0)[0]
    one, two = (StaircodeClustering("auto", n_jobs=jobs).fit(points) for jobs in (1, 2))
    assert np.array_equal(one.labels_, two.labels_)


@pytest.mark.parametrize("table", ["small_table", "benchmark_table", "confidence_table"])
def test_the_documented_tables_are_what_the_script_prints(table, shared_data):
    script = runpy.run_path(str(ROOT / "examples" / "compare_clusterers.py"))
    page = (ROOT / "docs" / "scikit-learn.md").read_text(encoding="utf-8")
    # Without the peers that would be run: their scores depend on the version of scikit-learn.
    for row in script[table]({} if table == "small_table" else shared_data("clustering")):
        assert row in page
