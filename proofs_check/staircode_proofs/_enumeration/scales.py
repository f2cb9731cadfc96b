"""Random spaces with near ties and mixed scales, and neighbours that differ by a swap.

Uniform draws seldom have two values that nearly tie, and instability lives just there. This is generator 2.
Whatever changes its draws changes what a checkpoint means, so that takes a new generator.
"""

import numpy as np

from staircode_proofs._enumeration import families
from staircode_proofs._enumeration.settings import Settings
from staircode_proofs._enumeration.types import Integers

_LENGTH_BITS, _COORDINATE_BITS = 26, 16
"""Sums of lengths, and squared distances, stay exact in float64."""
_PLAIN, _NEAR_TIES, _MIXED_SCALES = range(3)
_GROUP = 4


def draw(rng: np.random.Generator, count: int, n: int, settings: Settings) -> tuple[Integers, Integers]:
    """As `families.draw`. The distances, and f, are each plain, nearly tied or on mixed scales."""
    parameters, f = families.draw(rng, count, n, settings)
    if _has_free_lengths(settings):
        others = (_coordinates if settings.family == "euclidean" else _lengths)(rng, parameters, settings)
        parameters = np.choose(rng.integers(3, size=(count, 1, 1)), [parameters, *others])
    size = parameters.max(axis=(1, 2), initial=0)[:, None] + 1024
    wide = np.where(rng.random((count, n)) < 1 / 3, 1, rng.integers(1, size, (count, n)))
    plain = np.diff(f, axis=1, prepend=0)
    style = rng.choice([_PLAIN, _NEAR_TIES, _NEAR_TIES, _MIXED_SCALES], (count, 1))
    gaps = np.choose(style, [plain, wide, _any_scale(rng, 0, _LENGTH_BITS, (count, n))])
    return parameters, np.where(plain > 0, gaps, 0).cumsum(axis=1)


def _has_free_lengths(settings: Settings) -> bool:
    """Not so with levels, nor in a graph with unit edges."""
    return not settings.levels and (settings.family != "graph" or not settings.tied_distances)


def _any_scale(rng: np.random.Generator, low: int, high: int, shape: tuple[int, ...]) -> Integers:
    """Integers below 2**high, whose numbers of bits are uniform."""
    top = 1 << rng.integers(low + 1, high + 1, shape)
    return rng.integers(top // 2, top)


def _lengths(rng: np.random.Generator, plain: Integers, settings: Settings) -> list[Integers]:
    """Nearly tied lengths, and lengths on mixed scales, for the edges that `plain` has."""
    count, n, _ = plain.shape
    levels = rng.integers(1, 5, (count, 1, 1)) + rng.integers(
        rng.integers(1, n + 1, (count, 1, 1)), size=plain.shape
    )
    if settings.tied_distances:
        noise, mixed = rng.integers(3, size=plain.shape), 1 << 2 * plain % _LENGTH_BITS
    else:
        noise = rng.integers(_any_scale(rng, 10, 18, (count, 1, 1)), size=plain.shape)
        mixed = _any_scale(rng, 6, _LENGTH_BITS, plain.shape)
    uppers = (
        np.triu(np.where(plain > 0, one, 0), 1) for one in ((levels << _LENGTH_BITS - 4) + noise, mixed)
    )
    return [upper + upper.transpose(0, 2, 1) for upper in uppers]


def _coordinates(rng: np.random.Generator, plain: Integers, settings: Settings) -> list[Integers]:
    """Points near a lattice, and points that each lie near another, on a scale of their own."""
    count, n, dimension = plain.shape
    side = 2 * n if dimension == 1 else 4
    noise = 2 if settings.tied_distances else _any_scale(rng, 4, 11, (count, 1, 1))
    near_lattice = rng.integers(side, size=plain.shape) * ((1 << _COORDINATE_BITS) // side)
    reach = _any_scale(rng, 0 if settings.tied_distances else 4, _COORDINATE_BITS - 1, (count, n, 1))
    nested, cases = rng.integers(-reach, reach + 1, plain.shape), np.arange(count)
    for x in range(1, n):
        nested[:, x] += nested[cases, rng.integers(x, size=count)]
    nested = nested[cases[:, None], rng.random((count, n)).argsort(axis=1)]
    return [near_lattice + rng.integers(noise, size=plain.shape), nested - nested.min(axis=1, keepdims=True)]


def with_neighbours(
    rng: np.random.Generator, count: int, n: int, settings: Settings
) -> tuple[Integers, Integers]:
    """`count` spaces in groups of neighbours. Half are plain ones, which more often share an invariant."""
    halves = _groups(rng, count // 2, n, settings), families.with_neighbours(rng, count // 2, n, settings)
    parameters, f = map(np.concatenate, zip(*halves, strict=True))
    return parameters, f


def _groups(rng: np.random.Generator, count: int, n: int, settings: Settings) -> tuple[Integers, Integers]:
    """In each group: a space with its two closest births swapped, that space, and changes of it."""
    drawn, drawn_f = draw(rng, count // _GROUP, n, settings)
    drawn_f = np.where(rng.random((len(drawn), 1)) < 7 / 8, _one_near_tie(rng, drawn, drawn_f), drawn_f)
    drawn, drawn_f = drawn.repeat(_GROUP, axis=0), drawn_f.repeat(_GROUP, axis=0)
    parameters, f = changed(rng, drawn, drawn_f, settings)
    if n > 1:
        gaps = np.diff(drawn_f[::_GROUP], axis=1)
        # Swapping the two oldest points seldom matters, and swapping tied ones gives the same space.
        closeness = np.where(gaps > 0, gaps, np.inf) + rng.random(gaps.shape) + (np.arange(n - 1) == 0) / 2
        x = closeness.argmin(axis=1)
        parameters[::_GROUP] = swapped(drawn[::_GROUP], x, x + 1, settings)
    parameters[1::_GROUP], f[::_GROUP], f[1::_GROUP] = drawn[1::_GROUP], drawn_f[::_GROUP], drawn_f[1::_GROUP]
    return parameters, f


def _one_near_tie(rng: np.random.Generator, parameters: Integers, f: Integers) -> Integers:
    """Births as far apart as the points, but for two. A swap shows most between older and younger points."""
    count, n = f.shape
    size = parameters.max(axis=(1, 2), initial=0)[:, None] + 1024
    gaps = rng.integers(size // 4, size, (count, n))
    gaps[np.arange(count), rng.integers(min(2, n - 1), max(min(3, n), n - 1), size=count)] = 1
    return np.where(np.diff(f, axis=1, prepend=0) > 0, gaps, 0).cumsum(axis=1)


def changed(
    rng: np.random.Generator, parameters: Integers, f: Integers, settings: Settings
) -> tuple[Integers, Integers]:
    """Each space with one change: another f, two points swapped, or a point or edge nudged or replaced."""
    count, n = f.shape[:2]
    spare, other_f = draw(rng, count, n, settings)
    kind = rng.integers(6, size=(count,))
    x, y = rng.integers(n, size=(2, count))
    result = np.where(kind[:, None, None] == 1, swapped(parameters, x, y, settings), parameters)
    nudged = np.flatnonzero((kind == 2) | (kind == 3))
    x, y = x[nudged], y[nudged]
    reach = 1 + (parameters[nudged].max(axis=(1, 2), initial=0) >> rng.integers(1, 20, len(nudged)))
    if settings.family == "euclidean":
        steps = rng.integers(-reach[:, None], reach[:, None] + 1, (len(nudged), settings.dimension))
        result[nudged, x] = np.clip(result[nudged, x] + steps, 0, 2 << _COORDINATE_BITS)
    elif _has_free_lengths(settings):
        old = result[nudged, x, y]
        new = np.clip(old + rng.integers(-reach, reach + 1), 1, 2 << _LENGTH_BITS)
        result[nudged, x, y] = result[nudged, y, x] = np.where(old > 0, new, 0)
    families.replace_one(rng, result, spare, np.flatnonzero(kind > 3), settings)
    if f.ndim == 3:
        other_f = families.with_more_functions(rng, other_f, settings)
    return result, np.where((kind == 0).reshape(-1, *[1] * (f.ndim - 1)), other_f, f)


def swapped(parameters: Integers, x: Integers, y: Integers, settings: Settings) -> Integers:
    """The points x and y change places. The function stays, so that it still never falls."""
    count, n, _ = parameters.shape
    cases, order = np.arange(count), np.tile(np.arange(n), (count, 1))
    order[cases, x], order[cases, y] = y, x
    rows = np.take_along_axis(parameters, order[:, :, None], axis=1)
    return rows if settings.family == "euclidean" else np.take_along_axis(rows, order[:, None], axis=2)
