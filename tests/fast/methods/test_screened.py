"""The screened search, with tiles and stages so small that a few dozen points use every rule."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import sparse

import staircode
from staircode._base.work import counting
from staircode._kernels import wide
from staircode._kernels.screened_edges import Stage
from staircode._neighbours import nearest
from staircode._spaces.validation import check_space
from tests.fast.methods.test_methods import assert_same, final_heights


def small_tiles(patch, tile):
    patch.setattr(wide.rounded, "MOST_IN_A_TILE", tile)
    for name, value in {
        "_spaces.points._WORTH_A_SCREEN": 0,
        "_spaces.screens._SPARSE_TILE": tile,
        "_neighbours.screening._WORTH_A_SCREEN": 0,
        "_neighbours.screening._WORTH_THREADS": 0,
        "_neighbours.screening._USUAL_ENTRIES": 8,
        "_neighbours.rows._POINTS_PER_NEIGHBOUR": 1,
        "_neighbours.functions.tree_is_faster": lambda _: False,
        "_neighbours.nearest.tree_is_faster": lambda _: False,
        "_neighbours.nearest._WORTH_A_TREE": 0,
        "_methods.all_pairs.FEW_POINTS": 0,
        "_methods.screened._FIRST_STAGE": 3,
    }.items():
        patch.setattr(f"staircode.{name}", value)


@st.composite
def clouds(draw):
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    n, d = draw(st.integers(3, 200)), draw(st.sampled_from([1, 2, 3, 7, 12, 21]))
    n += n == d
    centres = draw(st.sampled_from([0, 3, 30, 1e9])) * rng.integers(3, size=(draw(st.integers(1, 12)), d))
    spread = draw(st.sampled_from(["whole", "decimal", "normal", "heavy"]))
    noise = {
        "whole": rng.integers(3, size=(n, d)),
        "decimal": rng.integers(5, size=(n, d)) / 10,
        "normal": rng.normal(size=(n, d)),
        "heavy": rng.normal(size=(n, d)) * rng.lognormal(0, 8, (n, 1)),
    }[spread]
    points = centres[rng.integers(len(centres), size=n)] + noise + 0.0
    f = draw(st.sampled_from([None, rng.random(n), rng.integers(3, size=n), -np.abs(noise).sum(axis=1)]))
    return points, f


@settings(max_examples=settings().max_examples * 3)
@given(
    cloud=clouds(),
    tile=st.sampled_from([4, 19, 70]),
    k=st.sampled_from([1, 2, 45]),
    form=st.sampled_from(["dense", "float32", "cosine", "euclidean", "manhattan", "chebyshev"]),
    cut=st.booleans(),
)
def test_the_staircode_is_that_of_the_matrix(cloud, tile, k, form, cut):
    points, f = cloud
    data, metric = {
        "dense": (points, "euclidean"),
        "float32": (points.astype(np.float32), "euclidean"),
        "cosine": (points + 0.01, "cosine"),
    }.get(form, (sparse.csr_array(points), form))
    exact = data.astype(float) if form == "float32" else data
    matrix = check_space(exact, None, metric).space.distances_from(np.arange(len(points)))
    options = {"n_neighbors": k}
    if cut:
        options["max_scale"] = np.median(final_heights(staircode.compute(matrix, f, "precomputed")))
    expected = staircode.compute(matrix, f, "precomputed", method="paper", **options)
    with pytest.MonkeyPatch.context() as patch, counting() as work:
        small_tiles(patch, tile)
        assert_same(staircode.compute(data, f, metric, method="dense", **options), expected)
    assert work["distances bounded"]


@given(cloud=clouds(), tile=st.sampled_from([4, 70]))
def test_the_clusterers_searches_are_those_without_a_screen(cloud, tile):
    points, known = cloud[0], len(cloud[0]) // 2 + 1
    steps = [staircode.compute(some, np.arange(len(some)) % 3)._steps for some in (points, points[:known])]

    def answers():
        space = check_space(points).space
        return nearest.nearest_older(space, steps[0], 1), nearest.nearest_known(space, steps[1], 1)

    expected = answers()
    with pytest.MonkeyPatch.context() as patch:
        small_tiles(patch, tile)
        np.testing.assert_equal(answers(), expected)


def test_a_stage_with_too_many_edges_is_made_smaller(monkeypatch):
    """Two clusters, of which the second comes late and from its far side, so its first chains are loose."""
    rng = np.random.default_rng(0)
    points = rng.normal(size=(4000, 12))
    points[2600:, 0] += np.linspace(3, 2, 1400) * 100
    stops = []
    monkeypatch.setattr(
        "staircode._methods.screened.Stage", lambda *given: stops.append(given[6]) or Stage(*given)
    )
    code = staircode.compute(points, np.arange(4000), method="dense")
    assert stops != sorted(stops)
    assert_same(code, staircode.compute(points, np.arange(4000), method="tree"))
