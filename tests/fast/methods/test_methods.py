"""The methods equal each other and SciPy, at sizes that the reference cannot reach."""

import os
import pickle
import subprocess
import sys

import numpy as np
import pytest
from asv_benchmarks.benchmarks.shapes import SHAPES
from scipy import sparse
from scipy.cluster.hierarchy import linkage
from scipy.spatial.distance import pdist, squareform

import staircode
from staircode._base.cpu import instruction_sets
from staircode._kernels.ordering import stable_order


def assert_same(code, other):
    np.testing.assert_equal(code._steps, other._steps)


def final_heights(code):
    return np.sort(code._steps.heights[code._steps.offsets[1:] - 1])[:-1]


@pytest.mark.parametrize("shape", SHAPES)
def test_all_methods_agree_on_hard_shapes(shape):
    points, f = SHAPES[shape](1200)
    paper = staircode.compute(points, f, method="paper")
    assert_same(staircode.compute(points, f, method="dense"), paper)
    assert_same(staircode.compute(points, f, method="tree"), paper)


@pytest.mark.parametrize("metric", ["euclidean", "manhattan", "chebyshev", "cosine"])
@pytest.mark.parametrize("dimension", [1, 2, 3, 4, 7, 40])
@pytest.mark.parametrize("kind", ["continuous", "lattice", "decimal lattice", "nearly duplicated"])
def test_tree_equals_dense(metric, dimension, kind):
    rng = np.random.default_rng(dimension)
    n = 3000 if dimension < 7 else 700
    lattice = 1.0 + rng.integers(2 + int(n ** (1 / dimension)), size=(n, dimension))
    points = {
        "continuous": rng.normal(size=(n, dimension)) * rng.lognormal(size=(n, 1)),
        "lattice": lattice,
        "decimal lattice": lattice / 10,
        "nearly duplicated": lattice * (1 + 2.0**-52 * rng.integers(4, size=(n, dimension))),
    }[kind]
    for f, share in (rng.random(n), np.inf), (rng.integers(20, size=n), np.inf), (points[:, 0], 0.8):
        cut = (
            share
            if share == np.inf
            else np.quantile(final_heights(staircode.compute(points, f, metric)), share)
        )
        tree = staircode.compute(points, f, metric, max_scale=cut, method="tree", n_jobs=2)
        assert_same(tree, staircode.compute(points, f, metric, max_scale=cut, method="dense", n_jobs=1))


@pytest.mark.parametrize("max_scale", [np.inf, 400.0, 0.0])
def test_methods_agree_on_the_globe(max_scale):
    rng = np.random.default_rng(0)
    places = np.column_stack([rng.integers(-30, 31, 1500) * 3.0, rng.integers(-60, 61, 1500) * 3.0])
    paper, *others = (
        staircode.compute(places, np.arange(1500) % 97, "haversine", max_scale=max_scale, method=method)
        for method in ("paper", "dense", "tree")
    )
    for code in others:
        assert_same(code, paper)


def shrinking(n):
    """Each newcomer is nearer to everyone than all before it, so every staircase changes every time."""
    i, j = np.triu_indices(n, 1)
    return 2.0 * n - j + np.random.default_rng(0).random(len(i))


def caterpillar(n):
    """A forest that is one long path, which every edge of a newcomer has to climb."""
    i, j = np.triu_indices(n, 1)
    return np.where(j == i + 1, n - j, 2.0 * n + np.random.default_rng(0).integers(n, size=len(i)))


def late_hubs(n):
    """A long path first; then newcomers whose edges each rewire much of it."""
    i, j = np.triu_indices(n, 1)
    return np.where(j > 0.9 * n, np.random.default_rng(1).integers(4 * n, size=len(i)), caterpillar(n))


@pytest.mark.parametrize(
    "distances",
    [
        shrinking,
        caterpillar,
        late_hubs,
        lambda n: np.random.default_rng(0).random(n * (n - 1) // 2),
        lambda n: np.random.default_rng(0).choice(
            [0, 1, 2, np.inf], n * (n - 1) // 2, p=[0.001, 0.002, 0.002, 0.995]
        ),
    ],
    ids=["shrinking", "caterpillar", "late hubs", "random", "mostly missing"],
)
@pytest.mark.parametrize("tie", [1, 7])
def test_matrix_forms_agree_on_adversarial_distances(distances, tie):
    n = 700
    condensed, f = distances(n), np.arange(n) // tie
    square = squareform(condensed)
    paper = staircode.compute(square, f, "precomputed", method="paper")
    rows, columns = np.nonzero(np.triu(square < np.inf, 1))
    for data in square, condensed, sparse.coo_array((square[rows, columns], (rows, columns)), shape=(n, n)):
        assert_same(staircode.compute(data, f, "precomputed"), paper)


@pytest.mark.parametrize(
    "metric",
    ["euclidean", "cityblock", "chebyshev", "cosine", "canberra", "correlation", "seuclidean", "mahalanobis"],
)
def test_last_slice_is_single_linkage(metric):
    points = np.random.default_rng(0).normal(size=(2000, 4))
    expected = linkage(pdist(points, metric), "single")[:, 2]
    np.testing.assert_allclose(
        final_heights(staircode.compute(points, metric=metric)), expected, 1e-12, 1e-15
    )


def test_threads_change_nothing():
    points = np.random.default_rng(0).integers(400, size=(100_000, 2))
    assert_same(staircode.compute(points, n_jobs=1), staircode.compute(points, n_jobs=5))
    assert_same(*(staircode.compute(points[:4000], method="dense", n_jobs=jobs) for jobs in (1, 5)))


ALL_METRICS = """
import pickle, sys, numpy as np, staircode
points = np.random.default_rng(0).normal(size=(1500, 5)).round(1) + 0.01
steps = [
    staircode.compute(points[:, :d], metric=metric, method=method)._steps
    for d in (2, 3, 5) for metric in ("euclidean", "manhattan", "chebyshev") for method in ("tree", "dense")
]
wide = np.random.default_rng(0).normal(size=(4500, 25))
steps += [staircode.compute(wide[:, :4], method="tree")._steps, staircode.compute(wide[:1500])._steps]
steps += [staircode.compute(wide[:200] > 0, metric="jaccard")._steps]
steps += [function(points[:333]) for function in (staircode.gaussian_density, staircode.eccentricity)]
"""


@pytest.mark.parametrize("build", instruction_sets())
def test_vector_width_changes_nothing(build):
    script = ALL_METRICS + "pickle.dump((staircode._kernels.wide.keys.__name__, steps), sys.stdout.buffer)"
    output = subprocess.check_output(
        [sys.executable, "-c", script], env={**os.environ, "STAIRCODE_SIMD": build}
    )
    module, steps = pickle.loads(output)
    here = {}
    exec(ALL_METRICS, here)
    assert build in module
    np.testing.assert_equal(steps, here["steps"])


@pytest.mark.parametrize("n", [0, 1, 33, 5000, 70_000])
def test_the_radix_sort_is_numpys_stable_sort(n):
    rng = np.random.default_rng(n)
    spread = rng.normal(size=n) * 10.0 ** rng.integers(-320, 300, n)
    close = 1 + 2.0**-52 * rng.integers(99, size=n)
    for values in (
        spread,
        close,
        rng.choice([-np.inf, -1, -0.0, 0.0, 5e-324, np.inf], n),
        np.r_[spread, close],
    ):
        np.testing.assert_array_equal(stable_order(values), np.argsort(values, kind="stable"))
