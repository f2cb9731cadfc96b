"""The module H0, from boundary matrices, and the linearised treegram that it is isomorphic to."""

from collections.abc import Callable, Container, Iterable, Mapping
from functools import cache, cached_property, lru_cache
from typing import TypeAlias

from ._complexes import Filtration, rips_graph
from ._errors import InputError, check_limit
from ._graded import free_module
from ._grids import Grid, Index, look_up
from ._linear import Matrix, Scalar, Subspace, Vector, check_field, from_columns, remembered, span_of
from ._modules import Morphism, PersistenceModule, direct_sum, interval_module
from ._numbers import show
from ._partitions import SubPartition
from ._spaces import AugmentedSpace, Point
from ._treegrams import BipersistenceTreegram, Treegram

Chain: TypeAlias = Mapping[Point, Scalar]


class Homology(PersistenceModule):
    """H0 of a filtration: at each grade, the 0-chains modulo the image of the boundary matrix.

    Parameters
    ----------
    filtration : Filtration
        Only its vertices and edges count.
    field : int
        0 for Q, or a prime.
    grid : Grid, optional
        A refinement of the filtration's grid.

    Attributes
    ----------
    points : list of int
        The vertices, sorted. They number the coordinates of a 0-chain.
    chains, boundaries : dict from grade to Subspace
        C0 and the image of C1, both inside the chains on all points.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> filtration = ref.Filtration({(0,): (1, 0), (1,): (2, 0), (0, 1): (2, 5)})
    >>> ref.Homology(filtration)
    Homology over Q, dimensions by sigma (across) and epsilon (up)
    5  1  1
    0  1  2
       1  2
    """

    def __init__(self, filtration: Filtration, field: int = 0, grid: Grid | None = None) -> None:
        grid = filtration.grid if grid is None else grid
        boundary = filtration.boundary(1, field)
        self.points = [x for (x,) in filtration.complex.of_dimension(0)]
        self.chains = free_module(boundary.row_grades, grid, field)
        self.boundaries = boundary.images(grid)
        super().__init__(
            grid,
            lambda a: self.chains[a].dimension - self.boundaries[a].dimension,
            lambda a, b: self._quotients[b][0] @ self._quotients[a][1],
            field,
        )

    @cached_property
    def _quotients(self) -> dict[Index, tuple[Matrix, Matrix]]:
        return {a: quotient(chains, self.boundaries[a]) for a, chains in self.chains.items()}

    def projection(self, grade: Index) -> Matrix:
        """p: the homology class of a chain.

        Parameters
        ----------
        grade : tuple of numbers
            A grade of the grid.

        Returns
        -------
        Matrix of shape (dimension, n)
            A column for each point, which is zero if the point is not yet born.

        Examples
        --------
        >>> import staircode_reference as ref
        >>> module = ref.h0(ref.AugmentedSpace.condensed([4, 2, 3], [1, 2, 3]))
        >>> module.projection((3, 2))
        <Matrix 2 x 3 over Q: [1 0 1; 0 1 0]>
        """
        return look_up(self._quotients, grade)[0]

    def representatives(self, grade: Index) -> Matrix:
        """A chain in each basis class. The projection undoes it.

        Parameters
        ----------
        grade : tuple of numbers
            A grade of the grid.

        Returns
        -------
        Matrix of shape (n, dimension)
            The chains are its columns.

        Examples
        --------
        >>> import staircode_reference as ref
        >>> module = ref.h0(ref.AugmentedSpace.condensed([4, 2, 3], [1, 2, 3]))
        >>> module.representatives((3, 2)).columns
        ((1, 0, 0), (0, 1, 0))
        """
        return look_up(self._quotients, grade)[1]

    def vector(self, chain: Chain) -> Vector:
        """The coordinates of a chain.

        Parameters
        ----------
        chain : {point: coefficient}
            A point that is left out has coefficient 0.

        Returns
        -------
        tuple of length n
            In the order of `points`.

        Examples
        --------
        >>> import staircode_reference as ref
        >>> module = ref.h0(ref.AugmentedSpace.condensed([4, 2, 3], [1, 2, 3]))
        >>> module.vector({0: 1, 2: -1})
        (1, 0, -1)
        """
        if not set(chain) <= set(self.points):
            raise InputError(f"the chain {chain} is not on the points {self.points}")
        return tuple(chain.get(x, 0) for x in self.points)

    def chain(self, vector: Vector) -> dict[Point, Scalar]:
        """The chain with these coordinates.

        Parameters
        ----------
        vector : tuple of length n
            In the order of `points`.

        Returns
        -------
        {point: coefficient}
            Without the zeros.

        Examples
        --------
        >>> import staircode_reference as ref
        >>> module = ref.h0(ref.AugmentedSpace.condensed([4, 2, 3], [1, 2, 3]))
        >>> module.chain((1, 0, -1))
        {0: 1, 2: -1}
        """
        return {x: coefficient for x, coefficient in zip(self.points, vector, strict=True) if coefficient}


@remembered
def quotient(chains: Subspace, boundaries: Subspace) -> tuple[Matrix, Matrix]:
    """The projection onto chains / boundaries, and a section of it.

    Coordinates on the quotient are the forms on the points present that vanish on the boundaries. In echelon
    form each is 1 on its own pivot and 0 on the other pivots, so the pivots represent the dual basis.
    """
    forms = boundaries.annihilator & chains
    n, field = chains.basis.width, chains.basis.field
    return forms.basis, from_columns((Matrix.identity(n, field).rows[x] for x in forms.pivots), n, field)


def h0(space: AugmentedSpace, field: int = 0, grid: Grid | None = None) -> Homology:
    """H0 of the Rips bifiltration of a space.

    Parameters
    ----------
    space : AugmentedSpace
        Ties are allowed.
    field : int
        0 for Q, or a prime.
    grid : Grid, optional
        A refinement of the default, ``Grid(space.sigmas, space.epsilons)``.

    Returns
    -------
    Homology
        The module, with its chains and boundaries.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> ref.h0(ref.AugmentedSpace.condensed([4, 2, 3], [1, 2, 3]))
    Homology over Q, dimensions by sigma (across) and epsilon (up)
    4  1  1  1
    3  1  2  1
    2  1  2  2
    0  1  2  3
       1  2  3
    """
    check_field(field)
    return _h0(space, field, grid_of(space) if grid is None else grid)


def grid_of(space: AugmentedSpace) -> Grid:
    """The values of f by the distances."""
    check_limit("grades", len(space.sigmas) * len(space.epsilons))
    return _grid(space.sigmas, space.epsilons)


_grid = lru_cache(maxsize=16)(Grid)


@lru_cache(maxsize=4)
def _h0(space: AugmentedSpace, field: int, grid: Grid) -> Homology:
    return Homology(rips_graph(space), field, grid)


def morphism_from_chains(summands: Iterable[tuple[Container[Index], Chain]], target: Homology) -> Morphism:
    """The map from a sum of interval modules to H0 that sends the generator of each to the class of a chain.

    Parameters
    ----------
    summands : pairs (interval, {point: coefficient})
        The points of a chain must be present throughout its interval.
    target : Homology
        The intervals are sampled on its grid.

    Returns
    -------
    Morphism
        Not yet checked: ask `Morphism.is_natural` or `Morphism.is_isomorphism`.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> space = ref.AugmentedSpace.condensed([4, 2, 3], [1, 2, 3])
    >>> chains = [{0: 1}, {1: 1, 0: -1}, {2: 1, 0: -1}]
    >>> summands = zip(ref.staircases(space).values(), chains)
    >>> ref.morphism_from_chains(summands, ref.h0(space)).is_isomorphism()
    True
    """
    grid, field = target.grid, target.field
    pairs = [(interval_module(interval, grid, field), target.vector(chain)) for interval, chain in summands]

    def component(a: Index) -> Matrix:
        alive = tuple([vector for module, vector in pairs if module.dimensions[a]])
        if not span_of(alive, len(target.points), field) <= target.chains[a]:
            raise InputError(f"a chain uses a point that is not born at {show(a)}, inside its interval")
        return target.projection(a) @ from_columns(alive, len(target.points), field)

    return Morphism(direct_sum([module for module, _ in pairs], grid, field), target, component)


@remembered
def _linearized_map(fine: SubPartition, coarse: SubPartition, field: int) -> Matrix:
    """The linearisation functor on P <= Q: each block goes to the block that holds it."""
    return Matrix([[int(block <= larger) for block in fine] for larger in coarse], len(fine), field)


def _blocks(treegram: Treegram | BipersistenceTreegram, grid: Grid) -> dict[Index, SubPartition]:
    at: Callable[[Index], SubPartition]
    at = (lambda a: treegram.at(*a)) if isinstance(treegram, Treegram) else treegram.at
    return {a: at(a) for a in grid}


def linearize(
    treegram: Treegram | BipersistenceTreegram, field: int = 0, grid: Grid | None = None
) -> PersistenceModule:
    """The module with the blocks of a treegram for its bases.

    Parameters
    ----------
    treegram : Treegram or BipersistenceTreegram
        The module has one parameter or two, to match.
    field : int
        0 for Q, or a prime.
    grid : Grid, optional
        A refinement of the treegram's grid.

    Returns
    -------
    PersistenceModule
        Its maps send each block to the block that holds it.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> tree = ref.Treegram([(1, [[0]]), (2, [[0], [1]]), (5, [[0, 1]])])
    >>> ref.linearize(tree).barcode()
    [[1, oo), [2, 5)]
    """
    if grid is None:
        grid = Grid(treegram.times) if isinstance(treegram, Treegram) else treegram.grid
    return _linearized(_blocks(treegram, grid), grid, field)


def _linearized(blocks: Mapping[Index, SubPartition], grid: Grid, field: int) -> PersistenceModule:
    return PersistenceModule(
        grid, lambda a: len(blocks[a]), lambda a, b: _linearized_map(blocks[a], blocks[b], field), field
    )


def blocks_to_classes(treegram: Treegram | BipersistenceTreegram, target: Homology) -> Morphism:
    """The map from a linearised treegram to H0 that sends a block to the class of one of its points.

    Parameters
    ----------
    treegram : Treegram or BipersistenceTreegram
        pi_0 of a filtration.
    target : Homology
        H0 of the same filtration.

    Returns
    -------
    Morphism
        On the grid and over the field of the target. Not yet checked.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> space = ref.AugmentedSpace.condensed([4, 2, 3], [1, 2, 3])
    >>> treegram = ref.BipersistenceTreegram(space)
    >>> ref.blocks_to_classes(treegram, ref.h0(space)).is_isomorphism()
    True
    """
    blocks, vector = _blocks(treegram, target.grid), cache(lambda x: target.vector({x: 1}))

    def component(a: Index) -> Matrix:
        chosen = [vector(max(block)) for block in blocks[a]]
        return target.projection(a) @ from_columns(chosen, len(target.points), target.field)

    return Morphism(_linearized(blocks, target.grid, target.field), target, component)
