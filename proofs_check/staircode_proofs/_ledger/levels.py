"""The spaces that each level covers, in pieces that any process can build from their positions."""

from collections.abc import Callable, Sequence
from functools import cache, partial
from itertools import product
from math import comb
from typing import NamedTuple

import numpy as np

from staircode_proofs._enumeration import families
from staircode_proofs._enumeration.settings import CHOICES, Settings
from staircode_proofs._enumeration.types import Types, functions
from staircode_proofs._ledger.case import Case
from staircode_proofs._ledger.checks.samples import sample
from staircode_proofs._ledger.claim import Claim
from staircode_proofs._ledger.examples import EXAMPLES, STARS, TELLING
from staircode_reference import AugmentedSpace

_FAMILIES = [("metric", 2), ("euclidean", 2), ("graph", 2), ("ultrametric", 2), ("metric", 2)]
_FAMILIES += [("euclidean", 1), ("metric", 2), ("graph", 2), ("euclidean", 3)]
"""Each with a dimension, which only the Euclidean family reads."""


class Part(NamedTuple):
    """`size` metric spaces. `case` builds one from its position."""

    words: str
    size: int
    case: Callable[[int], Case]
    only_for: str | None = None
    """The one claim that these spaces are for, if they are too large to try on all."""
    about: str = "paper"
    """Whether they are for the paper's claims or for the checks of the reference."""

    def is_for(self, claim: Claim) -> bool:
        return self.about == claim.about and self.only_for in (None, claim.name)


@cache
def _weak_orders(sizes: range) -> list[tuple[tuple[int, ...], tuple[int, ...]]]:
    """Every (distances, f) up to monotone changes. No distance is twice another, so they are metrics."""
    spaces = []
    for n in sizes:
        pairs = comb(n, 2)
        rankings = [r for r in product(range(pairs), repeat=pairs) if set(r) == set(range(len(set(r))))]
        spaces += [(tuple(pairs + rank for rank in r), f) for f in functions(n, tied=True) for r in rankings]
    return spaces


def _weak_order(sizes: range, position: int) -> Case:
    return Case(AugmentedSpace.condensed(*_weak_orders(sizes)[position]))


def all_orders(most_points: int) -> Part:
    """Every order of the distances and of f, ties included."""
    sizes = range(1, most_points + 1)
    words = f"every order of the distances and of f, ties included, on 1 to {most_points} points"
    return Part(words, len(_weak_orders(sizes)), partial(_weak_order, sizes))


def _type(kinds: Sequence[Types], position: int) -> Case:
    for types in kinds:
        if position < types.count:
            return Case(
                AugmentedSpace.condensed(types.distances(position, position + 1)[0].tolist(), types.f)
            )
        position -= types.count
    raise IndexError(position)


def all_types(n: int, ties: bool) -> Part:
    """One space for each way that n points can cluster: those without ties, then with `ties` all."""
    kinds = [Types(n), *(Types(n, True, f) for f in functions(n, tied=True) if ties)]
    words = f"every combinatorial type on {n} points, {'with and without' if ties else 'without'} ties"
    return Part(words, sum(types.count for types in kinds), partial(_type, kinds))


def _example(spaces: Sequence[AugmentedSpace], position: int) -> Case:
    return Case(spaces[position])


def _star(position: int) -> Case:
    return Case(STARS[position + 1], dimension=position + 1)


def _random(count: int, sizes: range, seed: int, position: int) -> Case:
    """The sizes rise with the position. Families and ties take turns; their numbers are coprime."""
    n = sizes[position * len(sizes) // count]
    family, dimension = _FAMILIES[position % len(_FAMILIES)]
    ties = CHOICES["ties"][position % len(CHOICES["ties"])]
    settings = Settings(mode="random", ties=ties, family=family, dimension=dimension)
    rng = np.random.default_rng([seed, position])
    # A draw is dropped if it is no metric space, or has ties that were not asked for.
    while not len(drawn := families.realise(*families.draw(rng, 16, n, settings), settings)):
        pass
    # Every other part numbers its points by age, which would hide a mix-up of the two.
    drawn_space, rows = drawn.exact(0)._reference, rng.permutation(n).tolist()
    d = [[drawn_space.d[x][y] for y in rows] for x in rows]
    space = AugmentedSpace(d, [drawn_space.f[x] for x in rows], check_metric=False)
    return Case(space, dimension=dimension if family == "euclidean" else None)


def random_spaces(count: int, sizes: range, seed: int) -> Part:
    """General, Euclidean, graph and ultrametric spaces, with and without ties in f and in the distances."""
    words = f"random spaces on {sizes[0]} to {sizes[-1]} points with seed {seed}, with and without ties"
    return Part(words, count, partial(_random, count, sizes, seed))


def samples(count: int, seed: int) -> Part:
    """Each check draws its matrices, modules and staircases beside these spaces."""
    words = f"samples with seed {seed}, with zeros and missing edges too, for the checks of the reference"
    return Part(words, count, partial(sample, seed), about="reference")


PAPER = Part("the paper's examples", len(EXAMPLES), partial(_example, EXAMPLES))
CHOSEN = Part("spaces built to be awkward, on 6 and 8 points", len(TELLING), partial(_example, TELLING))
KISSING = Part("kissing configurations in dimensions 1 to 3", len(STARS), _star, "few-new-tree-edges")
LEVELS: dict[str, Callable[[int], list[Part]]] = {
    "quick": lambda seed: [
        all_orders(3),
        all_types(4, ties=True),
        PAPER,
        CHOSEN,
        KISSING,
        random_spaces(36, range(5, 8), seed),
        samples(42, seed),
    ],
    "thorough": lambda seed: [
        all_orders(4),
        PAPER,
        CHOSEN,
        KISSING,
        all_types(5, ties=False),
        random_spaces(1800, range(5, 10), seed),
        samples(1800, seed),
    ],
}
"""The parts of each level, for a seed. Small spaces come first, so that counterexamples are small.

The samples come last, so that a checkpoint of the paper's claims alone is one of the whole ledger.
"""
