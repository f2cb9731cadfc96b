"""Simplicial complexes and filtrations: Rips, its bifiltration, and the form indexed by Z²."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import combinations, pairwise
from math import comb
from typing import NamedTuple, TypeAlias

from sympy import oo

from ._errors import InputError, check_limit
from ._graded import GradedMatrix
from ._grids import Grid, Index, exact_grade, precedes
from ._linear import Matrix
from ._lines import Line
from ._numbers import Grade, Number, at_most, by_value, count_at_most, exact, largest, less, show
from ._partitions import SubPartition
from ._spaces import AugmentedSpace, Edge, Point

Simplex: TypeAlias = tuple[Point, ...]


def faces(simplex: Simplex) -> list[Simplex]:
    """The faces of one dimension less. The i-th leaves out the i-th vertex."""
    return [simplex[:i] + simplex[i + 1 :] for i in range(len(simplex))] if len(simplex) > 1 else []


@dataclass(frozen=True, init=False)
class SimplicialComplex:
    """A set of simplices that holds the faces of each. A simplex is a sorted tuple of points.

    Parameters
    ----------
    simplices : iterable of iterables of int
        Every face must be listed. Kept as a frozenset.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> ref.SimplicialComplex([[0], [1], [2], [2, 0]])
    <SimplicialComplex with facets (0, 2) (1)>
    """

    simplices: frozenset[Simplex]

    def __init__(self, simplices: Iterable[Iterable[Point]]) -> None:
        object.__setattr__(self, "simplices", frozenset(tuple(sorted(set(one))) for one in simplices) - {()})
        for simplex in self.simplices:
            if not self.simplices.issuperset(faces(simplex)):
                raise InputError(f"a face of the simplex {simplex} is missing; list every face")

    def of_dimension(self, k: int) -> list[Simplex]:
        """The k-simplices: the basis of the chain group C_k.

        Parameters
        ----------
        k : int
            The dimension.

        Returns
        -------
        list of tuples of k + 1 points
            Sorted.

        Examples
        --------
        >>> import staircode_reference as ref
        >>> space = ref.AugmentedSpace.condensed([4, 2, 3], [1, 2, 3])
        >>> ref.rips_complex(space, 3).of_dimension(1)
        [(0, 2), (1, 2)]
        """
        return sorted(simplex for simplex in self.simplices if len(simplex) == k + 1)

    def boundary(self, k: int, field: int = 0) -> Matrix:
        """The boundary map from C_k to C_{k-1}.

        Parameters
        ----------
        k : int
            The dimension.
        field : int
            0 for Q, or a prime.

        Returns
        -------
        Matrix
            A column for each k-simplex and a row for each (k - 1)-simplex, sorted.

        Examples
        --------
        >>> import staircode_reference as ref
        >>> space = ref.AugmentedSpace.condensed([4, 2, 3], [1, 2, 3])
        >>> ref.rips_complex(space, 3).boundary(1)
        <Matrix 3 x 2 over Q: [-1 0; 0 -1; 1 1]>
        """
        columns = [{face: (-1) ** i for i, face in enumerate(faces(one))} for one in self.of_dimension(k)]
        rows = [[column.get(face, 0) for column in columns] for face in self.of_dimension(k - 1)]
        return Matrix(rows, len(columns), field)

    def pi0(self) -> SubPartition:
        """The partition of the vertices into connected components.

        Returns
        -------
        SubPartition
            A block for each component.

        Examples
        --------
        >>> import staircode_reference as ref
        >>> ref.SimplicialComplex([[0], [1], [2], [0, 2]]).pi0()
        {0 2 | 1}
        """
        return _components(self)

    def __le__(self, other: "SimplicialComplex") -> bool:
        return self.simplices <= other.simplices

    def __repr__(self) -> str:
        facets = self.simplices - {face for simplex in self.simplices for face in faces(simplex)}
        return f"<SimplicialComplex with facets {' '.join(map(show, sorted(facets))) or 'none'}>"


@lru_cache(maxsize=1 << 12)
def _components(of: SimplicialComplex) -> SubPartition:
    return SubPartition.components((x for (x,) in of.of_dimension(0)), of.of_dimension(1))


class Filtration:
    """A growing simplicial complex in which each simplex has one birth grade.

    Parameters
    ----------
    births : mapping from simplex to grade
        No simplex is born before its faces.
    parameters : int
        The length of a grade: 2 for (sigma, epsilon), 1 for (t,).

    Attributes
    ----------
    births, parameters
        As given, with each simplex sorted.
    complex : SimplicialComplex
        All the simplices.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> filtration = ref.Filtration({(0,): (1, 0), (1,): (2, 0), (0, 1): (2, 5)})
    >>> filtration.grid
    <Grid (1, 2) x (0, 5)>
    """

    def __init__(self, births: Mapping[Simplex, Index], parameters: int = 2) -> None:
        self.parameters = parameters
        self.births = {tuple(sorted(one)): exact_grade(grade, parameters) for one, grade in births.items()}
        self.complex = SimplicialComplex(self.births)
        for simplex, grade in self.births.items():
            if not all(precedes(self.births[face], grade) for face in faces(simplex)):
                raise InputError(f"the simplex {simplex} is born at {show(grade)}, before one of its faces")

    @cached_property
    def grid(self) -> Grid:
        """The smallest grid through all births."""
        return Grid(*({grade[i] for grade in self.births.values()} for i in range(self.parameters)))

    def at(self, grade: Index) -> SimplicialComplex:
        """The complex of the simplices born by a grade.

        Parameters
        ----------
        grade : tuple of numbers
            One for each parameter.

        Returns
        -------
        SimplicialComplex
            It may be empty.

        Examples
        --------
        >>> import staircode_reference as ref
        >>> filtration = ref.Filtration({(0,): (1, 0), (1,): (2, 0), (0, 1): (2, 5)})
        >>> filtration.at((2, 4))
        <SimplicialComplex with facets (0) (1)>
        """
        bound = exact_grade(grade, self.parameters)
        simplices = self.complex.simplices
        for (times, in_order), time in zip(self._timelines, bound, strict=True):
            simplices = simplices.intersection(in_order[: count_at_most(times, time)])
        # Faces are born first, so this is a complex and needs no check.
        born = object.__new__(SimplicialComplex)
        object.__setattr__(born, "simplices", simplices)
        return born

    @cached_property
    def _timelines(self) -> list[tuple[tuple[Number, ...], list[Simplex]]]:
        """For each parameter alone, the birth times in order, and the simplices that have them."""
        timelines = []
        for i in range(self.parameters):
            keys = {one: by_value(grade[i]) for one, grade in self.births.items()}
            in_order = sorted(keys, key=keys.__getitem__)
            timelines.append((tuple(self.births[one][i] for one in in_order), in_order))
        return timelines

    def boundary(self, k: int, field: int = 0) -> GradedMatrix:
        """The boundary map between the free modules C_k and C_{k-1}.

        Parameters
        ----------
        k : int
            The dimension.
        field : int
            0 for Q, or a prime.

        Returns
        -------
        GradedMatrix
            The `SimplicialComplex.boundary` of the whole complex, graded by the births.

        Examples
        --------
        >>> import staircode_reference as ref
        >>> filtration = ref.Filtration({(0,): (1, 0), (1,): (2, 0), (0, 1): (2, 5)})
        >>> filtration.boundary(1)
        GradedMatrix over Q
               (2, 5)
        (1, 0)     -1
        (2, 0)      1
        """
        rows, columns = (tuple(self.births[one] for one in self.complex.of_dimension(j)) for j in (k - 1, k))
        return GradedMatrix(rows, columns, self.complex.boundary(k, field))

    def restrict(self, line: Line) -> "Filtration":
        """A filtration of the plane, along a line.

        Parameters
        ----------
        line : Line
            Its parameter is sigma.

        Returns
        -------
        Filtration
            In one parameter, indexed by (sigma,).

        Examples
        --------
        >>> import staircode_reference as ref
        >>> filtration = ref.Filtration({(0,): (1, 0), (1,): (2, 0), (0, 1): (2, 5)})
        >>> filtration.restrict(ref.Line(1, 0))
        <Filtration (0) at (1), (1) at (2), (0, 1) at (5)>
        """
        if self.parameters != 2:
            raise InputError("only a filtration on the plane can be restricted to a line")
        births = self.births.items()
        return Filtration({one: (largest((s, line.reaches(e))),) for one, (s, e) in births}, 1)

    def __repr__(self) -> str:
        return (
            f"<Filtration {', '.join(f'{show(one)} at {show(grade)}' for one, grade in self.births.items())}>"
        )


def _diameters(space: AugmentedSpace, max_dimension: int | None) -> dict[Simplex, Number]:
    """The diameter of each set of at most max_dimension + 1 points, unless it is infinite."""
    sizes = range(1, 1 + (len(space) if max_dimension is None else min(len(space), max_dimension + 1)))
    check_limit("simplices", sum(comb(len(space), size) for size in sizes))
    diameters = {
        simplex: largest([0, *map(space.length, combinations(simplex, 2))])
        for size in sizes
        for simplex in combinations(sorted(space.points), size)
    }
    return {simplex: diameter for simplex, diameter in diameters.items() if diameter is not oo}


def rips_complex(
    space: AugmentedSpace, epsilon: Number, max_dimension: int | None = None
) -> SimplicialComplex:
    """The sets of points that are pairwise within epsilon.

    Parameters
    ----------
    space : AugmentedSpace
        Its function plays no part.
    epsilon : number
        The scale. Even at ``oo`` a missing edge stays out.
    max_dimension : int, optional
        Larger simplices are left out.

    Returns
    -------
    SimplicialComplex
        On the points of the space.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> ref.rips_complex(ref.AugmentedSpace.condensed([4, 2, 3], [1, 2, 3]), 3)
    <SimplicialComplex with facets (0, 2) (1, 2)>
    """
    scale = exact(epsilon, "epsilon", infinite=True)
    return SimplicialComplex(
        one for one, size in _diameters(space, max_dimension).items() if at_most(size, scale)
    )


def rips_bifiltration(space: AugmentedSpace, max_dimension: int | None = None) -> Filtration:
    """(sigma, epsilon) -> the Rips complex at epsilon of the sublevel set at sigma.

    Parameters
    ----------
    space : AugmentedSpace
        Ties are allowed.
    max_dimension : int, optional
        Larger simplices are left out. 1 gives the 1-skeleton, which is all that H0 sees.

    Returns
    -------
    Filtration
        A simplex is born at its greatest value of f and its diameter.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> ref.rips_bifiltration(ref.AugmentedSpace.condensed([5], [1, 2]))
    <Filtration (0) at (1, 0), (1) at (2, 0), (0, 1) at (2, 5)>
    """
    diameters = _diameters(space, max_dimension).items()
    return Filtration({one: (largest([space.f[x] for x in one]), size) for one, size in diameters})


@lru_cache(maxsize=16)
def rips_graph(space: AugmentedSpace) -> Filtration:
    """The 1-skeleton of the bifiltration, which every field shares."""
    return rips_bifiltration(space, max_dimension=1)


class Z2Indexed(NamedTuple):
    """A space with its values and distances replaced by their ranks, and the way back. Made by `z2_indexed`.

    Attributes
    ----------
    space : AugmentedSpace
        Generic: f takes the values 1, ..., n and the finite distances are 1, 2, ...
    sigmas, epsilons : dict
        The real value of each rank. Scale 0 stays 0.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> ranked = ref.z2_indexed(ref.AugmentedSpace.condensed([5, 5, 6], [0, 0, 7]))
    >>> ranked.sigmas, ranked.epsilons
    ({1: 0, 2: 0, 3: 7}, {0: 0, 1: 5, 2: 5, 3: 6})
    """

    space: AugmentedSpace
    sigmas: dict[Number, Number]
    epsilons: dict[Number, Number]

    def real_grade(self, grade: Index) -> Grade:
        """The grade of the original space that an integer grade stands for.

        Parameters
        ----------
        grade : pair of int
            In 1, ..., n by 0, ..., the number of edges.

        Returns
        -------
        (sigma, epsilon)
            Ranks that broke a tie give the same value.

        Examples
        --------
        >>> import staircode_reference as ref
        >>> ranked = ref.z2_indexed(ref.AugmentedSpace.condensed([5, 5, 6], [0, 0, 7]))
        >>> ranked.real_grade((2, 3))
        (0, 6)
        """
        if grade[0] not in self.sigmas or grade[1] not in self.epsilons:
            raise InputError(f"{show(grade)} is not in 1..{len(self.sigmas)} by 0..{len(self.epsilons) - 1}")
        return self.sigmas[grade[0]], self.epsilons[grade[1]]


def z2_indexed(space: AugmentedSpace, edge_order: Iterable[Edge] | None = None) -> Z2Indexed:
    """Break all ties, and replace values and distances by their ranks.

    Parameters
    ----------
    space : AugmentedSpace
        Its order breaks the ties in f.
    edge_order : sequence of pairs of points, optional
        All pairs at finite distance, shortest first. By default ``space.edges``: equal lengths go by the age
        of the younger end, then of the older end.

    Returns
    -------
    Z2Indexed
        The generic space, and the real value of each rank.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> ref.z2_indexed(ref.AugmentedSpace.condensed([5, 5, 6], [0, 0, 7])).space
    <AugmentedSpace d = 1 2 3; f = 1 2 3; order 0 < 1 < 2>
    """
    edges = space.edges if edge_order is None else tuple(edge_order)
    if sorted(map(sorted, edges)) != sorted(map(sorted, space.edges)):
        raise InputError("edge_order must list each pair at finite distance once, as space.edges does")
    for first, second in pairwise(edges):
        if less(space.length(second), space.length(first)):
            raise InputError(f"edge_order puts {first} before the shorter {second}; list short edges first")
    # A sublevel set keeps the row indices of its space: the rows that it lacks are filled in, then cut off.
    everyone = range(len(space.f))
    d = [[0 if x == y else oo for y in everyone] for x in everyone]
    for rank, (x, y) in enumerate(edges, 1):
        d[x][y] = d[y][x] = rank
    age = {x: rank for rank, x in enumerate(space.points, 1)}
    ranked = AugmentedSpace(d, [age.get(x, len(space) + 1) for x in everyone], check_metric=False)
    return Z2Indexed(
        ranked.sublevel(len(space)),
        {rank: space.f[x] for x, rank in age.items()},
        dict(enumerate([0, *map(space.length, edges)])),
    )
