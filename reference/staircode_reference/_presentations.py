"""From a module to its minimal presentation, and back."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from ._errors import InputError, check_limit
from ._graded import GradedMatrix, free_module
from ._grids import Grid, Index, precedes
from ._homology import Homology, h0, quotient
from ._linear import Matrix, Subspace, Vector, field_name, from_columns
from ._modules import PersistenceModule
from ._spaces import AugmentedSpace


def as_module(given: AugmentedSpace | PersistenceModule, field: int | None) -> PersistenceModule:
    """H0 of a space, over Q unless a field is given; or a module, checked to be one over that field."""
    if isinstance(given, AugmentedSpace):
        return h0(given, 0 if field is None else field)
    if not isinstance(given, PersistenceModule):
        raise InputError(f"got a {type(given).__name__}; give an AugmentedSpace or a PersistenceModule")
    if field not in (None, given.field):
        raise InputError(f"field is {field!r}, but the module is over {field_name(given.field)}")
    if not isinstance(given, Homology) and not given.commutes():
        raise InputError("the maps of the module do not commute, so it is no persistence module")
    return given


@dataclass(frozen=True)
class Cover:
    """A module as a quotient of a free one, with no generator or relation to spare.

    Attributes
    ----------
    presentation : GradedMatrix
        A row for each generator and a column for each relation, in the order of the grid.
    maps : dict from grade to Matrix
        Its columns are the generators, moved to that grade, and zero for those not yet born.
    """

    presentation: GradedMatrix
    maps: dict[Index, Matrix]

    def section(self, grade: Index) -> Matrix:
        """Each basis vector at a grade as a combination of the generators born by then."""
        return self.maps[grade].transposed.left_inverse().transposed


def minimal_cover(module: PersistenceModule) -> Cover:
    """Take a generator for what does not come from earlier grades; then do the same in the kernel."""
    grid, field = module.grid, module.field
    generators: list[Index] = []
    moved: dict[Index, dict[int, Vector]] = {}
    for b in grid:
        size, here = module.dimensions[b], dict[int, Vector]()
        for a in grid.predecessors(b):
            images = module.arrows[a, b] @ from_columns(moved[a].values(), module.dimensions[a], field)
            here.update(zip(moved[a], images.columns, strict=True))
        reached = Subspace.span(here.values(), size, field)
        for vector in Subspace(Matrix.identity(size, field)).beyond(reached):
            here[len(generators)] = vector
            generators.append(b)
        moved[b] = here
    n = len(generators)
    check_limit("generators", n)
    free, zero = free_module(tuple(generators), grid, field), Subspace.span([], n, field)
    maps, kernels = {}, dict[Index, Subspace]()
    relations: list[tuple[Index, Vector]] = []
    for b in grid:
        size = module.dimensions[b]
        maps[b] = from_columns((moved[b].get(i, (0,) * size) for i in range(n)), size, field)
        kernels[b] = maps[b].kernel() & free[b]
        earlier = sum((kernels[a] for a in grid.predecessors(b)), start=zero)
        if earlier != kernels[b]:
            relations += [(b, vector) for vector in kernels[b].beyond(earlier)]
    return Cover(presented(generators, relations, field), maps)


def presented(
    generators: Sequence[Index], relations: Sequence[tuple[Index, Vector]], field: int
) -> GradedMatrix:
    """The presentation with these grades of generators, and these relations."""
    matrix = from_columns((vector for _, vector in relations), len(generators), field)
    return GradedMatrix(tuple(generators), tuple(grade for grade, _ in relations), matrix)


class Cokernel(PersistenceModule):
    """The module that a graded matrix presents: its rows are the generators and its columns the relations.

    Parameters
    ----------
    presentation : GradedMatrix
        It need not be minimal. The module is over its field.
    grid : Grid, optional
        It must have lines through all the grades. By default it has no others.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> graded = ref.GradedMatrix(((0, 0), (1, 0)), ((1, 2),), ref.Matrix([[1], [-1]], 1))
    >>> ref.Cokernel(graded)
    Cokernel over Q, dimensions by sigma (across) and epsilon (up)
    2  1  1
    0  1  2
       0  1
    """

    def __init__(self, presentation: GradedMatrix, grid: Grid | None = None) -> None:
        if grid is None:
            grades = presentation.row_grades + presentation.column_grades
            grid = Grid(*zip(*grades, strict=True)) if grades else Grid([], [])
        field = presentation.matrix.field
        free, relations = free_module(presentation.row_grades, grid, field), presentation.images(grid)
        self._quotients = {a: quotient(free[a], relations[a]) for a in grid}
        super().__init__(
            grid,
            lambda a: free[a].dimension - relations[a].dimension,
            lambda a, b: self._quotients[b][0] @ self._quotients[a][1],
            field,
        )


class Element(NamedTuple):
    """A generator or a relation, with the span of those of its kind up to its grade, and below its grade."""

    grade: Index
    vector: Vector
    up_to: Subspace
    below: Subspace


def span_up_to(grade: Index, elements: Iterable[Element], n: int, field: int) -> Subspace:
    """The span of the elements that are born by a grade."""
    return Subspace.span((one.vector for one in elements if precedes(one.grade, grade)), n, field)


@lru_cache(maxsize=256)
def elements(presentation: GradedMatrix) -> tuple[tuple[Element, ...], ...]:
    """The generators, and the relations, as vectors with a coordinate for each generator."""
    n, field = len(presentation.row_grades), presentation.matrix.field

    def of_one_kind(grades: Sequence[Index], vectors: Sequence[Vector]) -> Iterable[Element]:
        for b, vector in zip(grades, vectors, strict=True):
            born = [(a, other) for a, other in zip(grades, vectors, strict=True) if precedes(a, b)]
            up_to = Subspace.span((other for _, other in born), n, field)
            yield Element(b, vector, up_to, Subspace.span((other for a, other in born if a != b), n, field))

    return (
        tuple(of_one_kind(presentation.row_grades, Matrix.identity(n, field).rows)),
        tuple(of_one_kind(presentation.column_grades, presentation.matrix.columns)),
    )


def restricted(presentation: GradedMatrix, part: Subspace) -> tuple[GradedMatrix, Matrix]:
    """The minimal presentation of a summand, and its generators as columns over the old generators.

    `part` is the image of an idempotent lift, so it and the kernel split each span of the elements.
    """
    n, field = len(presentation.row_grades), presentation.matrix.field
    generators, relations = (
        [
            (grade, vector)
            for grade, one in {one.grade: one for one in kind}.items()
            for vector in (part & one.up_to).beyond(one.below)
        ]
        for kind in elements(presentation)
    )
    inclusion = from_columns((vector for _, vector in generators), n, field)
    rewritten = inclusion.left_inverse() @ from_columns((vector for _, vector in relations), n, field)
    rows, columns = (tuple(grade for grade, _ in kind) for kind in (generators, relations))
    return GradedMatrix(rows, columns, rewritten), inclusion
