"""How well each cluster recurs in random halves of the data, by C. Hennig's cluster-wise Jaccard index."""

from collections.abc import Callable
from typing import Any

import numpy as np

from staircode._clustering.labelling import Labels, Partition
from staircode._clustering.line_search import LineSearch
from staircode._core.ages import birth_times, flip
from staircode._core.arrays import Floats, Steps
from staircode._errors import InputError, reworded
from staircode._spaces.validation import is_sparse


def stabilities(
    found: Partition,
    data: Any,
    are_distances: bool,
    built_in: str | None,
    compute: Callable[[Any, str | Floats], Steps],
    n_resamples: int,
    random: np.random.RandomState,
) -> Floats:
    """(k,) Each cluster's best Jaccard index with a cluster of a half, on average over the halves.

    `compute(data, f)` is how `found` was computed, and f is `built_in`, or else the values that it had.
    Each half is cut by the same rules into as many clusters.
    """
    search, k = found.search, len(found.leaders)
    n, values = len(search.ages), flip(birth_times(search.steps), search.steps.descending)
    if are_distances and is_sparse(data):
        built_in = None  # a half has too few edges for it
    total = np.zeros(k)
    for _ in range(n_resamples if k else 0):
        rows = np.sort(random.permutation(n)[: (n + 1) // 2])
        with reworded(
            lambda message: message._after("in half of the data: ") if _is_error(message) else None
        ):
            steps = compute(_subset(data, rows, n, are_distances), built_in or values[rows])
        half = LineSearch(steps, (search.min_size + 1) // 2, search.n_jobs)
        total += best_jaccard(found.labels[rows], Partition(half, k, found.given_line, found.rules).labels, k)
    return total / n_resamples


def best_jaccard(labels: Labels, others: Labels, k: int) -> Floats:
    """(k,) For each cluster of `labels`, the most that it shares with one of `others`, over their union."""
    both = (labels >= 0) & (others >= 0)
    pairs, shared = np.unique_counts(labels[both].astype(np.int64) * k + others[both])
    own, other = np.divmod(pairs, k)
    unions = np.bincount(labels + 1)[own + 1] + np.bincount(others + 1)[other + 1] - shared
    best = np.zeros(k)
    np.maximum.at(best, own, shared / unions)
    return best


def _is_error(message: object) -> bool:
    """The warnings were given for the whole data."""
    return isinstance(message, InputError)


def _subset(data: Any, rows: Labels, n: int, are_distances: bool) -> Any:
    """The rising `rows` of n points, or of their square, sparse or condensed distances."""
    if is_sparse(data):
        return data.tocsr()[rows][:, rows] if are_distances else data.tocsr()[rows]
    if not are_distances:
        return data[rows]
    if data.ndim == 2:
        return data[np.ix_(rows, rows)]
    starts = rows * (2 * n - rows - 3) // 2 - 1
    return np.concatenate([data[start + rows[i + 1 :]] for i, start in enumerate(starts)])
