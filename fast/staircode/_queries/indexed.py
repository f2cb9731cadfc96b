"""The Betti numbers of the Z²-indexed filtration, in which no two points and no two edges tie."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from staircode._base.lazy import pickled_as
from staircode._core.ages import birth_times, flip
from staircode._core.arrays import Floats, Indices, Steps
from staircode._errors import InputError, Phrase
from staircode._kernels.ordering import stable_order
from staircode._queries import counting, merging
from staircode._queries.betti import resolve
from staircode._queries.renumbering import restrict


@pickled_as("staircode.IndexedBetti")
class IndexedBetti(NamedTuple):
    """Betti numbers at integer grades, each grade at most once. Made by `z2_betti`.

    Attributes
    ----------
    beta0, beta1, beta2 : ndarray of shape (m, 2)
        (column, level) rows.
    sigmas : ndarray of shape (n,)
        Column i, counted from 1, stands for ``sigmas[i - 1]``.
    epsilons : ndarray of shape (levels,)
        Level j, counted from 0, stands for ``epsilons[j]``.

    Examples
    --------
    >>> import staircode
    >>> indexed = staircode.z2_betti([0, 5], f=[10, 20])
    >>> indexed.beta1.tolist(), indexed.sigmas.tolist(), indexed.epsilons.tolist()
    ([[2, 1]], [10.0, 20.0], [0.0, 5.0])
    """

    beta0: NDArray[np.int64]
    beta1: NDArray[np.int64]
    beta2: NDArray[np.int64]
    sigmas: Floats
    epsilons: Floats


def z2_betti(steps: Steps, n_jobs: int | None) -> IndexedBetti:
    n = len(steps.order)
    sigmas = flip(birth_times(steps)[steps.order], steps.descending)
    for age in np.flatnonzero(sigmas[1:] == sigmas[:-1])[:1]:
        raise InputError(
            f"points {steps.order[age]} and {steps.order[age + 1]} tie at sigma = {sigmas[age]:g}, and a "
            "staircode lacks the clusters between tied points; ",
            Phrase("pass the data to staircode.z2_betti", "give the data in place of the saved staircode"),
        )
    edges, lengths = _candidates(restrict(steps, steps.order), n_jobs)
    by_length = stable_order(lengths)
    places = np.empty(len(lengths), np.int32)
    places[by_length] = np.arange(1, len(lengths) + 1)
    evicted = merging.evictions(n, edges, places)

    negative = evicted != places
    levels = np.concatenate([[0], negative[by_length].cumsum()])
    columns = edges[negative, 0].astype(np.int64) + 1
    beta2 = np.column_stack([columns, levels[evicted[negative]]])[evicted[negative] > 0]
    return IndexedBetti(
        np.column_stack([np.arange(1, n + 1), np.zeros(n, np.int64)]),
        np.column_stack([columns, levels[places[negative]]]),
        beta2[np.argsort(beta2[:, 0] << 32 | beta2[:, 1])],
        sigmas,
        np.concatenate([[0.0], lengths[by_length[negative[by_length]]]]),
    )


def _candidates(aged: Steps, n_jobs: int | None) -> tuple[Indices, Floats]:
    """(younger, older) edges with the clusters of the data, by younger end, length and older end.

    A step's corner lies in the cluster of the point born then, so edges from that point to the step's
    owner and to its conqueror stand for it. An edge from owner to conqueror would not: among edges of
    equal length it could join two clusters before either has met the new point.
    """
    births = birth_times(aged)
    corners = resolve(aged, n_jobs, cancel=False)
    # A loaded file may hold a step later than every birth, so the search leaves the last one out.
    newborn = counting.places(births[:-1], np.ascontiguousarray(corners.relation_grades[:, 0]))
    # A duplicate has no corners, but here it is a vertex like any other.
    duplicates = np.flatnonzero(aged.heights[aged.offsets[:-1]] == 0).astype(np.int32)
    younger = np.concatenate([duplicates, newborn.repeat(2)])
    older = np.concatenate([aged.conquerors[aged.offsets[duplicates]], corners.relation_points.ravel()])
    lengths = np.concatenate([np.zeros(len(duplicates)), corners.relation_grades[:, 1].repeat(2)])
    arrival = np.argsort(younger, kind="stable")
    arrival = arrival[(younger != older)[arrival]]
    return np.column_stack([younger[arrival], older[arrival]]), lengths[arrival]
