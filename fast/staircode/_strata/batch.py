"""The strata of many tiny spaces in one call."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from staircode._base.lazy import pickled_as
from staircode._base.threads import spans
from staircode._core.ages import flip
from staircode._core.arrays import Floats, Indices
from staircode._core.numbers import WORD_BOUND, characteristic, check_finite, exact_floats, real_array
from staircode._errors import InputError, LimitError
from staircode._spaces.matrix import condensed_batch, points_in_condensed
from staircode._spaces.validation import check_descending, checked_max_scale
from staircode._strata.tiny import MAX_TINY_POINTS, Answer, classify_spaces

SPACES_PER_CALL = 4096


@pickled_as("staircode.BatchClassification")
class BatchClassification(NamedTuple):
    """The strata of m spaces of n points. Every answer is decided. Made by `classify_batch`.

    Attributes
    ----------
    ult, rep, er, dec : ndarray of shape (m,)
        Whether each space is in that stratum.
    constant : ndarray of shape (m, n)
        Whether each point has a constant conqueror. The oldest point has one.
    step_counts : ndarray of shape (m, n)
        The number of steps of each point.
    heights : ndarray of shape (m, n, n), or None unless asked for
        ``heights[s, x, y]`` is the height of x at sigma = f(y), or NaN before x is born.

    Examples
    --------
    Two spaces with one staircode, of which only the first is Dec.

    >>> import staircode
    >>> batch = staircode.classify_batch([[15, 16, 13, 14, 12, 11], [15, 16, 12, 14, 13, 11]])
    >>> batch.dec.tolist(), batch.step_counts.tolist()
    ([True, False], [[1, 2, 2, 1], [1, 2, 2, 1]])
    """

    ult: NDArray[np.bool_]
    rep: NDArray[np.bool_]
    er: NDArray[np.bool_]
    dec: NDArray[np.bool_]
    constant: NDArray[np.bool_]
    step_counts: Indices
    heights: Floats | None


def classify_batch(
    distances: ArrayLike,
    f: ArrayLike | None = None,
    *,
    field: int = 0,
    descending: bool = False,
    max_scale: float = math.inf,
    heights: bool = False,
) -> BatchClassification:
    """Decide Ult, Rep, ER and Dec for each of m spaces of n <= 16 points.

    The answers are those of `classify`, without witnesses. The work is compiled, takes one thread
    and releases the GIL.

    Parameters
    ----------
    distances : array_like of shape (m, n, n) or (m, n (n - 1) / 2)
        Square matrices, or condensed ones in the order of `scipy.spatial.distance.pdist`.
        `inf` means no edge.
    f : array_like of shape (n,) or (m, n), optional
        The function values, ties allowed. By default 0, 1, ..., n - 1.
    field : int
        0 for the rationals, or a prime p for GF(p). Only Dec depends on it.
    descending, max_scale
        As in `compute`.
    heights : bool
        Whether to return the staircases too.

    Returns
    -------
    BatchClassification
        Arrays with one row for each space.

    Examples
    --------
    >>> from itertools import permutations
    >>> import staircode
    >>> strata = staircode.classify_batch(list(permutations(range(6, 12))))
    >>> int(strata.rep.sum()), int(strata.er.sum()), int(strata.dec.sum())
    (272, 688, 688)
    """
    check_descending(descending)
    max_scale, prime = checked_max_scale(max_scale), characteristic(field)
    batch = real_array(distances, "distances")
    n = _points_in_each(batch.shape)
    condensed, m = condensed_batch(batch, n), len(batch)
    times = flip(_function_values(f, m, n), descending)
    if max_scale < math.inf:
        condensed = np.where(condensed > max_scale, math.inf, condensed)

    answers = np.empty((4, m), np.uint8)
    constant = np.empty((m, n), np.uint8)
    step_counts = np.empty((m, n), np.int32)
    staircases = np.empty((m, n, n)) if heights else None
    for start, stop in spans(0, m, SPACES_PER_CALL):
        own = slice(start, stop)
        classify_spaces(
            condensed[own],
            times[own] if len(times) > 1 else times,
            prime,
            WORD_BOUND,
            answers[:, own],
            constant[own],
            step_counts[own],
            None if staircases is None else staircases[own],
        )
    for index in np.flatnonzero(answers[3] == Answer.OVERFLOW):
        answers[3, index] = _dec_with_big_numbers(condensed[index], times[index % len(times)])
    ult, rep, er, dec = answers.view(np.bool_)
    return BatchClassification(ult, rep, er, dec, constant.view(np.bool_), step_counts, staircases)


def _dec_with_big_numbers(condensed: Floats, times: Floats) -> bool:
    from staircode._strata.classify import classify  # It loads SciPy, which a batch hardly ever needs.

    return bool(classify(condensed, times, "precomputed", effort=math.inf, progress=False).dec)


def _points_in_each(shape: tuple[int, ...]) -> int:
    n = points_in_condensed(shape[1]) if len(shape) == 2 else shape[-1] if shape else 0
    if n == 0 or shape[1:] not in [(n, n), (n * (n - 1) // 2,)]:
        raise InputError(
            f"distances must have shape (m, n, n) or (m, n (n - 1) / 2) for m spaces of n >= 1 points, "
            f"not {shape}; for one space use classify"
        )
    if n > MAX_TINY_POINTS:
        raise LimitError(
            f"classify_batch takes spaces of at most {MAX_TINY_POINTS} points, not {n}; use classify"
        )
    return n


def _function_values(f: ArrayLike | None, m: int, n: int) -> Floats:
    """The checked values: (m, n), or (1, n) when the spaces share them."""
    values = np.arange(n, dtype=np.float64) if f is None else real_array(f, "f")
    if values.shape not in [(n,), (m, n)]:
        raise InputError(
            f"f must have shape ({n},) or ({m}, {n}) for {m} spaces of {n} points, not {values.shape}"
        )
    values = exact_floats(values, "f")
    check_finite(values, "f")
    return values.reshape(-1, n)
