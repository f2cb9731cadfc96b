"""A text table: its header, or the shape of a matrix, and then its meaning as for any table."""

import re
from contextlib import suppress
from dataclasses import replace

from staircode._errors import FilePlace, InputError, warn
from staircode._readers import edges
from staircode._readers.adjacency import adjacency_matrix
from staircode._readers.dataset import Dataset, as_dataset
from staircode._readers.matrix import guess_matrix, has_shape, named_matrix, read_matrix
from staircode._readers.options import Options
from staircode._readers.refusals import refuse_adjacency_list
from staircode._readers.text.counts import warn_of_first_line
from staircode._readers.text.header import Layout, find_layout, layout_under, usual_width
from staircode._readers.text.sheet import Row, Sheet
from staircode._readers.text.table import Table
from staircode._tables.cells import is_number, is_text
from staircode._tables.meaning import NoDistancesError, interpret
from staircode._tables.pairs import named_ends, pairs_by_name
from staircode._tables.wording import counted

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
    try:
        return read_sheet(Sheet(where, text, options), options)
    except InputError:
        refuse_adjacency_list(where, text)
        raise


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
        if count not in (found, 2 * found, found / 2) and "missing value" not in str(dataset.notes):
            warn(where, f" announces {counted(count, 'edge')} but has {found:,}; it may be incomplete")
    if dataset.kind == "edges" and re.search(rb"# *Directed", comments):
        dataset.notes.append("the directions of the edges are ignored")
    return dataset


def read_sheet(sheet: Sheet, options: Options) -> Dataset:
    """The data in `sheet`. A graph may come back as its matrix."""
    if not sheet.sample:
        raise InputError(sheet.where, " is empty")
    if options.kind == "edges" and (matrix := adjacency_matrix(sheet, options)) is not None:
        return matrix
    if options.kind == "edges" or (options.kind is None and edges.names_its_ends(sheet, options)):
        table = table_of(sheet, options, edges.edge_layout(sheet, options))
        return read_rows(table, replace(options, kind="edges"))
    may_be_matrix = options.kind != "points" and options.columns is None
    if may_be_matrix and (matrix := named_matrix(sheet, options)) is not None:
        return matrix
    if may_be_matrix and not options.describes_rows and (pairs := _headed_pairs(sheet, options)):
        return read_rows(pairs, options)
    may_be_matrix &= sum(map(is_text, sheet.sample[-1].cells[:5])) < 2  # A row of a matrix has one name.
    if options.kind == "distances":
        rows = None
        with suppress(InputError):
            rows = None if may_be_matrix and has_shape(sheet, options) else table_of(sheet, options)
        with suppress(NoDistancesError):
            if rows and rows.layout.body:
                return read_rows(rows, options)
        return read_matrix(sheet, options)
    if may_be_matrix and not options.describes_rows and (matrix := guess_matrix(sheet, options)) is not None:
        return matrix
    return read_rows(table_of(sheet, options), options)


def table_of(sheet: Sheet, options: Options, layout: Layout | None = None) -> Table:
    """`sheet` with its `layout`, or with the one that it seems to have."""
    table = Table(sheet, layout or find_layout(sheet, options))
    if options.header is None:
        table.warn_of_titles()
    return table


def read_rows(table: Table, options: Options) -> Dataset:
    """The data in a table with one record to a row."""
    if not table.layout.body:
        raise InputError(table.where, f" has no {'edges' if options.kind == 'edges' else 'rows of data'}")
    found = interpret(table, options)
    is_bare = options.header is None and table.layout.header_line is None and not table.holds_points
    if is_bare and found.kind != "distances":
        warn_of_first_line(table, found)
    return as_dataset(table, found, options)


def read_vertices(sheet: Sheet, body: list[Row], options: Options) -> Dataset:
    """The points in a format that has no header, and no other meaning for its rows."""
    table = Table(sheet, Layout([""] * usual_width(body), body))
    table.holds_points = True
    table.notes = [note for note in table.notes if "above the table" not in note]
    return read_rows(table, replace(options, kind="points"))


def _headed_pairs(sheet: Sheet, options: Options) -> Table | None:
    """The table under a header such as i,j,distance. Three such rows must not pass for a square."""
    for k, row in enumerate(sheet.sample[:10]):
        if options.header in (None, row.line) and len(row.cells) < 6 and named_ends(row.cells):
            table = Table(sheet, layout_under(sheet, row, sheet.sample[k + 1 :]))
            if table.layout.body and not any(map(is_number, row.cells)):
                return table if pairs_by_name(table, options.kind == "distances") else None
    return None


def _comments(text: bytes) -> bytes:
    return match[0] if (match := _COMMENTS.match(text)) else b""
