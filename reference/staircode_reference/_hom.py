"""Hom between two modules, and whether they are isomorphic.

A morphism says where each generator goes. On the generators of the target that is a matrix, a *lift*.
A matrix is a lift exactly when it sends each generator into the span of the generators born by its grade, and
each relation into the span of the relations born by its grade. Lifts compose as their morphisms do.
"""

from collections.abc import Iterable
from functools import lru_cache
from itertools import chain, product

from ._errors import InputError
from ._graded import GradedMatrix
from ._grids import Grid
from ._linear import Matrix, Subspace, Vector, field_name, side_by_side
from ._modules import Morphism, PersistenceModule
from ._presentations import Cokernel, as_module, elements, minimal_cover, restricted, span_up_to
from ._spaces import AugmentedSpace
from ._verdicts import Verdict


def flat(matrix: Matrix) -> Vector:
    """A matrix as a vector, row after row."""
    return tuple(chain(*matrix.rows))


def folded(vector: Vector, height: int, width: int, field: int) -> Matrix:
    """The inverse of `flat`."""
    return Matrix((vector[i * width : (i + 1) * width] for i in range(height)), width, field)


def sending(pairs: Iterable[tuple[Vector, Subspace]], size: int, field: int) -> Subspace:
    """The flat matrices, of `size` entries, that send each vector into the subspace paired with it."""
    equations = (
        [a * b for a in form for b in vector]
        for vector, into in pairs
        for form in into.annihilator.basis.rows
    )
    return Matrix(equations, size, field).kernel()


@lru_cache(maxsize=256)
def lifts(source: GradedMatrix, target: GradedMatrix) -> Subspace:
    """All lifts of morphisms between two presented modules, flat."""
    height, field = len(target.row_grades), target.matrix.field
    pairs = (
        (one.vector, span_up_to(one.grade, theirs, height, field))
        for ours, theirs in zip(elements(source), elements(target), strict=True)
        for one in ours
    )
    return sending(pairs, height * len(source.row_grades), field)


def _basis(source: GradedMatrix, target: GradedMatrix) -> list[Matrix]:
    """Lifts of a basis of Hom. A lift of zero is one that sends the generators to relations."""
    height, width, field = len(target.row_grades), len(source.row_grades), target.matrix.field
    relations = elements(target)[1]
    pairs = ((one.vector, span_up_to(one.grade, relations, height, field)) for one in elements(source)[0])
    zero = sending(pairs, height * width, field)
    return [folded(vector, height, width, field) for vector in lifts(source, target).beyond(zero)]


class _Pair:
    """Two modules on one grid, with their minimal presentations."""

    def __init__(self, *given: AugmentedSpace | PersistenceModule, field: int | None) -> None:
        if field is None:
            field = next((one.field for one in given if isinstance(one, PersistenceModule)), 0)
        if len(fields := {one.field for one in given if isinstance(one, PersistenceModule)}) > 1:
            raise InputError(f"the modules are over {' and '.join(map(field_name, sorted(fields)))}")
        first, second = (as_module(one, field) for one in given)
        if len(first.grid.axes) != len(second.grid.axes):
            raise InputError(
                f"the modules have {len(first.grid.axes)} and {len(second.grid.axes)} parameters"
            )
        grid = Grid(*map(chain, first.grid.axes, second.grid.axes))
        self.modules = [
            one if one.grid == grid else PersistenceModule(grid, one.dimension, one.map, field)
            for one in (first, second)
        ]
        self.covers = [minimal_cover(module) for module in self.modules]
        self.presentations = [cover.presentation for cover in self.covers]

    def morphism(self, lift: Matrix) -> Morphism:
        source, target = self.covers
        return Morphism(self.modules[0], self.modules[1], lambda a: target.maps[a] @ lift @ source.section(a))


def hom(
    source: AugmentedSpace | PersistenceModule,
    target: AugmentedSpace | PersistenceModule,
    field: int | None = None,
) -> list[Morphism]:
    """A basis of the vector space of morphisms from one module to another.

    Parameters
    ----------
    source, target : PersistenceModule or AugmentedSpace
        A space stands for its H0. Modules on different grids are moved to the grid with the lines of both.
    field : int, optional
        0 for Q, or a prime. By default that of the modules, and Q for two spaces.

    Returns
    -------
    list of Morphism
        As many as the dimension of Hom.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> far, near = (ref.AugmentedSpace.condensed([d], [0, 1]) for d in (5, 3))
    >>> len(ref.hom(far, near)), len(ref.hom(near, far))
    (2, 1)
    """
    pair = _Pair(source, target, field=field)
    return [pair.morphism(lift) for lift in _basis(*pair.presentations)]


def stable_power(matrix: Matrix) -> Matrix:
    """A power so high that its kernel and image are complements, as in Fitting's lemma."""
    for _ in range(matrix.width.bit_length()):
        matrix @= matrix
    return matrix


def _cancel(first: GradedMatrix, second: GradedMatrix) -> Matrix | tuple[GradedMatrix, GradedMatrix]:
    """The lift of an isomorphism; or else what is left of the two once they have no summand in common."""
    field = first.matrix.field
    if not first.row_grades and not second.row_grades:
        return Matrix.zero(0, 0, field)
    for f, g in product(_basis(first, second), _basis(second, first)):
        if (there := stable_power(g @ f)).rank:
            (first_rest, into_first), (second_rest, into_second) = (
                restricted(first, there.kernel()),
                restricted(second, stable_power(f @ g).kernel()),
            )
            rest = _cancel(first_rest, second_rest)
            if not isinstance(rest, Matrix):
                return rest
            common = Subspace.span(there.columns, there.width, field).basis.transposed
            return (
                side_by_side(f @ common, into_second @ rest) @ side_by_side(common, into_first).left_inverse()
            )
    return first, second


def is_isomorphic(
    first: AugmentedSpace | PersistenceModule,
    second: AugmentedSpace | PersistenceModule,
    field: int | None = None,
) -> Verdict:
    """Whether two modules are isomorphic. It is always decided, over Q too.

    Parameters
    ----------
    first, second, field
        As for `hom`.

    Returns
    -------
    Verdict
        The witness of a yes is an isomorphism, a `Morphism`. That of a no is the two modules that remain once
        common summands are cancelled: not both are zero, and every composite there and back is nilpotent.

    Notes
    -----
    Take f and g from bases of Hom in the two directions. If gf is not nilpotent, f maps the stable image of
    gf onto that of fg. Both are summands, and by Krull and Schmidt they cancel. If every such gf is
    nilpotent, so is the ideal that they span, which therefore holds no projection onto a summand.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> a = ref.AugmentedSpace.condensed([15, 16, 13, 14, 12, 11], [1, 2, 3, 4])
    >>> b = ref.AugmentedSpace.condensed([15, 16, 12, 14, 13, 11], [1, 2, 3, 4])
    >>> ref.is_isomorphic(a, a).witness.is_isomorphism()
    True
    >>> ref.is_isomorphic(a, b)
    no: without common summands, the first has 2 generators and the second 2
    """
    pair = _Pair(first, second, field=field)
    found = _cancel(*pair.presentations)
    if isinstance(found, Matrix):
        return Verdict(True, pair.morphism(found), "a morphism is invertible at every grade")
    ours, theirs = (len(rest.row_grades) for rest in found)
    reason = f"without common summands, the first has {ours} generators and the second {theirs}"
    return Verdict(False, tuple(Cokernel(rest, pair.modules[0].grid) for rest in found), reason)
