"""Exact numbers and their order.

A rational is always an int or a Fraction. SymPy holds the irrationals and `oo`. SymPy's own ``==`` compares
spellings, so numbers from different sources go through `compare`, which compares values.
"""

import math
import numbers
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cmp_to_key, lru_cache
from typing import Any, TypeAlias

import sympy
from sympy import oo

from ._errors import InputError

Number: TypeAlias = int | Fraction | sympy.Expr
Grade: TypeAlias = tuple[Number, Number]

_INT, _RATIONAL_TYPES = frozenset({int}), frozenset({int, Fraction})


def exact(value: object, place: str, *, infinite: bool = False) -> Number:
    """`value` as a Number, or an error that names its `place`. `oo` passes only if `infinite` is set."""
    if type(value) is int or (type(value) is Fraction and value.denominator > 1):
        return value
    if isinstance(value, numbers.Rational):
        numerator, denominator = int(value.numerator), int(value.denominator)
        return numerator if denominator == 1 else Fraction(numerator, denominator)
    if value is oo:
        if infinite:
            return oo
        raise InputError(f"{place} is oo; it must be finite")
    symbolic: Any = value if isinstance(value, sympy.Expr) else None
    if isinstance(value, numbers.Real) or (symbolic is not None and symbolic.has(sympy.Float)):
        raise InputError(
            f"{place} is the float {value}, and the reference takes exact numbers only; convert with "
            'staircode_reference.from_floats(...) for the binary value, or Fraction("0.1") for the decimal'
        )
    if symbolic is not None and symbolic.is_number and symbolic.is_algebraic and symbolic.is_real:
        return symbolic
    raise InputError(f"{place} is {value!r}; give an int, a Fraction or a real algebraic SymPy number")


def from_floats(values: Any) -> Any:
    """Convert floats to the rationals that they stand for, with no rounding.

    Parameters
    ----------
    values : float, or nested sequences or arrays of floats
        NaN and ``-inf`` are refused.

    Returns
    -------
    Number, or nested lists of them
        ``inf`` becomes ``oo``. Numbers that are exact already stay as they are.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> ref.from_floats([[0.0, 0.5], [2, float("inf")]])
    [[0, Fraction(1, 2)], [2, oo]]
    """
    if isinstance(values, Iterable) and not isinstance(values, str):
        return [from_floats(value) for value in values]
    if isinstance(values, sympy.Float):
        values = sympy.Rational(values)
    elif isinstance(values, numbers.Real) and not isinstance(values, numbers.Rational):
        if not math.isfinite(values) and values != math.inf:
            raise InputError(f"{values} has no exact value; remove it from the input")
        values = oo if values == math.inf else Fraction(*values.as_integer_ratio())  # type: ignore[attr-defined]
    return exact(values, "a value", infinite=True)


def are_ints(values: Iterable[object]) -> bool:
    """Whether all are plain ints, which need no checking or converting."""
    return _INT.issuperset(map(type, values))


def _are_rational(values: Iterable[object]) -> bool:
    """Whether Python's own comparisons, which are far quicker than `compare`, are right for these."""
    return _RATIONAL_TYPES.issuperset(map(type, values))


def compare(a: Number, b: Number) -> int:
    """The sign of a - b."""
    if type(a) is int and type(b) is int:
        return (a > b) - (a < b)
    if type(a) in _RATIONAL_TYPES and type(b) in _RATIONAL_TYPES:
        return 0 if a == b else 1 if a > b else -1
    if a is oo or b is oo:
        return (a is oo) - (b is oo)
    return _compare_algebraic(a, b)


@lru_cache(maxsize=1 << 14)
def _signed_square(value: Number) -> Number | None:
    """The square with the sign of the value, if that is rational, as it is for a Euclidean distance."""
    square = sympy.sympify(value) ** 2
    return exact(sympy.sign(value) * square, "a square") if square.is_Rational else None


@lru_cache(maxsize=1 << 17)
def _compare_algebraic(first: Number, second: Number) -> int:
    if (x := _signed_square(first)) is not None and (y := _signed_square(second)) is not None:
        return compare(x, y)
    a, b = sympy.sympify(first), sympy.sympify(second)
    try:
        return int(sympy.sign((a - b).evalf(20, strict=True)))
    except sympy.PrecisionExhausted:
        coefficients = sympy.minimal_polynomial(a - b, polys=True).all_coeffs()
    if coefficients[-1] == 0:
        return 0
    # A non-zero root of an integer polynomial is at least 1 / (1 + largest coefficient) away from zero.
    digits = 50 + int(max(map(abs, coefficients))).bit_length()
    return int(sympy.sign((a - b).evalf(digits, maxn=10 * digits)))


by_value = cmp_to_key(compare)


def _key(values: Iterable[Number]) -> Any:
    """The quickest key that orders these by value."""
    return None if _are_rational(values) else by_value


def sort_key(value: Number) -> Any:
    """A key that orders exact numbers by value, even equal ones that SymPy's ``<`` cannot tell apart.

    Parameters
    ----------
    value : number
        It may be ``oo``.

    Returns
    -------
    object
        It compares with other keys as the values do.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> from sympy import sqrt
    >>> sorted([ref.oo, 2, sqrt(2), 1], key=ref.sort_key)
    [1, sqrt(2), 2, oo]
    """
    return by_value(exact(value, "the value", infinite=True))


def less(a: Number, b: Number) -> bool:
    """Whether a < b."""
    return a < b if type(a) is int and type(b) is int else compare(a, b) < 0


def at_most(a: Number, b: Number) -> bool:
    """Whether a <= b."""
    return a <= b if type(a) is int and type(b) is int else compare(a, b) <= 0


def same_values(first: Sequence[Number], second: Sequence[Number]) -> bool:
    """Whether two sequences are equal, however their numbers are spelled."""
    return len(first) == len(second) and not any(map(compare, first, second))


def hash_of_values(values: Iterable[Number]) -> int:
    """A hash on which sequences with the `same_values` agree."""
    return hash(
        tuple(
            value if type(value) in _RATIONAL_TYPES or value is oo else _invariant(value) for value in values
        )
    )


@lru_cache(maxsize=1 << 14)
def _invariant(value: Number) -> Fraction | tuple[Fraction, ...]:
    """The value itself if it is a rational in disguise, or else its monic minimal polynomial."""
    coefficients = sympy.minimal_polynomial(value, polys=True).monic().all_coeffs()
    fractions = tuple(Fraction(int(one.p), int(one.q)) for one in coefficients)
    return -fractions[1] if len(fractions) == 2 else fractions


def smallest(values: Iterable[Number]) -> Number:
    """The minimum, or `oo` if there are no values."""
    finite = [value for value in values if value is not oo]
    return min(finite, key=_key(finite), default=oo)


def largest(values: Sequence[Number]) -> Number:
    """The maximum of one value or more."""
    return max(values, key=_key(values))


def one_spelling(values: Iterable[Number]) -> dict[Number, Number]:
    """Send equal values to one of them, a rational if there is one. The keys come in increasing order."""
    rationals_first = sorted(dict.fromkeys(values), key=lambda value: type(value) not in _RATIONAL_TYPES)
    spelling: dict[Number, Number] = {}
    chosen = None
    for value in sorted(rationals_first, key=by_value):
        if chosen is None or less(chosen, value):
            chosen = value
        spelling[value] = chosen
    return spelling


def increasing(values: Iterable[Number]) -> tuple[Number, ...]:
    """The distinct values, smallest first."""
    distinct = dict.fromkeys(values)
    return tuple(
        sorted(distinct) if _are_rational(distinct) else dict.fromkeys(one_spelling(distinct).values())
    )


def count_at_most(values: tuple[Number, ...], bound: Number) -> int:
    """How many of the sorted `values` are at most `bound`."""
    if _are_rational((bound, *values)):
        return bisect_right(values, bound)
    return bisect_right(values, by_value(bound), key=by_value)


def show(value: object) -> str:
    """A number, or nested tuples of numbers, as a mathematician writes it: (4, 5/2)."""
    return f"({', '.join(map(show, value))})" if isinstance(value, tuple) else str(value)
