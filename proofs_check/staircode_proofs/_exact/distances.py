"""Exact distances between staircases, between staircodes and between augmented spaces."""

import math
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from itertools import pairwise

from staircode_proofs._errors import ProofError
from staircode_proofs._exact.numbers import Number, Staircase, Table, exact, half, staircase

StaircaseLike = Iterable[Iterable[Number]]


def distance_to_zero(steps: Staircase) -> Number:
    """The interleaving distance from a staircase to the zero module: half the largest square inside it."""
    birth = steps[0][0]
    return half(min(max(sigma - birth, height) for sigma, height in steps))


def _shift_for_a_map(source: Staircase, target: Staircase) -> Number:
    """The least diagonal shift at which generator -> generator is a morphism from `source` to `target`.

    A staircase has one generator, and one relation at each step of finite height. The shifted
    generator must be born in the target, and each shifted relation must hold there.
    """
    relations = [(sigma, height) for sigma, height in target if height != math.inf]
    shifts = [
        min((max(s - sigma, h - height) for s, h in relations), default=math.inf)
        for sigma, height in source
        if height != math.inf
    ]
    return max([target[0][0] - source[0][0], *shifts])


def interleaving_distance(a: Staircase, b: Staircase) -> Number:
    """The interleaving distance between two staircases.

    A morphism between them is a multiple of generator -> generator. So an interleaving is either
    that map in both directions, or zero.
    """
    by_generators = max(_shift_for_a_map(a, b), _shift_for_a_map(b, a))
    return exact(min(by_generators, max(distance_to_zero(a), distance_to_zero(b))))


def bottleneck_distance(first: Iterable[StaircaseLike], second: Iterable[StaircaseLike]) -> Number:
    """The bottleneck distance between two staircodes, exactly.

    It is the least delta for which some staircases can be matched one to one with staircases at
    interleaving distance at most delta, and the others are within delta of the zero module.

    Parameters
    ----------
    first, second : iterable of staircases
        Each staircase is its steps (sigma, height), in exact numbers, as in `Space.staircode`.

    Returns
    -------
    exact number
        It may be ``math.inf``.

    Examples
    --------
    >>> from staircode_proofs import bottleneck_distance
    >>> bottleneck_distance([[(1, 3)], [(1, 4), (5, 2)]], [[(1, 4)], [(1, 3), (5, 2)]])
    1
    """
    # Loaded here because SciPy takes longer to load than most certificates take to check.
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import maximum_bipartite_matching

    left, right = _staircases(first), _staircases(second)
    # Each side is padded with one zero module for each staircase of the other.
    costs = [[interleaving_distance(a, b) for b in right] + [distance_to_zero(a)] * len(left) for a in left]
    costs += [[distance_to_zero(b) for b in right] + [0] * len(left)] * len(right)
    if not costs:
        return 0
    candidates = sorted({cost for row in costs for cost in row})

    def matches(delta: Number) -> bool:
        allowed = csr_array([[bool(cost <= delta) for cost in row] for row in costs])
        return bool((maximum_bipartite_matching(allowed) >= 0).all())

    return candidates[bisect_left(candidates, True, key=matches)]


def _staircases(code: Iterable[StaircaseLike]) -> list[Staircase]:
    try:
        staircases = [staircase(steps) for steps in code]
    except TypeError:
        raise ProofError(
            "a staircode is a list of staircases, and each a list of steps (sigma, height)"
        ) from None
    for x, steps in enumerate(staircases):
        if not steps or steps[-1][1] < 0 or any(s >= t or h <= k for (s, h), (t, k) in pairwise(steps)):
            raise ProofError(f"staircase {x} needs steps whose sigmas rise and whose heights fall: {steps}")
    return staircases


def hausdorff_bottleneck(
    first: Iterable[Iterable[StaircaseLike]], second: Iterable[Iterable[StaircaseLike]]
) -> Number:
    """The Hausdorff distance between two collections of staircodes, under the bottleneck distance."""
    columns = list(second)
    table = [[bottleneck_distance(a, b) for b in columns] for a in first]
    return max(min(line) for line in [*table, *zip(*table, strict=True)])


def gromov_hausdorff(d: Table, f: Sequence[Number], e: Table, g: Sequence[Number]) -> Number:
    """The least, over correspondences, of max(half the distortion, largest change of the function).

    Branch and bound: every correspondence contains one that is built by pairing off an uncovered
    point at each turn. Costs are doubled, so that integers stay integers.
    """
    pairs = [(x, y) for x in range(len(f)) for y in range(len(g))]

    def best(chosen: list[tuple[int, int]], cost: Number, bound: Number) -> Number:
        uncovered = [(0, x) for x in range(len(f))] + [(1, y) for y in range(len(g))]
        uncovered = [(side, x) for side, x in uncovered if all(pair[side] != x for pair in chosen)]
        if not uncovered:
            return cost
        side, point = uncovered[0]
        options = [
            (max(cost, 2 * abs(f[x] - g[y]), *(abs(d[x][u] - e[y][v]) for u, v in chosen)), (x, y))
            for x, y in pairs
            if (x, y)[side] == point
        ]
        for new_cost, pair in sorted(options):
            if new_cost < bound:
                bound = best([*chosen, pair], new_cost, bound)
        return bound

    return half(best([], 0, math.inf))
