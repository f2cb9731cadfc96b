"""How the queries behave as an interface. tests/agreement checks their mathematics."""

import json
import math
import pickle
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.cluster import hierarchy

import staircode
from staircode import InputError, InputWarning
from staircode._core.sorting import stable_order
from tests.strategies import cases

MULTIPERS = Path(__file__).parents[1] / "data" / "multipers.json"
POINTS = [[0, 0], [3, 0], [3, 4], [3, 1.5]]
NAN, INF = math.nan, math.inf


@pytest.fixture(scope="module")
def code():
    return staircode.compute(POINTS, [1, 2, 3, 4], names=["a", "b", "c", "b"])


@pytest.fixture(scope="module")
def descending():
    return staircode.compute(POINTS, [3, 2, 1, 0], descending=True)


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda code: code.barcode(-1, 0), "slope -1 is negative.* descending"),
        (lambda code: code.treegram(-1, 0), "negative"),
        (lambda code: code.clusters(2, -1, 0), "negative"),
        (lambda code: code.barcodes([1, 2, -3], 0), "line 2: slope -3 is negative"),
        (lambda code: code.barcodes([1, 2, 3], [0, 1]), "do not broadcast"),
        (lambda code: code.barcodes(1, 0, n_jobs=0), "n_jobs"),
        (lambda code: code.barcode(NAN, 0), "slope is NaN"),
        (lambda code: code.barcode(1, NAN), "intercept is NaN"),
        (lambda code: code.barcode(sigma=NAN), "sigma is NaN"),
        (lambda code: code.barcode(INF, 0), "pass sigma for a vertical slice"),
        (lambda code: code.barcode(1, -INF), "intercept is infinite"),
        (lambda code: code.barcode(1), "both slope and intercept"),
        (lambda code: code.barcode(1, 0, sigma=2), "not both"),
        (lambda code: code.barcode([1, 2], 0), "slope must be one number"),
        (lambda code: code.barcode(1, 0).diagram("km"), "unit must be"),
        (lambda code: code.barcode(0, 1).diagram("epsilon"), "epsilon is constant"),
        (lambda code: code.barcode(sigma=1).diagram("sigma"), "sigma is constant"),
        (lambda code: code.treegram().labels(NAN), "NaN"),
        (lambda code: code.labels(NAN, 1), "sigma is NaN"),
        (lambda code: code.labels(1, None), "epsilon is missing"),
        (lambda code: code.labels("1", 1), "sigma must be real numbers"),
        (lambda code: code.labels(1j, 1), "sigma must be real numbers"),
        (lambda code: code.linkage(NAN), "sigma is NaN"),
        (lambda code: code.hilbert([1, 2], [[0, 1], [NAN, 1]]), r"epsilon\[1, 0\] is NaN"),
        (lambda code: code.hilbert([1, 2], [1, 2, 3]), "do not broadcast"),
        (lambda code: code.hilbert_grid(1, [1, 2]), "sigmas must be one-dimensional"),
        (lambda code: code.rank((3, 1), (2, 2)), r"no map from \(3.0, 1.0\) to \(2.0, 2.0\)"),
        (lambda code: code.rank((1, 2), (2, 1)), "no map"),
        (lambda code: code.rank(1, (2, 2)), r"source must be \(sigma, epsilon\)"),
        (lambda code: code.rank((1, NAN), (2, 2)), "NaN"),
        (lambda code: code.steps(4), "point 4 is out of range: the rows are 0 to 3"),
        (lambda code: code.conquerors(-1), "point -1 is out of range"),
        (lambda code: code.corners(2**70), "out of range"),
        (lambda code: code.steps(1.0), "by its row or its name"),
        (lambda code: code.steps("z"), "no point is named 'z'"),
        (lambda code: code.steps("b"), "rows 1 and 3 are both named 'b'"),
        (lambda code: code.clusters(0), "k must be an integer of at least 1"),
        (lambda code: code.clusters(np.array(2.5)), "k must be an integer"),
        (lambda code: code.ranking(2.5), "k must be an integer"),
    ],
)
def test_bad_arguments_are_named(code, ask, message):
    with pytest.raises(InputError, match=message):
        ask(code)


def test_a_row_out_of_range_is_an_index_error_too(code):
    with pytest.raises(IndexError):
        code.steps(4)


def test_descending_lines_fall_with_sigma_in_the_users_units(descending):
    with pytest.raises(InputError, match=r"descending.* such as -2"):
        descending.barcode(2, 0)
    with pytest.raises(InputError, match="sigma must not rise"):
        descending.rank((1, 0), (2, 0))
    barcode = descending.barcode(-1, 3)
    assert (barcode.births.tolist(), barcode.deaths.tolist()) == ([3, 2, 1], [-INF, 0, 0])
    assert not np.signbit(barcode.deaths[1:]).any()
    assert barcode.lengths.tolist() == [INF, 2, 1]
    assert barcode.diagram().tolist() == [[-3, INF], [-2, 0], [-1, 0]]
    assert barcode.diagram("epsilon").tolist() == [[0, INF], [1, 3], [2, 3]]
    assert descending.births.tolist() == [3, 2, 1, 0]
    assert descending.flat.sigmas.tolist() == [3, 2, 1, 0, 0]


def test_a_diagram_is_measured_in_sigma_epsilon_or_arc_length(code):
    barcode = code.barcode(0.75, 0)
    assert barcode.diagram("sigma").tolist() == [[1, INF], [2, 4], [3, 4]]
    assert barcode.diagram("epsilon").tolist() == [[0.75, INF], [1.5, 3], [2.25, 3]]
    assert barcode.diagram("length").tolist() == [[1.25, INF], [2.5, 5], [3.75, 5]]
    assert code.barcode(sigma=2).diagram("length").tolist() == [[0, INF], [0, 3]]


def test_results_carry_names_and_describe_themselves(code, descending):
    assert code.barcode(1, -1).names == ("a", "b", "c")
    assert pickle.loads(pickle.dumps(code.treegram(sigma=2))).names == ("a", "b")
    assert descending.barcode().names is None
    assert code.steps("c").tolist() == code.steps(np.int8(2)).tolist()
    assert repr(code.barcode(1, -1)) == "<Barcode: 3 bars along epsilon = 1 * sigma - 1>"
    assert repr(descending).startswith("<Staircode: 4 points, 5 steps; sigma: function (descending)")


def test_nothing_handed_out_can_change_the_staircode():
    code = staircode.compute(POINTS, [1, 2, 3, 4])
    before = pickle.dumps(code)
    for view in code.order, *code.flat:
        with pytest.raises(ValueError, match="WRITEABLE"):
            view.setflags(write=True)
    bars, tree = code.barcode(1, 0), code.treegram(1, 0)
    copies = code.steps(2), code.conquerors(2), code.births, code.ranking(), bars.points, tree.conquerors
    for array in *copies, *code.corners(2), *code.betti(), *code.presentation(), *code.z2_betti():
        array[:] = 99
    assert pickle.dumps(code) == before
    with pytest.raises(InputError, match="were changed"):
        tree.labels(5)


def test_an_infinite_scale_joins_only_what_has_an_edge():
    code = staircode.compute([[0], [1], [10]], [0, 1, 2], max_scale=5)
    assert code.labels(INF, INF).tolist() == code.treegram(1, 0).labels(INF).tolist() == [0, 0, 2]
    assert code.hilbert([INF, -INF], INF).tolist() == [2, 0]
    assert code.rank((1, 0), (INF, INF)) == 1
    assert code.barcode(sigma=INF).deaths.tolist() == [INF, 1, INF]
    assert code.clusters(1).tolist() == [0, 0, -1]

    assert hierarchy.fcluster(code.linkage(), 100, "distance").tolist() in ([1, 1, 2], [2, 2, 1])
    assert hierarchy.dendrogram(code.linkage(top=5), no_plot=True)["dcoord"][-1][1] == 5
    with pytest.raises(InputError, match="below the last merge at 1"):
        code.linkage(top=0.5)


def test_the_empty_staircode_answers_everything(tmp_path):
    code = staircode.compute(np.empty((0, 2)), [])
    grades = *code.betti(), *code.feature_functions(), *code.z2_betti()[:3], code.signed_measure()[0]
    assert {array.shape for array in (*grades, code.barcode().diagram())} == {(0, 2)}
    assert len(code.treegram()) == len(code.ranking()) == len(code.labels(0, 0)) == len(code.linkage()) == 0
    assert code.hilbert(0, 0) == code.rank((0, 0), (1, 1)) == 0
    assert code.hilbert_grid([], [1, 2]).shape == (0, 2)
    code.export_scc(tmp_path / "empty.scc")
    assert (tmp_path / "empty.scc").read_text() == "scc2020\n2\n0 0 0\n"


def test_too_few_bars_give_fewer_clusters_and_a_warning(code):
    with pytest.warns(InputWarning, match="asked for 3 clusters.* only 1"):
        assert code.clusters(3, 1, 10).tolist() == [0, 0, 0, 0]


def test_a_late_point_joins_the_cluster_beside_it_and_not_the_oldest():
    code = staircode.compute([[0], [10], [11]], [0, 1, 50])
    assert code.treegram(1, 0).conquerors.tolist() == [-1, 0, 0]
    assert code.clusters(2, 1, 0).tolist() == [0, 1, 1]


@given(cases(), st.integers(1, 8))
def test_the_default_line_meets_as_many_staircases_as_wanted(case, k):
    code = case.compute()
    lasting = sum(code.steps(x)[-1, 1] > 0 for x in range(len(code)))
    ending = sum(code.steps(x)[0, 1] > 0 for x in range(len(code))) - lasting
    assert len(code.barcode(*code.default_line(k))) >= min(k - ending, lasting)


@pytest.mark.parametrize("f", ["codensity", "density"])
def test_default_line_and_ranking_find_three_blobs_among_outliers(f):
    rng = np.random.default_rng(0)
    blob = np.repeat(range(3), 200)
    points = np.array([[0, 0], [7, 0], [3, 8]])[blob] + rng.normal(size=(600, 2))
    code = staircode.compute(np.vstack([points, rng.uniform(-10, 20, (20, 2))]), f)
    assert sorted(blob[code.ranking(3)]) == [0, 1, 2]
    assert np.mean(blob[code.clusters(3)[:600]] == blob) > 0.95


def test_prominence_of_the_papers_example_worked_by_hand(code):
    # The four births stand at 0, 0.5, 0.7071 and 0.8660, and the box is 1 wide and 4 high.
    # Point 1 is 3 high from 0.5 on; point 2 is 4 high for 0.1589 and then 2.5; point 3 is 1.5 high.
    assert code.prominence() == pytest.approx([4, 1.5, 0.9706, 0.2010], abs=1e-4)
    assert code.ranking().tolist() == [0, 1, 2, 3]


def test_prominence_under_a_constant_function_is_the_height_of_the_merge():
    code = staircode.compute([0, 1, 8, 11, 11], [5] * 5)
    assert code.prominence().tolist() == [7, 1, 7, 3, 0]
    assert code.ranking().tolist() == [0, 2, 3, 1, 4]


def test_prominence_counts_an_infinite_height_as_the_largest_finite_one():
    assert staircode.compute([0, 2, 50], [1, 1, 1], max_scale=9).prominence().tolist() == [2, 2, 2]
    assert staircode.compute([0, 2, 4, 6], [1, 2, 2, 2], max_scale=1).prominence().tolist() == [
        1,
        0.5,
        0.5,
        0.5,
    ]


@given(cases())
def test_a_staircase_that_holds_another_is_at_least_as_prominent(case):
    code = case.compute()
    prominence = code.prominence()
    assert (prominence > 0).tolist() == [code.steps(x)[0, 1] > 0 for x in range(len(code))]
    assert np.all(np.diff(prominence[code.ranking()]) <= 0)
    for x in range(len(code)):
        # A staircase holds x's if it holds the grades just under the start of each of its steps.
        holds = np.ones(len(code), bool)
        for sigma, height in code.steps(x):
            holds &= code.labels(sigma, max(np.nextafter(height, 0), 0)) == np.arange(len(code))
        assert np.all(prominence[holds] >= prominence[x] * (1 - 1e-12))


def test_prominence_is_in_the_unit_of_the_scale():
    points = np.random.default_rng(0).normal(size=(100, 2))
    small, large = (staircode.compute(factor * points, points[:, 0]).prominence() for factor in (1, 8))
    np.testing.assert_array_equal(large, 8 * small)


def test_prominence_ignores_increasing_changes_of_the_function():
    rng = np.random.default_rng(0)
    points, f = rng.normal(size=(100, 2)), rng.integers(30, size=100)
    expected = staircode.compute(points, f).prominence()
    np.testing.assert_array_equal(staircode.compute(points, np.exp(f)).prominence(), expected)
    np.testing.assert_array_equal(staircode.compute(points, -f, descending=True).prominence(), expected)


def test_scc_export_lists_relations_then_generators_with_rising_parameters(descending, tmp_path):
    descending.export_scc(tmp_path / "t.scc")
    relations = "-2.0 3.0 ; 0 1\n-1.0 4.0 ; 0 2\n0.0 1.5 ; 1 3\n0.0 2.5 ; 1 2\n"
    generators = "-3.0 0.0 ;\n-2.0 0.0 ;\n-1.0 0.0 ;\n0.0 0.0 ;\n"
    assert (tmp_path / "t.scc").read_text() == f"scc2020\n2\n4 4 0\n{relations}{generators}"


def test_the_export_and_the_signed_measure_are_those_recorded_with_multipers(tmp_path):
    recorded = json.loads(MULTIPERS.read_text())
    code = staircode.compute(recorded["points"], recorded["f"], metric="cityblock", descending=True)
    code.export_scc(tmp_path / "t.scc")
    assert (tmp_path / "t.scc").read_text() == recorded["scc"]
    points, weights = code.signed_measure()
    assert np.column_stack([points, weights]).tolist() == recorded["measure"]
    assert [points.dtype.name, weights.dtype.name] == recorded["types"]


def test_multipers_reads_the_export_and_the_signed_measure(tmp_path):
    multipers = pytest.importorskip("multipers")
    recorded = json.loads(MULTIPERS.read_text())
    code = staircode.compute(recorded["points"], recorded["f"], metric="cityblock", descending=True)
    code.export_scc(tmp_path / "t.scc")
    slicer = multipers.Slicer(str(tmp_path / "t.scc"), dtype=np.float64)
    assert (
        sorted(np.column_stack(multipers.signed_measure(slicer, degree=1)[0]).tolist()) == recorded["measure"]
    )
    grid = [np.arange(-5.0, 1), np.arange(18.0)]
    for measure in multipers.signed_measure(slicer, degree=1)[0], code.signed_measure():
        counts = multipers.point_measure.integrate_measure(*measure, grid)
        np.testing.assert_array_equal(counts, code.hilbert_grid(-grid[0], grid[1]))


@given(st.lists(st.sampled_from([-INF, -0.0, 0.0, 1.0, 2.5, INF]) | st.floats(allow_nan=False), max_size=60))
def test_stable_order_is_a_stable_sort(values):
    assert stable_order(np.array(values)).tolist() == sorted(range(len(values)), key=values.__getitem__)
