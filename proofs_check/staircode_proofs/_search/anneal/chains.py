"""One run of annealing, and the runs that make up a search."""

import math
import random
import threading
from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import count, zip_longest
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from staircode_proofs._certificate.conjecture import Conjecture
from staircode_proofs._enumeration import families
from staircode_proofs._enumeration.cases import Cases
from staircode_proofs._enumeration.settings import Settings
from staircode_proofs._enumeration.types import Integers
from staircode_proofs._exact.numbers import Number, as_float
from staircode_proofs._search.anneal.guidance import Distance, Misses, Targets
from staircode_proofs._search.anneal.moves import Moves
from staircode_proofs._search.decisions import DecisionTree
from staircode_proofs._search.questions import Answers
from staircode_proofs._search.tasks import Outcome
from staircode_proofs._search.tracing import Unanswered
from staircode_proofs._space.space import Space

Floats = NDArray[np.float64]

_DRAWS_IN_BATCHES = 2_000_000
_FEWEST_CHAINS, _MOST_CHAINS, _SWEEPS_WANTED = 8, 256, 256
_SHORTEST_RUN, _LONGEST_RUN, _RUNS_WANTED = 2048, 2**20, 6
_HOT, _COLD = 0.4, 0.15
"""Temperatures, in units of a small change of the score."""
_SWEEPS_BETWEEN_WEIGHTS, _SWEEPS_BETWEEN_COPIES = 8, 48
_INVALID = 256
"""A state that is no space, or has a tie that is not allowed, misses each condition by this much."""


class Anneal(NamedTuple):
    """Run `number` of a search. It scores `draws` spaces with the function f, from its own random stream."""

    settings: Settings
    number: int
    f: tuple[int, ...]
    draws: int
    uses_score: bool = True

    def run(self, conjecture: Conjecture) -> Outcome:
        rng = np.random.default_rng([self.settings.seed, self.number])
        chains = min(max(self.draws // _SWEEPS_WANTED, _FEWEST_CHAINS), _MOST_CHAINS, self.draws)
        f = families.with_more_functions(rng, np.array([self.f]), self.settings)[0]
        judge = _Judge(conjecture, f, self.settings, rng, self.uses_score and conjecture.has_score)
        moves = Moves(rng, len(f), self.settings)
        sweeps = self.draws // chains
        states = moves.start(chains)
        scores, misses = judge(states)
        unit, distance = _Unit(), Distance(judge.targets)
        distances = distance(misses)
        for sweep in range(1, sweeps):
            if judge.is_done:
                break
            tried = moves.changed(moves.centred(states) if sweep % _SWEEPS_BETWEEN_WEIGHTS == 1 else states)
            new_scores, new_misses = judge(tried)
            new_distances = distance(new_misses)
            gain = unit.rise(scores, new_scores) - (new_distances - distances)
            temperature = _HOT * (_COLD / _HOT) ** (sweep / sweeps)
            taken = np.flatnonzero(gain >= -temperature * rng.standard_exponential(chains))
            states[taken], scores[taken] = tried[taken], new_scores[taken]
            misses[taken], distances[taken] = new_misses[taken], new_distances[taken]
            if sweep % _SWEEPS_BETWEEN_COPIES == 0:
                ranking = np.lexsort((-distances, scores / unit.size - distances))
                worst, best = ranking[: chains // 4], ranking[chains - chains // 4 :]
                states[worst], scores[worst], misses[worst] = states[best], scores[best], misses[best]
            if sweep % _SWEEPS_BETWEEN_WEIGHTS == 0:
                distance.adapt(misses)
                distances = distance(misses)
        return judge.outcome


def runs(settings: Settings) -> list[Anneal]:
    """Rounds of one run for each size and pattern.

    Short runs come first, since many examples are easy. One more point doubles the length of a run.
    """
    patterns = [settings.patterns(n) for n in settings.sizes]
    for own in patterns:
        # The draws may not reach all of them.
        own[1:] = random.Random(settings.seed).sample(own[1:], len(own) - 1)
    functions = [f for some in zip_longest(*patterns) for f in some if f is not None]
    shares = {n: 2.0 ** (n - settings.max_points) for n in settings.sizes}
    whole = settings.draws / (_RUNS_WANTED * sum(shares[len(f)] for f in functions))
    shortest = min(_SHORTEST_RUN, settings.draws // len(patterns))

    def planned() -> Iterator[tuple[tuple[int, ...], int]]:
        for turn in count():
            longest = min(whole, _SHORTEST_RUN << 2 * min(turn, 8), _LONGEST_RUN)
            yield from ((f, max(shortest, int(longest * shares[len(f)]))) for f in functions)

    found, left = list[Anneal](), settings.draws
    for f, draws in planned():
        if not left:
            break
        found.append(Anneal(settings, len(found), f, min(draws, left)))
        left -= found[-1].draws
    return found


def default_draws(conjecture: Conjecture, settings: Settings) -> int:
    """Many more than the random mode's, if whole batches can be scored at once."""
    f = settings.patterns(settings.max_points)[0]
    names = ["value"] if conjecture.maximises else ["verdict", "score"][: 1 + conjecture.has_score]
    is_slow = settings.functions > 1 or any(
        _targets(conjecture, name, f).needs_single_spaces for name in names
    )
    return settings.draws if is_slow else _DRAWS_IN_BATCHES


@lru_cache(maxsize=256)
def _targets(conjecture: Conjecture, name: str, f: tuple[Any, ...]) -> Targets:
    """Where `verdict` is a counterexample, or where another method of the conjecture applies."""
    wanted = {"verdict": lambda result: result is False, "applies": bool}
    tree = DecisionTree(getattr(conjecture, name), f, steps=True)
    return Targets(tree, wanted.get(name, lambda result: result is not None))


@lru_cache(maxsize=16)
def _tree(function: Callable[[Space], Any], f: tuple[Any, ...], thread: int) -> DecisionTree:
    """The runs in one thread share what they have learnt, which changes no result."""
    return DecisionTree(function, f, steps=True)


class _Unit:
    """A small change of the score: the lower quartile of the recent ones."""

    def __init__(self) -> None:
        self.size, self._changes, self._count = 1.0, list[Floats](), 0
        self._wanted = 1

    def rise(self, old: Floats, new: Floats) -> Floats:
        """In units. Equal scores are level, infinite ones too."""
        rises = np.subtract(new, old, out=np.zeros(len(old)), where=new != old)
        self._changes.append(np.abs(rises[np.isfinite(rises) & (rises != 0)]))
        self._count += len(self._changes[-1])
        if self._count >= self._wanted:
            self.size = float(np.sort(np.concatenate(self._changes))[self._count // 4])
            self._changes, self._count, self._wanted = [], 0, min(4 * self._wanted, 256)
        return rises / self.size


class _Judge:
    """Gives each space a score and a distance, and keeps the first counterexample or the largest value.

    The score is `maximise` or `score`, or 0. The distance is from the answers that would meet the hypothesis,
    or that would refute the conjecture.
    """

    def __init__(
        self,
        conjecture: Conjecture,
        f: Integers,
        settings: Settings,
        rng: np.random.Generator,
        has_score: bool,
    ) -> None:
        self._has_score = has_score
        self._conjecture, self._f, self._settings = conjecture, f, settings
        self._values: tuple[Any, ...] = tuple(map(tuple, f.tolist())) if f.ndim > 1 else tuple(f.tolist())
        # A score may or may not take account of the conclusion, so half of its runs do that for it.
        is_led = conjecture.maximises or (has_score and rng.random() < 1 / 2)
        self.targets = _targets(conjecture, "applies" if is_led else "verdict", self._values)
        # If no answers refute the conjecture, all that is left to show is that the hypothesis can be met.
        self._cannot_fail = (
            not conjecture.maximises and _targets(conjecture, "verdict", self._values).are_impossible
        )
        if self._cannot_fail:
            self.targets = _targets(conjecture, "applies", self._values)
        self.outcome = Outcome()

    @property
    def is_done(self) -> bool:
        is_refuted = self.outcome.hit is not None and not self._conjecture.maximises
        return is_refuted or self.targets.are_impossible or (self._cannot_fail and self.outcome.met > 0)

    def __call__(self, states: Integers) -> tuple[Floats, Misses]:
        f = self._f[None].repeat(len(states), axis=0)
        cases, valid = families.with_validity(states, f, self._settings)
        cases = cases if valid.all() else cases.take(np.flatnonzero(valid))
        scores = np.full(len(states), -math.inf)
        misses = np.full((len(states), len(self.targets.conditions) + 1), _INVALID, np.float32)
        if len(cases):
            answers = Answers(cases.keys, len(self._f))
            judged = self._valued if self._conjecture.maximises else self._tested
            scores[valid], results = judged(cases, answers)
            misses[valid] = self.targets.misses(answers, np.array([result is None for result in results]))
        return scores, misses

    def _valued(self, cases: Cases, answers: Answers) -> tuple[Floats, list[Any]]:
        values = self._results(self._conjecture.value, cases, answers)
        met = [value for value in values if value is not None]
        self._count(len(cases), len(met))
        if met and (self.outcome.value is None or max(met) > self.outcome.value):
            self.outcome = self.outcome._replace(hit=cases.take([values.index(max(met))]), value=max(met))
        return _floats(values), values

    def _tested(self, cases: Cases, answers: Answers) -> tuple[Floats, list[Any]]:
        verdicts = self._results(self._conjecture.verdict, cases, answers)
        tried = verdicts[: verdicts.index(False) + 1] if False in verdicts else verdicts
        self._count(len(tried), len(tried) - tried.count(None))
        if tried[-1] is False:
            self.outcome = self.outcome._replace(hit=cases.take([len(tried) - 1]))
        elif self._has_score:
            return _floats(self._results(self._conjecture.score, cases, answers)), verdicts
        return np.zeros(len(cases)), verdicts

    def _count(self, cases: int, met: int) -> None:
        self.outcome = self.outcome._replace(cases=self.outcome.cases + cases, met=self.outcome.met + met)

    def _results(self, function: Callable[[Space], Any], cases: Cases, answers: Answers) -> list[Any]:
        """From the decision tree where it can tell, and otherwise from a call for each space."""
        results = _tree(function, self._values, threading.get_ident()).results(answers)
        if Unanswered not in map(type, results):
            return results
        if Unanswered("d") in results:
            self.outcome = self.outcome._replace(read_distances=True)
        return [
            function(cases.screened(index)) if type(result) is Unanswered else result
            for index, result in enumerate(results)
        ]


def _floats(values: list[Number | None]) -> Floats:
    floats = {value: -math.inf if value is None else as_float(value) for value in set(values)}
    return np.fromiter(map(floats.__getitem__, values), np.float64, len(values))
