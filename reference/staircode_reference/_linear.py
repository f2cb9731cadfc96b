"""Matrices and subspaces over Q or GF(p). SymPy does the elimination.

A field is named by its characteristic: 0 or a prime. The classes are immutable values, so that results can be
remembered; a module repeats the same few matrices at most of its grades.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cached_property, lru_cache
from operator import mul
from typing import Any, TypeAlias

import sympy
from sympy.polys.matrices import DomainMatrix
from sympy.polys.matrices.sdm import sdm_irref, sdm_nullspace_from_rref

from ._errors import InputError
from ._numbers import are_ints, exact

Scalar: TypeAlias = int | Fraction
Vector: TypeAlias = tuple[Scalar, ...]
_Sparse: TypeAlias = dict[int, Any]
"""A row as SymPy keeps it: the elements of its field that are not zero, by column."""

remembered = lru_cache(maxsize=1 << 16)


@lru_cache(maxsize=64, typed=True)
def _domain(field: int) -> Any:
    return sympy.GF(field, symmetric=False) if field else sympy.QQ


def check_field(field: int) -> None:
    """Refuse anything but the characteristic of a prime field."""
    if type(field) is not int or (field != 0 and not sympy.isprime(field)):
        raise InputError(f"field is {field!r}; give 0 for the rationals or a prime p for GF(p)")


def _check_size(size: int, name: str) -> None:
    if size < 0:
        raise InputError(f"the {name} of a matrix is {size}; it must not be negative")


def field_name(field: int) -> str:
    """Q or GF(p)."""
    return f"GF({field})" if field else "Q"


def _scalar(value: Scalar, field: int) -> Scalar:
    value = value if type(value) is int else exact(value, "a coefficient")
    if type(value) is int:
        return value % field if field else value
    if not isinstance(value, Fraction) or (field and value.denominator % field == 0):
        raise InputError(f"the coefficient {value} is not in {field_name(field)}")
    return value.numerator * pow(value.denominator, -1, field) % field if field else value


def _vector(entries: Iterable[Scalar], field: int) -> Vector:
    vector = tuple(entries)
    if not are_ints(vector):
        return tuple([_scalar(entry, field) for entry in vector])
    return tuple([entry % field for entry in vector]) if field else vector


class Matrix:
    """An immutable matrix over Q or GF(p). It acts on columns, and ``@`` multiplies.

    Parameters
    ----------
    rows : nested sequences of int or Fraction
        Over GF(p) they are reduced modulo p.
    width : int
        The number of columns, which a matrix without rows has too.
    field : int
        0 for Q, or a prime.

    Attributes
    ----------
    rows, width, field
        As given, with the rows as tuples.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> [ref.Matrix([[1, 1], [1, -1]], 2, field).rank for field in (0, 2)]
    [2, 1]
    """

    def __init__(self, rows: Iterable[Iterable[Scalar]], width: int, field: int = 0) -> None:
        check_field(field)
        _check_size(width, "width")
        self.rows: tuple[Vector, ...] = tuple(_vector(row, field) for row in rows)
        self.width, self.field = width, field
        if any(len(row) != width for row in self.rows):
            raise InputError(
                f"the rows have lengths {[len(row) for row in self.rows]}; each must have {width}"
            )
        self._hash = hash((self.rows, width, field))

    @staticmethod
    @remembered
    def zero(height: int, width: int, field: int = 0) -> "Matrix":
        """The zero map.

        Parameters
        ----------
        height, width : int
            The numbers of rows and columns.
        field : int
            0 for Q, or a prime.

        Returns
        -------
        Matrix of shape (height, width)
            All zeros.

        Examples
        --------
        >>> import staircode_reference as ref
        >>> ref.Matrix.zero(1, 2)
        <Matrix 1 x 2 over Q: [0 0]>
        """
        _check_size(height, "height")
        return _matrix(((0,) * width,) * height, width, field)

    @staticmethod
    @remembered
    def identity(size: int, field: int = 0) -> "Matrix":
        """The identity map.

        Parameters
        ----------
        size : int
            The dimension.
        field : int
            0 for Q, or a prime.

        Returns
        -------
        Matrix of shape (size, size)
            Ones on the diagonal.

        Examples
        --------
        >>> import staircode_reference as ref
        >>> ref.Matrix.identity(2, field=3)
        <Matrix 2 x 2 over GF(3): [1 0; 0 1]>
        """
        _check_size(size, "size")
        return _matrix(tuple(tuple(int(i == j) for j in range(size)) for i in range(size)), size, field)

    @cached_property
    def shape(self) -> tuple[int, int]:
        """(rows, columns)."""
        return len(self.rows), self.width

    @cached_property
    def columns(self) -> tuple[Vector, ...]:
        """The images of the basis vectors."""
        return tuple(zip(*self.rows, strict=True)) if self.rows else ((),) * self.width

    @cached_property
    def transposed(self) -> "Matrix":
        """Rows for columns."""
        return _matrix(self.columns, len(self.rows), self.field)

    @cached_property
    def rank(self) -> int:
        """The dimension of the image."""
        return _row_space(self).dimension

    @cached_property
    def is_invertible(self) -> bool:
        """Whether it is square and of full rank."""
        return self.rank == self.width == len(self.rows)

    @remembered
    def kernel(self) -> "Subspace":
        """The vectors that it sends to zero.

        Returns
        -------
        Subspace
            Of dimension ``width - rank``.

        Examples
        --------
        >>> import staircode_reference as ref
        >>> ref.Matrix([[1, 1]], 2).kernel()
        <Subspace of Q^2 spanned by (1 -1)>
        """
        return _row_space(self).annihilator

    @remembered
    def left_inverse(self) -> "Matrix":
        """A matrix L with ``L @ self`` the identity.

        Returns
        -------
        Matrix
            Of the transposed shape.

        Raises
        ------
        InputError
            If the matrix is not injective.

        Examples
        --------
        >>> import staircode_reference as ref
        >>> ref.Matrix([[2], [0]], 1).left_inverse()
        <Matrix 1 x 2 over Q: [1/2 0]>
        """
        if self.rank < self.width:
            raise InputError("the matrix is not injective, so it has no left inverse")
        echelon = _row_space(side_by_side(self, Matrix.identity(len(self.rows), self.field))).basis
        return Matrix([row[self.width :] for row in echelon.rows[: self.width]], len(self.rows), self.field)

    def to_domain_matrix(self) -> DomainMatrix:
        """The same matrix in SymPy.

        Returns
        -------
        sympy.polys.matrices.DomainMatrix
            Over ``QQ`` or ``GF(p)``.

        Examples
        --------
        >>> import staircode_reference as ref
        >>> print(ref.Matrix([[1, 2], [3, 4]], 2).to_domain_matrix().det())
        -2
        """
        rows = {i: dict(row) for i, row in _sparse_rows(self).items()}
        return DomainMatrix(rows, self.shape, _domain(self.field))

    @remembered
    def __matmul__(self, other: "Matrix") -> "Matrix":
        if self.width != len(other.rows) or self.field != other.field:
            raise InputError(f"cannot multiply {self} by {other}; the sizes and fields must agree")
        rows = ([sum(map(mul, row, column)) for column in other.columns] for row in self.rows)
        return _matrix(tuple(_vector(row, self.field) for row in rows), other.width, self.field)

    @remembered
    def __neg__(self) -> "Matrix":
        return Matrix(([-entry for entry in row] for row in self.rows), self.width, self.field)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Matrix):
            return NotImplemented
        return self is other or (self.rows, self.width, self.field) == (other.rows, other.width, other.field)

    def __hash__(self) -> int:
        return self._hash

    def __repr__(self) -> str:
        rows = "; ".join(" ".join(map(str, row)) for row in self.rows)
        return f"<Matrix {len(self.rows)} x {self.width} over {field_name(self.field)}: [{rows}]>"


@remembered
def _matrix(rows: tuple[Vector, ...], width: int, field: int) -> Matrix:
    """One object for all that are equal, so that what is remembered about it is found by identity."""
    return Matrix(rows, width, field)


@remembered
def _sparse(row: Vector, field: int) -> _Sparse:
    domain = _domain(field)
    return {j: domain(e) if field else domain(e.numerator, e.denominator) for j, e in enumerate(row) if e}


def _sparse_rows(matrix: Matrix) -> dict[int, _Sparse]:
    return {i: _sparse(row, matrix.field) for i, row in enumerate(matrix.rows) if any(row)}


def _rational(numerator: int, denominator: int) -> Scalar:
    return numerator if denominator == 1 else Fraction(numerator, denominator)


def _dense(rows: Iterable[_Sparse], width: int, field: int) -> Matrix:
    def vector(row: _Sparse) -> Vector:
        entries: list[Scalar] = [0] * width
        for j, e in row.items():
            entries[j] = int(e) if field else _rational(int(e.numerator), int(e.denominator))
        return tuple(entries)

    return _matrix(tuple(map(vector, rows)), width, field)


def from_columns(columns: Iterable[Vector], height: int, field: int) -> Matrix:
    """The matrix with these columns."""
    return _matrix(tuple(columns), height, field).transposed


@remembered
def stacked(top: Matrix, bottom: Matrix) -> Matrix:
    """The map into a direct sum."""
    return _matrix(top.rows + bottom.rows, top.width, top.field)


@remembered
def side_by_side(left: Matrix, right: Matrix) -> Matrix:
    """The map out of a direct sum."""
    return stacked(left.transposed, right.transposed).transposed


@remembered
def block_diagonal(blocks: tuple[Matrix, ...], field: int) -> Matrix:
    """The direct sum of maps."""
    width, start = sum(block.width for block in blocks), 0
    rows = []
    for block in blocks:
        rows += [(0,) * start + row + (0,) * (width - start - block.width) for row in block.rows]
        start += block.width
    return _matrix(tuple(rows), width, field)


class Subspace:
    """A subspace of F^n. Made by `span`. ``+`` is the sum, ``&`` the intersection and ``<=`` inclusion.

    Attributes
    ----------
    basis : Matrix
        Its rows are the basis in reduced echelon form, so equal subspaces have equal bases.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> plane = ref.Subspace.span([(1, 0, 0), (0, 1, 0)], 3)
    >>> plane & ref.Subspace.span([(1, 0, 1), (0, 1, 1)], 3)
    <Subspace of Q^3 spanned by (1 -1 0)>
    """

    def __init__(self, echelon: Matrix) -> None:
        self.basis = echelon

    @staticmethod
    def span(vectors: Iterable[Sequence[Scalar]], n: int, field: int = 0) -> "Subspace":
        """The span of vectors of length n.

        Parameters
        ----------
        vectors : iterable of sequences of int or Fraction
            They need not be independent.
        n : int
            The length of each.
        field : int
            0 for Q, or a prime.

        Returns
        -------
        Subspace
            Of F^n.

        Examples
        --------
        >>> import staircode_reference as ref
        >>> ref.Subspace.span([(2, 4), (3, 6)], 2)
        <Subspace of Q^2 spanned by (1 2)>
        """
        return _row_space(Matrix(vectors, n, field))

    @cached_property
    def dimension(self) -> int:
        """The size of a basis."""
        return len(self.basis.rows)

    @cached_property
    def pivots(self) -> tuple[int, ...]:
        """The first non-zero coordinate of each basis vector."""
        return tuple(next(j for j, entry in enumerate(row) if entry) for row in self.basis.rows)

    @cached_property
    def annihilator(self) -> "Subspace":
        """The linear forms that vanish on it."""
        width, field = self.basis.width, self.basis.field
        echelon, pivots, columns = sdm_irref(_sparse_rows(self.basis))
        forms, _ = sdm_nullspace_from_rref(echelon, _domain(field).one, width, pivots, columns)
        return _row_space(_dense(forms, width, field))

    def beyond(self, other: "Subspace") -> list[Vector]:
        """Vectors of this subspace that extend a basis of `other` to a basis of the sum.

        Parameters
        ----------
        other : Subspace
            Of the same F^n.

        Returns
        -------
        list of tuples of length n
            Some rows of `basis`.

        Examples
        --------
        >>> import staircode_reference as ref
        >>> ref.Subspace.span([(1, 0), (0, 1)], 2).beyond(ref.Subspace.span([(1, 1)], 2))
        [(1, 0)]
        """
        vectors = []
        for vector in () if self == other else self.basis.rows:
            if vector not in other:
                vectors.append(vector)
                other += other._line(vector)
        return vectors

    def _line(self, vector: Vector) -> "Subspace":
        return span_of((vector,), self.basis.width, self.basis.field)

    def _check_alike(self, other: "Subspace") -> None:
        if (self.basis.width, self.basis.field) != (other.basis.width, other.basis.field):
            raise InputError(f"cannot combine {self} and {other}; the sizes and fields must agree")

    @remembered
    def __add__(self, other: "Subspace") -> "Subspace":
        self._check_alike(other)
        rows = tuple(dict.fromkeys(self.basis.rows + other.basis.rows))
        return _row_space(_matrix(rows, self.basis.width, self.basis.field))

    @remembered
    def __and__(self, other: "Subspace") -> "Subspace":
        self._check_alike(other)
        return (self.annihilator + other.annihilator).annihilator

    @remembered
    def __le__(self, other: "Subspace") -> bool:
        return self + other == other

    def __contains__(self, vector: Sequence[Scalar]) -> bool:
        return self._line(tuple(vector)) <= self

    def __eq__(self, other: object) -> bool:
        return self.basis == other.basis if isinstance(other, Subspace) else NotImplemented

    def __hash__(self) -> int:
        return self.basis._hash

    def __repr__(self) -> str:
        vectors = ", ".join(f"({' '.join(map(str, row))})" for row in self.basis.rows)
        ambient = f"{field_name(self.basis.field)}^{self.basis.width}"
        return f"<Subspace of {ambient} spanned by {vectors or 'nothing'}>"


@remembered
def _row_space(matrix: Matrix) -> Subspace:
    echelon, _, _ = sdm_irref(_sparse_rows(matrix))
    return _subspace(_dense(echelon.values(), matrix.width, matrix.field))


_subspace = remembered(Subspace)


@remembered
def span_of(vectors: tuple[Vector, ...], n: int, field: int) -> Subspace:
    """`Subspace.span`, for vectors that come again and again."""
    return Subspace.span(vectors, n, field)
