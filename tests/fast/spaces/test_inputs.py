"""Every form of input gives the same staircode, and awkward numbers give the right one."""

import math
import tracemalloc
import warnings

import numpy as np
import pandas as pd
import polars as pl
import pytest
from scipy import sparse
from scipy.spatial.distance import cdist, pdist, squareform
from sklearn.metrics import pairwise_distances
from sklearn.metrics.pairwise import haversine_distances

import staircode

METHODS = ["paper", "dense", "tree"]
rng = np.random.default_rng(0)
POINTS = rng.integers(30, size=(150, 3))
F = rng.integers(40, size=150)
SQUARE = cdist(POINTS, POINTS, "cityblock")


def assert_same(code, other):
    np.testing.assert_equal(code._steps, other._steps)


def assert_close(code, other, rtol=1e-9):
    assert code._steps.offsets.tolist() == other._steps.offsets.tolist()
    np.testing.assert_allclose(code._steps.heights, other._steps.heights, rtol)


def precomputed(matrix, f=F, **options):
    return staircode.compute(matrix, f, "precomputed", **options)


def read_only(array):
    array = array.copy()
    array.flags.writeable = False
    return array


def unaligned(array):
    raw = np.zeros(array.nbytes + 1, np.uint8)[1:].view(array.dtype).reshape(array.shape)
    raw[...] = array
    return raw


LAYOUTS = {
    **{
        str(t): lambda a, t=t: a.astype(t)
        for t in ["f2", "f4", "g", ">f8", "i1", "u2", "i4", ">i4", "i8", "u8", "O"]
    },
    "list": np.ndarray.tolist,
    "read-only": read_only,
    "fortran": np.asfortranarray,
    "strided": lambda a: np.repeat(a, 2, axis=-1)[..., ::2],
    "backwards": lambda a: np.flip(np.flip(a).copy()),
    "unaligned": unaligned,
    "masked nowhere": np.ma.array,
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layout_changes_nothing(layout):
    expected, arrange = precomputed(SQUARE), LAYOUTS[layout]
    f = arrange(F.astype(float))
    assert_same(precomputed(arrange(SQUARE), f), expected)
    assert_same(precomputed(arrange(squareform(SQUARE)), f), expected)
    assert_same(staircode.compute(arrange(POINTS.astype(float)), f, "manhattan"), expected)


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
@pytest.mark.parametrize("form", ["C", "F", "condensed"])
def test_a_memory_mapped_matrix_is_not_copied(tmp_path, dtype, form):
    condensed = pdist(np.random.default_rng(1).random((3000, 2))).astype(dtype)
    np.save(tmp_path / "d.npy", condensed if form == "condensed" else squareform(condensed).copy(form))
    expected = precomputed(condensed, None)
    tracemalloc.start()
    code = precomputed(np.load(tmp_path / "d.npy", mmap_mode="r"), None, n_jobs=2)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert_same(code, expected)
    assert peak < 3000**2 / 2 * 4 / 3


@pytest.mark.parametrize("method", METHODS)
def test_a_callable_and_a_name_agree(method):
    named = staircode.compute(POINTS, F, "chebyshev", method=method)
    assert_same(staircode.compute(POINTS, F, lambda x, y: abs(x - y).max()), named)


def test_haversine_takes_degrees_and_gives_kilometres():
    places = np.random.default_rng(2).uniform([-90, -180], [90, 180], (150, 2))
    kilometres = 6371.0088 * haversine_distances(np.radians(places))
    assert_close(staircode.compute(places, F, "haversine"), precomputed(kilometres))


def test_one_place_under_two_names_is_a_duplicate():
    places = [[90, 0], [90, 77], [12.3, 180], [12.3, -180], [5, 350], [5, -10]]
    code = staircode.compute(places, range(6), "haversine")
    assert [code.steps(i)[0, 1] for i in (1, 3, 5)] == [0, 0, 0]


@pytest.mark.parametrize("factor", [3, 2.0**-700, 2.0**700])
def test_cosine_ignores_length(factor):
    code = staircode.compute([[1, 7, 3], [factor, 7 * factor, 3 * factor], [-1, -7, -3]], [0, 1, 2], "cosine")
    assert code.steps(1).tolist() == [[1, 0]]
    assert code.steps(2)[0, 1] == pytest.approx(2)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("metric", ["euclidean", "manhattan", "chebyshev"])
@pytest.mark.parametrize("exponent", [-1000, -665, 665, 1010])
def test_extreme_scales_only_scale_the_heights(method, metric, exponent):
    plain = staircode.compute(POINTS, F, metric)._steps
    scaled = staircode.compute(np.ldexp(POINTS, exponent), F, metric, method=method)._steps
    lengths = {name: np.ldexp(getattr(plain, name), exponent) for name in ("heights", "nearest_distances")}
    np.testing.assert_equal(scaled, plain._replace(**lengths))


@pytest.mark.parametrize("method", METHODS)
def test_huge_and_tiny_coordinates_together(method):
    points = [[0, 0], [3e-200, 4e-200], [3e200, 4e200], [3e200, 4e200], [3e200, 1e-200], [3e200, 3e-200]]
    code = staircode.compute(points, range(6), method=method)
    heights = [code.steps(i)[0, 1] for i in range(1, 6)]
    assert heights == pytest.approx([5e-200, 5e200, 0, 3e200, 2e-200], rel=1e-15, abs=0)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("dimension", [2, 30])
def test_small_gaps_far_from_the_origin(method, dimension):
    points = 1e9 + 1e-3 * np.random.default_rng(3).integers(20, size=(150, dimension))
    assert_same(staircode.compute(points, F, method=method), staircode.compute(points - 1e9, F))


@pytest.mark.parametrize("offset", [np.int64(2**62 + 1), np.int64(-(2**63)), np.uint64(2**64 - 50)])
def test_integer_coordinates_above_2_to_the_53(offset):
    assert_same(staircode.compute(POINTS.astype(offset.dtype) + offset, F), staircode.compute(POINTS, F))


def test_negative_zero_is_zero():
    code = precomputed([[-0.0, -0.0], [0.0, 0.0]], [0.0, -0.0], descending=True)
    assert code.conquerors(1).tolist() == [0]
    assert not np.signbit(code.steps(1)).any()


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
@pytest.mark.parametrize("metric", ["euclidean", "cosine", "correlation"])
def test_rounding_from_scikit_learn_is_accepted_and_the_lesser_entry_counts(metric, dtype):
    points = (np.random.default_rng(4).normal(size=(150, 9)) + 2).astype(dtype)
    matrix = pairwise_distances(points, points.copy(), metric=metric)
    matrix[3, 7] = np.nextafter(matrix[7, 3], dtype(0))
    clean = np.minimum(matrix, matrix.T)
    np.fill_diagonal(clean, 0)
    assert_same(precomputed(matrix), precomputed(clean))
    assert_same(precomputed(matrix, None), precomputed(clean, None))
    assert_same(precomputed(sparse.csr_array(matrix)), precomputed(clean))


@pytest.mark.parametrize("form", ["coo", "csr", "csc", "lil", "dok"])
@pytest.mark.parametrize("kind", [sparse.coo_array, sparse.coo_matrix])
def test_a_stored_zero_is_an_edge(form, kind):
    code = precomputed(kind(([0.0, 2.0], ([1, 1], [0, 2])), shape=(4, 4)).asformat(form), range(4))
    assert [code.steps(i)[0, 1] for i in range(4)] == [math.inf, 0, 2, math.inf]


@pytest.mark.parametrize(
    "matrix",
    [
        sparse.coo_array(([1.0, 5.0, 2.0], ([0, 0, 0], [2, 1, 2])), shape=(3, 3)),
        sparse.csr_array(([1.0, 5.0, 2.0], [2, 1, 2], [0, 3, 3, 3]), shape=(3, 3)),
    ],
)
def test_repeated_sparse_entries_add_up_with_a_warning(matrix):
    with pytest.warns(staircode.InputWarning, match="1 entries .* added up"):
        code = precomputed(matrix, range(3))
    assert code.steps(2).tolist() == [[2, 3]]
    assert matrix.data.tolist() == [1, 5, 2]


@pytest.mark.parametrize("metric", ["euclidean", "cosine", "haversine", "canberra", "precomputed"])
def test_inputs_are_not_changed_and_not_kept(metric):
    data = SQUARE.copy() if metric == "precomputed" else POINTS[:, :2] + 1.0
    f, before = F.astype(float), data.copy()
    code = staircode.compute(data, f, metric)
    np.testing.assert_equal((data, f), (before, F))
    data[:], f[:] = 0, 0
    again = staircode.compute(before, F, metric)
    np.testing.assert_equal((code._steps, code._metadata), (again._steps, again._metadata))


@pytest.mark.parametrize("method", ["auto", *METHODS])
@pytest.mark.parametrize("f", [None, "density", "eccentricity"])
@pytest.mark.parametrize("metric", ["euclidean", "cosine", "haversine"])
@pytest.mark.parametrize("n", [0, 1, 2])
def test_fewest_points(n, metric, f, method):
    code = staircode.compute([[1, 0], [0, 1]][:n], f, metric, method=method)
    assert [code.conquerors(i).tolist() for i in range(len(code))] == [[-1], [0]][:n]


def test_points_that_look_like_a_matrix_get_a_warning():
    with pytest.warns(staircode.InputWarning, match="precomputed") as caught:
        staircode.compute(SQUARE, F)
    assert caught[0].filename == __file__
    with warnings.catch_warnings(action="error"):
        staircode.compute(np.random.default_rng(5).random((9, 9)))


@pytest.mark.parametrize("frame", [pd.DataFrame, pl.DataFrame])
def test_frames(frame):
    table = frame(
        {"who": [f"p{i}" for i in range(150)], "x": POINTS[:, 0], "size": F, "y": POINTS[:, 1] * 1.0}
    )
    code = staircode.compute(table, "size", names="who")
    assert_same(code, staircode.compute(POINTS[:, :2], F))
    assert (code.names[7], code.sigma_label) == ("p7", "size")
    assert_same(staircode.compute(table, table["size"], columns=["y"]), staircode.compute(POINTS[:, 1], F))
    assert_same(staircode.compute(table, "size"), code)
    with pytest.raises(staircode.InputError, match=r"'who'.*does not hold numbers"):
        staircode.compute(table, "size", columns=["x", "who"])
    with pytest.raises(staircode.InputError, match=r"no column 'weight'.*'size'"):
        staircode.compute(table, "weight")


def test_a_pandas_index_names_the_points():
    names = [f"p{i}" for i in range(150)]
    code = precomputed(pd.DataFrame(SQUARE, index=names, columns=names))
    assert_same(code, precomputed(SQUARE))
    assert code.names == tuple(names)


def test_a_series_in_another_order_than_the_frame_is_refused():
    table = pd.DataFrame({"x": [0, 1, 5]}, index=list("abc"))
    for data in table, table["x"]:
        with pytest.raises(staircode.InputError, match="another order"):
            staircode.compute(data, pd.Series([1, 2, 3], index=list("cab")))


@pytest.mark.parametrize("library", [pd, pl])
def test_a_saved_index_is_no_coordinate_and_latitude_is_found_by_name(library, tmp_path):
    pd.DataFrame({"Lon": POINTS[:, 1], "Lat": POINTS[:, 0]}).to_csv(tmp_path / "places.csv")
    table = library.read_csv(tmp_path / "places.csv")
    assert_same(staircode.compute(table, F), staircode.compute(POINTS[:, :2], F))
    for columns in None, ["Lon", "Lat"]:
        code = staircode.compute(table, F, "haversine", columns=columns)
        assert_same(code, staircode.compute(POINTS[:, :2], F, "haversine"))


def test_bytes_as_names_and_a_huge_max_scale():
    code = staircode.compute([0, 1], [0, 1], max_scale=10**400, names=np.array([b"a", b"b"]))
    assert code.steps("b").tolist() == [[1, 1]]


@pytest.mark.parametrize("metric", ["euclidean", "jaccard", "canberra"])
@pytest.mark.parametrize("f", ["codensity", "density", "eccentricity"])
def test_no_points_have_every_function(f, metric):
    assert len(staircode.compute(np.empty((0, 2)), f, metric)) == 0
