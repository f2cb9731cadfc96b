"""Augmented metric spaces, their sublevel sets and compatible orders, and the chain distance."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import chain, combinations, groupby, permutations, product
from math import factorial, prod
from typing import Any, Self, TypeAlias

import sympy
from sympy import oo

from ._errors import InputError, check_limit
from ._numbers import Number, by_value, compare, count_at_most, exact, increasing, less, one_spelling

Point: TypeAlias = int
Edge: TypeAlias = tuple[Point, Point]
Order: TypeAlias = tuple[Point, ...]


class AugmentedSpace:
    """A finite metric space with a real function on it, and an order compatible with the function.

    Parameters
    ----------
    d : square nested sequences of int, Fraction or algebraic SymPy numbers
        Symmetric and non-negative, with a zero diagonal.
    f : sequence of such numbers
        One value for each point. Small is old.
    order : sequence of int, optional
        The points, oldest first. By default ties in `f` go to the lower index.
    check_metric : bool
        False admits any dissimilarity: zeros, broken triangles, and ``oo`` for no edge.

    Attributes
    ----------
    points : tuple of int
        Row indices, oldest first. A sublevel set keeps the indices of the whole space.
    d, f : tuples
        The distances ``d[x][y]`` and values ``f[x]``, by row index.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> ref.AugmentedSpace([[0, 4, 2], [4, 0, 3], [2, 3, 0]], [7, 5, 5])
    <AugmentedSpace d = 4 2 3; f = 7 5 5; order 1 < 2 < 0>
    """

    d: tuple[tuple[Number, ...], ...]
    f: tuple[Number, ...]
    points: Order

    def __init__(
        self,
        d: Iterable[Iterable[Number]],
        f: Iterable[Number],
        order: Iterable[Point] | None = None,
        *,
        check_metric: bool = True,
    ) -> None:
        values = [exact(value, f"f[{x}]") for x, value in enumerate(listed(f, "f"))]
        check_limit("points", len(values))
        spelling = one_spelling(values)
        self.f = tuple(spelling[value] for value in values)
        self.d = _dissimilarity(d, len(values))
        self.points = tuple(sorted(range(len(values)), key=lambda x: by_value(self.f[x])))
        if order is not None:
            self.points = self._compatible(order)
        if check_metric and (failure := self.broken_axiom()):
            raise InputError(f"d is not a metric: {failure}; pass check_metric=False for a dissimilarity")

    @classmethod
    def euclidean(
        cls, coordinates: Iterable[Iterable[Number]], f: Iterable[Number], *, check_metric: bool = True
    ) -> Self:
        """Points of Euclidean space. The distances are exact square roots.

        Parameters
        ----------
        coordinates : n sequences of numbers
            One for each point, all of the same length.
        f, check_metric
            As for `AugmentedSpace`.

        Returns
        -------
        AugmentedSpace
            Ties in f go to the lower index.

        Examples
        --------
        >>> import staircode_reference as ref
        >>> ref.AugmentedSpace.euclidean([(0, 0), (1, 0), (0, 1)], [1, 2, 3])
        <AugmentedSpace d = 1 1 sqrt(2); f = 1 2 3; order 0 < 1 < 2>
        """
        located = [
            [exact(value, f"coordinates[{x}][{i}]") for i, value in enumerate(listed(row, f"point {x}"))]
            for x, row in enumerate(listed(coordinates, "coordinates"))
        ]
        check_limit("points", len(located))
        for x, point in enumerate(located):
            if len(point) != len(located[0]):
                raise InputError(f"point {x} has {len(point)} coordinates, but point 0 has {len(located[0])}")
        squares = [[sum((a - b) ** 2 for a, b in zip(p, q, strict=True)) for q in located] for p in located]
        d = [[sympy.sqrt(sympy.expand(square)) for square in row] for row in squares]
        space = cls(d, f, check_metric=False)
        # Of the axioms, Euclidean distances can break only this one.
        if check_metric and space.edges and space.length(space.edges[0]) == 0:
            raise InputError(f"the points {space.edges[0]} coincide; pass check_metric=False to keep both")
        return space

    @classmethod
    def condensed(
        cls, distances: Iterable[Number], f: Iterable[Number], *, check_metric: bool = True
    ) -> Self:
        """The space whose distances are listed as d01, d02, ..., d12, d13, ...

        Parameters
        ----------
        distances : n (n - 1) / 2 numbers
            The upper triangle, row after row.
        f, check_metric
            As for `AugmentedSpace`.

        Returns
        -------
        AugmentedSpace
            Ties in f go to the lower index.

        Examples
        --------
        >>> import staircode_reference as ref
        >>> ref.AugmentedSpace.condensed([4, 2, 3], [1, 2, 3]).d
        ((0, 4, 2), (4, 0, 3), (2, 3, 0))
        """
        lengths, values = listed(distances, "distances"), listed(f, "f")
        n = len(values)
        if len(lengths) != n * (n - 1) // 2:
            raise InputError(f"{n} points have {n * (n - 1) // 2} distances, but {len(lengths)} were given")
        d: list[list[Number]] = [[0] * n for _ in range(n)]
        for (x, y), length in zip(combinations(range(n), 2), lengths, strict=True):
            d[x][y] = d[y][x] = length
        return cls(d, values, check_metric=check_metric)

    def broken_axiom(self) -> str | None:
        """The first failure of the metric axioms.

        Returns
        -------
        str or None
            The failure in words, or None for a metric.

        Examples
        --------
        >>> import staircode_reference as ref
        >>> space = ref.AugmentedSpace.condensed([9, 2, 3], [1, 2, 3], check_metric=False)
        >>> space.broken_axiom()
        'd[0][1] = 9 exceeds d[0][2] + d[2][1] = 5'
        """
        d = self.d
        for x, y in combinations(sorted(self.points), 2):
            if d[x][y] == 0 or d[x][y] is oo:
                return f"d[{x}][{y}] is {d[x][y]}"
        for (x, y), z in product(combinations(sorted(self.points), 2), self.points):
            if less(d[x][z] + d[z][y], d[x][y]):
                return f"d[{x}][{y}] = {d[x][y]} exceeds d[{x}][{z}] + d[{z}][{y}] = {d[x][z] + d[z][y]}"
        return None

    @cached_property
    def sigmas(self) -> tuple[Number, ...]:
        """The distinct values of f, increasing."""
        return tuple(dict.fromkeys(self.f[x] for x in self.points))

    @cached_property
    def epsilons(self) -> tuple[Number, ...]:
        """Zero and the distinct finite distances, increasing."""
        return increasing([0, *map(self.length, self.edges)])

    @cached_property
    def edges(self) -> tuple[Edge, ...]:
        """The pairs (older, younger) at finite distance, by length, then younger end, then older end."""
        pairs = [(x, y) for y in self.points for x in self.older_than(y) if self.d[x][y] is not oo]
        return tuple(sorted(pairs, key=lambda edge: by_value(self.length(edge))))

    def length(self, edge: Edge) -> Number:
        """The distance between the ends of an edge.

        Parameters
        ----------
        edge : pair of points
            In either order.

        Returns
        -------
        number
            ``oo`` if the edge is missing.

        Examples
        --------
        >>> import staircode_reference as ref
        >>> space = ref.AugmentedSpace.condensed([4, 2, 3], [1, 2, 3])
        >>> {edge: space.length(edge) for edge in space.edges}
        {(0, 2): 2, (1, 2): 3, (0, 1): 4}
        """
        return self.d[edge[0]][edge[1]]

    @property
    def is_injective(self) -> bool:
        """Whether no two points have the same value of f."""
        return len(self.sigmas) == len(self.points)

    @property
    def is_generic(self) -> bool:
        """Whether f is injective and the finite distances are positive and all different."""
        return self.is_injective and len(self.epsilons) == len(self.edges) + 1

    def older_than(self, x: Point) -> Order:
        """The points that come before x in the order.

        Parameters
        ----------
        x : int
            A point.

        Returns
        -------
        tuple of int
            Oldest first.

        Examples
        --------
        >>> import staircode_reference as ref
        >>> ref.AugmentedSpace.condensed([4, 2, 3], [3, 2, 1]).older_than(0)
        (2, 1)
        """
        if x not in self.points:
            raise InputError(f"{x!r} is not among the points {sorted(self.points)}")
        return self.points[: self.points.index(x)]

    def sublevel(self, sigma: Number) -> "AugmentedSpace":
        """X_sigma: the points where f is at most sigma, with their distances and order.

        Parameters
        ----------
        sigma : number
            It may be ``oo``.

        Returns
        -------
        AugmentedSpace
            Its points keep their indices. It may have none.

        Examples
        --------
        >>> import staircode_reference as ref
        >>> ref.AugmentedSpace.condensed([4, 2, 3], [3, 2, 1]).sublevel(2)
        <AugmentedSpace d = 3; f = 2 1; order 2 < 1>
        """
        return self._sublevels[count_at_most(self.sigmas, exact(sigma, "sigma", infinite=True))]

    def reordered(self, order: Iterable[Point]) -> "AugmentedSpace":
        """The same space under another compatible order.

        Parameters
        ----------
        order : sequence of int
            Each point once, oldest first.

        Returns
        -------
        AugmentedSpace
            With the same d and f.

        Examples
        --------
        >>> import staircode_reference as ref
        >>> ref.AugmentedSpace.condensed([4, 2, 3], [1, 2, 2]).reordered([0, 2, 1])
        <AugmentedSpace d = 4 2 3; f = 1 2 2; order 0 < 2 < 1>
        """
        return self._on(self._compatible(order))

    @cached_property
    def _sublevels(self) -> list["AugmentedSpace"]:
        ends = {self.f[x]: age + 1 for age, x in enumerate(self.points)}
        return [self._on(self.points[:end]) for end in [0, *ends.values()]]

    @cached_property
    def _chain_distances(self) -> dict[Point, dict[Point, Number]]:
        """Raise epsilon through the distances, and note when each pair is first joined by a chain."""
        joined: dict[Point, dict[Point, Number]] = {x: {x: 0} for x in self.points}
        for a, b in self.edges:
            if b not in joined[a]:
                for x, y in product(list(joined[a]), list(joined[b])):
                    joined[x][y] = joined[y][x] = self.d[a][b]
        return joined

    def _on(self, points: Order) -> "AugmentedSpace":
        space = object.__new__(AugmentedSpace)
        space.d, space.f, space.points = self.d, self.f, points
        return space

    def _compatible(self, order: Iterable[Point]) -> Order:
        points = listed(order, "order")
        if len(points) != len(self.points) or any(x not in points for x in self.points):
            raise InputError(f"the order {points} must list each of the points {sorted(self.points)} once")
        for x, y in combinations(points, 2):
            if less(self.f[int(y)], self.f[int(x)]):
                raise InputError(f"the order puts {x} before {y}, but f[{y}] < f[{x}]; list small f first")
        return tuple(map(int, points))

    def __len__(self) -> int:
        return len(self.points)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, AugmentedSpace):
            return NotImplemented
        return (self.d, self.f, self.points) == (other.d, other.f, other.points)

    def __hash__(self) -> int:
        return hash((self.d, self.f, self.points))

    def __repr__(self) -> str:
        points = sorted(self.points)
        d = " ".join(str(self.d[x][y]) for x, y in combinations(points, 2))
        f = " ".join(str(self.f[x]) for x in points)
        return f"<AugmentedSpace d = {d}; f = {f}; order {' < '.join(map(str, self.points))}>"


def listed(values: Any, name: str) -> list[Any]:
    if isinstance(values, str | dict | set) or not isinstance(values, Iterable):
        raise InputError(f"{name} is {values!r}; give a list")
    return list(values)


def _dissimilarity(d: Any, n: int) -> tuple[tuple[Number, ...], ...]:
    """`d` as exact numbers, checked to be n by n, symmetric and non-negative with a zero diagonal."""
    given = listed(d.tolist() if isinstance(d, sympy.MatrixBase) else d, "d")
    if len(given) != n:
        raise InputError(f"d has {len(given)} rows but f has {n} values; give one of each for every point")
    rows = [
        [exact(value, f"d[{x}][{y}]", infinite=True) for y, value in enumerate(listed(row, f"d[{x}]"))]
        for x, row in enumerate(given)
    ]
    for x, row in enumerate(rows):
        if len(row) != n:
            raise InputError(f"d[{x}] has {len(row)} entries; d must be square, {n} by {n}")
    spelling = one_spelling([0, *chain(*rows)])
    matrix = tuple(tuple(spelling[value] for value in row) for row in rows)
    for x in range(n):
        if matrix[x][x] != 0:
            raise InputError(f"d[{x}][{x}] is {matrix[x][x]}; the diagonal must be zero")
    for x, y in combinations(range(n), 2):
        if compare(matrix[x][y], matrix[y][x]):
            raise InputError(
                f"d[{x}][{y}] is {matrix[x][y]} but d[{y}][{x}] is {matrix[y][x]}; d must be symmetric"
            )
        if less(matrix[x][y], 0):
            raise InputError(f"d[{x}][{y}] is {matrix[x][y]}; distances must not be negative")
    return matrix


def _orders_within(ties: Sequence[Order]) -> Iterator[Order]:
    """Every way to order each group of tied points. Lazy, where `product` would first store them all."""
    if not ties:
        return iter([()])
    return (first + rest for first in permutations(ties[0]) for rest in _orders_within(ties[1:]))


def compatible_orders(space: AugmentedSpace) -> Iterator[Order]:
    """Every total order in which f(x) < f(y) puts x before y, starting with the space's own.

    Parameters
    ----------
    space : AugmentedSpace
        It has one order if f is injective.

    Returns
    -------
    iterator of tuples of int
        Each lists the n points, oldest first.

    Raises
    ------
    LimitError
        At once, if there are more orders than the limit. See `limits`.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> list(ref.compatible_orders(ref.AugmentedSpace.condensed([4, 2, 3], [1, 2, 2])))
    [(0, 1, 2), (0, 2, 1)]
    """
    ties = [tuple(tie) for _, tie in groupby(space.points, key=lambda x: space.f[x])]
    # The staircode of an order takes about this many comparisons.
    work = len(ties) * len(space) ** 2
    count = prod(factorial(len(tie)) for tie in ties)
    check_limit("orders", count, weight=1 + work // 10_000)
    return _orders_within(ties)


def chain_distance(space: AugmentedSpace, x: Point, y: Point) -> Number:
    """u(x, y): the least epsilon such that hops of at most epsilon lead from x to y.

    Parameters
    ----------
    space : AugmentedSpace
        The hops may pass through any of its points.
    x, y : int
        Two points.

    Returns
    -------
    number
        ``oo`` if no hops lead there.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> space = ref.AugmentedSpace.condensed([4, 2, 3], [1, 2, 3])
    >>> ref.chain_distance(space.sublevel(2), 0, 1), ref.chain_distance(space, 0, 1)
    (4, 3)
    """
    joined = space._chain_distances
    if x not in joined or y not in joined:
        raise InputError(f"{x!r} and {y!r} are not both among the points {sorted(space.points)}")
    return joined[x].get(y, oo)
