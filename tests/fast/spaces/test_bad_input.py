"""Bad input to `compute` gets an error that names the cause and the place."""

import networkx as nx
import numpy as np
import pytest
from scipy import sparse
from scipy.spatial.distance import pdist, squareform

import staircode

POINTS = 1 + np.random.default_rng(0).random((300, 2))
SQUARE = squareform(pdist(POINTS))


def changed(array, value, *places):
    array = array.copy()
    for place in places:
        array[place] = value
    return array


BAD_MATRICES = [
    (changed(SQUARE, np.nan, (5, 299), (299, 5)), r"data\[5, 299\] is NaN"),
    (changed(SQUARE, np.nan, (200, 7)), r"data\[200, 7\] is NaN"),
    (changed(SQUARE, np.nan, (9, 9)), r"data\[9, 9\] is NaN"),
    (changed(SQUARE, -1, (130, 131), (131, 130)), r"data\[130, 131\] is -1.0, a negative"),
    (changed(SQUARE, -np.inf, (1, 0)), r"data\[1, 0\] is -inf, a negative"),
    (changed(SQUARE, SQUARE[2, 270] * (1 + 1e-7), (2, 270)), r"not symmetric: data\[2, 270\]"),
    (changed(SQUARE, np.inf, (2, 270)), r"not symmetric: data\[2, 270\] is inf"),
    (changed(changed(SQUARE, 1e30, (0, 1), (1, 0)), 3, (8, 9)), r"not symmetric: data\[8, 9\]"),
    (changed(SQUARE * 1e-200, 3e-200, (8, 9)), r"not symmetric: data\[8, 9\]"),
    (changed(SQUARE, 1e-3, (299, 299)), r"data\[299, 299\] is 0.001, but the diagonal"),
    (changed(SQUARE, np.inf, (4, 4)), r"data\[4, 4\] is inf, but the diagonal"),
    (np.array([[0, -3], [-3, 0]]), r"data\[0, 1\] is -3(.0)?, a negative"),
    (np.array([[0, 10**9], [10**9 + 1, 0]]), "not symmetric"),
    (np.array([[0, 2**53 + 1], [2**53 + 1, 0]]), r"2\^53"),
    (SQUARE[:5], r"square.*\(5, 300\)"),
]


@pytest.mark.parametrize("form", [np.asarray, np.asfortranarray, sparse.coo_array])
@pytest.mark.parametrize(("matrix", "message"), BAD_MATRICES)
def test_bad_matrix(matrix, message, form):
    with pytest.raises(staircode.InputError, match=message):
        staircode.compute(form(matrix), metric="precomputed")


def tampered(matrix, name, value):
    getattr(matrix, name)[1] = value
    return matrix


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"data": changed(POINTS, np.nan, (17, 1))}, r"data\[17, 1\] is NaN"),
        ({"data": changed(POINTS, -np.inf, (299, 0))}, r"data\[299, 0\] is -inf"),
        ({"data": np.ma.masked_greater([[1.0], [5.0]], 2)}, r"data\[1, 0\] is masked"),
        ({"data": [[1, 2], [3]]}, "rows differ"),
        ({"data": [[1, None]]}, r"data\[0, 1\] is None"),
        ({"data": "towns.csv"}, "real numbers"),
        ({"data": POINTS * 1j}, "real numbers"),
        ({"data": np.zeros((2, 2, 2))}, r"shape.*\(2, 2, 2\)"),
        ({"data": np.zeros((3, 0))}, r"shape.*\(3, 0\)"),
        ({"data": [[-1e308], [1e308]]}, "overflow"),
        ({"data": [[0], [2**53 + 1], [2**60]]}, r"data\[1, 0\].*2\^53"),
        ({"data": [[10**30 + 1], [0]]}, r"data\[0, 0\].*2\^53"),
        ({"data": sparse.eye_array(3)}, "precomputed"),
        ({"data": tampered(sparse.csr_array(SQUARE), "indices", 999), "metric": "precomputed"}, "malformed"),
        ({"data": tampered(sparse.csc_array(SQUARE), "indptr", 10**6), "metric": "precomputed"}, "malformed"),
        ({"data": tampered(sparse.coo_array(SQUARE), "row", -5), "metric": "precomputed"}, "malformed"),
        ({"data": np.ones(4), "metric": "precomputed"}, "condensed.* 4"),
        ({"data": [1, np.nan, 1], "metric": "precomputed"}, r"data\[1\] is NaN"),
        ({"data": [1, 1, -2], "metric": "precomputed"}, r"data\[2\] is -2, a negative"),
        ({"data": SQUARE, "metric": "precomputed", "method": "tree"}, "'tree' needs points"),
        ({"data": changed(POINTS, 0, 42), "metric": "cosine"}, r"data\[42\] is a zero vector"),
        ({"data": changed(POINTS, 91, (3, 0)), "metric": "haversine"}, r"data\[3, 0\].*latitude"),
        ({"data": np.ones((4, 3)), "metric": "haversine"}, "two columns"),
        ({"data": changed(POINTS, 1, 8), "metric": "correlation"}, r"data\[8\] is NaN"),
        ({"data": POINTS[:, [0, 0]], "metric": "mahalanobis"}, "dependent"),
        ({"data": POINTS * [1, 0], "metric": "seuclidean"}, "column 1 is constant"),
        ({"metric": "euclidian"}, "unknown metric 'euclidian'"),
        ({"metric": 2}, "metric must be"),
        ({"metric": lambda x, y: -1}, "negative"),
        ({"metric": lambda x, y: x}, "one real number"),
        ({"metric": lambda x, y: x[0]}, "not symmetric"),
        ({"f": np.ones(299)}, "300 points.*length 299"),
        ({"f": changed(np.ones(300), np.nan, 12)}, r"f\[12\] is NaN"),
        ({"f": changed(np.ones(300), np.inf, 12)}, r"f\[12\] is inf"),
        ({"f": 2**60 + np.arange(300)}, r"f\[1\].*2\^53"),
        ({"f": "densty"}, "unknown function 'densty'"),
        ({"method": "fast"}, "unknown method 'fast'"),
        ({"max_scale": -1}, "max_scale"),
        ({"max_scale": np.nan}, "max_scale"),
        ({"descending": "no"}, "descending"),
        ({"n_jobs": 0}, "n_jobs"),
        ({"names": ["a"]}, "1 names for 300 points"),
        ({"names": set(range(300))}, "in order"),
        ({"names": 5}, "in order"),
        ({"data": nx.path_graph(4)}, "graphs.compute"),
        ({"data": sparse.bsr_array(SQUARE, blocksize=(2, 2)), "metric": "precomputed"}, "pad"),
        ({"data": np.triu(SQUARE), "metric": "precomputed"}, "numpy.maximum"),
        ({"columns": ["x"]}, "not a data frame"),
    ],
)
def test_bad_argument(arguments, message):
    with pytest.raises(staircode.InputError, match=message):
        staircode.compute(**{"data": POINTS, **arguments})


@pytest.mark.parametrize(
    "arguments",
    [
        {"data": np.broadcast_to(1.0, (10**9, 2))},
        {"data": np.broadcast_to(1.0, (10**7, 10**7)), "metric": "precomputed"},
        {"data": np.broadcast_to(1.0, 10**7 * (10**7 - 1) // 2), "metric": "precomputed"},
        {"data": sparse.coo_array((10**10, 10**10)), "metric": "precomputed"},
        {"data": np.zeros(2_000_001), "f": "eccentricity"},
        {"data": np.zeros(2_000_001), "f": np.zeros(2_000_001), "method": "paper"},
    ],
)
def test_sizes_past_a_limit_are_refused(arguments):
    with pytest.raises(staircode.LimitError, match="limit"):
        staircode.compute(**arguments)


def test_too_many_steps_are_refused(monkeypatch):
    monkeypatch.setattr("staircode._methods.recording.MAX_STEPS", 310)
    with pytest.raises(staircode.LimitError, match="310"):
        staircode.compute(POINTS)
