"""A broad, seeded set of results, to be computed on two machines and compared byte for byte.

`python -m tests.machines.results FILE` stores them. The inputs are made of uniform random numbers by single
additions and multiplications, so they are the same everywhere; a normal deviate would need `log` and `exp`.
"""

import dataclasses
import io
import math
import pickle
import sys
import tempfile
import warnings
from collections.abc import Mapping
from pathlib import Path

import numpy as np
from scipy import sparse

import staircode
from staircode import graphs
from tests.conftest import pytest_sessionstart as check_the_build

NORMS = ["euclidean", "manhattan", "chebyshev", "cosine"]
FOR_BITS = ["hamming", "jaccard", "dice", "rogerstanimoto", "russellrao", "sokalsneath", "yule"]
SCIPYS = ["braycurtis", "canberra", "correlation", "jensenshannon", "mahalanobis", "minkowski", "seuclidean"]
FUNCTIONS = ["codensity", "density", "eccentricity"]


def random(*seed):
    return np.random.default_rng(seed)


def blobs(n, dimension, seed=0):
    rng = random(n, dimension, seed)
    centres = 4 * rng.random((6, dimension))
    return centres[rng.integers(6, size=n)] + (rng.random((n, dimension)) - rng.random((n, dimension)))


def lattice(n, dimension):
    """Full of ties and duplicates."""
    return random(n, dimension).integers(1, 14, (n, dimension)) * 0.1


def staircodes():
    for metric in NORMS:
        for dimension in 1, 2, 3, 5, 40:
            for shape in blobs, lattice:
                points = shape(300, dimension)
                name = f"{metric}: {shape.__name__} in {dimension} dimensions"
                for method in "paper", "dense", "tree":
                    yield f"{name}, {method}", staircode.compute(points, metric=metric, method=method)
                for f in FUNCTIONS[1:]:
                    yield f"{name}, {f}", staircode.compute(points, f, metric, max_scale=30)
    # Large enough for threads, for the chains of the tree and for the screens.
    for n, dimension in (40_000, 2), (10_000, 3), (5_000, 6), (2_500, 100):
        points = blobs(n, dimension)
        for metric in NORMS:
            yield f"{metric}: {n} points", staircode.compute(points, metric=metric, n_jobs=2)
        yield f"euclidean: density of {n // 4} points", staircode.gaussian_density(points[: n // 4])
    for scale in 2.0**-1000, 1e-160, 1e200:
        yield f"euclidean: scaled by {scale}", staircode.compute(blobs(200, 3) * scale, "density")
    yield "euclidean: float32", staircode.compute(blobs(300, 4).astype(np.float32))


def other_spaces():
    rng = random(1)
    points, bits, places = blobs(200, 7) + 1, rng.random((400, 300)) < 0.2, (blobs(400, 2) - 2) * 25
    rows = sparse.csr_array(rng.random((300, 500)) * (rng.random((300, 500)) < 0.05))
    matrix = np.triu(rng.random((300, 300)), 1)
    matrix += matrix.T
    for f in FUNCTIONS:
        for metric in NORMS:
            yield f"{metric}: sparse rows, {f}", staircode.compute(rows, f, metric)
        for metric in FOR_BITS:
            yield f"{metric}: {f}", staircode.compute(bits, f, metric)
        for name, data in {
            "square": matrix,
            "float32": matrix.astype(np.float32),
            "integers": (100 * matrix).astype(np.int8),
            "condensed": matrix[np.triu_indices(300, 1)],
            "sparse": sparse.csr_array(matrix * (matrix < 0.1)),
        }.items():
            yield f"precomputed: {name}, {f}", staircode.compute(data, f, "precomputed")
        yield f"a function: {f}", staircode.compute(points[:40], f, lambda a, b: math.fsum(abs(a - b)))
    f, weights = rng.random(200), rng.random(7)
    for metric in *SCIPYS, "sqeuclidean":
        parameters = {"p": 3} if metric == "minkowski" else None
        yield f"{metric}: points", staircode.compute(points, f, metric, metric_params=parameters)
    for metric in NORMS:
        yield f"weighted {metric}: points", staircode.compute(points, f, metric, metric_params={"w": weights})
    for method in "dense", "tree":
        yield f"haversine: {method}", staircode.compute(places, rng.random(400), "haversine", method=method)


def networks():
    rng = random(2)
    ends = rng.integers(120, size=(400, 2)).tolist()
    edges = [(u, v, weight) for (u, v), weight in zip(ends, (0.5 + rng.random(400)).tolist(), strict=True)]
    for weights in "lengths", "strengths", "ignore":
        for f in "degree", "closeness", "forman_ricci":
            yield f"graph: {f}, {weights}", graphs.compute(edges, f, weights=weights)
        yield f"graph: distances, {weights}", graphs.distances(edges, weights=weights)
        yield f"diffusion: {weights}", graphs.distances(edges, "diffusion", weights=weights)


def answers(code, other):
    sigmas = np.sort(code.births)[:: len(code) // 9]
    epsilons = np.sort(code.flat.heights)[:: len(code) // 7][:6]
    grade, slope = (sigmas[5], epsilons[4]), -0.7 if code.descending else 0.7
    for name in (
        *("prominence", "ranking", "default_line", "barcode", "linkage", "feature_functions", "betti"),
        *("presentation", "signed_measure", "signed_barcode"),
    ):
        yield name, getattr(code, name)()
    for name, line in {"sloped": {"slope": slope, "intercept": 0.01}, "upright": {"sigma": grade[0]}}.items():
        bars, tree = code.barcode(**line), code.treegram(**line)
        yield f"{name} barcode", (bars, bars.lengths, bars.diagram("sigma" if "slope" in line else "epsilon"))
        yield f"{name} treegram", (tree, tree.labels(grade[0]), tree.to_newick())
        yield f"{name} clusters", code.clusters(4, **line)
        yield f"length: {name}", bars.diagram("length")
    yield "barcodes", code.barcodes(slope * np.arange(1, 9), np.arange(8) / 50)
    yield "labels", (code.labels(*grade), code.sublevel(grade[0]), code.corners(code.ranking(2)[1]))
    yield "hilbert", (code.hilbert(*grade), code.hilbert_grid(sigmas, epsilons))
    yield "rank", code.rank(grade, (grade[0], epsilons[5]))
    yield "landscapes", code.landscapes(sigmas, epsilons, 3, 1.3)
    yield "matching distance", staircode.matching_distance(code, other, rtol=0.1)
    for field in 2, 5:
        parts = code.decompose(field)
        yield f"summands over GF({field})", (parts.labels, parts.complete, parts.verify())
        for i, part in enumerate(parts.largest(3)):
            presentation = part.generator_grades, part.relation_grades, part.matrix, part.chains
            yield f"summand {i} over GF({field})", (presentation, part.betti())
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "code")
        code.export_scc(path)
        yield "scc", path.read_bytes()
        code.save(path)
        code.save(path)  # Over a saved file, since systems differ in how one is replaced.
        yield "saved and loaded", (staircode.load(path), staircode.load(io.BytesIO(path.read_bytes())))


def queries():
    for name, points, options in [
        ("blobs", blobs(800, 2), {}),
        ("blobs by density", blobs(500, 3), {"f": "density", "max_scale": 1}),
        ("lattice", lattice(300, 3), {"f": random(3).integers(20, size=300)}),
    ]:
        code, other = (staircode.compute(data, **options) for data in (points, points[::-1] * 1.1))
        for query, answer in answers(code, other):
            yield f"{query}: {name}", answer
    yield "z2_betti: no ties", staircode.compute(lattice(200, 2), random(5).random(200)).z2_betti()
    yield "z2_betti: from points", staircode.z2_betti(lattice(200, 2))


def strata():
    rng = random(4)
    for n in 4, 6, 9, 30, 200:
        for turn in range(4):
            distances, f = rng.integers(1, 4 * n, n * (n - 1) // 2), rng.integers(2 * n, size=n)
            yield f"classify: {n} points, {turn}", staircode.classify(distances, f, "precomputed").to_dict()
    yield "classify: a batch", staircode.classify_batch(rng.integers(1, 30, (2000, 15)), np.arange(6))


def files():
    numbers = blobs(300, 3) * np.array([1, 1e-300, 1e300])
    for name, separator, mark in ("points", ",", "."), ("commas", ";", ","):
        lines = [separator.join(map(repr, row)).replace(".", mark) for row in numbers.tolist()]
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "table.csv")
            path.write_bytes("\n".join([separator.join("xyz"), *lines]).encode())
            yield f"read: {name}", staircode.read(path).data


def leaves(value):
    """The arrays that a result is made of."""
    if isinstance(value, staircode.Staircode):
        value = value.flat, value.births, value.order
    elif isinstance(value, staircode.Barcode | staircode.Treegram):
        value = value.points, value.births, value.deaths, getattr(value, "conquerors", None)
    elif sparse.issparse(value):
        value = value.toarray()
    elif dataclasses.is_dataclass(value):
        value = [getattr(value, field.name) for field in dataclasses.fields(value) if field.name[0] != "_"]
    elif isinstance(value, Mapping):
        value = list(value.items())
    if isinstance(value, list | tuple):
        return [leaf for item in value for leaf in leaves(item)]
    array = np.asarray("None" if value is None else value)
    assert not array.dtype.hasobject, value
    return [array]


def compute():
    """Each result by its name, which is "kind: case"."""
    found = {}
    with warnings.catch_warnings(action="ignore", category=staircode.InputWarning):
        for family in staircodes, other_spaces, networks, queries, strata, files:
            for name, value in family():
                assert name not in found, name
                found[name] = leaves(value)
    return found


if __name__ == "__main__":
    check_the_build()
    Path(sys.argv[1]).write_bytes(pickle.dumps(compute()))
