"""What a check of the reference is, and how the ledger runs one as a claim."""

from collections.abc import Callable, Iterator
from random import Random
from typing import Any, NamedTuple

import staircode_reference as ref
from staircode_proofs._ledger.audit import Unfounded
from staircode_proofs._ledger.case import Case
from staircode_proofs._ledger.claim import Claim, Predicate, Statement, always

Comparisons = Iterator[tuple[str, Any, Any]]
"""The name of a public computation, what it gave, and what it should have given."""


class Check(NamedTuple):
    """`compare` takes a case, a source of further inputs, and whether to be the wrong variant."""

    name: str
    source: str
    compare: Callable[[Case, Random, bool], Comparisons]
    words: str
    wrong_words: str
    over_fields: bool = False
    hypothesis: Predicate = always

    def comparisons(self, case: Case, wrong: bool = False) -> Comparisons:
        try:
            yield from self.compare(case, Random(f"{self.name} {case.seed}"), wrong)
        except ref.InputError as error:
            raise Unfounded(
                f"it refuses valid input, or its own result, in sample {case.turn}: {error}"
            ) from error

    def as_claim(self) -> Claim:
        def holds(case: Case) -> bool:
            for name, found, expected in self.comparisons(case):
                if found != expected:
                    raise Unfounded(f"{name} gives {found}, not {expected}, in sample {case.turn}")
            return True

        def variant_holds(case: Case) -> bool:
            return all(found == expected for _, found, expected in self.comparisons(case, wrong=True))

        right = Statement(self.words, holds, self.hypothesis)
        wrong = Statement(self.wrong_words, variant_holds, self.hypothesis)
        return Claim(self.name, self.source, right, wrong, over_fields=self.over_fields, about="reference")


def fields_take_turns(case: Case) -> bool:
    """The hypothesis of a slow check, which then meets each sample over one field only."""
    return case.field == (0, 2, 3)[case.turn % 3]


def equality(one: object, same: object, *others: object) -> Comparisons:
    """A value equals one that was made in another way, has its hash, and differs from the others."""
    name = type(one).__name__
    yield f"{name}.__eq__", [one == other for other in (same, *others)], [True] + [False] * len(others)
    yield f"{name}.__hash__", hash(one), hash(same)


def raises(error: type[Exception], function: Callable[..., object], *arguments: Any) -> bool:
    try:
        function(*arguments)
    except error:
        return True
    return False
