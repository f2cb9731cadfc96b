"""What a claim is, and the hypotheses and sums that several claims share."""

from collections import Counter
from collections.abc import Callable, Sequence
from itertools import accumulate, product
from typing import Any, Literal, NamedTuple

import staircode_reference as ref
from staircode_proofs._ledger.audit import require
from staircode_proofs._ledger.case import Case
from staircode_proofs._ledger.counting import Grade

Predicate = Callable[[Case], bool]


def always(case: Case) -> bool:
    return True


class Statement(NamedTuple):
    """Words, and the predicate that says the same about each case that meets the hypothesis."""

    words: str
    conclusion: Predicate
    hypothesis: Predicate = always


class Claim(NamedTuple):
    """A statement of the paper, beside a wrong variant that the same kind of check must reject."""

    name: str
    source: str
    statement: Statement
    wrong: Statement
    over_fields: bool = False
    """Whether the field could matter, so that it is checked over each."""
    existence: bool = False
    """Whether both statements speak of some case, and not of every case."""
    recorded: Literal["holds", "refuted"] = "holds"
    about: Literal["paper", "reference"] = "paper"
    """A check of the reference runs as a claim too, on samples of its own."""


def injective(case: Case) -> bool:
    return case.space.is_injective


def tied_function(case: Case) -> bool:
    return not case.space.is_injective


def only(space: ref.AugmentedSpace) -> Predicate:
    """The hypothesis of a claim about one example."""
    return lambda case: case.space == space


def alternating_sums(functions: Sequence[Counter[Grade]], axes: Sequence[Sequence[Any]]) -> dict[Grade, int]:
    """At each grade of a grid, the sum up to it of the first function, less the second, plus the third."""
    (sigmas, epsilons), sums = axes, dict[Grade, int]()
    require(set().union(*functions) <= set(product(*axes)), "a corner or a Betti number is off the grid")
    rows = [0] * len(epsilons)
    for sigma in sigmas:
        for i, epsilon in enumerate(epsilons):
            rows[i] += sum((-1) ** j * one.get((sigma, epsilon), 0) for j, one in enumerate(functions))
        sums.update(zip(product([sigma], epsilons), accumulate(rows), strict=True))
    return sums
