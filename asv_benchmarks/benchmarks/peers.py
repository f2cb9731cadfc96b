"""A whole staircode against one dendrogram from the fastest library: same run, data and threads."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import fastcluster
import numpy as np
import quitefastmst
from scipy.cluster.hierarchy import linkage
from scipy.sparse.csgraph import minimum_spanning_tree
from scipy.spatial.distance import pdist, squareform
from sklearn.cluster import AgglomerativeClustering

import staircode

from .workloads import (
    THREADS,
    Floats,
    best_seconds,
    gaussian_clusters,
    places,
    random_function,
    sized,
    sparse_graph,
    uniform,
)

Work = Callable[[], object]
compute = partial(staircode.compute, n_jobs=THREADS, progress=False)


class Race(NamedTuple):
    ours: Work
    peers: dict[str, Work]
    repeats: int = 3


class Outcome(NamedTuple):
    seconds: float
    peer: str
    peer_seconds: float

    @property
    def ratio(self) -> float:
        return self.seconds / self.peer_seconds


def mst_euclid(points: Floats) -> dict[str, Work]:
    quitefastmst.omp_set_num_threads(THREADS)
    return {"quitefastmst": lambda: quitefastmst.mst_euclid(points)}


def single_linkage(points: Floats) -> object:
    return AgglomerativeClustering(linkage="single").fit(points)


def with_codensity(n: int, dimension: int) -> tuple[Floats, Floats]:
    points = gaussian_clusters(sized(n), dimension)
    return points, staircode.codensity(points)


def clusters(n: int, dimension: int, given: bool = True) -> Race:
    points, f = with_codensity(n, dimension)
    return Race(lambda: compute(points, f if given else None), mst_euclid(points))


def random_square() -> Race:
    points, f = uniform(sized(10**6)), random_function(sized(10**6))
    return Race(lambda: compute(points, f), mst_euclid(points))


def globe() -> Race:
    degrees, population = places()
    latitude, longitude = np.radians(degrees).T
    vectors = np.column_stack(
        [np.cos(latitude) * np.cos(longitude), np.cos(latitude) * np.sin(longitude), np.sin(latitude)]
    )
    return Race(lambda: compute(degrees, population, "haversine", True), mst_euclid(vectors))


def many_dimensions(dimension: int) -> Race:
    points, f = with_codensity(20_000, dimension)
    others = {
        "fastcluster": lambda: fastcluster.linkage_vector(points, "single"),
        "scikit-learn": lambda: single_linkage(points),
    }
    return Race(lambda: compute(points, f), mst_euclid(points) | others, repeats=1)


def matrix(square: bool) -> Race:
    points, f = with_codensity(10_000, 2)
    condensed = pdist(points)
    given = squareform(condensed) if square else condensed
    peer: Work = lambda: fastcluster.linkage(condensed, "single")  # noqa: E731
    return Race(lambda: compute(given, f, "precomputed"), {"fastcluster": peer})


def graph() -> Race:
    n = sized(10**6)
    edges, f = sparse_graph(n, 10 * n), random_function(n)
    return Race(lambda: compute(edges, f, "precomputed"), {"SciPy": lambda: minimum_spanning_tree(edges)})


def few_points() -> Race:
    points, f = with_codensity(30, 2)
    return Race(
        lambda: staircode.compute(points, f),
        {"SciPy": lambda: linkage(pdist(points), "single")},
        repeats=5000,
    )


def every_sublevel_set() -> Race:
    points, f = with_codensity(sized(2000, 30), 2)

    def one_by_one() -> None:
        by_age = points[np.argsort(f, kind="stable")]
        for size in range(2, len(points) + 1):
            single_linkage(by_age[:size])

    return Race(lambda: compute(points, f), {"scikit-learn, once per sublevel set": one_by_one}, repeats=2)


# The work, the most that its ratio should be, and how to set it up.
RACES: dict[str, tuple[float | None, Callable[[], Race]]] = {
    "1,000,000 points, 2-D": (0.7, partial(clusters, 10**6, 2)),
    "1,000,000 points, 2-D, default f": (0.9, partial(clusters, 10**6, 2, False)),
    "1,000,000 points, 2-D uniform, random f": (2.5, random_square),
    "1,000,000 points, 3-D": (1.1, partial(clusters, 10**6, 3)),
    "1,000,000 points, 3-D, default f": (1.4, partial(clusters, 10**6, 3, False)),
    "234,908 GeoNames places": (3, globe),
    "100,000 points, 5-D": (2, partial(clusters, 10**5, 5)),
    "100,000 points, 5-D, default f": (2.3, partial(clusters, 10**5, 5, False)),
    "100,000 points, 8-D": (1, partial(clusters, 10**5, 8)),
    "20,000 points, 64-D": (0.4, partial(many_dimensions, 64)),
    "20,000 points, 784-D": (0.4, partial(many_dimensions, 784)),
    "10,000-point square matrix": (0.4, partial(matrix, True)),
    "10,000-point condensed matrix": (1, partial(matrix, False)),
    "1,000,000 nodes, 10,000,000 edges": (1, graph),
    "30 points": (1, few_points),
    "2,000 points, every sublevel set": (None, every_sublevel_set),
}


def run_race(race: Race) -> Outcome:
    peer_seconds = {peer: best_seconds(work, race.repeats) for peer, work in race.peers.items()}
    fastest = min(peer_seconds, key=peer_seconds.__getitem__)
    return Outcome(best_seconds(race.ours, race.repeats), fastest, peer_seconds[fastest])


class AgainstPeers:
    params = (list(RACES),)
    param_names = ("work",)
    unit = "ratio"

    def track_time_over_peer(self, work: str) -> float:
        return run_race(RACES[work][1]()).ratio
