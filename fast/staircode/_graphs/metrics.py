"""Distances between the nodes of a graph. Nodes of different components are infinitely far apart."""

from collections.abc import Callable
from numbers import Real

import numpy as np

from staircode._base.progress import Progress
from staircode._base.threads import thread_map
from staircode._core.arrays import Floats, Indices, Steps
from staircode._core.choices import GRAPH_METRICS
from staircode._errors import InputError, LimitError, Option
from staircode._graphs.graph import Graph
from staircode._graphs.paths import Paths, TiesAreSlow, Voronoi
from staircode._kernels.recorder import Recorder
from staircode._methods.recording import record

LABELS = dict(zip(GRAPH_METRICS, ("shortest-path distance", "diffusion distance"), strict=True))
MAX_MATRIX_NODES = 20_000
MAX_DIFFUSION_TIME = 1e5
LANDMARKS = 4
LEAST_SHARE_DRAWN = 0.9


def check_metric(metric: str, diffusion_time: float) -> None:
    if metric not in GRAPH_METRICS:
        raise InputError(
            "unknown graph ",
            Option("metric"),
            f" {metric!r}; choose from {', '.join(map(repr, GRAPH_METRICS))}",
        )
    if not isinstance(diffusion_time, Real) or not 0 < diffusion_time <= MAX_DIFFUSION_TIME:
        raise InputError(
            Option("diffusion_time"),
            f" must be above 0 and at most {MAX_DIFFUSION_TIME:,.0f}, not {diffusion_time!r}",
        )


def check_matrix_fits(graph: Graph) -> None:
    n = len(graph.nodes)
    if n > MAX_MATRIX_NODES:
        raise LimitError(
            f"the distance matrix of {n:,} nodes takes {8e-9 * n * n:,.1f} GB, and the limit is "
            f"{MAX_MATRIX_NODES:,} nodes; a staircode under ",
            Option("metric", "shortest_path"),
            " needs no matrix",
        )


def map_path_rows(
    graph: Graph, work: Callable[[Floats], Floats], threads: int, bar: Progress
) -> list[Floats]:
    """`work` of each block of rows of the shortest-path matrix, which is never held whole."""
    everyone = np.arange(len(graph.nodes), dtype=np.int32)
    blocks = [everyone[start:stop] for start, stop in graph.blocks()]
    results = []
    with thread_map(threads) as mapper:
        for result in mapper(lambda rows: work(Paths(*graph.arrays).between(rows, everyone)), blocks):
            results.append(result)
            bar.reach(len(results) / len(blocks))
    return results


def path_matrix(graph: Graph) -> Floats:
    everyone = np.arange(len(graph.nodes), dtype=np.int32)
    return Paths(*graph.arrays).between(everyone, everyone)


def path_steps(
    graph: Graph, values: Floats, descending: bool, max_scale: float, progress: bool | None
) -> Steps:
    """The staircode of the shortest-path matrix, without the matrix.

    Paths run through the whole graph, also through nodes that are not yet born, so the graph's
    own edges would not do as candidates.
    """

    def feed(order: Indices, times: Floats, recorder: Recorder, bar: Progress) -> None:
        cells = Voronoi(*graph.arrays, order, times, graph.components(), max_scale)
        done = 0
        while done < len(order):
            edges, nearest, done = cells.advance()
            recorder.note_nearest(nearest)
            recorder.add(edges, done)
            cells.shrink(recorder)
            bar.reach(done / len(order))

    def one_by_one(order: Indices, times: Floats, recorder: Recorder, bar: Progress) -> None:
        feed(order, np.arange(float(len(order))), recorder, bar)

    try:
        return record(feed, values, descending, max_scale, progress).steps()
    except TiesAreSlow:
        return record(one_by_one, values, descending, max_scale, progress).steps()


def landmark_distances(graph: Graph) -> Floats | None:
    """Coordinates to draw by: each node's distance to a few far-flung nodes of the largest component.

    The other components fall on one spot, so a graph with much in them gets no coordinates.
    """
    everyone = np.arange(len(graph.nodes), dtype=np.int32)
    components = graph.components()
    largest = components == np.bincount(components, minlength=1).argmax()
    if largest.sum() <= LEAST_SHARE_DRAWN * len(largest):
        return None
    paths = Paths(*graph.arrays)
    nearest = np.where(largest, np.inf, -1)
    columns = []
    for _ in range(LANDMARKS):
        columns.append(paths.between(everyone[[nearest.argmax()]], everyone)[0])
        nearest = np.minimum(nearest, columns[-1])
    distances = np.column_stack(columns)
    distances[~largest] = 0
    return distances
