import contextlib
import pickle

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse
from scipy.spatial.distance import cdist
from sklearn.base import clone
from sklearn.cluster import DBSCAN
from sklearn.datasets import make_blobs, make_moons
from sklearn.exceptions import NotFittedError
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import adjusted_rand_score
from sklearn.model_selection import cross_val_score
from sklearn.pipeline import make_pipeline
from sklearn.utils import get_tags
from sklearn.utils.estimator_checks import check_estimator, parametrize_with_checks

import staircode
from staircode import InputError, InputWarning, graphs
from staircode.sklearn import HilbertVectorizer, LandscapeVectorizer, StaircodeClustering
from tests.strategies import cases


@parametrize_with_checks(
    [StaircodeClustering(), StaircodeClustering("auto"), StaircodeClustering(metric="precomputed")]
)
def test_the_clusterer_passes_the_checks_of_scikit_learn(estimator, check):
    if estimator.metric == "precomputed" and check.func.__name__ == "check_clustering":
        # This check passes points whatever the metric, so scikit-learn's own clusterers refuse it too.
        for refuser in (estimator, DBSCAN(metric="precomputed")):
            with pytest.raises(ValueError, match=r"must be square|Negative values"):
                check(refuser)
    else:
        check(estimator)


@pytest.mark.parametrize(
    "options",
    [{"metric": "canberra"}, {"metric": "minkowski", "metric_params": {"p": 3}}, {"metric": "cosine"}],
    ids=lambda options: options["metric"],
)
def test_under_other_metrics_only_zero_vectors_fail_a_check(options):
    results = check_estimator(StaircodeClustering(**options), on_skip=None, on_fail=None)
    errors = [result["exception"] for result in results if result["status"] == "failed"]
    assert bool(errors) == (options["metric"] == "cosine")
    assert all("is a zero vector" in str(error.__cause__ or error) for error in errors)


@pytest.mark.parametrize(
    ("metric", "parameters"),
    [
        *(
            (name, None)
            for name in ("L1", "cosine", "sqeuclidean", "minkowski", "canberra", "haversine", "no")
        ),
        *(("minkowski", given) for given in ({"p": 1}, {"p": 3}, {"w": [1, 2]})),
        (lambda a, b: abs(a - b).sum(), None),
    ],
)
def test_the_sparse_tag_says_whether_sparse_rows_are_taken(metric, parameters):
    model = StaircodeClustering(metric=metric, metric_params=parameters)
    with contextlib.suppress(InputError):
        model.fit(sparse.csr_array(np.random.default_rng(0).random((12, 2))))
    assert get_tags(model).input_tags.sparse == hasattr(model, "labels_")


def test_the_vectorizer_says_that_a_sample_is_a_whole_space():
    tags = get_tags(HilbertVectorizer()).input_tags
    assert (tags.two_d_array, tags.three_d_array) == (False, True)
    assert HilbertVectorizer(2, 2).fit_transform(np.random.default_rng(0).random((3, 20, 2))).shape == (3, 4)


def test_moons_with_stray_points_between_them_are_told_apart():
    moons, classes = make_moons(400, noise=0.05, random_state=0)
    strays = np.random.default_rng(0).uniform(moons.min(axis=0), moons.max(axis=0), (60, 2))
    labels = StaircodeClustering().fit_predict(np.vstack([moons, strays]))
    assert adjusted_rand_score(classes, labels[:400]) == 1
    assert set(labels[400:]) == {0, 1}


def test_a_remote_clump_takes_no_cluster_from_groups_that_overlap():
    points, classes = make_blobs(30_000, centers=[[0, 0], [3.2, 0], [0, 3.2]], random_state=0)
    model = StaircodeClustering(3).fit(points)
    assert sorted(classes[model.leaders_]) == [0, 1, 2]
    assert np.bincount(model.labels_).min() > 8000
    bars = model.staircode_.barcode(*model.line_)
    assert set(bars.points[np.argsort(-bars.lengths)[:3]]) != set(model.leaders_)


def test_of_clusters_that_never_meet_the_largest_are_kept():
    blocks = sparse.block_diag([1 - np.eye(size) for size in (2, 3, 4)], format="csr")
    model = StaircodeClustering(metric="precomputed", function=lambda _: np.arange(9)).fit(blocks)
    assert model.labels_.tolist() == [-1, -1, 0, 0, 0, 1, 1, 1, 1]


@pytest.mark.parametrize(("gap", "leaders"), [(5, [0, 9]), (7, [0, 18])])
def test_nine_points_rank_above_one_that_lives_less_than_three_times_as_long(gap, leaders):
    """Along epsilon = sigma, the second run of nine lives until 2, and the last point until `gap`."""
    points = np.r_[0:9, 10:19, 18 + gap][:, None]
    model = StaircodeClustering(function=lambda X: np.zeros(len(X)), line=(1, 0)).fit(points)
    assert model.leaders_.tolist() == leaders


@pytest.mark.parametrize("dimension", [2, 12])
def test_labels_along_a_given_line_follow_their_definition(dimension):
    points = make_blobs(150, dimension, centers=4, center_box=(-3, 3), random_state=1)[0]
    model = StaircodeClustering(4, line=(1 if dimension == 2 else 0.8, 0)).fit(points)
    code, (slope, intercept) = model.staircode_, model.line_
    bars = code.barcode(slope, intercept)
    assert model.labels_[model.leaders_].tolist() == [0, 1, 2, 3]
    expected = np.full(len(points), -1)
    events = np.unique(np.concatenate([code.births, bars.deaths[bars.deaths < np.inf]]))
    for sigma in (events[1:] + events[:-1]) / 2:
        clusters = code.labels(sigma, slope * sigma + intercept)
        for label, leader in enumerate(model.leaders_):
            if np.count_nonzero(clusters[model.leaders_] == leader) == 1:
                expected[clusters == leader] = label
    assert (expected < 0).any()
    for age, point in enumerate(code.order):
        if expected[point] < 0:
            older = code.order[:age]
            expected[point] = expected[older[cdist(points[[point]], points[older]).argmin()]]
    assert model.labels_.tolist() == expected.tolist()


@pytest.mark.filterwarnings("ignore::staircode.InputWarning")
@given(cases(min_points=2), st.integers(1, 2))
def test_exactly_the_points_that_reach_a_leader_get_a_label(case, k):
    options = {"metric": "precomputed", "function": lambda _: case.f, "descending": case.descending}
    model = StaircodeClustering(k, **options).fit(case.matrix())
    components = model.staircode_.labels(min(case.f) if case.descending else max(case.f), np.inf)
    assert ((model.labels_ >= 0) == np.isin(components, components[model.leaders_])).all()
    labelled = model.labels_ >= 0
    assert (components[model.leaders_[model.labels_[labelled]]] == components[labelled]).all()


def test_points_and_their_matrices_give_the_same_labels():
    points = make_moons(120, noise=0.2, random_state=0)[0]
    expected = StaircodeClustering(3, metric="manhattan").fit_predict(points)
    matrix = cdist(points, points, "cityblock")
    for form in (matrix, sparse.csr_array(matrix)):
        assert StaircodeClustering(3, metric="precomputed").fit_predict(form).tolist() == expected.tolist()


@pytest.mark.parametrize("unit", [2.0**-700, 2.0**700])
def test_the_unit_of_length_changes_no_label(unit):
    points = make_moons(120, noise=0.2, random_state=0)[0]
    expected = StaircodeClustering(3).fit_predict(points)
    assert StaircodeClustering(3).fit_predict(points * unit).tolist() == expected.tolist()


@pytest.mark.parametrize("function", ["codensity", "density", "eccentricity"])
def test_a_new_cut_equals_a_new_fit_and_needs_no_data(function):
    points = make_blobs(200, centers=5, random_state=0)[0]
    expected = {k: StaircodeClustering(k, function=function).fit_predict(points) for k in (1, 2, 5, 40)}
    model = StaircodeClustering(function=function).fit(points)
    points[:] = 0
    model = pickle.loads(pickle.dumps(model))
    for k, labels in expected.items():
        assert model.cut(k).tolist() == labels.tolist()
        assert set(labels) == set(range(k))
    assert model.labels_.tolist() == expected[2].tolist()


def test_too_few_clusters_give_a_warning():
    with pytest.warns(InputWarning, match="found 2 of 3 clusters; X has too few distinct points"):
        StaircodeClustering(3).fit([[0], [0], [1], [1]])
    with pytest.warns(InputWarning, match="a lower line has more"):
        assert StaircodeClustering(line=(0, 5)).fit_predict([[0], [1], [2]]).tolist() == [0, 0, 0]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"n_clusters": 0}, "n_clusters"),
        ({"n_clusters": "many"}, '"auto"'),
        ({"min_cluster_size": 0}, "min_cluster_size"),
        ({"noise": "yes"}, "noise must be True or False"),
        ({"bandwidth": 1}, "bandwidth applies only"),
        ({"n_clusters": 4}, "n_samples=3"),
        ({"n_neighbors": 1.5}, "n_neighbors"),
        ({"function": "height"}, "unknown function"),
        ({"function": [1, 2, 3]}, "a name or a callable"),
        ({"rule": "best"}, 'rule must be "score", "length" or None'),
        ({"rule": "length", "min_cluster_size": 2}, "does not look at sizes"),
        ({"n_resamples": -1}, "n_resamples"),
        ({"line": 1}, r"\(slope, intercept\)"),
        ({"line": (-1, 0)}, "slope"),
    ],
)
def test_bad_settings_are_named(options, message):
    with pytest.raises(InputError, match=message):
        StaircodeClustering(**options).fit([[0], [1], [3]])


def clouds(count, centres):
    return [make_blobs(40 + seed, centers=centres, random_state=seed)[0] for seed in range(count)]


@pytest.mark.parametrize("function", ["codensity", "density"])
def test_a_vector_is_the_hilbert_function_on_the_grid(function):
    training, new = clouds(3, 2), clouds(2, 3)
    model = HilbertVectorizer(3, 5, function=function, normalize=True).fit(training)
    assert (np.diff(model.sigmas_) < 0).all() == (function == "density")
    for points, vector in zip(new, model.transform(new), strict=True):
        code = staircode.compute(points, function)
        counts = [len(set(code.labels(s, e)) - {-1}) for s in model.sigmas_ for e in model.epsilons_]
        assert vector.tolist() == [count / len(points) for count in counts]
    assert np.array_equal(clone(model).fit_transform(iter(training)), model.transform(training))


def test_processes_give_the_same_vectors():
    points = clouds(1, 2)[0]
    spaces = [points, (points, points[:, 0]), graphs.compute(nx.karate_club_graph(), "forman_ricci")]
    assert np.array_equal(
        HilbertVectorizer(n_jobs=2).fit_transform(spaces), HilbertVectorizer().fit_transform(spaces)
    )


@pytest.mark.parametrize("kind", [HilbertVectorizer, LandscapeVectorizer])
def test_a_pipeline_tells_one_blob_from_two(kind):
    spaces = clouds(6, [[0, 0]]) + clouds(6, [[0, 0], [12, 0]])
    pipeline = make_pipeline(kind(4, 4), LogisticRegression())
    assert cross_val_score(pipeline, spaces, [0] * 6 + [1] * 6, cv=2).tolist() == [1, 1]


def test_vectors_can_be_a_frame():
    frame = HilbertVectorizer(1, 2).set_output(transform="pandas").fit_transform(clouds(2, 2))
    assert isinstance(frame, pd.DataFrame)
    assert list(frame.columns) == ["hilbert_0_0", "hilbert_0_1"]


def test_bad_spaces_are_named():
    points = clouds(1, 2)[0]
    with pytest.raises(NotFittedError):
        HilbertVectorizer().transform([points])
    for spaces, message in [
        ([points, points * np.nan], "space 1: "),
        ([points, staircode.compute(points, "density")], "space 1 has descending=True"),
        (points, r"pass \[space\]"),
        (nx.path_graph(3), r"pass \[space\]"),
        ([], "no points"),
    ]:
        with pytest.raises(InputError, match=message):
            HilbertVectorizer().fit(spaces)


@pytest.mark.parametrize("function", ["codensity", "density"])
def test_a_vector_is_the_landscapes_on_the_grid(function):
    model = LandscapeVectorizer(3, 4, n_landscapes=2, function=function, n_neighbors=4).fit(clouds(3, 2))
    [points] = clouds(1, 3)
    expected = staircode.compute(points, function, n_neighbors=4).landscapes(
        model.sigmas_, model.epsilons_, 2, model.aspect_
    )
    assert expected[1].any()
    assert model.transform([points]).tolist() == [expected.ravel().tolist()]
    assert model.get_feature_names_out()[[0, 1, -1]].tolist() == [
        f"landscape{x}" for x in ("1_0_0", "1_0_1", "2_2_3")
    ]


@pytest.mark.parametrize("kind", [HilbertVectorizer, LandscapeVectorizer])
def test_a_given_axis_is_kept(kind):
    model = clone(kind(n_epsilons=3, sigmas=[2, 0.5])).fit(clouds(2, 2))
    assert (model.sigmas_.tolist(), len(model.epsilons_)) == ([2, 0.5], 3)
    assert kind(epsilons=[1]).fit(clouds(2, 2)).epsilons_.tolist() == [1]
    for bad, message in [([], "sigmas is empty"), ([np.nan], "NaN"), (3, "one-dimensional")]:
        with pytest.raises(InputError, match=message):
            kind(sigmas=bad).fit(clouds(2, 2))


@pytest.mark.parametrize("kind", [HilbertVectorizer, LandscapeVectorizer])
@given(st.lists(cases(min_points=1, max_points=4), min_size=1, max_size=3))
def test_any_spaces_give_a_full_and_ordered_grid(kind, drawn):
    model = kind(3, 4).fit([case._replace(descending=False).compute() for case in drawn])
    assert (len(model.sigmas_), len(model.epsilons_)) == (3, 4)
    assert all(
        np.isfinite(axis).all() and (np.diff(axis) >= 0).all() for axis in (model.sigmas_, model.epsilons_)
    )


def test_the_grid_misses_no_distinct_column_of_graphs_without_weights():
    networks = [nx.gnm_random_graph(30, 40 + seed, seed) for seed in range(20)]
    codes = list(map(graphs.compute, networks))
    everywhere = np.array([code.hilbert_grid(np.arange(30), np.arange(30)).ravel() for code in codes])
    full, trimmed = (HilbertVectorizer(trim=trim).fit_transform(networks) for trim in (False, True))
    assert full.shape[1] == 256 > 3 * trimmed.shape[1]
    for vectors in full, trimmed:
        assert set(map(tuple, vectors.T)) == set(map(tuple, everywhere.T)) - {(0,) * 20}


def test_graphs_are_taken_as_they_come():
    club = nx.karate_club_graph()
    ranks = {node: -node for node in club}
    for options, space, code in [
        ({}, club, graphs.compute(club)),
        ({}, (club, ranks), graphs.compute(club, ranks)),
        ({"function": "closeness"}, club, graphs.compute(club, "closeness")),
        ({"metric": "shortest_path"}, nx.to_scipy_sparse_array(club), graphs.compute(club)),
        ({"metric": "shortest_path"}, list(club.edges), graphs.compute(club, weights="ignore")),
        (
            {"metric": "diffusion", "metric_params": {"diffusion_time": 3}},
            club,
            graphs.compute(club, metric="diffusion", diffusion_time=3),
        ),
    ]:
        model = HilbertVectorizer(**options)
        assert np.array_equal(model.fit_transform([space]), HilbertVectorizer().fit_transform([code]))
    with pytest.raises(InputError, match="space 0: metric_params for a graph are weights"):
        HilbertVectorizer(metric_params={"p": 3}).fit([club])


def test_the_options_of_compute_reach_it():
    [points], options = clouds(1, 2), {"metric": "minkowski", "metric_params": {"p": 3}, "bandwidth": 2}
    code = staircode.compute(points, "density", **options)
    model = HilbertVectorizer(function="density", **options)
    assert np.array_equal(model.fit_transform([points]), HilbertVectorizer().fit_transform([code]))
