"""How far to believe the clusters: the alternatives for k, and stability under resampling."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse
from scipy.spatial.distance import cdist
from sklearn.base import clone
from sklearn.datasets import make_blobs

import staircode
from staircode import InputError
from staircode._clustering.stability import best_jaccard
from staircode.sklearn import StaircodeClustering
from tests.strategies import cases

POINTS = make_blobs(240, centers=[[0, 0], [12, 0]], random_state=0)[0]


@given(cases(max_points=9), st.integers(1, 4))
def test_counts_are_distinct_and_ranked_and_start_with_auto(case, most):
    code = case.compute()
    found = code.cluster_counts(most)
    counts, evidence = map(list, zip(*found, strict=True))
    assert found == code.cluster_counts(9)[:most]
    assert len(set(counts)) == len(counts)
    assert evidence == sorted(evidence, reverse=True)
    assert 0 <= evidence[-1] <= evidence[0] < np.inf
    assert np.array_equal(code.clusters(), code.clusters(counts[0]) if len(code) else [])
    assert all(len(set(code.clusters(k)) - {-1}) == k for k in counts if len(code))


@pytest.mark.parametrize("groups", [(2, 2), (4, 4, 4), (3,) * 5, (6,) * 6, (2, 4), (2, 3, 6), (1, 2, 3, 4)])
@pytest.mark.parametrize("size", [40, 150])
def test_both_levels_of_blobs_in_groups_are_among_the_first_three(groups, size):
    centres = [
        [90 * g + 8 * (i % 3), 60 * (g % 2) + 8 * (i // 3)] for g, m in enumerate(groups) for i in range(m)
    ]
    code = staircode.compute(make_blobs(size * len(centres), centers=centres, random_state=size)[0])
    assert {len(groups), len(centres)} <= {k for k, _ in code.cluster_counts(3)}


def test_counts_without_two_clusters_or_with_a_bad_limit():
    code = staircode.compute([0, 0, 0])
    assert code.cluster_counts() == [(1, 0.0)]
    with pytest.raises(InputError, match="most must be an integer of at least 1"):
        code.cluster_counts(0)


def jaccard_by_sets(labels, others, k):
    ours, theirs = ([set(np.flatnonzero(each == c)) for c in range(k)] for each in (labels, others))
    return [max(len(a & b) / max(len(a | b), 1) for b in theirs) for a in ours]


@given(st.lists(st.tuples(st.integers(-1, 2), st.integers(-1, 2)), min_size=1, max_size=20))
def test_the_best_jaccard_index_is_that_of_sets(pairs):
    labels, others = np.array(pairs).T
    assert best_jaccard(labels, others, 3).tolist() == jaccard_by_sets(labels, others, 3)


@pytest.mark.parametrize(
    "options",
    [
        {"n_clusters": 4},
        {"n_clusters": "auto", "noise": True, "min_cluster_size": 9, "metric": "cityblock"},
        {"n_clusters": 3, "function": "density", "bandwidth": 0.5},
        {"n_clusters": 3, "line": (0.5, 0), "rule": "length"},
    ],
)
def test_stabilities_are_the_mean_over_refits_on_halves(options):
    model = StaircodeClustering(n_resamples=3, random_state=5, **options).fit(POINTS)
    k, random, expected = model.n_clusters_, np.random.RandomState(5), []
    half = clone(model).set_params(
        n_clusters=k, n_resamples=0, min_cluster_size=-(-model.min_cluster_size // 2)
    )
    for _ in range(3):
        rows = np.sort(random.permutation(240)[:120])
        expected.append(jaccard_by_sets(model.labels_[rows], half.fit_predict(POINTS[rows]), k))
    assert model.cluster_stabilities_ == pytest.approx(np.mean(expected, axis=0))


def test_stabilities_are_off_unless_asked_for_and_repeat():
    model = StaircodeClustering(3, n_resamples=20, random_state=0)
    first = model.fit(POINTS).cluster_stabilities_
    assert np.sort(first)[0] < 0.7 < 0.8 < np.sort(first)[2]
    assert np.array_equal(model.fit(POINTS).cluster_stabilities_, first)
    assert not np.array_equal(model.set_params(random_state=1).fit(POINTS).cluster_stabilities_, first)
    assert not hasattr(model.set_params(n_resamples=0).fit(POINTS), "cluster_stabilities_")


def test_every_form_of_the_data_has_the_same_stabilities():
    def stabilities(data, **options):
        model = StaircodeClustering(6, n_resamples=2, random_state=0, **options)
        return model.fit(data).cluster_stabilities_.tolist()

    matrix, f = cdist(POINTS, POINTS), staircode.codensity(POINTS)
    frame = pd.DataFrame(POINTS, columns=["x", "y"])
    recomputed, restricted = stabilities(POINTS), stabilities(POINTS, function=lambda _: f)
    assert recomputed != restricted
    assert recomputed == stabilities(frame) == stabilities(sparse.csr_array(POINTS))
    for form in matrix, pd.DataFrame(matrix):
        assert recomputed == stabilities(form, metric="precomputed")
    assert restricted == stabilities(sparse.coo_array(matrix), metric="precomputed")
    assert restricted == stabilities(frame.assign(codensity=f))


@pytest.mark.filterwarnings("ignore::staircode.InputWarning")
@given(cases(min_points=2), st.sampled_from([1, 2, "auto"]), st.booleans(), st.integers(1, 3))
def test_stabilities_run_from_0_to_1(case, k, noise, min_size):
    options = {"metric": "precomputed", "noise": noise, "min_cluster_size": min_size}
    model = StaircodeClustering(k, n_resamples=2, random_state=0, **options).fit(case.matrix())
    assert model.cluster_stabilities_.shape == (model.n_clusters_,)
    assert ((model.cluster_stabilities_ >= 0) & (model.cluster_stabilities_ <= 1)).all()
