"""A batch of spaces of one size, in integer arrays."""

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np
import sympy
from numpy.typing import ArrayLike
from scipy.spatial.distance import squareform

from staircode._base.lazy import pickled_as
from staircode_proofs._enumeration.screening import Batch, QuickSpace, ScreenedSpace
from staircode_proofs._enumeration.types import Integers
from staircode_proofs._exact.numbers import Number
from staircode_proofs._space.space import Space

_PRIMES = np.array(list(sympy.sieve.primerange(2**14)), dtype=np.int64)


@dataclass(frozen=True)
class Cases:
    """m spaces on n points."""

    keys: Integers
    """(m, n(n-1)/2): the condensed distances, or their squares if `euclidean`."""
    f: Integers
    """(m, n), or (m, n, k) for k functions."""
    parameters: Integers | None = None
    """What a random family made the distances from."""
    euclidean: bool = False

    def __len__(self) -> int:
        return len(self.f)

    def take(self, indices: ArrayLike) -> "Cases":
        kept = np.asarray(indices, dtype=np.intp)
        parameters = None if self.parameters is None else self.parameters[kept]
        return replace(self, keys=self.keys[kept], f=self.f[kept], parameters=parameters)

    def distinct(self) -> "Cases":
        """Each space at its first place only."""
        rows = np.hstack([self.keys, self.f.reshape(len(self), math.prod(self.f.shape[1:]))])
        return self.take(np.sort(np.unique(rows, axis=0, return_index=True)[1]))

    @cached_property
    def batch(self) -> Batch:
        return Batch(self.keys, self.f)

    def screened(self, index: int) -> Space:
        """One space, answered by the fast path."""
        length = _root if self.euclidean else int
        if self.f.ndim == 3:
            d = tuple(tuple(map(length, row)) for row in squareform(self.keys[index], checks=False).tolist())
            space = QuickSpace(d, list(map(tuple, self.f[index].tolist())))
        else:
            space = ScreenedSpace(self.batch, index, length, self.batch.functions[index])
        if self.euclidean and self.parameters is not None:
            space._coordinates = tuple(map(tuple, self.parameters[index].tolist()))
        return space

    def all_screened(self) -> list[Space]:
        return list(map(self.screened, range(len(self))))

    def exact(self, index: int) -> Space:
        """One space, answered by the reference."""
        if self.euclidean and self.parameters is not None:
            return Space.from_points(self.parameters[index].tolist(), self.f[index].tolist())
        return Space(self.keys[index].tolist(), self.f[index].tolist())


@pickled_as("staircode_proofs._root")
@lru_cache(maxsize=1 << 16)
def _root(square: int) -> Number:
    """`sympy.sqrt(square)` for a square below 2**42, without its general factoring, which is far slower."""
    outside, inside = 1, 1
    for prime in _PRIMES[square % _PRIMES == 0].tolist() if square else ():
        while square % prime**2 == 0:
            square, outside = square // prime**2, outside * prime
        if square % prime == 0:
            square, inside = square // prime, inside * prime
    # At most two prime factors are left, so this is a square or free of squares.
    if (root := math.isqrt(square)) ** 2 == square:
        outside *= root
    else:
        inside *= square
    if inside == 1:
        return outside
    surd = sympy.Pow(inside, sympy.S.Half, evaluate=False)
    return surd if outside == 1 else sympy.Mul(outside, surd, evaluate=False)
