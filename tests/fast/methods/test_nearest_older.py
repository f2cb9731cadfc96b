"""Every method and input gives each point the oldest of its nearest older points."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

import staircode
from staircode import graphs
from staircode._base.work import counting
from staircode._spaces.validation import check_space
from tests.strategies import cases


def assert_nearest(code, distances, max_scale=np.inf):
    steps = code._steps
    by_age = distances[np.ix_(steps.order, steps.order)]
    by_age[np.triu(np.ones_like(by_age, bool)) | (by_age > max_scale)] = np.inf
    least = by_age.min(axis=1)
    assert steps.nearest_distances[steps.order].tolist() == least.tolist()
    expected = np.where(least < np.inf, steps.order[by_age.argmin(axis=1)], -1)
    assert steps.nearest_older[steps.order].tolist() == expected.tolist()


@pytest.mark.parametrize("method", ["auto", "paper"])
@given(case=cases(min_points=1))
def test_a_small_matrix(case, method):
    assert_nearest(case.compute(method=method), case.matrix(), case.max_scale)


@pytest.mark.parametrize("metric", ["euclidean", "manhattan", "chebyshev", "cosine"])
@pytest.mark.parametrize("dimension", [2, 6, 40])
@pytest.mark.parametrize("unit", [1, 0.1, 1e-322], ids=["whole", "decimal", "subnormal"])
def test_lattices_where_unequal_keys_round_to_one_distance(metric, dimension, unit):
    rng, n = np.random.default_rng(dimension), 1500
    points = unit * rng.integers(1, 3 + int(n ** (1 / dimension)), size=(n, dimension))
    points[rng.integers(n, size=100)] = points[:100]
    distances = check_space(points, None, metric).space.distances_from(np.arange(n))
    cut = np.median(np.sort(distances)[:, 2])
    for f, max_scale in (None, np.inf), (rng.integers(9, size=n), np.inf), (rng.random(n), cut):
        for method in "tree", "dense":
            code = staircode.compute(points, f, metric, max_scale=max_scale, method=method)
            assert_nearest(code, distances, max_scale)


def test_a_search_among_duplicates_goes_straight_to_the_oldest():
    with counting() as counts:
        code = staircode.compute(np.zeros((20_000, 2)), -np.arange(20_000), method="tree")
    assert set(code._steps.nearest_older[:-1]) == {19_999}
    assert counts["distances computed"] < 20_000 * 200


@given(
    seed=st.integers(0, 2**32),
    n=st.integers(2, 60),
    lengths=st.sampled_from(
        [[1], [0, 1, 2], [0.1], [0.1, 0.2, 0.3, 0.4, 0.5], [0, 0.1, 0.7, 30], [1e-9, 1, 3]]
    ),
    values=st.sampled_from([1, 3, 10**6]),
    max_scale=st.sampled_from([np.inf, np.inf, 0, 0.5, 2]),
)
def test_graphs(seed, n, lengths, values, max_scale):
    rng = np.random.default_rng(seed)
    rows, columns = np.nonzero(np.triu(rng.random((n, n)) < rng.choice([1.5, 3, 8]) / n, 1))
    graph = sparse.coo_array((rng.choice(lengths, len(rows)).astype(float), (rows, columns)), shape=(n, n))
    code = graphs.compute(graph, rng.integers(values, size=n), max_scale=max_scale)
    assert_nearest(code, graphs.distances(graph), max_scale)


@pytest.mark.parametrize("legs", [300, 20_000])
def test_tied_nodes_that_are_near_only_through_a_young_hub(legs):
    tips, knees, hub = np.arange(legs), legs + np.arange(legs), np.full(legs, 2 * legs)
    graph = sparse.coo_array(
        (np.ones(2 * legs), (np.r_[tips, knees], np.r_[knees, hub])), (2 * legs + 1,) * 2
    )
    with counting() as counts:
        code = graphs.compute(graph, np.zeros(2 * legs + 1))
    assert code._steps.nearest_older.tolist() == [-1, *[0] * (legs - 1), *tips, legs]
    assert counts["graph edges read"] < 200 * legs
