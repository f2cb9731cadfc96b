"""What docs/clustering.md promises about labels, for every input."""

import json
import pickle
import warnings
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse.csgraph import connected_components
from scipy.spatial.distance import cdist
from sklearn.datasets import make_blobs, make_moons
from sklearn.metrics import adjusted_rand_score

import staircode
from staircode import InputError, InputWarning, Staircode
from staircode._clustering.line_search import LineSearch
from staircode._neighbours import nearest
from staircode.sklearn import StaircodeClustering
from tests.fast.clustering import released_labels
from tests.strategies import Case, cases

pytestmark = pytest.mark.filterwarnings("ignore::staircode.InputWarning")
COUNTS = st.sampled_from([1, 2, 3, "auto"])
LINES = st.none() | st.tuples(st.sampled_from([0, 0.25, 1, 8]), st.sampled_from([-2, 0, 1, 3]))


@st.composite
def clumps(draw):
    """Runs of points on a line, so that the oldest point's run is often not among the best."""
    runs = draw(st.lists(st.tuples(st.integers(1, 5), st.integers(2, 9)), min_size=3, max_size=5))
    places = np.cumsum([gap if i == 0 else 1 for size, gap in runs for i in range(size)])
    distances = np.abs(places[:, None] - places).astype(float)
    distances[distances > draw(st.sampled_from([np.inf, 6]))] = np.inf
    f = draw(
        st.lists(st.integers(0, draw(st.sampled_from([2, 30]))), min_size=len(places), max_size=len(places))
    )
    return Case(distances.tolist(), f, draw(st.booleans()))


SPACES = (cases(min_points=3, max_points=9) | clumps()).map(lambda case: case._replace(max_scale=np.inf))


def directed(case, line):
    return line and (-line[0] if case.descending else line[0], line[1])


def fitted(case, k, **options):
    given = {"metric": "precomputed", "function": lambda _: case.f, "descending": case.descending}
    return StaircodeClustering(k, **given, **options).fit(case.matrix())


def without_nearest(code):
    return Staircode(code._steps._replace(nearest_older=None, nearest_distances=None), code._metadata)


def assert_only_the_cut_off_lack_a_label(case, leaders):
    """`leaders` has the oldest point of each point's cluster, or -1."""
    components, labelled = connected_components(np.isfinite(case.matrix()))[1], leaders >= 0
    assert np.array_equal(labelled, np.isin(components, components[labelled]))
    assert np.array_equal(components[leaders[labelled]], components[labelled])
    order = case.compute().order
    for leader in set(leaders[labelled]):
        assert order[leaders[order] == leader][0] == leader


@given(SPACES, COUNTS, LINES, st.none() | st.integers(-1, 2), st.booleans())
def test_by_score_only_missing_edges_leave_a_point_without_a_cluster(case, k, line, sigma, is_stored):
    code = without_nearest(case.compute()) if is_stored else case.compute()
    where = (
        {"sigma": sigma}
        if line is None
        else dict(zip(("slope", "intercept"), directed(case, line), strict=True))
    )
    with warnings.catch_warnings(record=True) as warned:
        warnings.simplefilter("always")
        labels = code.clusters(k, **where, rule="score")
    assert_only_the_cut_off_lack_a_label(case, labels)
    wanted, found = code.cluster_counts(1)[0][0] if k == "auto" else k, len(set(labels) - {-1})
    assert found <= wanted
    assert bool(warned) == (found < wanted)


@given(SPACES, COUNTS, LINES, st.integers(1, 3), st.sampled_from([None, "score"]))
def test_the_clusterer_labels_all_that_it_can_reach_and_numbers_by_age(case, k, line, min_size, rule):
    model = fitted(case, k, line=directed(case, line), min_cluster_size=min_size, rule=rule)
    assert_only_the_cut_off_lack_a_label(case, np.append(model.leaders_, -1)[model.labels_])
    assert (np.diff(model.staircode_.order.argsort()[model.leaders_]) > 0).all()
    assert model.labels_[model.leaders_].tolist() == list(range(model.n_clusters_))
    assert (np.bincount(model.labels_ + 1)[1:] >= min_size).all()
    assert np.array_equal(model.cut(k), model.labels_)
    for strengths in model.strengths_, model.cluster_strengths_:
        assert ((strengths >= 0) & (strengths <= 1)).all()
    assert not model.strengths_[model.labels_ < 0].any()


@given(SPACES, COUNTS, LINES, st.sampled_from([None, "score", "length"]))
def test_the_clusterer_and_the_staircode_give_one_partition(case, k, line, rule):
    line = rule and directed(case, line)
    model, code = fitted(case, k, line=line, rule=rule), pickle.loads(pickle.dumps(case.compute()))
    assert np.array_equal(
        np.append(model.leaders_, -1)[model.labels_], code.clusters(k, *line or (), rule=rule)
    )


@given(SPACES, COUNTS)
def test_the_default_line_can_be_given_back(case, k):
    code, model = case.compute(), fitted(case, k)
    assert np.array_equal(code.clusters(k, *code.default_line(k), rule="score"), code.clusters(k))
    assert np.array_equal(fitted(case, k, line=model.line_, rule="score").labels_, model.labels_)


@given(SPACES, COUNTS, LINES)
def test_noise_only_takes_labels_away_and_the_rest_follow_an_older_point(case, k, line):
    options = {"line": directed(case, line), "rule": "score"}
    plain, strict = fitted(case, k, **options), fitted(case, k, noise=True, **options)
    code, members = plain.staircode_, strict.labels_ >= 0
    pairs = set(zip(plain.labels_[members], strict.labels_[members], strict=True))
    assert len(pairs) == plain.n_clusters_ == strict.n_clusters_
    distances, last = case.matrix(), -np.inf if case.descending else np.inf
    for x in np.flatnonzero(~members & (code.nearest_older >= 0)):
        near, height, conqueror = code.nearest_older[x], code.steps(x)[-1, 1], code.conquerors(x)[-1]
        if height == distances[x, near]:
            assert plain.labels_[x] == plain.labels_[near]
        elif not (set(code.labels(last, height)[strict.leaders_]) & {conqueror}):
            assert plain.labels_[x] == plain.labels_[conqueror]
        else:
            assert plain.labels_[x] in plain.labels_[[near, conqueror]]


@given(SPACES, st.integers(-1, 2))
def test_a_vertical_line_scores_like_a_sloped_one_through_points_born_at_once(case, sigma):
    code = case.compute()
    born = code.order[np.isin(code.order, code.sublevel(sigma))]
    at_once = staircode.compute(case.matrix()[np.ix_(born, born)], np.zeros(len(born)), "precomputed")
    vertical = LineSearch(code._steps).score(code._line(None, None, sigma))
    search = LineSearch(at_once._steps)
    search.origin = 0.0
    assert vertical.scores.tolist() == search.score(at_once._line(1, 0, None)).scores.tolist()


def test_a_tight_clump_that_is_no_cluster_joins_the_one_beside_it():
    joined = 0
    for seed in range(30):
        points, classes = make_blobs([500, 500, 500, 15], cluster_std=[1, 1, 1, 0.05], random_state=seed)
        code = staircode.compute(points)
        labels = code.clusters()
        assert labels.min() >= 0
        assert np.array_equal(without_nearest(code).clusters() >= 0, labels >= 0)
        if (
            cdist(points[classes == 3], points[classes < 3]).min() > 2
            and (labels == code.order[0]).sum() > 15
        ):
            others = np.flatnonzero(classes < 3)
            assert labels[others[cdist(points[code.order[:1]], points[others]).argmin()]] == code.order[0]
            joined += 1
    assert joined > 5


def test_the_part_of_a_moon_that_holds_the_oldest_point_joins_its_moon():
    points, classes = make_moons(1000, noise=0.15, random_state=10)
    model, strict = (StaircodeClustering(2, noise=noise).fit(points) for noise in (False, True))
    oldest = model.staircode_.order[0]
    assert strict.labels_[oldest] == -1
    assert model.labels_.min() == 0
    assert (classes[(model.labels_ == 0) & (strict.labels_ >= 0)] == classes[oldest]).mean() > 0.9


def test_the_longest_bars_of_the_default_line_can_be_outliers():
    code = staircode.compute(make_moons(1000, noise=0.15, random_state=14)[0])
    sizes = [
        sorted(np.unique_counts(code.clusters(2, *code.default_line(2), rule=rule)).counts)
        for rule in (None, "length", "score")
    ]
    assert sizes[0] == sizes[1] == [2, 998]
    assert sizes[2] == sorted(np.unique_counts(code.clusters(2)).counts)
    assert sizes[2][0] > 300


@pytest.mark.parametrize("options", [{"n_clusters": 1}, {"n_clusters": "auto", "allow_single_cluster": True}])
def test_one_cluster_with_noise_refuses_a_far_point(options):
    points = np.random.default_rng(0).standard_normal((2000, 2))
    model = StaircodeClustering(noise=True, **options).fit(points)
    assert model.n_clusters_ == 1
    assert model.predict([[0, 0], [2, 1], [9, 9], [1e6, 0]]).tolist() == [0, 0, -1, -1]
    assert not model.predict(points).any()


@given(SPACES, COUNTS, LINES)
def test_with_noise_no_cluster_takes_a_point_at_any_distance(case, k, line):
    model = fitted(case, k, line=directed(case, line), noise=True)
    n = len(case.f)
    assert (model.predict(np.where(np.eye(n), 1e200, np.inf)) == -1).all()
    assert np.array_equal(model.predict(np.where(np.eye(n), 0, np.inf)), model.labels_)


def test_no_cluster_at_all_gives_a_warning():
    with pytest.warns(InputWarning, match="found 0 of 1 clusters; no more have min_cluster_size"):
        assert StaircodeClustering("auto", min_cluster_size=4).fit_predict([[0], [1], [2]]).max() == -1


def test_fitting_points_searches_no_second_time(monkeypatch):
    monkeypatch.delattr(nearest, "nearest_older")
    points, classes = make_blobs(300, centers=[[0, 0], [9, 0]], random_state=0)
    for options in {}, {"line": (1, 0), "rule": "score"}:
        assert adjusted_rand_score(classes, StaircodeClustering(**options).fit_predict(points)) == 1


def test_a_rule_that_is_unset_after_fitting_a_matrix_needs_a_new_fit():
    model = fitted(Case([[0, 1], [1, 0]], [0, 1]), 1, rule="score").set_params(rule=None)
    with pytest.raises(InputError, match="fit again without it"):
        model.cut(1, (1, 0))


def test_on_tied_data_the_answers_of_the_second_release_stay():
    """But for a wrong -1, whose repair can also renumber the clusters."""
    recorded = json.loads((Path(__file__).parents[1] / "data" / "released_labels.json").read_text("utf-8"))
    answers = dict(released_labels.answers(without_nearest))
    assert answers.keys() == recorded.keys()
    for name, labels in answers.items():
        then, now = recorded[name], released_labels.as_text(labels)
        pairs = {pair for pair in zip(then, now, strict=True) if pair[0] != "-"}
        is_repaired = "-" in then and "-" not in now and len(pairs) == len(set(then)) - 1 == len(set(now))
        assert now == then or (is_repaired and "longest" not in name), name
