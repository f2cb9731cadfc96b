import math
from fractions import Fraction
from itertools import product

import mpmath
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import sparse
from scipy.linalg import expm
from scipy.optimize import linprog
from scipy.sparse.csgraph import dijkstra

import staircode
import staircode_reference as reference
from staircode import InputError, InputWarning, LimitError, graphs

LENGTHS = [[1], [0, 1, 2, 3], [0.1, 0.2, 0.3, 0.7, 1e-9]]


@st.composite
def small_graphs(draw, lengths=LENGTHS):
    """(n, edges), with loops, repeated edges, isolated nodes and several components."""
    n = draw(st.sampled_from(range(8, 0, -1)))
    node = st.integers(0, n - 1)
    edge = st.tuples(node, node, st.sampled_from(draw(st.sampled_from(lengths))))
    return n, draw(st.lists(edge, min_size=n - 1, max_size=2 * n))


positive_graphs = small_graphs([[1], [0.5, 1, 2, 7]])


def simple(n, edges):
    graph = nx.empty_graph(n)
    graph.add_weighted_edges_from(sorted((e for e in edges if e[0] != e[1]), key=lambda e: -e[2]))
    return graph


def exact_paths(n, edges):
    graph = simple(n, [(u, v, Fraction(length)) for u, v, length in edges])
    found = dict(nx.all_pairs_dijkstra_path_length(graph))
    return [[float(found[u].get(v, math.inf)) for v in range(n)] for u in range(n)]


def decorated(code):
    return [(code.steps(i).tolist(), code.conquerors(i).tolist()) for i in range(len(code))]


def values(n, edges, name):
    return list(graphs.node_function(edges, name, nodes=range(n)).values())


@given(small_graphs(), st.data(), st.booleans(), st.sampled_from([math.inf, math.inf, 0, 0.6, 2]))
def test_shortest_path_staircode_is_the_reference_staircode(graph, data, descending, max_scale):
    n, edges = graph
    f = data.draw(st.lists(st.integers(0, 2), min_size=n, max_size=n) | st.permutations(range(n)))
    code = graphs.compute(edges, f, descending=descending, max_scale=max_scale, nodes=range(n))
    d = [
        [sympy.oo if x > max_scale or x == math.inf else Fraction(x) for x in row]
        for row in exact_paths(n, edges)
    ]
    sign = -1 if descending else 1
    times = [sign * value for value in f]
    steps = [[[sign * float(s), float(h)] for s, h in own] for own in reference.staircode(d, times)]
    assert decorated(code) == list(zip(steps, map(list, reference.oldest_conquerors(d, times)), strict=True))


@given(small_graphs())
def test_a_path_length_is_its_exact_sum_rounded_once(graph):
    n, edges = graph
    assert graphs.distances(edges, nodes=range(n)).tolist() == exact_paths(n, edges)


@pytest.mark.parametrize("levels", [4, 10**9])
@pytest.mark.parametrize(
    "graph",
    [
        nx.grid_2d_graph(20, 25),
        nx.gnm_random_graph(500, 600, seed=0),
        nx.barabasi_albert_graph(500, 2, seed=0),
    ],
    ids=["grid", "disconnected", "hubs"],
)
def test_larger_graphs_agree_with_their_full_matrix(graph, levels):
    rng = np.random.default_rng(0)
    adjacency = sparse.triu(nx.to_scipy_sparse_array(graph), format="csr").astype(float)
    adjacency.data = rng.integers(0, 6, adjacency.nnz).astype(float)
    f = rng.integers(levels, size=len(graph))
    full = staircode.compute(dijkstra(adjacency, directed=False), f, metric="precomputed")
    assert decorated(graphs.compute(adjacency, f)) == decorated(full)


def test_a_graph_too_large_for_a_matrix_has_a_staircode():
    n = 100_000
    path = sparse.eye_array(n, k=1)
    code = graphs.compute(path, np.arange(n) % 10)
    assert code.steps(n - 10).tolist() == [[0, 10], *([k, 10 - k] for k in range(1, 10))]
    with pytest.raises(LimitError, match=r"100,000 nodes takes 80\.0 GB"):
        graphs.compute(path, metric="diffusion")


@given(positive_graphs, st.sampled_from([0.1, 1, 6]))
def test_diffusion_distance_follows_its_definition(graph, time):
    n, edges = graph
    whole = simple(n, [(u, v, length) for u, v, length in edges])
    expected = np.where(np.eye(n), 0, np.inf)
    for component in map(sorted, nx.connected_components(whole)):
        if len(component) > 1:
            strengths = 1 / nx.to_numpy_array(whole, component, nonedge=np.inf)
            volumes = strengths.sum(axis=1)
            laws = expm(time * (strengths / volumes[:, None] - np.eye(len(component))))
            squares = (laws[:, None] - laws) ** 2 / (volumes / volumes.sum())
            expected[np.ix_(component, component)] = np.sqrt(squares.sum(axis=2))
    options = {"nodes": range(n), "diffusion_time": time}
    found = graphs.distances(edges, "diffusion", **options)
    np.testing.assert_allclose(found, expected, atol=1e-7)
    code = graphs.compute(edges, range(n), "diffusion", **options)
    assert decorated(code) == decorated(staircode.compute(found, range(n), metric="precomputed"))


@given(small_graphs())
def test_degree_and_closeness_are_those_of_networkx(graph):
    whole = simple(*graph)
    assert values(*graph, "degree") == [whole.degree[node] for node in whole]
    expected = nx.closeness_centrality(whole, distance="weight")
    assert values(*graph, "closeness") == pytest.approx(list(expected.values()))


def node_means(graph, curvature):
    return [sum(curvature(u, v) for v in graph[u]) / max(len(graph[u]), 1) for u in graph]


@given(positive_graphs)
def test_forman_curvature_follows_the_published_formula(graph):
    whole = simple(*graph)

    def curvature(u, v):
        w = whole[u][v]["weight"]
        others = [whole[a][c]["weight"] for a, b in [(u, v), (v, u)] for c in whole[a] if c != b]
        return w * (1 / w + 1 / w - sum(1 / math.sqrt(w * other) for other in others))

    assert values(*graph, "forman_ricci") == pytest.approx(node_means(whole, curvature), abs=1e-9)


@settings(max_examples=30)
@given(positive_graphs)
def test_ollivier_curvature_agrees_with_the_dual_transport_problem(graph):
    n, whole, d = graph[0], simple(*graph), exact_paths(*graph)
    pairs = [(a, b) for a, b in product(range(n), repeat=2) if d[a][b] < math.inf]
    slopes = np.array([np.eye(n)[a] - np.eye(n)[b] for a, b in pairs])

    def law(u):
        strengths = np.array([1 / whole[u][v]["weight"] if v in whole[u] else 0 for v in range(n)])
        return (np.eye(n)[u] + strengths / strengths.sum()) / 2

    curvatures = {}
    for u, v in whole.edges:
        best = linprog(law(u) - law(v), slopes, [d[a][b] for a, b in pairs], bounds=(0, 100))
        curvatures[u, v] = curvatures[v, u] = 1 + best.fun / d[u][v]
    expected = node_means(whole, lambda u, v: curvatures[u, v])
    assert values(*graph, "ollivier_ricci") == pytest.approx(expected, abs=1e-7)


@pytest.mark.parametrize(
    ("graph", "lin_lu_yau"),
    [
        (nx.complete_graph(7), 7 / 6),
        (nx.cycle_graph(5), 1 / 2),
        (nx.cycle_graph(9), 0),
        (nx.hypercube_graph(3), 2 / 3),
    ],
)
def test_symmetric_graphs_have_one_ollivier_curvature_half_that_of_lin_lu_and_yau(graph, lin_lu_yau):
    (curvature,) = set(graphs.node_function(graph, "ollivier_ricci").values())
    assert curvature == pytest.approx(lin_lu_yau / 2)


def test_every_form_of_a_graph_gives_one_staircode_with_its_names():
    graph = nx.les_miserables_graph()
    adjacency = nx.to_scipy_sparse_array(graph)
    forms = [
        adjacency,
        sparse.coo_matrix(sparse.tril(adjacency)),
        list(graph.edges(data="weight")),
        nx.to_pandas_edgelist(graph),
        nx.to_pandas_edgelist(graph).assign(note="")[["weight", "note", "target", "source"]],
        nx.MultiGraph(graph),
    ]
    expected = graphs.compute(graph, "closeness", weights="strengths")
    assert expected.names == tuple(graph)
    assert expected.descending
    assert expected.names[expected.order[0]] == "Valjean"
    for form in forms:
        code = graphs.compute(form, "closeness", weights="strengths", nodes=graph)
        assert decorated(code) == decorated(expected)
        assert code.names == expected.names
    barcode = expected.barcode(0, 0.5)
    assert barcode.names == tuple(expected.names[point] for point in barcode.points)


def test_a_function_is_given_by_row_by_node_or_by_attribute():
    graph = nx.path_graph("abc")
    by_node = {"c": 5, "a": 7, "b": 6}
    nx.set_node_attributes(graph, by_node, "age")
    for f in [[7, 6, 5], by_node, pd.Series(by_node), "age"]:
        assert graphs.compute(graph, f).births.tolist() == [7, 6, 5]
    assert graphs.compute(graph, graph.degree, nodes="bca").births.tolist() == [2, 1, 1]


def test_weights_in_an_array_do_not_rename_its_nodes():
    assert graphs.compute(np.array([[4, 1, 0.5], [1, 2, 0.7]])).names == ("4", "1", "2")


@pytest.mark.parametrize(("weights", "length"), [("lengths", 4), ("strengths", 0.25), ("ignore", 1)])
def test_weights_mean_what_is_asked(weights, length):
    graph = nx.Graph([("a", "b", {"km": 4})])
    assert graphs.distances(graph, weights=weights, edge_attribute="km")[0, 1] == length


@pytest.mark.parametrize("n", [0, 1, 3])
@pytest.mark.parametrize("metric", ["shortest_path", "diffusion"])
@pytest.mark.parametrize("f", ["degree", "closeness", "forman_ricci", "ollivier_ricci"])
def test_nodes_without_edges_are_never_conquered(n, metric, f):
    assert decorated(graphs.compute(nx.empty_graph(n), f, metric)) == [([[0, math.inf]], [-1])] * n


def precise_diffusion(edges, time):
    """From the definition, for a connected graph with strengths, with digits to spare."""
    n = 1 + max(max(u, v) for u, v, _ in edges)
    with mpmath.workdps(80 + min(int(time), 300)):
        strengths = mpmath.zeros(n)
        for u, v, strength in edges:
            strengths[u, v] = strengths[v, u] = strength
        volumes = [sum(strengths[x, :]) for x in range(n)]
        laws = mpmath.expm(time * (mpmath.diag(volumes) ** -1 * strengths - mpmath.eye(n)))
        laws *= mpmath.diag([mpmath.sqrt(sum(volumes) / volume) for volume in volumes])
        return np.array([[float(mpmath.norm(laws[x, :] - laws[y, :])) for y in range(n)] for x in range(n)])


def unweighted(graph):
    return [(u, v, 1) for u, v in graph.edges]


TRIANGLES = [(0, 1, 1), (1, 2, 1), (0, 2, 1), (3, 4, 1), (4, 5, 1), (3, 5, 1)]
DIFFUSING = {
    "kite": unweighted(nx.krackhardt_kite_graph()),
    "bipartite": unweighted(nx.cycle_graph(6)),
    "twins": unweighted(nx.star_graph(4)),
    "near twins": [(0, 1, 1), (0, 2, 1 + 1e-9), (1, 3, 1), (2, 3, 1), (3, 4, 0.3)],
    "weak bridge": [*TRIANGLES, (2, 3, 1e-9)],
    "unequal": [(0, 1, 1e12), (1, 2, 1), (2, 3, 1e-12), (0, 2, 7), (3, 4, 1e-30)],
}


@pytest.mark.parametrize(
    ("name", "time"),
    [*product(DIFFUSING, [1e-9, 1, 30, 150]), ("kite", 200), ("kite", 1000), ("weak bridge", 5000)],
)
def test_diffusion_distance_is_as_accurate_as_documented_and_never_zero(name, time):
    expected = precise_diffusion(DIFFUSING[name], time)
    n = len(expected)
    found = graphs.distances(
        DIFFUSING[name], "diffusion", nodes=range(n), weights="strengths", diffusion_time=time
    )
    assert np.abs(found - expected).max() <= 1e-7 * expected.max()
    assert np.count_nonzero(found) == n * (n - 1)


def test_diffusion_distances_that_float64_cannot_hold_are_refused():
    with pytest.raises(LimitError, match=r"have mixed.*lower diffusion_time"):
        graphs.distances(nx.krackhardt_kite_graph(), "diffusion", diffusion_time=5000)
    with pytest.raises(LimitError, match="too unequal"):
        graphs.distances([(0, 1, 1e-200), (1, 2, 1e200)], "diffusion")


def test_an_adjacency_matrix_is_read_like_a_sparse_distance_matrix_but_may_have_loops():
    stored = [5, 1, 1 + 1e-13, 0, math.inf], ([0, 0, 1, 2, 3], [0, 1, 0, 1, 2])
    matrix = sparse.coo_array(stored, shape=(4, 4))
    assert graphs.distances(matrix)[0].tolist() == [0, 1, 1, math.inf]
    assert graphs.distances(matrix, weights="strengths")[2].tolist() == [math.inf, math.inf, 0, 0]
    assert graphs.distances(matrix, weights="ignore")[0].tolist() == [0, 1, 2, 3]
    assert decorated(graphs.compute(matrix, max_scale=10**400)) == decorated(graphs.compute(matrix))
    with pytest.warns(InputWarning, match="repeat a position"):
        assert graphs.distances(sparse.coo_array(([1, 2], ([0, 0], [1, 1])), shape=(2, 2)))[0, 1] == 3


def test_a_square_frame_of_sparse_columns_is_an_adjacency_matrix():
    frame = pd.DataFrame.sparse.from_spmatrix(sparse.eye_array(3, k=1), [*"abc"], [*"abc"])
    assert graphs.distances(frame)[0].tolist() == [0, 1, 2]
    assert graphs.node_function(frame, "degree") == {"a": 1, "b": 2, "c": 1}


ENDS = {"source": ["a", "b"], "target": ["b", "c"]}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("frame", [pd.DataFrame, pl.DataFrame])
@pytest.mark.parametrize(
    ("columns", "options", "length"),
    [
        ({"length": [2, 3], "weight": [7, 7], **ENDS}, {"edge_attribute": "length"}, 5),
        ({**ENDS, "year": [1999, 2001], "km": [2, 3]}, {"edge_attribute": "km"}, 5),
        ({"km": [2, 3], "u": ["a", "b"], "v": ["b", "c"]}, {"edge_attribute": "km"}, 5),
        ({"u": ["a", "b"], "v": ["b", "c"], "key": [0, 0], "length": [2, 3]}, {}, 5),
        ({"Weight": [2, 3], "Target": ["b", "c"], "Source": ["a", "b"]}, {}, 5),
        ({**ENDS, "year": [1999, 2001], "weight": [2, 3]}, {}, 5),
        ({**ENDS, "column_2": [2, 3]}, {}, 5),
        ({**ENDS, "key": [0, 0]}, {}, 2),
        ({"id": [5, 6], "parent": [6, 7], "length": [7, 6]}, {}, 13),
        ({"index": [0, 1], **ENDS}, {}, 2),
        ({**ENDS, "year": [1999, 2001], "length": [2, 3]}, {}, 5),
        ({**ENDS, "road": ["A1", "A2"], "length": [2, 3]}, {}, 5),
        ({"id": [0, 1], "u": [5, 6], "v": [6, 7], "weight": [2, 3]}, {}, 5),
        ({"index": [0, 1], "p": [5, 6], "q": [6, 7], "weight": [2, 3]}, {}, 5),
        ({**ENDS, "year": [1999, 2001], "km": [2, 3]}, {"weights": "ignore"}, 2),
    ],
)
def test_a_frames_weights_are_found_by_name(frame, columns, options, length):
    assert graphs.distances(frame(columns), **options)[0, 2] == length


@pytest.mark.parametrize("frame", [pd.DataFrame, pl.DataFrame])
def test_a_frames_weights_are_not_guessed_in_silence(frame):
    for ends in ENDS, {"from": ["a", "b"], "to": ["b", "c"]}:
        with pytest.warns(InputWarning, match="edge_attribute='year'.*weights='ignore'") as caught:
            graphs.compute(frame({**ends, "year": [1999, 2001]}))
        assert caught[0].filename == __file__
    with pytest.raises(InputError, match="no column 'km'"):
        graphs.compute(frame({**ENDS, "weight": [2, 3]}), edge_attribute="km")
    with pytest.raises(InputError, match="edge_attribute='year'"):
        graphs.compute(frame({**ENDS, "year": [1999, 2001], "km": [2, 3]}))
    with pytest.raises(InputError, match="name one source and one target"):
        graphs.compute(frame({"n": [0, 1], "p": [5, 6], "q": [6, 7], "weight": [2, 3]}))


EDGE = [("a", "b")]


@pytest.mark.parametrize(
    ("graph", "options", "message"),
    [
        ([("a", "b", -1)], {}, r"edge \('a', 'b'\) has weight -1"),
        ([("a", "b", math.nan)], {}, r"edge \('a', 'b'\) has weight nan"),
        ([("a", "b", "far")], {}, "'far', not a number"),
        ([("a", "b", 1e308), ("b", "c", 1e308)], {}, "rescale"),
        ([("a", "b", 0)], {"metric": "diffusion"}, r"edge \('a', 'b'\) has length 0"),
        ([("a", "b"), "cd"], {}, r"graph\[1\] is 'cd'"),
        ([("a", math.nan)], {}, "cannot name a node"),
        ([("a", None)], {}, "cannot name a node"),
        ([("a", pd.NA)], {}, "cannot name a node"),
        ([("a", ("b", []))], {}, "cannot name a node"),
        (nx.to_pandas_adjacency(nx.path_graph(3)), {}, "from_pandas_adjacency"),
        (nx.empty_graph("ab"), {"nodes": "a"}, "'b', which nodes does not list"),
        (EDGE, {"f": [2**60, 2**60 + 1]}, "f at node 'b' is 1152921504606846977"),
        (EDGE, {"f": np.array([2**60, 2**60 + 1])}, "f at node 'b'"),
        (EDGE, {"f": np.array([1j, 2j])}, "f must hold real numbers"),
        (EDGE, {"f": ["1", "2"]}, "f at node 'a' is '1'"),
        (EDGE, {"f": {1, 2}}, "each of the 2 nodes"),
        ("edges.txt", {}, "not str"),
        (np.ones((3, 3)), {}, "adjacency matrix or a list of edges"),
        (nx.DiGraph(EDGE), {}, "to_undirected"),
        (nx.Graph(EDGE), {"edge_attribute": "km"}, "no edge has the attribute 'km'"),
        (sparse.csr_array([[0, 1], [2, 0]]), {}, r"graph\[., .\] is ..0 but graph\[., .\] is ..0"),
        (sparse.csr_array([[0, math.nan], [0, 0]]), {}, r"graph\[0, 1\] is NaN"),
        (sparse.csr_array([[0, -1], [0, 0]]), {}, r"graph\[0, 1\] is -1"),
        (sparse.csr_array([[0, 1j], [0, 0]]), {}, "graph must hold real numbers"),
        (sparse.eye_array(4, k=1).tobsr((2, 2)), {"weights": "ignore"}, "pad the blocks"),
        (sparse.csr_array(([1.0], [7], [0, 1, 1]), shape=(2, 2)), {}, "malformed"),
        (pd.DataFrame.sparse.from_spmatrix(sparse.eye_array(2, k=1), [*"ab"], [*"ba"]), {}, "nodes alike"),
        (EDGE, {"descending": "no"}, "descending must be"),
        (EDGE, {"f": [0.5, 2**60 + 1]}, "f at node 'b'"),
        (sparse.csr_array((2, 3)), {}, "square"),
        (sparse.csr_array((2, 2)), {"nodes": "abc"}, "3 names"),
        (EDGE, {"nodes": "aba"}, "'a' twice"),
        (EDGE, {"nodes": "a"}, "'b', which nodes does not list"),
        (EDGE, {"f": {"a": 1}}, "no value for node 'b'"),
        (EDGE, {"f": [1]}, "each of the 2 nodes"),
        (EDGE, {"f": [1, math.nan]}, "f at node 'b' is NaN"),
        (EDGE, {"f": "pagerank"}, "unknown node function 'pagerank'"),
        (EDGE, {"metric": "euclidean"}, "unknown graph metric"),
        (EDGE, {"weights": "weight"}, "weights must be one of"),
        (EDGE, {"diffusion_time": 0}, "diffusion_time"),
        (EDGE, {"max_scale": -1}, "max_scale"),
        (EDGE, {"max_scale": "far"}, "max_scale"),
    ],
)
def test_bad_input_is_named(graph, options, message):
    with pytest.raises(InputError, match=message):
        graphs.compute(graph, **options)
