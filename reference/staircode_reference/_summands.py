"""Any module as a sum of indecomposables: split it by endomorphisms until each part's algebra is local."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import overload

from ._graded import GradedMatrix
from ._grids import Grid, Index, precedes
from ._hom import is_isomorphic
from ._homology import Chain, Homology
from ._linear import Matrix, Vector, block_diagonal, field_name, from_columns
from ._locality import Locality, split_or_prove_local
from ._modules import Morphism, PersistenceModule, direct_sum, interval_module
from ._numbers import show
from ._presentations import Cokernel, Cover, as_module, minimal_cover, restricted
from ._spaces import AugmentedSpace, Point


@dataclass(frozen=True, eq=False)
class Summand:
    """One direct summand. Made by `decompose`.

    Attributes
    ----------
    points : tuple of int
        One point for each generator, born at its grade. With ties in f this is one choice among several. In a
        module that is no H0, its generators stand for points, numbered in the order of its grid.
    chains : tuple of {point: coefficient}
        The generators.
    presentation : GradedMatrix
        A minimal one: a row for each generator and a column for each relation, sorted by grade.
    locality : Locality or None
        The proof that it is indecomposable. None means undecided, which happens over Q only.
    grid : Grid
        That of the whole module.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> space = ref.AugmentedSpace.condensed([15, 16, 12, 14, 13, 11], [1, 2, 3, 4])
    >>> part = ref.decompose(space)[1]
    >>> part.points, part.generator_grades, part.is_interval, part.indecomposable
    ((1, 2), ((2, 0), (3, 0)), False, True)
    """

    points: tuple[Point, ...]
    chains: tuple[Chain, ...]
    presentation: GradedMatrix
    locality: Locality | None
    grid: Grid

    @property
    def generator_grades(self) -> tuple[Index, ...]:
        """The grade of each generator, sorted."""
        return self.presentation.row_grades

    @property
    def relation_grades(self) -> tuple[Index, ...]:
        """The grade of each relation of a minimal presentation, sorted."""
        return self.presentation.column_grades

    @property
    def indecomposable(self) -> bool:
        """Whether it is proved indecomposable."""
        return self.locality is not None

    @cached_property
    def module(self) -> Cokernel:
        """The summand as vector spaces and matrices, on the grid of the whole module."""
        return Cokernel(self.presentation, self.grid)

    @cached_property
    def is_interval(self) -> bool:
        """Whether it is the field on a connected and convex set of grades, with identity maps."""
        if len(self.points) == 1:
            return True
        module = self.module
        if not self.indecomposable or max(module.dimensions.values()) > 1:
            return False
        support = {a for a, size in module.dimensions.items() if size}
        convex = all(module.map(a, b).rank for a in self.generator_grades for b in support if precedes(a, b))
        return convex and is_isomorphic(module, interval_module(support, self.grid, module.field)).holds

    def __repr__(self) -> str:
        kind = "interval" if self.is_interval else "indecomposable" if self.indecomposable else "undecided"
        generators, relations = (
            " ".join(map(show, grades)) or "none" for grades in (self.generator_grades, self.relation_grades)
        )
        points = " ".join(map(str, self.points))
        return f"<Summand on {points}, {kind}; generators {generators}; relations {relations}>"


@dataclass(frozen=True, eq=False)
class Summands(Sequence[Summand]):
    """A module as a direct sum: the sequence of its summands, oldest generator first. Made by `decompose`.

    Attributes
    ----------
    module : PersistenceModule
        The whole module.
    parts : tuple of Summand
        The items of the sequence.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> parts = ref.decompose(ref.AugmentedSpace.condensed([4, 2, 3], [1, 2, 3]), field=2)
    >>> len(parts), parts.complete, parts.verify()
    (3, True, True)
    """

    module: PersistenceModule
    parts: tuple[Summand, ...]

    @property
    def complete(self) -> bool:
        """Whether every summand is proved indecomposable. Over GF(p) it always is."""
        return all(part.indecomposable for part in self)

    @cached_property
    def isomorphism(self) -> Morphism:
        """The map from the sum of the summands to the module, which sends each generator to its chain."""
        module, grid, field = self.module, self.module.grid, self.module.field
        if isinstance(module, Homology):
            names, classes = module.points, {a: module.projection(a) for a in grid}
        else:
            cover = minimal_cover(module)
            names, classes = list(range(len(cover.presentation.row_grades))), cover.maps
        vectors = (tuple(chain.get(x, 0) for x in names) for part in self for chain in part.chains)
        generators = from_columns(vectors, len(names), field)

        def component(a: Index) -> Matrix:
            basis = block_diagonal(tuple(part.module._quotients[a][1] for part in self), field)
            return classes[a] @ generators @ basis

        return Morphism(direct_sum([part.module for part in self], grid, field), module, component)

    def verify(self) -> bool:
        """Check, matrix by matrix, that the map is an isomorphism, and check each proof of locality.

        Returns
        -------
        bool
            Whether all checks pass. An undecided summand has no proof to check; see `complete`.

        Examples
        --------
        >>> import staircode_reference as ref
        >>> space = ref.AugmentedSpace.condensed([15, 16, 12, 14, 13, 11], [1, 2, 3, 4])
        >>> ref.decompose(space).verify()
        True
        """
        return self.isomorphism.is_isomorphism() and all(
            part.locality.presentation == part.presentation and part.locality.verify()
            for part in self
            if part.locality is not None
        )

    @overload
    def __getitem__(self, index: int) -> Summand: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[Summand, ...]: ...
    def __getitem__(self, index: int | slice) -> Summand | tuple[Summand, ...]:
        return self.parts[index]

    def __len__(self) -> int:
        return len(self.parts)

    def __repr__(self) -> str:
        doubt = "" if self.complete else "; those marked undecided may split further"
        return "\n".join([f"Summands over {field_name(self.module.field)}{doubt}", *map(repr, self)])


def _split(
    presentation: GradedMatrix, inclusion: Matrix
) -> Iterator[tuple[GradedMatrix, Matrix, Locality | None]]:
    """The presentation of each summand, its generators as columns, and the proof of its locality."""
    found = split_or_prove_local(presentation)
    if isinstance(found, list):
        for subspace in found:
            part, inner = restricted(presentation, subspace)
            yield from _split(part, inclusion @ inner)
    else:
        yield presentation, inclusion, found


def _generating_points(
    given: AugmentedSpace | PersistenceModule, module: PersistenceModule, cover: Cover
) -> list[Point]:
    """The oldest point whose class is each generator; or the generators' numbers, if there are no points."""
    grades = cover.presentation.row_grades
    if not isinstance(module, Homology):
        return list(range(len(grades)))
    by_age = given.points if isinstance(given, AugmentedSpace) else module.points
    classes = {a: dict(zip(module.points, module.projection(a).columns, strict=True)) for a in grades}
    return [
        next(x for x in by_age if classes[a][x] == cover.maps[a].columns[i]) for i, a in enumerate(grades)
    ]


def _leading_rows(columns: list[Vector], field: int) -> list[int]:
    """A different row for each column of an invertible matrix, with a non-zero entry, late rows first.

    The entries are one term of the determinant. Since the matrix is graded, each row has its column's grade.
    """
    left, chosen = list(range(len(columns))), []
    for j, column in enumerate(columns):
        for row in reversed([i for i in left if column[i]]):
            others = [i for i in left if i != row]
            if Matrix(
                ([later[i] for i in others] for later in columns[j + 1 :]), len(others), field
            ).is_invertible:
                break
        left = others
        chosen.append(row)
    return chosen


def decompose(space: AugmentedSpace | PersistenceModule, field: int | None = None) -> Summands:
    """The indecomposable summands of H0 of a space, or of any persistence module.

    Parameters
    ----------
    space : AugmentedSpace or PersistenceModule
        Ties, zeros and missing edges are allowed. A module may have any number of parameters.
    field : int, optional
        0 for Q, or a prime. By default Q for a space, and a module's own field.

    Returns
    -------
    Summands
        Always a direct sum. Over Q a summand is left undecided if its endomorphisms modulo their radical do
        not commute and none that was tried splits it, as with the quaternions. Then ``complete`` is false.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> ref.decompose(ref.AugmentedSpace.condensed([4, 2, 3], [1, 2, 3]))
    Summands over Q
    <Summand on 0, interval; generators (1, 0); relations none>
    <Summand on 1, interval; generators (2, 0); relations (2, 4) (3, 3)>
    <Summand on 2, interval; generators (3, 0); relations (3, 2)>
    """
    module = as_module(space, field)
    cover = minimal_cover(module)
    names = _generating_points(space, module, cover)
    found = list(_split(cover.presentation, Matrix.identity(len(names), module.field))) if names else []
    rows = iter(
        _leading_rows([column for _, inclusion, _ in found for column in inclusion.columns], module.field)
    )
    parts = {}
    for presentation, inclusion, locality in found:
        own = [next(rows) for _ in inclusion.columns]
        chains = tuple(
            {x: c for x, c in zip(names, column, strict=True) if c} for column in inclusion.columns
        )
        parts[min(own)] = Summand(tuple(names[i] for i in own), chains, presentation, locality, module.grid)
    return Summands(module, tuple(parts[first] for first in sorted(parts)))
