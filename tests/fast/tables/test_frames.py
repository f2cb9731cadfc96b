"""Frames, their indices and their vectors; and objects that are no table."""

import pickle
import re
import tracemalloc
from decimal import Decimal

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from scipy import sparse

import staircode
from staircode import InputError, InputWarning, LimitError, graphs
from staircode.sklearn import StaircodeClustering
from tests.fast.tables.forms import FRAMES, outcome

pytestmark = pytest.mark.filterwarnings("error::staircode.InputWarning")

X = [0.0, 1.0, 3.0]
VECTORS = [[0.0, 0.0], [1.0, 0.0], [3.0, 0.0]]
MATRIX = np.array([[0.0, 2, 7], [2, 0, 4], [7, 4, 0]])
SITES = pd.DataFrame({"site": [5, 9, 70], "year": [1999, 2001, 2020], "x": X}).set_index(["site", "year"])


def merges(data, f=(1, 2, 3), *more, **options):
    return staircode.compute(data, f, *more, **options).linkage()[:, 2].tolist()


@pytest.mark.parametrize("labels", [[*"abc"], [10, 20, 30], [0, 1, 2]])
def test_a_labelled_square_is_put_in_the_order_of_its_rows(labels):
    frame = pd.DataFrame(MATRIX, labels, labels).iloc[:, [2, 0, 1]]
    code = staircode.compute(frame, [1, 2, 3], "precomputed")
    np.testing.assert_equal(code.flat, staircode.compute(MATRIX, [1, 2, 3], "precomputed").flat)
    assert code.names == (None if labels[0] == 0 else tuple(map(str, labels)))
    with pytest.warns(InputWarning, match="metric='precomputed' reads the matrix, and columns=... confirms"):
        staircode.compute(frame)
    assert merges(frame, columns=[*frame]) == merges(frame.to_numpy())


def test_old_row_numbers_do_not_reorder_a_sound_matrix():
    assert staircode.compute(pd.DataFrame(MATRIX, [2, 0, 1]), [1, 2, 3], "precomputed").steps(1)[0, 1] == 2


@pytest.mark.parametrize(
    "data",
    [
        pd.DataFrame({"v": VECTORS}),
        pd.DataFrame({"v": [*np.array(VECTORS)], "t": 0.0}),
        pd.Series([*np.array(VECTORS)]),
        pl.DataFrame({"v": np.array(VECTORS), "t": [0.0] * 3}),
        pl.DataFrame({"t": [0] * 3, "v": VECTORS}),
        pa.table({"v": VECTORS, "t": [0] * 3}),
        pa.record_batch({"x": X}),
        pd.DataFrame({"x": [*map(Decimal, X)]}),
        pd.DataFrame({"x": pd.array([0, 1, 3], "Int64"), "when": pd.date_range("2020", periods=3)}),
        pl.DataFrame({"x": X, "id": pl.Series([2**100, 1, 2], dtype=pl.Int128)}),
        pl.DataFrame({"x": X, "tags": [["a"], [], None]}),
        pd.DataFrame([[0, "a", "b"], [1, "a", "c"], [3, "d", "e"]], columns=["x", "t", "t"]),
    ],
)
def test_vectors_and_other_numbers_are_coordinates_and_the_rest_is_left_out(data):
    assert merges(data) == [1, 2]


def test_a_long_column_of_vectors_is_checked_to_its_end():
    vectors = [[float(k), 0.0] for k in range(600)]
    assert len(staircode.compute(pd.DataFrame({"v": vectors}))) == 600
    for frame, last in [(frame, last) for frame in FRAMES.values() for last in ([1.0], None)]:
        with pytest.raises(InputError, match=r"data\['v'\]"):
            staircode.compute(frame({"v": [*vectors, last]}))


@pytest.mark.parametrize(
    ("values", "says"), [(["1.5", "2", "4"], "stored as text"), ([1j, 2j, 3j], "one real number to a row")]
)
def test_what_may_be_numbers_is_not_left_out_in_silence(values, says):
    with pytest.warns(InputWarning, match=says):
        assert merges(pd.DataFrame({"x": X, "y": values})) == [1, 2]


def test_an_index_of_several_levels_names_the_points_in_every_form(tmp_path):
    SITES.to_parquet(tmp_path / "sites")
    codes = [staircode.compute(data) for data in (SITES, pa.table(SITES))]
    for code in [*codes, staircode.read(tmp_path / "sites").compute()]:
        assert (code.linkage()[:, 2].tolist(), code.names[0]) == ([1, 2], "(5, 1999)")


def test_a_column_of_names_outranks_old_row_numbers_unless_the_columns_are_chosen():
    frame = pd.DataFrame({"name": [*"abc"], "x": X}, [4, 7, 9])
    assert staircode.compute(frame).names == ("a", "b", "c")
    assert staircode.compute(frame, columns=["x"]).names == ("4", "7", "9")


def test_series_on_awkward_indices():
    f = pd.Series([1, 2, 3], SITES.index)
    assert merges(SITES, f) == merges(X, f) == merges(SITES, f.to_numpy()) == [1, 2]
    assert merges(SITES.reset_index(drop=True), f) == merges(SITES, f.reset_index(drop=True)) == [1, 2]
    with pytest.raises(InputError, match=r"f.loc\[data.index\]"):
        merges(SITES, f[::-1])
    with pytest.raises(InputError, match="names no row"):
        merges(SITES, f.set_axis([*"abc"]))
    gapped = pd.DataFrame({"x": X}, pd.Index(["a", pd.NA, "c"], "string"))
    assert merges(gapped, gapped["x"]) == merges(gapped, pd.Series([1, 2, 3])) == [1, 2]


@pytest.mark.parametrize("data", [X, pd.DataFrame({"x": X})])
def test_row_numbers_as_text_are_not_paired_by_position(data):
    f = pd.Series([3, 2, 1], ["2", "1", "0"])
    with pytest.raises(InputError, match="another order") as refusal:
        staircode.compute(data, f)
    assert staircode.compute(data, eval(str(refusal.value).partition("pass ")[2])).births.tolist() == [
        1,
        2,
        3,
    ]


@pytest.mark.parametrize("frame", FRAMES.values())
def test_a_frame_of_edges_is_sent_to_graphs(frame):
    edges = frame({"source": [*"ab"], "target": [*"bc"], "weight": [2, 3]})
    with pytest.raises(InputError, match=r"staircode\.graphs\.compute"):
        staircode.compute(edges)
    assert graphs.compute(edges).linkage()[:, 2].tolist() == [2, 3]
    with pytest.warns(InputWarning, match=r"staircode\.graphs\.compute reads a graph"):
        staircode.compute(frame({"source": [700, 900], "target": [800, 950]}))


def test_a_graph_with_lengths_but_no_weights_is_pointed_out():
    graph = nx.Graph([("a", "b", {"lanes": 1, "length": 2}), ("b", "c", {"length": 3, "name": "A1"})])
    with pytest.warns(InputWarning, match="edge_attribute='length' to take that, or weights='ignore'"):
        graphs.compute(graph)
    assert graphs.distances(graph, edge_attribute="length")[0, 2] == 5
    assert graphs.distances(graph, weights="ignore")[0, 2] == 2


class Endless:
    """Each item is a view of the same type."""

    def __len__(self):
        return 9

    def __getitem__(self, key):
        return type(self)()


class AnnData(Endless):
    obsm = obsp = None


@pytest.mark.parametrize("entry", [staircode.compute, staircode.codensity, StaircodeClustering().fit])
@pytest.mark.parametrize(
    ("data", "says"),
    [
        (AnnData(), r"\.obsm\['X_pca'\]"),
        ([AnnData()], "is an AnnData"),
        (Endless(), "not a Endless"),
        (pl.LazyFrame({"x": X}), r"\.collect\(\)"),
        ({"x": X}, "not a dict"),
    ],
)
def test_an_unknown_object_is_refused_before_numpy_sees_it(entry, data, says):
    with pytest.raises(InputError, match=says):
        entry(data)


def test_a_matrix_with_ids_names_its_points():
    class DistanceMatrix:
        data, ids, condensed_form = MATRIX, ("a", "b", "c"), None

    assert staircode.compute(DistanceMatrix(), [1, 2, 3], "precomputed").steps("c").tolist() == [[3, 4]]


@pytest.mark.parametrize("data", [["ACGT", "ACGA", "TTGA"], [[*"ACGT"], [*"ACGA"], [*"TTGA"]]])
@pytest.mark.parametrize("form", [list, np.array])
def test_the_advice_on_text_under_hamming_works(data, form):
    with pytest.raises(InputError, match="holds text") as refusal:
        staircode.compute(form(data), metric="hamming")
    coded = eval(str(refusal.value).partition("pass ")[2], {"data": form(data), "numpy": np})
    assert merges(coded, [1, 2, 3], "hamming") == [0.25, 0.5]


@pytest.mark.parametrize(
    ("shape", "metric", "error"),
    [
        ((2_000_001, 1024), "jaccard", LimitError),
        ((200_000_001, 2), "euclidean", LimitError),
        ((3, 20_000), "mahalanobis", InputError),
    ],
)
def test_a_refusal_comes_before_the_memory_is_taken(shape, metric, error):
    tracemalloc.start()
    try:
        with pytest.raises(error, match=r"limit|more points than columns"):
            staircode.compute(np.broadcast_to(True, shape), metric=metric)
        assert tracemalloc.get_traced_memory()[1] < 2e7
    finally:
        tracemalloc.stop()


def test_sparse_matrices_mean_what_they_store():
    single = sparse.csr_array(
        np.float32([[0, 0.1, 0], [0.1, 0, 0.3], [0, np.nextafter(np.float32(0.3), 1), 0]])
    )
    assert merges(single.astype(float), [1, 2, 3], "precomputed") == merges(single, [1, 2, 3], "precomputed")
    repeated = sparse.coo_array(([True] * 3, ([0, 0, 1], [0, 0, 1])), shape=(3, 2))
    assert merges(repeated) == merges(repeated.toarray()) == [1, 1]
    diagonals = sparse.diags_array([[0.0, 2.0]], offsets=[1], shape=(3, 3))
    with pytest.raises(InputError, match=r"tocsr\(\)"):
        merges(diagonals, [1, 2, 3], "precomputed")
    assert merges(diagonals.tocsr(), [1, 2, 3], "precomputed") == [2, np.inf]


def test_a_summand_escapes_what_a_terminal_would_obey():
    assert "\x1b" not in repr(staircode.compute(X, X, names=["\x1b[2J", "b", "c"]).decompose()[0])


PLACES = {"lon": [10.0, 10.1, 10.2, 50.0, 50.1, 50.2], "lat": [50.0, 50.1, 50.2, 10.0, 10.1, 10.2]}


@pytest.mark.filterwarnings("ignore:X .* feature names")
@pytest.mark.parametrize("frame", FRAMES.values())
@pytest.mark.parametrize("more", [{}, {"id": [900, 800, 700, 3, 2, 1]}, {"name": [*"abcdef"]}])
@pytest.mark.parametrize("metric", ["haversine", "euclidean"])
def test_an_array_to_predict_has_the_fitted_columns(frame, more, metric):
    model = StaircodeClustering(2, n_neighbors=1, metric=metric).fit(frame(more | PLACES))
    assert model.labels_.tolist() in ([0, 0, 0, 1, 1, 1], [1, 1, 1, 0, 0, 0])
    for data in pd.DataFrame(more | PLACES).to_numpy(), frame(more | PLACES):
        assert model.predict(data).tolist() == model.labels_.tolist()
        assert model.predict(data[:1]).tolist() == model.labels_[:1].tolist()


@pytest.mark.filterwarnings("ignore:X .* feature names")
def test_the_fitted_order_holds_for_an_array_fit_and_for_an_earlier_release():
    frame = pd.DataFrame(PLACES)
    model = StaircodeClustering(2, n_neighbors=1, metric="haversine")
    assert model.fit(frame.to_numpy()).predict(frame).tolist() == model.labels_.tolist()
    stored = pickle.loads(pickle.dumps(model.fit(frame.assign(id=7))))
    del stored._columns
    assert stored.predict(frame.assign(id=7).to_numpy()).tolist() == model.labels_.tolist()


@pytest.mark.filterwarnings("ignore:X .* feature names")
def test_distances_to_predict_have_the_columns_of_the_fitted_frame():
    frame = pd.DataFrame(MATRIX, [*"abc"], [*"abc"])[[*"cab"]]
    model = StaircodeClustering(2, n_neighbors=1, metric="precomputed", n_resamples=2).fit(frame)
    for data in frame, frame.to_numpy():
        assert model.predict(data).tolist() == model.labels_.tolist()


def test_a_warning_about_a_frame_names_no_option_of_a_file():
    for table in {"a": [0, 1, 2], "b": [1, 2, 0]}, {"x": [1.5], "y": [2], "z": [3]}:
        said = outcome(lambda table=table: staircode.compute(pd.DataFrame(table))).said
        assert "columns=" in said
        assert not re.search("kind=|format=", said)
