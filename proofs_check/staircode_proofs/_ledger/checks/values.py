"""Numbers, limits, matrices and subspaces."""

from fractions import Fraction
from itertools import product
from math import inf, ldexp
from random import Random
from typing import Any

from sympy import Rational, cbrt, sqrt

import staircode_reference as ref
from staircode_proofs._ledger.case import Case
from staircode_proofs._ledger.checks import elimination, samples
from staircode_proofs._ledger.checks.check import Check, Comparisons, equality, raises
from staircode_proofs._ledger.checks.elimination import identity, rank, rows_of, span, times, transposed

_FIELDS = (0, 2, 3, 5, 7)


def _ladder() -> list[list[Any]]:
    """Rising numbers, each in one spelling or more. Some neighbours are too close for floating point."""
    nested, tiny = sqrt(3 + 2 * sqrt(2)), Fraction(1, 10**40)
    return [
        [-2],
        [-sqrt(3)],
        [-sqrt(2), 1 - nested],
        [0],
        [1, nested - sqrt(2), Rational(1)],
        [1 + tiny],
        [cbrt(2)],
        [sqrt(2), nested - 1],
        [sqrt(2) + tiny],
        [Fraction(3, 2), Rational(3, 2)],
        [1 + sqrt(2), nested],
        [ref.oo],
    ]


def numbers(case: Case, rng: Random, by_spelling: bool) -> Comparisons:
    ladder = _ladder()
    placed = [(place, value) for place, values in enumerate(ladder) for value in values]
    i, a = placed[case.turn % len(placed)]
    for j, b in placed:
        order = ref.sort_key(a) < ref.sort_key(b), ref.sort_key(a) == ref.sort_key(b)
        yield "sort_key", (a, b, *order), (a, b, i < j, a == b if by_spelling else i == j)
    a, b = rng.sample(ladder[rng.choice([2, 4, 7, 10])], 2)
    yield from equality(ref.Bar(a, 5), ref.Bar(b, 5), ref.Bar(a, 6), ref.Bar(0, 5))
    yield "Bar.__ne__", [ref.Bar(a, 5) != other for other in (ref.Bar(b, 5), ref.Bar(b, 6))], [False, True]
    stairs = [[(a, 5), (3, 1)], [(b, 5), (3, 1)], [(a, 5), (3, 2)], [(a, 5)]]
    yield from equality(*map(ref.Staircase, stairs))
    trees = [[(a, [[0], [1]])], [(b, [[1], [0]])], [(0, [[0], [1]])], [(a, [[0, 1]])]]
    yield from equality(*map(ref.Treegram, trees))
    tied = ref.AugmentedSpace.condensed([a + 2, b + 2, 9], [b, a, -5], check_metric=False)
    yield "AugmentedSpace", (tied.points, len(tied.sigmas), len(tied.epsilons)), ((2, 0, 1), 2, 3)
    yield "Grid", len(ref.Grid([a, 7, b]).axes[0]), 2

    digits, exponent = rng.randrange(-(2**53), 2**53), rng.randrange(-1000, 900)
    converted = ref.from_floats([[ldexp(digits, exponent), inf], [Fraction(1, 3)]])
    yield "from_floats", converted, [[digits * Fraction(2) ** exponent, ref.oo], [Fraction(1, 3)]]

    given, refused = (case.space.d, case.space.f), []
    for most in len(case.space), len(case.space) - 1:
        with ref.limits(points=most), ref.limits(orders=1):
            refused.append(raises(ref.LimitError, ref.staircode, *given))
            with ref.limits(points=99):
                refused.append(raises(ref.LimitError, ref.staircode, *given))
            refused.append(raises(ref.LimitError, ref.staircode, *given))
    yield "limits", refused, [False, False, False, True, False, True]
    yes, no = ref.Verdict(True, (), ""), ref.Verdict(False, [0], "no")
    yield "Verdict.__bool__", (bool(yes), bool(no)), (True, False)
    yield from equality(yes, ref.Verdict(True, [0], "yes"), no, False)


def linear_algebra(case: Case, rng: Random, over_q: bool) -> Comparisons:
    singular = ref.Matrix([[1, 1, 0], [0, 1, 1], [1, 0, 1]], 3, 2)
    yield "Matrix.rank", singular.rank, rank(singular.rows, 0 if over_q else 2)
    for field, _ in product(_FIELDS, range(2)):
        yield from _matrices(rng, field)
        yield from _subspaces(rng, field)


def _matrices(rng: Random, field: int) -> Comparisons:
    height, width, more = (rng.randrange(5) for _ in range(3))
    factor = Fraction(rng.choice([11, 13]), rng.choice([1, 11]))
    given = [[factor * entry for entry in row] for row in samples.entries(rng, height, width)]
    a, b = ref.Matrix(given, width, field), ref.Matrix(samples.entries(rng, width, more), more, field)
    rows, size = rows_of(given, field), rank(given, field)
    yield "Matrix", (a.rows, a.width, a.field), (rows, width, field)
    yield "Matrix.shape", a.shape, (height, width)
    yield "Matrix.columns", a.columns, transposed(rows, width)
    yield "Matrix.transposed", a.transposed, ref.Matrix(transposed(rows, width), height, field)
    yield (
        "Matrix.zero",
        ref.Matrix.zero(height, width, field),
        ref.Matrix([[0] * width] * height, width, field),
    )
    yield "Matrix.identity", ref.Matrix.identity(width, field), ref.Matrix(identity(width), width, field)
    yield "Matrix.__neg__", (-a).rows, rows_of(([-entry for entry in row] for row in rows), field)
    yield "Matrix.__matmul__", a @ b, ref.Matrix(times(rows, b.rows, more, field), more, field)
    yield "Matrix.rank", (a, a.rank), (a, size)
    yield "Matrix.is_invertible", (a, a.is_invertible), (a, size == height == width)
    yield "Matrix.kernel", a.kernel().basis.rows, span(elimination.kernel(rows, width, field), field)
    if size == width:
        yield "Matrix.left_inverse", times(a.left_inverse().rows, rows, width, field), identity(width)
    else:
        yield "Matrix.left_inverse", raises(ref.InputError, a.left_inverse), True
    handed = a.to_domain_matrix()
    entries = [[Fraction(str(handed.domain.to_sympy(entry))) for entry in row] for row in handed.to_list()]
    yield "Matrix.to_domain_matrix", (rows_of(entries, field), handed.domain.characteristic()), (rows, field)
    others = ref.Matrix([*rows, [0] * width], width, field), ref.Matrix(rows, width, 17)
    yield from equality(a, ref.Matrix(rows, width, field), *others)


def _subspaces(rng: Random, field: int) -> Comparisons:
    n = rng.randint(1, 5)
    first, second, (vector,) = (samples.entries(rng, k, n) for k in (rng.randrange(5), rng.randrange(4), 1))
    u, v = (ref.Subspace.span(rows, n, field) for rows in (first, second))
    both = span(first + second, field)
    yield "Subspace.span", u.basis.rows, span(first, field)
    yield "Subspace", ref.Subspace(u.basis).basis, u.basis
    yield "Subspace.dimension", u.dimension, rank(first, field)
    yield "Subspace.pivots", u.pivots, tuple(elimination.echelon(first, field))
    yield "Subspace.annihilator", u.annihilator.basis.rows, span(elimination.kernel(first, n, field), field)
    yield "Subspace.__add__", (u + v).basis.rows, both
    yield "Subspace.__and__", (u & v).basis.rows, elimination.meet(first, second, n, field)
    yield "Subspace.__le__", (u, v, u <= v), (u, v, both == span(second, field))
    yield "Subspace.__contains__", (u, vector in u), (u, elimination.spans(first, vector, field))
    new = tuple(u.beyond(v))
    extends = span(new + second, field), len(new), span(new + first, field)
    yield "Subspace.beyond", extends, (both, len(both) - rank(second, field), span(first, field))
    others = [] if span(first, field) == span(second, field) else [v]
    yield from equality(u, ref.Subspace(ref.Matrix(span(first, field), n, field)), *others)


CHECKS = (
    Check(
        "reference-numbers",
        "a list of rising numbers",
        numbers,
        "Exact numbers, and what is made of them, compare by value; floats convert without rounding.",
        "They compare by spelling.",
    ),
    Check(
        "reference-linear-algebra",
        "schoolbook elimination",
        linear_algebra,
        "Matrices and subspaces are right over Q, GF(2), GF(3), GF(5) and GF(7).",
        "Each rank is that over Q.",
    ),
)
