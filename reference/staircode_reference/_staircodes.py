"""The elder-rule staircode of a space, its conquerors, and its decorated form."""

from collections.abc import Iterable
from typing import NamedTuple

from sympy import oo

from ._errors import InputError, not_by_point
from ._lines import Bar, Line, as_barcode
from ._numbers import Grade, Number, at_most, show, smallest
from ._spaces import AugmentedSpace, Point, chain_distance, compatible_orders
from ._staircases import Staircase, as_multiset


def height(space: AugmentedSpace, x: Point, sigma: Number) -> Number:
    """The least scale at which x reaches an older point within the sublevel set at sigma."""
    sublevel = space.sublevel(sigma)
    if x not in sublevel.points and x in space.points:
        raise InputError(f"point {x} is born at {space.f[x]}, which is after sigma = {sigma}")
    return smallest(chain_distance(sublevel, x, y) for y in sublevel.older_than(x))


def conquerors(space: AugmentedSpace, x: Point, sigma: Number) -> set[Point]:
    """The older points that x reaches at the smallest scale within the sublevel set at sigma.

    Parameters
    ----------
    space : AugmentedSpace
        Its order says which points are older.
    x : int
        A point.
    sigma : number
        At least f(x).

    Returns
    -------
    set of int
        The oldest point has none. If x reaches no older point, all of them tie at ``oo``.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> space = ref.AugmentedSpace.condensed([15, 16, 12, 14, 13, 11], [1, 2, 3, 4])
    >>> ref.conquerors(space, 2, sigma=3), ref.conquerors(space, 2, sigma=4)
    ({1}, {0})
    """
    sublevel, nearest = space.sublevel(sigma), height(space, x, sigma)
    return {y for y in space.older_than(x) if chain_distance(sublevel, x, y) == nearest}


def lifetime(space: AugmentedSpace, x: Point) -> tuple[Number, ...]:
    """The values of f from f(x) on. Between two of them nothing changes."""
    if x not in space.points:
        raise InputError(f"{x!r} is not among the points {sorted(space.points)}")
    return space.sigmas[space.sigmas.index(space.f[x]) :]


def staircase(space: AugmentedSpace, x: Point) -> Staircase:
    """I_x: the grades at which x is present and is the oldest point of its block.

    Parameters
    ----------
    space : AugmentedSpace
        Its order says which points are older.
    x : int
        A point.

    Returns
    -------
    Staircase
        It is born at f(x).

    Examples
    --------
    >>> import staircode_reference as ref
    >>> space = ref.AugmentedSpace.condensed([4, 2, 3], [1, 2, 3])
    >>> ref.staircase(space, 1)
    <Staircase (2, 4) (3, 3)>
    """
    return Staircase.under((sigma, height(space, x, sigma)) for sigma in lifetime(space, x))


def staircases(space: AugmentedSpace) -> dict[Point, Staircase]:
    """The staircode of the space under its order.

    Parameters
    ----------
    space : AugmentedSpace
        Its order says which points are older.

    Returns
    -------
    dict from int to Staircase
        The staircase of each of the n points, by index.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> ref.staircases(ref.AugmentedSpace.condensed([4, 2, 3], [1, 2, 3]))
    {0: <Staircase (1, oo)>, 1: <Staircase (2, 4) (3, 3)>, 2: <Staircase (3, 2)>}
    """
    return {x: staircase(space, x) for x in sorted(space.points)}


def all_staircodes(space: AugmentedSpace) -> set[tuple[Staircase, ...]]:
    """E(X): the staircodes of all compatible orders.

    Parameters
    ----------
    space : AugmentedSpace
        The `limits` bound its number of compatible orders.

    Returns
    -------
    set of tuples of Staircase
        Each in the form of `as_multiset`.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> space = ref.AugmentedSpace.condensed([15, 16, 12, 14, 13, 11], [1, 2, 2, 4])
    >>> len(ref.all_staircodes(space))
    2
    """
    return {as_multiset(staircases(space.reordered(order)).values()) for order in compatible_orders(space)}


def fibered_barcode(staircases: Iterable[Staircase], line: Line) -> list[Bar]:
    """The non-empty intersections of a line with the staircases.

    Parameters
    ----------
    staircases : iterable of Staircase
        Such as ``staircases(space).values()``.
    line : Line
        Its parameter is sigma.

    Returns
    -------
    list of Bar
        Sorted.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> space = ref.AugmentedSpace.condensed([4, 2, 3], [1, 2, 3])
    >>> ref.fibered_barcode(ref.staircases(space).values(), ref.Line(1, -2))
    [[2, 5), [2, oo), [3, 4)]
    """
    return as_barcode(one.intersect(line) for one in not_by_point(staircases))


class DecoratedStaircase(NamedTuple):
    """A staircase with a conqueror on each step. Made by `decorated_staircode`.

    Attributes
    ----------
    staircase : Staircase
        That of the point.
    conquerors : tuple of int or None
        One for each step; None on a step of infinite height.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> space = ref.AugmentedSpace.condensed([15, 16, 12, 14, 13, 11], [1, 2, 3, 4])
    >>> ref.decorated_staircode(space)[2].conquerors
    (1, 0)
    """

    staircase: Staircase
    conquerors: tuple[Point | None, ...]

    def conqueror(self, sigma: Number) -> Point | None:
        """c_x(sigma). A conqueror stays one for as long as the height does not fall.

        Parameters
        ----------
        sigma : number
            Any value.

        Returns
        -------
        int or None
            None before the birth, and on a step of infinite height.

        Examples
        --------
        >>> import staircode_reference as ref
        >>> space = ref.AugmentedSpace.condensed([15, 16, 12, 14, 13, 11], [1, 2, 3, 4])
        >>> [ref.decorated_staircode(space)[2].conqueror(sigma) for sigma in (2, 3, 9)]
        [None, 1, 0]
        """
        passed = sum(at_most(start, sigma) for start, _ in self.staircase.steps)
        return self.conquerors[passed - 1] if passed else None

    def __repr__(self) -> str:
        steps = zip(self.staircase.steps, self.conquerors, strict=True)
        labelled = (show(step) if y is None else f"{show(step)} by {y}" for step, y in steps)
        return f"<DecoratedStaircase {', '.join(labelled)}>"


def decorated_staircode(space: AugmentedSpace) -> dict[Point, DecoratedStaircase]:
    """The staircase of each point, with the oldest of its conquerors at the start of each step.

    Parameters
    ----------
    space : AugmentedSpace
        Its order says which points are older.

    Returns
    -------
    dict from int to DecoratedStaircase
        One for each of the n points, by index.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> space = ref.AugmentedSpace.condensed([15, 16, 12, 14, 13, 11], [1, 2, 3, 4])
    >>> ref.decorated_staircode(space)[2]
    <DecoratedStaircase (3, 14) by 1, (4, 12) by 0>
    """

    def oldest_conqueror(x: Point, sigma: Number, scale: Number) -> Point | None:
        return None if scale is oo else min(conquerors(space, x, sigma), key=space.points.index)

    return {
        x: DecoratedStaircase(one, tuple(oldest_conqueror(x, *step) for step in one.steps))
        for x, one in staircases(space).items()
    }


def staircode(d: Iterable[Iterable[Number]], f: Iterable[Number]) -> list[list[Grade]]:
    """The elder-rule staircode, as plain lists.

    Parameters
    ----------
    d : square nested lists of int, Fraction or algebraic SymPy numbers
        Any symmetric non-negative dissimilarity. Zero is a distance, and ``oo`` means no edge.
    f : list of such numbers
        Small is old. Ties go to the lower index.

    Returns
    -------
    list of lists of (sigma, height)
        The steps of each point. The height is ``oo`` while the point has not been conquered.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> ref.staircode([[0, 4, 2], [4, 0, 3], [2, 3, 0]], [1, 2, 3])
    [[(1, oo)], [(2, 4), (3, 3)], [(3, 2)]]
    """
    return [list(one.steps) for one in staircases(AugmentedSpace(d, f, check_metric=False)).values()]


def oldest_conquerors(d: Iterable[Iterable[Number]], f: Iterable[Number]) -> list[list[Point]]:
    """The oldest conqueror at each step of ``staircode(d, f)``.

    Parameters
    ----------
    d, f : nested lists and list of exact numbers
        As for `staircode`.

    Returns
    -------
    n lists of int
        One entry for each step; -1 where the height is ``oo``.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> ref.oldest_conquerors([[0, 4, 2], [4, 0, 3], [2, 3, 0]], [1, 2, 3])
    [[-1], [0, 0], [0]]
    """
    decorated = decorated_staircode(AugmentedSpace(d, f, check_metric=False))
    return [[-1 if y is None else y for y in one.conquerors] for one in decorated.values()]
