"""The combinatorial types of augmented spaces on n points, numbered so that any range can be built.

Let the scale grow. Call a pair of points *joined* once it lies in one cluster of the first sublevel
set that holds both. The joined pairs determine the clusters of every sublevel set, so they are the
whole *state*. An edge that arrives unjoined is negative and moves to a larger state; any other edge
changes nothing. A type is a path from the state with no pair to the state with all pairs:

- with distinct distances a move is one negative edge, and a type is an order of the negative edges;
- with tied distances a move goes to any larger state.

There are at most n! states, so the paths from each are counted once, and those counts turn a type's
number into its path.
"""

from functools import lru_cache
from itertools import accumulate, combinations, product
from math import comb, factorial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from staircode import InputError, LimitError

Integers = NDArray[np.int64]
MAX_TYPE_POINTS = 7


def functions(n: int, tied: bool = False) -> list[tuple[int, ...]]:
    """The non-decreasing functions on n points up to relabelling their values, 1 ... n first."""
    rises = product((1, 0) if tied else (1,), repeat=n - 1)
    return [tuple(accumulate(rise, initial=1)) for rise in rises]


class Types:
    """Every type with the function `f`, which is non-decreasing and by default 1 ... n.

    With `tied_distances` the types with distinct distances are included, and two types never have
    the same clusters at every grade; `most_distances` then keeps the types with at most so many moves.
    Pairs are listed as d12, d13, ..., d1n, d23, ...
    An instance is small to pickle: its tables are built once in each process.
    """

    def __init__(
        self,
        n: int,
        tied_distances: bool = False,
        f: tuple[int, ...] | None = None,
        most_distances: int | None = None,
    ) -> None:
        if n < 1:
            raise InputError(f"a space needs at least 1 point, not {n}")
        if n > MAX_TYPE_POINTS:
            raise LimitError(f"types are enumerated on at most {MAX_TYPE_POINTS} points, not {n}")
        self.n = n
        self.tied_distances = tied_distances
        self.f = tuple(range(1, n + 1) if f is None else f)
        if len(self.f) != n or list(self.f) != sorted(self.f):
            raise InputError(f"f must be {n} non-decreasing values, not {self.f}")
        self.pairs = comb(n, 2)
        self.most_distances = most_distances

    @property
    def count(self) -> int:
        return int(_counts(self.f, self.tied_distances, self.most_distances).paths[0])

    def ranks(self, start: int, stop: int) -> Integers:
        """Types `start:stop`, as (k, pairs) distances.

        The moves are numbered 1, 2, ... With distinct distances a negative edge has the number of
        its move, and every other edge has `pairs + 1`. With tied distances each pair has the number
        of the move that joins it.
        """
        return self._walk(start, stop)[0]

    def distances(self, start: int, stop: int) -> Integers:
        """Types `start:stop` as true metrics: no distance is more than twice another."""
        ranks = self.ranks(start, stop)
        idle = ranks > self.pairs
        last_move = np.max(ranks, axis=1, keepdims=True, initial=0, where=~idle)
        return self.pairs + np.where(idle, last_move + idle.cumsum(axis=1), ranks)

    def weighted_ranks(self, start: int, stop: int) -> tuple[Integers, Integers]:
        """`ranks`, and how many of the `pairs!` orders of the distances have each type.

        In a random order the next negative edge is any unjoined pair with equal chance, so a type's
        share is one over the product of the numbers of unjoined pairs along its path.
        """
        if self.tied_distances or self.pairs > 20:
            raise LimitError("orders are counted for distinct distances on at most 6 points")
        ranks, choices = self._walk(start, stop)
        return ranks, factorial(self.pairs) // choices

    def _walk(self, start: int, stop: int) -> tuple[Integers, Integers]:
        """The ranks, and the product of the numbers of moves that were open along each path.

        Types that begin alike are neighbours, so the tree of their beginnings is grown level by
        level and cut to the range. A finished path stays as it is.
        """
        moves = _moves(self.f, self.tied_distances)
        size = max(0, min(stop, self.count) - start)
        state = np.zeros(min(size, 1), np.int64)
        first = np.full(len(state), -start)
        ranks = np.full((len(state), self.pairs), self.pairs + 1, np.int8)
        choices = np.ones_like(state)
        most = self.most_distances
        for rank in range(1, min(self.pairs, most or self.pairs) + 1):
            skipped = _counts(self.f, self.tied_distances, most and most - rank + 1).skipped
            paths = _counts(self.f, self.tied_distances, most and most - rank).paths
            options = np.diff(moves.offsets)[state]
            parent = np.repeat(np.arange(len(state)), options)
            move = np.arange(len(parent)) + (moves.offsets[state + 1] - options.cumsum())[parent]
            state, first = moves.targets[move], first[parent] + skipped[move]
            kept = (first < size) & (first + paths[state] > 0) & (paths[state] > 0)
            state, first, parent, move = state[kept], first[kept], parent[kept], move[kept]
            choices = (choices * options)[parent]
            ranks = np.where(moves.edges[move], np.int8(rank), ranks[parent])
        return ranks.astype(np.int64), choices


class _Moves(NamedTuple):
    """The graph of states. State 0 has no pair; the last has all, and one empty move to itself."""

    offsets: Integers
    """State s has the moves `offsets[s]:offsets[s + 1]`."""
    targets: Integers
    edges: NDArray[np.bool_]
    """(moves, pairs): the edges that each move brings in."""
    skipped: Integers
    """The paths that leave a move's state by an earlier move."""
    paths: Integers
    """The paths from each state to the end."""


def _counts(f: tuple[int, ...], tied_distances: bool, most_moves: int | None) -> _Moves:
    """The graph of states, counting only the paths with at most so many moves, if that is not None."""
    return _moves(f, tied_distances) if most_moves is None else _short_paths(f, tied_distances, most_moves)


@lru_cache(maxsize=24)
def _short_paths(f: tuple[int, ...], tied_distances: bool, most_moves: int) -> _Moves:
    moves = _moves(f, tied_distances)
    if most_moves == 0:
        return moves._replace(paths=(np.arange(len(moves.paths)) == len(moves.paths) - 1).astype(np.int64))
    onward = _short_paths(f, tied_distances, most_moves - 1).paths[moves.targets]
    # The running sum may wrap around, which its differences survive.
    before, starts = onward.cumsum() - onward, moves.offsets[:-1]
    skipped = before - before[starts].repeat(np.diff(moves.offsets))
    return moves._replace(skipped=skipped, paths=np.add.reduceat(onward, starts))


@lru_cache(maxsize=4)
def _moves(f: tuple[int, ...], tied_distances: bool) -> _Moves:
    pairs = comb(len(f), 2)
    bits = 1 << np.arange(pairs)
    joined = _joined(f)
    states = np.flatnonzero(joined == np.arange(len(joined)))
    edges = [np.zeros(1, np.int64)] * len(states)
    targets = [np.array([len(states) - 1])] * len(states)
    skipped = edges.copy()
    paths = np.ones(len(states), np.int64)
    for index in reversed(range(len(states) - 1)):
        state, later = states[index], states[index + 1 :]
        edges[index] = later[later & state == state] ^ state if tied_distances else bits[bits & state == 0]
        targets[index] = np.searchsorted(states, joined[state | edges[index]])
        onward = paths[targets[index]]
        skipped[index], paths[index] = onward.cumsum() - onward, onward.sum()
    return _Moves(
        offsets=np.cumsum([0, *map(len, targets)]),
        targets=np.concatenate(targets),
        edges=np.concatenate([edge_sets[:, None] & bits != 0 for edge_sets in edges]),
        skipped=np.concatenate(skipped),
        paths=paths,
    )


def _joined(f: tuple[int, ...]) -> Integers:
    """For each set of edges, as a bit set, the pairs that it joins."""
    n = len(f)
    bit = {pair: 1 << index for index, pair in enumerate(combinations(range(n), 2))}
    edge_sets = np.arange(1 << len(bit))
    cluster = np.tile(np.arange(n, dtype=np.int8)[:, None], len(edge_sets))
    joined = np.zeros_like(edge_sets)
    for sigma in sorted(set(f)):
        born = [(x, y) for x, y in bit if f[y] == sigma]
        for x, y in born:
            merged = (edge_sets & bit[x, y] != 0) & (cluster == cluster[y])
            cluster = np.where(merged, cluster[x], cluster)
        for x, y in born:
            joined |= bit[x, y] * (cluster[x] == cluster[y])
    return joined
