"""One table of awkward inputs, against every entry point.

Each input is refused with a given message, or gives what its plain twin gives, perhaps with a warning.
"""

import math
import re
import warnings
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import polars as pl
import pytest
import scipy
from scipy import sparse
from scipy.spatial import distance
from sklearn.metrics.pairwise import cosine_similarity
from sklearn.neighbors import kneighbors_graph

import staircode
from staircode import InputError, InputWarning, graphs
from staircode.sklearn import HilbertVectorizer, StaircodeClustering

POINTS = np.random.default_rng(0).uniform(10, 60, (12, 2))
SQUARE = distance.cdist(POINTS, POINTS)
F = np.arange(12.0)
NAMES = list("abcdefghijkl")
FRAME = pd.DataFrame(POINTS, columns=["x", "y"])
PLACES = {"lon": POINTS[:, 1], "lat": POINTS[:, 0]}
NEIGHBOURS = kneighbors_graph(POINTS, 3, mode="distance")
EDGES = sparse.csr_array(NEIGHBOURS.maximum(NEIGHBOURS.T))
TWICE = np.tile(np.random.default_rng(1).random((6, 5)), (2, 1))


class Call(NamedTuple):
    data: Any
    metric: Any = "euclidean"
    f: Any = None
    max_scale: Any = math.inf


def matrix(data, **more):
    return Call(data, "precomputed", **more)


def changed(array, value, *places):
    array = array.copy()
    for place in places:
        array[place] = value
    return array


def touching(metric):
    """The matrix of TWICE, with each point at 0 from its copy."""
    square = distance.squareform(distance.pdist(TWICE[:6], metric))
    return matrix(np.tile(square, (2, 2)))


def sparse_frame(fill):
    return pd.DataFrame(np.where(EDGES.toarray(), EDGES.toarray(), fill)).astype(pd.SparseDtype(float, fill))


ZEROED = changed(SQUARE, 0, (2, 5), (5, 2))
BELOW_ZERO = changed(SQUARE, -(2.0**-52), (2, 5), (5, 2))
ROUNDED = changed(SQUARE, SQUARE[2, 5] + 1e-13, (2, 5))
ROUNDED_32 = changed(SQUARE.astype("f4"), np.nextafter(np.float32(SQUARE[2, 5]), np.float32(99)), (2, 5))
COPIES = [[1, 1, 1], [1, 1, 1], [1, 0, 0]]

# name: (awkward, plain twin, warning or None)
ACCEPTED = {
    "longitude first": (Call(pd.DataFrame(PLACES), "haversine"), Call(POINTS, "haversine"), None),
    "longitude first, Polars": (Call(pl.DataFrame(PLACES), "Haversine"), Call(POINTS, "haversine"), None),
    "radians": (Call(np.radians(POINTS), "haversine"), None, "takes degrees"),
    "reset_index": (Call(FRAME.reset_index()), Call(POINTS), None),
    "reset_index twice": (Call(FRAME.reset_index().reset_index()), Call(POINTS), None),
    "reset_index of names": (Call(FRAME.set_axis(NAMES).reset_index()), Call(POINTS), None),
    "with_row_index": (Call(pl.DataFrame(PLACES).with_row_index()), Call(POINTS[:, ::-1]), None),
    "reset_index of a matrix": (
        matrix(pd.DataFrame(SQUARE, NAMES, NAMES).reset_index()),
        matrix(SQUARE),
        None,
    ),
    "row numbers": (Call(FRAME.rename_axis("n").reset_index()), Call(np.c_[F, POINTS]), "counts the rows"),
    "a point called id": (matrix(pd.DataFrame(SQUARE, columns=["id", *NAMES[1:]])), matrix(SQUARE), None),
    "an unlabelled series": (Call(FRAME.set_axis(NAMES), f=pd.Series(-F)), Call(POINTS, f=-F), None),
    "huge max_scale": (matrix(SQUARE, max_scale=10**400), matrix(SQUARE), None),
    "huge max_scale, sparse": (matrix(EDGES, max_scale=10**400), matrix(EDGES), None),
    "rounded asymmetry": (matrix(ROUNDED), matrix(SQUARE), None),
    "rounded asymmetry, float32": (matrix(ROUNDED_32), matrix(SQUARE.astype("f4")), None),
    "rounded asymmetry, sparse": (matrix(sparse.csr_array(ROUNDED)), matrix(sparse.csr_array(SQUARE)), None),
    "rounded diagonal": (matrix(SQUARE - 2e-16 * np.eye(12)), matrix(SQUARE), None),
    "just below zero": (matrix(BELOW_ZERO), matrix(ZEROED), None),
    "just below zero, float32": (matrix(changed(ZEROED, -(2.0**-23), (2, 5))), matrix(ZEROED), None),
    "just below zero, condensed": (matrix(distance.squareform(BELOW_ZERO)), matrix(ZEROED), None),
    "just below zero, sparse": (
        matrix(sparse.csr_array(BELOW_ZERO)),
        matrix(sparse.coo_array((ZEROED.ravel(), np.indices((12, 12)).reshape(2, -1)))),
        None,
    ),
    "1 - cosine_similarity": (
        matrix(1 - cosine_similarity(COPIES)),
        matrix(changed(1 - cosine_similarity(COPIES), 0, np.s_[:2, :2])),
        None,
    ),
    "sparse columns, fill 0": (matrix(sparse_frame(0.0)), matrix(EDGES), None),
    "sparse columns, fill NaN": (matrix(sparse_frame(np.nan)), matrix(EDGES), None),
    "dice on fractions": (Call(TWICE / 2, "dice"), None, "for booleans"),
    "jaccard on counts": (Call(np.rint(3 * TWICE), "jaccard"), None, "for booleans"),
    "copies under correlation": (Call(TWICE, "correlation"), touching("correlation"), None),
    "copies under a callable": (
        Call(TWICE, lambda x, y: abs(x - y).sum() + 2e-16 * (x == y).all()),
        Call(TWICE, lambda x, y: abs(x - y).sum()),
        None,
    ),
}

REFUSED = {
    "NaN": (Call(changed(POINTS, np.nan, (3, 1))), "NaN|nan"),
    "masked": (Call(np.ma.masked_greater(POINTS, 50)), "is masked"),
    "a latitude of 91": (Call(pd.DataFrame({**PLACES, "lat": 91.0}), "haversine"), "lat.* not a latitude"),
    "an unknown label": (
        Call(FRAME.set_axis(NAMES), f=pd.Series(F, ["L", *NAMES[-2::-1]])),
        "the label 'L'",
    ),
    "labels of a matrix": (matrix(pd.DataFrame(SQUARE, columns=NAMES), f=pd.Series(F, NAMES[::-1])), "order"),
    "a negative max_scale": (matrix(SQUARE, max_scale=-1), "max_scale"),
    "a negative max_scale, sparse": (matrix(EDGES, max_scale=-1), "max_scale"),
    "asymmetry": (matrix(changed(SQUARE, 99, (2, 5))), "not symmetric"),
    "asymmetry, sparse": (matrix(sparse.csr_array(changed(SQUARE, 99, (2, 5)))), "symmetric"),
    "a small negative distance": (matrix(changed(SQUARE, -1e-4, (2, 5), (5, 2))), "negative"),
    "negative at a tiny scale": (matrix(1e-30 * changed(SQUARE, -1, (2, 5), (5, 2))), "negative"),
    "padded blocks": (matrix(EDGES.tobsr((2, 2))), 'pad the blocks|"bsr" format'),
    "sparse and dense columns": (matrix(sparse_frame(0.0).astype({0: float})), "dense beside sparse"),
    "a rounded integer in f": (matrix(EDGES, f=2**60 + np.arange(12)), r"2\^53|float64"),
}


def steps(code):
    return code.flat[:3]


def options(call):
    return {"f": call.f, "metric": call.metric, "max_scale": call.max_scale}


def clusterer(call, folder):
    function = "codensity" if call.f is None else lambda _: call.f
    model = StaircodeClustering(function=function, n_neighbors=2, metric=call.metric).fit(call.data)
    return (*steps(model.staircode_), model.labels_)


def vectorizer(call, folder):
    model = HilbertVectorizer(3, 3, metric=call.metric, max_scale=call.max_scale)
    return [model.fit_transform([(call.data, call.f)])]


def from_file(call, folder):
    if sparse.issparse(call.data):
        sparse.save_npz(path := folder / "data.npz", call.data)
    elif isinstance(call.data, np.ndarray):
        np.save(path := folder / "data.npy", call.data)
    else:
        pd.DataFrame({name: list(call.data[name]) for name in call.data.columns}).to_csv(
            path := folder / "data.csv", index=False
        )
    dataset = staircode.read(path, metric=call.metric.lower())
    return steps(dataset.compute(f=call.f, max_scale=call.max_scale))


def is_bare(call):
    return call.f is None and call.max_scale == math.inf


def is_dense_matrix(call):
    return call.metric == "precomputed" and isinstance(call.data, np.ndarray)


def is_storable(call):
    if isinstance(call.data, pd.DataFrame):
        return call.metric != "precomputed" and call.f is None
    return isinstance(call.metric, str) and not np.ma.isMaskedArray(call.data)


def function(evaluate):
    return is_bare, lambda call, _: [evaluate(call.data, metric=call.metric)]


# name: (whether it takes such a call, its answer as arrays)
ENTRY_POINTS = {
    "compute": (None, lambda call, _: steps(staircode.compute(call.data, **options(call)))),
    "codensity": function(lambda data, metric: staircode.codensity(data, 1, metric)),
    "gaussian_density": function(staircode.gaussian_density),
    "eccentricity": function(staircode.eccentricity),
    "classify": (None, lambda call, _: [staircode.classify(call.data, **options(call)).constant_points]),
    "z2_betti": (None, lambda call, _: staircode.z2_betti(call.data, **options(call))),
    "clusterer": (lambda call: call.max_scale == math.inf and len(call.data.shape) == 2, clusterer),
    "vectorizer": (None, vectorizer),
    "read": (is_storable, from_file),
    "classify_batch": (
        is_dense_matrix,
        lambda call, _: staircode.classify_batch(call.data[None], max_scale=call.max_scale, heights=True),
    ),
    "graphs.compute": (
        lambda call: sparse.issparse(call.data),
        lambda call, _: steps(
            graphs.compute(call.data, F if call.f is None else call.f, max_scale=call.max_scale)
        ),
    ),
    "graphs.distances": (
        lambda call: sparse.issparse(call.data) and is_bare(call),
        lambda call, _: [graphs.distances(call.data)],
    ),
}


def pairings(table):
    return [
        pytest.param(answer, *row, id=f"{entry}: {name}")
        for entry, (takes, answer) in ENTRY_POINTS.items()
        for name, row in table.items()
        if takes is None or takes(row[0])
    ]


def with_warnings(answer, call, folder):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = answer(call, folder)
    return result, [w for w in caught if "edges to fewer than" not in str(w.message)]


@pytest.mark.parametrize(("answer", "awkward", "plain", "warning"), pairings(ACCEPTED))
def test_an_awkward_input_gives_what_its_plain_twin_gives(answer, awkward, plain, warning, tmp_path):
    found, caught = with_warnings(answer, awkward, tmp_path)
    assert [(w.category, w.filename) for w in caught] == [(InputWarning, __file__)] * bool(warning)
    assert all(warning in str(w.message) for w in caught)
    if plain is not None:
        for own, expected in zip(found, with_warnings(answer, plain, tmp_path)[0], strict=True):
            np.testing.assert_allclose(own, expected, rtol=1e-12)


@pytest.mark.parametrize(("answer", "bad", "message"), pairings(REFUSED))
def test_a_bad_input_is_refused_everywhere(answer, bad, message, tmp_path):
    with pytest.raises(ValueError, match=message):
        answer(bad, tmp_path)


@pytest.mark.parametrize(
    ("data", "right"),
    [
        (NEIGHBOURS.toarray(), EDGES),
        (pd.DataFrame(NEIGHBOURS.toarray(), NAMES, NAMES), EDGES),
        (np.triu(EDGES.toarray()), EDGES),
        (np.tril(SQUARE), SQUARE),
        (changed(SQUARE, np.inf, (2, 5)), SQUARE),
        (changed(SQUARE, 99, (2, 5)), SQUARE),
        (sparse.coo_array(changed(np.triu(SQUARE), 1e-3, (5, 2))), SQUARE),
    ],
)
def test_the_advice_on_asymmetry_gives_the_right_answer(data, right):
    with pytest.raises(InputError, match="not symmetric") as refusal:
        staircode.compute(data, F, "precomputed")
    advice = re.search(r"(?:with|pass) ([^;]*)", str(refusal.value))[1]
    mended = eval(advice, {"data": data, "numpy": np, "scipy": scipy})
    codes = [staircode.compute(given, F, "precomputed") for given in (mended, right)]
    np.testing.assert_equal(*map(steps, codes))


def test_a_series_is_checked_against_the_names():
    with pytest.raises(InputError, match="the label 'C'"):
        staircode.compute([0, 1, 3], pd.Series({"C": 3, "b": 2, "a": 1}), names=list("abc"))
    table = pd.DataFrame({"who": list("abc"), "x": [0, 1, 3]})
    with pytest.raises(InputError, match=re.escape("pass f.loc[['a', 'b', 'c']]")):
        staircode.compute(table, pd.Series({"c": 3, "b": 2, "a": 1}), names="who")


def test_a_saved_index_of_words_names_the_points():
    assert staircode.compute(FRAME.set_axis(NAMES).reset_index()).names == tuple(NAMES)


@pytest.mark.parametrize("metric", ["correlation", "cos", "jensenshannon", "braycurtis", "mahalanobis"])
def test_equal_rows_are_one_generator(metric):
    points = np.tile(np.random.default_rng(2).random((200, 7)), (2, 1))
    assert len(staircode.compute(points, np.arange(400), metric).betti()[0]) == 200


def test_russellrao_keeps_equal_rows_apart():
    assert staircode.compute([[1, 0], [1, 0]], [0, 1], "russellrao").steps(1).tolist() == [[1, 0.5]]


def test_errors_carry_their_place_and_option():
    with pytest.raises(InputError) as refusal:
        staircode.classify_batch([ZEROED, changed(SQUARE, np.nan, (2, 5))])
    assert (refusal.value.place.name, refusal.value.place.index) == ("distances", (1, 2, 5))
    with pytest.warns(InputWarning) as caught:
        staircode.codensity(SQUARE)
    assert (caught[0].message.option.name, caught[0].message.option.value) == ("metric", "precomputed")
