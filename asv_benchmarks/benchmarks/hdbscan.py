"""HDBSCAN's labels from a staircode, against fast_hdbscan: same run, data and threads."""

from collections.abc import Callable
from functools import partial

from .peers import Race, compute, run_race
from .workloads import THREADS, Floats, gaussian_clusters, sized, uniform

NEIGHBOURS, MIN_CLUSTER_SIZE = 10, 15
DATA = {"clusters": gaussian_clusters, "uniform": uniform}


def labels(draw: Callable[[int], Floats]) -> Race:
    import fast_hdbscan  # slow to load
    import numba

    numba.set_num_threads(min(THREADS, numba.config.NUMBA_NUM_THREADS))
    points = draw(sized(10**6))
    # Unlike scikit-learn's, its min_samples does not count the point itself.
    peer = partial(fast_hdbscan.fast_hdbscan, min_samples=NEIGHBOURS, min_cluster_size=MIN_CLUSTER_SIZE)
    peer(points[:1000])  # compiles it
    return Race(
        lambda: compute(points, n_neighbors=NEIGHBOURS).treegram(1, 0).select(MIN_CLUSTER_SIZE),
        {"fast_hdbscan": lambda: peer(points)},
        repeats=1,
    )


class AgainstHDBSCAN:
    params = (list(DATA),)
    param_names = ("data",)
    unit = "ratio"
    timeout = 600

    def track_time_over_peer(self, data: str) -> float:
        """`compute`, `treegram` and `select` on a million points in the plane. At most 0.5."""
        return run_race(labels(DATA[data])).ratio
