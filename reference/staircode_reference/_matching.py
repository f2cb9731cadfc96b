"""The bottleneck distance of two barcodes, and the matching distance of two staircodes.

A line of slope at least 1 is sigma = p * epsilon + q, and one of slope at most 1 is epsilon = p * sigma + q,
with 0 < p <= 1. The weighted ends of the bars are piecewise affine in (p, q). So the plane of (p, q) is cut
into convex pieces on which the distance is affine, and the supremum is its value at one of their vertices.
"""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import combinations
from typing import TypeAlias

from sympy import oo

from ._errors import InputError, check_limit
from ._lines import Bar, Line, as_barcode
from ._numbers import Number, exact
from ._staircases import Staircase, as_multiset

Vector: TypeAlias = tuple[Fraction, ...]
Polygon: TypeAlias = list[Vector]
"""Convex, by its vertices in order. A vertex is a tuple of affine functions' values."""


def bottleneck_distance(first: Iterable[Bar], second: Iterable[Bar]) -> Number:
    """The least, over partial matchings, of the greatest cost.

    A pair costs the greater of the distances between its births and between its deaths. A bar that is left
    over costs half its length.

    Parameters
    ----------
    first, second : iterables of Bar
        Their finite ends must be rational.

    Returns
    -------
    int, Fraction or oo
        ``oo`` if they have different numbers of endless bars.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> ref.bottleneck_distance([ref.Bar(0, 10), ref.Bar(0, 3)], [ref.Bar(1, 10)])
    Fraction(3, 2)
    """
    barcodes = as_barcode(first), as_barcode(second)
    endless = [[bar.death is oo for bar in bars] for bars in barcodes]
    if sum(endless[0]) != sum(endless[1]):
        return oo
    problem = _Assignment(*endless)
    ends = [_rational(end) for bars in barcodes for bar in bars for end in _finite_ends(bar)]
    return exact(problem.least(problem.terms(ends)), "the distance")


def matching_distance(first: Iterable[Staircase], second: Iterable[Staircase], aspect: Number = 1) -> Number:
    """The supremum, over lines of slope m > 0, of min(1, m) times the bottleneck distance of the barcodes.

    Parameters
    ----------
    first, second : iterables of Staircase
        Their steps must be rational, but for a height of ``oo``.
    aspect : int or Fraction
        Multiplies every height first.

    Returns
    -------
    int, Fraction or oo
        ``oo`` if they have different numbers of staircases whose last height is ``oo``.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> narrow, wide = ref.Staircase([(0, 9), (1, 2)]), ref.Staircase([(0, 9), (4, 2)])
    >>> ref.matching_distance([narrow], [wide])
    2
    """
    if _rational(exact(aspect, "the aspect")) <= 0:
        raise InputError(f"the aspect is {aspect}; it must be positive")
    sides = [
        [Staircase((sigma, height * aspect) for sigma, height in one.steps) for one in as_multiset(side)]
        for side in (first, second)
    ]
    endless = [[one.steps[-1][1] is oo for one in side] for side in sides]
    if sum(endless[0]) != sum(endless[1]):
        return oo
    every = sides[0] + sides[1]
    corners = {
        (_rational(s), _rational(e)) for one in every for kind in range(3) for s, e in one.corners(kind)
    }
    check_limit("grades", len(corners), len(corners) ** 2)
    problem, best = _Assignment(*endless), Fraction(0)
    pieces = [
        _terms_at_vertices(piece, steep, every, problem)
        for steep in (True, False)
        for piece in _pieces(sorted(corner if steep else corner[::-1] for corner in corners))
    ]
    while pieces:
        piece = pieces.pop()
        best = max(best, *map(problem.least, piece))
        # A matching's cost is convex, so this bounds the distance on all of the piece.
        bound = problem.least([max(values) for values in zip(*piece, strict=True)])
        if bound > best:
            pieces += _cut_where_terms_cross(piece, best, bound)
    return exact(best, "the distance")


def _rational(value: Number) -> Fraction:
    if not isinstance(value, int | Fraction):
        raise InputError(f"{value} is not rational; round it to a Fraction")
    return Fraction(value)


def _finite_ends(bar: Bar) -> Sequence[Number]:
    return bar[:1] if bar.death is oo else bar


class _Assignment:
    """Partial matchings as perfect ones: each side gets a blank for each bar of the other.

    A *term* is (ends[i] - ends[j]) / divisor, and an edge costs the greatest of its terms, or else 0.
    """

    def __init__(self, first: list[bool], second: list[bool]) -> None:
        places = iter(range(2 * len(first + second)))
        ours, theirs = ([[next(places) for _ in range(2 - e)] for e in side] for side in (first, second))
        self.formulas: list[tuple[int, int, int]] = []
        self.edges: list[dict[int, range]] = []
        for row in ours + [[]] * len(theirs):
            self.edges.append({})
            for column, ends in enumerate(theirs + [[]] * len(ours)):
                if len(row) == len(ends):
                    formulas = [(*pair[::way], 1) for pair in zip(row, ends, strict=True) for way in (1, -1)]
                elif len(left_over := row + ends) == 2:
                    formulas = [(left_over[1], left_over[0], 2)]
                else:
                    continue
                self.edges[-1][column] = range(len(self.formulas), len(self.formulas) + len(formulas))
                self.formulas += formulas  # type: ignore[arg-type]

    def terms(self, ends: Sequence[Fraction]) -> Vector:
        return tuple((ends[i] - ends[j]) / divisor for i, j, divisor in self.formulas)

    def least(self, terms: Sequence[Fraction]) -> Fraction:
        """Rows join one by one, each by the augmenting path whose dearest edge is cheapest."""
        limit, rows = Fraction(0), dict[int, int]()
        costs = [
            {c: max((terms[t] for t in own), default=limit) for c, own in row.items()} for row in self.edges
        ]

        def augment(row: int, seen: set[int]) -> bool:
            for column, cost in costs[row].items():
                if cost <= limit and column not in seen:
                    seen.add(column)
                    if column not in rows or augment(rows[column], seen):
                        rows[column] = row
                        return True
            return False

        for row in range(len(costs)):
            while not augment(row, seen := set[int]()):
                reached = [row, *(rows[column] for column in seen)]
                limit = min(cost for r in reached for column, cost in costs[r].items() if column not in seen)
        return limit


def _cut(polygon: Polygon, values: Sequence[Fraction]) -> list[Polygon]:
    """The parts on either side of the zeros of an affine function, which has `values` at the vertices."""
    if not min(values) < 0 < max(values):
        return [polygon]
    below: Polygon = []
    above: Polygon = []
    for i, (vertex, value) in enumerate(zip(polygon, values, strict=True)):
        if value * values[i - 1] < 0:
            share = value / (value - values[i - 1])
            zero = tuple(x + share * (y - x) for x, y in zip(vertex, polygon[i - 1], strict=True))
            below.append(zero)
            above.append(zero)
        below += [vertex] * (value <= 0)
        above += [vertex] * (value >= 0)
    return [below, above]


def _pieces(corners: Sequence[Vector]) -> list[Polygon]:
    """Sets of lines x = p * y + q that pass every corner (x, y) on the same side.

    Past the range of q all the corners are on one side, and the bars move together or not at all.
    """
    far = 1 + max((abs(x) + abs(y) for x, y in corners), default=Fraction(0))
    pieces: list[Polygon] = [[(Fraction(p), q) for p, q in ((0, -far), (1, -far), (1, far), (0, far))]]
    for x, y in corners:
        pieces = [part for piece in pieces for part in _cut(piece, [p * y + q - x for p, q in piece])]
    return pieces


def _terms_at_vertices(piece: Polygon, steep: bool, every: list[Staircase], problem: _Assignment) -> Polygon:
    """A vertex with p = 0 is no line. So each value is extrapolated from two lines inside the piece."""

    def ends(p: Fraction, q: Fraction) -> Iterator[Fraction]:
        line = Line(1 / p, -q / p) if steep else Line(p, q)
        return (
            min(1, line.slope) * _rational(end) for one in every for end in _finite_ends(one.intersect(line))
        )

    p0, q0 = (sum(values, Fraction(0)) / len(piece) for values in zip(*piece, strict=True))
    centre = list(ends(p0, q0))
    return [
        problem.terms([2 * x - y for x, y in zip(ends((p + p0) / 2, (q + q0) / 2), centre, strict=True)])
        for p, q in piece
    ]


def _cut_where_terms_cross(piece: Polygon, low: Fraction, high: Fraction) -> list[Polygon]:
    """Only the terms that take values from `low` to `high` can decide a distance in that range."""
    terms = sorted(
        {values for values in zip(*piece, strict=True) if max(values) > low and min(values) <= high}
    )
    for one, other in combinations([*terms, (low,) * len(piece)], 2):
        if len(parts := _cut(piece, [x - y for x, y in zip(one, other, strict=True)])) == 2:
            return parts
    raise AssertionError("terms that never cross have one order, and then the bound is attained at a vertex")
