"""Lines of positive slope in the plane of grades, and the bars that live on them."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from sympy import oo

from ._errors import InputError, not_by_point
from ._numbers import Grade, Number, at_most, by_value, exact, hash_of_values, increasing, less, same_values


class Bar(NamedTuple):
    """The interval [birth, death) of a line.

    Parameters
    ----------
    birth, death : number
        The death may be ``oo``.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> ref.Bar(2, ref.oo), ref.Bar(2, 2).is_empty
    ([2, oo), True)
    """

    birth: Number
    death: Number

    @property
    def is_empty(self) -> bool:
        """Whether it dies no later than it is born."""
        return at_most(self.death, self.birth)

    def __eq__(self, other: object) -> bool:
        return same_values(self, other) if isinstance(other, Bar) else tuple(self) == other

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash_of_values(self)

    def __repr__(self) -> str:
        return f"[{self.birth}, {self.death})"


def as_barcode(bars: Iterable[Bar]) -> list[Bar]:
    """A multiset of bars in its standard form.

    Parameters
    ----------
    bars : iterable of Bar
        In any order.

    Returns
    -------
    list of Bar
        Sorted, and without the empty ones.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> ref.as_barcode([ref.Bar(3, 4), ref.Bar(2, 2), ref.Bar(1, 5)])
    [[1, 5), [3, 4)]
    """
    return sorted(
        (bar for bar in not_by_point(bars) if not bar.is_empty), key=lambda bar: tuple(map(by_value, bar))
    )


@dataclass(frozen=True)
class Line:
    """The line epsilon = slope * sigma + intercept, of positive slope. Its parameter is sigma.

    Parameters
    ----------
    slope, intercept : number
        Both finite.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> ref.Line(slope=2, intercept=1)
    <Line epsilon = 2 * sigma + 1>
    """

    slope: Number
    intercept: Number

    def __post_init__(self) -> None:
        object.__setattr__(self, "slope", exact(self.slope, "the slope"))
        object.__setattr__(self, "intercept", exact(self.intercept, "the intercept"))
        if not less(0, self.slope):
            raise InputError(f"the slope is {self.slope}; it must be positive")

    def at(self, sigma: Number) -> Grade:
        """The point of the line above sigma.

        Parameters
        ----------
        sigma : number
            A finite one.

        Returns
        -------
        (sigma, epsilon)
            Epsilon may be negative.

        Examples
        --------
        >>> import staircode_reference as ref
        >>> ref.Line(2, 1).at(3)
        (3, 7)
        """
        return sigma, exact(self.slope * sigma + self.intercept, "epsilon")

    def reaches(self, epsilon: Number) -> Number:
        """The sigma at which the line has height epsilon.

        Parameters
        ----------
        epsilon : number
            It may be ``oo``.

        Returns
        -------
        number
            ``oo`` if epsilon is.

        Examples
        --------
        >>> import staircode_reference as ref
        >>> ref.Line(2, 1).reaches(4)
        Fraction(3, 2)
        """
        return oo if epsilon is oo else exact(Fraction(1) * (epsilon - self.intercept) / self.slope, "sigma")

    def crossings(self, sigmas: Iterable[Number], epsilons: Iterable[Number]) -> tuple[Number, ...]:
        """Where the line meets the verticals at `sigmas` and the horizontals at `epsilons`.

        Parameters
        ----------
        sigmas, epsilons : iterables of numbers
            An epsilon of ``oo`` is skipped.

        Returns
        -------
        tuple of numbers
            The distinct sigmas of the crossings, increasing.

        Examples
        --------
        >>> import staircode_reference as ref
        >>> ref.Line(2, 1).crossings([1, 2], [4, 5])
        (1, Fraction(3, 2), 2)
        """
        return increasing([*sigmas, *(self.reaches(epsilon) for epsilon in epsilons if epsilon is not oo)])

    def __repr__(self) -> str:
        return f"<Line epsilon = {self.slope} * sigma + {self.intercept}>"
