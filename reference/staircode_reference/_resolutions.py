"""Negative edges, and the free resolution 0 -> Z1 -> C1 -> C0 -> H0 -> 0."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TypeAlias

from ._complexes import Filtration, Simplex, rips_graph
from ._errors import InputError
from ._graded import GradedMatrix, free_module
from ._grids import Grid, Index, precedes
from ._homology import Homology, h0
from ._linear import Matrix, Subspace, field_name
from ._numbers import show
from ._spaces import AugmentedSpace, Edge

BettiNumbers: TypeAlias = tuple[dict[Index, int], ...]


def require_generic(space: AugmentedSpace, what: str) -> None:
    """Refuse a space with ties for a construction that the paper makes only without them."""
    if not space.is_generic:
        raise InputError(
            f"{what} needs an injective f and distinct positive distances; "
            "break the ties with z2_indexed(space).space, or use betti_by_koszul, which allows them"
        )


def negative_edges(space: AugmentedSpace) -> list[Edge]:
    """The edges of a generic space at whose birth there are fewer components than just below it.

    Parameters
    ----------
    space : AugmentedSpace
        It must be generic. `z2_indexed` breaks ties.

    Returns
    -------
    list of (older point, younger point)
        Shortest first.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> ref.negative_edges(ref.AugmentedSpace.condensed([2, 3, 4], [1, 2, 3]))
    [(0, 1), (0, 2)]
    """
    require_generic(space, "telling negative edges from positive ones")
    graph, negative = rips_graph(space), []
    for edge, shorter in zip(space.edges, space.epsilons, strict=False):
        sigma = space.f[edge[1]]
        if len(graph.at((sigma, space.length(edge))).pi0()) < len(graph.at((sigma, shorter)).pi0()):
            negative.append(edge)
    return negative


@dataclass(frozen=True)
class Resolution:
    """A sequence 0 -> Z1 -> C1 -> C0 -> H0 -> 0 of free modules, offered as a resolution of H0.

    Made by `resolution` and `minimal_resolution`.

    Attributes
    ----------
    homology : Homology
        H0, whose `projection` is the last map. Its points are the generators of C0.
    edges : tuple of pairs
        The generators of C1.
    boundary : GradedMatrix
        C1 -> C0.
    inclusion : GradedMatrix
        Z1 -> C1.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> ref.minimal_resolution(ref.AugmentedSpace.condensed([4, 2, 3], [1, 2, 3])).inclusion
    GradedMatrix over Q
           (3, 4)
    (2, 4)      1
    (3, 2)     -1
    (3, 3)      1
    """

    homology: Homology
    edges: tuple[Simplex, ...]
    boundary: GradedMatrix
    inclusion: GradedMatrix

    def __post_init__(self) -> None:
        if self.inclusion.row_grades != self.boundary.column_grades:
            raise InputError(
                "the rows of the inclusion and the columns of the boundary must have the same grades"
            )

    @property
    def generators(self) -> tuple[tuple[Index, ...], ...]:
        """The grades of the generators of C0, C1 and Z1."""
        return self.boundary.row_grades, self.boundary.column_grades, self.inclusion.column_grades

    def inexact_at(self) -> tuple[str, Index] | None:
        """The first term and grade at which the image and the kernel differ.

        Returns
        -------
        (str, grade) or None
            The term is "H0", "C0", "C1" or "Z1". None if it is exact.

        Examples
        --------
        >>> import staircode_reference as ref
        >>> space = ref.AugmentedSpace.condensed([4, 2, 3], [1, 2, 3])
        >>> ref.resolution(space, [(0, 1), (0, 2)]).inexact_at()
        ('C0', (3, 3))
        """
        homology, grid = self.homology, self.homology.grid
        c0, c1, z1 = (free_module(grades, grid, homology.field) for grades in self.generators)
        boundaries, cycles = self.boundary.images(grid), self.inclusion.images(grid)
        kernel = self.boundary.matrix.kernel()
        for a in grid:
            p = homology.projection(a)
            if not (
                c0[a] <= homology.chains[a] and (p @ c0[a].basis.transposed).rank == homology.dimensions[a]
            ):
                return "H0", a
            if boundaries[a] != c0[a] & p.kernel():
                return "C0", a
            if cycles[a] != c1[a] & kernel:
                return "C1", a
            if cycles[a].dimension != z1[a].dimension:
                return "Z1", a
        return None

    def redundant_at(self) -> tuple[str, Index] | None:
        """The first term and grade with a generator that is not mapped into IF.

        IF is spanned by what comes from strictly smaller grades, so such a generator has a non-zero entry in
        a row of its own grade.

        Returns
        -------
        (str, grade) or None
            The term is "C1" or "Z1". None if it is minimal.

        Examples
        --------
        >>> import staircode_reference as ref
        >>> space = ref.AugmentedSpace.condensed([2, 3, 4], [1, 2, 3])
        >>> ref.resolution(space, space.edges).redundant_at()
        ('Z1', (3, 4))
        """
        for term, arrow in (("C1", self.boundary), ("Z1", self.inclusion)):
            for row, column in arrow.support():
                if precedes(column, row):
                    return term, column
        return None

    def is_exact(self) -> bool:
        """Whether it is a resolution.

        Returns
        -------
        bool
            If not, `inexact_at` says where.

        Examples
        --------
        >>> import staircode_reference as ref
        >>> space = ref.AugmentedSpace.condensed([4, 2, 3], [1, 2, 3])
        >>> ref.resolution(space, space.edges).is_exact(), ref.resolution(space, []).is_exact()
        (True, False)
        """
        return self.inexact_at() is None

    def is_minimal(self) -> bool:
        """Whether each map lands in IF, the part of its target generated at smaller grades.

        Returns
        -------
        bool
            If not, `redundant_at` says where.

        Examples
        --------
        >>> import staircode_reference as ref
        >>> space = ref.AugmentedSpace.condensed([2, 3, 4], [1, 2, 3])
        >>> [ref.resolution(space, space.edges[:count]).is_minimal() for count in (2, 3)]
        [True, False]
        """
        return self.redundant_at() is None

    def betti(self) -> BettiNumbers:
        """The generators counted by grade. They are the Betti numbers if it is exact and minimal.

        Returns
        -------
        three dicts
            For C0, C1 and Z1, each from grade to a positive count.

        Examples
        --------
        >>> import staircode_reference as ref
        >>> ref.minimal_resolution(ref.AugmentedSpace.condensed([5], [1, 2])).betti()
        ({(1, 0): 1, (2, 0): 1}, {(2, 5): 1}, {})
        """
        return tuple(dict(Counter(grades)) for grades in self.generators)

    def __repr__(self) -> str:
        terms = zip(("C0", "C1", "Z1"), self.generators, strict=True)
        lines = (f"{term}: {' '.join(map(show, grades)) or 'zero'}" for term, grades in terms)
        return "\n".join([f"Resolution over {field_name(self.homology.field)} with generators", *lines])


def _kernel(arrow: GradedMatrix, grid: Grid) -> GradedMatrix:
    """The inclusion of the kernel: at each grade, a generator for each dimension that is new there."""
    n, field = arrow.matrix.width, arrow.matrix.field
    zero, kernel = Subspace.span([], n, field), arrow.matrix.kernel()
    cycles = {a: present & kernel for a, present in free_module(arrow.column_grades, grid, field).items()}
    new = [
        (a, cycle)
        for a in grid
        for cycle in cycles[a].beyond(sum((cycles[earlier] for earlier in grid.predecessors(a)), start=zero))
    ]
    columns = Matrix([cycle for _, cycle in new], n, field).transposed
    return GradedMatrix(arrow.column_grades, tuple(a for a, _ in new), columns)


def resolution(space: AugmentedSpace, edges: Iterable[Simplex], field: int = 0) -> Resolution:
    """The sequence of the graph with only these edges, ending in H0 of the whole space.

    Parameters
    ----------
    space : AugmentedSpace
        Ties are allowed.
    edges : iterable of pairs of points
        Some of ``space.edges``, with their ends in either order.
    field : int
        0 for Q, or a prime.

    Returns
    -------
    Resolution
        With too few edges it is not exact, and with too many it is not minimal.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> space = ref.AugmentedSpace.condensed([2, 3, 4], [1, 2, 3])
    >>> ref.resolution(space, space.edges)
    Resolution over Q with generators
    C0: (1, 0) (2, 0) (3, 0)
    C1: (2, 2) (3, 3) (3, 4)
    Z1: (3, 4)
    """
    homology, births = h0(space, field), rips_graph(space).births
    kept = sorted({tuple(sorted(edge)) for edge in edges})
    for edge in kept:
        if len(edge) != 2 or edge not in births:
            raise InputError(f"{edge} is not an edge of the space; choose from space.edges")
    graph = Filtration({one: grade for one, grade in births.items() if len(one) == 1 or one in kept})
    boundary = graph.boundary(1, field)
    return Resolution(homology, tuple(kept), boundary, _kernel(boundary, homology.grid))


def minimal_resolution(space: AugmentedSpace, field: int = 0) -> Resolution:
    """The resolution by the negative edges of a generic space.

    Parameters
    ----------
    space : AugmentedSpace
        It must be generic. `z2_indexed` breaks ties.
    field : int
        0 for Q, or a prime.

    Returns
    -------
    Resolution
        Its `Resolution.is_exact` and `Resolution.is_minimal` check the theorem.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> ref.minimal_resolution(ref.AugmentedSpace.condensed([2, 3, 4], [1, 2, 3]))
    Resolution over Q with generators
    C0: (1, 0) (2, 0) (3, 0)
    C1: (2, 2) (3, 3)
    Z1: zero
    """
    h0(space, field)  # A grid that is too large is refused here, before the search for negative edges.
    return resolution(space, negative_edges(space), field)
