"""Using a screen: bound every key cheaply, and compute only those that the bounds cannot rule out."""

import numpy as np

from staircode._core.arrays import Floats, Indices, Offsets
from staircode._kernels import wide
from staircode._kernels.edges import Edges
from staircode._spaces import Space
from staircode._spaces.base import Reader, Screen, reader

_WORTH_A_SCREEN = 400
_EXACT_DISTANCE_COST = 4
"""The cost of a key by itself, over that of one in a block."""
_FREE_EXACT_DISTANCES = 200
"""For each point, before the screen must have saved as much as they cost."""


class Screening:
    """One pass over a space with its screen, for as long as that `saves_work`. No result depends on it."""

    def __init__(self, space: Space, screen: Screen, columns: Indices) -> None:
        self._space, self._screen, self._columns = space, screen, columns
        self._read: Reader = reader(screen.filler(columns), len(columns))
        self.pair_cost = screen.pair_cost
        self.start_again()

    def start_again(self) -> None:
        """Forget what the screen has saved so far."""
        self._savings = [float(_EXACT_DISTANCE_COST * _FREE_EXACT_DISTANCES * self._space.n)]

    @classmethod
    def of(cls, space: Space, columns: Indices) -> "Screening | None":
        screen = space.screen if space.n > _WORTH_A_SCREEN else None
        return screen and cls(space, screen, columns)

    def saves_work(self) -> bool:
        """Ask between rounds of tasks. Threads only append to the savings."""
        self._savings = [sum(self._savings)]
        return self._savings[0] > 0

    def measure(self, rows: Indices, places: Indices | Offsets) -> Floats:
        """The keys from the rows to the columns at those places."""
        self._savings.append(-_EXACT_DISTANCE_COST * len(places))
        return self._screen.keys(rows, self._columns[places])

    def bounds(self, rows: Indices, width: int) -> Floats:
        self._savings.append(len(rows) * width)
        return self._read(rows, width)

    def kth_least(self, rows: Indices, k: int) -> Floats:
        """The k-th least key from each of the rows, from k = 1."""
        width = len(self._columns)
        bounds = self.bounds(rows, width)
        # First k keys with the least bounds, and then all that might be less than the greatest of those.
        least = wide.rows.take_below(bounds, np.nextafter(wide.rows.kth_least(bounds, k), np.inf), k)
        keys = self.measure(rows.repeat(k), least % width).reshape(len(rows), k)
        limits = keys.max(axis=1)
        rest = wide.rows.take_below(bounds, np.where(limits > 0, limits, -np.inf), width)
        owners = rest // width
        places = np.arange(len(rest)) - np.searchsorted(owners, owners)
        more = np.full((len(rows), places.max(initial=-1) + 1), np.inf)
        more[owners, places] = self.measure(rows[owners], rest % width)
        return wide.rows.kth_least(np.hstack([keys, more]), k)

    def nearest_keys(self, first: int, stop: int, width: int) -> Floats:
        """The keys from the columns first to stop - 1 to the first `width`, where they may be the least to an
        earlier column, and else inf."""
        rows, own = self._columns[first:stop], np.arange(first, stop)
        block = self.bounds(rows, width)
        block[:, first:][own[:, None] <= np.arange(first, width)] = np.inf
        limits = np.nextafter(self.measure(rows, block.argmin(axis=1)), np.inf)
        places = wide.rows.take_below(block, limits, width)
        block.fill(np.inf)
        block.flat[places] = self.measure(rows[places // width], places % width)
        return block

    def sift(self, sieve: "wide.sieve.Sieve", known: int, first: int, stop: int) -> Edges:
        """As `Sieve.sift`, for the columns first to stop - 1. Those before `known` have arrived."""
        rows = self._columns[first:stop]
        recent = self._space.reader(self._columns[known:stop])(rows, stop - known)
        if known == 0:
            return sieve.sift(recent, first)
        return sieve.sift_bounds(
            self.bounds(rows, known), recent, first, lambda a, b: self.measure(self._columns[a], b)
        )
