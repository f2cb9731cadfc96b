"""Screens, chains, packed bits and sparse rows change no bit of a result."""

import math
from importlib import import_module

import numpy as np
import pytest
from asv_benchmarks.benchmarks.shapes import SHAPES
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse
from scipy.spatial.distance import cdist

import staircode
from staircode import InputError, InputWarning, graphs
from staircode._base.work import counting
from staircode._neighbours.screening import screened
from staircode._spaces.validation import check_space
from staircode.sklearn import StaircodeClustering
from tests.fast.methods.test_methods import assert_same, final_heights


@pytest.fixture(autouse=True)
def screens_for_few_points(monkeypatch):
    monkeypatch.setattr("staircode._spaces.points._WORTH_A_SCREEN", 0)


def wide_points(kind, n=600, d=33):
    rng = np.random.default_rng(len(kind))
    normal, centres = rng.normal(size=(n, d)), rng.normal(size=(5, d))[rng.integers(5, size=n)]
    return {
        "clusters": normal + 4 * centres,
        "far from the origin": 1e12 + normal,
        "tiny": 1e-300 * normal,
        "heavy tails": normal * rng.lognormal(0, 3, (n, 1)),
        "tight clusters": 1e-7 * normal + centres,
        "far groups": normal + 1e9 * centres[:, :1],
        "sentinels": np.where(rng.random((n, d)) < 0.002, -1e30, normal),
        "lattice": 1.0 + (normal > 1),
        "copies": normal[rng.integers(25, size=n)],
        "nearly one point": np.where(np.arange(n)[:, None] % 200, 1.0, normal),
    }[kind]


KINDS = [
    "clusters",
    "far from the origin",
    "tiny",
    "heavy tails",
    "tight clusters",
    "lattice",
    "copies",
    "far groups",
    "sentinels",
]


def matrix_of(points, metric, **options):
    return check_space(points, None, metric, **options).space.distances_from(np.arange(points.shape[0]))


def assert_equals_its_matrix(points, metric, matrix, **options):
    code = staircode.compute(points, metric=metric, method="dense", **options)
    assert_same(code, staircode.compute(matrix, metric="precomputed"))
    f, cut = np.arange(len(matrix)) % 7, np.quantile(final_heights(code), 0.7)
    assert_same(
        staircode.compute(points, f, metric, max_scale=cut, method="dense", **options),
        staircode.compute(matrix, f, "precomputed", max_scale=cut),
    )


@pytest.mark.parametrize("metric", ["euclidean", "cosine"])
@pytest.mark.parametrize("kind", [*KINDS, "nearly one point"])
def test_many_dimensions(kind, metric):
    points = wide_points(kind)
    assert_equals_its_matrix(points, metric, matrix_of(points, metric))


def sparse_points(signed=True):
    rng = np.random.default_rng(0)
    points = rng.integers(1, 4, (500, 60)) * (rng.random((500, 60)) < 1 / np.arange(1, 61)) / 10
    return points * rng.choice([-1, 1], points.shape) if signed else points


@pytest.mark.parametrize(
    ("points", "metric"),
    [
        *((wide_points(kind), "euclidean") for kind in KINDS),
        (wide_points("clusters", d=3) @ np.diag([1e-6, 1, 1e9]), "mahalanobis"),
        *((sparse.csr_array(sparse_points()), metric) for metric in ("euclidean", "manhattan", "cosine")),
        (sparse.csr_array(10 * sparse_points()), "euclidean"),
        (sparse.csr_array(sparse_points()), "chebyshev"),
        (sparse.csr_array(np.column_stack([1.7e9 + np.arange(500) // 9, sparse_points()])), "euclidean"),
    ],
)
def test_a_screen_gives_lower_bounds_and_true_keys(points, metric):
    space = check_space(points, None, metric).space
    with screened(space, np.arange(space.n, dtype=np.int32), 1) as (workers, tiles):
        bounds, keys = workers.screen.bounds()
    assert np.array_equal(keys, space.reader(tiles.rows)(tiles.rows, space.n))
    assert np.all(bounds <= keys)
    assert np.median(bounds) > 0.9 * np.median(keys)


def test_a_screen_spares_most_distances_and_is_dropped_where_it_does_not():
    n = 2500
    with counting() as work:
        staircode.compute(wide_points("clusters", n), method="dense")
    assert (
        work["distances bounded"] < 0.55 * n**2
    )  # little more than one pass serves the codensity and the edges
    assert work["distances computed"] < 0.02 * n**2
    n = 1500
    with counting() as work:  # every distance is the same, and so no lower bound rules any out
        code = staircode.compute(np.eye(n + 1)[:n], method="dense")
    assert work["distances bounded"] < n**2
    assert set(code.flat.heights) == {math.inf, 2**0.5}


@pytest.mark.parametrize("metric", ["hamming", "jaccard", "dice", "rogerstanimoto", "sokalsneath"])
@pytest.mark.parametrize("bits", [5, 300])
def test_bits(metric, bits):
    points = np.random.default_rng(bits).random((200, bits)) < 0.2
    with counting() as work:
        matrix = matrix_of(points, metric)
    assert work["distances computed"] == 200**2
    with np.errstate(invalid="ignore"):
        assert np.array_equal(matrix, np.nan_to_num(cdist(points, points, metric)))


@pytest.mark.parametrize("given", [False, True])
def test_mahalanobis(given):
    points = np.random.default_rng(0).integers(9, size=(600, 4)) @ np.triu(np.ones((4, 4)))
    form = np.array([[2, 1, 0, 0], [0.5, 2, 0, 0], [0, 0, 1, 0], [0, 0, 0, 9]])
    form = form if given else np.linalg.inv(np.cov(points.T)).T
    matrix = cdist(points, points, "mahalanobis", VI=form)
    assert_equals_its_matrix(points, "mahalanobis", matrix, metric_params={"VI": form} if given else None)


@pytest.mark.parametrize(
    ("metric", "parameters"),
    [
        ("minkowski", {"p": 3}),
        ("minkowski", {"p": 1.5, "w": [1, 0, 2]}),
        ("euclidean", {"w": [1, 4, 2]}),
        ("chebyshev", {"w": [1, 0, 2]}),
        ("cosine", {"w": [1, 4, 2]}),
        ("correlation", {"w": [1, 4, 2]}),
        ("seuclidean", {"V": [1, 4, 2]}),
    ],
)
def test_parameters_mean_what_they_do_in_scipy(metric, parameters):
    points = np.random.default_rng(0).normal(size=(40, 3))
    expected = cdist(points, points, metric, **parameters)
    np.testing.assert_allclose(matrix_of(points, metric, metric_params=parameters), expected, atol=1e-14)


@pytest.mark.parametrize(
    ("metric", "p", "norm"),
    [("minkowski", None, "euclidean"), ("minkowski", 1, "manhattan"), ("pnorm", math.inf, "chebyshev")],
)
def test_a_norm_by_another_name_reaches_the_tree(metric, p, norm):
    points = np.random.default_rng(0).normal(size=(300, 2))
    code = staircode.compute(points, metric=metric, metric_params={"p": p}, method="tree")
    assert_same(code, staircode.compute(points, metric=norm))


def test_a_function_measures_any_objects():
    words = ["stair", "stairs", "stare", "code", "coda", "mode"]

    def apart(a, b, extra=0):
        return extra * (a != b) + len(set(a) ^ set(b))

    matrix = [[apart(a, b, 0.5) for b in words] for a in words]
    options = {"metric": apart, "metric_params": {"extra": 0.5}, "n_neighbors": 2}
    assert_same(
        staircode.compute(words, **options), staircode.compute(matrix, None, "precomputed", n_neighbors=2)
    )
    model = StaircodeClustering(2, **options).fit(words)
    assert model.predict(["stars", "codes"]).tolist() == model.labels_[[0, 3]].tolist() == [0, 1]


def test_the_neighbour_count_and_the_bandwidth_are_options():
    points = np.random.default_rng(0).normal(size=(300, 2))
    assert np.array_equal(
        staircode.compute(points, n_neighbors=70).births, np.sort(cdist(points, points))[:, 70]
    )
    density = staircode.compute(points, "density", bandwidth=0.3).births
    assert np.array_equal(density, staircode.gaussian_density(points, 0.3))
    assert staircode.classify(points[:6], n_neighbors=2).to_dict() == (
        staircode.classify(points[:6], staircode.codensity(points[:6], 2)).to_dict()
    )


@pytest.mark.parametrize("metric", ["euclidean", "manhattan", "chebyshev", "sqeuclidean"])
@pytest.mark.parametrize("form", [sparse.csr_array, sparse.coo_matrix, sparse.csc_array])
def test_sparse_rows_are_the_dense_points(metric, form):
    points = sparse_points()
    points[::50] = 0
    assert_equals_its_matrix(form(points), metric, matrix_of(points, metric))


def test_sparse_rows_under_cosine():
    points = sparse_points(signed=False)
    points[1] = 4 * points[0]
    matrix = matrix_of(sparse.csr_array(points), "cosine")
    np.testing.assert_allclose(matrix, cdist(points, points, "cosine"), atol=1e-15)
    assert matrix[0, 1] == 0
    assert_equals_its_matrix(sparse.csr_array(points), "cosine", matrix)


def test_sparse_rows_are_never_made_dense_and_never_changed():
    data = sparse.coo_array(([3.0, 4.0, 1.0], ([0, 1, 2], [5, 2**40, 2**40])), shape=(3, 2**41))
    assert staircode.compute(data, [0, 1, 2]).flat.heights.tolist() == [math.inf, 5, 10**0.5, 3]
    assert data.data.tolist() == [3, 4, 1]


def test_what_is_wrong_with_sparse_rows():
    data = sparse.csr_array([[1.0, 0, 2], [0, 0, 0], [0, 3, 0], [1, 1, 1]])
    with pytest.raises(InputError, match=r"data\[1\] is a zero vector"):
        staircode.compute(data, metric="cosine")
    with pytest.raises(InputError, match=r"pass data\.toarray\(\)"):
        staircode.compute(data, metric="canberra")
    with pytest.raises(InputError, match=r"data\[2, 1\] is NaN"):
        staircode.compute(sparse.csr_array(np.where(data.toarray() == 3, np.nan, data.toarray())))
    with pytest.raises(InputError, match="add a column of zeros"):
        staircode.compute(data[:3])
    assert_same(
        staircode.compute(sparse.hstack([data[:3], np.zeros((3, 1))])), staircode.compute(data[:3].toarray())
    )
    with pytest.warns(InputWarning, match="precomputed"):
        staircode.compute(sparse.csr_array(1 - np.eye(3)), metric="cosine")


def test_the_clusterer_gives_the_same_for_sparse_rows_dense_ones_and_their_distances():
    points = sparse_points()
    old, new = points[:420], points[420:]
    models = [StaircodeClustering(4).fit(form(old)) for form in (np.asarray, sparse.csr_array)]
    exact = StaircodeClustering(4, metric="precomputed").fit(matrix_of(points, "euclidean")[:420, :420])
    for model in models:
        assert np.array_equal(model.labels_, exact.labels_)
        for form in np.asarray, sparse.csr_array:
            assert np.array_equal(
                model.predict(form(new)), exact.predict(matrix_of(points, "euclidean")[420:, :420])
            )


@pytest.fixture
def chains_everywhere(monkeypatch):
    monkeypatch.setattr(import_module("staircode._methods.tree"), "_WORTH_CHAINS", 0)
    monkeypatch.setattr(import_module("staircode._methods.tree"), "_SMALLEST_TREE", 8)


@pytest.mark.usefixtures("chains_everywhere")
@pytest.mark.parametrize("shape", SHAPES)
def test_chains_on_hard_shapes(shape):
    points, f = SHAPES[shape](1500)
    assert_same(staircode.compute(points, f, method="tree"), staircode.compute(points, f, method="dense"))


@pytest.mark.usefixtures("chains_everywhere")
@pytest.mark.parametrize(
    "metric", ["euclidean", "sqeuclidean", "manhattan", "chebyshev", "cosine", "haversine"]
)
def test_chains_on_lattices(metric):
    rng = np.random.default_rng(0)
    for turn in range(12):
        n, d = rng.integers(100, 900), 2 if metric == "haversine" else 1 + turn % 5
        points = (1 + rng.integers(3 * n ** (1 / d), size=(n, d))) * [1, 0.1, 2][turn % 3]
        points = points % 90 * [1, 4] if metric == "haversine" else points
        points[0] = 80
        f = rng.integers([3, 30, 10**6][turn % 3], size=n)
        cut = np.median(final_heights(staircode.compute(points, f, metric))) if turn % 4 == 0 else math.inf
        assert_same(
            *(staircode.compute(points, f, metric, None, cut, method) for method in ("tree", "dense"))
        )


@pytest.mark.parametrize("metric", ["euclidean", "manhattan", "cosine"])
@pytest.mark.parametrize("bandwidth", [1e-310, 1e-3, 0.05, 1e300])
def test_the_density_is_its_definition_whatever_is_skipped(metric, bandwidth):
    points = np.random.default_rng(0).normal(size=(700, 3)).round(1) + 0.01
    matrix, density = matrix_of(points, metric), staircode.gaussian_density(points, bandwidth, metric)
    assert np.array_equal(density, staircode.gaussian_density(matrix, bandwidth, "precomputed"))
    with np.errstate(over="ignore"):
        exact = [math.fsum(row) / 700 for row in np.exp(-0.5 * (matrix / bandwidth) ** 2)]
    np.testing.assert_allclose(density, exact, rtol=2**-51)


@given(st.lists(st.floats(0, 1.7e308) | st.sampled_from([0, 1, 5e-324, math.inf]), min_size=1, max_size=40))
def test_the_eccentricity_is_the_mean_at_any_size(row):
    matrix = np.zeros((len(row) + 1,) * 2)
    matrix[0, 1:] = matrix[1:, 0] = row
    finite = [0, *(x for x in row if x < math.inf)]
    exact = math.fsum(x / 64 for x in finite) / len(finite) * 64
    assert staircode.eccentricity(matrix, "precomputed")[0] == pytest.approx(exact, rel=2**-51, abs=1e-321)


@pytest.mark.parametrize("jitter", [0, 3, 30])
@pytest.mark.parametrize("max_scale", [2.5, 9, math.inf])
def test_a_sweep_across_a_graph_with_small_cells(jitter, max_scale):
    rng, path = np.random.default_rng(jitter), sparse.eye_array(24, k=1, format="csr")
    graph = sparse.coo_array(sparse.kronsum(path, path))
    graph.eliminate_zeros()
    lengths = rng.choice([0, 1, 1, 1, 2, 40], graph.nnz) * 1.0
    kept = rng.random(graph.nnz) < 0.7
    graph = sparse.coo_array((lengths[kept], (graph.row[kept], graph.col[kept])), graph.shape)
    matrix = graphs.distances(graph)
    for f in (
        np.arange(576) % 24 + rng.integers(jitter + 1, size=576),
        np.arange(576) + jitter * rng.random(576),
    ):
        code = graphs.compute(graph, f, max_scale=max_scale)
        assert_same(code, staircode.compute(matrix, f, "precomputed", max_scale=max_scale))


def test_the_cells_of_a_sweep_shrink_again():
    path = sparse.eye_array(100, k=1, format="csr")
    graph, rng = sparse.csr_array(sparse.kronsum(path, path)), np.random.default_rng(0)
    graph.eliminate_zeros()
    f = np.arange(10_000) % 100 + 3 * rng.random(10_000)
    with counting() as work:
        code = graphs.compute(graph, f)
    assert work["graph edges read"] < 200 * 10_000
    assert_same(code, staircode.compute(np.indices((100, 100)).reshape(2, -1).T, f, "manhattan"))
