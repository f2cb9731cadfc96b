"""Exact numbers, and how they are written in JSON.

A number is an int, a Fraction, a SymPy sum of square roots of rationals, or `math.inf`. In JSON
it is an integer or a string such as "5/2", "sqrt(13)", "sqrt(5/4)-1" or "inf".
"""

import math
import operator
import re
from collections.abc import Iterable, Mapping
from fractions import Fraction
from numbers import Integral
from typing import Any, NoReturn, TypeAlias

import sympy

from staircode._base.lazy import pickled_as
from staircode_proofs._errors import ProofError

Number: TypeAlias = Any
Staircase: TypeAlias = tuple[tuple[Number, Number], ...]
Code: TypeAlias = tuple[Staircase, ...]
Table: TypeAlias = tuple[tuple[Number, ...], ...]

_RATIONAL = r"[0-9]{1,200}(?:/[1-9][0-9]{0,199})?"
_TERM = rf"(?:{_RATIONAL}|sqrt\({_RATIONAL}\))"
_SUM = re.compile(rf"-?{_TERM}(?:[+-]{_TERM}){{0,20}}")
_LARGEST_JSON_INTEGER = 2**53


@pickled_as("staircode_proofs._Multiplicities")
class Multiplicities(dict[Any, int]):
    """A dict that cannot change, since a space keeps its answers. Unlike a mapping proxy, it pickles."""

    def _refuse(self, *arguments: Any, **keywords: Any) -> NoReturn:
        raise TypeError("an answer is read-only; make a copy with dict()")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return Multiplicities, (dict(self),)


def exact(value: object) -> Number:
    """`value` in the simplest type that holds it, so that equal numbers have equal hashes."""
    if type(value) is int:
        return value
    if isinstance(value, Integral):
        return operator.index(value)
    if isinstance(value, sympy.Rational):
        value = Fraction(int(value.p), int(value.q))
    if isinstance(value, Fraction):
        return value.numerator if value.denominator == 1 else value
    if value is sympy.oo or (isinstance(value, float) and value == math.inf):
        return math.inf
    if isinstance(value, sympy.Expr) and not value.has(sympy.Float):
        total = sympy.expand(value)
        if all((term**2).is_Rational and term.is_real for term in sympy.Add.make_args(total)):
            return exact(total) if total.is_Rational else total
    raise ProofError(
        f"{value!r} is not an exact number; use an int, a Fraction or sums of sympy.sqrt of these"
    )


def as_float(value: Number) -> float:
    """The nearest float, or an infinity if there is none."""
    try:
        return float(value)
    except OverflowError:
        return math.inf if value > 0 else -math.inf


def staircase(steps: Iterable[Iterable[object]]) -> Staircase:
    """Steps as a tuple of exact pairs."""
    return tuple((exact(sigma), exact(height)) for sigma, height in steps)


def half(value: Number) -> Number:
    """Half of `value`, exactly."""
    return value // 2 if type(value) is int and value % 2 == 0 else exact(value * Fraction(1, 2))


def write_number(value: Number) -> int | str:
    """The JSON form of a number. It is canonical: equal numbers are written alike."""
    value = exact(value)
    if isinstance(value, int) and abs(value) <= _LARGEST_JSON_INTEGER:
        return value
    if not isinstance(value, sympy.Expr):
        return str(value)
    terms = sorted(sympy.Add.make_args(value), key=lambda term: (bool(term < 0), term**2))
    sizes = [str(abs(term)) if term.is_Rational else f"sqrt({term**2})" for term in terms]
    signed = (("-" if term < 0 else "+") + size for term, size in zip(terms, sizes, strict=True))
    return "".join(signed).removeprefix("+")


def read_number(written: object) -> Number:
    """The inverse of `write_number`. The text is matched against a pattern and never evaluated."""
    if type(written) is int:
        return written
    if written == "inf":
        return math.inf
    if not isinstance(written, str) or not _SUM.fullmatch(written):
        raise ProofError(f'{written!r:.60} is not an exact number such as 3, "5/2" or "sqrt(13)"')
    total = sympy.Integer(0)
    for sign, root, digits in re.findall(rf"([+-]?)(sqrt\()?({_RATIONAL})", written):
        size = sympy.Rational(*Fraction(digits).as_integer_ratio())
        total += (-1 if sign == "-" else 1) * (sympy.sqrt(size) if root else size)
    return exact(total)


def to_json(value: object) -> Any:
    """Numbers and nested containers as plain JSON data. Sets and dicts become lists in a fixed order."""
    if value is None or isinstance(value, bool | str):
        return value
    if isinstance(value, tuple | list | range):
        return [to_json(item) for item in value]
    if isinstance(value, set | frozenset):
        return sorted((to_json(item) for item in value), key=repr)
    if isinstance(value, Mapping):
        return sorted((to_json(item) for item in value.items()), key=repr)
    return write_number(value)
