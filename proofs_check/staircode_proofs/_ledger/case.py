"""One space over one field, with the objects that several claims need, each built once."""

import math
import random
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import chain, groupby, permutations, product
from typing import Any

import staircode_reference as ref
from staircode_proofs._ledger import audit, counting
from staircode_proofs._ledger.audit import Order
from staircode_proofs._ledger.counting import Grade

LINES = 2
ORDERS = 24
TIE_BREAKS = 8
_OVER_A_FIELD = {
    "field",
    "h0",
    "interval_modules",
    "betti",
    "resolution",
    "barcode",
    "rep",
    "rec",
    "h0_on_lines",
}


@dataclass(frozen=True)
class Case:
    """What a claim is checked on.

    Attributes
    ----------
    space : AugmentedSpace
    seed : str
        It chooses the lines, the orders and the breaking of ties, alike over every field.
    dimension : int or None
        That of the Euclidean space which the points come from, if they do.
    field : int
        0 for Q, or a prime.
    turn : int
        Its number among the samples of the checks, which take their kinds of input in turn.
    """

    space: ref.AugmentedSpace
    seed: str = ""
    dimension: int | None = None
    field: int = 0
    turn: int = 0

    def over(self, field: int) -> "Case":
        """The same case over another field. What has been built without linear algebra is kept."""
        other = replace(self, field=field)
        vars(other).update({name: built for name, built in vars(self).items() if name not in _OVER_A_FIELD})
        return other

    @cached_property
    def lines(self) -> list[ref.Line]:
        """A line aimed at crossings of the grid, where half-open ends matter, and one moved off them."""
        rng, lines = random.Random(self.seed), []
        # Rounding irrational scales keeps the lines rational, and the comparisons quick.
        crossings: list[Grade] = list(
            product(self.space.sigmas, [int(scale) for scale in self.space.epsilons])
        )
        for shift in [0] * (LINES - 1) + [Fraction(1, 7)]:
            (s, e), (t, g) = rng.choices(crossings, k=2)
            slope = Fraction(abs(g - e) or 1, abs(t - s) or 1)
            lines.append(ref.Line(slope, e + shift - slope * s))
        return lines

    def orders_by(self, births: Mapping[int, Any]) -> list[Order]:
        """Orders compatible with some birth times: all on up to four points, else a seeded sample."""
        times = sorted(births.values(), key=ref.sort_key)
        rank = {x: times.index(time) for x, time in births.items()}
        return list(dict.fromkeys(tuple(sorted(one, key=rank.__getitem__)) for one in self._shuffles))

    @cached_property
    def _shuffles(self) -> list[Order]:
        points, rng = self.space.points, random.Random(self.seed)
        if math.factorial(len(points)) <= ORDERS:
            return list(permutations(points))
        return [points, points[::-1], *(tuple(rng.sample(points, len(points))) for _ in range(ORDERS - 2))]

    @cached_property
    def all_orders(self) -> list[Order] | None:
        """Every compatible order, unless there are more than `ORDERS`."""
        listed = audit.orders(self.space)
        return listed if listed and len(listed) <= ORDERS else None

    @cached_property
    def reorderings(self) -> list[ref.AugmentedSpace]:
        """The space under its own order, then under other compatible ones."""
        orders = self.all_orders or self.orders_by(dict(enumerate(self.space.f)))
        spaces = [self.space, *map(self.space.reordered, orders[1:])]
        audit.require([space.points for space in spaces] == orders, "reordered ignores the order")
        return spaces

    @cached_property
    def tie_breaks(self) -> list[tuple[int, ...]]:
        """The distances of Z²-indexed forms of the space, points by age: all, or a seeded sample."""
        rng = random.Random(self.seed)
        ties = [list(tie) for _, tie in groupby(self.space.edges, key=self.space.length)]
        if len(self.reorderings) * math.prod(math.factorial(len(tie)) for tie in ties) <= TIE_BREAKS:
            ways: list[Any] = list(product(self.reorderings, *map(permutations, ties)))
            rng.shuffle(ways)
        else:
            ways = [
                (rng.choice(self.reorderings), *(rng.sample(tie, len(tie)) for tie in ties))
                for _ in range(TIE_BREAKS)
            ]
        return [audit.ranks(space, list(chain(*edges))) for space, *edges in ways]

    @cached_property
    def staircases(self) -> dict[int, ref.Staircase]:
        return ref.staircases(self.space)

    @cached_property
    def staircode(self) -> tuple[ref.Staircase, ...]:
        return ref.as_multiset(self.staircases.values())

    @cached_property
    def staircodes(self) -> set[tuple[ref.Staircase, ...]]:
        """Those of the `reorderings`."""
        found = {ref.as_multiset(ref.staircases(space).values()) for space in self.reorderings}
        if self.all_orders:
            audit.require(ref.all_staircodes(self.space) == found, "all_staircodes misses or adds one")
        return found

    @cached_property
    def gamma(self) -> tuple[Counter[Grade], ...]:
        return tuple(Counter[Grade](gamma) for gamma in ref.feature_functions(self.staircode))

    @cached_property
    def treegram(self) -> ref.BipersistenceTreegram:
        return ref.BipersistenceTreegram(self.space)

    @cached_property
    def clusters(self) -> dict[Grade, ref.SubPartition]:
        """The clusters at a grade of every cell of the plane: the grid, and one row and column below it."""
        return {grade: self.treegram.at(grade) for grade in product(*counting.axes(self.space))}

    @cached_property
    def graph(self) -> ref.Filtration:
        return ref.rips_bifiltration(self.space, max_dimension=1)

    @cached_property
    def sections(self) -> list[tuple[ref.Filtration, ref.Treegram]]:
        """The one-parameter filtration along each line, and its treegram."""
        filtrations = [self.graph.restrict(line) for line in self.lines]
        return [(filtration, ref.Treegram.of(filtration)) for filtration in filtrations]

    @cached_property
    def graphs(self) -> list[ref.SimplicialComplex]:
        """The 1-skeleton of the Rips complex at each scale."""
        return [ref.rips_complex(self.space, epsilon, max_dimension=1) for epsilon in self.space.epsilons]

    @cached_property
    def ult(self) -> bool:
        return audit.ult(self.space)

    @cached_property
    def er(self) -> bool:
        return audit.er(self.space, self.clusters)

    @cached_property
    def er_in_each_order(self) -> bool:
        """Whether it is ER under each of the `reorderings`."""
        answers = [self.er, *(audit.er(space, self.clusters) for space in self.reorderings[1:])]
        if self.all_orders:
            audit.require(ref.is_er_for_all_orders(self.space) == all(answers), "is_er_for_all_orders errs")
            audit.require(ref.is_er_for_some_order(self.space) == any(answers), "is_er_for_some_order errs")
        return all(answers)

    @cached_property
    def counted_betti(self) -> tuple[Counter[Grade], ...]:
        return counting.betti_numbers(self.space, self.clusters)

    @cached_property
    def h0(self) -> ref.Homology:
        module = ref.h0(self.space, self.field)
        audit.require(module.field == self.field, "h0 is over another field")
        return module

    @cached_property
    def h0_on_lines(self) -> list[ref.Homology]:
        """That of each of the `sections`."""
        return [ref.Homology(filtration, self.field) for filtration, _ in self.sections]

    @cached_property
    def interval_modules(self) -> list[ref.PersistenceModule]:
        return [ref.interval_module(one, self.h0.grid, self.field) for one in self.staircode]

    @cached_property
    def betti(self) -> tuple[Counter[Grade], ...]:
        numbers = koszul(self.h0)
        audit.require(numbers == self.counted_betti, "betti_by_koszul disagrees with a count of clusters")
        return numbers

    @cached_property
    def resolution(self) -> ref.Resolution:
        return ref.minimal_resolution(self.space, self.field)

    @cached_property
    def barcode(self) -> tuple[ref.Staircase, ...] | None:
        """None outside Dec."""
        return audit.dec(self.space, self.h0)

    @property
    def dec(self) -> bool:
        return self.barcode is not None

    @cached_property
    def rep(self) -> bool:
        return audit.rep(self.space, self.clusters, self.h0)

    @cached_property
    def rec(self) -> bool:
        return audit.rec(self.space, self.field, self.barcode)

    def splits_off(self, staircase: ref.Staircase) -> bool:
        return audit.summand(self.space, self.clusters, self.h0, staircase)


def koszul(module: ref.PersistenceModule) -> tuple[Counter[Grade], ...]:
    """The Betti numbers by Koszul homology, which owes nothing to the paper's theorems."""
    return tuple(map(Counter, ref.betti_by_koszul(module)))
