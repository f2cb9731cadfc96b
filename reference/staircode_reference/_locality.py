"""Whether the endomorphism algebra of a module is local, or else an endomorphism that splits the module.

The algebra here is that of the lifts, which are square matrices. It maps onto the endomorphisms, and for a
minimal presentation the kernel is nilpotent. So one of the two algebras is local exactly when the other is.
"""

import random
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, combinations, count, product
from typing import TypeAlias

import sympy

from ._graded import GradedMatrix
from ._hom import flat, folded, lifts, sending, stable_power
from ._linear import Matrix, Scalar, Subspace, field_name, remembered
from ._numbers import exact
from ._presentations import elements

Polynomial: TypeAlias = tuple[Scalar, ...]
"""The coefficients, the highest first."""

_TRIALS_OVER_Q = 60
_T = sympy.Symbol("t")


@dataclass(frozen=True)
class Locality:
    """A proof that a module is indecomposable: its endomorphisms, modulo a nilpotent ideal, form a field.

    Made by `decompose`, for each `Summand`.

    Attributes
    ----------
    presentation : GradedMatrix
        The module. An endomorphism is a square matrix, whose columns say where the generators go.
    radical : tuple of Matrix
        A basis of the ideal.
    element : Matrix
        Its powers span the endomorphisms modulo the ideal.
    polynomial : tuple
        The coefficients, highest first, of an irreducible polynomial that sends the element into the ideal.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> space = ref.AugmentedSpace.condensed([15, 16, 12, 14, 13, 11], [1, 2, 3, 4])
    >>> ref.decompose(space)[1].locality
    <Locality: modulo a nilpotent ideal of dimension 0, the endomorphisms are Q>
    """

    presentation: GradedMatrix
    radical: tuple[Matrix, ...]
    element: Matrix
    polynomial: Polynomial

    def verify(self) -> bool:
        """Solve for the endomorphisms afresh, and check each claim.

        Returns
        -------
        bool
            Whether all of them hold.

        Examples
        --------
        >>> import staircode_reference as ref
        >>> space = ref.AugmentedSpace.condensed([15, 16, 12, 14, 13, 11], [1, 2, 3, 4])
        >>> ref.decompose(space)[1].locality.verify()
        True
        """
        algebra = _Algebra(self.presentation)
        ideal, degree = algebra.span(self.radical), len(self.polynomial) - 1
        powers = [_evaluate((1, *[0] * k), self.element) for k in range(degree)]
        return (
            _is_minimal(self.presentation)
            and degree > 0
            and _poly(self.polynomial, algebra.field).is_irreducible
            and flat(self.element) in algebra.space
            and ideal + algebra.span(powers) == algebra.space
            and flat(_evaluate(self.polynomial, self.element)) in ideal
            and algebra.ideal(self.radical) == ideal
            and algebra.is_nilpotent(self.radical)
        )

    def __repr__(self) -> str:
        field = self.element.field
        extension = f"[t]/({_poly(self.polynomial, field).as_expr()})" if len(self.polynomial) > 2 else ""
        return (
            f"<Locality: modulo a nilpotent ideal of dimension {len(self.radical)}, "
            f"the endomorphisms are {field_name(field)}{extension}>"
        )


def _is_minimal(presentation: GradedMatrix) -> bool:
    """Whether there are generators, and no relation cancels one. The module is then not zero."""
    return bool(presentation.row_grades) and all(row != column for row, column in presentation.support())


def _poly(polynomial: Sequence[Scalar], field: int) -> sympy.Poly:
    return sympy.Poly(list(polynomial), _T, domain=sympy.GF(field, symmetric=False) if field else sympy.QQ)


@remembered
def _factors(matrix: Matrix) -> list[Polynomial]:
    """The distinct irreducible factors of the characteristic polynomial, monic."""
    converted = matrix.to_domain_matrix()
    characteristic = _poly([converted.domain.to_sympy(c) for c in converted.charpoly()], matrix.field)
    factors = [factor.monic().all_coeffs() for factor, _ in characteristic.factor_list()[1]]
    return [tuple(exact(c, "a coefficient") for c in factor) for factor in factors]


@remembered
def _evaluate(polynomial: Polynomial, matrix: Matrix) -> Matrix:
    n, field = matrix.width, matrix.field
    value = Matrix.zero(n, n, field)
    for c in polynomial:
        rows = (value @ matrix).rows
        value = Matrix(
            ([e + c * (i == j) for j, e in enumerate(row)] for i, row in enumerate(rows)), n, field
        )
    return value


class _Algebra:
    """The lifts of the endomorphisms of a presented module."""

    def __init__(self, presentation: GradedMatrix) -> None:
        self.n, self.field = len(presentation.row_grades), presentation.matrix.field
        self.presentation, self.space = presentation, lifts(presentation, presentation)
        self.basis = self.matrices(self.space)

    def span(self, matrices: Iterable[Matrix]) -> Subspace:
        return Subspace.span(dict.fromkeys(map(flat, matrices)), self.n**2, self.field)

    def matrices(self, subspace: Subspace) -> list[Matrix]:
        return [folded(vector, self.n, self.n, self.field) for vector in subspace.basis.rows]

    def ideal(self, generators: Iterable[Matrix]) -> Subspace:
        """The two-sided ideal that some elements generate."""
        left = self.span(a @ x for a, x in product(self.basis, self.matrices(self.span(generators))))
        return self.span(x @ a for x, a in product(self.matrices(left), self.basis))

    def is_nilpotent(self, matrices: Sequence[Matrix]) -> bool:
        """Whether every product of n of them is zero."""
        reached = Matrix.identity(self.n, self.field)
        for _ in range(self.n):
            images = chain.from_iterable((x @ reached).columns for x in matrices)
            reached = Subspace.span(images, self.n, self.field).basis.transposed
        return not reached.width

    def commutators(self) -> Iterator[Matrix]:
        for a, b in combinations(self.basis, 2):
            difference = tuple(x - y for x, y in zip(flat(a @ b), flat(b @ a), strict=True))
            yield folded(difference, self.n, self.n, self.field)

    def singular_elements(self) -> Iterator[Matrix]:
        """Bases of the left ideals that lose one generator or relation, sending it to earlier ones.

        Over Q a random matrix has no rational eigenvalue, so these are what tells two equal summands apart.
        """
        for one in chain(*elements(self.presentation)):
            yield from self.matrices(self.space & sending([(one.vector, one.below)], self.n**2, self.field))

    def random_elements(self) -> Iterator[Matrix]:
        """The same ones on every run. Over GF(p) they never end, since some are sure to settle it."""
        rng = random.Random(0)
        for trial in count() if self.field else range(_TRIALS_OVER_Q):
            low, high = (0, self.field - 1) if self.field else (-1 - trial // 10, 1 + trial // 10)
            weights = Matrix([[rng.randint(low, high) for _ in self.basis]], len(self.basis), self.field)
            yield folded((weights @ self.space.basis).rows[0], self.n, self.n, self.field)


def _fitting(element: Matrix, factors: list[Polynomial]) -> list[Subspace]:
    """The generalised eigenspaces. Each is the image of an idempotent, a polynomial in the element."""
    return [stable_power(_evaluate(factor, element)).kernel() for factor in factors]


def split_or_prove_local(presentation: GradedMatrix) -> list[Subspace] | Locality | None:
    """Subspaces of the generators that span summands; or a proof that there are none; or, over Q only, None.

    An element whose characteristic polynomial has two different factors splits the module. If no basis
    element does, each has one factor, which sends it to a nilpotent. Those nilpotents and the commutators
    generate an ideal, which is the radical if the algebra modulo its radical is a field. A finite division
    ring is a field, so over GF(p) either some element generates that field or some element splits.
    """
    algebra = _Algebra(presentation)
    nilpotents = []
    for element in algebra.basis:
        if len(factors := _factors(element)) > 1:
            return _fitting(element, factors)
        nilpotents.append(_evaluate(factors[0], element))
    radical = tuple(algebra.matrices(algebra.ideal(chain(nilpotents, algebra.commutators()))))
    degree = len(algebra.basis) - len(radical) if algebra.is_nilpotent(radical) else None
    for element in chain(algebra.basis, algebra.singular_elements(), algebra.random_elements()):
        if len(factors := _factors(element)) > 1:
            return _fitting(element, factors)
        if len(factors[0]) - 1 == degree:
            return Locality(presentation, radical, element, factors[0])
    return None
