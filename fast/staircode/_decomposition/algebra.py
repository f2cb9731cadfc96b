"""Primitive idempotents of a small algebra of block-diagonal matrices over GF(p).

An element whose characteristic polynomial has two prime factors splits the space, by Fitting's lemma.
An algebra is local once it is a field modulo a nilpotent ideal. Random elements are drawn until one of
the two is shown, so chance decides how long that takes and never what comes out. Matrices act on rows.
"""

from collections.abc import Iterator
from functools import reduce
from operator import add
from random import Random
from typing import Any

from sympy import GF
from sympy.polys.matrices import DomainMatrix

Entries = list[tuple[int, int, int]]
_MOST_ELEMENTS = 32
"""A larger algebra is split only once, since the kernels go on from there far faster."""
_WORK_PER_CALL, _WORK_PER_TERM = 2**11, 2**6


class OutOfWork(Exception):
    """The effort is spent."""


class Algebra:
    def __init__(self, p: int, limit: int) -> None:
        self.p, self.field, self.limit, self.work = p, GF(p), limit, 0
        self.random = Random(0)
        self.is_primitive = True

    def adapted_basis(self, elements: list[list[list[int]]], blocks: list[int]) -> tuple[Entries, Entries]:
        """A basis in which a full set of idempotents is diagonal, and its inverse.

        Each of the `elements` lists its entries, and together they span the algebra. Row i of the basis
        lies in the block `blocks[i]`. `is_primitive` then says whether none of the idempotents splits.
        """
        size = len(blocks)
        matrices = [self.matrix(element, (size, size)) for element in elements]
        found = self.split(matrices).to_dod()
        by_block = sorted(found.values(), key=lambda row: blocks[min(row)])
        rows = dict(zip(sorted(range(size), key=blocks.__getitem__), by_block, strict=True))
        basis = DomainMatrix(rows, (size, size), self.field)
        return self.entries(basis), self.entries(self.inverse(basis))

    def split(self, spanning: list[Any]) -> Any:
        algebra = self.span(spanning) if len(spanning) <= _MOST_ELEMENTS else spanning
        nilpotents: list[Any] = []
        degree = 0
        for turn, element in enumerate(self.elements(algebra)):
            self.spend(element.nnz() * element.shape[0])
            factors = element.charpoly_factor_list()
            if len(factors) > 1:
                kernels = [(element.eval_poly(q) ** m).transpose().nullspace() for q, m in factors]
                if len(algebra) <= _MOST_ELEMENTS:
                    return self.split_along(algebra, kernels)
                self.is_primitive = False
                return DomainMatrix.vstack(*kernels)
            nilpotents.append(element.eval_poly(factors[0][0]))
            degree = max(degree, len(factors[0][0]) - 1)
            if turn >= len(algebra) - 1 and self.is_local(self.span(algebra), nilpotents, degree):
                break
        return DomainMatrix.eye(algebra[0].shape[0], self.field)

    def split_along(self, algebra: list[Any], spaces: list[Any]) -> Any:
        inverse = self.inverse(DomainMatrix.vstack(*spaces))
        bases, start = [], 0
        for space in spaces:
            back = inverse[:, start : start + space.shape[0]]
            corner = [self.product(self.product(space, element), back) for element in algebra]
            bases.append(self.product(self.split(corner), space))
            start += space.shape[0]
        return DomainMatrix.vstack(*bases)

    def is_local(self, algebra: list[Any], nilpotents: list[Any], degree: int) -> bool:
        """Whether the ideal of the `nilpotents` is nilpotent, and leaves only the field of one element.

        Modulo that ideal, an element that was tried is a root of a prime polynomial of the `degree`.
        """
        ideal = self.products(self.products(algebra, self.span(nilpotents)), algebra)
        if len(algebra) - len(ideal) != degree:
            return False
        while ideal:
            square = self.products(ideal, ideal)
            if len(square) == len(ideal):
                return False
            ideal = square
        return True

    def elements(self, algebra: list[Any]) -> Iterator[Any]:
        yield from algebra
        while True:
            yield reduce(add, [element * self.field(self.random.randrange(self.p)) for element in algebra])

    def products(self, left: list[Any], right: list[Any]) -> list[Any]:
        return self.span([self.product(a, b) for a in left for b in right])

    def span(self, matrices: list[Any]) -> list[Any]:
        """A basis of what the matrices span."""
        if not matrices:
            return []
        size = matrices[0].shape[0]
        flat = [(k, i * size + j, v) for k, matrix in enumerate(matrices) for i, j, v in self.entries(matrix)]
        self.spend(len(flat) * size)
        rows = self.matrix(flat, (len(matrices), size * size)).rref(method="GJ")[0].to_dod()
        return [
            self.matrix([(*divmod(place, size), int(v)) for place, v in rows[k].items()], (size, size))
            for k in sorted(rows)
        ]

    def product(self, a: Any, b: Any) -> Any:
        self.spend(a.nnz() * (1 + b.nnz() // b.shape[0]))
        return a * b

    def inverse(self, matrix: Any) -> Any:
        """By sparse elimination, which keeps the blocks apart."""
        size = matrix.shape[0]
        return matrix.hstack(DomainMatrix.eye(size, self.field)).rref(method="GJ")[0][:, size:]

    def matrix(self, entries: Any, shape: tuple[int, int]) -> Any:
        return DomainMatrix.from_dok({(i, j): self.field(v) for i, j, v in entries}, shape, self.field)

    def entries(self, matrix: Any) -> Entries:
        return [(i, j, int(value) % self.p) for (i, j), value in sorted(matrix.to_dok().items())]

    def spend(self, terms: int) -> None:
        self.work += _WORK_PER_CALL + _WORK_PER_TERM * terms
        if self.work > self.limit:
            raise OutOfWork
