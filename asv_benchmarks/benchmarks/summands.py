"""The decomposition, over `compute` with f given, on points in the plane."""

import inspect
import math
from functools import partial

import numpy as np

import staircode

from .methods import peak_bytes
from .workloads import THREADS, Floats, best_seconds, gaussian_clusters, random_function, sized, uniform

compute = partial(staircode.compute, n_jobs=THREADS, progress=False)


def space(kind: str, n: int) -> tuple[Floats, Floats]:
    points = gaussian_clusters(n) if kind.startswith("clusters") else uniform(n)
    f = staircode.codensity(points) if kind.startswith("clusters") else random_function(n)
    if kind.endswith("100 values"):
        f = np.searchsorted(np.sort(f), f) * 100 // n
    return points, f


def seconds_for(code: staircode.Staircode, effort: float) -> float:
    assert effort == 0 or code.decompose(effort=effort, progress=False).complete
    return best_seconds(lambda: code.decompose(effort=effort, progress=False), 2 if effort else 5)


class Summands:
    """Targets: 3 for the cheap split; for the complete one 30 on 100,000 in clusters, and otherwise 200."""

    params = (
        ["clusters", "uniform", "clusters, 100 values", "uniform, 100 values", "a million in clusters"],
    )
    param_names = ("data",)
    unit = "ratio"
    timeout = 600

    def setup(self, data: str) -> None:
        given = space("clusters", sized(10**6)) if "million" in data else space(data, sized(10**5))
        self.code, self.unit_seconds = compute(*given), best_seconds(lambda: compute(*given), 5)

    def track_cheap_split_over_compute(self, data: str) -> float:
        return seconds_for(self.code, 0) / self.unit_seconds

    def track_complete_over_compute(self, data: str) -> float:
        return seconds_for(self.code, 1) / self.unit_seconds


class Growth:
    params = (["clusters", "uniform"], [10**4, 10**5])
    param_names = ("data", "n")
    unit = "ratio"
    timeout = 1800

    def track_time_for_ten_times_the_points(self, data: str, n: int) -> float:
        small, large = (seconds_for(compute(*space(data, k * sized(n))), math.inf) for k in (1, 10))
        return large / small


class HeavyTies:
    """Ties in both f and the distances. The grid gives NaN unless a third of the effort suffices."""

    unit = "ratio"
    timeout = 600

    def track_grid_over_compute(self) -> float:
        side = math.isqrt(sized(200**2))
        points = np.indices((side, side)).reshape(2, -1).T
        f = np.random.default_rng(0).integers(10, size=side**2)
        decompose = partial(compute(points, f).decompose, effort=1 / 3, progress=False)
        if not decompose().complete:
            return math.nan
        return best_seconds(decompose, 2) / best_seconds(lambda: compute(points, f), 5)

    def track_distance_to_a_rounded_copy_over_compute(self) -> float:
        if "atol" not in inspect.signature(staircode.matching_distance).parameters:
            return math.nan
        points, f = uniform(30), np.arange(30) % 3
        a, b = compute(points, f), compute(points[::-1].astype(np.float32), f[::-1])
        compare = partial(staircode.matching_distance, a, b, atol=1e-6, progress=False)
        assert compare().converged
        return best_seconds(compare, 5) / best_seconds(lambda: compute(points, f), 5)


class Memory:
    """Target: under 4 GB."""

    unit = "bytes"

    def track_peak_for_a_million_in_clusters(self) -> float:
        return peak_bytes(*space("clusters", sized(10**6)), ".decompose()")
