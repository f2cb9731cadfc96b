"""The field's own formats."""

import csv
import gzip
import io
import sys

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.io.arff import loadarff
from scipy.spatial.distance import pdist

from staircode import InputError, InputWarning, LimitError, graphs, read
from staircode._base.extras import MissingExtraError
from staircode._readers import limits, registry
from tests.fast.readers import samples
from tests.fast.readers.samples import (
    ARFF,
    GRAPH,
    MARKET,
    MATLAB,
    MATRIX,
    MERGES,
    NAMES,
    OURS,
    PATH,
    POINTS,
    ROWS,
    THEIRS,
    graphml,
    market,
    mat,
    merges,
    npy,
    parquet,
)
from tests.fast.readers.test_binary import workbook

pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize("name", OURS | THEIRS | MATLAB)
def test_every_form_gives_the_same_merges_without_a_warning(read_text, name):
    assert merges(read_text((OURS | THEIRS | MATLAB)[name], name)) == MERGES


@pytest.mark.parametrize("name", [name for name, text in (OURS | THEIRS).items() if isinstance(text, str)])
def test_a_text_format_may_come_from_windows_and_in_gzip(read_text, name):
    content = (OURS | THEIRS)[name].replace("\n", "\r\n").encode("utf-16")
    assert merges(read_text(gzip.compress(content), f"{name}.gz")) == MERGES


@pytest.mark.parametrize(
    ("name", "kind", "heights"),
    [
        ("cloud.off", None, [1, 1, 1]),
        ("line.lower_distance_matrix", None, [1, 2, 7]),
        ("line.lower_distance_matrix", "distances", [1, 2, 7]),
        ("snap.txt", None, [1, 1, 1]),
        ("pairs.csv", None, [0.5, 1.5, 2.5]),
        ("square.phy", None, [0.2, 0.4]),
        ("lower.phy", None, [0.2, 0.3, 0.4]),
        ("classes.arff", None, [1] * 5),
        ("adjacency.csv", "edges", [1, 1, 1]),
        ("rivet_short_flag.txt", None, [np.inf] * 2),
    ],
)
def test_files_that_the_first_release_misread(shared_data, name, kind, heights):
    assert merges(read(shared_data("inputs") / name, kind=kind)) == heights


@pytest.mark.parametrize("dimension", [2, 3, 7])
def test_what_gudhi_writes_reads_back_bit_for_bit(tmp_path, dimension):
    gudhi = pytest.importorskip("gudhi")
    points = np.random.default_rng(0).standard_normal((700, dimension))
    gudhi.write_points_to_off_file(tmp_path / "cloud", points)
    assert np.array_equal(read(tmp_path / "cloud").data, points)


def test_arff_has_the_numbers_that_scipy_finds(read_text):
    rows = np.random.default_rng(0).standard_normal((600, 2)).tolist()
    text = ARFF + "".join(f"{x},{y},{1 + (x > 0)}\n" for x, y in rows)
    limit = csv.field_size_limit()
    data = read_text(text, label="class")
    assert csv.field_size_limit() == limit
    theirs = loadarff(io.StringIO(text))[0]
    csv.field_size_limit(limit)
    assert data.data.tolist() == [[x, y] for x, y, _ in theirs.tolist()]
    assert data.names == tuple(theirs["class"].astype(str))


@pytest.mark.parametrize(
    ("name", "names"),
    [
        ("wrapped", NAMES),
        ("ten letters", ("Sample 1", "Sample 2", "Chimpanzee", "Sample 4")),
        ("strings", ("a, 'b'", "#", "c", '5"')),
        ("pairs", None),
        ("pairs from 1", tuple("1234")),
        ("snap", ("10", "20", "30", "40")),
        ("graph.gml", NAMES),
        ("loose.gml", tuple("0123")),
        ("graph.graphml", NAMES),
        ("named index.parquet", ("9", "50", "2", "700")),
        ("matrix.parquet", NAMES[::-1]),
    ],
)
def test_names(read_text, name, names):
    assert read_text((OURS | THEIRS)[name], name).names == names


def test_other_variables_of_a_mat_file_are_the_function_and_the_names(read_text):
    content = mat({"D": MATRIX, "E": MATRIX * 2, "age": [4, 3, 2, 1], "who": np.array(NAMES, object)})
    data = read_text(content, array="D", kind="distances", function="age", label="who")
    assert (merges(data), data.f.tolist(), data.names) == (MERGES, [4, 3, 2, 1], NAMES)


ADJACENCY = {
    "text": pd.DataFrame(PATH).to_csv(header=False, index=False),
    "numbered": pd.DataFrame(PATH).to_csv(),
    "numbered from 1": pd.DataFrame(PATH, range(1, 5), range(1, 5)).to_csv(),
    "named": pd.DataFrame(PATH, NAMES, NAMES).to_csv(),
    "header": pd.DataFrame(PATH, NAMES, NAMES).to_csv(index=False),
    "loops": pd.DataFrame(PATH + np.eye(4)).to_csv(header=False, index=False),
    "one way": pd.DataFrame(np.triu(PATH)).to_csv(header=False, index=False),
    "triangle": "1\n0 2\n0 0 4\n",
    "a.upper_distance_matrix": "1,0,0,2,0,4",
    "phylip": "4\nant\nbee 1\ncow 0 2\ndog 0 0 4\n",
    "rivet": "--datatype metric\n1 0 0\n2 0\n4\n",
    "xlsx": workbook(A=PATH.tolist()),
    "npy": npy(PATH),
    "npz": samples.written(lambda file: sparse.save_npz(file, sparse.csr_array(PATH))),
    "dense mtx": market(PATH),
    "sparse mtx": market(sparse.coo_array(PATH)),
    "mat": mat({"A": sparse.csc_array(PATH)}),
    "parquet": parquet(PATH, NAMES, NAMES),
    "parquet without names": parquet(PATH),
    "edges in an array": npy(np.array([[0, 1, 1], [1, 2, 2], [2, 3, 4], [0, 1, 5.0]])),
}


@pytest.mark.parametrize("name", ADJACENCY)
def test_a_graph_may_come_as_any_matrix(read_text, name):
    data = read_text(ADJACENCY[name], name, kind="edges")
    assert np.array_equal(graphs.distances(data.data, nodes=data.names), MATRIX)


def test_a_pattern_is_a_graph_with_its_lone_nodes_and_a_function_in_order(read_text, tmp_path):
    (tmp_path / "f").write_text("4\n3\n2\n1\n")
    data = read_text(MARKET + "coordinate pattern symmetric\n4 4 2\n2 1\n3 2\n", function_file=tmp_path / "f")
    assert (data.data, data.names) == ([("1", "2"), ("2", "3")], tuple("1234"))
    assert data.compute().births.tolist() == [4, 3, 2, 1]


@pytest.mark.parametrize("write", [graphml, lambda graph: "\n".join(nx.generate_gml(graph))])
def test_a_graph_file_gives_the_staircode_of_its_graph(read_text, write):
    graph = nx.les_miserables_graph()
    graph.add_node("Alone")
    nx.set_node_attributes(graph, {node: len(node) for node in graph}, "size")
    code = read_text(write(graph), function="size").compute()
    np.testing.assert_equal(code.flat, graphs.compute(graph, "size").flat)
    assert code.names == tuple(graph)


def test_graphml_defaults_count(read_text):
    graph = nx.Graph([("a", "b", {"weight": 1.0}), ("b", "c")], edge_default={"weight": 5.0})
    assert merges(read_text(graphml(graph))) == [1, 5]


@pytest.mark.parametrize(
    ("content", "kind"),
    [(graphml(nx.DiGraph(GRAPH.edges(data=True))), None), ("0 1 0 0\n0 0 2 0\n0 0 0 0\n0 0 4 0\n", "edges")],
)
def test_directions_are_dropped_aloud(read_text, content, kind):
    with pytest.warns(InputWarning, match="directions of the edges are ignored"):
        assert merges(read_text(content, kind=kind)) == MERGES


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (OURS["snap"].replace("Edges: 3", "Edges: 5"), "announces 5 edges but has 3"),
        (OURS["plain.off"] + "9 9 9\n", "announces 0 faces, but its 4 vertices are followed by 1"),
        (OURS["pairs"] + "2,2,5\n", "line 6 pairs a point with itself"),
    ],
)
def test_what_does_not_add_up_gives_a_warning(read_text, text, message):
    with pytest.warns(InputWarning, match=message):
        assert merges(read_text(text)) == MERGES


@pytest.mark.parametrize(
    ("text", "name", "chosen", "points"),
    [
        (ROWS, "a.xyz", {}, 4),
        (ROWS, "a.mat", {}, 4),
        ("0.5\n1.5\n3.5\n", "a.phy", {}, 3),
        ("2\n5\n7\n9\n", "a", {}, 4),
        ("OFF\n1\n2\n3\n", "a", {}, 3),
        ("v 0.5 0 0\nv 1.5 0 0\n", "a.obj", {}, 2),
        ("graph,x\na,1\nb,2\n", "a", {}, 2),
        ("points\n1\n2\n3\n4\n", "a", {}, 4),
        ("u,v,distance\n0.5,1,2\n1.5,2,3\n", "a", {}, 2),
        (OURS["pairs"], "a", {"function": "distance", "kind": "points"}, 4),
        ("# Undirected graph: places of its nodes\n# Nodes: 4 Edges: 3\n" + ROWS, "a", {}, 4),
        (OURS["snap"], "a", {"kind": "points"}, 3),
    ],
)
def test_a_table_that_only_resembles_a_format_stays_a_table(read_text, text, name, chosen, points):
    data = read_text(text, name, **chosen)
    assert (data.kind, len(data)) == ("points", points)


BAD = {
    "few vertices": ("OFF\n5 0 0\n" + ROWS, "announces 5 vertices, and has 4 lines"),
    "a face among the vertices": ("OFF\n5 0 0\n" + ROWS + "3 0 1 2\n", "line 7 has 4 cells"),
    "few coordinates": ("nOFF\n4 4 0 0\n" + ROWS, "announces 4 coordinates"),
    "no counts.off": ("OFF\n" + ROWS, "does not begin as an OFF file"),
    "a.lower_distance_matrix": ("1,2,3,4", "4 numbers, which make no triangle"),
    "b.lower_distance_matrix": ("1,2\n3,x,5,6", 'line 2, column 2: "x"'),
    "a.sparse": ("0 1 2\n1 2.5 3\n", "line 2, column 2: 2.5 is not the number of a point"),
    "b.sparse": ("0 1 2\n1 2 -3\n", "line 2: the distance is -3"),
    "c.sparse": ("0 1 2\n1 99999999999 3\n", "past the limit"),
    "cut phylip": ("4\nant\nbee 1\ncow 3 2\n", "announces 4 points, but ends after 3"),
    "short row.phy": ("3\nant 0 1 3\nbee 1 0\ncow 3 2 0\n", 'line 3: "bee" has 2 distances'),
    "no data": (ARFF.removesuffix("@data\n"), "without @data"),
    "odd type": (ARFF.replace("real", "float") + "1,2,1\n", "damaged or incomplete ARFF"),
    "surplus cell": (ARFF + "1,2,1\n1,2,1,5\n", "line 7 has 4 cells"),
    "absent cell": (ARFF + "1,2,1\n1,1\n", "line 7 has 2 values for 3 attributes"),
    "odd index": (ARFF + "{3 1}\n", 'line 6: "3" is not the index'),
    "decimal comma": (MARKET + "array real general\n2 1\n1\n1,5\n", 'line 4: "1,5" is no entry'),
    "fraction": (MARKET + "coordinate integer general\n2 2 1\n1 2 1.5\n", "line 3.*no entry"),
    "cut mtx": (MARKET + "array real symmetric\n2 2\n0\n1\n", "announces 3 values in 2 rows, and has 2"),
    "false size": (MARKET + "array real general\n99999999 99999999\n1\n", "announces"),
    "index outside": (MARKET + "coordinate real general\n2 2 1\n3 1 1\n", "damaged"),
    "complex": (market(POINTS * 1j), "complex"),
    "cut mat": (MATLAB["points.mat"][:150], "damaged or incomplete MATLAB"),
    "cut parquet": (THEIRS["points.parquet"][:-9], "damaged or incomplete Parquet"),
    "cut graphml": (THEIRS["graph.graphml"][:-20], "damaged or incomplete GraphML"),
    "cut gml": (THEIRS["graph.gml"][:-20], "damaged or incomplete GML"),
    "entities": ('<!DOCTYPE g [<!ENTITY a "b">]><graphml/>', "entities"),
    "two graphs": ("<graphml><graph ></graph><graph ></graph></graphml>", "several graphs"),
}


@pytest.mark.parametrize("name", BAD)
def test_a_bad_file_gives_one_line(read_text, name):
    content, message = BAD[name]
    with pytest.raises(InputError, match=message) as caught:
        read_text(content, name)
    assert "\n" not in str(caught.value)


def test_a_mat_file_that_crashes_scipy_gives_an_error(read_text):
    content = bytearray(mat({"X": POINTS}))
    content[content.index(b"\x09\0\0\0\x60")] = 0  # The type of the numbers.
    with pytest.raises(InputError, match="damaged or incomplete MATLAB"):
        read_text(bytes(content))


@pytest.mark.parametrize(
    "content",
    [
        mat({"X": np.zeros((5000, 3))}, do_compression=True),
        parquet(np.zeros((5000, 3))),
        parquet({"x": np.zeros(200), "text": ["a" * 1000] * 200}),
        MARKET + "coordinate real general\n5000 3 1\n1 1 1\n",
        "@relation r\n" + "@attribute a real\n" * 100 + "@data\n" + "{}\n" * 1000,
    ],
    ids=["mat", "parquet", "parquet text", "mtx", "arff"],
)
def test_a_small_file_that_unpacks_past_the_limit_is_refused(read_text, monkeypatch, content):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 100_000)
    assert len(content) < 10_000
    with pytest.raises(LimitError, match="unpacks to more"):
        read_text(content, metric="canberra")  # which needs sparse points filled in


def test_sparse_points_stay_sparse(read_text):
    dataset = read_text(MARKET + "coordinate real general\n3 90000000 2\n1 1 3\n2 90000000 4\n")
    assert dataset.compute(f=[0, 1, 2]).flat.heights.tolist() == [np.inf, 5, 4, 3]


@pytest.mark.parametrize(
    ("name", "package"),
    [("points.parquet", "pyarrow"), ("graph.gml", "networkx"), ("graph.graphml", "networkx")],
)
def test_a_missing_extra_is_named(read_text, monkeypatch, name, package):
    monkeypatch.setitem(sys.modules, package, None)
    with pytest.raises(MissingExtraError, match=f'pip install "{package}"'):
        read_text(THEIRS[name])


@pytest.mark.parametrize("name", registry.FORMATS)
def test_a_format_that_is_named_wrongly_gives_an_error(read_text, name):
    with pytest.raises(InputError, match=r"data\.csv"):
        read_text("no\nnumbers\n", format=name)


def test_a_named_format_overrules_the_name_of_the_file(read_text):
    text, name = " ".join(map(str, pdist(POINTS))), "a.lower_distance_matrix"
    assert merges(read_text(text, name, format="upper-distance")) == MERGES
    assert merges(read_text(text, name)) != MERGES


@pytest.mark.parametrize("pack", [npy, lambda a: gzip.compress(npy(a)), lambda a: samples.npz(table=a)])
def test_fields_may_be_named_in_any_script(read_text, pack):
    with pytest.warns(UserWarning, match="format 3.0"):
        content = pack(np.rec.fromarrays(POINTS.T, names=["широта", "é", "高さ"]))
    data = read_text(content, function="高さ")
    assert data.columns == ("широта", "é")


@pytest.mark.parametrize("flag", ["-k", "-b", "--binary", "--bounds"])
def test_rivets_switches_begin_its_file(read_text, flag):
    assert merges(read_text(f"{flag}\n--maxdist 2\n{ROWS}")) == [1, 2, np.inf]
