"""Inputs for the checks. They leave the paper's setting: zeros, missing edges, and modules that are no H0."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations, product
from random import Random
from typing import Any

import staircode_reference as ref
from staircode_proofs._ledger.case import Case
from staircode_proofs._ledger.checks.definitions import Module, precedes
from staircode_proofs._ledger.checks.elimination import Rows, echelon, identity, rank, times
from staircode_proofs._ledger.counting import Grade
from staircode_proofs._ledger.examples import TELLING

HALF = Fraction(1, 2)
CUBE = ((0, 1),) * 3
_CHOSEN: list[tuple[Sequence[Any], Sequence[Any]]] = [
    ([15, 16, 12, 14, 13, 11], [1, 2, 3, 4]),
    ([15, 16, 12, 14, 13, 11], [1, 2, 2, 4]),
    ([2, 3, 2, 2, 3, 2], [4, 1, 2, 1]),
    # An octahedron, whose Rips complex is a sphere; then a zero that ends a staircase.
    ([3 if y - x == 3 else 2 for x, y in combinations(range(6), 2)], [0, 1, 0, 1, 0, 2]),
    ([1, 0, 0], [0, 1, 2]),
    # Corners of types 1 and 2 that cancel; then three components, one of which begins as two.
    ([10, 6, 7, 8, 5, 3], [1, 2, 3, 4]),
    ([{(0, 3): 2, (1, 3): 1}.get(pair, ref.oo) for pair in combinations(range(5), 2)], [1, 0, 0, 2, 1]),
    # Equal summands.
    ([1] * 10, [0] * 5),
    *(([one.d[x][y] for x, y in combinations(one.points, 2)], one.f) for one in TELLING[1:]),
]
_SIZES = (5, 4, 6, 3, 5, 1, 4, 5, 2, 6, 4)


def dissimilarity(rng: Random, n: int, style: int) -> tuple[list[Any], list[Any]]:
    """Condensed distances and f. The styles run from no ties to many, with zeros and missing edges."""
    pairs = n * (n - 1) // 2
    lengths = [range(1, 40), [1, 2, 3, 3 * HALF], [0, 1, 2, 2, 3, ref.oo], [1, 2, 3] + [ref.oo] * 4][
        style % 4
    ]
    d = rng.choices(lengths, k=pairs) if style % 4 else rng.sample(lengths, pairs)
    return d, rng.choices([-1, HALF, 2], k=n) if style % 3 else rng.sample(range(-2, 6), n)


def sample(seed: int, turn: int) -> Case:
    """The first are chosen, and the others drawn."""
    drawn = dissimilarity(Random(f"{seed} {turn}"), _SIZES[turn % len(_SIZES)], turn)
    d, f = _CHOSEN[turn] if turn < len(_CHOSEN) else drawn
    return Case(ref.AugmentedSpace.condensed(d, f, check_metric=False), turn=turn)


def line(rng: Random) -> ref.Line:
    return ref.Line(rng.choice([HALF, 1, 2, 3]), rng.choice([-4, -1, 0, HALF, 1, 3]))


def staircase_steps(rng: Random, size: int = 5, most: int = 5) -> list[Grade]:
    """On the integers from 0 to `size`. The first height may be infinite, and the last zero."""
    count = rng.randint(1, most)
    heights = sorted(rng.sample(range(size + 2), count), reverse=True)
    sigmas = sorted(rng.sample(range(size + 1), count))
    return [
        (sigma, ref.oo if height > size else height) for sigma, height in zip(sigmas, heights, strict=True)
    ]


def entries(rng: Random, height: int, width: int) -> Rows:
    return tuple(tuple(rng.choices([0, 0, 1, 1, -1, 2], k=width)) for _ in range(height))


def parameters_of(case: Case) -> int:
    return (2, 1, 2, 3, 2, 4, 3)[case.turn % 7]


def grid(rng: Random, parameters: int) -> ref.Grid:
    return ref.Grid(*(rng.sample([-1, 0, HALF, 2, 3, 5], max(2, 6 // parameters)) for _ in range(parameters)))


def presentation(rng: Random, on: ref.Grid, field: int) -> ref.GradedMatrix:
    """Early generators and later relations. It need not be minimal."""
    grades = list(product(*on.axes))
    born = [min(rng.choices(grades, k=2), key=sum) for _ in range(rng.randint(2, 4))]
    related = [max(rng.choices(grades, k=2), key=sum) for _ in range(rng.randint(1, 4))]
    rows = [[rng.choice([0, 1, 1, -1, 2]) * precedes(a, b) for b in related] for a in born]
    return ref.GradedMatrix(tuple(born), tuple(related), ref.Matrix(rows, len(related), field))


def module(rng: Random, parameters: int, field: int) -> Module:
    on = grid(rng, parameters)
    return rebased(rng, ref.Cokernel(presentation(rng, on, field), on)).target


def rebased(rng: Random, source: Module) -> ref.Morphism:
    """An isomorphism onto the same module in a random basis at each grade."""
    field, there, back = source.field, {}, {}
    for a, size in source.dimensions.items():
        while rank(rows := entries(rng, size, size), field) < size:
            pass
        solved = echelon(map(tuple.__add__, rows, identity(size)), field)
        there[a], back[a] = rows, [row[size:] for row in solved.values()]

    def arrow(a: Grade, b: Grade) -> ref.Matrix:
        width = source.dimensions[a]
        moved = times(source.arrows[a, b].rows, back[a], width, field)
        return ref.Matrix(times(there[b], moved, width, field), width, field)

    target = Module(source.grid, source.dimensions.__getitem__, arrow, field)
    return ref.Morphism(source, target, lambda a: ref.Matrix(there[a], len(there[a]), field))


def irreducible_quadratic(field: int) -> tuple[int, int, int]:
    """Over Q, GF(2) or GF(3)."""
    return (1, 1, 1) if field == 2 else (1, 0, 1)


def twists(field: int) -> list[Rows]:
    """Matrices that are indecomposable and pairwise not similar. Only the first makes a crown an interval."""
    _, b, c = irreducible_quadratic(field)
    return [((1,),), ((0,),), ((0, -c), (1, -b)), ((1, 1), (0, 1)), *([] if field == 2 else [((-1,),)])]


def crown(twist: Rows, field: int) -> Module:
    """On the six middle corners of a cube, which form a loop. One map is the twist, the rest identities.

    Its summands, and its isomorphisms, are those of the twist as an operator.
    """

    def size(a: Grade) -> int:
        return len(twist) * (sum(a) in (1, 2))

    def arrow(a: Grade, b: Grade) -> ref.Matrix:
        rows = twist if (a, b) == ((0, 1, 0), (1, 1, 0)) else identity(len(twist))
        return ref.Matrix(rows if size(a) == size(b) else [[0] * size(a)] * size(b), size(a), field)

    return Module(ref.Grid(*CUBE), size, arrow, field)


def broken_crown(field: int) -> Module:
    """The field with identity maps on a connected set that is not convex: indecomposable, but no interval."""
    on = ref.Grid([0, 1, 2], [0, 1], [0, 1])
    support = {(x, y, z) for x, y, z in on if x // 2 + y + z in (1, 2) and (x, y) != (1, 1)}
    return ref.interval_module(support, on, field)
