"""Staircase intervals and their corners."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain, pairwise
from typing import Self

from sympy import oo

from ._errors import InputError, not_by_point
from ._grids import exact_grade
from ._lines import Bar, Line
from ._numbers import (
    Grade,
    Number,
    at_most,
    by_value,
    compare,
    exact,
    hash_of_values,
    less,
    same_values,
    show,
    smallest,
)


@dataclass(frozen=True, init=False, eq=False)
class Staircase:
    """The region over the sigma axis and under a falling step function.

    Parameters
    ----------
    steps : sequence of (sigma, height)
        The sigmas rise and the heights strictly fall. From each sigma to the next the region holds
        ``0 <= epsilon < height``. The single step (sigma, 0) is the empty staircase of a duplicate point.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> staircase = ref.Staircase([(2, 4), (3, 3)])
    >>> (2, 3) in staircase, (3, 3) in staircase
    (True, False)
    """

    steps: tuple[Grade, ...]

    def __init__(self, steps: Iterable[Sequence[Number]]) -> None:
        checked = tuple(
            (exact(sigma, f"the sigma of step {i}"), exact(height, f"the height of step {i}", infinite=True))
            for i, (sigma, height) in enumerate(steps)
        )
        if not checked or less(checked[-1][1], 0):
            raise InputError("a staircase needs at least one step, and no negative height")
        for before, after in pairwise(checked):
            if not (less(before[0], after[0]) and less(after[1], before[1])):
                raise InputError(
                    f"step {show(after)} follows {show(before)}; sigma must rise and height fall"
                )
        object.__setattr__(self, "steps", checked)

    @classmethod
    def under(cls, heights: Iterable[Grade]) -> Self:
        """The staircase under a height given at rising sigmas.

        Parameters
        ----------
        heights : iterable of (sigma, height)
            The heights must not rise.

        Returns
        -------
        Staircase
            A repeated height is not a step.

        Examples
        --------
        >>> import staircode_reference as ref
        >>> ref.Staircase.under([(1, 4), (2, 4), (3, 3)])
        <Staircase (1, 4) (3, 3)>
        """
        steps: list[Grade] = []
        for sigma, height in heights:
            if not steps or compare(height, steps[-1][1]):
                steps.append((sigma, height))
        return cls(steps)

    @property
    def birth(self) -> Number:
        """The sigma of the lower left corner."""
        return self.steps[0][0]

    @property
    def is_empty(self) -> bool:
        """Whether it holds no grade at all."""
        return at_most(self.steps[0][1], 0)

    @property
    def is_rectangle(self) -> bool:
        """Whether it is a product of two intervals."""
        return sum(less(0, height) for _, height in self.steps) == 1

    def height(self, sigma: Number) -> Number:
        """The height at sigma.

        Parameters
        ----------
        sigma : number
            It may be ``oo``.

        Returns
        -------
        number
            0 before the birth.

        Examples
        --------
        >>> import staircode_reference as ref
        >>> [ref.Staircase([(2, 4), (3, 3)]).height(sigma) for sigma in (1, 2, 9)]
        [0, 4, 3]
        """
        sigma = exact(sigma, "sigma", infinite=True)
        for start, height in reversed(self.steps):
            if at_most(start, sigma):
                return height
        return 0

    def __contains__(self, grade: object) -> bool:
        sigma, epsilon = exact_grade(grade, 2)
        return at_most(0, epsilon) and less(epsilon, self.height(sigma))

    def corners(self, kind: int) -> list[Grade]:
        """The corners of type 0, 1 or 2.

        Type 0 is the lower left corner. Type 1 are the inner corners (s_i, h_i), where the boundary turns
        from vertical to horizontal. Type 2 are the outer corners (s_{i+1}, h_i). None lies at infinity.

        Parameters
        ----------
        kind : {0, 1, 2}
            The type.

        Returns
        -------
        list of (sigma, epsilon)
            By rising sigma. The empty staircase has none.

        Examples
        --------
        >>> import staircode_reference as ref
        >>> [ref.Staircase([(2, 4), (3, 3)]).corners(kind) for kind in (0, 1, 2)]
        [[(2, 0)], [(2, 4), (3, 3)], [(3, 4)]]
        """
        if kind not in (0, 1, 2):
            raise InputError(f"there are corners of types 0, 1 and 2, not {kind!r}")
        outer = [(sigma, height) for (_, height), (sigma, _) in pairwise(self.steps)]
        corners = ([(self.birth, 0)], self.steps, outer)[kind]
        return [] if self.is_empty else [corner for corner in corners if corner[1] is not oo]

    def intersect(self, line: Line) -> Bar:
        """The part of a line inside the staircase.

        Parameters
        ----------
        line : Line
            Its parameter is sigma.

        Returns
        -------
        Bar
            It may be empty.

        Examples
        --------
        >>> import staircode_reference as ref
        >>> ref.Staircase([(2, 4), (3, 3)]).intersect(ref.Line(1, -2))
        [2, 5)
        """
        enters = max(self.birth, line.reaches(0), key=by_value)
        leaves = smallest(max(sigma, line.reaches(height), key=by_value) for sigma, height in self.steps)
        return Bar(enters, max(enters, leaves, key=by_value))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Staircase):
            return NotImplemented
        return same_values([*chain(*self.steps)], [*chain(*other.steps)])

    def __hash__(self) -> int:
        return hash_of_values(chain(*self.steps))

    def __repr__(self) -> str:
        return f"<Staircase {' '.join(map(show, self.steps))}>"


def as_multiset(staircases: Iterable[Staircase]) -> tuple[Staircase, ...]:
    """A multiset of staircases in its standard form.

    Parameters
    ----------
    staircases : iterable of Staircase
        Such as ``staircases(space).values()``.

    Returns
    -------
    tuple of Staircase
        Sorted, and without the empty ones.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> ref.as_multiset(ref.Staircase([step]) for step in [(3, 2), (2, 0), (1, 5)])
    (<Staircase (1, 5)>, <Staircase (3, 2)>)
    """
    kept = (staircase for staircase in not_by_point(staircases) if not staircase.is_empty)
    return tuple(sorted(kept, key=lambda one: [by_value(value) for step in one.steps for value in step]))


def feature_functions(staircases: Iterable[Staircase]) -> tuple[Counter[Grade], ...]:
    """gamma_0, gamma_1 and gamma_2: how many of the staircases have a corner of each type at each grade.

    Parameters
    ----------
    staircases : iterable of Staircase
        Such as ``staircases(space).values()``.

    Returns
    -------
    three Counters
        Each from (sigma, epsilon) to a count.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> space = ref.AugmentedSpace.condensed([4, 2, 3], [1, 2, 3])
    >>> ref.feature_functions(ref.staircases(space).values())[1:]
    (Counter({(2, 4): 1, (3, 3): 1, (3, 2): 1}), Counter({(3, 4): 1}))
    """
    listed = list(not_by_point(staircases))
    return tuple(Counter(corner for one in listed for corner in one.corners(kind)) for kind in range(3))
