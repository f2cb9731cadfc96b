"""Time, memory, counts and growth of `compute`, by method."""

import math
import subprocess
import sys
import tempfile
from functools import partial
from typing import Any

import numpy as np
from scipy.spatial.distance import pdist, squareform

import staircode
from staircode._compute.problem import prepare

from .shapes import CLOUDS, SHAPES
from .workloads import THREADS, Floats, best_seconds, gaussian_clusters, random_function, sized, sparse_graph

compute = partial(staircode.compute, n_jobs=THREADS, progress=False)


def seconds_for(n: int, method: str, dimension: int = 2, repeats: int = 3) -> float:
    points = gaussian_clusters(n, dimension)
    f = staircode.codensity(points)
    return best_seconds(lambda: compute(points, f, method=method), repeats)


class Methods:
    """Each method on an input that takes it a fraction of a second."""

    params = (["paper", "dense", "dense, 64-D", "tree", "tree, 3-D", "square", "condensed", "sparse"],)
    param_names = ("work",)

    def setup(self, work: str) -> None:
        self.method, self.metric = work.split(",")[0], "euclidean"
        n = sized({"paper": 2000, "dense": 10_000, "tree": 300_000, "sparse": 200_000}.get(self.method, 5000))
        self.data: Any = gaussian_clusters(n, {"dense, 64-D": 64, "tree, 3-D": 3}.get(work, 2))
        self.f = random_function(n)
        if work in ("square", "condensed", "sparse"):
            self.method, self.metric = "auto", "precomputed"
            self.data = sparse_graph(n, 10 * n) if work == "sparse" else pdist(self.data)
            self.data = squareform(self.data) if work == "square" else self.data

    def time_compute(self, work: str) -> None:
        compute(self.data, self.f, self.metric, method=self.method)

    def peakmem_compute(self, work: str) -> None:
        self.time_compute(work)

    def track_steps(self, work: str) -> int:
        return prepare(self.data, self.f, self.metric).record(self.method, THREADS, False).recorder.step_count

    def track_candidate_edges(self, work: str) -> int:
        return prepare(self.data, self.f, self.metric).record(self.method, THREADS, False).recorder.edge_count

    track_steps.unit = "steps"
    track_candidate_edges.unit = "edges"


class Functions:
    params = (["codensity", "gaussian_density", "eccentricity"],)
    param_names = ("function",)

    def setup(self, function: str) -> None:
        self.points = gaussian_clusters(sized(300_000 if function == "codensity" else 5000))

    def time_function(self, function: str) -> None:
        getattr(staircode, function)(self.points, n_jobs=THREADS)


class Cliffs:
    params = ([shape for shape in SHAPES if shape != "ordinary"], ["tree", "dense"])
    param_names = ("shape", "method")
    unit = "ratio"

    def track_time_over_ordinary(self, shape: str, method: str) -> float:
        n = sized(10**6 if method == "tree" else 20_000)
        hard, ordinary = (
            best_seconds(partial(compute, *SHAPES[name](n), method=method)) for name in (shape, "ordinary")
        )
        return hard / ordinary


def auto_over_best(n: int, dimension: int, cloud: str, given: bool = False) -> tuple[float, float]:
    """The seconds of `auto`, and of the better method. A hopeless tree is not timed: it can take hours."""
    points = CLOUDS[cloud](sized(n), dimension)
    f = staircode.codensity(points) if given else None
    hopeless = dimension > (128 if cloud == "curved sheet" else 24 if n <= 10_000 else 12)
    methods = ["auto", "dense"] + ["tree"] * (not hopeless) + ["paper"] * (n <= 300)
    auto, *others = (best_seconds(partial(compute, points, f, method=m), 2 + 30_000 // n) for m in methods)
    return auto, min(others)


class Auto:
    params = ([300, 3000, 20_000, 100_000], [2, 4, 6, 8, 12, 24, 50, 128, 384], list(CLOUDS))
    param_names = ("n", "dimension", "cloud")
    unit = "ratio"

    def track_time_over_best_method(self, n: int, dimension: int, cloud: str) -> float:
        auto, best = auto_over_best(n, dimension, cloud)
        return auto / best


class Growth:
    unit = "ratio"

    def track_tree_time_for_ten_times_the_points(self, n: int) -> float:
        return seconds_for(10 * sized(n), "tree", repeats=2) / seconds_for(sized(n), "tree")

    track_tree_time_for_ten_times_the_points.params = ([10**5, 10**6],)
    track_tree_time_for_ten_times_the_points.param_names = ("n",)

    def track_paper_time_over_n2_log_n(self) -> float:
        """From n to 4n points, the growth of the time over the growth of n² log n."""
        n = sized(2000, 50)
        return seconds_for(4 * n, "paper") / seconds_for(n, "paper") / (16 * math.log(4 * n) / math.log(n))


_PEAK_IN_A_FRESH_PROCESS = """
import sys, numpy as np, staircode
def kilobytes(field):
    return next(int(line.split()[1]) for line in open("/proc/self/status") if line.startswith(field))
points, f = np.load(sys.argv[1]), np.load(sys.argv[2])
staircode.compute(points[:2000], f[:2000])
before = kilobytes("VmRSS")
staircode.compute(points, f, n_jobs=int(sys.argv[3])){then}
print(1024 * (kilobytes("VmHWM") - before))
"""


def peak_bytes(points: Floats, f: Floats, then: str = "") -> float:
    """The memory beyond the input that `compute` takes, with the call `then` on its result."""
    with tempfile.TemporaryDirectory() as folder:
        files = [f"{folder}/points.npy", f"{folder}/f.npy"]
        np.save(files[0], points)
        np.save(files[1], f)
        program = _PEAK_IN_A_FRESH_PROCESS.format(then=then)
        return float(subprocess.check_output([sys.executable, "-c", program, *files, str(THREADS)]))


class Memory:
    params = ([10**6, 10**7],)
    param_names = ("n",)
    unit = "bytes"

    def track_bytes_per_point_beyond_the_input(self, n: int) -> float:
        points = gaussian_clusters(sized(n))
        return peak_bytes(points, staircode.codensity(points)) / len(points)
