"""Sections 4.1 and 4.2 and Appendix B: treegrams, the elder rule, and linearisation."""

import random
from collections.abc import Callable
from functools import partial
from itertools import combinations, pairwise
from math import factorial
from typing import Any, NamedTuple

import staircode_reference as ref
from staircode_proofs._ledger import counting
from staircode_proofs._ledger.audit import Order
from staircode_proofs._ledger.case import Case
from staircode_proofs._ledger.claim import Claim, Statement, alternating_sums


def components_coarsen(case: Case, never_more: bool = False) -> bool:
    for filtration, _ in case.sections:
        history = [filtration.at(grade).pi0() for grade in filtration.grid]
        if history[-1] != ref.SubPartition([case.space.points]):
            return False
        if not all(p <= q and (not never_more or len(q) <= len(p)) for p, q in pairwise(history)):
            return False
    return True


def birth_orders(case: Case, treegram: ref.Treegram) -> list[Order]:
    return case.orders_by({x: treegram.birth(x) for x in treegram.points})


def births_differ(treegram: ref.Treegram) -> bool:
    return len(set(map(treegram.birth, treegram.points))) == len(treegram.points)


def is_accepted(treegram: ref.Treegram, order: Order) -> bool:
    try:
        ref.elder_rule_barcode(treegram, order)
    except ref.InputError:
        return False
    return True


def order_is_unique(case: Case, even_with_ties: bool = False) -> bool:
    """The reference lists one order, and its elder rule takes that one and none with two points swapped."""
    for _, treegram in case.sections:
        if even_with_ties or births_differ(treegram):
            births = [treegram.birth(x) for x in treegram.points]
            with ref.limits(orders=factorial(len(births))):  # At most two are drawn.
                orders = ref.compatible_orders(ref.AugmentedSpace(case.space.d, births, check_metric=False))
            order = next(orders)
            swaps = (
                tuple({x: y, y: x}.get(point, point) for point in order) for x, y in combinations(order, 2)
            )
            if (
                next(orders, None)
                or not is_accepted(treegram, order)
                or any(is_accepted(treegram, one) for one in swaps)
            ):
                return False
    return True


def some_births_differ(case: Case) -> bool:
    return any(births_differ(treegram) for _, treegram in case.sections)


def some_births_tie(case: Case) -> bool:
    return not all(births_differ(treegram) for _, treegram in case.sections)


def bars_ignore_the_order(case: Case, point_by_point: bool = False) -> bool:
    for _, treegram in case.sections:
        first, *others = (ref.elder_rule_barcode(treegram, order) for order in birth_orders(case, treegram))
        if any(ref.as_barcode(other.values()) != ref.as_barcode(first.values()) for other in others):
            return False
        if point_by_point and any(other != first for other in others):
            return False
    return True


def younger_rule_barcode(treegram: ref.Treegram, order: Order) -> dict[int, ref.Bar]:
    return {
        x: ref.Bar(
            treegram.birth(x),
            min((treegram.merge_time(x, y) for y in order[age + 1 :]), key=ref.sort_key, default=ref.oo),
        )
        for age, x in enumerate(order)
    }


def rule_gives_the_barcode(case: Case, younger: bool = False) -> bool:
    for (_, treegram), h0 in zip(case.sections, case.h0_on_lines, strict=True):
        bars = (
            younger_rule_barcode(treegram, case.space.points) if younger else ref.elder_rule_barcode(treegram)
        )
        if ref.as_barcode(bars.values()) != h0.barcode():
            return False
    return True


def staircases_count_clusters(case: Case, kinds: int = 3) -> bool:
    sums = alternating_sums(case.gamma[:kinds], counting.axes(case.space))
    return all(
        len(clusters) == sum(a in one for one in case.staircode) == sums[a]
        for a, clusters in case.clusters.items()
    )


class Decorated(NamedTuple):
    """A staircase with any conqueror function. It may change at each value of f, even within a step."""

    staircase: ref.Staircase
    choices: dict[Any, int | None]

    def conqueror(self, sigma: Any) -> int | None:
        return [y for start, y in self.choices.items() if ref.sort_key(start) <= ref.sort_key(sigma)][-1]


def decorations_give_the_treegrams(case: Case, oldest_conquers: bool = False) -> bool:
    """With the reference's conquerors, which are the oldest; with the youngest; and with any."""
    space = case.space
    conquests = {x: counting.conquests(space, case.clusters, x) for x in space.points}

    def decorated(choose: Callable[[list[int]], int]) -> dict[int, Any]:
        return {
            x: Decorated(
                case.staircases[x],
                {
                    sigma: choose(sorted(some, key=space.points.index)) if some else None
                    for sigma, (_, some) in conquests[x].items()
                },
            )
            for x in space.points
        }

    ways = [ref.decorated_staircode(space), decorated(list.pop), decorated(random.Random(case.seed).choice)]
    if oldest_conquers:
        ways = [decorated(lambda _: space.points[0])]
    along = {line: case.treegram.restrict(line) for line in case.lines}
    return all(ref.fibered_treegram(way, line) == along[line] for way in ways for line in along)


def blocks_are_a_basis_on_lines(case: Case, merging: bool = True) -> bool:
    for (_, treegram), h0 in zip(case.sections, case.h0_on_lines, strict=True):
        if not merging:
            history = zip(treegram.times, treegram.partitions, strict=True)
            treegram = ref.Treegram((t, [[x] for x in blocks.underlying_set]) for t, blocks in history)
        if not ref.blocks_to_classes(treegram, h0).is_isomorphism():
            return False
    return True


def blocks_are_a_basis(case: Case, doubled: bool = False) -> bool:
    space = case.space
    if doubled:
        space = ref.AugmentedSpace(
            [[2 * length for length in row] for row in space.d], space.f, check_metric=False
        )
    return ref.blocks_to_classes(
        ref.BipersistenceTreegram(space) if doubled else case.treegram, case.h0
    ).is_isomorphism()


CLAIMS = (
    Claim(
        "filtrations-give-treegrams",
        "Remark 4.2",
        Statement(
            "The components of a connected filtration coarsen until one block is left.", components_coarsen
        ),
        Statement("Their number never rises.", partial(components_coarsen, never_more=True)),
    ),
    Claim(
        "distinct-births-fix-the-order",
        "footnote before Definition 4.3",
        Statement(
            "A treegram with distinct birth times has one compatible order.",
            order_is_unique,
            some_births_differ,
        ),
        Statement("Every treegram has one.", partial(order_is_unique, even_with_ties=True)),
    ),
    Claim(
        "elder-rule-ignores-the-order",
        "Proposition B.1",
        Statement(
            "All compatible orders give a treegram the same multiset of bars.",
            bars_ignore_the_order,
            some_births_tie,
        ),
        Statement(
            "Each point keeps its own bar.",
            partial(bars_ignore_the_order, point_by_point=True),
            some_births_tie,
        ),
    ),
    Claim(
        "elder-rule",
        "Theorem 4.4",
        Statement(
            "The elder rule gives the barcode of H0 of a one-parameter filtration.", rule_gives_the_barcode
        ),
        Statement(
            "So does letting the younger point survive.", partial(rule_gives_the_barcode, younger=True)
        ),
        over_fields=True,
    ),
    Claim(
        "cardinality",
        "Theorem 4.9",
        Statement(
            "The staircases at a grade count its clusters, and so do the signed corners up to it.",
            staircases_count_clusters,
        ),
        Statement("Type 2 can be left out.", partial(staircases_count_clusters, kinds=2)),
    ),
    Claim(
        "fibered-treegram",
        "Theorem 4.13",
        Statement(
            "With any choice of conquerors, the decorated staircode gives the treegram along every line.",
            decorations_give_the_treegrams,
        ),
        Statement(
            "The oldest point can stand for every conqueror.",
            partial(decorations_give_the_treegrams, oldest_conquers=True),
        ),
    ),
    Claim(
        "linearisation-on-a-line",
        "Proposition 4.15 (i)",
        Statement(
            "H0 of a one-parameter filtration is its linearised treegram.", blocks_are_a_basis_on_lines
        ),
        Statement("The same if blocks never merge.", partial(blocks_are_a_basis_on_lines, merging=False)),
        over_fields=True,
    ),
    Claim(
        "linearisation",
        "Proposition 4.15 (ii)",
        Statement(
            "H0 of the Rips bifiltration is the linearised bipersistence treegram.", blocks_are_a_basis
        ),
        Statement(
            "The same if edges arrive at twice their length.", partial(blocks_are_a_basis, doubled=True)
        ),
        over_fields=True,
    ),
)
