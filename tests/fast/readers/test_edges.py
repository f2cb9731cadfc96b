"""Edge lists."""

import networkx as nx
import pytest

from staircode import InputError, InputWarning, graphs
from staircode._readers.reading import read

pytestmark = pytest.mark.filterwarnings("error")

WEIGHTED = [("a", "b", 1.5), ("b", "c", 2), ("c", "a", 4)]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("source,target,weight\na,b,1.5\nb,c,2\nc,a,4\n", {}),
        ("Roads\n\nWeight;Kind;From;To\n1,5;x;a;b\n2;y;b;c\n4;z;c;a\n", {}),
        (",source,target,cost\n0,a,b,1.5\n1,b,c,2\n2,c,a,4\n", {"columns": ["source", "target", "cost"]}),
        ("a b {'weight': 1.5}\nb c {'weight': 2, 'k': 7}\nc a {'weight': np.float64(4.0)}\n", {}),
        ("# roads\na b 1.5\nb\tc 2\nc a 4\n", {"name": "roads.edges"}),
        ("here,there,km\na,b,1.5\nb,c,2\nc,a,4\n", {"metric": "shortest_path"}),
        ("km,p,q\n1.5,a,b\n2,b,c\n4,c,a\n", {"kind": "edges", "columns": ["p", "q", "km"]}),
    ],
)
def test_weighted_forms(read_text, text, options):
    data = read_text(text, **options)
    assert (data.kind, data.data, data.names) == ("edges", WEIGHTED, ("a", "b", "c"))


@pytest.mark.parametrize(
    "text", ["1 2\n2 03\n", "u,v\n1,2\n2,03\n", "# FromNodeId\tToNodeId\n1\t2\n2\t03\n", "p q\n1 2\n2 03\n"]
)
def test_nodes_keep_their_spelling(read_text, text):
    assert read_text(text, kind="edges").data == [("1", "2"), ("2", "03")]


@pytest.mark.parametrize(("one", "other"), [("Ann", "ann"), ("Ann", "Ann."), ("7", "7.0"), ("7", "07")])
def test_nearly_equal_names_stay_apart_with_a_warning(read_text, one, other):
    with pytest.warns(InputWarning, match="are two nodes"):
        assert len(read_text(f"from,to\n{one},b\nb,{other}\n")) == 3


def test_a_first_edge_between_words_is_never_taken_for_a_header(read_text):
    assert len(read_text("u v\nv w\nw x\n", kind="edges").data) == 3
    assert len(read_text("Node 1,Node 2\nNode 2,Node 3\n", kind="edges").data) == 2
    with pytest.warns(InputWarning, match="line 1 is read as an edge; pass header=1"):
        assert len(read_text("parent,child\na,b\nb,c\n", kind="edges").data) == 3


@pytest.mark.parametrize("write", [nx.write_edgelist, nx.write_weighted_edgelist])
def test_what_networkx_writes_gives_the_staircode_of_its_graph(tmp_path, write):
    graph = nx.les_miserables_graph()
    write(graph, tmp_path / "novel.edgelist")
    data = read(tmp_path / "novel.edgelist")
    expected = graphs.compute(list(graph.edges(data="weight")))
    assert data.compute().names == expected.names
    assert all(
        (ours == theirs).all() for ours, theirs in zip(data.compute().flat, expected.flat, strict=True)
    )


def test_a_function_file_can_add_nodes_without_edges(read_text, tmp_path):
    (tmp_path / "ages.csv").write_text("node,age\n3,30\n9,90\n1,10\n2,20\n")
    code = read_text("1 2\n2 3\n", kind="edges", function_file=tmp_path / "ages.csv").compute()
    assert (code.names, code.births.tolist()) == (("1", "2", "3", "9"), [10, 20, 30, 90])
    assert code.steps("9").tolist() == [[90, float("inf")]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("source,target\na,b\nc,\n", 'line 3, column "target": the cell is empty'),
        ("a b 1\nb c far\nc d 2\n", 'line 2, column 3: "far" is not a number'),
        ("a b 1\nb c -2\nc d 2\n", 'line 2, column 3: "-2" is negative'),
        ("a\nb\n", "an edge needs two nodes"),
    ],
)
def test_bad_edges(read_text, text, message):
    with pytest.raises(InputError, match=message):
        read_text(text, kind="edges")
