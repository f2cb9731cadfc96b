"""What goes into an explorer page. No browser is needed."""

import base64
import html
import json
import re
from collections import Counter

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
import scipy.sparse
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.distance import pdist

import staircode
from staircode import graphs
from staircode._cli import main
from staircode._core.arrays import Metadata, Steps
from staircode._explorer import gluing
from staircode._explorer.selection import tread_ends
from staircode._queries.renumbering import restrict
from tests.strategies import cases


def contents(page):
    data = json.loads(re.search(r'id="payload">(.*?)</script>', page.html)[1])
    for name, array in data.pop("arrays").items():
        data[name] = np.frombuffer(base64.b64decode(array["base64"]), array["type"])
    return data


def steps_in(data):
    order = np.arange(data["shown"])
    return Steps(data["offsets"], data["times"], data["heights"], data["conquerors"], order, False)


def positions(code):
    data = contents(code.explore())
    return data.get("positions", data.get("treemap")).reshape(-1, 2)[np.argsort(data["rows"])]


@given(cases(), st.integers(1, 8))
def test_each_staircase_in_a_page_is_exact_and_has_its_conquerors_there(case, max_points):
    code = case.compute()
    page = code.explore(max_points=max_points)
    data = contents(page)
    assert page.total == len(code)
    assert page.shown == len(data["rows"]) <= max_points
    assert page.shown == len(code) or len(code) > max_points
    rows = [*data["rows"].tolist(), -1]
    for age, row in enumerate(rows[:-1]):
        own = slice(*data["offsets"][age : age + 2])
        sigmas = -data["times"][own] if case.descending else data["times"][own]
        assert np.array_equal(np.column_stack([sigmas, data["heights"][own]]), code.steps(row))
        assert [rows[x] for x in data["conquerors"][own]] == code.conquerors(row).tolist()


@given(cases())
def test_the_corners_carry_all_the_betti_numbers(case):
    code = case.compute()
    data = contents(code.explore())
    sign = -1 if case.descending else 1
    births = data["times"][data["offsets"][:-1]]
    corners = (
        (births, 0 * births),
        (data["times"], data["heights"]),
        (tread_ends(steps_in(data)), data["heights"]),
    )
    for degree, (times, heights) in enumerate(corners):
        marked = {
            (sign * t, h): m for t, h, m in zip(times, heights, data[f"beta{degree}"], strict=True) if m
        }
        assert marked == Counter(map(tuple, code.betti()[degree]))


def test_a_partial_page_keeps_the_most_prominent_and_veils_the_rest():
    code = staircode.compute(np.random.default_rng(0).standard_normal((3000, 2)))
    data = contents(code.explore(max_points=500))
    assert 450 <= data["shown"] <= 500
    assert data["rows"][data["prominent"][:100]].tolist() == code.ranking(100).tolist()
    left_out = np.setdiff1d(np.arange(3000), data["rows"])
    for row in left_out:
        sigmas, heights = code.steps(row).T
        checks = np.union1d(sigmas, data["veilTimes"][data["veilTimes"] > sigmas[0]])
        veil = data["veilHeights"][np.searchsorted(data["veilTimes"], checks, "right") - 1]
        assert (heights[np.searchsorted(sigmas, checks, "right") - 1] <= veil).all()
    assert data["veilHeights"].max() == max(code.steps(row)[0, 1] for row in left_out)


def test_long_names_cannot_push_a_page_past_ten_megabytes():
    points = np.random.default_rng(0).random((1500, 2))
    page = staircode.compute(points, names=[f"{i}{'<é' * 500}" for i in range(1500)]).explore()
    assert 0 < page.shown < page.total
    assert len(page.html.encode()) < 10_000_000


def test_a_staircase_with_too_many_steps_is_left_out():
    n, long = 300_000, 1
    counts = np.where(np.arange(n) == long, n - 1, 1)
    times = np.concatenate([[0], np.arange(1, n), np.arange(2, n)]).astype(float)
    heights = np.concatenate([[np.inf], np.arange(n, 1, -1), np.ones(n - 2)])
    conquerors = np.concatenate([[-1], np.zeros(2 * n - 3)]).astype(np.int32)
    offsets = np.concatenate([[0], np.cumsum(counts)])
    steps = Steps(offsets, times, heights, conquerors, np.arange(n, dtype=np.int32), False)
    page = staircode.Staircode(steps, Metadata()).explore()
    assert long not in contents(page)["rows"]
    assert page.shown == 20_000
    assert len(page.html.encode()) < 10_000_000


@pytest.mark.slow
def test_a_million_points_give_a_page_under_ten_megabytes():
    page = staircode.compute(np.random.default_rng(0).standard_normal((1_000_000, 2))).explore()
    assert page.shown >= 10_000
    assert len(page.html.encode()) < 10_000_000


def test_a_notebook_shows_the_page_that_save_writes(tmp_path):
    page = staircode.compute([[0.0], [1.0]], [0, 1]).explore(title='"$script" & </iframe>')
    page.save(tmp_path / "page.html")
    framed = re.fullmatch(r'<iframe [^>]* srcdoc="([^"]*)"></iframe>', page._repr_html_())[1]
    assert html.unescape(framed) == (tmp_path / "page.html").read_text(encoding="utf-8")
    assert len(repr(page)) < 100


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"max_points": 0}, "max_points"),
        ({"max_points": 2.5}, "max_points"),
        ({"slope": -1, "intercept": 0}, "slope"),
    ],
)
def test_bad_options_are_refused(options, cause):
    with pytest.raises(staircode.InputError, match=cause):
        staircode.compute([[0.0], [1.0]], [0, 1]).explore(**options)


def test_a_plane_in_five_dimensions_is_drawn_undistorted_however_far_from_the_origin():
    rng = np.random.default_rng(0)
    flat = rng.random((40, 2))
    basis = np.linalg.qr(rng.standard_normal((5, 2))).Q
    ratios = pdist(positions(staircode.compute(flat @ basis.T + 1e6))) / pdist(flat)
    assert ratios == pytest.approx(ratios[0], rel=1e-4)


def test_a_map_has_north_up_and_stays_whole_across_the_date_line():
    towns = [[-18, 178], [-14, -172], [-21, -175]]
    east, north = positions(staircode.compute(towns, [0, 1, 2], metric="haversine")).T
    assert np.argsort(east).tolist() == [0, 2, 1]
    assert np.argsort(north).tolist() == [2, 0, 1]


def test_without_coordinates_each_point_is_drawn_beside_its_own_cluster():
    groups = np.random.default_rng(0).permutation(60) % 3
    graph = scipy.sparse.csr_array((groups[:, None] == groups) - np.eye(60))
    drawn = positions(staircode.compute(graph, np.arange(60), metric="precomputed"))
    apart = np.linalg.norm(drawn[:, None] - drawn, axis=2) + 9 * np.eye(60)
    assert apart.min() > 0
    assert np.array_equal(groups[apart.argmin(axis=1)], groups)


@pytest.mark.parametrize("values", [3, 10**9])
def test_the_page_knows_which_staircases_are_summands(values):
    rng = np.random.default_rng(5)
    code = staircode.compute(rng.integers(40, size=(400, 2)), rng.integers(values, size=400))
    parts, kept = code.decompose(), code.order
    said = gluing.gluing(code._steps, restrict(code._steps, kept), kept)

    def kind(x):
        if (part := parts.of(x)) is None:
            return gluing.NO_GENERATOR
        if all(map(np.array_equal, part.betti(), code.corners(x))):
            return gluing.STAIRCASE
        return gluing.OTHER_INTERVAL if part.is_interval else gluing.INDECOMPOSABLE

    assert said["summandKinds"].tolist() == [kind(x) for x in kept]
    assert (gluing.OTHER_INTERVAL in said["summandKinds"]) == (values == 3)


def test_the_command_takes_a_vertical_line_and_a_cursor(tmp_path):
    ABC.save(tmp_path / "abc")
    main(
        ["explore", str(tmp_path / "abc"), "--sigma", "3", "--cursor", "2", "-o", str(tmp_path / "abc.html")]
    )
    assert (tmp_path / "abc.html").read_text("utf-8") == ABC.explore(title="abc", sigma=3, cursor=2).html


ABC = staircode.compute([0, 1, 5], [3, 2, 1], names=list("abc"))


@pytest.mark.parametrize(
    "classes",
    [
        [10, 9, None],
        {"c": np.nan, "b": 9, "a": 10, "other": 1},
        pd.Series([10, 9, pd.NA], list("abc"), "Int64"),
        pl.Series([10, 9, None]),
        np.array([10, 9, np.nan], object),
    ],
)
def test_classes_come_by_row_or_by_name_and_may_be_unknown(classes):
    data = contents(ABC.explore(classes=classes))
    assert (data["classNames"], data["classes"].tolist()) == (["9", "10"], [-1, 0, 1])


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"cursor": (1, 2)}, "cursor must be one finite number"),
        ({"cursor": np.inf}, "cursor must be one finite number"),
        ({"sigma": np.inf}, "sigma is infinite"),
        ({"positions": np.zeros((3, 3))}, r"shape \(3, 2\), not \(3, 3\)"),
        ({"positions": [[0, 0], [1, np.nan], [2, 2]]}, r"positions\[1, 1\] is NaN"),
        ({"positions": {"a": (0, 0)}}, "no entry for the point 'b'"),
        ({"classes": [1, 2]}, "2 entries for 3 points"),
        ({"classes": "abc"}, "an entry for each point"),
        ({"classes": np.eye(3)}, "one label for each point"),
        ({"classes": pd.DataFrame(np.eye(3))}, "one label for each point"),
        ({"classes": pd.Series([1, 2, 3], list("cab"))}, "another order"),
    ],
)
def test_a_bad_cursor_position_or_class_is_refused(options, words):
    with pytest.raises(staircode.InputError, match=words):
        ABC.explore(**options)


@pytest.mark.parametrize("metric", ["shortest_path", "diffusion"])
def test_a_graphs_nodes_are_spread_out_with_neighbours_close(metric):
    novel = nx.les_miserables_graph()
    code = graphs.compute(novel, metric=metric, weights="strengths")
    data = contents(code.explore())
    edges, places = data["edges"].reshape(-1, 2), data["positions"].reshape(-1, 2)
    assert {frozenset(data["names"][x] for x in edge) for edge in edges} == set(map(frozenset, novel.edges))
    gaps = np.linalg.norm(places[:, None] - places, axis=2)
    # The places span 2, which is some 350 pixels: no two nodes are within 5.
    assert gaps[np.triu_indices(len(code), 1)].min() > 0.03
    assert gaps[tuple(edges.T)].mean() < gaps.mean() / 2


def test_a_partial_page_keeps_the_edges_among_its_nodes_and_a_huge_graph_keeps_none():
    graph = nx.disjoint_union(nx.karate_club_graph(), nx.empty_graph(3))
    data = contents(graphs.compute(graph).explore(max_points=20))
    drawn = data["rows"][data["edges"].reshape(-1, 2)].tolist()
    assert set(map(frozenset, drawn)) == set(map(frozenset, graph.subgraph(data["rows"].tolist()).edges))
    assert "edges" not in contents(graphs.compute(nx.complete_graph(320)).explore())
