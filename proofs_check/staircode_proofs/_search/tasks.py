"""The units of work. Each names its cases in a few numbers, and any process can run it."""

import hashlib
import random
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice, permutations
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from staircode_proofs._certificate.conjecture import Conjecture, Source, load
from staircode_proofs._enumeration import families, scales
from staircode_proofs._enumeration.cases import Cases
from staircode_proofs._enumeration.listing import Listing
from staircode_proofs._enumeration.own import OwnCases, OwnListing
from staircode_proofs._enumeration.screening import ScreenedSpace
from staircode_proofs._enumeration.settings import DRAWS_PER_STREAM, OWN, Settings
from staircode_proofs._exact.numbers import Number
from staircode_proofs._space.facts import is_beyond_the_type, recording
from staircode_proofs._space.space import STRATA, Space

INVARIANT_BYTES = 8
_PAIRS_PER_DRAW = 8
_CLIMBS, _STEPS_PER_CLIMB = 16, 64


class Outcome(NamedTuple):
    """What a task saw, up to and including its first counterexample. Under `maximise` the hit is its best."""

    cases: int = 0
    met: int = 0
    read_distances: bool = False
    hit: Cases | None = None
    invariants: bytes | None = None
    value: Number | None = None
    undecided: tuple[int, ...] | None = None
    """The function f, if the solver reached its limit on the spaces that have it."""


class Task(Protocol):
    def run(self, conjecture: Conjecture) -> Outcome: ...


class Check(NamedTuple):
    """Try the listed spaces from `start` to `stop`."""

    listing: Listing | OwnListing
    start: int
    stop: int

    def run(self, conjecture: Conjecture) -> Outcome:
        return (_best if conjecture.maximises else screen)(
            conjecture, self.listing.cases(self.start, self.stop)
        )


class HashInvariants(Check):
    """The first pass of an exhaustive search for pairs."""

    def run(self, conjecture: Conjecture) -> Outcome:
        spaces = self.listing.cases(self.start, self.stop).all_screened()
        texts, read_distances = _invariants(conjecture, spaces)
        hashes = (hashlib.blake2b(text.encode(), digest_size=INVARIANT_BYTES).digest() for text in texts)
        return Outcome(read_distances=read_distances, invariants=b"".join(hashes))


class CheckPairs(NamedTuple):
    """The second pass: pairs of listed spaces whose invariants have equal hashes."""

    listing: Listing | OwnListing
    pairs: Sequence[tuple[int, ...]]

    def run(self, conjecture: Conjecture) -> Outcome:
        members, places = np.unique(self.pairs, return_inverse=True)
        cases = self.listing.select(members.tolist())
        return _screen_pairs(conjecture, cases, lambda _: places.reshape(-1, 2).tolist())


class Draw(NamedTuple):
    """Try the `number`-th lot of random spaces. Each lot has its own stream of the seed."""

    settings: Settings
    number: int

    def run(self, conjecture: Conjecture) -> Outcome:
        settings = self.settings
        rng = np.random.default_rng([settings.seed, self.number])
        n = settings.sizes[self.number % len(settings.sizes)]
        cases = self._cases(conjecture, rng, n)
        if conjecture.maximises:
            return _climbed(conjecture, _best(conjecture, cases), rng, settings)
        if conjecture.arity == 1:
            return screen(conjecture, cases)
        return _screen_pairs(
            conjecture, cases.distinct(), _within_groups if settings.generator == 1 else _nearest_first
        )

    def _cases(self, conjecture: Conjecture, rng: np.random.Generator, n: int) -> Cases:
        settings = self.settings
        wanted = min(settings.draws_per_task, settings.draws - self.number * settings.draws_per_task)
        if settings.family == OWN:
            own = random.Random(f"{settings.seed} {self.number}")
            return OwnCases.of(list(filter(None, (conjecture.drawn(n, own) for _ in range(wanted)))), n)
        generator = families if settings.generator == 1 else scales
        draw = generator.draw if conjecture.arity == 1 else generator.with_neighbours
        parameters, f = draw(rng, DRAWS_PER_STREAM, n, settings)
        return families.realise(
            parameters[:wanted], families.with_more_functions(rng, f, settings)[:wanted], settings
        )


def run(source: Source, task: Task) -> Outcome:
    """What a worker does."""
    return task.run(load(source))


def screen(conjecture: Conjecture, cases: Cases) -> Outcome:
    """Try a conjecture about one space on each case.

    A run that read nothing but strata would go the same way on each case in the same strata, so
    it decides them all. Such a conjecture is called a few times for the whole batch.
    """
    pending, met = bytearray([True]) * len(cases), bytearray(len(cases))
    index, beyond = -1, False
    with recording() as facts:
        while (index := pending.find(True, index + 1)) >= 0:
            facts.clear()
            space = cases.screened(index)
            verdict = conjecture.verdict(space)
            met[index], only_strata = verdict is not None, isinstance(space, ScreenedSpace)
            for fact in facts:
                beyond = beyond or is_beyond_the_type(fact)
                only_strata = only_strata and fact.space is space and fact.name in STRATA
            if verdict is False:
                return Outcome(index + 1, met.count(True, 0, index + 1), beyond, cases.take([index]))
            if only_strata:
                alike = _in_the_same_strata(cases, index)
                np.frombuffer(pending, bool)[alike], np.frombuffer(met, bool)[alike] = False, met[index]
    return Outcome(len(cases), met.count(True), beyond)


def _best(conjecture: Conjecture, cases: Cases) -> Outcome:
    """The first case with the largest value."""
    values, beyond = {}, False
    for index in range(len(cases)):
        with recording() as facts:
            if (value := conjecture.value(cases.screened(index))) is not None:
                values[index] = value
        beyond = beyond or any(map(is_beyond_the_type, facts))
    if not values:
        return Outcome(len(cases), 0, beyond)
    best = max(values, key=values.__getitem__)
    return Outcome(len(cases), len(values), beyond, cases.take([best]), value=values[best])


def _climbed(
    conjecture: Conjecture, outcome: Outcome, rng: np.random.Generator, settings: Settings
) -> Outcome:
    """Try small changes of the best space, and move to one that is no worse. Extremes are seldom drawn."""
    for _ in range(_CLIMBS):
        if outcome.hit is None or outcome.hit.parameters is None:
            break
        copies = (
            values.repeat(_STEPS_PER_CLIMB, axis=0) for values in (outcome.hit.parameters, outcome.hit.f)
        )
        near = _best(
            conjecture, families.realise(*scales.changed(rng, next(copies), next(copies), settings), settings)
        )
        better = near if near.value is not None and near.value >= outcome.value else outcome
        outcome = better._replace(cases=outcome.cases + near.cases, met=outcome.met + near.met)
    return outcome


def _screen_pairs(
    conjecture: Conjecture, cases: Cases, pairs: Callable[[list[str]], Iterable[Sequence[int]]]
) -> Outcome:
    """Try the pairs with equal invariants, among those that `pairs` picks from the invariants."""
    spaces = cases.all_screened()
    invariants, read_distances = _invariants(conjecture, spaces)
    count = met = 0
    for a, b in pairs(invariants):
        if invariants[a] != invariants[b]:
            continue
        with recording() as facts:
            verdict = conjecture.verdict(spaces[a], spaces[b])
        read_distances |= any(map(is_beyond_the_type, facts))
        count, met = count + 1, met + (verdict is not None)
        if verdict is False:
            return Outcome(count, met, read_distances, cases.take([a, b]))
    return Outcome(count, met, read_distances)


def _groups(invariants: list[str]) -> list[list[int]]:
    groups = defaultdict(list)
    for index, invariant in enumerate(invariants):
        groups[invariant].append(index)
    return list(groups.values())


def _within_groups(invariants: list[str]) -> Iterator[tuple[int, ...]]:
    return (pair for group in _groups(invariants) for pair in permutations(group, 2))


def _nearest_first(invariants: list[str]) -> Iterator[tuple[int, ...]]:
    """Neighbours in the list are neighbours as spaces. A weak invariant must not bury them under the rest."""
    groups = [group for group in _groups(invariants) if len(group) > 1]
    gaps = range(1, max(map(len, groups), default=0))
    pairs = (pair for gap in gaps for group in groups for pair in zip(group, group[gap:], strict=False))
    return islice((both for pair in pairs for both in (pair, pair[::-1])), _PAIRS_PER_DRAW * len(invariants))


def _invariants(conjecture: Conjecture, spaces: list[Space]) -> tuple[list[str], bool]:
    with recording() as facts:
        invariants = list(map(conjecture.invariant, spaces))
    return invariants, any(map(is_beyond_the_type, facts))


def _in_the_same_strata(cases: Cases, index: int) -> NDArray[np.bool_]:
    members = np.array([getattr(cases.batch.classes(), name) for name in STRATA])
    return np.asarray((members == members[:, index, None]).all(axis=0))
