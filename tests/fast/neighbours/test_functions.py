"""The built-in functions equal their definitions on the full matrix."""

import numpy as np
import pytest
from scipy import sparse
from scipy.spatial.distance import cdist

import staircode


@pytest.mark.parametrize("metric", ["euclidean", "cityblock", "chebyshev", "canberra"])
@pytest.mark.parametrize(("n", "dimension"), [(5, 2), (900, 2), (900, 3), (900, 5), (300, 30)])
@pytest.mark.parametrize("k", [1, 10, 40])
def test_codensity(metric, n, dimension, k):
    points = np.random.default_rng(k).integers(25, size=(n, dimension))
    matrix = cdist(points, points, metric)
    expected = np.sort(matrix)[:, min(k, n - 1)]
    np.testing.assert_array_equal(staircode.codensity(points, k, metric), expected)
    np.testing.assert_array_equal(staircode.codensity(matrix, k, "precomputed"), expected)


def test_a_point_with_too_few_neighbours_gets_the_greatest_distance():
    graph = sparse.coo_array(([1.0, 2.0, 7.0], ([0, 0, 1], [1, 2, 3])), shape=(5, 5))
    square = np.where(graph + graph.T != 0 * np.eye(5), (graph + graph.T).toarray(), np.inf)
    np.fill_diagonal(square, 0)
    for data in graph, square:
        with pytest.warns(staircode.InputWarning, match="3 of the 5 points"):
            assert staircode.codensity(data, 2, "precomputed").tolist() == [2, 7, 7, 7, 7]


def test_density_and_eccentricity():
    points = np.random.default_rng(0).normal(size=(700, 3))
    matrix = cdist(points, points)
    np.testing.assert_allclose(staircode.eccentricity(points), matrix.mean(axis=1))
    for given, used in (0.4, 0.4), (None, np.median(np.sort(matrix)[:, 10])):
        expected = np.exp(-(matrix**2) / (2 * used**2)).mean(axis=1)
        np.testing.assert_allclose(staircode.gaussian_density(points, given), expected)


@pytest.mark.parametrize(
    "function", [staircode.codensity, staircode.gaussian_density, staircode.eccentricity]
)
def test_values_and_their_ties_do_not_depend_on_the_order_of_the_rows(function):
    points = np.indices((20, 20)).reshape(2, -1).T
    shuffle = np.random.default_rng(0).permutation(400)
    np.testing.assert_array_equal(function(points[shuffle]), function(points)[shuffle])


def test_dense_points_are_old_by_default():
    points = [[0], [10], [11], [12], [30]]
    assert staircode.compute(points, "density").order[0] == staircode.gaussian_density(points).argmax()
    assert staircode.compute(points, "density", descending=False).order[0] == 4
    assert staircode.compute(points).births.tolist() == staircode.codensity(points).tolist()


@pytest.mark.parametrize(
    "call", [lambda: staircode.codensity([1], 0), lambda: staircode.gaussian_density([1], 0)]
)
def test_bad_parameter(call):
    with pytest.raises(
        staircode.InputError, match=r"k must be an integer of at least 1|bandwidth must be a positive number"
    ):
        call()
