"""Well-known formats that are not read. Each would be misread as a table, so it is refused by name."""

import re

from staircode._errors import FilePlace, InputError, Option, Part
from staircode._tables.wording import AS_DISTANCES, AS_EDGES

_AS_CSV = "; save it as CSV or .npy"
_AS_OFF = "; convert it to OFF, as with: meshio convert IN OUT.off"
_AS_GRAPHML = "; convert it with networkx.write_graphml(networkx.read_{}(IN), OUT)"
_NOT_DATA = ", which holds no points or distances; give the data that it was made from"
_SEQUENCES = "; compute the distances first, and give them as a PHYLIP matrix"
_TSPLIB = rb"\s*(NAME|TYPE|COMMENT|DIMENSION) *:(?s:.{0,5000}?)\n *"
_COMMENTS = rb"(?:\s|#.*)*+"
_NUMBER = rb"[ \t]+[-+.\d][-+.\deE]*+"
_ATOM = rb"[ \t]*[A-Z][a-z]?\d*(?:%b){3}" % _NUMBER
_XYZ = ("an XYZ file of atoms; delete its first two lines, and any later frames",)

_BINARY: dict[bytes, str] = {
    rb"\xd0\xcf\x11\xe0": "an old or encrypted Excel file; save it as .xlsx or CSV",
    rb"ARROW1\0": "an Arrow file; save it as Parquet",
    rb"\x89HDF": f"an HDF5 file{_AS_CSV}",
    rb"MATLAB 7\.3 MAT": "a MATLAB 7.3 file, which is HDF5; save it again with -v7",
    re.escape((8067171840).to_bytes(8, "little")): f"a DIPHA file{_AS_CSV}",
    rb"ply\s+(format|comment) ": f"a PLY mesh{_AS_OFF}",
    rb"# vtk DataFile": f"a VTK mesh{_AS_OFF}",
    rb"\w{0,6}OFF BINARY": "a binary OFF file; save it as text",
    rb"(#.*\n)*VERSION .*\nFIELDS ": "a PCD point cloud; save it as text, and keep only the lines below DATA",
    rb"%PDF": "a PDF file, not a table",
    rb"\x89PNG": "a picture, not a table",
    rb"\xfd7zXZ": "compressed with xz; unpack it first",
    rb"\x28\xb5\x2f\xfd": "compressed with zstd; unpack it first",
    rb"BZh\d1AY": "compressed with bzip2; unpack it first",
    rb"\x1f\x8b": "compressed twice; unpack it once first",
}
_TEXT: dict[bytes, tuple[Part, ...]] = {
    # With nothing but vertices of three numbers, it is a sound table.
    rb"(?:\s|#.*|(?:mtllib|usemtl|[ogs]) .*)*+v(?:%b){3}(?:%b.*\nv |(?s:.*?)\n(?:v[ntp]|f|l)[ \t]+-?\d)"
    % (_NUMBER, _NUMBER): (
        'a Wavefront OBJ mesh; keep only the lines that begin with "v ", and pass ',
        Option("columns", [2, 3, 4]),
    ),
    rb"\s*solid\b.*\s+facet normal": (f"an STL mesh{_AS_OFF}",),
    # A line of four cells could be a header.
    rb"\s*\d+ *\n(?![ \t]*(?:\S++[ \t]*){4}\n).*\n%b" % _ATOM: _XYZ,
    _TSPLIB + rb"NODE_COORD_SECTION": (
        "a TSPLIB file; keep only the numbers of its NODE_COORD_SECTION, and pass ",
        Option("columns", [2, 3]),
        ", or 2,3,4 in space",
    ),
    _TSPLIB + rb"\w+_SECTION": (
        "a TSPLIB file; keep only the numbers of its EDGE_WEIGHT_SECTION, and pass ",
        Option("format", "upper-distance"),
        " for UPPER_ROW or ",
        Option("format", "lower-distance"),
        " for LOWER_ROW, or else put each row on one line and pass ",
        AS_DISTANCES,
    ),
    rb"(?i)(?:\s|%.*)*+\*(vertices[ \t]+\d|network\b)": ("a Pajek network" + _AS_GRAPHML.format("pajek"),),
    rb"(?s)\s*(?=<).{0,2000}<gexf\b": ("a GEXF graph" + _AS_GRAPHML.format("gexf"),),
    rb"(?:\s|//.*)*+(strict +)?(di)?graph\b[^\n{,;]*+\s*\{": (
        "a Graphviz graph; write one edge to a line, as two names, and pass ",
        AS_EDGES,
    ),
    rb"(?:\s|c\b.*)*+p +(edges?|col|sp) +\d+ +\d": (
        "a DIMACS graph; keep only the lines of its edges, without their first letter, and pass ",
        AS_EDGES,
    ),
    rb"% *bip ": (
        "a bipartite KONECT graph, which numbers each side from 1; delete its comments, put a letter "
        "before each node of the second column, and pass ",
        AS_EDGES,
    ),
    _COMMENTS + rb"scc2020\b": (f"a chain complex in scc2020{_NOT_DATA}",),
    _COMMENTS + rb"(bifiltration|firep) *\n(?!\s*[-+.\d])": (f"a complex of RIVET 1.0{_NOT_DATA}",),
    rb"(?i)\s*#(nexus|mega)\s": ("a NEXUS or MEGA file; save its distances as a PHYLIP matrix",),
    rb"\s*>.*\n[A-Za-z*-]{10}": (f"a FASTA file of sequences{_SEQUENCES}",),
    rb"\s*\d+[ \t]+\d+ *\n\S+[ \t]+[A-Z?-]{10}[ A-Z?-]*\n": (f"a PHYLIP alignment{_SEQUENCES}",),
    rb"\s*\(.*\)[^\n,]*;\s*\Z": (f"a Newick tree{_NOT_DATA}",),
    _COMMENTS + rb"[-+.\d]+(?: +\d+:[-+.\deE]+)*? +\d+:-?\d*\.\d": (
        "a LIBSVM file; read it with sklearn.datasets.load_svmlight_file, and save the points with "
        "numpy.save",
    ),
    rb'\s{0,99}(\{\s*"|\[\s*[\[{]|[\[(] *-?[\d.]+ *,|<\?xml|<!DOCTYPE)': (
        f"JSON, XML or a printed list, not a table{_AS_CSV}",
    ),
}
_BY_SUFFIX: dict[str, tuple[bytes, tuple[Part, ...]]] = {
    ".xyz": (rb"\s*\d+ *\n.*\n%b" % _ATOM, _XYZ),
    ".adjlist": (rb"", ("an adjacency list" + _AS_GRAPHML.format("adjlist"),)),
    ".fsc": (rb"", (f"a filtered complex of GUDHI{_NOT_DATA}",)),
    ".pers": (_COMMENTS + rb"\d+(?:[ \t]+\S+){2}", (f"a persistence diagram of GUDHI{_NOT_DATA}",)),
}


def refuse_adjacency_list(where: FilePlace, text: bytes) -> None:
    """Raise if `text`, which is no table, has each node followed by its neighbours."""
    rows = [line.split() for line in re.sub(rb"#.*", b"", text[: 2**20]).splitlines() if line.strip()]
    nodes, neighbours = {row[0] for row in rows}, [cell for row in rows for cell in row[1:]]
    is_ragged = len(nodes) == len(rows) > 3 and len({*map(len, rows)}) > 1
    if is_ragged and neighbours and nodes.issuperset(neighbours) and len({*neighbours}) > 2:
        raise InputError(where, " is ", *_BY_SUFFIX[".adjlist"][1]) from None


def refuse_binary(where: FilePlace, head: bytes) -> None:
    """Raise if a file that begins with `head` is in a known format."""
    for signature, what in _BINARY.items():
        if re.match(signature, head):
            raise InputError(where, f" is {what}")


def refuse_text(where: FilePlace, text: bytes, suffixes: set[str]) -> None:
    """Raise if `text` is in a known format."""
    for signature, what in (*_TEXT.items(), *(_BY_SUFFIX[s] for s in sorted(suffixes & {*_BY_SUFFIX}))):
        if re.match(signature, text):
            raise InputError(where, " is ", *what)
    if (sizes := re.match(rb"\d+ (\d{1,9}) *\n\S*?[^-+.\deE\s]\S*+((?:%b)++) *\n" % _NUMBER, text)) and len(
        sizes[2].split()
    ) == int(sizes[1]):
        raise InputError(where, " holds word vectors, as word2vec writes them; delete its first line")
