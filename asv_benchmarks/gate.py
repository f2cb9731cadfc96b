"""`make gate`: count the work of each method and query, and fail if a count is 5% above its baseline.

Counts have no noise. The kernels count what they do (`staircode._base.work`). To that come the calls of
the library's Python functions, and the peak of the bytes that NumPy and Python hold.
"""

import argparse
import json
import sys
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path
from types import FrameType

import numpy as np
from scipy.spatial.distance import pdist, squareform

import staircode
from staircode import graphs
from staircode._base.work import counting
from staircode.sklearn import StaircodeClustering

from .benchmarks.graphs import weighted_graph
from .benchmarks.shapes import curved_sheet, in_order, one_gaussian, spiral
from .benchmarks.workloads import (
    documents,
    fingerprints,
    gaussian_clusters,
    random_function,
    sparse_graph,
    uniform,
)

BASELINE = Path(__file__).with_name("counters.json")
TOLERANCE = 0.05
# Python's own objects differ a little between versions, which would swamp a small count.
LEAST = {"bytes allocated": 2**18}

Work = Callable[[], object]
Counts = dict[str, dict[str, int]]
compute = partial(staircode.compute, n_jobs=1, progress=False)


def computing(data: object, method: str, metric: str = "euclidean", f: object = None) -> Work:
    return partial(compute, data, f, metric, method=method)


def cases() -> dict[str, Work]:
    plane, f = gaussian_clusters(30_000), random_function(30_000)
    code, tangled = compute(plane), compute(uniform(10_000), f[:10_000])
    tied = compute(np.floor(90 * uniform(2000)), np.floor(8 * f[:2000]))
    other, line, grades = compute(plane[:20_000]), code.default_line(), uniform(2000) / 4
    condensed, few, grid = pdist(plane[:1500]), plane[:30], weighted_graph("grid", 10_000)

    def fresh() -> staircode.Staircode:
        return staircode.Staircode(code._steps, code._metadata)

    return {
        "30 points": partial(staircode.compute, few, f[:30]),
        "paper": computing(plane[:600], "paper", f=f[:600]),
        "dense": computing(plane[:4000], "dense", f=f[:4000]),
        "dense, 64-D, default f": computing(gaussian_clusters(2000, 64), "dense"),
        "dense, bits, default f": computing(fingerprints(1500), "dense", "jaccard"),
        "dense, sparse rows, default f": computing(documents(1500), "dense", "cosine"),
        "tree, default f": computing(plane, "tree"),
        "tree, random f": computing(plane, "tree", f=f),
        "tree, 5-D": computing(gaussian_clusters(15_000, 5), "tree", f=f[:15_000]),
        "tree, spiral": computing(spiral(30_000), "tree", f=in_order(30_000)),
        "auto, 50-D": computing(gaussian_clusters(8000, 50), "auto"),
        "auto, 12-D, random f": computing(one_gaussian(8000, 12), "auto", f=f[:8000]),
        "auto, sheet": computing(curved_sheet(8000, 12), "auto"),
        "auto, far groups": computing(one_gaussian(3000, 128) + 1e6 * (f[:3000, None] < 0.5), "auto"),
        "square matrix": computing(squareform(condensed), "auto", "precomputed", f[:1500]),
        "condensed matrix": computing(condensed, "auto", "precomputed", f[:1500]),
        "sparse matrix": computing(sparse_graph(30_000, 200_000), "auto", "precomputed", f),
        "graph, random f": partial(graphs.compute, grid, f[:10_000], n_jobs=1),
        "graph, sweep": partial(graphs.compute, grid, in_order(10_000), n_jobs=1),
        "density": partial(staircode.gaussian_density, plane[:10_000], n_jobs=1),
        "eccentricity": partial(staircode.eccentricity, plane[:2000], n_jobs=1),
        "first barcode": lambda: fresh().barcode(*line),
        "barcodes": partial(code.barcodes, line[0] * np.linspace(0.5, 2, 50), line[1], 1),
        "treegram": partial(code.treegram, *line),
        "clusters": lambda: fresh().clusters(8),
        "labels": partial(code.labels, 0.1, 0.1),
        "linkage": code.linkage,
        "hilbert": partial(code.hilbert, *grades.T),
        "hilbert_grid": partial(code.hilbert_grid, *grades[:100].T),
        "betti": partial(code.betti, 1),
        "matching distance": partial(staircode.matching_distance, code, other, progress=False),
        "clusterer": partial(StaircodeClustering(8, n_jobs=1).fit, plane),
        "cheap split": partial(tangled.decompose, effort=0),
        "decompose": partial(tangled.decompose, progress=False),
        "decompose, ties": partial(tied.decompose, progress=False),
    }


def measure(work: Work) -> dict[str, int]:
    package, calls = str(Path(staircode.__file__).parent), 0

    def note(frame: FrameType, event: str, _: object) -> None:
        nonlocal calls
        code = frame.f_code  # comprehensions and the like are calls in some versions only
        calls += event == "call" and code.co_filename.startswith(package) and "<" not in code.co_name

    work()  # loads the modules
    tracemalloc.start()
    try:
        with counting() as counts:
            sys.setprofile(note)
            work()
    finally:
        sys.setprofile(None)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
    return {**dict(sorted(counts.items())), "Python calls": calls, "bytes allocated": peak}


def complaints(found: Counts, baseline: Counts) -> list[str]:
    """A count that has come or gone is one too: it could hide any amount of work."""
    lines = [f"{name}: no longer measured" for name in baseline if name not in found]
    for name, counts in found.items():
        known = baseline.get(name, {})
        for unit in sorted(counts.keys() | known.keys()):
            now, before = counts.get(unit), known.get(unit)
            if now is None or before is None:
                lines.append(f"{name}: {unit} is {'no longer' if now is None else 'newly'} counted")
            elif now > (1 + TOLERANCE) * max(before, LEAST.get(unit, 0)):
                lines.append(f"{name}: {unit} rose from {before:,} to {now:,}")
    return lines


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--renew", action="store_true", help="make today's counts the baseline")
    renew = parser.parse_args().renew
    found = {name: measure(work) for name, work in cases().items()}
    if renew:
        lines = [f"{json.dumps(name)}: {json.dumps(counts)}" for name, counts in found.items()]
        BASELINE.write_text("{\n" + ",\n".join(lines) + "\n}\n")
    elif lines := complaints(found, json.loads(BASELINE.read_text())):
        sys.exit("\n".join([*lines, "If that is meant, run `make baseline` and commit the result."]))
    print(f"None of {sum(map(len, found.values()))} counts is over {TOLERANCE:.0%} above the baseline.")


if __name__ == "__main__":
    main()
