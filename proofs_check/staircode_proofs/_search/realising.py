"""Putting an order of the distances into Euclidean space. Floats find the points, and integers check them."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations, islice, product
from typing import Any

import numpy as np
import sympy
from numpy.typing import NDArray

from staircode_proofs._enumeration.cases import _root as square_root
from staircode_proofs._enumeration.types import Integers
from staircode_proofs._errors import ProofError
from staircode_proofs._exact.numbers import exact
from staircode_proofs._space.space import Space, as_space

Floats = NDArray[np.float64]
Placement = tuple[list[list[Any]], list[Any]]
"""Rational coordinates, and a weight for each axis: the points are the coordinates times its square root."""

STARTS = 200
_MOST_POINTS = 32
_STEPS_PER_START = 300
_LATTICE_POINTS, _TRIES_PER_START = 3000, 100


def realise(space: Space, dimension: int, *, starts: int = STARTS, seed: int = 0) -> Space | None:
    """Points of Euclidean space whose distances are in the same order as those of a space, ties included.

    Parameters
    ----------
    space : Space
        On at most 32 points, at positive distances.
    dimension : int
        The number of coordinates. n - 1 is enough for any order on n points.
    starts : int
        How many times the numerical search may begin anew.
    seed : int
        For those starts.

    Returns
    -------
    Space or None
        It has exact ``coordinates`` and the same f. They are integers unless the distances have ties.
        None means that no such points were found, and not that there are none.

    Examples
    --------
    >>> from staircode_proofs import Space, realise
    >>> plane = realise(Space([15, 16, 12, 14, 13, 11]), 2)
    >>> len(plane.coordinates[0]), bool(plane.d[2][3] < plane.d[0][3] < plane.d[1][3]), plane.dec
    (2, True, False)
    >>> realise(Space([1, 1, 1]), 2).coordinates
    ((0, 0), (2, 0), (1, sqrt(3)))
    >>> realise(Space([1, 1, 1]), 1, starts=5) is None
    True
    """
    for name, value, least in ("dimension", dimension, 1), ("starts", starts, 1), ("seed", seed, 0):
        if not isinstance(value, int | np.integer) or isinstance(value, bool) or value < least:
            raise ProofError(f"{name} must be an integer of at least {least}, not {value!r}")
    n, lengths = as_space(space).n, [space.d[x][y] for x, y in combinations(space.points, 2)]
    if n > _MOST_POINTS or 0 in lengths:
        raise ProofError(f"realise takes at most {_MOST_POINTS} points, none at distance 0 from another")
    if space.coordinates is not None and len(space.coordinates[0]) <= dimension:
        return Space.from_points([(*p, *[0] * (dimension - len(p))) for p in space.coordinates], space.f)
    ranks = _ranks(lengths)
    for points, weights in _candidates(np.array(ranks, np.int64), n, min(dimension, n - 1), starts, seed):
        squares = [
            sum(w * (a - b) ** 2 for w, a, b in zip(weights, p, q, strict=True))
            for p, q in combinations(points, 2)
        ]
        if 0 not in squares and _ranks(squares) == ranks:
            # Distinct points obey the axioms, which take long to check in square roots.
            found = Space(map(_root, squares), space.f, metric=False)
            found._coordinates = tuple(
                (*(exact(a * _root(w)) for a, w in zip(p, weights, strict=True)), *[0] * (dimension - len(p)))
                for p in points
            )
            return found
    return None


def _ranks(values: Sequence[Any]) -> list[int]:
    rank = {value: index for index, value in enumerate(sorted(set(values)))}
    return [rank[value] for value in values]


def _root(square: Any) -> Any:
    square = exact(square)
    return square_root(square) if type(square) is int and square < 2**42 else exact(sympy.sqrt(square))


def _candidates(ranks: Integers, n: int, dimension: int, starts: int, seed: int) -> Iterator[Placement]:
    """Placements that may have the order. Rounding breaks ties, so those take other ways."""
    if n < 3:
        yield [[x] for x in range(n)], [1]
        return
    rng, has_ties = np.random.default_rng(seed), ranks.max() + 1 < len(ranks)
    if has_ties and dimension == n - 1:
        # Lengths that are nearly equal are those of a simplex.
        for base in (1 << bits for bits in range(32)):
            yield from _with_squares((base + ranks).tolist(), n, dimension)
    fit, roundings = _Fit(ranks, n), 0
    for start in range(starts):
        # The first start, and some later ones, lie near a classical scaling of the ranks.
        noise = rng.normal(size=(n, dimension)) * math.sqrt(len(ranks))
        points = fit.minimised(noise * (start > 0) / 3 + fit.scaling(dimension) if start % 4 == 0 else noise)
        if points is not None and not has_ties:
            yield from _rounded(points)
        elif points is not None:
            yield from _with_simple_squares(fit.squares(points), ranks, n, dimension)
            if not roundings:
                yield from _on_a_lattice(ranks, n, dimension, starts * _TRIES_PER_START)
            roundings += 1


class _Fit:
    """Least squares on the squared lengths: each is to exceed all shorter ones by 1, and equal its ties."""

    def __init__(self, ranks: Integers, n: int) -> None:
        self._ranks, self._n = ranks, n
        first, second = np.triu_indices(n, 1)
        self._ends = np.eye(n)[first] - np.eye(n)[second]
        self._is_before, self._is_tied = ranks[:, None] < ranks, np.triu(ranks[:, None] == ranks, 1)

    def squares(self, points: Floats) -> Floats:
        return np.asarray(((self._ends @ points) ** 2).sum(axis=1))

    def scaling(self, dimension: int) -> Floats:
        gram = self._ends.T @ ((1.0 + self._ranks)[:, None] * self._ends)
        gram -= np.diag(np.diag(gram))
        centring = np.eye(self._n) - 1 / self._n
        values, vectors = np.linalg.eigh(centring @ gram @ centring)
        return np.asarray(vectors[:, -dimension:] * np.sqrt(np.maximum(values[-dimension:], 1)))

    def minimised(self, points: Floats) -> Floats | None:
        """By damped Gauss-Newton steps. None if they stall before the order is right."""
        misses, damping = self._misses(points), 1.0
        losses = [float((misses**2).sum())]
        for step in range(_STEPS_PER_START):
            if misses.max() < 1 / 2 and np.abs(misses[self._is_tied]).max(initial=0) < 1e-9:
                return points
            if step > 20 and losses[-1] > 0.995 * losses[-20]:
                break
            active = (misses > 0) | self._is_tied
            active = active | active.T
            slopes = 2 * (self._ends[:, :, None] * (self._ends @ points)[:, None]).reshape(len(active), -1)
            curvature = slopes.T @ (active.sum(axis=1)[:, None] * slopes - active @ slopes)
            gradient = slopes.T @ (misses.sum(axis=1) - misses.sum(axis=0))
            curvature += damping * (1 + curvature.trace() / len(gradient)) * np.eye(len(gradient))
            tried = points - np.linalg.solve(curvature, gradient).reshape(points.shape)
            new = self._misses(tried)
            if (loss := float((new**2).sum())) < losses[-1]:
                points, misses, damping = tried, new, max(damping / 5, 1e-12)
            else:
                loss, damping = losses[-1], damping * 4
            losses.append(loss)
        return None

    def _misses(self, points: Floats) -> Floats:
        squares = self.squares(points)
        excess = squares[:, None] - squares
        return np.asarray(self._is_before * np.maximum(excess + 1, 0) + self._is_tied * excess)


def _rounded(points: Floats) -> Iterator[Placement]:
    """On ever finer grids, those that floats do not rule out."""
    points = (points - points.min(axis=0)) / np.ptp(points)
    first, second = np.triu_indices(len(points), 1)
    order = ((points[first] - points[second]) ** 2).sum(axis=1).argsort()
    for size in range(4, 160):
        grid = np.rint(points * 1.25**size)
        if (np.diff(((grid[first] - grid[second]) ** 2).sum(axis=1)[order]) > 0).all():
            yield grid.astype(np.int64).tolist(), [1] * points.shape[1]


def _with_simple_squares(squares: Floats, ranks: Integers, n: int, dimension: int) -> Iterator[Placement]:
    """Where the ties fix the shape, the squared lengths are often in the ratios of small integers."""
    ratios = (np.bincount(ranks, squares) / np.bincount(ranks) / squares.min()).tolist()
    simple = [Fraction(ratio).limit_denominator(1000) for ratio in ratios]
    if all(abs(ratio - one) < 1e-8 for ratio, one in zip(ratios, simple, strict=True)):
        yield from _with_squares([simple[rank] for rank in ranks], n, dimension)


def _with_squares(squares: Sequence[Any], n: int, dimension: int) -> Iterator[Placement]:
    """Points with squared distances in these ratios, if there are any: a Gram matrix as L D L^T."""
    square = dict(zip(combinations(range(n), 2), map(Fraction, squares), strict=True))
    square |= {(y, x): value for (x, y), value in square.items()} | {(x, x): Fraction(0) for x in range(n)}
    gram = [[2 * (square[0, x] + square[0, y] - square[x, y]) for y in range(n)] for x in range(n)]
    axes, weights = [], []
    for x in range(n):
        if (weight := gram[x][x]) > 0:
            axes.append(axis := [value / weight for value in gram[x]])
            weights.append(weight)
            gram = [[gram[i][j] - weight * axis[i] * axis[j] for j in range(n)] for i in range(n)]
    if len(axes) <= dimension and not any(map(any, gram)):
        yield [list(point) for point in zip(*axes, strict=True)], weights


def _on_a_lattice(ranks: Integers, n: int, dimension: int, most_tries: int) -> Iterator[Placement]:
    """Backtracking over small points of the cubic lattice, and of one whose plane is triangular."""
    rank = np.zeros((n, n), np.int64)
    rank[np.triu_indices(n, 1)] = ranks
    rank += rank.T
    axes = min(dimension, 4)
    reach = round(_LATTICE_POINTS ** (1 / axes) / 2)
    box = np.array(list(product(range(-reach, reach + 1), repeat=axes)))
    lattices = [(box, np.ones(axes, np.int64))]
    if axes > 1:
        lattices.append((box[(box[:, 0] + box[:, 1]) % 2 == 0], np.array([1, 3, 4, 4][:axes])))
    # Each next point is the one with the most ties to check, so that wrong branches end early.
    order = list(map(int, np.unravel_index(np.where(np.eye(n), n * n, rank).argmin(), rank.shape)))
    while rest := [x for x in range(n) if x not in order]:
        order.append(
            min(
                rest,
                key=lambda x: (len(np.unique(rank[np.ix_([*order, x], [*order, x])])), rank[x, order].min()),
            )
        )
    for sites, weights in lattices:
        sites = sites[(sites**2 @ weights).argsort(kind="stable")]
        for placed in islice(_placed(sites[:1], sites[1:], weights, rank[np.ix_(order, order)]), most_tries):
            if len(placed) == n:
                found = placed[np.argsort(order)]
                yield (found - found.min(axis=0)).tolist(), weights.tolist()


def _placed(placed: Integers, sites: Integers, weights: Integers, rank: Integers) -> Iterator[Integers]:
    """Every way to place further points so that the distances so far are in order, partial ones too."""
    yield placed
    if (k := len(placed)) == len(rank):
        return
    first, second = np.triu_indices(k, 1)
    squares, ranks = (placed[first] - placed[second]) ** 2 @ weights, rank[first, second]
    # The second point may be taken in the positive orthant.
    options = sites[(sites >= 0).all(axis=1)] if k == 1 else sites
    for x in range(k):
        new, own = (options - placed[x]) ** 2 @ weights, rank[k, x]
        least = max(squares[ranks < own].max(initial=0) + 1, squares[ranks == own].max(initial=0))
        most = min(squares[ranks > own].min(initial=2**40) - 1, squares[ranks == own].min(initial=2**40))
        options = options[(least <= new) & (new <= most)]
    new = (options[:, None] - placed) ** 2 @ weights
    in_order = np.sign(new[:, first] - new[:, second]) == np.sign(rank[k, first] - rank[k, second])
    for site in options[in_order.all(axis=1)]:
        yield from _placed(np.vstack([placed, site]), sites, weights, rank)
