"""The bottleneck distance by trying every matching, and the matching distance on a fine lattice of lines."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache, reduce
from random import Random
from typing import Any

import numpy as np

import staircode_reference as ref
from staircode_proofs._ledger.case import Case
from staircode_proofs._ledger.checks import samples
from staircode_proofs._ledger.checks.check import Check, Comparisons
from staircode_proofs._ledger.counting import Grade

Code = Sequence[Sequence[Grade]]
_NEVER = 10**8
"""The death of an endless bar. A cost of a tenth of it or more stands for infinity."""
_SIZE, _MESH = 6, 120
_INNER_PEAKS: list[tuple[Code, Code]] = [
    ([[(2, ref.oo), (4, 2), (5, 1)]], [[(2, 3), (5, 0)], [(1, 5), (2, 4), (4, 0)]]),
    ([[(0, 6)]], [[(0, 6), (2, 4), (4, 3)], [(3, 6), (6, 4)]]),
    ([[(0, ref.oo), (1, 6), (2, 5)], [(3, 2)]], [[(2, 5)], [(0, 4), (4, 1)]]),
]
"""Pairs whose best line is no vertex of the cells that the corners cut out."""
_SHALLOW_PEAKS: list[tuple[Code, Code]] = [
    ([[(2, 3), (6, 1)], [(3, 6), (4, 4)]], [[(5, ref.oo), (6, 1)], [(2, 5), (4, 4)], [(4, ref.oo), (6, 1)]]),
    ([[(0, ref.oo), (4, 6)], [(1, 4), (5, 0)]], [[(1, ref.oo), (4, 5), (5, 2)], [(4, ref.oo), (5, 4)]]),
]
"""Pairs whose best line has a slope below 1. Both kinds are rare among random pairs."""
_CHOSEN = [way for pair in _INNER_PEAKS + _SHALLOW_PEAKS for way in (pair, pair[::-1])]


def twice_bottleneck(first: Sequence[Any], second: Sequence[Any], paired_only: bool = False) -> Any:
    """The ends of the bars are ints, or arrays with an int for each line."""

    @cache
    def least(i: int, free: frozenset[int]) -> Any:
        if i == len(first):
            return reduce(np.maximum, (second[j][1] - second[j][0] for j in free), 0)
        birth, death = first[i]
        costs = [] if paired_only and free else [np.maximum(death - birth, least(i + 1, free))]
        for j in free:
            moved = 2 * np.maximum(abs(birth - second[j][0]), abs(death - second[j][1]))
            costs.append(np.maximum(moved, least(i + 1, free - {j})))
        return reduce(np.minimum, costs)

    return least(0, frozenset(range(len(second))))


def _distance(doubled: Any, unit: Any) -> Any:
    return ref.oo if doubled >= _NEVER // 10 else Fraction(int(doubled), 2) * unit


def bottleneck(case: Case, rng: Random, paired_only: bool) -> Comparisons:
    for endless in (0, 0), (0, 0), (0, 0), (1, 1), (2, 2), (rng.randrange(2), 1):
        unit, sides = Fraction(1, rng.randint(1, 3)), []
        for count in endless:
            finite = [sorted(rng.choices(range(-4, 12), k=2)) for _ in range(rng.randrange(5))]
            sides.append(finite + [[rng.randrange(-4, 12), _NEVER] for _ in range(count)])
        bars = [[ref.Bar(a * unit, ref.oo if b == _NEVER else b * unit) for a, b in side] for side in sides]
        expected = _distance(twice_bottleneck(sides[0], sides[1], paired_only), unit)
        yield "bottleneck_distance", (bars, ref.bottleneck_distance(*bars)), (bars, expected)


def on_lattice(first: Code, second: Code, charts: Sequence[int] = (1, -1)) -> Any:
    """The greatest weighted bottleneck distance on the lines x = p * y + q, with p and q on a lattice.

    (x, y) is (sigma, epsilon) for the steep lines, and the reverse for the others. Weighted, such a line
    enters the quadrant at (x, y) at max(x, p * y + q). Nothing changes beyond this range of q.
    """
    p = np.arange(_MESH + 1, dtype=np.int32)[:, None]
    q = np.arange(-_SIZE * _MESH, _SIZE * _MESH + 1, dtype=np.int32)

    def bar(steps: Sequence[Grade], way: int) -> tuple[Any, Any]:
        corners = [corner[::way] for corner in [(steps[0][0], 0), *steps] if corner[1] is not ref.oo]
        birth, *exits = (np.maximum(x * _MESH, p * y + q) for x, y in corners)
        return birth, reduce(np.minimum, exits, _NEVER)

    peaks = (twice_bottleneck([bar(a, way) for a in first], [bar(b, way) for b in second]) for way in charts)
    return _distance(max(map(np.max, peaks)), Fraction(1, _MESH))


def matching(case: Case, rng: Random, steep_only: bool) -> Comparisons:
    # The reference is slow on many corners, so many staircases are rectangles.
    counts, most = ((5, 2), 1) if case.turn % 4 == 0 else (rng.choices([1, 2], k=2), 3)
    sides: Sequence[Code] = [[samples.staircase_steps(rng, _SIZE, most) for _ in range(k)] for k in counts]
    if case.turn < len(_CHOSEN):
        sides = _CHOSEN[case.turn]
    # The distance ignores a shift of sigma, and grows with the unit.
    shift, unit = rng.randint(-20, 20), Fraction(rng.randint(1, 4), 2)
    aspect = rng.choice([1, 3, samples.HALF])
    codes = [
        [ref.Staircase((s * unit + shift, h * unit / aspect) for s, h in steps) for steps in side]
        for side in sides
    ]
    found = ref.matching_distance(codes[0], codes[1], aspect) / unit
    low = on_lattice(sides[0], sides[1], (1,) if steep_only else (1, -1))
    # Every line is within half a mesh of the lattice in p and q. A cost moves twice as far as an end.
    high = low + Fraction(_SIZE + 1, _MESH)
    yield "matching_distance", (sides, found), (sides, min(max(found, low), high))


CHECKS = (
    Check(
        "reference-bottleneck",
        "every matching",
        bottleneck,
        "The bottleneck distance is the least cost of a partial matching.",
        "It is that of a matching that pairs as many bars as it can.",
    ),
    Check(
        "reference-matching",
        "a lattice of lines",
        matching,
        "The matching distance is at least that on each line of a lattice, and within a mesh of the most.",
        "The steep lines are enough.",
    ),
)
