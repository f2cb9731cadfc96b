"""Each piece of advice in an error or a warning is followed, and the result is checked."""

import bz2
import gzip
import io
import lzma
import re
import warnings
from typing import NamedTuple

import meshio
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from sklearn.datasets import load_svmlight_file

from staircode import InputError, InputWarning
from staircode._errors import Option
from tests.fast.readers.samples import (
    ARFF,
    GRAPH,
    MATRIX,
    MERGES,
    NAMES,
    OURS,
    PATH,
    POINTS,
    ROWS,
    graphml,
    merges,
    npy,
    npz,
    parquet,
    written,
)
from tests.fast.readers.test_binary import workbook, zipped


class Case(NamedTuple):
    """A file that `says` something, and how to follow that: by the `option` that it names, or an `edit`."""

    content: str | bytes
    says: str
    option: str | dict | None = None
    """A name, to take the value that the message gives, or the options themselves."""
    edit: object = None
    result: object = MERGES
    """The merges, or just the number of points."""
    given: dict | None = None
    name: str = "data"


def lines(kept):
    return lambda text: "".join(text.splitlines(keepends=True)[kept])


def matching(pattern):
    return lambda text: "".join(f"{line}\n" for line in re.findall(pattern, text, re.MULTILINE))


def replacing(old, new):
    return lambda text: text.replace(old, new)


def becoming(content):
    return lambda _: content


def each(form):
    return "".join(form.format(row, k=k, n=k + 1) + "\n" for k, row in enumerate(ROWS.splitlines()))


def libsvm(text):
    return npy(load_svmlight_file(io.BytesIO(text.encode()))[0].toarray())


TSP = "NAME : t\nTYPE : TSP\nDIMENSION : 4\n"
LINE = "x,y\n0.5,0\n1.5,0\n3.5,0\n7.5,0\n"
CLASSES = "x,y,{}\n0.5,0,0\n1.5,0,7\n3.5,0,0\n7.5,0,7\n"
TRIPLETS = "1 0 1.0\n2 1 2\n3 2 4\n3 0 6.5\n"
SQUARE = pd.DataFrame(MATRIX).to_csv(header=False, index=False)
TRIANGLE = "1\n3 2\n7 6 4\n"
NUMBERED = pd.DataFrame(MATRIX, [10, 20, 30, 40], [10, 20, 30, 40])[[30, 10, 40, 20]]
LABELLED = "".join(f"{k}.5 0 {1 + k // 6}\n" for k in range(12))
VALUED = graphml(nx.from_numpy_array(PATH, edge_attr="value"))
FIELDS = npy(np.array([(0.0, row, 1j) for row in POINTS], [("t", "f8"), ("place", "f8", 3), ("z", "c16")]))
FORMULAS = [["x", "y"], [0.5, 0], ["=A2+1", "=B2"], [3.5, 0], [7.5, 0]]
POINTS_KIND, EDGES_KIND, DISTANCES_KIND = ({"kind": kind} for kind in ("points", "edges", "distances"))
NO_HEADER, SKIP = {"header": 0}, {"skip_missing": True}

REFUSED = {
    "OBJ": Case("# a\no b\n" + each("v {}") + "vn 0 0 1\nf 1 2 3\n", "OBJ", "columns", matching("^v .*")),
    "XYZ": Case("4\n\n" + each("C {}"), "XYZ", edit=lines(slice(2, None))),
    "XYZ by name": Case("4\na b c d\n" + each("C {}"), "XYZ", edit=lines(slice(2, None)), name="a.xyz"),
    "TSPLIB": Case(
        TSP + "NODE_COORD_SECTION\n" + each("{n} {}").replace(" 0\n", "\n") + "EOF\n",
        "TSPLIB",
        "columns",
        matching(r"^\d.*"),
    ),
    "TSPLIB upper": Case(
        TSP + "EDGE_WEIGHT_SECTION\n1 3 7 2\n6 4\nEOF\n",
        "TSPLIB",
        {"format": "upper-distance"},
        matching(r"^\d.*"),
    ),
    "TSPLIB lower": Case(
        TSP + "EDGE_WEIGHT_SECTION\n1 3 2 7\n6 4\nEOF\n",
        "TSPLIB",
        {"format": "lower-distance"},
        matching(r"^\d.*"),
    ),
    "TSPLIB full": Case(TSP + "EDGE_WEIGHT_SECTION\n" + SQUARE, "TSPLIB", "kind", matching(r"^\d.*")),
    "Graphviz": Case("graph G {\na -- b\nb -- c\n}\n", "Graphviz", "kind", becoming("a b\nb c\n"), [1, 1]),
    "DIMACS": Case("c a\np sp 4 3\na 1 2 1\na 2 3 2\na 3 4 4\n", "DIMACS", "kind", matching("^a (.*)")),
    "KONECT": Case("% bip unweighted\n1 1\n2 1\n", "bipartite", "kind", becoming("1 b1\n2 b1\n"), [1, 1]),
    "word vectors": Case("4 3\n" + each("w{k} {}"), "word vectors", edit=lines(slice(1, None))),
    "PCD": Case(
        "# .PCD v0.7\nVERSION 0.7\nFIELDS x y z\nDATA ascii\n" + ROWS, "PCD", edit=lines(slice(4, None))
    ),
    "LIBSVM": Case("1 1:0.5\n-1 1:1.5\n1 1:3.5 2:0\n1 1:7.5\n", "LIBSVM", {}, libsvm),
    "NEXUS": Case("#NEXUS\nbegin distances;\n", "NEXUS", edit=becoming(OURS["lower"])),
    "FASTA": Case(">a\nACGTACGTACGT\n", "FASTA", edit=becoming(OURS["lower"])),
    "alignment": Case("2 12\na ACGTACGTACGT\nb ACGTACGTACGA\n", "alignment", edit=becoming(OURS["lower"])),
    "scc": Case("scc2020\n2\n1 2 0\n1 1 ; 0 1\n0 0 ;\n1 0 ;\n", "scc2020", edit=becoming(ROWS)),
    "firep": Case("firep\nx\ny\n0 0 0\n", "RIVET 1.0", edit=becoming(ROWS)),
    "Newick": Case("((a:1,b:1):2,c:3);\n", "Newick", edit=becoming(ROWS)),
    "diagram": Case(
        "2 0 0 inf\n2 1 0.5 0.7\n",
        "persistence diagram",
        edit=becoming("0.5\n1.5\n3.5\n7.5\n"),
        name="a.pers",
    ),
    "DIPHA": Case(np.array([8067171840, 7, 1, 0], "<i8").tobytes(), "DIPHA", edit=becoming(npy(POINTS))),
    "MATLAB 7.3": Case(b"MATLAB 7.3 MAT-file", "-v7", edit=becoming(npy(POINTS))),
    "xz": Case(lzma.compress(ROWS.encode()), "unpack it", edit=lzma.decompress),
    "bzip2": Case(bz2.compress(ROWS.encode()), "unpack it", edit=bz2.decompress),
    "gzip twice": Case(gzip.compress(gzip.compress(ROWS.encode())), "unpack it once", edit=gzip.decompress),
    "zip": Case(zipped("a.csv", ROWS), "unpack it", edit=becoming(ROWS)),
}
DOUBTED = {
    "counts over a header": Case(
        "4 2\n" + LINE.replace(",", " "), "if this line names the columns", "header"
    ),
    "numbers over a header": Case("2024\n" + LINE.replace(",", " "), "line 1 holds bare numbers", "header"),
    "numbers over a header of edges": Case(
        "4,3\nfrom,to\na,b\nb,c\n", "bare numbers", "header", result=[1, 1]
    ),
    "a count": Case("4\n" + ROWS, "only counts the rows", edit=lines(slice(1, None))),
    "a count before commas": Case(
        "4,3\n" + ROWS.replace(" ", ","), "only counts", edit=lines(slice(1, None))
    ),
    "a count that is skipped": Case("4\n" + ROWS, "bare numbers", edit=lines(slice(1, None)), given=SKIP),
    "counts as wide as a point": Case("4 0 0\n" + ROWS, "may count the rows", edit=lines(slice(1, None))),
    "a point like counts": Case("4 0 0\n" + ROWS, "may count the rows", "header", result=5),
    "a bitmap": Case("2\n3\n3\n" + "0\n" * 9, "may count the rows", "header", result=12),
    "a count over a matrix": Case(
        "4\n" + SQUARE, "only counts", edit=lines(slice(1, None)), given=DISTANCES_KIND
    ),
    "a face below the points": Case(ROWS + "3 0 1 2\n", "line 5.*delete it", edit=lines(slice(-1))),
    "a square of 0 and 1": Case(
        "0 1 0 0\n1 0 1 0\n0 1 0 1\n0 0 1 0\n", "as a graph", EDGES_KIND, result=[1, 1, 1]
    ),
    "a long first row": Case("4 0 0 1 1\n" + ROWS, "delete the line", edit=lines(slice(1, None))),
    "a function on top": Case(
        "1 2 3 4\n" + ROWS, "points_fn", edit=lambda text: "--datatype points_fn\n" + text
    ),
    **{
        f"a column called {name}": Case(CLASSES.format(name), f'column "{name}" has a few whole', "columns")
        for name in ("class", "Label", "target", "cluster_id", "trueLabel")
    },
    "a class called y": Case(CLASSES.replace("x,y", "x1,x2").format("y"), '"y" has a few whole', "columns"),
    "a class without a name": Case(LABELLED, "column 3 has a few whole", "columns", result=[1] * 11),
    "a class in an array": Case(
        npy(np.loadtxt(io.StringIO(LABELLED))), "few whole", "columns", result=[1] * 11
    ),
    "a class in Parquet": Case(
        pd.read_csv(io.StringIO(CLASSES.format("class"))).to_parquet(), "few", "columns"
    ),
    "bare edges": Case("10 20\n20 30\n30 40\n", "like the two ends", EDGES_KIND, result=[1, 1, 1]),
    "a star": Case("id_1,id_2\n0,1\n0,2\n0,3\n", "like the two ends", EDGES_KIND, result=[1, 1, 1]),
    "edges in an array": Case(
        npy([[0, 1], [1, 2], [2, 3]]), "like the two ends", EDGES_KIND, result=[1, 1, 1]
    ),
    "points like edges": Case("10 20\n20 30\n30 40\n", "like the two ends", POINTS_KIND, result=3),
    "triplets": Case(TRIPLETS, "Ripser's sparse", "format"),
    "weighted edges": Case(TRIPLETS, "like the two ends", EDGES_KIND),
    "triplets as distances": Case(TRIPLETS, "neither a square", "format", given=DISTANCES_KIND),
    "pairs of names": Case("ant bee 1\nbee cow 2\ncow dog 4\n", "hold names like the two ends", "format"),
    "edges between names": Case("ant bee 1\nbee cow 2\ncow dog 4\n", "hold names like", EDGES_KIND),
    "pairs under other words": Case("one two dist\n" + TRIPLETS, "Ripser's sparse", "format"),
    "counts over edges": Case(
        "4 3\n0 1\n1 2\n2 3\n", "may count the nodes", edit=lines(slice(1, None)), result=4, given=EDGES_KIND
    ),
    "an edge like counts": Case("4 3\n0 1\n1 2\n2 3\n", "may count", "header", result=5, given=EDGES_KIND),
    "triplets from 1": Case(
        "1 2 1\n2 3 2\n3 4 4\n4 1 7\n",
        "subtract 1",
        edit=becoming("0 1 1\n1 2 2\n2 3 4\n3 0 7\n"),
        name="a.sparse",
    ),
    "a pair twice": Case(OURS["pairs"] + "1,0,5\n", "line 6 gives the pair of line 2", edit=lines(slice(-1))),
    "a row of Ripser's": Case("1,3,2,7,6,4", "single row", {"format": "lower-distance"}),
    "a row of SciPy's": Case("1,3,7,2,6,4", "single row", {"format": "upper-distance"}),
    "a row of points": Case("0.5 1.5 3.5 7.5", "one to a row", edit=replacing(" ", "\n")),
    "one point": Case("0.5 1.5 3.5", "single row", "kind", result=1),
    "lines against a name": Case(
        "1 3 7\n2 6\n4\n",
        "by its lines",
        {"format": "table"},
        name="a.lower_distance_matrix",
        given={"kind": "distances"},
    ),
    "a name against lines": Case(
        "1 3 2\n7 6\n4\n", "by its lines", {"format": "lower-distance"}, name="a.lower_distance_matrix"
    ),
    "numbered names in another order": Case(NUMBERED.to_csv(), "in another order", DISTANCES_KIND),
    "numbered names under a corner": Case(
        NUMBERED.to_csv(index_label="id"), "in another order", DISTANCES_KIND
    ),
    "names in the last column": Case(
        pd.DataFrame(MATRIX, NAMES, NAMES).assign(who=NAMES)[::-1].to_csv(index=False),
        '"who" names the other columns',
        DISTANCES_KIND,
        lambda text: pd.read_csv(io.StringIO(text), index_col="who").to_csv(),
    ),
    "a triangle of similarities": Case(
        "1,.75,.5,0\n1,.5,0\n1,.25\n1\n",
        "similarities or correlations between 4",
        edit=becoming("0,.25,.5,1\n0,.5,1\n0,.75\n0\n"),
        result=[0.25, 0.5, 0.75],
        given=DISTANCES_KIND,
    ),
    "distances like similarities": Case(
        "1\n.5,1\n", "similarities", "format", result=[0.5, 1], given=DISTANCES_KIND
    ),
    "a square of percentages": Case(
        pd.DataFrame(100 - MATRIX, NAMES, NAMES).to_csv(),
        "subtract each entry from 100",
        edit=lambda text: (100 - pd.read_csv(io.StringIO(text), index_col=0)).to_csv(),
    ),
    "a field left out": Case(FIELDS, 'left out.*"place", "z"', {"columns": ["t"]}, result=[0, 0, 0]),
    "a field of vectors": Case(FIELDS, "adds the vectors", {"columns": ["t", "place"]}),
    "an array left out": Case(npz(x=POINTS[:, :1], y=POINTS[:, 1]), 'without "y"', "array"),
    "three by three": Case(
        "0 1 0\n1 0 2\n0 2 0\n",
        "not as three edges",
        {"format": "adjacency"},
        result=[1, 2],
        given=EDGES_KIND,
    ),
    "three edges": Case(
        "0 1 2\n1 0 3\n2 3 0\n", "three edges", {"format": "edges"}, result=[0, 2, np.inf], given=EDGES_KIND
    ),
    "wide edges": Case(
        "0 1 1 5 5\n1 2 2 5 5\n2 3 4 5 5\n", "no adjacency matrix", "columns", given=EDGES_KIND
    ),
    "signed edges": Case(
        "# FromNodeId\tToNodeId\tSign\n0\t1\t-1\n1\t2\t1\n", "negative", "columns", result=[1, 1]
    ),
    "a value for a weight": Case(VALUED, "no weight", {"columns": ["source", "target", "value"]}),
    "a value and no weight": Case(VALUED, "no weight", {"columns": ["source", "target"]}, result=[1, 1, 1]),
    "a negative weight": Case(graphml(nx.from_numpy_array(-PATH)), "0 or more", "columns", result=[1, 1, 1]),
    "OFF in more dimensions": Case("OFF\n4 0 0\n" + each("{} 1"), "all 4 numbers", "columns"),
    "4OFF": Case("4OFF\n4 0 0\n" + each("{} 2"), "divisor", "columns"),
    "OFF as distances": Case(OURS["plain.off"], "leave out kind", {"kind": None}, given=DISTANCES_KIND),
    "two matrices": Case(OURS["lower"] * 2, "keep one matrix", edit=lines(slice(5))),
    "no distance": Case(OURS["lower"].replace("7", "-1"), "write inf", edit=replacing("-1", "inf")),
    "a gap in ARFF": Case(
        ARFF + "0.5,0,1\n?,1,1\n1.5,0,1\n3.5,0,1\n7.5,0,1\n", 'line 7, column "x"', "skip_missing"
    ),
    "a gap in Parquet": Case(
        parquet({"x": [0.5, None, 1.5, 3.5, 7.5]}), 'point 1, column "x"', "skip_missing"
    ),
    "formulas": Case(
        workbook(A=FORMULAS),
        "row 3, column 1: the cell A3",
        edit=becoming(workbook(A=[*FORMULAS[:2], [1.5, 0], *FORMULAS[3:]])),
    ),
    "RIVET's own function": Case("--bifil function\n" + ROWS, "ball density", {"function": "codensity"}),
    "nearly RIVET's function": Case("--bifil function\n" + ROWS, "ball density", {"function": "density"}),
}
TABLES = {
    "a gap": Case(LINE + "NA,1\n", "line 6", "skip_missing"),
    "an empty last cell": Case(LINE + "9,\n", "line 6", "skip_missing"),
    "a gap in an array": Case(npy([*POINTS, [np.nan, 0, 0]]), "point 4", "skip_missing"),
    "a node is missing": Case("from,to\na,b\nc,\nb,c\n", "line 3", "skip_missing", result=[1, 1]),
    "a word": Case(LINE.replace("3.5", "3.S"), "correct the cell", edit=replacing("S", "5")),
    "a footer": Case(LINE + "EOF\n", "delete it", edit=lines(slice(-1))),
    "a short row": Case(ROWS.replace("3.5 0 0", "3.5 0"), "fill in", edit=replacing("3.5 0", "3.5 0 0")),
    "a separator in a cell": Case(
        "name,x\na,0.5\nb,c,1.5\nd,3.5\ne,7.5\n", "put quotes", edit=replacing("b,c", '"b,c"')
    ),
    "a short header": Case("Survey, 2nd\n" + ROWS.replace(" ", ","), "is a title", "header"),
    "a title or commas": Case("x\n0,5\n1,5\n3,5\n7,5\n", "decimal commas", "decimal"),
    "an unclear number": Case(
        "x;y\n1.500;0\n2.500;0\n", "three decimals", {"decimal": "comma"}, result=[1000]
    ),
    "another unclear number": Case(
        "x;y\n1.500;0\n2.500;0\n", "three decimals", {"decimal": "point"}, result=[1]
    ),
    "mixed marks": Case("x;y\n0.5;0\n1.5;0\n3,5;0\n7.5;0\n", "correct the cell", edit=replacing(",", ".")),
    "years": Case("2001,2002\n" + LINE[4:], "name the columns", {"header": 1}),
    "no years": Case("2001,2002\n" + LINE[4:], "name the columns", NO_HEADER, result=5),
    "row numbers": Case(
        each("{k} {}") + "4 7.5 0 0\n", "counts the rows", {"columns": [2, 3, 4]}, result=[0, *MERGES]
    ),
    "dirty numbers": Case(LINE.replace(",0", ",$1"), "not a coordinate", {"columns": ["x"]}),
    "a square": Case(SQUARE, "read as distances", DISTANCES_KIND),
    "a square of points": Case(SQUARE, "read as distances", POINTS_KIND, result=4),
    "a triangle": Case(TRIANGLE, "triangle of numbers", "kind"),
    "a gap in a matrix": Case(
        SQUARE.replace("6.0", "?"), "write inf", edit=replacing("?", "inf"), given=DISTANCES_KIND
    ),
    "no matrix": Case(LINE, "neither a square", POINTS_KIND, given=DISTANCES_KIND),
    "words": Case("a,b\nb,c\nc,a\n", "for a graph", "kind", result=[1, 1]),
    "a header or an edge": Case(
        "parent,child\na,b\nb,c\n", "read as an edge", {"header": 1}, result=3, given=EDGES_KIND
    ),
    "an edge or a header": Case(
        "parent,child\na,b\nb,c\n", "read as an edge", NO_HEADER, result=5, given=EDGES_KIND
    ),
    "two spellings": Case(
        "from,to\nAnn,b\nb,ann\n", "spell them alike", edit=replacing("ann", "Ann"), result=2
    ),
    "a code page": Case(
        "name,x\né,0\nb,1\n".encode("cp1252"), "code page", {"encoding": "cp1252"}, result=[1]
    ),
    "an open quote": Case('name,x\n"a,0\nb,1\n', "not closed", edit=replacing('"a', '"""a"'), result=[1]),
    "a large integer": Case(
        f"t\n{2**53 + 1}\n{2**53}\n", "subtract an offset", edit=becoming("t\n1\n0\n"), result=[1]
    ),
    "a sum": Case("x\n1\n2\n3\n4\n5\n15\n", "remove it", edit=lines(slice(-1)), result=[1] * 4),
    "a short row in ARFF": Case(
        ARFF + "0,0\n1,0,1\n", "write . for a gap", edit=replacing("0,0", "0,0,?"), result=[1]
    ),
    "two columns alike": Case(
        LINE.replace("y", "x"), "the number of", edit=None, option={"columns": [1]}, given={"columns": ["x"]}
    ),
    "one column of edges": Case(
        "a;b\nb;c\n", "one column", {"separator": ";"}, result=3, given=EDGES_KIND | {"separator": ","}
    ),
    "a wrong encoding": Case(
        "n,x\né,0\nb,1\n".encode("cp1252"),
        "not valid",
        {"encoding": "cp1252"},
        result=2,
        given={"encoding": "utf-8"},
    ),
    "two encodings": Case(
        "n,x\nü,0\n".encode() + b"\xe9,1\n", "one encoding", {"encoding": "cp1252"}, result=2
    ),
    "an unknown function": Case(
        TRIANGLE, "can compute", {"function": "density"}, given=DISTANCES_KIND | {"function": "age"}
    ),
    "a row without a column": Case(",a,b\na,0,1\nb,1,0\nc,1,2\n", "no column of its own", "kind", result=3),
    "a ragged matrix": Case(
        "1 3 7 9\n2 6 9\n4\n9\n",
        "write inf",
        edit=replacing("\n4", "\n4 inf"),
        result=[*MERGES, 9],
        given=DISTANCES_KIND,
    ),
    "unclear names": Case("0,1\n0.5,.5\n1.5,.5\n3.5,.5\n7.5,.5\n", "could be a point", {"header": 1}),
    "an unclear point": Case(
        "0,1\n0.5,.5\n1.5,.5\n3.5,.5\n7.5,.5\n", "could be a point", NO_HEADER, result=5
    ),
    "gaps in every row": Case("x,y,z\n0,1,\n1,,2\n", "every row", {"columns": ["x"]}, result=[1], given=SKIP),
    "x before y": Case(
        "x,y\n0,0\n0,0\n0,0\n",
        "other way round",
        {"columns": ["y", "x"]},
        result=3,
        given={"metric": "haversine"},
    ),
    "a lopsided square": Case("0,1,2\n3,0,4\n5,6,0\n", "not symmetric", POINTS_KIND, result=3),
    "a symmetric square": Case("2,1\n1,2\n", "no zero diagonal", "kind", result=2),
    "a wrong format": Case(LINE, "leave out", {"format": None}, given={"format": "npz"}),
    "objects": Case(npy(POINTS.astype(object)), "save numbers", edit=becoming(npy(POINTS))),
    "two arrays": Case(npz(a=POINTS, b=2 * POINTS), "name the data", {"array": "a"}),
    "a sparse layout": Case(
        written(lambda file: sparse.save_npz(file, sparse.dia_array(PATH))),
        "save it as csr",
        edit=lambda old: written(
            lambda file: sparse.save_npz(file, sparse.load_npz(io.BytesIO(old)).tocsr())
        ),
    ),
    "RIVET's points with a function": Case(
        "--datatype points\n1 2 3 4\n" + ROWS,
        "write --datatype points_fn",
        edit=replacing("points", "points_fn"),
    ),
    "RIVET's metric with a function": Case(
        "--datatype metric\n# function\n1 2 3 4\n1 3 7\n2 6\n4\n",
        "write metric_fn",
        edit=replacing("metric", "metric_fn"),
    ),
    "RIVET's function": Case("--function gaussian[]\n" + ROWS, "RIVET's own", {"function": "density"}),
}
CASES = REFUSED | DOUBTED | TABLES


def messages(read):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", InputWarning)
        errors = []
        try:
            read()
        except InputError as error:
            errors.append(error)
    return [warning.message for warning in caught] + errors


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("title", CASES)
def test_advice_that_is_followed_gives_the_right_result_in_silence(read_text, title):
    case = CASES[title]
    given = case.given or {}
    said = messages(lambda: read_text(case.content, case.name, **given))
    [message] = [message for message in said if re.search(case.says, str(message))]
    offered = [part for part in message._parts if isinstance(part, Option)]
    if isinstance(case.option, str):
        [chosen] = [{own.name: own.value} for own in offered if own.name == case.option]
    else:
        chosen = case.option or {}
        for name, value in chosen.items():
            assert any(
                own.name == name and (value is None or own.value in (value, ..., None)) for own in offered
            )
    assert ("skip_missing" in str(message)) == (case.option == "skip_missing")
    data = read_text(case.edit(case.content) if case.edit else case.content, case.name, **given | chosen)
    assert (len(data) if isinstance(case.result, int) else merges(data)) == case.result


@pytest.mark.filterwarnings("ignore::RuntimeWarning:meshio")
@pytest.mark.parametrize(
    ("suffix", "binary"),
    [(s, b) for s in ("ply", "stl", "vtk") for b in (False, True) if (s, b) != ("stl", True)],
)
def test_a_mesh_is_converted_as_advised(read_text, tmp_path, suffix, binary):
    corners = np.array([[0.5, 0, 0], [1.5, 0, 0], [0.5, 2, 0], [0.5, 0, 4]])
    cells = [("triangle", np.array([[0, 1, 2], [1, 2, 3]], np.int32))]
    meshio.write(mesh := tmp_path / f"mesh.{suffix}", meshio.Mesh(corners, cells), binary=binary)
    with pytest.raises(InputError, match=rf"{suffix.upper()} mesh.*meshio convert IN OUT\.off"):
        read_text(mesh.read_bytes())
    meshio._cli.main(["convert", str(mesh), str(tmp_path / "out.off")])
    assert merges(read_text((tmp_path / "out.off").read_bytes())) == MERGES


@pytest.mark.parametrize("form", ["pajek", "gexf"])
def test_a_graph_is_converted_as_advised(read_text, tmp_path, form):
    getattr(nx, f"write_{form}")(GRAPH, tmp_path / "in")
    with pytest.raises(InputError, match=f"(?i){form}") as caught:
        read_text((tmp_path / "in").read_bytes())
    exec(
        str(caught.value).partition("with ")[2],
        {"networkx": nx, "IN": tmp_path / "in", "OUT": tmp_path / "out"},
    )
    assert merges(read_text((tmp_path / "out").read_bytes())) == MERGES


@pytest.mark.parametrize(
    ("values", "option"),
    [
        ("a,b\n1.5,0\n2.5,0\n3.5,0\n4.5,0\n", {"function": "b"}),
        ("1,5\n2,5\n3,5\n4,5\n", {"decimal": "comma"}),
    ],
)
def test_advice_on_a_function_file_is_followed(read_text, tmp_path, values, option):
    (tmp_path / "f").write_text(values)
    given = {"content": OURS["lower"], "function_file": tmp_path / "f"}
    with pytest.raises(InputError, match=f"{next(iter(option))}="):
        read_text(**given)
    assert read_text(**given, **option).f.tolist() == (
        [0] * 4 if "function" in option else [1.5, 2.5, 3.5, 4.5]
    )


def test_a_formula_matters_only_in_a_column_that_is_used(read_text):
    content = workbook(A=[["x", "y", "sum"], *([x, 0, "=A2+B2"] for x in POINTS[:, 0])])
    assert merges(read_text(content, columns=["x", "y"])) == MERGES
    for options in ({}, {"columns": ["x", "sum"]}, {"columns": [1], "function": 3}):
        with pytest.raises(InputError, match="the cell C2 has a formula"):
            read_text(content, **options)


def test_no_clustering_benchmark_is_taken_for_edges(shared_data, read_text):
    said = {
        path.name: str(messages(lambda path=path: read_text(path.read_bytes())))
        for path in shared_data("clustering").glob("*/*.data.gz")
    }
    assert len(said) > 20
    assert not [name for name, text in said.items() if "edges" in text]
