"""`auto` chooses by counted work, and ordinary data stays on a fast path."""

import tracemalloc

import numpy as np
import pytest
from asv_benchmarks.benchmarks.shapes import CLOUDS
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import softmax

import staircode
from staircode._base.work import counting
from staircode._spaces.validation import check_space
from tests.fast.methods.test_methods import assert_same


def work_of(*arguments, **options):
    with counting() as work:
        code = staircode.compute(*arguments, **options, n_jobs=1)
    return code, work


@pytest.mark.parametrize(
    ("cloud", "dimension", "by_tree"),
    [
        ("clusters", 50, False),
        ("one Gaussian", 12, False),
        ("one Gaussian", 4, True),
        ("curved sheet", 12, True),
    ],
)
def test_the_choice_follows_the_datas_own_dimension(cloud, dimension, by_tree):
    work = work_of(CLOUDS[cloud](12_000, dimension))[1]
    assert (work["distances bounded"] == 0) == by_tree
    assert by_tree or work["boxes visited"] < 12_000 * 10


@pytest.mark.parametrize("given", [False, True])
def test_a_tree_that_was_the_wrong_choice_is_given_up(monkeypatch, given):
    points = CLOUDS["one Gaussian"](8000, 24)
    f = np.arange(8000) if given else None
    expected = staircode.compute(points, f)
    monkeypatch.setattr("staircode._neighbours.costs.expected_work", lambda *_: 1)
    code, work = work_of(points, f)
    assert_same(code, expected)
    assert work["distances bounded"]
    assert 10**5 < work["distances computed"] < 8000**2 / 8


@pytest.mark.parametrize("dimension", [2, 3])
def test_the_papers_method_sorts_a_few_edges_for_each_euclidean_point(dimension):
    for n in 300, 1200:
        work = work_of(CLOUDS["one Gaussian"](n, dimension), np.arange(n), method="paper")[1]
        assert n - 1 <= work["edges sorted"] < 3 * n


@given(
    seed=st.integers(0, 2**32),
    largest=st.sampled_from([1e-20, 1.0, 1e280]),
    max_scale=st.sampled_from([np.inf, 0, 1e-318, 1e-290, 1e-100]),
    tied=st.booleans(),
)
def test_coordinates_of_all_sizes_give_what_careful_distances_give(seed, largest, max_scale, tied):
    rng = np.random.default_rng(seed)
    sizes = rng.choice([largest, largest * 1e-262, largest * 1e-281, 1e-300, 5e-324], (40, 3))
    points, f = sizes * rng.integers(-2, 3, (40, 3)), rng.integers(3, size=40) if tied else None
    matrix = check_space(points).space.distances_from(np.arange(40))
    expected = staircode.compute(matrix, f, "precomputed", max_scale=max_scale, n_neighbors=2)
    for method in "auto", "tree", "paper":
        assert_same(staircode.compute(points, f, max_scale=max_scale, method=method, n_neighbors=2), expected)


def test_class_probabilities_take_far_less_than_all_pairs():
    points = softmax(400 * CLOUDS["one Gaussian"](6000, 3), axis=1)
    assert check_space(points).space.scales
    assert 0 < work_of(points)[1]["distances computed"] < 6000**2 / 10


@pytest.mark.parametrize(
    ("dtype", "metric", "width"), [(np.int8, "hamming", 8000), (np.float32, "euclidean", 1000)]
)
def test_narrow_types_are_not_copied_to_float64(dtype, metric, width):
    points = (np.random.default_rng(0).random((3000, width)) * 2).astype(dtype)
    tracemalloc.start()
    try:
        code = staircode.compute(points, metric=metric, n_jobs=1)
        assert tracemalloc.get_traced_memory()[1] < 8 * points.size * 0.7
    finally:
        tracemalloc.stop()
    assert_same(code, staircode.compute(points.astype(float), metric=metric))
