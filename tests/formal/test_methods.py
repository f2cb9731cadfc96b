"""Every method agrees with the proved program, on inputs that are too large for the reference."""

import numpy as np
import pytest
from scipy import sparse
from scipy.spatial.distance import cdist

import staircode
from tests.formal.oracle import Oracle, run


def assert_same(code, expected):
    for name, column in zip(("offsets", "sigmas", "heights", "conquerors"), expected, strict=True):
        np.testing.assert_array_equal(getattr(code.flat, name), column, err_msg=name)


def as_sparse(a, b, lengths, n):
    return sparse.coo_array((lengths.astype(float), (a, b)), shape=(n, n)).tocsr()


# The last two are large enough for the chains of `tree`, and the last for a screen in `dense`.
@pytest.mark.parametrize(
    ("metric", "n", "dimension", "side", "values", "max_scale"),
    [
        ("euclidean", 2000, 2, 45, 300, np.inf),
        ("manhattan", 2000, 3, 25, 20, 3),
        ("chebyshev", 2400, 7, 9, 1500, np.inf),
        ("euclidean", 2000, 32, 3, 700, 5),
    ],
)
def test_every_method_on_tied_points(metric, n, dimension, side, values, max_scale):
    rng = np.random.default_rng(dimension)
    points, f = rng.integers(side, size=(n, dimension)), rng.integers(values, size=n)
    points[-50:] = points[:50]
    matrix = cdist(points, points, metric.replace("manhattan", "cityblock"))
    descending = dimension == 3
    oracle = Oracle.of_matrix(np.where(matrix <= max_scale, matrix, np.inf), f, descending)
    expected = oracle.steps("forest")
    assert len(expected[1]) > 1.05 * n
    options = {"descending": descending, "max_scale": max_scale}
    for method in "auto", "paper", "dense", "tree":
        assert_same(staircode.compute(points, f, metric, method=method, **options), expected)
    assert_same(staircode.compute(matrix, f, "precomputed", method="dense", **options), expected)


def test_a_matrix_that_is_no_metric_against_both_proved_algorithms():
    rng, n = np.random.default_rng(0), 1200
    matrix = np.triu(rng.choice([*range(3000), *[np.inf] * 3000], size=(n, n)), 1)
    matrix, f = matrix + matrix.T, rng.integers(400, size=n)
    oracle = Oracle.of_matrix(matrix, f)
    a, b = np.nonzero(np.triu(matrix < np.inf, 1))
    for expected in oracle.steps("forest"), oracle.steps(f"paper {oracle.limit}"):
        for method in "auto", "paper", "dense":
            assert_same(staircode.compute(matrix, f, "precomputed", method=method), expected)
        assert_same(staircode.compute(as_sparse(a, b, matrix[a, b], n), f, "precomputed"), expected)


def test_a_graph_of_200_000_nodes():
    rng, n = np.random.default_rng(0), 200_000
    a = np.tile(np.arange(n), 3)
    b = (
        a + np.concatenate([rng.integers(low, high, size=n) for low, high in [(1, 4), (4, 50), (50, n // 2)]])
    ) % n
    lengths, f = rng.integers(1000, size=3 * n), rng.integers(5000, size=n)
    expected = Oracle.of_graph(a, b, lengths, f).steps("graph")
    assert len(expected[1]) > 2 * n
    assert_same(staircode.compute(as_sparse(a, b, lengths, n), f, "precomputed"), expected)


def long_climbs(seed):
    """A path whose edges lengthen towards its oldest point, and later points with edges to anywhere on it."""
    rng, path, later, degree = np.random.default_rng(seed), 3000, 60, 800
    counts = np.where(np.arange(later) % 10 == 9, degree, 3)
    ends = np.concatenate([rng.choice(path, count, replace=False) for count in counts])
    a = np.r_[1:path, np.repeat(np.arange(path, path + later), counts)]
    b = np.r_[: path - 1, ends]
    lengths = np.r_[path - 1 : 0 : -1, (path - ends) * rng.uniform(0.3, 3, len(ends)) // 1]
    return a, b, lengths, np.r_[np.arange(path) // 2, path + np.arange(later) // 3]


@pytest.mark.parametrize("seed", range(3))
def test_a_graph_that_needs_the_jumps_and_the_rebuild(seed):
    a, b, lengths, f = long_climbs(seed)
    oracle = Oracle.of_graph(a, b, lengths, f)
    both, no_jumps, no_rebuild = (oracle.text(f"work {limits}") for limits in ("48 8", "9999 8", "48 9999"))
    assert no_jumps != both != no_rebuild
    assert_same(staircode.compute(as_sparse(a, b, lengths, len(f)), f, "precomputed"), oracle.steps("graph"))


@pytest.mark.parametrize(
    ("question", "text", "message"),
    [
        ("forest", "1 3 1 2", "3 points need 3 distances"),
        ("forest", "1 2 -1", "only natural numbers"),
        ("forest", "2 1", "groups are missing"),
        ("graph", "1 2 0 2 5", "no point 2"),
        ("graph", "1 2 0 1", "three numbers"),
        ("paper x", "1 1", "x is not a natural number"),
        ("strata 4", "1 1", "neither 0 nor a prime"),
        ("tree", "1 1", "usage"),
    ],
)
def test_the_program_refuses_what_it_would_misread(question, text, message):
    result = run(question, text)
    assert (result.returncode, result.stdout) == (1, "")
    assert message in result.stderr
