"""Graphs as edge lists: two nodes to a row, and perhaps a weight."""

import unicodedata
from collections.abc import Sequence
from itertools import chain

import numpy as np

from staircode._errors import FilePlace, InputError, Option, quoted, warn
from staircode._tables.column_names import folded
from staircode._tables.columns import Columns
from staircode._tables.pairs import share_names
from staircode._tables.request import Contents, Request
from staircode._tables.wording import COLUMNS, confirmed_by, listed

ENDS = (("source", "target"), ("from", "to"), ("node1", "node2"), ("src", "dst"), ("fromnodeid", "tonodeid"))
"""A header with one of these pairs marks a table as an edge list."""
POSSIBLE_ENDS = (*ENDS, ("u", "v"), ("node_1", "node_2"), ("id1", "id2"), ("origin", "destination"))
WEIGHT_NAMES = ("weight", "length", "distance")
"""The names of a column of weights. An earlier one comes first, wherever it stands."""


def are_ends(names: Sequence[str], request: Request) -> bool:
    """Whether the columns' `names` say that the rows are edges, and `columns` does not pick others."""
    if not any(map({*map(folded, names)}.issuperset, ENDS)):
        return False
    return (
        request.label is None if request.columns is None else tuple(map(folded, request.columns[:2])) in ENDS
    )


def end_columns(table: Columns, among: Sequence[int]) -> list[int]:
    """The columns of the two nodes: by their names, or else the first two, but for a saved index."""
    pairs = (table.named(u)[:1] + table.named(v)[:1] for u, v in POSSIBLE_ENDS)
    if named := next((pair for pair in pairs if len(pair) == 2), None):
        return named
    own = [k for k in among if k not in table.identifiers or k in (*table.words, *table.named("id"))][:2]
    is_indexed = len(own) == 2 and own != among[:2] and not {*own} & {*table.named(*WEIGHT_NAMES)}
    return own if is_indexed and share_names(table, own) else [*among[:2]]


def weight_candidates(table: Columns, ends: Sequence[int]) -> list[int]:
    """The other columns of numbers. A multigraph's key only tells edges apart."""
    return [k for k in table.measured if k not in ends and table.names[k] != "key"]


def read_edges(table: Columns, request: Request) -> Contents:
    """The graph. Its nodes are named as the table spells them, in order of appearance."""
    if len(table) < 2:
        raise InputError(
            table.where, " has one column, but an edge needs two nodes; check ", Option("separator", ...)
        )
    if request.columns is None:
        chosen = end_columns(table, [*range(len(table))])
        chosen += _weight_column(table, chosen) if request.weights != "ignore" else []
    elif len(chosen := table.find_all(request.columns)) not in (2, 3):
        raise InputError(
            "for an edge list, ", COLUMNS, " names two columns of nodes and perhaps one of weights"
        )
    chosen = chosen[:2] if request.weights == "ignore" else chosen
    records = table.records(chosen[2:], chosen[:2], request.skip_missing, blank_texts=False)
    weights = records.numbers.astype(np.float64)
    for k in np.flatnonzero(weights < 0)[:1]:
        raise InputError(
            table.place(chosen[2], int(records.lines[k])),
            f': "{weights[k, 0]:g}" is negative; pass ',
            table.choice(chosen[:2]),
            " to leave the weights out",
        )
    nodes = tuple(dict.fromkeys(chain.from_iterable(zip(*records.texts, strict=True))))
    if not nodes:
        raise InputError(table.where, " has no edges")
    _warn_of_near_twins(table.where, nodes)
    unused = [table.title(k) for k in range(len(table)) if k not in chosen and request.columns is None]
    is_wide = len(table.numeric) == len(table) > 3 and unused and not are_ends(table.names, request)
    if is_wide and (len(table) > 4 or len(weights) == 4 or len(nodes) < 3):
        warn(
            table.where,
            f" has {len(table):,} columns of numbers, but is no adjacency matrix, so each row is "
            "read as an edge",
            *confirmed_by(table.choice(chosen)),
        )
    elif unused and len(chosen) == 2 and request.weights != "ignore":
        numbers = weight_candidates(table, chosen)
        warn_of_no_weight(table.where, [*map(table.key, chosen)], [*map(table.key, numbers)])
    notes = records.notes + [f"not used: {listed(unused)}"] * bool(unused)
    edges = list(zip(*records.texts, *weights.T.tolist(), strict=True))
    return Contents("edges", edges, names=nodes, columns=tuple(map(table.title, chosen)), notes=notes)


def _weight_column(table: Columns, ends: list[int]) -> list[int]:
    free = [k for k in range(len(table)) if k not in ends]
    if (named := weight_among(table.where, [table.names[k] for k in free])) is not None:
        return [free[named]]
    is_third = len(table) == 3 if table.names[0] else not any(table.names)
    return [k for k in weight_candidates(table, ends) if is_third and k == free[0]]


def weight_among(where: FilePlace, names: Sequence[str]) -> int | None:
    """Which of the columns or attributes `names` holds the weights, if its name says so."""
    found = [k for k, name in enumerate(names) if folded(name) in WEIGHT_NAMES]
    best = min(found, key=lambda k: WEIGHT_NAMES.index(folded(names[k])), default=None)
    if best is not None and best != found[0]:
        choice = f"{quoted(names[best])}, not {quoted(names[found[0]])}"
        warn(where, f": the weights are {choice}; ", COLUMNS, " chooses, after the two columns of nodes")
    return best


def warn_of_no_weight(where: FilePlace, ends: Sequence[object], numbers: Sequence[object]) -> None:
    if numbers:
        warn(
            where,
            f": the edges have the numbers {listed([quoted(str(own)) for own in numbers])}, but no weight; ",
            Option("columns", [*ends, numbers[0]]),
            " takes one, and ",
            Option("columns", [*ends]),
            " confirms none",
        )


def _warn_of_near_twins(where: FilePlace, nodes: tuple[str, ...]) -> None:
    """Two spellings of one node would cut the graph in silence."""
    spellings: dict[str, str] = {}
    for node in nodes:
        key = unicodedata.normalize("NFKC", node).casefold().removesuffix(".0").rstrip(".").lstrip("0")
        if (twin := spellings.setdefault(key, node)) != node:
            warn(where, f": {quoted(twin)} and {quoted(node)} are two nodes; spell them alike if not")
            return
