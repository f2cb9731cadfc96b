"""Finite grids of grades, in one or two parameters."""

from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property, lru_cache
from itertools import pairwise, product
from math import prod
from typing import TypeAlias, TypeVar

from ._errors import InputError, check_limit
from ._numbers import Number, are_ints, at_most, count_at_most, exact, increasing, show

Index: TypeAlias = tuple[Number, ...]
"""A grade in any number of parameters: (sigma, epsilon) in the plane, (t,) on a line."""
_Value = TypeVar("_Value")


def precedes(a: Index, b: Index) -> bool:
    """Whether a <= b in the product order."""
    return all(map(at_most, a, b))


def exact_grade(grade: object, parameters: int) -> Index:
    """`grade` as exact numbers, checked to have one for each parameter."""
    if type(grade) is tuple and len(grade) == parameters and are_ints(grade):
        return grade
    values = tuple(grade) if isinstance(grade, Iterable) else None
    if values is None or len(values) != parameters:
        raise InputError(f"the grade is {grade!r}; give a tuple of length {parameters}")
    return tuple(exact(value, "a coordinate of the grade", infinite=True) for value in values)


def look_up(table: Mapping[Index, _Value], grade: Index) -> _Value:
    """The entry of a table that has one for each grade of a grid."""
    try:
        return table[grade]
    except KeyError:
        raise InputError(
            f"{show(grade)} is not on the grid; grid.floor finds the grade that counts"
        ) from None


class Grid:
    """A product of finite sets of numbers. What lives on a grid is constant until the next grid line.

    Parameters
    ----------
    *axes : iterables of numbers
        The values of each parameter, in any order.

    Attributes
    ----------
    axes : tuple of tuples of numbers
        The distinct values of each parameter, increasing.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> list(ref.Grid([2, 1], [0, 5]))
    [(1, 0), (1, 5), (2, 0), (2, 5)]
    """

    def __init__(self, *axes: Iterable[Number]) -> None:
        self.axes = tuple(increasing([exact(value, "a grid line") for value in axis]) for axis in axes)
        check_limit("grades", len(self))
        self._previous = [{after: before for before, after in pairwise(axis)} for axis in self.axes]

    def before(self, grade: Index | None, axis: int) -> Index | None:
        """The grade one grid line earlier along an axis.

        Parameters
        ----------
        grade : tuple of numbers, or None
            A grade of the grid. None stands for every grade below the grid.
        axis : int
            In the plane, 0 for sigma and 1 for epsilon.

        Returns
        -------
        tuple of numbers, or None
            None if that step leaves the grid.

        Examples
        --------
        >>> import staircode_reference as ref
        >>> [ref.Grid([1, 2], [0, 5]).before((1, 5), axis) for axis in (0, 1)]
        [None, (1, 0)]
        """
        if grade is None or grade[axis] not in self._previous[axis]:
            return None
        return (*grade[:axis], self._previous[axis][grade[axis]], *grade[axis + 1 :])

    def predecessors(self, grade: Index) -> list[Index]:
        """The grades just before a grade, along each axis.

        Parameters
        ----------
        grade : tuple of numbers
            A grade of the grid.

        Returns
        -------
        list of grades
            At most one for each axis.

        Examples
        --------
        >>> import staircode_reference as ref
        >>> ref.Grid([1, 2], [0, 5]).predecessors((2, 5))
        [(1, 5), (2, 0)]
        """
        return look_up(self._predecessors, grade)

    @cached_property
    def _predecessors(self) -> dict[Index, list[Index]]:
        return _predecessors_on(self)

    def arrows(self) -> Iterator[tuple[Index, Index]]:
        """The pairs a < b of neighbours.

        Returns
        -------
        iterator of (a, b)
            In the grid's order of b.

        Examples
        --------
        >>> import staircode_reference as ref
        >>> list(ref.Grid([1, 2, 4], [0]).arrows())
        [((1, 0), (2, 0)), ((2, 0), (4, 0))]
        """
        return iter(_arrows_on(self))

    def floor(self, grade: Index) -> Index | None:
        """The greatest grade of the grid that is at most `grade`.

        Parameters
        ----------
        grade : tuple of numbers
            One for each axis.

        Returns
        -------
        tuple of numbers, or None
            None if there is no such grade.

        Examples
        --------
        >>> import staircode_reference as ref
        >>> [ref.Grid([1, 2], [0, 5]).floor(grade) for grade in [(9, 4), (0, 9)]]
        [(2, 0), None]
        """
        grade = exact_grade(grade, len(self.axes))
        if are_ints(grade) and grade in self._predecessors:
            return grade
        passed = [(axis, count_at_most(axis, value)) for axis, value in zip(self.axes, grade, strict=True)]
        return tuple(axis[count - 1] for axis, count in passed) if all(count for _, count in passed) else None

    def refined(self, grades: Iterable[Index]) -> "Grid":
        """This grid with lines through some more grades.

        Parameters
        ----------
        grades : iterable of tuples of numbers
            Finite ones.

        Returns
        -------
        Grid
            The smallest that holds this grid and the grades.

        Examples
        --------
        >>> import staircode_reference as ref
        >>> ref.Grid([1, 2], [0, 5]).refined([(2, 3)])
        <Grid (1, 2) x (0, 3, 5)>
        """
        listed = [grade for grade in grades if not (are_ints(grade) and grade in self._predecessors)]
        if not listed:
            return self
        return Grid(*([*axis, *(grade[i] for grade in listed)] for i, axis in enumerate(self.axes)))

    def __iter__(self) -> Iterator[Index]:
        """The grades, each after all that are below it."""
        return product(*self.axes)

    def __len__(self) -> int:
        return prod(map(len, self.axes))

    def __eq__(self, other: object) -> bool:
        return self.axes == other.axes if isinstance(other, Grid) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.axes)

    def __repr__(self) -> str:
        return f"<Grid {' x '.join(map(show, self.axes))}>"


@lru_cache(maxsize=16)
def _predecessors_on(grid: Grid) -> dict[Index, list[Index]]:
    return {b: [a for axis in range(len(b)) if (a := grid.before(b, axis))] for b in grid}


@lru_cache(maxsize=16)
def _arrows_on(grid: Grid) -> list[tuple[Index, Index]]:
    return [(a, b) for b in grid for a in grid.predecessors(b)]


@lru_cache(maxsize=16)
def squares(grid: Grid) -> list[tuple[Index | None, Index | None, Index | None, Index]]:
    """(a, b, c, d) for each grade d in the plane: b is to its left, c below it, and a diagonally."""
    return [(grid.before(b := grid.before(d, 0), 1), b, grid.before(d, 1), d) for d in grid]
