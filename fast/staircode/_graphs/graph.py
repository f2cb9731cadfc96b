"""NetworkX graphs, adjacency matrices and edge lists, checked and brought into one form."""

import re
from collections.abc import Hashable, Iterable, Mapping
from itertools import chain, islice
from os import PathLike
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from staircode._base.threads import spans
from staircode._core.arrays import Floats, Indices, Offsets
from staircode._core.numbers import relocated
from staircode._errors import InputError, Option, Place, warn
from staircode._spaces.sparse import SparseSpace, canonical
from staircode._tables.cells import is_number
from staircode._tables.edges import POSSIBLE_ENDS, WEIGHT_NAMES, end_columns, weight_candidates
from staircode._tables.frames import FrameColumns, is_frame, sparse_matrix

WEIGHTS = ("lengths", "strengths", "ignore")
BLOCK_ENTRIES = 1 << 18
MOST_DRAWN_NODES, MOST_DRAWN_EDGES = 20_000, 50_000
KINDS = "a NetworkX graph, a scipy.sparse adjacency matrix, or a list of (u, v) or (u, v, weight)"
_GRAPH, _NODES, _ATTRIBUTE = Place("graph"), Option("nodes"), Option("edge_attribute")
_UNWEIGHTED = Option("weights", "ignore")


class Graph(NamedTuple):
    """A simple undirected graph in CSR form: each edge is listed from both of its ends."""

    nodes: list[Hashable]
    starts: Offsets
    neighbours: Indices
    lengths: Floats

    @property
    def arrays(self) -> tuple[Offsets, Indices, Floats]:
        return self.starts, self.neighbours, self.lengths

    def degrees(self) -> Offsets:
        return np.diff(self.starts)

    def tails(self) -> Offsets:
        """The node from which each entry of `neighbours` is listed."""
        return np.repeat(np.arange(len(self.nodes)), self.degrees())

    def edges_to_draw(self) -> Indices | None:
        """(m, 2) each edge once, unless a picture of them would be a blot."""
        if len(self.nodes) > MOST_DRAWN_NODES or len(self.neighbours) > 2 * MOST_DRAWN_EDGES:
            return None
        ends = np.column_stack([self.tails(), self.neighbours]).astype(np.int32)
        return ends[ends[:, 0] < ends[:, 1]]

    def node_sums(self, per_edge: Floats) -> Floats:
        return np.bincount(self.tails(), per_edge, len(self.nodes)).astype(np.float64)

    def matrix(self, per_edge: Floats) -> "sparse.csr_array[np.float64]":
        return sparse.csr_array((per_edge, self.neighbours, self.starts), shape=(len(self.nodes),) * 2)

    def components(self) -> Indices:
        return connected_components(self.matrix(np.ones(len(self.neighbours))), directed=False)[1]

    def blocks(self) -> list[tuple[int, int]]:
        """Runs of nodes few enough that a search from each, or a product with each, is soon over."""
        n = len(self.nodes)
        return spans(0, n, max(1, BLOCK_ENTRIES // (1 + n + len(self.neighbours) // 8)))

    def walk_chances(self, purpose: str) -> Floats:
        """For each edge, the chance that a random walk at its tail takes it next."""
        strengths = self.strengths(purpose)
        return strengths / self.node_sums(strengths)[self.tails()]

    def strengths(self, purpose: str) -> Floats:
        """1 / length, to which the chances of a random walk are proportional."""
        for edge in np.flatnonzero(self.lengths < np.finfo(np.float64).tiny)[:1]:
            ends = self.nodes[self.tails()[edge]], self.nodes[self.neighbours[edge]]
            raise InputError(
                f"edge {ends!r} has length {self.lengths[edge]:g}, but {purpose} divides by lengths; "
                "merge its two nodes, or pass ",
                _UNWEIGHTED,
            )
        return 1 / self.lengths


class _GivenEdges(NamedTuple):
    """Edges as they were given, their ends numbered by row."""

    nodes: list[Hashable]
    tails: Offsets
    heads: Offsets
    weights: Floats

    def name(self, edge: np.intp) -> str:
        return f"edge {(self.nodes[self.tails[edge]], self.nodes[self.heads[edge]])!r}"


def is_networkx(graph: object) -> bool:
    return hasattr(graph, "is_directed") and hasattr(graph, "adj")


def read_graph(graph: Any, nodes: Iterable[Hashable] | None, weights: str, attribute: str) -> Graph:
    """Check `graph` and keep, between each two distinct nodes, the shortest edge."""
    if weights not in WEIGHTS:
        raise InputError(
            Option("weights"), f" must be one of {', '.join(map(repr, WEIGHTS))}, not {weights!r}"
        )
    weighted = weights != "ignore"
    if sparse.issparse(graph):
        edges = _matrix_edges(graph, nodes, weighted)
    elif is_networkx(graph):
        edges = _networkx_edges(graph, nodes, weighted, attribute)
    elif hasattr(graph, "sparse") and graph.shape == (len(graph),) * 2 and "source" not in graph:
        edges = _sparse_frame_edges(graph, nodes, weighted)
    elif is_frame(graph) or (hasattr(graph, "compute") and hasattr(graph, "columns")):
        edges = _listed_edges(
            _frame_edges(graph if is_frame(graph) else graph.compute(), weights, attribute), nodes, weighted
        )
    elif hasattr(graph, "to_networkx") and hasattr(graph, "vs"):
        names = "vertex_attr_hashable='name'" * ("name" in graph.vs.attributes())
        raise InputError("the ", _GRAPH, f" is igraph's; pass graph.to_networkx({names})")
    else:
        edges = _listed_edges(graph, nodes, weighted)
    for edge in np.flatnonzero(~(edges.weights >= 0))[:1]:
        raise InputError(
            f"{edges.name(edge)} has weight {edges.weights[edge]}; weights must be 0 or more, or pass ",
            _UNWEIGHTED,
        )
    with np.errstate(divide="ignore", over="ignore"):
        lengths = 1 / np.abs(edges.weights) if weights == "strengths" else np.abs(edges.weights)
        kept = (lengths < np.inf) & (edges.tails != edges.heads)
        if 4 * lengths[kept].sum() == np.inf:
            raise InputError("the edge lengths add up to more than float64 holds; rescale the weights")
    return _simple_graph(edges.nodes, edges.tails[kept], edges.heads[kept], lengths[kept])


def _simple_graph(nodes: list[Hashable], tails: Offsets, heads: Offsets, lengths: Floats) -> Graph:
    n = len(nodes)
    keys = np.minimum(tails, heads) * n + np.maximum(tails, heads)
    order = np.argsort(keys)
    keys = keys[order]
    firsts = np.flatnonzero(np.diff(keys, prepend=-1))
    shortest = np.minimum.reduceat(lengths[order], firsts)
    low, high = np.divmod(keys[firsts], max(n, 1))
    ends = np.concatenate([high, low]), np.concatenate([low, high])
    both_ways = sparse.csr_array((np.tile(shortest, 2), ends), shape=(n, n))
    both_ways.sort_indices()
    return Graph(nodes, both_ways.indptr.astype(np.int64), both_ways.indices.astype(np.int32), both_ways.data)


def _numbered(nodes: Iterable[Hashable]) -> dict[Hashable, int]:
    row_of: dict[Hashable, int] = {}
    for row, node in enumerate(nodes.tolist() if isinstance(nodes, np.ndarray) else nodes):
        if row_of.setdefault(node, row) != row:
            raise InputError(_NODES, f" lists {node!r} twice, at {row_of[node]} and {row}")
    return row_of


def _matrix_edges(matrix: Any, nodes: Iterable[Hashable] | None, weighted: bool) -> _GivenEdges:
    """The checks are those of a sparse distance matrix, except that the diagonal may hold loops."""
    entries = canonical(matrix).tocoo()
    n = matrix.shape[0]
    names: list[Hashable] = list(range(n) if nodes is None else _numbered(nodes))
    if len(names) != n:
        raise InputError(_NODES, f" has {len(names)} names, but the adjacency matrix has {n} rows")
    proper = entries.row != entries.col
    tails, heads = entries.row[proper], entries.col[proper]
    values = entries.data[proper] if weighted else np.ones(len(tails))
    # The advice for a missing distance, to store inf, would be wrong for a strength.
    for edge in np.flatnonzero(values != values)[:1]:
        raise InputError(Place("graph", (int(tails[edge]), int(heads[edge]))), " is NaN; store no such entry")
    with relocated(lambda place: Place("graph", place.index if len(place.index) == 2 else ())):
        space = SparseSpace(sparse.csr_array((values, (tails, heads)), shape=(n, n)), np.inf, "graph")
    upper = sparse.triu(space.matrix(), format="coo")
    return _GivenEdges(names, upper.row.astype(np.int64), upper.col.astype(np.int64), upper.data)


def _sparse_frame_edges(frame: Any, nodes: Iterable[Hashable] | None, weighted: bool) -> _GivenEdges:
    """A square pandas frame of sparse columns is an adjacency matrix, and its labels are the nodes."""
    given = [list(frame.index), list(frame.columns), *([] if nodes is None else [list(_numbered(nodes))])]
    labels = [one for one in given if one != list(range(len(frame)))] or given
    if any(one != labels[0] for one in labels):
        raise InputError("an adjacency frame's rows, its columns and ", _NODES, " must name the nodes alike")
    return _matrix_edges(sparse_matrix([column for _, column in frame.items()]), labels[0], weighted)


def _networkx_edges(
    graph: Any, nodes: Iterable[Hashable] | None, weighted: bool, attribute: str
) -> _GivenEdges:
    if graph.is_directed():
        raise InputError(
            "the ", _GRAPH, " is directed, but distances are symmetric; pass graph.to_undirected()"
        )
    listed = list(graph.edges(data=attribute))
    if weighted and listed and all(weight is None for _, _, weight in listed):
        if attribute != "weight":
            raise InputError(f"no edge has the attribute {attribute!r}; check ", _ATTRIBUTE)
        first = (item for _, _, own in islice(graph.edges(data=True), 100) for item in own.items())
        if others := [
            *{
                key: 0
                for key, value in first
                if is_number(str(value)) and not re.fullmatch("id|key|_.*", str(key))
            }
        ]:
            likely = next(iter(_likely_weights(others, "lengths")), others[0])
            warn(
                f"no edge has a weight, so each counts as 1, although they have {others!r:.200}; pass ",
                *(Option("edge_attribute", likely), " to take that, or ", _UNWEIGHTED, " to confirm"),
            )
    if nodes is not None:
        nodes = _numbered(nodes)
        for node in graph:
            if node not in nodes:
                raise InputError(f"the graph has {node!r}, which ", _NODES, " does not list; add it")
    pairs = (edge[:2] if edge[2] is None else edge for edge in listed)
    return _listed_edges(pairs, graph if nodes is None else nodes, weighted)


def _frame_edges(frame: Any, weights: str, attribute: str) -> Iterable[tuple[Any, ...]]:
    """The ends are found as in a file. Only the weights go by `attribute`, which a file does not have."""
    table = FrameColumns(frame, spreads_vectors=False)
    labels, named = table.labels, table.named("source")[:1] + table.named("target")[:1]
    if len(named) < 2 and len(labels) > 1 and labels == list(getattr(frame, "index", ())):
        raise InputError(
            "a frame with the same rows as columns could be an adjacency matrix; pass "
            "networkx.from_pandas_adjacency(frame), or name the columns source and target"
        )
    chosen = [k for k, label in enumerate(labels) if label == attribute]
    if not chosen and attribute != "weight" and weights != "ignore":
        raise InputError(f"the frame has no column {attribute!r}, only {labels!r:.200}; check ", _ATTRIBUTE)
    free = [k for k in range(len(labels)) if k not in chosen]
    ends = named if len(named) == 2 else sorted(end_columns(table, free))
    ends = ends if {*ends} <= {*free} else free[:2]
    in_text = [
        k
        for k in table.words
        if k not in (*ends, *table.identifiers) and all(map(is_number, table.sample(k)))
    ]
    others = [k for k in sorted(weight_candidates(table, ends) + in_text) if k in free]
    is_unclear = (
        ends == free[:2] != named and not table.named(*chain(*POSSIBLE_ENDS)) and len(others + chosen) > 1
    )
    if len(ends) < 2 or is_unclear or any(labels.count(labels[k]) > 1 for k in ends + chosen):
        raise InputError(
            *("the ends of the ", _GRAPH, f"'s edges are not clear from the columns {labels!r:.200}; "),
            "name one source and one target, and no two alike",
        )
    if others and not chosen and weights != "ignore":
        chosen = table.positions([_weight_column([labels[k] for k in others], weights)])
    return zip(*map(table.cells, ends + chosen * (weights != "ignore")), strict=True)


def _likely_weights(candidates: list[Any], weights: str) -> list[Any]:
    """Columns that were given no names are numbered, by Polars as column_2."""
    fitting = "|".join(WEIGHT_NAMES) if weights == "lengths" else "weight|strength"
    return [one for one in candidates if re.fullmatch(rf"({fitting})s?|(column_)?\d+", str(one), re.I)]


def _weight_column(candidates: list[Any], weights: str) -> Any:
    """The one column beside the ends, with a warning if its name does not say that it holds weights."""
    likely = _likely_weights(candidates, weights)
    choice = Option("edge_attribute", (likely or candidates)[0])
    if len(candidates) > 1 and len(likely) != 1:
        raise InputError(
            f"any of the columns {candidates!r:.200} could hold the weights; choose one, as with ",
            *(choice, ", or pass ", _UNWEIGHTED),
        )
    if not likely:
        warn(
            f"the column {candidates[0]!r} is taken as the edges' {weights}; pass ",
            *(choice, " if that is meant, and otherwise ", _UNWEIGHTED),
        )
    return choice.value


def _array_edges(array: NDArray[Any]) -> Any:
    if array.ndim == 2 and array.shape[0] == array.shape[1]:
        raise InputError(
            "a square array could be an adjacency matrix or a list of edges; "
            "pass scipy.sparse.csr_array(array) for the first, array.tolist() for the second"
        )
    if array.ndim != 2 or array.dtype.kind != "f":
        return array.tolist()
    # Weights make the whole array float, but node 7 should not be named "7.0".
    return [[*(int(end) if end.is_integer() else end for end in row[:2]), *row[2:]] for row in array.tolist()]


def _can_name_a_node(node: Any) -> bool:
    """Missing values cannot: None, NaN, and the NA of pandas, which is neither equal nor unequal."""
    try:
        hash(node)
        return node is not None and bool(node == node)
    except TypeError:
        return False


def _listed_edges(edges: Any, nodes: Iterable[Hashable] | None, weighted: bool) -> _GivenEdges:
    if isinstance(edges, str | bytes | PathLike | Mapping) or not isinstance(edges, Iterable):
        raise InputError("the ", _GRAPH, f" must be {KINDS}, not {type(edges).__name__}")
    if isinstance(edges, np.ndarray):
        edges = _array_edges(edges)
    row_of = _numbered(() if nodes is None else nodes)
    ends, weights = [], []
    for place, edge in enumerate(edges):
        if not isinstance(edge, tuple | list) or len(edge) not in (2, 3):
            raise InputError(Place("graph", (place,)), f" is {edge!r:.60}; the graph must be {KINDS}")
        for node in edge[:2]:
            if not _can_name_a_node(node):
                raise InputError(Place("graph", (place,)), f" ends at {node!r}, which cannot name a node")
            if nodes is not None and node not in row_of:
                raise InputError(
                    Place("graph", (place,)), f" ends at {node!r}, which ", _NODES, " does not list; add it"
                )
            ends.append(row_of.setdefault(node, len(row_of)))
        try:
            weights.append(float(edge[2]) if weighted and len(edge) == 3 else 1.0)
        except (TypeError, ValueError, OverflowError):
            raise InputError(f"edge {tuple(edge[:2])!r} has weight {edge[2]!r}, not a number") from None
    tails, heads = np.array(ends, dtype=np.int64).reshape(-1, 2).T
    return _GivenEdges(list(row_of), tails, heads, np.array(weights, dtype=np.float64))
