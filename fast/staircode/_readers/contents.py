"""What a table holds: points, distances, pairs or a graph."""

import re
from dataclasses import replace

from staircode._core.choices import SPACE_FUNCTIONS
from staircode._errors import FilePlace, InputError, warn
from staircode._readers import edges, pairs
from staircode._readers.adjacency import adjacency_matrix
from staircode._readers.dataset import Dataset
from staircode._readers.matrix import guess_matrix, named_matrix, read_matrix
from staircode._readers.options import Options
from staircode._readers.points import read_points
from staircode._readers.text.sheet import Sheet
from staircode._readers.wording import counted

_COMMENTS = re.compile(rb"(?:\s|#.*)*+")
# Comments that speak of a graph, and then two nodes. Under the vaguer words there must be nothing else.
_SNAP = re.compile(rb"#\s*(FromNodeId|SrcNId)|Nodes: *\d+\s+Edges: *\d", re.IGNORECASE)
_NODES = re.compile(rb"[\w-]+[ \t,;]+[\w-]+(?![\w.])")
_GRAPH = re.compile(rb"#\s*(un)?directed graph\b", re.IGNORECASE)
_BARE_NODES = re.compile(rb"\d+[ \t,;]+\d+ *\n")
_KONECT = re.compile(rb"% *a?sym \w+")


def read_table(where: FilePlace, text: bytes, options: Options) -> Dataset:
    """The data in a text table."""
    if options.kind == "edges":
        text = edges.without_attributes(text)
    return read_sheet(Sheet(where, text, options), options)


def is_edge_list(text: bytes) -> bool:
    """Whether SNAP's or KONECT's comments, or NetworkX's attributes, show that the rows are edges."""
    comments = _comments(text)
    signs = ((_SNAP, _NODES), (_GRAPH, _BARE_NODES))
    is_snap = any(words.search(comments) and row.match(text, len(comments)) for words, row in signs)
    return is_snap or bool(_KONECT.match(text)) or edges.has_attributes(text)


def read_edge_list(where: FilePlace, text: bytes, options: Options) -> Dataset:
    """The graph in `text`, unless `options` say that it is a table of something else."""
    if text.startswith(b"%"):
        text = re.sub(rb"(?m)^%.*", b"", text)
    dataset = read_table(where, text, replace(options, kind=options.kind or "edges"))
    comments = _comments(text)
    if dataset.kind == "edges" and (stated := re.search(rb"Edges: *(\d{1,18})", comments)):
        # SNAP counts an edge once or twice, whichever way it lists them.
        found, count = len(dataset.data), int(stated[1])
        if count not in (found, 2 * found, found / 2) and not options.skip_missing:
            warn(where, f" announces {counted(count, 'edge')} but has {found:,}; it may be incomplete")
    if dataset.kind == "edges" and re.search(rb"# *Directed", comments):
        dataset.notes.append("the directions of the edges are ignored")
    return dataset


def read_sheet(sheet: Sheet, options: Options) -> Dataset:
    """The data in `sheet`. A graph may come back as its matrix."""
    if not sheet.sample:
        raise InputError(sheet.where, " is empty")
    if options.kind == "edges":
        matrix = adjacency_matrix(sheet, options)
        return edges.read_edges(sheet, options) if matrix is None else matrix
    if options.kind is None and edges.names_its_ends(sheet, options):
        return edges.read_edges(sheet, options)
    may_be_matrix = options.kind != "points" and options.columns is None
    if may_be_matrix and (matrix := named_matrix(sheet, options)) is not None:
        return matrix
    names_a_column = options.columns or options.label or options.function not in (None, *SPACE_FUNCTIONS)
    if may_be_matrix and not names_a_column and (matrix := pairs.named_pairs(sheet, options)) is not None:
        return matrix
    if options.kind == "distances":
        return read_matrix(sheet, options)
    if options.kind is None and not names_a_column and (matrix := guess_matrix(sheet, options)) is not None:
        return matrix
    return read_points(sheet, options)


def _comments(text: bytes) -> bytes:
    return match[0] if (match := _COMMENTS.match(text)) else b""
