"""All the spaces of one size that an exhaustive search tries, numbered so that any range can be built."""

from functools import cache, lru_cache
from itertools import combinations, islice, product
from math import comb
from typing import Any, NamedTuple

import numpy as np

from staircode_proofs._enumeration.cases import Cases
from staircode_proofs._enumeration.settings import OWN, Settings
from staircode_proofs._enumeration.types import MAX_TYPE_POINTS, Integers, Types
from staircode_proofs._errors import ProofError

_MAX_LISTED_POINTS = {"exhaustive": MAX_TYPE_POINTS, "orders": 6}
_BLOCK = 2048
_MOST_PATTERNS = 20_000


class Orders(NamedTuple):
    """Every order of the distances, or every weak order. It stands in for `Types`."""

    n: int
    tied_distances: bool
    f: tuple[Any, ...]
    """A value for each point, or a tuple of them."""
    most_distances: int | None = None

    @property
    def total(self) -> int:
        return _order_count(comb(self.n, 2), self.tied_distances, self.most_distances)

    def distances(self, start: int, stop: int) -> Integers:
        """As true metrics: no distance is more than twice another."""
        pairs = comb(self.n, 2)
        ranks = [
            _nth_order(number, pairs, self.tied_distances, self.most_distances)
            for number in range(start, stop)
        ]
        return pairs + np.array(ranks, dtype=np.int64).reshape(stop - start, pairs)


class Listing(NamedTuple):
    """One run of spaces for each pattern of ties in f."""

    runs: tuple[Types | Orders, ...]
    lengths: tuple[int, ...]

    @classmethod
    def of(cls, n: int, settings: Settings) -> "Listing":
        patterns: list[tuple[Any, ...]] = list(settings.patterns(n))
        most = min(settings.levels + 1, max(1, comb(n, 2))) if settings.levels else None
        if settings.functions > 1:
            count = _order_count(n, settings.tied_function)
            others = [_nth_order(number, n, settings.tied_function) for number in range(count)]
            choices = product(patterns, *[others] * (settings.functions - 1))
            patterns = [tuple(zip(*chosen, strict=True)) for chosen in choices]
        if settings.mode == "orders":
            orders = tuple(Orders(n, settings.tied_distances, f, most) for f in patterns)
            return cls(orders, tuple(run.total for run in orders))
        types = tuple(Types(n, settings.tied_distances, f, most) for f in patterns)
        return cls(types, tuple(run.count for run in types))

    @property
    def total(self) -> int:
        return sum(self.lengths)

    def cases(self, start: int, stop: int) -> Cases:
        """The spaces from `start` up to `stop`."""
        keys, f = [], []
        for run, length in zip(self.runs, self.lengths, strict=True):
            if start < length and stop > 0:
                keys.append(run.distances(max(start, 0), min(stop, length)))
                f.append(np.repeat([run.f], len(keys[-1]), axis=0))
            start, stop = start - length, stop - length
        return Cases(np.concatenate(keys), np.concatenate(f))

    def select(self, indices: list[int]) -> Cases:
        """The spaces with these numbers. Building a block costs little more than building one space."""
        block = lru_cache(maxsize=1)(lambda number: self.cases(number * _BLOCK, (number + 1) * _BLOCK))
        picked = [block(index // _BLOCK).take([index % _BLOCK]) for index in indices]
        return Cases(np.concatenate([one.keys for one in picked]), np.concatenate([one.f for one in picked]))


def check_size(settings: Settings) -> None:
    """Refuse, before any work, a size that cannot be listed."""
    if settings.family == OWN or settings.mode not in _MAX_LISTED_POINTS:
        return
    patterns = _order_count(settings.max_points, settings.tied_function) ** (settings.functions - 1)
    if patterns > _MOST_PATTERNS:
        raise ProofError(
            f"the further functions have {patterns:,} orders; use fewer points or the random mode"
        )
    if settings.max_points > (most := _MAX_LISTED_POINTS[settings.mode]):
        raise ProofError(
            f"the {settings.mode} mode lists at most {most} points; beyond, use --mode sat, anneal or random"
        )


def _block_sizes(items: int, tied: bool) -> range:
    return range(1, (items if tied else 1) + 1)


@cache
def _order_count(items: int, tied: bool, most_ranks: int | None = None) -> int:
    if items == 0 or most_ranks == 0:
        return int(items == 0)
    return sum(
        comb(items, size) * _order_count(items - size, tied, most_ranks and most_ranks - 1)
        for size in _block_sizes(items, tied)
    )


def _nth_order(number: int, items: int, tied: bool, most_ranks: int | None = None) -> list[int]:
    """The `number`-th order: its leading digit picks the items of rank 1, and so on."""
    ranks, rank = [0] * items, 0
    while left := [item for item in range(items) if not ranks[item]]:
        rank += 1
        for size in _block_sizes(len(left), tied):
            rest = _order_count(len(left) - size, tied, most_ranks and most_ranks - rank)
            if number < comb(len(left), size) * rest:
                break
            number -= comb(len(left), size) * rest
        choice, number = divmod(number, rest)
        for item in next(islice(combinations(left, size), choice, None)):
            ranks[item] = rank
    return ranks
