"""Many dimensions: against a search for ten neighbours, and awkward data against ordinary."""

from collections.abc import Callable
from functools import partial

import numpy as np
from scipy import sparse
from scipy.special import softmax

from .peers import Race, compute, run_race
from .shapes import one_gaussian
from .workloads import THREADS, Floats, documents, gaussian_clusters, sized


def ten_neighbours(n: int, dimension: int) -> Race:
    import faiss
    from sklearn.neighbors import NearestNeighbors

    points = gaussian_clusters(sized(n, 600), dimension).astype(np.float32)
    faiss.omp_set_num_threads(THREADS)

    def flat_index() -> object:
        index = faiss.IndexFlatL2(dimension)
        index.add(points)
        return index.search(points, 11)

    def brute() -> object:
        return NearestNeighbors(n_neighbors=10, algorithm="brute").fit(points).kneighbors()

    return Race(lambda: compute(points), {"faiss": flat_index, "scikit-learn": brute}, 1 if n > 10**5 else 3)


def _with(points: Floats, where: object, value: object) -> Floats:
    points[where] = value
    return points


AWKWARD: dict[str, Callable[[Floats, np.random.Generator], Floats]] = {
    "a few -999999": lambda x, rng: _with(x, rng.random(x.shape) < 2e-4, -999_999),
    "two far groups": lambda x, rng: x + 1e6 * rng.integers(2, size=(len(x), 1)),
    "tight clusters": lambda x, rng: 1e-4 * x + x[rng.integers(100, size=len(x))],
    "40% zero rows": lambda x, rng: _with(x, rng.random(len(x)) < 0.4, 0),
}


def awkward(kind: str) -> Race:
    ordinary = one_gaussian(sized(20_000, 600), 128)
    points = AWKWARD[kind](ordinary.copy(), np.random.default_rng(9))
    return Race(lambda: compute(points), {"Gaussian data": lambda: compute(ordinary)})


def probabilities() -> Race:
    """Ten classes. The yardstick has the same rows, with 0 for what is below 1e-100."""
    points = softmax(150 * one_gaussian(sized(20_000, 600), 10), axis=1)
    ordinary = np.where(points < 1e-100, 0, points)
    return Race(lambda: compute(points), {"tiny entries set to 0": lambda: compute(ordinary)})


def awkward_rows(kind: str) -> Race:
    ordinary, rng = documents(sized(10_000, 600)), np.random.default_rng(10)
    n, points = ordinary.shape[0], ordinary
    if kind == "timestamps":
        points = sparse.hstack([ordinary, 1.7e9 + rng.integers(10**6, size=(n, 1))], "csr")
    elif kind == "0 and 1":
        points = sparse.csr_array(
            (np.ones(ordinary.nnz), rng.integers(10**7, size=ordinary.nnz), ordinary.indptr)
        )
    metric = "chebyshev" if kind == "chebyshev" else "euclidean"
    return Race(lambda: compute(points, metric=metric), {"sparse documents": lambda: compute(ordinary)}, 2)


EMBEDDINGS: dict[str, tuple[float | None, Callable[[], Race]]] = {
    "40,000 x 16, float32, default f": (0.2, partial(ten_neighbours, 40_000, 16)),
    "40,000 x 50, float32, default f": (0.2, partial(ten_neighbours, 40_000, 50)),
    "200,000 x 50, float32, default f": (0.2, partial(ten_neighbours, 200_000, 50)),
    "20,000 x 384, float32, default f": (0.25, partial(ten_neighbours, 20_000, 384)),
    **{f"20,000 x 128, {kind}": (2, partial(awkward, kind)) for kind in AWKWARD},
    "20,000 class probabilities, down to 1e-320": (5, probabilities),
    **{
        f"10,000 sparse rows, {kind}": (3, partial(awkward_rows, kind))
        for kind in ("timestamps", "0 and 1", "chebyshev")
    },
}


class Embeddings:
    params = (list(EMBEDDINGS),)
    param_names = ("work",)
    unit = "ratio"

    def track_time_over_yardstick(self, work: str) -> float:
        return run_race(EMBEDDINGS[work][1]()).ratio
