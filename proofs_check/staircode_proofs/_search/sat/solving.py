"""The solver proposes a space. If the conjecture holds on it, the answers that it read are forbidden."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from itertools import islice
from math import comb
from typing import NamedTuple

import numpy as np

from staircode_proofs._certificate.conjecture import Conjecture
from staircode_proofs._enumeration import families
from staircode_proofs._enumeration.cases import Cases
from staircode_proofs._enumeration.settings import Settings
from staircode_proofs._enumeration.types import Integers
from staircode_proofs._errors import ProofError
from staircode_proofs._exact.numbers import Number
from staircode_proofs._search.anneal.chains import Anneal
from staircode_proofs._search.decisions import DecisionTree, Leaf
from staircode_proofs._search.questions import Answers
from staircode_proofs._search.sat.circuit import circuit
from staircode_proofs._search.sat.distances import Levels, Order
from staircode_proofs._search.sat.encoding import Encoding
from staircode_proofs._search.tasks import Outcome
from staircode_proofs._search.tracing import Unanswered
from staircode_proofs._space.space import Space

_FIRST_DRAWS = 64
_MOST_LEAVES = 4096
_EASY = 4000
"""After so many conflicts, implied clauses are worth their cost."""
_CONFLICTS_PER_PROPOSAL = 50
"""What a proposed space counts as against the limit, so that the limit bounds all of the work."""


class Solve(NamedTuple):
    """Decide the conjecture on every space with the function f, or find its largest value there."""

    settings: Settings
    f: tuple[int, ...]
    levels: int
    conflicts: int
    draws: int = 0
    """Annealing scores so many spaces first. It often finds an example that the solver would take long to."""

    def run(self, conjecture: Conjecture) -> Outcome:
        record = _Record(conjecture, self.f)
        # These seldom refute it, but they mostly meet the hypothesis, which saves asking the solver for that.
        record.try_out(self._drawn())
        leaves = list(islice(record.tree.all_leaves(), _MOST_LEAVES + 1))
        if (
            self.draws
            and not record.is_final(leaves)
            and not any(type(one.result) is Unanswered for one in leaves)
        ):
            self._anneal(conjecture, record)
        is_decided = record.is_final(leaves) or self._solved(record, leaves)
        # A look at fewer levels than the search covers decides nothing in any case.
        is_open = not is_decided and self.levels == self.settings.levels
        return record.outcome._replace(undecided=self.f if is_open else None)

    def _drawn(self) -> Integers:
        n, rng = len(self.f), np.random.default_rng([self.settings.seed, *self.f])
        if self.levels:
            return families.level_lengths(rng, _FIRST_DRAWS, n, self.levels)[:, *np.triu_indices(n, 1)]
        return rng.permuted(np.tile(np.arange(comb(n, 2)), (_FIRST_DRAWS, 1)), axis=1)

    def _anneal(self, conjecture: Conjecture, record: "_Record") -> None:
        settings = replace(self.settings, family="metric", levels=self.levels)
        # The limit numbers the random stream, so that a second attempt does not repeat the first.
        hit = Anneal(settings, self.conflicts, self.f, self.draws, uses_score=False).run(conjecture).hit
        if hit is not None:
            record.try_out(hit.keys)

    def _solved(self, record: "_Record", leaves: list[Leaf]) -> bool:
        """Whether the solver comes to an end within the limit."""
        n, tied, spent = len(self.f), self.settings.tied_distances, 0
        with circuit() as gates:
            encoding = Encoding(Levels(gates, n, self.levels) if self.levels else Order(gates, n, tied))
            allowed, forbidden, is_easy = leaves, set(), True
            while True:
                for leaf in allowed:
                    if record.is_no_better(leaf):
                        forbidden.add(frozenset(leaf.reading.items()))
                        gates.add([(-1) ** yes * encoding.literal(one) for one, yes in leaf.reading.items()])
                allowed = [leaf for leaf in allowed if not record.is_no_better(leaf)]
                if is_easy and (satisfiable := gates.solve(min(_EASY, self.conflicts - spent))) is None:
                    encoding.distances.state_that_clusters_grow()
                    is_easy = False
                if not (satisfiable := satisfiable if is_easy else gates.solve(self.conflicts - spent)):
                    return satisfiable is not None
                leaf = record.try_out(np.array([encoding.distances.ranks()], np.int64))
                if record.is_final(leaves):
                    return True
                clauses = encoding.refine()
                if frozenset(leaf.reading.items()) not in forbidden:
                    allowed.append(leaf)
                elif not clauses:
                    raise ProofError("the solver's clauses and the fast path disagree: staircode has a bug")
                spent += _CONFLICTS_PER_PROPOSAL + clauses


class _Record:
    """The best space so far. A conjecture has the value 1 where it fails, and 0 where it holds."""

    def __init__(self, conjecture: Conjecture, f: tuple[int, ...]) -> None:
        self._conjecture, self._f = conjecture, f
        self._value = conjecture.value if conjecture.maximises else partial(_fails, conjecture)
        self._best: Number | None = None
        self.tree, self.outcome = DecisionTree(self._value, f, steps=False), Outcome()

    def is_no_better(self, leaf: Leaf) -> bool:
        if type(leaf.result) is Unanswered:
            return False
        return leaf.result is None or (self._best is not None and bool(leaf.result <= self._best))

    def is_final(self, leaves: list[Leaf]) -> bool:
        """Whether it is a counterexample, or no combination of answers could beat it."""
        is_refuted = self.outcome.hit is not None and not self._conjecture.maximises
        return is_refuted or (len(leaves) <= _MOST_LEAVES and all(map(self.is_no_better, leaves)))

    def try_out(self, ranks: Integers) -> Leaf:
        """Run the conjecture on spaces whose distances have these orders, and return the leaf of the last."""
        cases = _metric_spaces(ranks, self._f)
        answers = Answers(cases.keys, len(self._f))
        for index, value in enumerate(self.tree.results(answers)):
            if type(value) is Unanswered:
                # If the conjecture raised, this reports its own error.
                self._value(cases.screened(index))
                raise ProofError(_not_covered(self._conjecture, value))
            outcome = self.outcome
            self.outcome = outcome._replace(cases=outcome.cases + 1, met=outcome.met + (value is not None))
            if value is not None and (self._best is None or value > self._best):
                self._best = value
                if self._conjecture.maximises:
                    self.outcome = self.outcome._replace(hit=cases.take([index]), value=value)
                elif value:
                    self.outcome = self.outcome._replace(hit=cases.take([index]))
                    break
        return self.tree.leaf(answers, len(cases) - 1)


def _fails(conjecture: Conjecture, space: Space) -> int | None:
    verdict = conjecture.verdict(space)
    return None if verdict is None else int(not verdict)


def _metric_spaces(ranks: Iterable[Integers], f: tuple[int, ...]) -> Cases:
    """Spaces with distances in these orders, none more than twice another."""
    dense = [np.unique(row, return_inverse=True)[1] for row in ranks]
    keys = np.array([row + max(1, row.max(initial=0)) for row in dense], np.int64)
    lengths = np.zeros((len(keys), len(f), len(f)), np.int64)
    lengths[:, *np.triu_indices(len(f), 1)] = keys
    return Cases(keys, np.tile(f, (len(keys), 1)), families.symmetric(lengths))


def _not_covered(conjecture: Conjecture, result: Unanswered) -> str:
    return (
        f"{conjecture.source.path} reads {result.name or 'a private member'}, which the sat mode does not "
        "cover; it covers the strata, dec_over, has_constant_conqueror, is_summand and subspaces. "
        "Use --mode anneal"
    )
