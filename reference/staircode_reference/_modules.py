"""Persistence modules on a finite grid, as vector spaces and matrices, and their morphisms."""

from collections.abc import Callable, Container, Iterable, Mapping
from functools import lru_cache
from itertools import accumulate, combinations
from operator import itemgetter

from sympy import oo

from ._errors import InputError
from ._grids import Grid, Index, exact_grade, precedes
from ._linear import Matrix, block_diagonal, check_field, field_name
from ._lines import Bar, Line
from ._numbers import show
from ._staircases import Staircase


class PersistenceModule:
    """A functor from grades to vector spaces that changes only at the lines of a grid.

    Parameters
    ----------
    grid : Grid
        In any number of parameters. The module is zero below it.
    dimension : callable
        The dimension at a grade of the grid.
    arrow : callable
        The Matrix from a grade of the grid to a next one. `commutes` checks that these form a functor.
    field : int
        0 for Q, or a prime.

    Attributes
    ----------
    dimensions, arrows : dict
        The values of the two callables.
    grid, field
        As given.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> zero = ref.Matrix([[0]], 1)
    >>> ref.PersistenceModule(ref.Grid([0, 1]), lambda a: 1, lambda a, b: zero).barcode()
    [[0, 1), [1, oo)]
    """

    def __init__(
        self,
        grid: Grid,
        dimension: Callable[[Index], int],
        arrow: Callable[[Index, Index], Matrix],
        field: int = 0,
    ) -> None:
        check_field(field)
        self.grid, self.field = grid, field
        self.dimensions: Mapping[Index, int] = {a: dimension(a) for a in grid}
        self.arrows: Mapping[tuple[Index, Index], Matrix] = {pair: arrow(*pair) for pair in grid.arrows()}
        for (a, b), matrix in self.arrows.items():
            _check_shape(matrix, (self.dimensions[b], self.dimensions[a]), field, a)

    def dimension(self, grade: Index) -> int:
        """The dimension function.

        Parameters
        ----------
        grade : tuple of numbers
            Any grade, on the grid or not.

        Returns
        -------
        int
            0 below the grid.

        Examples
        --------
        >>> import staircode_reference as ref
        >>> module = ref.h0(ref.AugmentedSpace.condensed([4, 2, 3], [1, 2, 3]))
        >>> [module.dimension((sigma, 1)) for sigma in (0, 2, 9)]
        [0, 2, 3]
        """
        return self._dimension(self.grid.floor(grade))

    def _dimension(self, place: Index | None) -> int:
        return 0 if place is None else self.dimensions[place]

    def map(self, a: Index, b: Index) -> Matrix:
        """The internal map from a to b.

        Parameters
        ----------
        a, b : tuples of numbers
            Any grades with a <= b.

        Returns
        -------
        Matrix
            Of shape (dimension at b, dimension at a).

        Examples
        --------
        >>> import staircode_reference as ref
        >>> module = ref.h0(ref.AugmentedSpace.condensed([4, 2, 3], [1, 2, 3]))
        >>> module.map((2, 0), (3, 3))
        <Matrix 1 x 2 over Q: [1 1]>
        """
        if not precedes(*(exact_grade(grade, len(self.grid.axes)) for grade in (a, b))):
            raise InputError(
                f"there is no map from {show(a)} to {show(b)}; the first must be at most the second"
            )
        return self._map(self.grid.floor(a), self.grid.floor(b))

    def _map(self, start: Index | None, here: Index | None) -> Matrix:
        """Between grades of the grid. None is below it."""
        if start is None or here is None:
            return Matrix.zero(self._dimension(here), 0, self.field)
        composite = Matrix.identity(self.dimensions[here], self.field)
        for axis in range(len(start)):
            while here[axis] != start[axis] and (earlier := self.grid.before(here, axis)):
                composite, here = composite @ self.arrows[earlier, here], earlier
        return composite

    def commutes(self) -> bool:
        """Whether both ways round each square of the grid give the same map.

        Returns
        -------
        bool
            True for a functor. The constructor does not check it.

        Examples
        --------
        >>> import staircode_reference as ref
        >>> square = ref.Grid([0, 1], [0, 1])
        >>> def arrow(a, b): return ref.Matrix([[2 if a == (1, 0) else 1]], 1)
        >>> ref.PersistenceModule(square, lambda a: 1, arrow).commutes()
        False
        """
        for d in self.grid:
            for i, j in combinations(range(len(d)), 2):
                b, c = self.grid.before(d, i), self.grid.before(d, j)
                a = self.grid.before(b, j)
                if (
                    a
                    and b
                    and c
                    and self.arrows[b, d] @ self.arrows[a, b] != self.arrows[c, d] @ self.arrows[a, c]
                ):
                    return False
        return True

    def restrict(self, line: Line) -> "PersistenceModule":
        """M|L: a module on the plane, along a line.

        Parameters
        ----------
        line : Line
            Its parameter is sigma.

        Returns
        -------
        PersistenceModule
            In one parameter, indexed by (sigma,).

        Examples
        --------
        >>> import staircode_reference as ref
        >>> module = ref.h0(ref.AugmentedSpace.condensed([4, 2, 3], [1, 2, 3]))
        >>> module.restrict(ref.Line(1, 0))
        <PersistenceModule over Q, dimensions (0): 0, (1): 1, (2): 2, (3): 1, (4): 1>
        """
        if len(self.grid.axes) != 2:
            raise InputError("only a module on the plane can be restricted to a line")
        along, places = _places(self.grid, line)
        return PersistenceModule(
            along,
            lambda t: self._dimension(places[t]),
            lambda s, t: self._map(places[s], places[t]),
            self.field,
        )

    def barcode(self) -> list[Bar]:
        """The barcode of a one-parameter module, by inclusion and exclusion of ranks.

        Returns
        -------
        list of Bar
            Sorted.

        Examples
        --------
        >>> import staircode_reference as ref
        >>> module = ref.h0(ref.AugmentedSpace.condensed([4, 2, 3], [1, 2, 3]))
        >>> module.restrict(ref.Line(1, -2)).barcode()
        [[2, 5), [2, oo), [3, 4)]
        """
        if len(self.grid.axes) != 1:
            raise InputError("ranks give a barcode in one parameter only; restrict to a line, or use is_dec")
        times = [*self.grid.axes[0], oo]
        ranks, arrows = {}, [self.arrows[pair] for pair in self.grid.arrows()]
        for i, birth in enumerate(times[:-1]):
            identity = Matrix.identity(self.dimensions[birth,], self.field)
            for j, composite in enumerate(accumulate(arrows[i:], lambda f, g: g @ f, initial=identity), i):
                ranks[i, j] = composite.rank

        def born_at(i: int, alive_at: int) -> int:
            return ranks.get((i, alive_at), 0) - ranks.get((i - 1, alive_at), 0)

        return [
            Bar(times[i], times[j])
            for i, j in combinations(range(len(times)), 2)
            for _ in range(born_at(i, j - 1) - born_at(i, j))
        ]

    def __repr__(self) -> str:
        """The dimensions as a table, laid out like the plane."""
        title = f"{type(self).__name__} over {field_name(self.field)}"
        if len(self.grid.axes) != 2:
            return f"<{title}, dimensions {', '.join(f'{show(a)}: {n}' for a, n in self.dimensions.items())}>"
        sigmas, epsilons = self.grid.axes
        table = [[e, *(self.dimensions[s, e] for s in sigmas)] for e in reversed(epsilons)] + [["", *sigmas]]
        widths = [max(len(str(cell)) for cell in column) for column in zip(*table, strict=True)]
        lines = ("  ".join(str(cell).rjust(w) for cell, w in zip(row, widths, strict=True)) for row in table)
        return "\n".join([f"{title}, dimensions by sigma (across) and epsilon (up)", *lines])


@lru_cache(maxsize=16)
def _places(grid: Grid, line: Line) -> tuple[Grid, dict[Index, Index | None]]:
    """Where a line crosses a grid, and the grade of the grid that counts at each crossing."""
    along = Grid(line.crossings(*grid.axes))
    return along, {t: grid.floor(line.at(*t)) for t in along}


def _check_shape(matrix: Matrix, shape: tuple[int, int], field: int, grade: Index) -> None:
    if matrix.shape != shape or matrix.field != field:
        raise InputError(f"the map at {show(grade)} is {matrix}; it must be {shape} over {field_name(field)}")


def interval_module(interval: Container[Index], grid: Grid, field: int = 0) -> PersistenceModule:
    """The field on an interval, with identity maps, and zero elsewhere.

    Parameters
    ----------
    interval : Staircase, or any container of grades
        It is sampled on the grid, which should have lines through its corners.
    grid : Grid
        That of the module.
    field : int
        0 for Q, or a prime.

    Returns
    -------
    PersistenceModule
        Of dimension 1 inside the interval.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> ref.interval_module(ref.Staircase([(1, 2), (2, 1)]), ref.Grid([1, 2], [0, 1, 2]))
    PersistenceModule over Q, dimensions by sigma (across) and epsilon (up)
    2  0  0
    1  1  0
    0  1  1
       1  2
    """
    check_field(field)
    # A staircase cannot change, as a set can.
    inside = (
        _members(interval, grid) if isinstance(interval, Staircase) else _members.__wrapped__(interval, grid)
    )
    return _interval_module(inside, grid, field)


@lru_cache(maxsize=1 << 10)
def _members(interval: Container[Index], grid: Grid) -> tuple[bool, ...]:
    return tuple(a in interval for a in grid)


@lru_cache(maxsize=1 << 10)
def _interval_module(members: tuple[bool, ...], grid: Grid, field: int) -> PersistenceModule:
    inside = dict(zip(grid, map(int, members), strict=True))
    return PersistenceModule(
        grid,
        lambda a: inside[a],
        lambda a, b: (
            Matrix.identity(1, field) if inside[a] and inside[b] else Matrix.zero(inside[b], inside[a], field)
        ),
        field,
    )


def direct_sum(modules: Iterable[PersistenceModule], grid: Grid, field: int = 0) -> PersistenceModule:
    """The direct sum of modules.

    Parameters
    ----------
    modules : iterable of PersistenceModule
        The sum of none is the zero module.
    grid, field : Grid and int
        Those of every summand.

    Returns
    -------
    PersistenceModule
        Its basis at each grade lists those of the summands in turn.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> grid = ref.Grid([0, 1, 2])
    >>> parts = [ref.interval_module({(t,), (t + 1,)}, grid) for t in (0, 1)]
    >>> ref.direct_sum(parts, grid).barcode()
    [[0, 2), [1, oo)]
    """
    summands = list(modules)
    if any((one.grid, one.field) != (grid, field) for one in summands):
        raise InputError("the summands must all be on the given grid and over the given field")
    if len(summands) == 1:
        return summands[0]
    dimensions, arrows = [one.dimensions for one in summands], [one.arrows for one in summands]
    return PersistenceModule(
        grid,
        lambda a: sum(map(itemgetter(a), dimensions)),
        lambda *pair: block_diagonal(tuple(map(itemgetter(pair), arrows)), field),
        field,
    )


class Morphism:
    """A linear map at each grade between two modules on one grid. ``g @ f`` composes.

    Parameters
    ----------
    source, target : PersistenceModule
        On the same grid and over the same field. Kept as attributes.
    component : callable
        The Matrix at a grade of the grid. `is_natural` checks that these commute with the internal maps.

    Attributes
    ----------
    components : dict from grade to Matrix
        Each of shape (dimension of the target, dimension of the source).

    Examples
    --------
    >>> import staircode_reference as ref
    >>> module = ref.h0(ref.AugmentedSpace.condensed([4, 2, 3], [1, 2, 3]))
    >>> minus = ref.Morphism(module, module, lambda a: -module.map(a, a))
    >>> (minus @ minus).components[2, 0]
    <Matrix 2 x 2 over Q: [1 0; 0 1]>
    """

    def __init__(
        self, source: PersistenceModule, target: PersistenceModule, component: Callable[[Index], Matrix]
    ) -> None:
        if (source.grid, source.field) != (target.grid, target.field):
            raise InputError("the source and the target must be on the same grid and over the same field")
        self.source, self.target = source, target
        self.components = {a: component(a) for a in source.grid}
        for a, matrix in self.components.items():
            _check_shape(matrix, (target.dimensions[a], source.dimensions[a]), source.field, a)

    def is_natural(self) -> bool:
        """Whether it commutes with all internal maps.

        Returns
        -------
        bool
            The constructor does not check it.

        Examples
        --------
        The class of point 1 outlives its staircase, but its difference from point 0 does not.

        >>> import staircode_reference as ref
        >>> space = ref.AugmentedSpace.condensed([4, 2, 3], [1, 2, 3])
        >>> for chain in ({1: 1}, {1: 1, 0: -1}):
        ...     summands = [(ref.staircase(space, 1), chain)]
        ...     print(ref.morphism_from_chains(summands, ref.h0(space)).is_natural())
        False
        True
        """
        components, arrows = self.components, self.source.arrows.items()
        across_first = [components[b] @ arrow for (_, b), arrow in arrows]
        return across_first == [self.target.arrows[pair] @ components[pair[0]] for pair, _ in arrows]

    def is_isomorphism(self) -> bool:
        """Whether it is natural and invertible at every grade.

        Returns
        -------
        bool
            True only if both hold.

        Examples
        --------
        >>> import staircode_reference as ref
        >>> space = ref.AugmentedSpace.condensed([4, 2, 3], [1, 2, 3])
        >>> ref.is_dec(space).witness.isomorphism.is_isomorphism()
        True
        """
        return all(matrix.is_invertible for matrix in self.components.values()) and self.is_natural()

    def __matmul__(self, first: "Morphism") -> "Morphism":
        if first.target.dimensions != self.source.dimensions or first.target.arrows != self.source.arrows:
            raise InputError("cannot compose: the target of the right morphism is not the source of the left")
        return Morphism(first.source, self.target, lambda a: self.components[a] @ first.components[a])

    def __repr__(self) -> str:
        size = " x ".join(str(len(axis)) for axis in self.source.grid.axes)
        return f"<Morphism over {field_name(self.source.field)} on a grid of {size} grades>"
