"""Staircodes of graphs: a distance between nodes, and a function on them."""

import math
from collections.abc import Collection, Hashable, Iterable, Mapping, Set
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from staircode._base.threads import thread_count
from staircode._compute.problem import prepare
from staircode._core.arrays import Floats, Metadata
from staircode._core.choices import GRAPH_FUNCTIONS, descends
from staircode._core.numbers import relocated
from staircode._errors import InputError, Place
from staircode._graphs import functions, metrics
from staircode._graphs.diffusion import diffusion_matrix
from staircode._graphs.graph import Graph, is_networkx, read_graph
from staircode._spaces.validation import check_descending, checked_max_scale, function_values
from staircode._staircode import Staircode

__all__ = ["compute", "distances", "node_function"]

_Weights = Literal["lengths", "strengths", "ignore"]


def compute(
    graph: Any,
    f: str | Mapping[Any, float] | ArrayLike = "degree",
    metric: str = "shortest_path",
    descending: bool | None = None,
    max_scale: float = math.inf,
    n_jobs: int | None = None,
    *,
    nodes: Iterable[Hashable] | None = None,
    weights: _Weights = "lengths",
    edge_attribute: str = "weight",
    diffusion_time: float = 1.0,
    progress: bool | None = None,
) -> Staircode:
    """The staircode of the nodes of an undirected graph.

    Distances are those of the whole graph at every sigma, and nodes of different components never
    merge. Loops are dropped, and of several edges between two nodes the shortest counts.

    Parameters
    ----------
    graph : networkx.Graph, scipy.sparse matrix, or list or frame of (u, v) or (u, v, weight)
        Each stored entry of an adjacency matrix is an edge, and one triangle is enough. A square
        pandas frame of sparse columns is such a matrix.
    f : str, mapping from nodes to numbers, or array_like of shape (n,)
        A string names a function of `node_function`, or a node attribute of a NetworkX graph.
        An attribute that every node has comes first.
    metric : {"shortest_path", "diffusion"}
        See `distances`. Shortest paths need no n x n matrix here; diffusion does.
    descending : bool, optional
        Whether large f is old. By default it is for "degree" and "closeness" only.
    max_scale : float
        Nodes further apart than this are not joined directly.
    n_jobs : int, optional
        Threads, as in `staircode.compute`.
    nodes : iterable, optional
        Every node, in the order of the rows. By default, the order of a NetworkX graph, of first
        appearance in a list of edges, or 0, ..., n - 1 for a matrix.
    weights : {"lengths", "strengths", "ignore"}
        What an edge's weight means. Strength is 1 / length. An edge without a weight has weight 1.
    edge_attribute : str
        The attribute of a NetworkX graph, or the column of a frame, that holds the weights.
    diffusion_time : float
        The mean number of moves of the random walk behind the diffusion distance.
    progress : bool, optional
        As in `staircode.compute`.

    Returns
    -------
    Staircode
        One staircase per node, named ``str(node)``. An integer always means a row, so node 7 is
        ``code.steps("7")``.

    Notes
    -----
    Under shortest paths each distinct value of f costs at most one Dijkstra search, and the search
    visits only the nodes that are closer to the newborn nodes than to any older one.

    Examples
    --------
    The path from c to a runs through b before b is born.

    >>> from staircode import graphs
    >>> code = graphs.compute([("a", "b"), ("b", "c")], {"a": 0, "c": 1, "b": 2})
    >>> code.steps(2).tolist()
    [[1.0, 2.0], [2.0, 1.0]]
    """
    metrics.check_metric(metric, diffusion_time)
    check_descending(descending)
    max_scale, threads = checked_max_scale(max_scale), thread_count(n_jobs)
    simple = read_graph(graph, nodes, weights, edge_attribute)
    if metric == "diffusion":
        metrics.check_matrix_fits(simple)
    values = _node_values(graph, simple, f, threads, progress)
    name = f if isinstance(f, str) else "function"
    descending = descends(name, descending)
    if metric == "diffusion":
        matrix = diffusion_matrix(simple, diffusion_time, threads, progress)
        problem = prepare(matrix, values, "precomputed", descending, max_scale, threads)
        steps, sketch = problem.record("auto", threads, progress).steps(), problem.metadata.sketch
    else:
        steps = metrics.path_steps(simple, values, descending, max_scale, progress)
        sketch = metrics.landmark_distances(simple)
    metadata = Metadata(
        names=tuple(map(str, simple.nodes)),
        sigma_label=functions.LABELS.get(name, name),
        epsilon_label=metrics.LABELS[metric],
        sketch=sketch,
        sketch_kind="projection",
        edges=simple.edges_to_draw(),
    )
    return Staircode(steps, metadata)


def node_function(
    graph: Any,
    name: str,
    *,
    nodes: Iterable[Hashable] | None = None,
    weights: _Weights = "lengths",
    edge_attribute: str = "weight",
    n_jobs: int | None = None,
) -> dict[Hashable, float]:
    """A function computed from the graph.

    Parameters
    ----------
    graph, nodes, weights, edge_attribute, n_jobs
        As in `compute`.
    name : {"degree", "closeness", "forman_ricci", "ollivier_ricci"}
        The number of neighbours; closeness centrality as in NetworkX; or the mean curvature of a
        node's edges, to 10 decimals. Ollivier's walk stays put with chance 1/2, and needs POT.

    Returns
    -------
    dict
        From nodes to values, in the order of the rows.

    Examples
    --------
    >>> from staircode import graphs
    >>> graphs.node_function([("a", "b"), ("b", "c"), ("c", "d")], "forman_ricci")
    {'a': 1.0, 'b': 0.5, 'c': 0.5, 'd': 1.0}
    """
    if name not in GRAPH_FUNCTIONS:
        raise functions.unknown_function(name)
    simple = read_graph(graph, nodes, weights, edge_attribute)
    values = functions.evaluate(name, simple, thread_count(n_jobs), None)
    return dict(zip(simple.nodes, values.tolist(), strict=True))


def distances(
    graph: Any,
    metric: str = "shortest_path",
    *,
    nodes: Iterable[Hashable] | None = None,
    weights: _Weights = "lengths",
    edge_attribute: str = "weight",
    diffusion_time: float = 1.0,
    n_jobs: int | None = None,
) -> Floats:
    """The distances that `compute` uses, as a matrix: for `staircode.classify`, say.

    Parameters
    ----------
    graph, nodes, weights, edge_attribute, diffusion_time, n_jobs
        As in `compute`.
    metric : {"shortest_path", "diffusion"}
        The least total length of a path, added exactly and rounded once. Or the square root of the
        sum over z of (p(x, z) - p(y, z))**2 / pi(z), where p = exp(t (P - I)), the walk P follows
        edges in proportion to their strength, and pi is its stationary law on the component.

    Returns
    -------
    ndarray of shape (n, n)
        inf between components. At most 20,000 nodes.

    Examples
    --------
    >>> from staircode import graphs
    >>> graphs.distances([("a", "b", 2), ("b", "c", 3)]).tolist()
    [[0.0, 2.0, 5.0], [2.0, 0.0, 3.0], [5.0, 3.0, 0.0]]
    """
    metrics.check_metric(metric, diffusion_time)
    simple = read_graph(graph, nodes, weights, edge_attribute)
    metrics.check_matrix_fits(simple)
    if metric == "diffusion":
        return diffusion_matrix(simple, diffusion_time, thread_count(n_jobs), None)
    return metrics.path_matrix(simple)


def _node_values(graph: Any, simple: Graph, f: Any, threads: int, progress: bool | None) -> Floats:
    if isinstance(f, str):
        attribute = (
            {node: own[f] for node, own in graph.nodes(data=True) if f in own} if is_networkx(graph) else {}
        )
        if f in GRAPH_FUNCTIONS and len(attribute) < max(len(simple.nodes), 1):
            return functions.evaluate(f, simple, threads, progress)
        if not attribute:
            raise functions.unknown_function(f, ", name a node attribute, or pass values")
        f = attribute
    if hasattr(f, "items") or type(f).__module__.startswith("networkx"):  # such as graph.degree
        by_node = dict(f)
        for node in simple.nodes:
            if node not in by_node:
                raise InputError(Place("f"), f" has no value for node {node!r}; give one for every node")
        f = [by_node[node] for node in simple.nodes]
    if not isinstance(f, Collection) or isinstance(f, Set) or len(f) != len(simple.nodes):
        raise InputError(
            Place("f"), f" must have one value for each of the {len(simple.nodes)} nodes, not {f!r:.60}"
        )

    def at_node(place: Place) -> Place:
        return Place(f"f at node {simple.nodes[place.index[0] or 0]!r}") if place.index else place

    with relocated(at_node):
        # As objects, so that each value is judged before NumPy brings them to one type.
        return function_values(f if isinstance(f, np.ndarray) else np.fromiter(f, object), len(f))
