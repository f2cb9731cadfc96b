"""Families of random metric spaces.

A family turns integer parameters into distances. Drawing, nudging and shrinking all act on the
parameters, so they never leave the family. The parameters are coordinates, shaped (m, n, dimension),
or the edge lengths of a graph, shaped (m, n, n), where 0 is no edge.

These plain draws are generator 1, which checkpoints refer to, and the start of generator 2 in `scales`.
"""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from staircode_proofs._enumeration.cases import Cases
from staircode_proofs._enumeration.settings import Settings, function_with
from staircode_proofs._enumeration.types import Integers

WIDE = 2**16
"""The range of the parameters when values should not tie. Squared distances stay exact in float64."""
_NO_PATH = 2**40


def realise(parameters: Integers, f: Integers, settings: Settings) -> Cases:
    """The spaces with these parameters, less those that are no metric spaces or tie where they must not."""
    cases, valid = with_validity(parameters, f, settings)
    return cases.take(np.flatnonzero(valid))


def with_validity(parameters: Integers, f: Integers, settings: Settings) -> tuple[Cases, NDArray[np.bool_]]:
    """All the spaces with these parameters, and which of them the settings allow."""
    n = f.shape[1]
    first, second = _pairs(n)
    if settings.family == "euclidean":
        # With the spaces on the last axis, NumPy's inner loops are long.
        points = np.ascontiguousarray(parameters.transpose(1, 2, 0))
        keys = np.ascontiguousarray(((points[first] - points[second]) ** 2).sum(axis=1).T)
    elif settings.family == "metric" and _is_narrow(parameters[:, first, second]):
        keys = parameters[:, first, second]
    else:
        along_path = np.maximum if settings.family == "ultrametric" else np.add
        lengths = np.where(parameters > 0, parameters, _NO_PATH)
        for via in range(n):
            np.minimum(lengths, along_path(lengths[:, :, via, None], lengths[:, None, via]), out=lengths)
        keys = lengths[:, first, second]
    valid = ((keys > 0) & (keys < _NO_PATH)).all(axis=1)
    if not settings.tied_distances:
        # An ultrametric has no more than n - 1 distinct distances.
        valid &= _distinct(keys) == (n - 1 if settings.family == "ultrametric" else len(first))
    if not settings.tied_function:
        for values in np.moveaxis(np.atleast_3d(f), 2, 0):
            valid &= _distinct(values) == n
    if settings.levels:
        valid &= _distinct(keys) <= settings.levels + 1
    if settings.births:
        valid &= _has_births(np.atleast_3d(f)[:, :, 0], settings.births)
    return Cases(keys, f, parameters, settings.family == "euclidean"), np.asarray(valid)


@cache
def _pairs(n: int) -> tuple[Integers, ...]:
    return np.triu_indices(n, 1)


def _is_narrow(lengths: Integers) -> bool:
    """Lengths within a factor of two have no shortcuts."""
    return bool(lengths.size and 0 < lengths.max() <= 2 * lengths.min())


def draw(rng: np.random.Generator, count: int, n: int, settings: Settings) -> tuple[Integers, Integers]:
    """The parameters and the function values of `count` spaces. f never falls."""
    gaps = rng.integers(1, 10, (count, n))
    if settings.tied_function:
        gaps[:, 1:] *= rng.random((count, n - 1)) < rng.random((count, 1))
    if settings.births:
        gaps = np.maximum(gaps, 1) * np.diff(function_with(settings.births), prepend=0)
    if settings.levels:
        return symmetric(level_lengths(rng, count, n, settings.levels)), gaps.cumsum(axis=1)
    # Few values make ties common. Each space has its own range, to mix few ties with many.
    top = rng.integers(2, 2 * n + 1, (count, 1, 1)) if settings.tied_distances else WIDE
    if settings.family == "euclidean":
        spare = n if settings.dimension == 1 else 0
        return rng.integers(0, top + spare + 1, (count, n, settings.dimension)), gaps.cumsum(axis=1)
    # Lengths within a factor of two are a metric as they stand, in any order. Wider ones get shortcuts.
    low = 1 + (top * rng.random((count, 1, 1)) / 2).astype(np.int64)
    lengths = rng.integers(low, top + 1, (count, n, n))
    if settings.family == "graph":
        present = rng.random((count, n, n)) < rng.uniform(1 / n, min(1, 4 / n), (count, 1, 1))
        lengths = present * (1 if settings.tied_distances else lengths)
        _connect(rng, lengths, 1 if settings.tied_distances else WIDE)
    return symmetric(lengths), gaps.cumsum(axis=1)


def level_lengths(rng: np.random.Generator, count: int, n: int, levels: int) -> Integers:
    """(count, n, n): lengths from `levels` to twice that. Often most are the longest, or all would join."""
    short = rng.random((count, n, n)) < rng.uniform(min(1, 2 / n), 1, (count, 1, 1)) ** 2
    return np.where(short, rng.integers(levels, 2 * levels, (count, n, n)), 2 * levels)


def symmetric(lengths: Integers) -> Integers:
    """The matrices with these entries above the diagonal."""
    upper = np.triu(lengths, 1)
    return upper + upper.transpose(0, 2, 1)


def with_neighbours(
    rng: np.random.Generator, count: int, n: int, settings: Settings, group: int = 8
) -> tuple[Integers, Integers]:
    """`count` spaces in groups: a drawn one, then copies that each differ at one point or one edge.

    Independent draws seldom share an invariant. Near neighbours often do.
    """
    parameters, f = (values.repeat(group, axis=0) for values in draw(rng, count // group, n, settings))
    spare, other_f = draw(rng, count, n, settings)
    cases, role = np.arange(count), np.arange(count) % group
    f[role == 1] = other_f[role == 1]
    replace_one(rng, parameters, spare, cases[role > 1], settings)
    return parameters, f


def replace_one(
    rng: np.random.Generator, parameters: Integers, spare: Integers, cases: Integers, settings: Settings
) -> None:
    """In each of these cases take one point or edge from `spare`, or swap two edges."""
    n = parameters.shape[1]
    x, y = rng.integers(n, size=(2, len(cases)))
    if settings.family == "euclidean":
        parameters[cases, x] = spare[cases, x]
        return
    # Swapping two edges keeps the set of lengths, which invariants such as the staircode remember.
    u, v = rng.integers(n, size=(2, len(cases)))
    swap = (x != y) & (u != v)
    old, new = parameters[cases, x, y], np.where(swap, parameters[cases, u, v], spare[cases, x, y])
    parameters[cases, u, v] = parameters[cases, v, u] = np.where(swap, old, parameters[cases, u, v])
    parameters[cases, x, y] = parameters[cases, y, x] = new


def with_more_functions(rng: np.random.Generator, f: Integers, settings: Settings) -> Integers:
    """Each further function takes the values of another case, in any order."""
    if settings.functions == 1:
        return f
    others = (rng.permuted(rng.permutation(f), axis=1) for _ in range(1, settings.functions))
    return np.stack([f, *others], axis=2)


def _connect(rng: np.random.Generator, lengths: Integers, top: int) -> None:
    """Add a random spanning tree to each graph."""
    count, n, _ = lengths.shape
    cases, order = np.arange(count), rng.random((count, n)).argsort(axis=1)
    for position in range(1, n):
        x, y = order[:, position], order[cases, rng.integers(position, size=count)]
        lengths[cases, x, y] = lengths[cases, y, x] = rng.integers(1, top + 1, count)


def _has_births(f: Integers, births: tuple[int, ...]) -> NDArray[np.bool_]:
    rises = np.diff(function_with(births)) > 0
    if f.shape[1] != sum(births):
        return np.zeros(len(f), bool)
    return np.asarray(((np.diff(f, axis=1) > 0) == rises).all(axis=1))


def _distinct(values: Integers) -> Integers:
    """The number of distinct values in each row."""
    ordered = np.sort(values, axis=1)
    repeats = np.nonzero(ordered[:, 1:] == ordered[:, :-1])[0]
    return np.asarray(values.shape[1] - np.bincount(repeats, minlength=len(values)))
