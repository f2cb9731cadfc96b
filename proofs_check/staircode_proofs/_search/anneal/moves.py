"""Where the chains start, and the small changes that they try. A state is the parameters of a family."""

import math

import numpy as np

from staircode_proofs._enumeration import families, scales
from staircode_proofs._enumeration.settings import Settings
from staircode_proofs._enumeration.types import Integers

_SHARE_OF_SWAPS = 0.04
_SHORTEST = 2**24
"""Distinct lengths lie between this and twice this, so that any order of them is a metric."""
_STEP_SIZES = np.array([1, 0.003, 0.01, 0.02, *(0.5 * 0.87**k for k in range(20))])


class Moves:
    """The moves of one run, on n points."""

    def __init__(self, rng: np.random.Generator, n: int, settings: Settings) -> None:
        self._rng, self._n, self._settings = rng, n, settings
        self._is_euclidean = settings.family == "euclidean"
        # Ties need few values. Each run has its own number of them, and some runs have too many for ties.
        self._is_coarse = settings.tied_distances and rng.random() < 3 / 4
        self._levels = settings.levels or (int(rng.integers(2, 2 * n + 1)) if self._is_coarse else _SHORTEST)
        # Squared distances must stay below 2**42.
        finest = 1 << (41 - settings.dimension.bit_length()) // 2
        self._side = int(rng.integers(n, 4 * n + 1)) if self._is_coarse else finest

    def start(self, count: int) -> Integers:
        if self._is_euclidean:
            return self._rng.integers(self._side + 1, size=(count, self._n, self._settings.dimension))
        if self._settings.family == "graph":
            return families.draw(self._rng, count, self._n, self._settings)[0]
        return families.symmetric(self._lengths(count * self._n**2).reshape(count, self._n, self._n))

    def changed(self, states: Integers) -> Integers:
        """Two points change places, or one point moves, or one or two lengths are drawn anew."""
        if self._n == 1:
            return states
        x, y = self._pairs(len(states))
        moved = self._moved(states, x, y) if self._is_euclidean else self._redrawn(states, x, y)
        swaps = np.flatnonzero(self._rng.random(len(states)) < _SHARE_OF_SWAPS)
        moved[swaps] = scales.swapped(states[swaps], x[swaps], y[swaps], self._settings)
        return moved

    def _pairs(self, count: int) -> tuple[Integers, Integers]:
        x = self._rng.integers(self._n, size=count)
        return x, (x + self._rng.integers(1, self._n, count)) % self._n

    def _lengths(self, count: int) -> Integers:
        rng, levels = self._rng, self._levels
        if self._settings.family == "graph":
            lengths = 1 if self._settings.tied_distances else rng.integers(1, families.WIDE, count)
            return np.asarray((rng.random(count) < 1 / 2) * lengths)
        lengths = rng.integers(levels, 2 * levels, count)
        # With few levels, a space has many clusters only if most of its edges are the longest.
        return np.where(rng.random(count) < (levels < _SHORTEST) / 2, 2 * levels, lengths)

    def _redrawn(self, states: Integers, x: Integers, y: Integers) -> Integers:
        moved, chains = states.copy(), np.arange(len(states))
        moved[chains, x, y] = moved[chains, y, x] = self._lengths(len(chains))
        chains = chains[self._rng.random(len(chains)) < 1 / 3]
        x, y = self._pairs(len(chains))
        moved[chains, x, y] = moved[chains, y, x] = self._lengths(len(chains))
        return moved

    def _moved(self, states: Integers, x: Integers, y: Integers) -> Integers:
        """A step is a share of the distance to another point, so that it suits every scale in the space."""
        rng, (count, _, dimension) = self._rng, states.shape
        moved, chains = states.copy(), np.arange(count)
        apart = states[chains, x] - states[chains, y]
        distance = np.sqrt(np.einsum("ij,ij->i", apart, apart))
        size = distance * _STEP_SIZES[rng.integers(len(_STEP_SIZES), size=count)] * math.sqrt(2 / dimension)
        step = rng.normal(size=(count, dimension)) * (size[:, None] + 1)
        moved[chains, x] = np.clip(moved[chains, x] + np.rint(step).astype(np.int64), 0, self._side)
        return moved

    def centred(self, states: Integers) -> Integers:
        """The same shapes, scaled and shifted to keep both precision and room to move."""
        if not self._is_euclidean or self._is_coarse:
            return states
        shifted = states - states.min(axis=1, keepdims=True)
        extent = np.maximum(shifted.max(axis=(1, 2), keepdims=True), 1)
        return np.asarray(shifted * (self._side // 3) // extent + self._side // 3)
