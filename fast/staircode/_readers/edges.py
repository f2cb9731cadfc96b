"""Graphs as edge lists: two nodes to a row, and perhaps a weight."""

import re
import unicodedata
from collections.abc import Sequence
from itertools import chain

import numpy as np

from staircode._core.arrays import Floats, Offsets
from staircode._errors import FilePlace, InputError, Option, quoted, warn
from staircode._readers.columns import Columns
from staircode._readers.dataset import Dataset
from staircode._readers.options import Options
from staircode._readers.text.header import Layout, find_layout, headless_layout, layout_under
from staircode._readers.text.numbers import is_number, is_text
from staircode._readers.text.sheet import Row, Sheet
from staircode._readers.text.table import Table
from staircode._readers.wording import COLUMNS, NO_HEADER, listed
from staircode._tables.column_names import folded

# A header with one of these pairs marks a file as an edge list.
_ENDS = (("source", "target"), ("from", "to"), ("node1", "node2"), ("src", "dst"), ("fromnodeid", "tonodeid"))
_POSSIBLE_ENDS = (*_ENDS, ("u", "v"), ("node_1", "node_2"), ("id1", "id2"), ("origin", "destination"))
WEIGHTS = ("weight", "length", "distance")
_ATTRIBUTES = re.compile(rb"[ \t,;]\{[^{}\n]*\}$", re.MULTILINE)
_WEIGHT_ATTRIBUTE = re.compile(rb"'weight': (?:np\.\w+\()?([^,})]+)")


def without_attributes(data: bytes) -> bytes:
    """NetworkX ends each line with a dict, "0 1 {'weight': 4}". Only the weight is kept."""

    def weight(attributes: re.Match[bytes]) -> bytes:
        found = _WEIGHT_ATTRIBUTE.search(attributes[0])
        return attributes[0][:1] + found[1] if found else b""

    return _ATTRIBUTES.sub(weight, data)


def has_attributes(data: bytes) -> bool:
    """Whether the text begins like an edge list that NetworkX wrote."""
    return re.match(rb"[^\s,;]+[ \t,;][^\s,;]+[ \t,;]\{('[^\n]*)?\}\n", data) is not None


def names_its_ends(sheet: Sheet, options: Options) -> bool:
    """Whether a header in `sheet` says that the rows are edges."""
    header = _header_with(sheet, _ENDS)
    return header is not None and are_ends(header.cells, options)


def are_ends(names: Sequence[str], options: Options) -> bool:
    """Whether the columns' `names` say that the rows are edges, and `columns` does not pick others."""
    if not any({*map(folded, names)}.issuperset(pair) for pair in _ENDS):
        return False
    return (
        options.label is None if options.columns is None else tuple(map(folded, options.columns[:2])) in _ENDS
    )


def read_edges(sheet: Sheet, options: Options) -> Dataset:
    """The graph in `sheet`. Its nodes are named as the file spells them, in order of appearance."""
    table = Table(sheet, _layout(sheet, options))
    if not table.layout.body:
        raise InputError(sheet.where, " has no edges")
    if options.header is None:
        table.doubt_titles()
    chosen = edge_columns(table.columns, options)
    records = table.records(chosen[2:], chosen[:2], options.skip_missing, blank_texts=False)
    dataset = graph_of(table.columns, chosen, records.texts, records.numbers, records.lines, options)
    dataset.notes[:0] = table.notes
    nodes, count = dataset.data[0][:2]
    if (
        options.header is None
        and table.layout.header_line is None
        and count == str(len(dataset.data) - 1) != "1"
    ):
        others = {node for edge in dataset.data[1:] for node in edge[:2]}
        if nodes == str(len(others)):
            warn(
                sheet.place(int(records.lines[0])),
                " is read as an edge, but may count the nodes and edges below it; delete it, or pass ",
                NO_HEADER,
                " to confirm",
            )
    return dataset


def edge_columns(columns: Columns, options: Options) -> list[int]:
    """The columns of the two nodes, and of the weight if there is one."""
    if len(columns) < 2:
        raise InputError(
            columns.where, " has one column, but an edge needs two nodes; check ", Option("separator", ...)
        )
    if options.columns is not None:
        chosen = [columns.find(name, Option("columns")) for name in options.columns]
        if len(set(chosen)) != len(chosen) or len(chosen) not in (2, 3):
            raise InputError(
                "for an edge list, ", COLUMNS, " names two columns of nodes and perhaps one of weights"
            )
        return chosen
    pairs = (columns.named(u)[:1] + columns.named(v)[:1] for u, v in _POSSIBLE_ENDS)
    chosen = next((pair for pair in pairs if len(pair) == 2), [0, 1])
    third = [k for k in columns.numeric if k not in chosen and len(columns) == 3 and any(columns.names[:1])]
    unnamed = [2] if 2 in columns.numeric and not any(columns.names) else []
    return chosen + [k for k in columns.named(*WEIGHTS) + third + unnamed if k not in chosen][:1]


def graph_of(
    columns: Columns,
    chosen: list[int],
    ends: list[list[str]],
    weights: Floats,
    lines: Offsets,
    options: Options,
) -> Dataset:
    """The edges from the `chosen` columns: two lists of `ends`, and `weights` of shape (k, 0) or (k, 1)."""
    for k in np.flatnonzero(weights < 0)[:1]:
        raise InputError(
            columns.place(chosen[2], int(lines[k])),
            f': "{weights[k, 0]:g}" is negative; pass ',
            columns.choice(chosen[:2]),
            " to leave the weights out",
        )
    nodes = tuple(dict.fromkeys(chain.from_iterable(zip(*ends, strict=True))))
    if not nodes:
        raise InputError(columns.where, " has no edges")
    _warn_of_near_twins(columns.where, nodes)
    unused = [columns.title(k) for k in range(len(columns)) if k not in chosen and options.columns is None]
    is_wide = len(columns.numeric) == len(columns) > 3 and unused and not are_ends(columns.names, options)
    if is_wide and (len(columns) > 4 or len(lines) == 4 or len(nodes) < 3):
        warn(
            columns.where,
            f" has {len(columns):,} columns of numbers, but is no adjacency matrix, so each row is "
            "read as an edge; ",
            columns.choice(chosen),
            " confirms it",
        )
    return Dataset(
        "edges",
        list(zip(*ends, *weights.T.tolist(), strict=True)),
        f=options.function,
        metric=options.metric or "shortest_path",
        names=nodes,
        columns=tuple(map(columns.title, chosen)),
        notes=[f"not used: {listed(unused)}"] if unused else [],
    )


def _warn_of_near_twins(where: FilePlace, nodes: tuple[str, ...]) -> None:
    """Two spellings of one node would cut the graph in silence."""
    spellings: dict[str, str] = {}
    for node in nodes:
        key = unicodedata.normalize("NFKC", node).casefold().removesuffix(".0").rstrip(".").lstrip("0")
        if (twin := spellings.setdefault(key, node)) != node:
            warn(where, f": {quoted(twin)} and {quoted(node)} are two nodes; spell them alike if not")
            return


def _header_with(sheet: Sheet, pairs: tuple[tuple[str, ...], ...]) -> Row | None:
    for row in sheet.sample[:10]:
        names = set(map(folded, row.cells))
        if any(names.issuperset(pair) for pair in pairs):
            return row
    return None


def _layout(sheet: Sheet, options: Options) -> Layout:
    """Nodes can be words, so a header cannot always be told by its want of numbers."""
    rows = sheet.sample
    if options.header is None:
        asked = tuple(folded(name) for name in options.columns or () if not name.isdecimal())
        header = _header_with(sheet, (asked,) if asked else _ENDS)
        if header is None and rows and _header_with(sheet, _POSSIBLE_ENDS) is rows[0]:
            nodes = {cell for row in rows[1:] for cell in row.cells}
            header = rows[0] if nodes.isdisjoint(rows[0].cells) else None
        if header is not None:
            return layout_under(sheet, header, rows[rows.index(header) + 1 :])
    # A column of numbers under a word shows the header. Nodes such as 1, 2, "hub" must not pass for one.
    all_numeric = [k for k in range(3) if len(rows) > 1 and all(is_number(row.cell(k)) for row in rows[1:])]
    if options.header or any(len(row.cells) > 2 and is_number(row.cells[2]) for row in rows):
        return find_layout(sheet, options)
    if options.header is None and all_numeric[:2] == [0, 1] and all(map(is_text, rows[0].cells)):
        return find_layout(sheet, options)
    layout = headless_layout(sheet, rows, options)
    if options.header is None and layout.header_line is None and len(rows) > 2:
        nodes = {cell for row in rows[1:] for cell in row.cells[:2]}
        if nodes.isdisjoint(rows[0].cells[:2]) and all(map(is_text, rows[0].cells)):
            warn(
                sheet.place(rows[0].line),
                " is read as an edge; pass ",
                Option("header", rows[0].line),
                " if it names the columns, or ",
                NO_HEADER,
                " to confirm",
            )
    return layout
