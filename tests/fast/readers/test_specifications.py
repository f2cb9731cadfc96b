"""What other programs write, and what the descriptions of their formats allow."""

import subprocess
import sys

import networkx as nx
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from pyarrow import parquet as pq

from staircode import InputError, InputWarning, read
from staircode._readers.options import Extra, Options
from staircode._readers.reading import read_source
from staircode._readers.source import open_source
from tests.fast.readers.samples import MATRIX, MERGES, NAMES, graphml, merges, npy, npz, written

pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize(
    ("name", "options", "heights"),
    [
        ("all_pairs.tsv", {}, [2, 4]),
        ("r_long.csv", {}, [2, 4]),
        ("mash_pairs.tsv", {}, [0.01, 0.03]),
        ("mash_pairs.tsv", {"kind": "distances"}, [0.01, 0.03]),
        ("mash_pairs.tsv", {"format": "sparse"}, [0.01, 0.03]),
        ("otus.shared", {"metric": "braycurtis"}, [0.5, 1]),
        ("r_dotted.csv", {}, [2, 4]),
        ("emboss.distmat", {}, [2, 4]),
        ("spaced_class.arff", {}, [2, 5]),
    ],
)
def test_files_that_the_second_release_misread(shared_data, name, options, heights):
    assert merges(read(shared_data("inputs") / name, **options)) == heights


COUNTED = "20 14\n" + "".join(f"{k} {k + 1}\n" for k in range(11)) + "0 2\n0 3\n0 4\n"


@pytest.mark.parametrize("text", [COUNTED, "9 3\n0 1\n1 2\n2 3\n", "4 4 3\n1 2 1\n2 3 1\n3 4 1\n"])
@pytest.mark.parametrize("options", [{"kind": "edges"}, {"metric": "shortest_path", "columns": [1, 2]}])
def test_only_the_header_settles_a_line_of_counts(read_text, text, options):
    with pytest.warns(InputWarning, match="line 1 is read as an edge, but may count"):
        read_text(text, **options)
    read_text(text, header=0, **options)
    assert np.isfinite(merges(read_text(text.partition("\n")[2], **options))).all()


def test_choosing_the_coordinates_does_not_settle_a_line_of_counts(read_text):
    with pytest.warns(InputWarning, match="may count the rows"):
        read_text(COUNTED, kind="points", columns=[1, 2])


def test_rewritten_names_of_columns_match_in_any_order(read_text):
    text = '"","Mill_","X2nd.Port","Old.Town"\n"Old Town",7,2,0\n"2nd Port",4,0,2\n"Mill",0,4,7\n'
    data = read_text(text)
    assert (merges(data), data.names) == ([2, 4], ("Old Town", "2nd Port", "Mill"))
    assert read_text('"","X1","X2"\n"1",0.5,2\n"2",1.5,7\n').kind == "points"


@pytest.mark.parametrize(("name", "kind"), [("a.adjlist", None), ("a.txt", None), ("a.txt", "edges")])
def test_an_adjacency_list_is_converted_as_advised(read_text, tmp_path, name, kind):
    with pytest.raises(InputError, match="is an adjacency list") as caught:
        read_text("1 2 3 4\n2 1 3\n3 1 2\n4 1 5\n5 4\n", name, kind=kind)
    exec(
        str(caught.value).partition("with ")[2],
        {"networkx": nx, "IN": tmp_path / name, "OUT": tmp_path / "out"},
    )
    assert merges(read(tmp_path / "out")) == [1] * 4


def test_percent_identities_are_refused_as_similarities(read_text):
    with pytest.raises(InputError, match="subtract each entry from 100"):
        read_text("3\nsA 100.0 98 93\nsB 98 100.0 96\nsC 93 96 100.0\n", "a.mat")
    assert merges(read_text("3\nsA 0 2 7\nsB 2 0 4\nsC 7 4 0\n", "a.mat")) == [2, 4]
    with pytest.warns(InputWarning, match="like similarities"):
        read_text("# Percent Identity Matrix\n1: sA 100.0 98.5 93\n2: sB 98.5 100.0 96\n3: sC 93 96 100.0\n")


def test_a_square_with_one_of_its_columns_for_the_function_stays_points(read_text):
    content = pd.DataFrame(MATRIX, NAMES, NAMES).assign(age=0.5).to_parquet()
    with pytest.warns(InputWarning, match="as in a matrix of distances"):
        assert read_text(content, function="bee").kind == "points"


def test_a_shuffled_matrix_may_hold_inf(read_text):
    assert merges(read_text(",b,a,c\na,1,0,inf\nb,0,1,2\nc,2,inf,0\n")) == [1, 2]


def test_a_number_beside_an_index_is_not_dropped_from_the_edges_in_silence(read_text):
    text = ",source,target,km\n0,a,b,2\n1,b,c,3\n"
    with pytest.warns(InputWarning, match=r"no weight; columns=\['source', 'target', 'km'\]"):
        read_text(text)
    assert merges(read_text(text, columns=["source", "target", "km"])) == [2, 3]
    assert merges(read_text(",p,q,length\n0,a,b,2\n1,b,c,3\n", kind="edges")) == [2, 3]


ODD_COLUMNS = {
    "nanoseconds": pa.array([1, 2, 3], pa.timestamp("ns")),
    "a duration": pa.array([1, 2, 3], pa.duration("ns")),
    "far dates": pa.array([3_000_000, -900_000, 0], pa.date32()),
    "far times": pa.array([2**58, 0, None], pa.timestamp("ms")),
    "id": pa.array([2**60 + 1, None, 3]),
    "bytes": pa.array([b"\xff", None, b""]),
}


def arrow_file(**columns):
    return written(lambda file: pq.write_table(pa.table(columns), file))


def test_a_column_of_parquet_that_is_not_used_causes_no_refusal(read_text, tmp_path):
    content = arrow_file(x=[0, 1, 3], **ODD_COLUMNS)
    assert merges(read_text(content)) == [1, 2]
    assert read_text(content, label="id").names == (str(2**60 + 1), "", "3")
    with pytest.raises(InputError, match=r'point 0, column "id" is \d+, an integer above 2\^53'):
        read_text(content, columns=["id"], skip_missing=True)
    program = f"""if True:
        import sys, staircode
        class NoPandas:
            def find_spec(self, name, *_):
                if name == "pandas":
                    raise ImportError(name)
        sys.meta_path.insert(0, NoPandas())
        assert len(staircode.read({str(tmp_path / "data.csv")!r})) == 3"""
    subprocess.run([sys.executable, "-c", program], check=True, timeout=300)


def graph_markup(keys, edges, nodes='<node id="a"/><node id="b"/>'):
    start = '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">'
    return f'{start}{keys}<graph edgedefault="undirected">{nodes}{edges}</graph></graphml>'


def key(name, domain='for="edge"', default=""):
    inside = default and f"<default>{default}</default>"
    return f'<key id="{name}" {domain} attr.name="{name}" attr.type="double">{inside}</key>'


def edge(more="", **data):
    inside = "".join(f'<data key="{name}">{value}</data>' for name, value in data.items())
    return f'<edge source="a" target="b" {more}>{inside}</edge>'


def gml(edges):
    return (
        f"graph [ node [ id 0 ] node [ id 1 ] {' '.join(f'edge [ source 0 target 1 {e} ]' for e in edges)} ]"
    )


@pytest.mark.parametrize(
    ("text", "length"),
    [
        (graph_markup(key("weight", 'for="all"', "7"), edge()), 7),
        (graph_markup(key("weight", "", "7"), edge()), 7),
        (graph_markup(key("weight", 'for="node"', "7"), edge()), 1),
        (graph_markup(key("weight") + key("key"), edge(weight=1, key=0) + edge(weight=9, key=0)), 1),
        (graph_markup(key("weight"), edge('id="e"', weight=1) + edge('id="e"', weight=9)), 1),
        (graph_markup(key("weight") + key("year"), edge(weight=" 2.5 ", year="unknown")), 2.5),
        (graph_markup('<key id="weight" for="edge"/>', edge(weight=3)), 3),
        (graph_markup(key("weight") + key("length"), edge(weight=3, length=5)), 3),
        (gml(["weight +1e-3"]), 0.001),
        (gml(["weight 1.E2"]), 100),
        (gml(["weight .5"]), 0.5),
        (gml(["key 0 weight 1", "key 0 weight 9"]), 1),
        ('# a " in a comment\n' + gml(['weight 2e1 label "key 1e3"']), 20),
    ],
)
def test_graphml_and_gml_follow_their_descriptions(read_text, text, length):
    assert merges(read_text(text)) == [length]


def test_one_directed_edge_is_dropped_aloud(read_text):
    with pytest.warns(InputWarning, match="directions of the edges are ignored"):
        assert merges(read_text(graph_markup("", edge('directed="true"')))) == [1]


@pytest.mark.parametrize(
    "text",
    [
        "source,target,length,weight\na,b,5,3\n",
        graph_markup(key("length") + key("weight"), edge(length=5, weight=3)),
        gml(["length 5 weight 3"]),
    ],
)
def test_weight_comes_before_length_wherever_it_stands(read_text, text):
    with pytest.warns(InputWarning, match='the weights are "weight", not "length"; columns='):
        assert merges(read_text(text)) == [3]
    assert merges(read_text(text, columns=["source", "target", "length"])) == [5]


def test_the_names_that_igraph_keeps_in_an_attribute(read_text):
    graph = nx.Graph([("n0", "n1")])
    nx.set_node_attributes(graph, {"n0": {"name": "Ann", "town": "X"}, "n1": {"name": "Bo", "town": "Y"}})
    for label, names in (None, ("Ann", "Bo")), ("town", ("X", "Y")), ("id", ("n0", "n1")):
        assert read_text(graphml(graph), label=label).names == names
    with pytest.raises(InputError, match='no node has the attribute "age" for label; they have "name"'):
        read_text(graphml(graph), label="age")


def test_a_sparse_row_of_arff_omits_the_first_value_declared(read_text):
    header = "@relation r\n@attribute x real\n@attribute c { 'no way', yes}\n@data\n"
    assert read_text(header + "{0 1}\n{1 yes}\n{}\n", label="c").names == ("no way", "yes", "no way")
    assert read_text(header + "1, no way, {2} % a\n2,yes\n", label="c").names == ("no way", "yes")


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (
            "# a\npoints\n2\n4.5\n[-] 2-NN density, smoothed\n0 0 3\n\n3 0 2\n3 4 1\n",
            "--datatype points_fn\n--maxdist 4.5\n--xreverse\n--xlabel 2-NN density, smoothed\n"
            "3 2 1\n0 0\n3 0\n3 4\n",
        ),
        ("points\n2\n3.5\nno function\n0 0 \n3 0\n3 4\n", "--maxdist 3.5\n0 0\n3 0\n3 4\n"),
        (
            "metric\nage\n1 1.5 -2\nkm\n2.5\n2 3.25 1.25\n",
            "--datatype metric_fn\n--maxdist 2.5\n--xlabel age\n--ylabel km\n1 1.5 -2\n2 3.25\n1.25\n",
        ),
        (
            "metric\nno function\n3\nkm\n2.5\n2\n3.25\n1.25\n",
            "--datatype metric\n--maxdist 2.5\n--ylabel km\n2 3.25\n1.25\n",
        ),
    ],
)
@pytest.mark.parametrize("function", [None, "eccentricity"])
@pytest.mark.filterwarnings("ignore:.*edges to fewer")
def test_a_file_of_the_first_rivet_gives_what_its_successor_gives(read_text, old, new, function):
    one, other = (read_text(text, function=function).compute() for text in (old, new))
    np.testing.assert_equal(one.flat, other.flat)
    assert len({(code.descending, code.sigma_label, code.epsilon_label) for code in (one, other)}) == 1


BESIDE = {"x": [0.5, 1.5, np.nan, 3.5], "u": [9.0, 8, 7, 6], "kind": [*"abcd"]}
LABELLED = pd.DataFrame(MATRIX, NAMES, NAMES).assign(u=BESIDE["u"], kind=BESIDE["kind"])
PATH = nx.path_graph(4)
nx.set_node_attributes(PATH, LABELLED[["u", "kind"]].reset_index(drop=True).to_dict("index"))


@pytest.mark.parametrize(
    ("content", "rows", "heights"),
    [
        (pd.DataFrame(BESIDE).to_csv().encode(), [0, 1, 3], [1, 2]),
        (pd.DataFrame(BESIDE).to_parquet(), [0, 1, 3], [1, 2]),
        (npy(pd.DataFrame(BESIDE).to_records(column_dtypes={"kind": "U1"})), [0, 1, 3], [1, 2]),
        (npz(points=np.c_[BESIDE["x"]], u=BESIDE["u"], kind=BESIDE["kind"]), [0, 1, 3], [1, 2]),
        (LABELLED.to_csv().encode(), range(4), MERGES),
        (LABELLED.to_parquet(), range(4), MERGES),
        (graphml(PATH), range(4), [1, 1, 1]),
    ],
    ids=range(7),
)
def test_further_columns_keep_to_their_points_and_are_no_coordinates(tmp_path, content, rows, heights):
    (tmp_path / "data").write_bytes(content)
    options = Options(
        skip_missing=True, extras=(Extra("positions", "u", True), Extra("classes", "kind", False))
    )
    with open_source(str(tmp_path / "data")) as source:
        data = read_source(source, options)
    assert merges(data) == heights
    assert [list(own) for own in data._extras] == [[BESIDE[name][k] for k in rows] for name in ("u", "kind")]
    assert "not numbers" not in str(data.notes)


def test_a_further_column_without_its_numbers_is_blamed_with_its_option(tmp_path):
    (tmp_path / "data").write_text(pd.DataFrame(BESIDE).to_csv())
    options = Options(skip_missing=True, extras=(Extra("positions", "kind", True),))
    with open_source(str(tmp_path / "data")) as source, pytest.raises(InputError, match=r'"kind".*positions'):
        read_source(source, options)
