"""Section 3 and Appendix A: staircases, their corners, and the fibered barcode."""

from collections import Counter
from fractions import Fraction
from functools import partial
from itertools import combinations, pairwise, product

import staircode_reference as ref
from staircode_proofs._ledger.case import Case, koszul
from staircode_proofs._ledger.claim import Claim, Statement, alternating_sums, only
from staircode_proofs._ledger.counting import Grade
from staircode_proofs._ledger.examples import FOUR_POINTS, FOUR_POINTS_TIED
from staircode_proofs._ledger.remembering import on_each_staircase


def rectangle(staircase: ref.Staircase) -> ref.Staircase:
    return ref.Staircase(staircase.steps[:1])


def elder_regions_are_staircases(case: Case, rectangles: bool = False) -> bool:
    space = case.space
    for x, staircase in case.staircases.items():
        older = set(space.older_than(x))
        region = {
            a
            for a, clusters in case.clusters.items()
            if (block := clusters.block_of(x)) and not block & older
        }
        shape = rectangle(staircase) if rectangles else staircase
        stands_on_a_ray = {(space.f[x], 0), (space.sigmas[-1], 0)} <= region
        if not stands_on_a_ray or region != {a for a in case.clusters if a in shape}:
            return False
    return True


def elders_are_alone(case: Case, anywhere: bool = False) -> bool:
    return all(
        len(clusters.block_of(x)) <= 1
        for x in case.space.points[1:]
        for a, clusters in case.clusters.items()
        if anywhere or a in case.staircases[x]
    )


def constant_function(case: Case) -> bool:
    return len(case.space.sigmas) == 1


def every_order_gives_the_ordinary_bars(case: Case, point_by_point: bool = False) -> bool:
    rips = ref.Filtration({simplex: grade[1:] for simplex, grade in case.graph.births.items()}, 1)
    bars = ref.Homology(rips, case.field).barcode()
    rectangles = ref.as_multiset(ref.Staircase([(case.space.sigmas[0], bar.death)]) for bar in bars)
    return all(
        ref.as_multiset(staircases.values()) == rectangles
        and (not point_by_point or staircases == case.staircases)
        for staircases in map(ref.staircases, case.reorderings)
    )


def small_constant_function(case: Case) -> bool:
    return constant_function(case) and len(case.space) <= 4


def has_a_twin(case: Case, scale: int = 1) -> bool:
    """Whether the chain distance, scaled, is a metric with other distances and the same staircodes."""
    space = case.space
    pairs = list(combinations(range(len(space)), 2))
    lengths = [scale * ref.chain_distance(space, *pair) for pair in pairs]
    twin = ref.AugmentedSpace.condensed(lengths, space.f)
    differs = Counter(lengths) != Counter(map(space.length, pairs))
    return differs and ref.all_staircodes(twin) == ref.all_staircodes(space)


def lines_cut_out_the_barcode(case: Case, rectangles: bool = False) -> bool:
    staircases = [rectangle(one) if rectangles else one for one in case.staircode]
    return all(
        case.h0.restrict(line).barcode() == ref.fibered_barcode(staircases, line) for line in case.lines
    )


def four_points_have_the_stated_invariants(case: Case, cycle: tuple[int, int] = (4, 4)) -> bool:
    relations = [(2, 3), (3, 4), (4, Fraction(3, 2)), (4, Fraction(5, 2))]
    stated = (Counter((sigma, 0) for sigma in (1, 2, 3, 4)), Counter(relations), Counter([cycle]))
    return case.betti == case.gamma == stated and case.er and not case.rep


def two_staircodes(case: Case, changed: frozenset[int] = frozenset({1, 2})) -> bool:
    first, second = map(ref.staircases, case.reorderings)
    lines = [ref.Line(Fraction(rise, 2), intercept) for rise, intercept in product(range(1, 5), range(-6, 4))]
    differ = {x for x in first if first[x] != second[x]} == changed and len(case.staircodes) == 2
    return differ and all(
        ref.fibered_barcode(first.values(), line) == ref.fibered_barcode(second.values(), line)
        for line in lines
    )


def corners_are_local(staircase: ref.Staircase, grid: ref.Grid, field: int, as_printed: bool = False) -> bool:
    """Read the corners off the indicator function at a grade, left of it, below it, and diagonally."""
    inside = {a: int(a in staircase) for a in grid}
    around = {
        (s, e): (inside[s, e], inside[r, e], inside[s, d], inside[r, d])
        for (r, s), (d, e) in product(*map(pairwise, grid.axes))
    }
    found = (
        {a for a, pattern in around.items() if pattern == (1, 0, 0, 0)},
        {a for a, (here, left, below, diagonal) in around.items() if here - left - below + diagonal == -1},
        {a for a, pattern in around.items() if pattern == ((0, 1, 1, 1) if as_printed else (0, 0, 0, 1))},
    )
    return found == tuple(set(staircase.corners(kind)) for kind in range(3))


def corners_are_betti_numbers(
    staircase: ref.Staircase, grid: ref.Grid, field: int, kinds: tuple[int, ...] = (0, 1, 2)
) -> bool:
    module = ref.interval_module(staircase, grid, field)
    return koszul(module) == tuple(Counter(staircase.corners(kind)) for kind in kinds)


def corners_sum_to_the_indicator(
    staircase: ref.Staircase, grid: ref.Grid, field: int, kinds: int = 3
) -> bool:
    corners = [Counter[Grade](staircase.corners(kind)) for kind in range(kinds)]
    return alternating_sums(corners, grid.axes) == {a: a in staircase for a in grid}


CLAIMS = (
    Claim(
        "staircase-shape",
        "Proposition 3.5",
        Statement(
            "The grades where a point is the oldest of its cluster form a staircase.",
            elder_regions_are_staircases,
        ),
        Statement("They form a rectangle.", partial(elder_regions_are_staircases, rectangles=True)),
    ),
    Claim(
        "blocks-are-singletons",
        "Claim 5 in the proof of Theorem 4.16",
        Statement(
            "Inside its staircase, a point other than the oldest is alone in its block.", elders_are_alone
        ),
        Statement("It always is.", partial(elders_are_alone, anywhere=True)),
        recorded="refuted",
    ),
    Claim(
        "constant-function",
        "Example 3.6",
        Statement(
            "With f constant, every order gives the rectangles over the ordinary bars.",
            every_order_gives_the_ordinary_bars,
            constant_function,
        ),
        Statement(
            "Each point also keeps its own rectangle.",
            partial(every_order_gives_the_ordinary_bars, point_by_point=True),
            constant_function,
        ),
        over_fields=True,
    ),
    Claim(
        "staircodes-are-incomplete",
        "after Example 3.6",
        Statement(
            "Some two spaces that are not isometric share all their staircodes.",
            has_a_twin,
            small_constant_function,
        ),
        Statement(
            "Some space shares them with its doubled chain distance.",
            partial(has_a_twin, scale=2),
            small_constant_function,
        ),
        existence=True,
    ),
    Claim(
        "fibered-barcode",
        "Theorem 3.7",
        Statement(
            "A line of positive slope cuts the staircases in the barcode of H0 along it.",
            lines_cut_out_the_barcode,
        ),
        Statement(
            "The first step of each staircase is enough.", partial(lines_cut_out_the_barcode, rectangles=True)
        ),
        over_fields=True,
    ),
    Claim(
        "four-point-example",
        "Sections 3 to 5",
        Statement(
            "The running example has the stated corners and Betti numbers, and is ER but not Rep.",
            four_points_have_the_stated_invariants,
            only(FOUR_POINTS),
        ),
        Statement(
            "Its cycle is born at (4, 3).",
            partial(four_points_have_the_stated_invariants, cycle=(4, 3)),
            only(FOUR_POINTS),
        ),
        over_fields=True,
    ),
    Claim(
        "two-staircodes",
        "Example 3.8",
        Statement(
            "Swapping the tied x2 and x3 changes their two staircases, and no fibered barcode.",
            two_staircodes,
            only(FOUR_POINTS_TIED),
        ),
        Statement(
            "It changes no staircase.", partial(two_staircodes, changed=frozenset()), only(FOUR_POINTS_TIED)
        ),
    ),
    Claim(
        "corner-types",
        "Definition A.1, corrected",
        Statement(
            "Types 0 and 1 are as printed; type 2 is where only the diagonal neighbour is inside.",
            on_each_staircase(corners_are_local),
        ),
        Statement(
            "Type 2 is where all three neighbours are inside, as printed.",
            on_each_staircase(partial(corners_are_local, as_printed=True)),
        ),
    ),
    Claim(
        "corners-are-betti-numbers",
        "Remark 3.10",
        Statement(
            "The corners of a staircase are the Betti numbers of its interval module.",
            on_each_staircase(corners_are_betti_numbers),
        ),
        Statement(
            "The same with types 1 and 2 exchanged.",
            on_each_staircase(partial(corners_are_betti_numbers, kinds=(0, 2, 1))),
        ),
        over_fields=True,
    ),
    Claim(
        "staircase-indicator",
        "Proposition 4.8",
        Statement(
            "The signed count of corners up to a grade is 1 inside a staircase, else 0.",
            on_each_staircase(corners_sum_to_the_indicator),
        ),
        Statement(
            "Type 2 can be left out.", on_each_staircase(partial(corners_sum_to_the_indicator, kinds=2))
        ),
    ),
)
