"""Time and memory of each query on a million-point staircode, and the ratios that they must keep."""

import os
import pickle
import tempfile
from collections.abc import Callable
from functools import partial

import numpy as np

import staircode
from staircode import Staircode

from .workloads import THREADS, best_seconds, gaussian_clusters, random_function, sized, uniform

N = sized(1_000_000)


def workload(name: str) -> Callable[[], Staircode]:
    """The computation, with the function already known."""
    points = gaussian_clusters(N) if name == "clusters" else uniform(N)
    f = staircode.codensity(points) if name == "clusters" else random_function(N)
    return partial(staircode.compute, points, f, n_jobs=THREADS, progress=False)


def line_meeting(code: Staircode, bars: int) -> tuple[float, float]:
    """A line parallel to the default one that passes under the tops of `bars` staircases."""
    slope, _ = code.default_line()
    through_tops = np.sort(code.flat.heights[code.flat.offsets[:-1]] - slope * code.births)
    if bars == len(code):
        return slope, float(through_tops[0]) - 1
    return slope, float(through_tops[-bars - 1] + through_tops[-bars]) / 2


class Setting:
    """A saved staircode, and lines and grades that suit it."""

    def __init__(self, path: str) -> None:
        self.path, self.code = path, staircode.load(path)
        self.slope, self.high = line_meeting(self.code, 100)
        _, self.low = line_meeting(self.code, N)
        self.sigma, self.epsilon = (
            float(np.median(self.code.births)),
            float(np.median(self.code.flat.heights)),
        )
        self.grades = 2 * uniform(sized(100_000)) * [self.sigma, self.epsilon]


QUERIES: dict[str, Callable[[Setting], object]] = {
    "nothing": lambda s: None,
    "first barcode": lambda s: Staircode(s.code._steps, s.code._metadata).barcode(s.slope, s.high),
    "barcode, 100 bars": lambda s: s.code.barcode(s.slope, s.high),
    "barcode, all bars": lambda s: s.code.barcode(s.slope, s.low),
    "barcode, vertical": lambda s: s.code.barcode(sigma=s.sigma),
    "barcode, horizontal": lambda s: s.code.barcode(0, s.epsilon),
    "barcodes, 1000 lines": lambda s: s.code.barcodes(s.slope * np.linspace(0.5, 2, 1000), s.high, THREADS),
    "default_line": lambda s: s.code.default_line(),
    "treegram": lambda s: s.code.treegram(s.slope, s.low),
    "clusters": lambda s: s.code.clusters(8),
    "clusters, given line": lambda s: s.code.clusters(8, s.slope, s.high),
    "cluster_counts": lambda s: s.code.cluster_counts(),
    "treegram and select": lambda s: s.code.treegram(1, 0).select(15),
    "treegram and linkage": lambda s: s.code.treegram(1, 0).linkage(),
    "labels": lambda s: s.code.labels(s.sigma, s.epsilon),
    "linkage": lambda s: s.code.linkage(),
    "hilbert, one grade": lambda s: s.code.hilbert(s.sigma, s.epsilon),
    "hilbert, scattered": lambda s: s.code.hilbert(*s.grades.T),
    "hilbert_grid": lambda s: s.code.hilbert_grid(*s.grades[:256].T),
    "rank": lambda s: s.code.rank((s.sigma, 0), (2 * s.sigma, s.epsilon)),
    "ranking": lambda s: s.code.ranking(),
    "feature_functions": lambda s: s.code.feature_functions(THREADS),
    "betti": lambda s: s.code.betti(THREADS),
    "presentation": lambda s: s.code.presentation(THREADS),
    "signed_measure": lambda s: s.code.signed_measure(THREADS),
    "export_scc": lambda s: s.code.export_scc(f"{s.path}.scc"),
    "save": lambda s: s.code.save(f"{s.path}.again"),
    "load": lambda s: staircode.load(s.path),
    "pickle": lambda s: pickle.loads(pickle.dumps(s.code)),
}


class Queries:
    """The staircode is loaded, so that peak memory is the query's. "nothing" is the baseline."""

    params = (list(QUERIES),)
    param_names = ("query",)
    timeout = 300

    def setup_cache(self) -> str:
        workload("clusters")().save("queries.staircode")
        return os.path.abspath("queries.staircode")

    def setup(self, path: str, query: str) -> None:
        self.setting = Setting(path)
        if query.startswith("barcode"):
            self.setting.code.barcode()

    def time_query(self, path: str, query: str) -> None:
        QUERIES[query](self.setting)

    def peakmem_query(self, path: str, query: str) -> None:
        QUERIES[query](self.setting)


class QueryRatios:
    """Both sides of each ratio are timed in the same run."""

    params = (["clusters", "uniform"],)
    param_names = ("data",)
    unit = "ratio"
    timeout = 300

    def setup(self, data: str) -> None:
        self.compute = workload(data)
        self.code = self.compute()

    def over_compute(self, work: Callable[[], object]) -> float:
        return best_seconds(work) / best_seconds(self.compute)

    def track_betti_over_compute(self, data: str) -> float:
        """At most 0.5."""
        return self.over_compute(lambda: self.code.betti(THREADS))

    def track_labels_over_compute(self, data: str) -> float:
        """At most 0.5."""
        epsilon = float(np.median(self.code.flat.heights))
        return self.over_compute(lambda: self.code.labels(np.inf, epsilon))

    def track_linkage_over_compute(self, data: str) -> float:
        """At most 0.5."""
        return self.over_compute(self.code.linkage)

    def track_load_over_compute(self, data: str) -> float:
        """At most 0.1. The file was just written, so it comes from the system's cache."""
        with tempfile.TemporaryDirectory() as folder:
            path = os.path.join(folder, "saved.staircode")
            self.code.save(path)
            return self.over_compute(lambda: staircode.load(path))

    def track_100_bars_over_all_bars(self, data: str) -> float:
        """At most 0.005, once the index is built."""
        few, every = (partial(self.code.barcode, *line_meeting(self.code, bars)) for bars in (100, N))
        assert (len(few()), len(every())) == (100, N)
        return best_seconds(few) / best_seconds(every)


class Z2Betti:
    """On a function without ties, which the method needs."""

    timeout = 300

    def setup(self) -> None:
        self.code = staircode.compute(uniform(N), random_function(N), n_jobs=THREADS, progress=False)

    def time_z2_betti(self) -> None:
        self.code.z2_betti(THREADS)
